/* The covariants of a sextic: against FLINT, under GL(2), and as Siegel modular forms. */
#include "forms.h"

enum { COUNT = CERTHETA_COVARIANT_OUTPUTS, GENERATORS = 26, BITS = 600 };

static const int degrees[GENERATORS] = {1, 2, 2, 2, 3, 3, 3, 3, 4, 4, 4, 4, 5, 5, 5, 6, 6, 6, 7, 7, 8, 9, 10, 10, 12, 15};
static const int orders[GENERATORS] = {6, 0, 4, 8, 2, 6, 8, 12, 0, 4, 6, 10, 2, 4, 8, 0, 6, 6, 2, 4, 2, 4, 0, 2, 2, 0};
static const double SEXTIC_PARTS[14] = {3, -1, 0, 2, -7, 0, 1, 4, -2, -5, 6, 0, 0.5, 1.25};

static balls covariants_of(balls f, mpfr_prec_t precision, const certheta_options *options) {
    balls out = balls_new(COUNT, precision);
    CHECK_OK(certheta_covariants(out.mid, out.rad, f.mid, options));
    return out;
}

static void against_flint(void) {
    FILE *file = fopen("c-tests/data/covariants.txt", "r");
    if (!CHECK(file != NULL)) return;
    certheta_options *rounded = certheta_options_new();
    CHECK_OK(certheta_options_set_rounding(rounded, MPC_RNDUD, NULL));
    mpc_t expected;
    mpc_init2(expected, 20);
    for (int n = 0; n < 3; n++) {
        balls f = read_balls(file, 7), values = read_balls(file, COUNT);
        balls exact = covariants_of(f, REFERENCE_BITS, NULL), rough = covariants_of(f, 20, rounded);
        CHECK(are_identical(exact, values));
        for (size_t k = 0; k < COUNT; k++) {
            mpc_set(expected, values.mid + k, MPC_RNDUD);
            CHECK(mpc_cmp(rough.mid + k, expected) == 0 && encloses(rough, k, values.mid + k));
        }
        balls_free(f), balls_free(values), balls_free(exact), balls_free(rough);
    }
    mpc_clear(expected);
    certheta_options_free(rounded);
    fclose(file);
}

/* det(N)^weight times the form at (x, y) N. */
static balls substituted(mpc_srcptr form, int order, balls n, int weight) {
    balls result = balls_new((size_t)order + 1, BITS), term = balls_new(14, BITS);
    mpc_ptr factor = term.mid + 13;
    for (int j = 0; j <= order; j++) {
        mpc_set(term.mid, form + j, MPC_RNDNN);
        for (int k = 0; k < order; k++) {
            mpc_srcptr of_x = n.mid + (k >= j), of_y = n.mid + 2 + (k >= j);
            mpc_mul(term.mid + k + 1, term.mid + k, of_x, MPC_RNDNN);
            for (int i = k; i >= 0; i--) {
                mpc_mul(term.mid + i, term.mid + i, of_y, MPC_RNDNN);
                if (i > 0) mpc_fma(term.mid + i, term.mid + i - 1, of_x, term.mid + i, MPC_RNDNN);
            }
        }
        for (int k = 0; k <= order; k++) mpc_add(result.mid + k, result.mid + k, term.mid + k, MPC_RNDNN);
    }
    mpc_mul(factor, n.mid + 1, n.mid + 2, MPC_RNDNN);
    mpc_neg(factor, factor, MPC_RNDNN);
    mpc_fma(factor, n.mid, n.mid + 3, factor, MPC_RNDNN);
    mpc_pow_si(factor, factor, weight, MPC_RNDNN);
    for (int k = 0; k <= order; k++) mpc_mul(result.mid + k, result.mid + k, factor, MPC_RNDNN);
    balls_free(term);
    return result;
}

/* The generators of `image` are those of f under N, with the weights `each` times the degree, less half the order. */
static void check_law(balls f, balls image, balls n, int each) {
    balls before = covariants_of(f, BITS, NULL), after = covariants_of(image, BITS, NULL);
    size_t first = 0;
    for (int c = 0; c < GENERATORS; first += (size_t)orders[c++] + 1) {
        balls expected = substituted(before.mid + first, orders[c], n, each * degrees[c] - orders[c] / 2);
        for (size_t k = 0; k < expected.count; k++) {
            CHECK(!is_zero(expected.mid + k) && agree(after.mid + first + k, expected.mid + k, 300));
        }
        balls_free(expected);
    }
    CHECK(first == COUNT);
    balls_free(before), balls_free(after);
}

static void under_a_change_of_variables(void) {
    balls f = balls_of(7, 53, SEXTIC_PARTS), n = balls_of(4, 53, (double[]){2, 1, -3, 0, 0.5, 0, 1, -4});
    balls image = substituted(f.mid, 6, n, 0);
    check_law(f, image, n, 3);
    balls_free(f), balls_free(n), balls_free(image);
}

static void as_modular_forms(void) {
    /* tau has the determinant -2. Its image is U (-1/tau) U^T for U = (1 1; 0 1), and C tau + D is U^-T tau. */
    balls tau = balls_of(4, BITS, (double[]){0.25, 1, 0.375, 0.25, 0.375, 0.25, 0, 0});
    balls image = balls_new(4, BITS), n = balls_new(4, BITS), psi4;
    mpc_sqr(tau.mid + 3, tau.mid + 1, MPC_RNDNN);
    mpc_sub_ui(tau.mid + 3, tau.mid + 3, 2, MPC_RNDNN);
    mpc_div(tau.mid + 3, tau.mid + 3, tau.mid, MPC_RNDNN);
    mpc_div_2ui(image.mid + 3, tau.mid, 1, MPC_RNDNN);
    mpc_sub(image.mid + 1, tau.mid, tau.mid + 1, MPC_RNDNN);
    mpc_div_2ui(image.mid + 1, image.mid + 1, 1, MPC_RNDNN);
    mpc_set(image.mid + 2, image.mid + 1, MPC_RNDNN);
    mpc_sub(n.mid + 3, tau.mid + 3, tau.mid + 1, MPC_RNDNN);
    mpc_div_2ui(image.mid, n.mid + 3, 1, MPC_RNDNN);
    mpc_add(image.mid, image.mid, image.mid + 1, MPC_RNDNN);
    mpc_sub(n.mid + 2, tau.mid + 1, tau.mid, MPC_RNDNN);
    for (int k = 0; k < 2; k++) mpc_set(n.mid + k, tau.mid + k, MPC_RNDNN);
    balls f = form_at(SEXTIC, 0, tau.mid, BITS), g = form_at(SEXTIC, 0, image.mid, BITS);
    check_law(f, g, n, 1);

    /* 20 psi_4 = 3 C_{4,0} - C_{2,0}^2. */
    balls c = covariants_of(f, BITS, NULL);
    psi4 = form_at(SIEGEL, CERTHETA_SIEGEL_PSI4, tau.mid, BITS);
    mpc_mul_ui(psi4.mid, psi4.mid, 20, MPC_RNDNN);
    mpc_fma(psi4.mid, c.mid + 7, c.mid + 7, psi4.mid, MPC_RNDNN);
    mpc_div_ui(psi4.mid, psi4.mid, 3, MPC_RNDNN);
    CHECK(agree(c.mid + 54, psi4.mid, 300));
    balls_free(tau), balls_free(image), balls_free(n), balls_free(f), balls_free(g), balls_free(c), balls_free(psi4);
}

/* The balls hold the values at points on the rim, and a small one is not much wider than those show. */
static void with_radii(int depth) {
    static const double directions[8][2] = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}, {.7, .7}, {-.7, .7}, {.7, -.7}, {-.7, -.7}};
    balls f = balls_of(7, 200, SEXTIC_PARTS), moved = balls_new(7, 200);
    for (int j = 0; j < 7; j++) mpfr_set_ui_2exp(f.rad + j, (unsigned)j % 3, -depth, MPFR_RNDN);
    certheta_options *options = certheta_options_new();
    CHECK_OK(certheta_options_set_input_radii(options, 7, f.rad));
    balls wide = covariants_of(f, 150, options);
    int is_sharp[COUNT] = {0};
    unsigned seed = 1;
    mpfr_t half;
    mpfr_init2(half, 30);
    for (int trial = 0; trial < (is_under_valgrind() ? 2 : 60); trial++) {
        for (int j = 0; j < 7; j++) {
            const double *direction = directions[(seed = seed * 1103515245 + 12345) >> 16 & 7];
            mpc_set_d_d(moved.mid + j, direction[0], direction[1], MPC_RNDNN);
            mpc_mul_fr(moved.mid + j, moved.mid + j, f.rad + j, MPC_RNDNN);
            mpc_add(moved.mid + j, moved.mid + j, f.mid + j, MPC_RNDNN);
        }
        balls values = covariants_of(moved, 300, NULL);
        for (size_t k = 0; k < COUNT; k++) {
            CHECK(encloses(wide, k, values.mid + k));
            mpfr_div_2ui(half, wide.rad + k, 1, MPFR_RNDN);
            is_sharp[k] |= mpfr_zero_p(half) || !is_within(wide.mid + k, values.mid + k, half);
        }
        balls_free(values);
    }
    for (size_t k = 0; k < COUNT && depth >= 30 && !is_under_valgrind(); k++) CHECK(is_sharp[k]);
    /* The curve with these radii has the same covariants, and as sharply. */
    if (depth >= 30) {
        certheta_curve *curve;
        balls same = balls_new(COUNT, 150);
        CHECK_OK(certheta_curve_new(&curve, f.mid, 7, NULL, 0, options));
        CHECK_OK(certheta_curve_covariants(same.mid, same.rad, curve, NULL));
        for (size_t k = 0; k < COUNT; k++) {
            mpfr_div(half, same.rad + k, wide.rad + k, MPFR_RNDN);
            CHECK(mpfr_zero_p(wide.rad + k) || (mpfr_cmp_d(half, 0.9) > 0 && mpfr_cmp_d(half, 1.1) < 0));
        }
        certheta_curve_free(curve), balls_free(same);
    }
    CHECK_OK(certheta_options_set_input_radii(options, 6, f.rad));
    CHECK_FAILS(certheta_covariants(wide.mid, wide.rad, f.mid, options), CERTHETA_ERR_ARGUMENT, "6 input radii");
    mpfr_clear(half);
    certheta_options_free(options);
    balls_free(f), balls_free(moved), balls_free(wide);
}

static int third(mpfr_ptr x, const void *part, void *data) {
    (void)part, (void)data;
    mpfr_set_ui(x, 1, MPFR_RNDN);
    mpfr_div_ui(x, x, 3, MPFR_RNDN);
    return 0;
}

/* A generator of degree k at f/3 is 3^-k times that at f. The last vanishes by the symmetry of this f. */
static void from_a_source(void) {
    balls f = balls_of(7, 53, (double[]){1, 0, 3, 0, 1, 0, -6, 0, 1, 0, 3, 0, 1, 0});
    balls whole = covariants_of(f, BITS, NULL);
    for (int j = 0; j < 7; j++) {
        if (j % 2) mpc_div_ui(f.mid + j, f.mid + j, 3, MPC_RNDNN);
        else mpfr_set_nan(mpc_realref(f.mid + j));
    }
    certheta_options *options = certheta_options_new();
    CHECK_OK(certheta_options_set_source(options, third, NULL, 0));
    balls out = covariants_of(f, 100, options);
    size_t k = 0;
    for (int c = 0; c < GENERATORS; c++) {
        for (int j = 0; j <= orders[c]; j++, k++) {
            for (int n = 0; n < degrees[c]; n++) mpc_div_ui(whole.mid + k, whole.mid + k, 3, MPC_RNDNN);
            CHECK(mpfr_zero_p(mpc_imagref(out.mid + k)));
            /* An exact output may differ from the rounded quotient. */
            CHECK(mpfr_zero_p(out.rad + k) ? agree(out.mid + k, whole.mid + k, 500) : encloses(out, k, whole.mid + k));
            CHECK(is_zero(whole.mid + k) ? mpfr_cmp_d(out.rad + k, 1e-25) < 0 : is_accurate(out, k, 98, whole.mid + k));
        }
    }
    CHECK(is_zero(whole.mid + COUNT - 1));
    CHECK_FAILS(certheta_covariants(out.mid, out.rad, f.mid, NULL), CERTHETA_ERR_ARGUMENT, "f[0] is NaN");
    CHECK(are_spoilt(out, COUNT));
    certheta_options_free(options);
    balls_free(f), balls_free(whole), balls_free(out);
}

static void at_the_edges(void) {
    balls out = balls_new(COUNT, 53), zeros = balls_new(COUNT, 53);
    CHECK_OK(certheta_covariants(out.mid, out.rad, out.mid, NULL));
    CHECK(are_identical(out, zeros));
    for (int j = 0; j < 7; j++) mpc_set_si(zeros.mid + j, j * j - 5, MPC_RNDNN);
    mpc_mul_2ui(zeros.mid + 2, zeros.mid + 2, 1 << 20, MPC_RNDNN);
    CHECK_OK(certheta_covariants(out.mid, out.rad, zeros.mid, NULL));
    CHECK(is_accurate(out, 7, 51, out.mid + 7));
    certheta_options *options = certheta_options_new();
    CHECK_OK(certheta_options_set_exponent_range(options, -(1 << 21), 1 << 21));
    CHECK(certheta_covariants(out.mid, out.rad, zeros.mid, options) == CERTHETA_ERR_RANGE);
    certheta_options_free(options);
    CHECK_FAILS(certheta_covariants(out.mid, out.rad, NULL, NULL), CERTHETA_ERR_ARGUMENT, "f is a null pointer");
    balls_free(out), balls_free(zeros);

    /* Integers of 200 bits give exact values. */
    balls f = balls_of(7, 200, SEXTIC_PARTS);
    for (int j = 0; j < 7; j++) {
        mpc_mul_2ui(f.mid + j, f.mid + j, 197, MPC_RNDNN);
        mpc_add_ui(f.mid + j, f.mid + j, 2 * (unsigned)j + 1, MPC_RNDNN);
    }
    out = covariants_of(f, 3200, NULL);
    for (size_t k = 0; k < COUNT; k++) CHECK(mpfr_zero_p(out.rad + k));
    balls_free(f), balls_free(out);
}

int main(void) {
    against_flint();
    under_a_change_of_variables();
    as_modular_forms();
    for (int depth = 0; depth <= 90; depth += depth < 30 ? 10 : 60) with_radii(depth);
    from_a_source();
    at_the_edges();
    return finish();
}
