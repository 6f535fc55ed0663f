/* Where a symmetry of the input makes a part vanish, that part is exactly 0, so correct rounding succeeds.
 *
 * Each input is evaluated again after a generic move by 2^-200, which leaves it no symmetry. The two results must agree,
 * and each part that the second shows to be tiny must be 0 in the first. */
#include "forms.h"

enum { LONG_BITS = 400, MAX_INPUTS = 20 };
typedef int (*function)(balls out, mpc_srcptr in, const certheta_options *options);

static certheta_options *rounding, *plain;
static int g, selector, zero_parts;
static family form;
static long numerators[2][3], denominator;
static unsigned long state = 1;

static int below(int end) {
    state = state * 6364136223846793005UL + 1442695040888963407UL;
    return (int)((state >> 33) % (unsigned)end);
}

static double one_of(int count, const double *choices) { return choices[below(count)]; }
#define ONE_OF(...) one_of(sizeof((double[]){__VA_ARGS__}) / sizeof(double), (double[]){__VA_ARGS__})

static int is_tiny(mpfr_srcptr x) { return mpfr_zero_p(x) || mpfr_get_exp(x) < -130; }

static void compare(function f, size_t outputs, size_t inputs, const double *parts) {
    balls in = balls_of(inputs, LONG_BITS, parts), out = balls_new(outputs, 53), near = balls_new(outputs, LONG_BITS);
    int failed_before = checks_failed, status = f(out, in.mid, rounding);
    for (size_t k = 0; k < 2 * inputs; k++) {
        mpfr_ptr part = k % 2 ? mpc_imagref(in.mid + k / 2) : mpc_realref(in.mid + k / 2);
        mpfr_add_d(part, part, 0x1p-220 * (1 + below(1 << 20)), MPFR_RNDN);
    }
    CHECK_OK(f(near, in.mid, plain));
    CHECK(status == CERTHETA_OK);
    for (size_t k = 0; k < 2 * outputs; k++) {
        mpfr_ptr found = k % 2 ? mpc_imagref(out.mid + k / 2) : mpc_realref(out.mid + k / 2);
        mpfr_ptr truth = k % 2 ? mpc_imagref(near.mid + k / 2) : mpc_realref(near.mid + k / 2);
        zero_parts += is_tiny(truth);
        CHECK(is_tiny(truth) ? mpfr_zero_p(found) : mpfr_get_d(found, MPFR_RNDN) == mpfr_get_d(truth, MPFR_RNDN));
    }
    if (checks_failed > failed_before) {
        fprintf(stderr, "genus %d, selector %d, %zu outputs, at", g, selector, outputs);
        for (size_t k = 0; k < 2 * inputs; k++) fprintf(stderr, " %g", parts[k]);
        fprintf(stderr, "\n");
    }
    balls_free(in);
    balls_free(out);
    balls_free(near);
}
#define COMPARE(f, outputs, ...) \
    compare(f, outputs, sizeof((double[]){__VA_ARGS__}) / sizeof(double) / 2, (double[]){__VA_ARGS__})

static int jet(balls out, mpc_srcptr in, const certheta_options *options) {
    return certheta_jet(out.mid, out.rad, g, in, in + g, selector, options);
}
static int derivatives(balls out, mpc_srcptr in, const certheta_options *options) {
    return certheta_tau_derivatives(out.mid, out.rad, g, in, in + g, options);
}
static int rational(balls out, mpc_srcptr in, const certheta_options *options) {
    return certheta_rational(out.mid, out.rad, g, in, in + g, numerators[0], numerators[1], denominator, options);
}
static int reduce(balls out, mpc_srcptr in, const certheta_options *options) {
    return certheta_reduce(out.mid, out.rad, NULL, g, in, options);
}
static int some_form(balls out, mpc_srcptr in, const certheta_options *options) {
    return call_form(form, selector, out, in, options);
}
static int mean(balls out, mpc_srcptr in, const certheta_options *options) {
    return certheta_borchardt_mean(out.mid, out.rad, g, in, selector, in + (1 << g), options);
}
static int extended_mean(balls out, mpc_srcptr in, const certheta_options *options) {
    return certheta_borchardt_extended_mean(out.mid, out.rad, g, in, in + (1 << g), 0, NULL, NULL, options);
}

/* A tau with a mirror: the shift by 2 Re tau, the reversal of the last axis, or the exchange of the first two. */
static void set_mirrored(double *tau, int kind) {
    for (int j = 0; j < g; j++) {
        for (int k = 0; k <= j; k++) {
            double re = ONE_OF(0, 0, 0.5, -0.5, 1), im = j == k ? 1.21 + 0.173 * j : 0.13 + 0.07 * (j + k);
            if (kind == 1 && j == g - 1 && k < j) re = 0.3 - 0.17 * k, im = 0;
            if (kind == 2 && j == k && j < 2) re = j ? -0.3 : 0.3, im = 1.21;
            if (kind == 2 && j == 2 && k < 2) re = k ? -0.11 : 0.11, im = 0.2;
            tau[2 * (j * g + k)] = tau[2 * (k * g + j)] = re;
            tau[2 * (j * g + k) + 1] = tau[2 * (k * g + j) + 1] = im;
        }
    }
}

static void theta_functions(int round) {
    double in[2 * MAX_INPUTS] = {0};
    g = 1 + round % 3;
    int kind = g > 1 ? below(3) : 0, place = below(5), squares = below(2);
    set_mirrored(in + 2 * g, kind);
    for (int j = 0; j < g; j++) {
        if (place == 1) in[2 * j] = 0.137 + 0.1 * j;
        if (place == 2) in[2 * j] = ONE_OF(0, 0.5, -1), in[2 * j + 1] = 0.137 + 0.1 * j;
        if (place >= 3) in[2 * j] = ONE_OF(0, 0.5);
        if (place == 4) in[2 * j + 1] = in[2 * g + 2 * j + 1] / 2, in[2 * j] += kind ? 0 : in[2 * g + 2 * j] / 2;
    }
    certheta_options_set_squares(rounding, squares);
    certheta_options_set_squares(plain, squares);
    size_t inputs = (size_t)(g + g * g), values = (size_t)1 << 2 * g;
    selector = place == 4 || g == 3 ? 0 : 3;
    compare(jet, values * (selector ? g == 1 ? 4 : 10 : 1), inputs, in);
    if (selector) compare(derivatives, values * (size_t)(g * (g + 1) / 2), inputs, in);
    for (int trial = 0; trial < 8; trial++) {
        denominator = (long)ONE_OF(1, 2, 3, 4, 6);
        for (int j = 0; j < 2 * g; j++) numerators[j % 2][j / 2] = below(2) * (below(13) - 6);
        compare(rational, 1, inputs, in);
    }
}

static void genus_2_forms(int round) {
    double tau[8];
    g = 2;
    set_mirrored(tau, round % 3);
    for (form = SIEGEL; form <= SEXTIC; form++) {
        for (selector = 0; selector <= (form == SIEGEL ? CERTHETA_SIEGEL_CHI35 : 0); selector++) {
            compare(some_form, families[form].outputs, 4, tau);
        }
    }
}

/* These lattices are their own images in the diagonals. */
static void genus_1_forms(void) {
    form = EISENSTEIN;
    for (selector = 4; selector <= 10; selector += 2) {
        COMPARE(some_form, 1, 0.25, 0.25);
        COMPARE(some_form, 1, 0.375, 0.125);
    }
    form = MODULAR, selector = CERTHETA_MODULAR_DELTA;
    COMPARE(some_form, 1, -1.25, 0.25);
    form = WEIERSTRASS, selector = CERTHETA_WEIERSTRASS_P;
    COMPARE(some_form, 1, 0.3, 0.3, 0, 1);
    COMPARE(some_form, 1, 1.0625, -0.0625, 0.25, 0.25);
    COMPARE(some_form, 1, 0.3, 0.3, 0, 2);
}

static void means(void) {
    g = 1, selector = 0;
    COMPARE(mean, 1, 1, 0, 2, 0);
    COMPARE(mean, 1, -1, 0, -2, 0);
    COMPARE(mean, 1, 0, 1, 0, 3);
    COMPARE(mean, 1, 1, 2, 1, -2);
    COMPARE(mean, 1, 1, 2, -1, 2);
    COMPARE(mean, 1, 1, 1, 2, 2);
    COMPARE(extended_mean, 1, 1, 0, 3, 0, 1, 0, 2, 0);
    COMPARE(extended_mean, 1, 1, 1, 1, -1, 1, 1, 2, 2);
    COMPARE(extended_mean, 1, 0, 1, 0, 2, 3, 1, 3, -1);
    selector = 1;
    COMPARE(mean, 1, 1, 0, 2, 0, -1, 0, -1.4, 0);
    /* The next term is (1, -sqrt 5) or (-1, sqrt 5), so the first guide alone leaves no good position. */
    selector = 2;
    COMPARE(mean, 1, 1, 2, 1, -2, 1, 1, 1, -1, 1, 0, 1, 0);
    COMPARE(mean, 1, 1, 2, 1, -2, 1, 1, -1, 1, 1, 0, 0, 1);
    g = 2, selector = 0;
    COMPARE(mean, 1, 3, 0, 1, 1, 1, -1, 2, 0);
    COMPARE(mean, 1, 3, 1, 1, 1, 1, -1, 3, -1);
    COMPARE(mean, 1, 3, 1, 2, 0, 1, 0, 3, -1);
    COMPARE(mean, 1, 3, 1, 2, 0, 1, 0, 3, -2);
}

static void reductions(void) {
    g = 1;
    COMPARE(reduce, 1, 0, 0.375);
    COMPARE(reduce, 1, 7, 0.3);
    COMPARE(reduce, 1, 0.25, 0.25);
    g = 2;
    COMPARE(reduce, 4, 0, 0.3, 0, 0.1, 0, 0.1, 0, 0.4);
    COMPARE(reduce, 4, 0, 0.3, 0.1, 0, 0.1, 0, 0, 1.7);
    /* One part is exactly 1/2 or -1/2, and the other is 2/3 or 5/3. */
    balls tau = balls_of(1, 53, (double[]){0.5, 0.1875}), out = balls_new(1, 53);
    int ternary;
    certheta_options_set_rounding(rounding, MPC_RNDUU, &ternary);
    CHECK_OK(certheta_reduce(out.mid, out.rad, NULL, 1, tau.mid, rounding));
    mpfr_abs(mpc_realref(out.mid), mpc_realref(out.mid), MPFR_RNDN);
    CHECK(mpfr_cmp_d(mpc_realref(out.mid), 0.5) == 0 && MPC_INEX_RE(ternary) == 0 && MPC_INEX_IM(ternary) > 0);
    CHECK(mpfr_cmp_d(mpc_imagref(out.mid), 4.0 / 3 + 0x1p-52) == 0);
    certheta_options_set_rounding(rounding, MPC_RNDNN, NULL);
    balls_free(tau);
    balls_free(out);
}

/* The constants are correctly rounded too, and so exactly real or imaginary. */
static void periods_from_constants(int genus, const double *parts) {
    size_t entries = (size_t)(genus * genus);
    balls tau = balls_of(entries, 53, parts), theta = balls_new((size_t)1 << 2 * genus, 200), out = balls_new(entries, 53);
    CHECK_OK(certheta_all(theta.mid, NULL, genus, NULL, tau.mid, rounding));
    CHECK_OK(certheta_tau_from_constants(out.mid, out.rad, genus, theta.mid, rounding));
    for (size_t k = 0; k < entries; k++) CHECK(mpc_cmp(out.mid + k, tau.mid + k) == 0);
    balls_free(tau);
    balls_free(theta);
    balls_free(out);
}

static void known_values(void) {
    balls tau = balls_of(2, 53, (double[]){0, 1, 0, 0.375}), s = balls_of(2, 53, (double[]){1, 0, 2, 0});
    balls out = balls_new(7, 53), right = balls_of(4, 53, (double[]){1.086434811213308, 0, 1.4567910310469068, 0, 0, 8.0 / 3, 0, 0.5901702995080481});
    CHECK_OK(certheta_rational(out.mid, NULL, 1, NULL, tau.mid, (long[]){0}, (long[]){0}, 1, rounding));
    CHECK_OK(certheta_borchardt_mean(out.mid + 1, NULL, 1, s.mid, 0, NULL, rounding));
    CHECK_OK(certheta_reduce(out.mid + 2, NULL, NULL, 1, tau.mid + 1, rounding));
    certheta_options_set_squares(rounding, 1);
    CHECK_OK(certheta_tau_derivatives(out.mid + 3, NULL, 1, NULL, tau.mid, rounding));
    certheta_options_set_squares(rounding, 0);
    /* The derivative of theta_3^2 at i is i/2 times its value. */
    for (int k = 0; k < 4; k++) CHECK(agree(out.mid + k, right.mid + k, 51));
    balls_free(tau);
    balls_free(s);
    balls_free(out);
    balls_free(right);
}

int main(void) {
    rounding = certheta_options_new(), plain = certheta_options_new();
    certheta_options_set_rounding(rounding, MPC_RNDNN, NULL);
    certheta_options_set_budget(rounding, 300);
    known_values();
    genus_1_forms();
    means();
    reductions();
    periods_from_constants(1, (double[]){0, 1.3});
    periods_from_constants(2, (double[]){0, 1.3, 0, 0.4, 0, 0.4, 0, 1.7});
    periods_from_constants(2, (double[]){0, 1.3, 0.3, 0, 0.3, 0, 0, 1.7});
    for (int round = 0; round < 30; round++) genus_2_forms(round);
    for (int round = 0; round < (is_under_valgrind() ? 20 : 400); round++) theta_functions(round);
    CHECK(zero_parts > 500);
    certheta_options_free(rounding);
    certheta_options_free(plain);
    return finish();
}
