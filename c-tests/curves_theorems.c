/* Classical theorems on hyperelliptic curves, and one method against the other. */
#include "curves.h"

#define BITS 150

static long index_of(const int *digits, int g) {
    long index = 0;
    for (int k = 0; k < 2 * g; k++) index = 2 * index + digits[k];
    return index;
}

/* A B^T is symmetric, and A tau = B. That Im tau is positive definite, certheta_all() checks below. */
static void riemann_relations(const certheta_curve *curve, int g, balls tau) {
    balls periods = property_of(certheta_curve_periods, curve, 2 * g * g, BITS, NULL), sums = balls_new(3, BITS);
    for (int j = 0; j < g; j++) {
        for (int k = 0; k < g; k++) {
            mpc_ptr first = periods.mid + 2 * g * j, second = periods.mid + 2 * g * k;
            for (int i = 0; i < 3; i++) mpc_set_ui(sums.mid + i, 0, RND);
            for (int i = 0; i < g; i++) {
                mpc_fma(sums.mid, first + i, second + g + i, sums.mid, RND);
                mpc_fma(sums.mid + 1, second + i, first + g + i, sums.mid + 1, RND);
                mpc_fma(sums.mid + 2, first + i, tau.mid + i * g + k, sums.mid + 2, RND);
            }
            CHECK(is_near(sums.mid, sums.mid + 1, 30 - BITS) && is_near(sums.mid + 2, first + g + k, 30 - BITS));
        }
    }
    balls_free(periods), balls_free(sums);
}

/* For a set T of g + 1 branch points, theta_T^8 over the discriminants of T and of the rest is the same for all T. */
static void thomae(const certheta_curve *curve, int g, balls tau) {
    int d = certheta_curve_degree(curve), digits[11 * 8], even = 0;
    balls roots = property_of(certheta_curve_branch_points, curve, d, BITS, NULL), t = balls_new(3, BITS);
    balls theta = balls_new((size_t)1 << 2 * g, BITS);
    CHECK_OK(certheta_all(theta.mid, theta.rad, g, NULL, tau.mid, NULL));
    CHECK_OK(certheta_curve_characteristics(digits, curve));
    for (unsigned set = 0; set < 1u << (2 * g + 1); set++) {
        long index = index_of(digits + 2 * g * (2 * g + 2), g);
        int size = 0;
        for (int k = 0; k < 2 * g + 1; k++) {
            if (set >> k & 1) size++, index ^= index_of(digits + 2 * g * k, g);
        }
        if ((size + g) % 2 == 0) continue;
        if (size != g + 1) {
            CHECK(size_of(theta.mid + index) < 20 - BITS);
            continue;
        }
        mpc_pow_ui(t.mid, theta.mid + index, 8, RND);
        for (int j = 0; j < d; j++) {
            for (int k = 0; k < j; k++) {
                if ((set >> j ^ set >> k) & 1) continue;
                mpc_sub(t.mid + 1, roots.mid + j, roots.mid + k, RND);
                mpc_sqr(t.mid + 1, t.mid + 1, RND);
                mpc_div(t.mid, t.mid, t.mid + 1, RND);
            }
        }
        if (even++ == 0) mpc_set(t.mid + 2, t.mid, RND);
        CHECK(is_near(t.mid, t.mid + 2, size_of(t.mid) + 30 - BITS));
    }
    balls_free(roots), balls_free(t), balls_free(theta);
}

/* theta(z + k) vanishes at the image of g - 1 points, and not at that of g. */
static void riemann_vanishing(const certheta_curve *curve, int g, balls f, balls tau) {
    balls k = property_of(certheta_curve_riemann_constants, curve, g, BITS, NULL);
    for (int count = g - 1; count <= g; count++) {
        balls points = random_points(f, count, 0, 53), z = image_of(curve, points, BITS, NULL);
        for (int j = 0; j < g; j++) mpc_add(z.mid + j, z.mid + j, k.mid + j, RND);
        balls all = balls_new((size_t)1 << 2 * g, BITS);
        CHECK_OK(certheta_all(all.mid, all.rad, g, z.mid, tau.mid, NULL));
        long largest = size_of(all.mid);
        for (size_t j = 0; j < all.count; j++) largest = size_of(all.mid + j) > largest ? size_of(all.mid + j) : largest;
        CHECK((size_of(all.mid) < largest + 30 - BITS) == (count < g));
        balls_free(points), balls_free(z), balls_free(all);
    }
    balls_free(k);
}

/* On y^2 = p^2 + c (x - x_1)...(x - x_d), the zeros of y - p lie over the x_k, and its poles are at infinity. */
static void abel(int d, long exponent) {
    int g = (d - 1) / 2;
    balls roots = balls_new(d, 53), p = random_polynomial(g + (d % 2 == 0), 0), points = balls_new(2 * d, 4000);
    for (int k = 0; k < d; k++) {
        mpc_set_d_d(roots.mid + k, random_part(), random_part(), RND);
        if (k == 0) mpc_mul_2si(roots.mid, roots.mid, exponent, RND);
        mpc_set(points.mid + 2 * k, roots.mid + k, RND);
        evaluate(points.mid + 2 * k + 1, p, roots.mid + k);
    }
    balls f = polynomial_with_roots(roots, 4000);
    for (size_t j = 0; j < p.count; j++) {
        for (size_t k = 0; k < p.count; k++) mpc_fma(f.mid + j + k, p.mid + j, p.mid + k, f.mid + j + k, RND);
    }
    certheta_curve *curve = curve_of(f, NULL);
    balls tau = tau_of(curve, BITS), z = image_of(curve, points, BITS, NULL);
    CHECK(is_period(z.mid, tau, g, BITS - 20, NULL));
    balls_free(roots), balls_free(p), balls_free(points), balls_free(f), balls_free(tau), balls_free(z);
    certheta_curve_free(curve);
}

/* On y^2 + h y = f with deg f < deg h = g + 1, the zeros of y lie over those of f. So an order of y at infinity is not 0. */
static void abel_at_infinity(int g) {
    balls roots = balls_new(g, 53), h = random_polynomial(g + 1, 0), points = balls_new(2 * g, 53);
    for (int k = 0; k < g; k++) {
        mpc_set_d_d(roots.mid + k, random_part(), random_part(), RND);
        mpc_set(points.mid + 2 * k, roots.mid + k, RND);
    }
    balls f = polynomial_with_roots(roots, 500), z = balls_new(g, BITS);
    certheta_curve *curve;
    CHECK_OK(certheta_curve_new(&curve, f.mid, g + 1, h.mid, g + 2, NULL));
    /* y has a simple zero where Y/x^(g+1) tends to half the leading coefficient of h, and a pole of order g + 1 opposite. */
    long special[20] = {0};
    int is_principal = mpfr_sgn(mpc_realref(h.mid + g + 1)) > 0;
    special[2 * g + 2 + !is_principal] = 1, special[2 * g + 2 + is_principal] = -g - 1;
    CHECK_OK(certheta_curve_abel_jacobi(z.mid, z.rad, curve, points.mid, NULL, g, special, NULL));
    balls tau = tau_of(curve, BITS);
    CHECK(is_period(z.mid, tau, g, BITS - 20, NULL));
    balls_free(roots), balls_free(h), balls_free(points), balls_free(f), balls_free(z), balls_free(tau);
    certheta_curve_free(curve);
}

/* The absolute invariants of tau are I4 I6'/I10, I2 I4^2/I10 and I4^5/I10^2 of the curve. */
static void igusa(const certheta_curve *curve, balls tau) {
    balls i = property_of(certheta_curve_igusa_clebsch, curve, 4, BITS, NULL), j = balls_new(3, BITS), t = balls_new(4, BITS);
    CHECK_OK(certheta_igusa(j.mid, j.rad, tau.mid, NULL));
    mpc_mul(t.mid + 1, i.mid, i.mid + 1, RND);
    mpc_mul_si(t.mid, i.mid + 2, -3, RND);
    mpc_add(t.mid, t.mid, t.mid + 1, RND);
    mpc_div_2ui(t.mid, t.mid, 1, RND);
    mpc_pow_ui(t.mid + 2, i.mid + 1, 4, RND);
    mpc_div(t.mid + 2, t.mid + 2, i.mid + 3, RND);
    mpc_div(t.mid + 3, i.mid + 1, i.mid + 3, RND);
    for (int k = 0; k < 3; k++) {
        mpc_mul(t.mid + k, t.mid + k, t.mid + 3, RND);
        CHECK(is_near(t.mid + k, j.mid + k, (size_of(j.mid + k) > 0 ? size_of(j.mid + k) : 0) + 40 - BITS));
    }
    balls_free(i), balls_free(j), balls_free(t);
}

static void round_trip(const certheta_curve *curve, int g, balls f, mpfr_prec_t bits) {
    balls points = random_points(f, g, 0, bits + 100), z = image_of(curve, points, bits + 100, NULL), back = balls_new(2 * g, bits);
    CHECK_OK(certheta_curve_jacobi_inverse(back.mid, back.rad, curve, z.mid, NULL));
    for (int j = 0; j < g; j++) {
        int found = 0;
        for (int k = 0; k < g; k++) {
            found += is_near(back.mid + 2 * k, points.mid + 2 * j, 4 - bits) &&
                     is_near(back.mid + 2 * k + 1, points.mid + 2 * j + 1, size_of(points.mid + 2 * j + 1) + 8 - bits);
        }
        CHECK(found == 1);
    }
    balls_free(points), balls_free(z), balls_free(back);
}

static void lifting_against_integration(const certheta_curve *curve, int g, balls f, mpfr_prec_t bits) {
    const int methods[] = {CERTHETA_METHOD_SERIES, CERTHETA_METHOD_NEWTON, CERTHETA_METHOD_AUTO};
    certheta_options *options[3] = {certheta_options_new(), certheta_options_new(), certheta_options_new()};
    balls found[3][4], points = random_points(f, 1, 0, 53);
    const long infinity[10] = {0, 0, 0, 0, 1, 0, 1, 0, 1, 0};
    for (int k = 0; k < 3; k++) {
        certheta_options_set_method(options[k], methods[k]);
        found[k][0] = property_of(certheta_curve_tau, curve, g * g, bits, options[k]);
        found[k][1] = property_of(certheta_curve_periods, curve, 2 * g * g, bits, options[k]);
        found[k][2] = image_of(curve, points, bits, options[k]);
        found[k][3] = balls_new(g, bits);
        CHECK_OK(certheta_curve_abel_jacobi(found[k][3].mid, found[k][3].rad, curve, NULL, NULL, 0, infinity, options[k]));
        certheta_options_free(options[k]);
    }
    for (int j = 0; j < 4; j++) {
        CHECK(all_overlap(found[0][j], found[1][j]) && all_overlap(found[0][j], found[2][j]));
        for (int k = 0; k < 3; k++) balls_free(found[k][j]);
    }
    balls_free(points);
}

static void check_curve(balls f) {
    certheta_curve *curve = curve_of(f, NULL);
    int g = certheta_curve_genus(curve);
    balls tau = tau_of(curve, BITS);
    riemann_relations(curve, g, tau);
    if (g <= 4) thomae(curve, g, tau), riemann_vanishing(curve, g, f, tau);
    if (g <= 3) lifting_against_integration(curve, g, f, 500);
    if (g == 2) igusa(curve, tau);
    round_trip(curve, g, f, g <= 2 ? 400 : 60);
    balls_free(tau), balls_free(f);
    certheta_curve_free(curve);
}

int main(int count, char **arguments) {
    /* An argument asks for so many rounds of random curves. */
    for (int round = 0; round < (count > 1 ? atoi(arguments[1]) : 1); round++) {
        for (int d = 3; d <= 13; d++) {
            check_curve(random_polynomial(d, 0));
            if (d <= 8) check_curve(random_polynomial(d, 1));
            abel(d, 0), abel(d, 40);
        }
        for (int g = 1; g <= 5; g++) abel_at_infinity(g);
    }
    /* Curves with many automorphisms, whose Borchardt sequences can run through 0: x^d - 1, and x^d - x. */
    for (int d = 3; d <= 8; d++) {
        for (int low = 0; low < 2; low++) {
            balls f = balls_new(d + 1, 53);
            mpc_set_si(f.mid + d, 1, RND), mpc_set_si(f.mid + low, -1, RND);
            check_curve(f);
        }
    }
    abel(30, 0);
    return finish();
}
