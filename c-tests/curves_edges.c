/* Curves at the edges: bad input, close roots, special points, radii, sources and options. */
#include "curves.h"

static balls real_polynomial(size_t count, const double *coefficients) {
    balls f = balls_new(count, 53);
    for (size_t k = 0; k < count; k++) mpc_set_d(f.mid + k, coefficients[k], RND);
    return f;
}

#define POLYNOMIAL(...) real_polynomial(sizeof((double[]){__VA_ARGS__}) / sizeof(double), (double[]){__VA_ARGS__})

static void refused(balls f, int status, const char *text) {
    certheta_curve *curve = (certheta_curve *)&f;
    CHECK_FAILS(certheta_curve_new(&curve, f.mid, (int)f.count, NULL, 0, NULL), status, text);
    CHECK(curve == NULL);
    balls_free(f);
}

static void bad_input(void) {
    refused(POLYNOMIAL(1, 2, 3, 0, 0), CERTHETA_ERR_ARGUMENT, "degree 2");
    refused(POLYNOMIAL(0, 0, 1, 1), CERTHETA_ERR_DOMAIN, "has a repeated root");
    refused(POLYNOMIAL(0, 0, 0, 0, 1), CERTHETA_ERR_DOMAIN, "has a repeated root");
    refused(POLYNOMIAL(4, 4, -4, -4, 1, 1), CERTHETA_ERR_DOMAIN, "has a repeated root");
    refused(POLYNOMIAL(1, 0.0 / 0.0, 0, 1), CERTHETA_ERR_ARGUMENT, "f[1]");
    refused(random_polynomial(129, 1), CERTHETA_ERR_LIMIT, "at most 128");
    balls far = POLYNOMIAL(-1, 0, 1, 1);
    mpc_div_2ui(far.mid + 3, far.mid + 3, 20000, RND);
    refused(far, CERTHETA_ERR_LIMIT, "closer than");

    balls f = POLYNOMIAL(1, 0, 0, 0, 0, 0, 0, 0, 0, 1), out = balls_new(134, 53), point = POLYNOMIAL(2, 0);
    certheta_curve *curve = curve_of(f, NULL), *other;
    certheta_options *options = certheta_options_new();
    CHECK_FAILS(certheta_curve_new(&other, NULL, 4, NULL, 0, NULL), CERTHETA_ERR_ARGUMENT, "null");
    CHECK_FAILS(certheta_curve_new(&other, f.mid, -1, NULL, 0, NULL), CERTHETA_ERR_ARGUMENT, "coefficients of f");
    CHECK_FAILS(certheta_curve_tau(out.mid, out.rad, NULL, NULL), CERTHETA_ERR_ARGUMENT, "the curve is a null");
    CHECK_FAILS(certheta_curve_covariants(out.mid, out.rad, curve, NULL), CERTHETA_ERR_ARGUMENT, "genus 4");
    CHECK_FAILS(certheta_curve_abel_jacobi(out.mid, out.rad, curve, point.mid, NULL, 1, NULL, NULL), CERTHETA_ERR_ARGUMENT, "no sheet");
    CHECK(are_spoilt(out, 4));
    certheta_options_set_method(options, CERTHETA_METHOD_NEWTON);
    CHECK_FAILS(certheta_curve_tau(out.mid, out.rad, curve, options), CERTHETA_ERR_UNSUPPORTED, "genus 4");
    CHECK(certheta_curve_genus(NULL) == 0 && certheta_curve_degree(curve) == 9);
    certheta_options_free(options), certheta_curve_free(curve), certheta_curve_free(NULL);
    balls_free(f), balls_free(out), balls_free(point);
}

/* Each ball holds the result at a far higher precision, which is lifted in low genus, and keeps the promise. */
static void hard_curve(balls f, mpfr_prec_t high, int inverts) {
    certheta_curve *curve = curve_of(f, NULL);
    int g = certheta_curve_genus(curve), d = certheta_curve_degree(curve);
    const curve_property properties[] = {certheta_curve_branch_points, certheta_curve_periods, certheta_curve_tau};
    const int counts[] = {d, 2 * g * g, g * g}, rows[] = {1, 2 * g, g * g};
    for (int j = 0; j < 3; j++) {
        balls low = property_of(properties[j], curve, counts[j], 53, NULL), fine = property_of(properties[j], curve, counts[j], high, NULL);
        int holds = all_overlap(low, fine);
        for (int k = 0; k < counts[j]; k++) {
            mpc_ptr row = fine.mid + k / rows[j] * rows[j], largest = row;
            for (int i = 0; i < rows[j]; i++) largest = size_of(row + i) > size_of(largest) ? row + i : largest;
            holds = holds && is_accurate(low, k, 50, largest);
        }
        CHECK(holds);
        balls_free(low), balls_free(fine);
    }
    balls points = random_points(f, 1, 0, 53), z = image_of(curve, points, 53, NULL), fine = image_of(curve, points, high, NULL);
    CHECK(all_overlap(z, fine));
    if (inverts) {
        /* Points in a cluster need all the bits that tell them from its roots. */
        balls divisor = balls_new(2 * g, g > 5 || high < 200 ? 200 : 900), tau = tau_of(curve, 100);
        for (int j = 0; j < g; j++) mpc_set_d_d(z.mid + j, random_part(), random_part(), RND);
        if (CHECK_OK(certheta_curve_jacobi_inverse(divisor.mid, divisor.rad, curve, z.mid, NULL))) {
            balls back = image_of(curve, divisor, 100, NULL);
            for (int j = 0; j < g; j++) mpc_sub(back.mid + j, back.mid + j, z.mid + j, RND);
            CHECK(is_period(back.mid, tau, g, 70, NULL));
            balls_free(back);
        }
        balls_free(divisor), balls_free(tau);
    }
    balls_free(f), balls_free(points), balls_free(z), balls_free(fine);
    certheta_curve_free(curve);
}

/* The first `count` of the roots are about 2^-bits apart, near 1 + i. */
static balls clustered(int degree, int count, long bits) {
    balls roots = balls_new(degree, 64 + labs(bits)), centre = balls_of(1, 53, (double[]){1, 1});
    for (int k = 0; k < degree; k++) {
        mpc_set_d_d(roots.mid + k, random_part(), random_part(), RND);
        if (k < count) mpc_div_2si(roots.mid + k, roots.mid + k, bits, RND), mpc_add(roots.mid + k, roots.mid + k, centre.mid, RND);
    }
    balls f = polynomial_with_roots(roots, count * labs(bits) + 20 * degree + 64);
    balls_free(roots), balls_free(centre);
    return f;
}

static void hard_curves(int is_long) {
    const int shapes[][2] = {{3, 2}, {4, 2}, {5, 3}, {6, 2}, {6, 3}, {7, 2}, {8, 3}, {8, 4}, {8, 7}, {10, 2}, {11, 5}};
    for (int j = 0; j < 11; j++) {
        if (is_long || j == 0 || j == 4 || j == 6) hard_curve(clustered(shapes[j][0], shapes[j][1], 100), j < 9 ? 3200 : 200, is_long || j == 0);
        if (is_long) hard_curve(clustered(shapes[j][0], shapes[j][1], -100), j < 9 ? 3200 : 200, 1);
    }
    hard_curve(POLYNOMIAL(1e-50, 1e50, -3e-20, 1, 1e10, 1e-50), 1600, is_long);
    hard_curve(POLYNOMIAL(1e50, 0, 0, 0, 0, 0, 1e-50), 1600, 1);
    for (int d = 5; d <= (is_long ? 66 : 12); d += d < 12 ? 7 : 27) {
        /* Real roots, and roots on another line. */
        balls roots = balls_new(d, 53);
        for (int k = 0; k < d; k++) mpc_set_si_si(roots.mid + k, k, d % 2 * (3 * k + 1), RND);
        hard_curve(polynomial_with_roots(roots, 1000), 120, is_long);
        balls_free(roots);
    }
    for (int d = 31; d <= (is_long ? 128 : 31); d += d == 31 ? 35 : 62) {
        balls f = balls_new(d + 1, 53);
        mpc_set_si(f.mid, -1, RND), mpc_set_si(f.mid + d, 1, RND);
        hard_curve(f, 120, is_long);
        if (is_long) hard_curve(random_polynomial(d, 1), 120, 1);
    }
    /* In order, every second root of a real curve lies in one half plane, which is a bad start for the inverse. */
    hard_curve(random_polynomial(40, 1), 120, 1);
    /* Here the points of the inverse differ greatly in size. */
    hard_curve(clustered(is_long ? 21 : 11, 3, is_long ? -60 : -24), 120, 1);
    /* A path that leaves many close roots has a recurrence with nearly equal roots. */
    hard_curve(clustered(42, 40, 12), 120, is_long);
    if (is_long) hard_curve(clustered(66, 2, 100), 120, 0), hard_curve(clustered(4, 2, 16000), 120, 0);
}

static void special_points(int d) {
    balls roots = balls_new(d, 53);
    for (int k = 0; k < d; k++) mpc_set_si_si(roots.mid + k, k - 2, k * k % 3, RND);
    balls f = polynomial_with_roots(roots, 53);
    certheta_curve *curve = curve_of(f, NULL);
    int g = certheta_curve_genus(curve), digits[9 * 6];
    balls found = property_of(certheta_curve_branch_points, curve, d, 53, NULL), tau = tau_of(curve, 100);
    balls point = balls_new(2, 200), z = balls_new(g, 100), back = balls_new(2 * g, 53);
    CHECK(are_identical(found, roots));
    CHECK_OK(certheta_curve_characteristics(digits, curve));
    for (int k = 0; k < d; k++) {
        long special[10] = {0}, mn[6];
        special[k] = 1;
        CHECK_OK(certheta_curve_abel_jacobi(z.mid, z.rad, curve, NULL, NULL, 0, special, NULL));
        mpc_set(point.mid, roots.mid + k, RND);
        balls same = image_of(curve, point, 100, NULL);
        CHECK(all_overlap(z, same));
        /* A rounded branch point, whose y of 0 chooses no sheet, moves the image by the root of the rounding. */
        mpfr_add_d(mpc_realref(point.mid), mpc_realref(point.mid), 0x1p-120, MPFR_RNDN);
        balls near = image_of(curve, point, 2000, NULL);
        for (int j = 0; j < g; j++) CHECK(is_near(near.mid + j, z.mid + j, -55)), mpc_mul_2ui(z.mid + j, z.mid + j, 1, RND);
        CHECK(is_period(z.mid, tau, g, 90, mn));
        for (int j = 0; j < g; j++) CHECK(mn[g + j] == digits[2 * g * k + j] && mn[j] == digits[2 * g * k + g + j]);
        balls_free(same), balls_free(near);
    }

    /* A point taken g times, and then with branch points, comes back although Newton's method is singular there. */
    for (int with_branch_points = 0; with_branch_points < 2; with_branch_points++) {
        balls points = random_points(f, 1, 0, 53), fine = balls_new(g, 400);
        long special[10] = {0}, times = with_branch_points ? 1 : g;
        for (int k = 0; k < g - 1; k++) special[k] = with_branch_points;
        CHECK_OK(certheta_curve_abel_jacobi(fine.mid, fine.rad, curve, points.mid, &times, 1, special, NULL));
        CHECK_OK(certheta_curve_jacobi_inverse(back.mid, back.rad, curve, fine.mid, NULL));
        int hits = 0;
        for (int j = 0; j < g; j++) {
            hits += is_near(back.mid + 2 * j, points.mid, -45) && is_near(back.mid + 2 * j + 1, points.mid + 1, -35);
            for (int k = 0; k < g - 1 && with_branch_points; k++) hits += is_near(back.mid + 2 * j, roots.mid + k, -45);
        }
        CHECK(hits == g);
        balls_free(points), balls_free(fine);
    }

    for (int j = 0; j < g; j++) mpc_set_si(z.mid + j, j, RND);
    int status = certheta_curve_jacobi_inverse(back.mid, back.rad, curve, z.mid, NULL);
    if (d == 4) CHECK(status == CERTHETA_OK && encloses(back, 0, roots.mid));
    else CHECK_FAILS(status, CERTHETA_ERR_DOMAIN, g > 1 ? "special divisor" : "infinity");
    /* A real half period is a sum of branch points. Up to g of those are not special, but fewer than g need the base point. */
    for (int j = 0; j < g; j++) mpc_set_d(z.mid + j, j == 0 ? 0.5 : 0, RND);
    status = certheta_curve_jacobi_inverse(back.mid, back.rad, curve, z.mid, NULL);
    for (int j = 0; j < g && status == CERTHETA_OK; j++) CHECK(mpfr_cmp_d(back.rad + 2 * j + 1, 1e-10) < 0 && size_of(back.mid + 2 * j + 1) < -35);
    if (status != CERTHETA_OK) CHECK(g == 3 || d == 5), CHECK_FAILS(status, CERTHETA_ERR_DOMAIN, "special divisor");
    balls_free(roots), balls_free(f), balls_free(found), balls_free(tau), balls_free(point), balls_free(z), balls_free(back);
    certheta_curve_free(curve);
}

/* The first point is 2^-bits from a branch point, from the second point, from its conjugate, or from infinity. */
static void nearly_singular(int d, long bits) {
    balls f = random_polynomial(d, 0);
    certheta_curve *curve = curve_of(f, NULL);
    int g = certheta_curve_genus(curve);
    balls roots = property_of(certheta_curve_branch_points, curve, d, 200, NULL), back = balls_new(2 * g, 120);
    for (int kind = 0; kind < 4; kind += g > 1 ? 1 : 3) {
        balls points = random_points(f, g, 0, 200);
        mpc_ptr x = points.mid;
        mpc_mul_2si(x, x, kind == 3 ? bits : -bits, RND);
        if (kind < 3) mpc_add(x, x, kind == 0 ? roots.mid + 1 : x + 2, RND);
        if (kind == 1) mpc_set(x + 1, x + 3, RND);
        else if (kind == 2) mpc_neg(x + 1, x + 3, RND);
        else evaluate(x + 1, f, x), mpc_sqrt(x + 1, x + 1, RND);
        balls z = image_of(curve, points, 300 + 4 * g, NULL);
        CHECK_OK(certheta_curve_jacobi_inverse(back.mid, back.rad, curve, z.mid, NULL));
        int hits = 0;
        for (int j = 0; j < g * g; j++) hits += is_near(back.mid + j / g * 2, x + j % g * 2, (kind == 3 ? bits : 0) - 100);
        CHECK(hits == g);
        balls_free(points), balls_free(z);
    }
    balls_free(f), balls_free(roots), balls_free(back);
    certheta_curve_free(curve);
}

/* Curves and points on the rim of the balls have their values inside. Small moves keep the basis of a general curve. */
static void radii(int d, long bits, mpfr_prec_t precision) {
    balls f = random_polynomial(d, 0), points = random_points(f, 1, 0, 53);
    certheta_options *options = certheta_options_new();
    for (int k = 0; k <= d; k++) mpfr_set_si_2exp(f.rad + k, 1, -bits, MPFR_RNDU);
    certheta_options_set_input_radii(options, d + 1, f.rad);
    certheta_curve *curve = curve_of(f, options);
    int g = certheta_curve_genus(curve);
    balls tau = tau_of(curve, precision), roots = property_of(certheta_curve_branch_points, curve, d, precision, NULL);
    certheta_options_set_input_radii(options, 2, f.rad);
    balls z = image_of(curve, points, precision, options), divisor = balls_new(2 * g, precision), target = balls_new(g, 2000);
    for (int j = 0; j < g; j++) mpc_set_d_d(target.mid + j, 0.3 + 0.1 * j, 0.2, RND);
    certheta_options_set_input_radii(options, g, f.rad);
    CHECK_OK(certheta_curve_jacobi_inverse(divisor.mid, divisor.rad, curve, target.mid, options));
    /* A lifted point passes through theta functions of a wide tau, which overstate its radius. */
    long excess = precision > 1000 ? 40 : 16;
    CHECK(mpfr_get_exp(tau.rad) < 16 - bits && mpfr_get_exp(z.rad) < excess - bits && mpfr_get_exp(divisor.rad) < excess + 24 - bits);

    balls moved = balls_new(d + 3, 2000), step = balls_new(1, 53), other = balls_new(2 * g, precision);
    for (int k = 0; k < d + 2 + g; k++) {
        mpc_set_d_d(step.mid, next_random() % 2 ? 0.7 : -0.7, next_random() % 2 ? 0.7 : -0.7, RND);
        mpc_div_2si(step.mid, step.mid, bits, RND);
        if (k <= d + 1) mpc_add(moved.mid + k, k <= d ? f.mid + k : points.mid, step.mid, RND);
        else mpc_add(target.mid + k - d - 2, target.mid + k - d - 2, step.mid, RND);
    }
    mpc_set(moved.mid + d + 2, points.mid + 1, RND);
    certheta_curve *rim = curve_of((balls){d + 1, moved.mid, moved.rad}, NULL);
    CHECK_OK(certheta_curve_jacobi_inverse(other.mid, other.rad, rim, target.mid, NULL));
    balls found[] = {tau_of(rim, precision), property_of(certheta_curve_branch_points, rim, d, precision, NULL),
                     image_of(rim, (balls){2, moved.mid + d + 1, moved.rad}, precision, NULL), other};
    balls wide[] = {tau, roots, z, divisor};
    for (int j = 0; j < 4; j++) CHECK(all_overlap(found[j], wide[j])), balls_free(found[j]), balls_free(wide[j]);

    certheta_curve_free(curve), certheta_curve_free(rim);
    for (int k = 0; k < d; k++) mpfr_set_d(f.rad + k, 40, MPFR_RNDU);
    certheta_options_set_input_radii(options, d + 1, f.rad);
    CHECK_FAILS(certheta_curve_new(&curve, f.mid, d + 1, NULL, 0, options), CERTHETA_ERR_DOMAIN, "radii");
    certheta_options_free(options);
    balls_free(f), balls_free(points), balls_free(target), balls_free(moved), balls_free(step);
}

/* Gives a third of the coefficient in data[1] that stands where the NaN does in data[0]. */
static int third(mpfr_ptr x, const void *part, void *data) {
    const balls *lists = data;
    mpfr_div_ui(x, mpc_realref(lists[1].mid + ((mpc_srcptr)part - lists[0].mid)), 3, MPFR_RNDN);
    return 0;
}

static int stop(double fraction, void *calls) { return fraction >= 0 && ++*(int *)calls > 1; }

static void options_of_calls(void) {
    balls lists[] = {balls_new(6, 53), POLYNOMIAL(4, 4, -4, -4, 1, 1)}, out = balls_new(4, 2000), matrix = balls_new(16, 53);
    certheta_options *options = certheta_options_new();
    certheta_curve *curve;
    for (int k = 0; k < 6; k++) mpfr_set_nan(mpc_realref(lists[0].mid + k));
    certheta_options_set_source(options, third, lists, 0);
    CHECK_FAILS(certheta_curve_new(&curve, lists[0].mid, 6, NULL, 0, options), CERTHETA_ERR_DOMAIN, "repeated root");
    /* Dividing f by 3 keeps tau. */
    mpc_set_si(lists[1].mid, 7, RND);
    curve = curve_of(lists[0], options);
    certheta_curve *exact = curve_of(lists[1], NULL);
    balls tau = property_of(certheta_curve_tau, curve, 4, 2000, options), expected = tau_of(exact, 2000);
    CHECK(all_overlap(tau, expected) && mpfr_get_exp(tau.rad) < -1990);
    CHECK_FAILS(certheta_curve_tau(out.mid, out.rad, curve, NULL), CERTHETA_ERR_ARGUMENT, "no source");
    certheta_options_set_source(options, NULL, NULL, 0);

    /* The matrix is the one that reduces tau. */
    CHECK_OK(certheta_curve_reduced_tau(out.mid, out.rad, matrix.rad, exact, NULL));
    balls system = balls_new(8, 2000), term = balls_new(1, 2000);
    for (int j = 0; j < 4; j++) {
        for (int k = 0; k < 2; k++) {
            mpc_ptr entry = system.mid + 4 * k + (j + 2) % 4;
            mpc_set_fr(entry, matrix.rad + 4 * j + 2 + k, RND);
            for (int i = 0; i < 2; i++) mpc_mul_fr(term.mid, expected.mid + 2 * i + k, matrix.rad + 4 * j + i, RND), mpc_add(entry, entry, term.mid, RND);
        }
    }
    solve(system, 2, 4);
    for (int k = 0; k < 4; k++) CHECK(is_near(out.mid + k, system.mid + 4 * (k / 2) + 2 + k % 2, -1980));
    CHECK(mpfr_cmp_d(mpc_imagref(out.mid), 0.866) > 0 && mpfr_cmp(mpc_imagref(out.mid), mpc_imagref(out.mid + 3)) <= 0);

    /* Neither threads nor earlier calls change a bit. */
    certheta_curve *fresh = curve_of(lists[1], NULL);
    certheta_options_set_threads(options, 1);
    balls alone = property_of(certheta_curve_periods, fresh, 8, 900, options), shared = property_of(certheta_curve_periods, exact, 8, 900, NULL);
    CHECK(are_identical(alone, shared));
    certheta_options_set_absolute(options, 1000);
    CHECK(certheta_curve_tau(out.mid, out.rad, exact, options) == CERTHETA_OK && mpfr_get_exp(out.rad) <= -1000 && all_overlap(out, expected));
    certheta_options_set_rounding(options, MPC_RNDZZ, NULL);
    balls z = balls_new(2, 53), point = balls_of(2, 53, (double[]){0.3, 0.7, 1, 0.2}), fine = image_of(exact, point, 200, NULL);
    balls rounded = image_of(exact, point, 53, options);
    for (int k = 0; k < 2; k++) mpc_set(z.mid + k, fine.mid + k, MPC_RNDZZ), CHECK(mpc_cmp(z.mid + k, rounded.mid + k) == 0);

    int calls = 0;
    balls slow = balls_new(4, 1000000);
    certheta_options_set_method(options, CERTHETA_METHOD_SERIES);
    certheta_options_set_progress(options, stop, &calls);
    CHECK(certheta_curve_tau(slow.mid, slow.rad, exact, options) == CERTHETA_ERR_CANCELLED && are_spoilt(slow, 4));
    certheta_options_set_progress(options, NULL, NULL);
    certheta_options_set_memory(options, 5000000);
    CHECK_FAILS(certheta_curve_tau(slow.mid, slow.rad, exact, options), CERTHETA_ERR_LIMIT, "memory");

    const balls all[] = {lists[0], lists[1], out, matrix, tau, expected, system, term, alone, shared, z, point, fine, rounded, slow};
    for (size_t k = 0; k < sizeof all / sizeof *all; k++) balls_free(all[k]);
    certheta_options_free(options);
    certheta_curve_free(curve), certheta_curve_free(exact), certheta_curve_free(fresh);
}

/* Any argument adds the long cases. */
int main(int count, char **arguments) {
    bad_input();
    for (int d = 3; d <= 8; d++) special_points(d);
    radii(3, 16, 53), radii(6, 40, 53), radii(5, 900, 1700), radii(9, 60, 100);
    options_of_calls();
    int is_long = count > 1 && arguments[1][0];
    for (int d = 3; d <= (is_long ? 9 : 6); d++) {
        for (long bits = 8; bits <= 60; bits += is_long ? 3 : 26) nearly_singular(d, bits);
    }
    if (is_long) nearly_singular(40, 50);
    hard_curves(is_long);
    return finish();
}
