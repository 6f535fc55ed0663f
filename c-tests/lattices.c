/* Jacobi's functions and lattices: identities, poles, limits, symmetries, sources, batches and failures. */
#include <math.h>
#include <pthread.h>
#include <stdint.h>

#include "check.h"

enum { P, P_PRIME, ZETA, SIGMA };
#define PAIRS(...) ((const double[]){__VA_ARGS__})

static double uniform(double size) {
    static uint64_t state = 16;
    state = state * 6364136223846793005u + 1442695040888963407u;
    return size * ((double)(state >> 11) / 0x1p52 - 1);
}

static certheta_lattice *lattice_of(int origin, const double *data) {
    certheta_lattice *lattice;
    CHECK_OK(certheta_lattice_new_d(&lattice, origin, data, NULL));
    return lattice;
}

/* Whether x and y differ by under 2^-bits of the larger of 1 and x. */
static int agree(mpc_srcptr x, mpc_srcptr y, long bits) {
    mpfr_t allowed;
    mpfr_init2(allowed, 30);
    mpc_abs(allowed, x, MPFR_RNDN);
    mpfr_add_ui(allowed, allowed, 1, MPFR_RNDN);
    mpfr_div_2si(allowed, allowed, bits, MPFR_RNDN);
    int holds = is_within(x, y, allowed);
    mpfr_clear(allowed);
    return holds;
}

static void mul(mpc_ptr x, mpc_srcptr y, mpc_srcptr z) { mpc_mul(x, y, z, MPC_RNDNN); }
static void add(mpc_ptr x, mpc_srcptr y, mpc_srcptr z) { mpc_add(x, y, z, MPC_RNDNN); }
static void sub(mpc_ptr x, mpc_srcptr y, mpc_srcptr z) { mpc_sub(x, y, z, MPC_RNDNN); }

/* The addition law of sn, the sine of the amplitude, and the way to the nome and back. */
static void jacobi_identities(mpfr_prec_t bits) {
    double re = uniform(3), im = uniform(3);
    balls in = balls_of(6, 200, PAIRS(uniform(3), uniform(3), re, im, uniform(3), uniform(3), re, im, 0, 0, re, im));
    balls out = balls_new(9, bits), t = balls_new(2, bits);
    mpc_ptr f = out.mid, x = t.mid, y = t.mid + 1;
    add(in.mid + 4, in.mid, in.mid + 2);
    CHECK_OK(certheta_elliptic(f, NULL, CERTHETA_ELLIPTIC_SN_CN_DN, in.mid, 3, NULL));
    mul(x, f, f + 3), mul(x, x, x), mul(x, x, in.mid + 1), mpc_ui_sub(x, 1, x, MPC_RNDNN), mul(x, x, f + 6);
    mul(y, f, f + 4), mul(y, y, f + 5), sub(x, x, y), mul(y, f + 3, f + 1), mul(y, y, f + 2);
    CHECK(agree(x, y, bits - 24));
    CHECK_OK(certheta_elliptic(x, NULL, CERTHETA_ELLIPTIC_AMPLITUDE, in.mid, 1, NULL));
    mpc_sin(x, x, MPC_RNDNN);
    CHECK(agree(x, f, bits - 12));
    CHECK_OK(certheta_elliptic(x, NULL, CERTHETA_ELLIPTIC_NOME, in.mid + 1, 1, NULL));
    CHECK_OK(certheta_elliptic(x, NULL, CERTHETA_ELLIPTIC_M_FROM_NOME, x, 1, NULL));
    CHECK_OK(certheta_elliptic(y, NULL, CERTHETA_ELLIPTIC_TAU_FROM_M, in.mid + 1, 1, NULL));
    CHECK_OK(certheta_modular(y, NULL, y, CERTHETA_MODULAR_LAMBDA, NULL));
    CHECK(agree(x, in.mid + 1, bits - 12) && agree(y, in.mid + 1, bits - 12));
    balls_free(in), balls_free(out), balls_free(t);
}

/* Legendre's relation, the differential equation, the ways to the periods and to p and back, and the theta functions. */
static void lattice_identities(mpfr_prec_t bits) {
    balls in = balls_of(3, 53, PAIRS(uniform(9), uniform(9), uniform(9), uniform(9), uniform(3), uniform(3)));
    balls out = balls_new(10, bits);
    mpc_ptr w = out.mid, h = w + 2, p = w + 4, x = w + 6, y = w + 7, g = w + 8, z = in.mid + 2;
    certheta_lattice *lattice, *twin;
    CHECK_OK(certheta_lattice_new(&lattice, CERTHETA_FROM_INVARIANTS, in.mid, NULL));
    CHECK_OK(certheta_lattice_constants(w, NULL, lattice, CERTHETA_LATTICE_PERIODS, NULL));
    CHECK_OK(certheta_lattice_constants(h, NULL, lattice, CERTHETA_LATTICE_QUASI_PERIODS, NULL));
    mul(x, h, w + 1), mul(y, h + 1, w), sub(x, x, y), mpc_set_ui(y, 0, MPC_RNDNN);
    mpfr_const_pi(mpc_imagref(y), MPFR_RNDN), add(y, y, y);
    CHECK(agree(x, y, bits - 8));

    CHECK_OK(certheta_lattice_jet(p, NULL, lattice, 1, z, 1, NULL));
    mul(x, p, p), mpc_mul_2ui(x, x, 2, MPC_RNDNN), sub(x, x, in.mid), mul(x, x, p), sub(x, x, in.mid + 1), mul(y, p + 1, p + 1);
    CHECK(agree(x, y, bits - 12));
    CHECK_OK(certheta_lattice_inverse(x, NULL, lattice, p, p + 1, 1, NULL));
    CHECK_OK(certheta_lattice_jet(x, NULL, lattice, 1, x, 1, NULL));
    CHECK(agree(x, p, bits - 16) && agree(y, p + 1, bits - 16));

    mpc_div(x, z, w, MPC_RNDNN), mpc_div(y, w + 1, w, MPC_RNDNN);
    CHECK_OK(certheta_weierstrass(x, NULL, x, y, CERTHETA_WEIERSTRASS_P, NULL));
    mul(y, w, w), mul(y, y, p);
    CHECK(agree(x, y, bits - 16));
    mpc_swap(w, w + 1);
    CHECK_OK(certheta_lattice_new(&twin, CERTHETA_FROM_PERIODS, w, NULL));
    CHECK_OK(certheta_lattice_constants(g, NULL, twin, CERTHETA_LATTICE_INVARIANTS, NULL));
    CHECK(agree(g, in.mid, bits - 12) && agree(g + 1, in.mid + 1, bits - 12));
    certheta_lattice_free(lattice), certheta_lattice_free(twin);
    balls_free(in), balls_free(out);
}

static double out[12], rad[6];

static int value(const certheta_lattice *lattice, int function, double re, double im) {
    return certheta_lattice_evaluate_d(out, rad, lattice, function, PAIRS(re, im), 1, NULL);
}

static int elliptic(int function, const double *arguments) { return certheta_elliptic_d(out, rad, function, arguments, 1, NULL); }

static int is_exactly(size_t k, double re, double im) { return out[2 * k] == re && out[2 * k + 1] == im && rad[k] == 0; }

static int is_near(size_t k, double re, double im) {
    return hypot(out[2 * k] - re, out[2 * k + 1] - im) <= 1e-14 * hypot(re, im) && rad[k] <= 1e-15 * hypot(re, im) + 1e-300;
}

static void jacobi_edges(void) {
    const int sn = CERTHETA_ELLIPTIC_SN_CN_DN, am = CERTHETA_ELLIPTIC_AMPLITUDE;
    CHECK(!elliptic(sn, PAIRS(0, 0, 3, 2)) && is_exactly(0, 0, 0) && is_exactly(1, 1, 0) && is_exactly(2, 1, 0));
    CHECK(!elliptic(sn, PAIRS(1e300, 0, 0, 0)) && is_near(0, sin(1e300), 0) && is_exactly(2, 1, 0));
    CHECK(!elliptic(sn, PAIRS(300, 0, 1, 0)) && is_near(0, 1, 0) && is_near(1, 1 / cosh(300), 0));
    CHECK(!elliptic(sn, PAIRS(-1e300, 1, 1, 0)) && is_near(0, -1, 0) && is_near(1, 0, 0) && rad[1] > 0);
    CHECK(!elliptic(sn, PAIRS(0, 1.5, 0.25, 0)) && out[0] == 0 && out[3] == 0 && out[5] == 0);
    CHECK_FAILS(elliptic(sn, PAIRS(1, 1e300, 0, 0)), CERTHETA_ERR_RANGE, "overflow");
    CHECK(!elliptic(am, PAIRS(1e300, 0, 1, 0)) && is_near(0, acos(0), 0));
    CHECK(!elliptic(am, PAIRS(7, 3, 0, 0)) && is_exactly(0, 7, 3));
    CHECK(!elliptic(CERTHETA_ELLIPTIC_NOME, PAIRS(0, 0)) && is_exactly(0, 0, 0));
    CHECK(!elliptic(CERTHETA_ELLIPTIC_NOME, PAIRS(1, 0)) && is_exactly(0, 1, 0));
    CHECK(!elliptic(CERTHETA_ELLIPTIC_TAU_FROM_M, PAIRS(0.5, 0)) && is_exactly(0, 0, 1));
    CHECK(!elliptic(CERTHETA_ELLIPTIC_M_FROM_NOME, PAIRS(1 - 0x1p-53, 0)) && is_near(0, 1, 0));
    CHECK_FAILS(elliptic(CERTHETA_ELLIPTIC_TAU_FROM_M, PAIRS(0, 0)), CERTHETA_ERR_DOMAIN, "pole");
    CHECK_FAILS(elliptic(CERTHETA_ELLIPTIC_M_FROM_NOME, PAIRS(0, 1)), CERTHETA_ERR_DOMAIN, "modulus");
    CHECK_FAILS(elliptic(CERTHETA_ELLIPTIC_M_FROM_NOME, PAIRS(0x1p-53 - 1, 0)), CERTHETA_ERR_RANGE, "overflow");

    /* For real u, the amplitude inverts F, past any number of turns. */
    for (int k = 0; k < 20; k++) {
        double phi = uniform(40), m = 1 - exp(uniform(8));
        CHECK_OK(elliptic(CERTHETA_ELLIPTIC_F, PAIRS(phi, 0, m, 0)));
        CHECK(!elliptic(am, PAIRS(out[0], 0, m, 0)) && fabs(out[0] - phi) < 1e-12 && out[1] == 0);
    }
}

static void lattice_edges(void) {
    certheta_lattice *lattice = lattice_of(CERTHETA_FROM_INVARIANTS, PAIRS(5, 3, 2, 7));
    CHECK(!value(lattice, P_PRIME, 1, 1) && is_near(0, -1.78040154378359, 0.213468471404325));
    CHECK_FAILS(value(lattice, P, 0, 0), CERTHETA_ERR_DOMAIN, "pole");
    CHECK(isnan(out[0]) && isinf(rad[0]));
    CHECK(!value(lattice, SIGMA, 0, 0) && is_exactly(0, 0, 0));
    CHECK(!value(lattice, ZETA, 1e-200, 0) && is_near(0, 1e200, 0));
    CHECK_OK(value(lattice, P, 1e300, -1e299));
    CHECK_FAILS(value(lattice, SIGMA, 1e300, 0), CERTHETA_ERR_RANGE, "overflow");
    CHECK(!certheta_lattice_constants_d(out, rad, lattice, CERTHETA_LATTICE_INVARIANTS, NULL) && is_exactly(1, 2, 7));
    certheta_lattice_free(lattice);

    /* At w = 1, p' is exactly 2i, so a rough value of 1 favours neither sign. */
    lattice = lattice_of(CERTHETA_FROM_INVARIANTS, PAIRS(5, 3, 3, -3));
    CHECK_OK(certheta_lattice_inverse_d(out, rad, lattice, PAIRS(1, 0, 1, 0, 1, 0), PAIRS(1, 0, 0, 1, 0, -1), 3, NULL));
    CHECK(is_near(1, -out[4], -out[5]) && !value(lattice, P_PRIME, out[2], out[3]) && is_near(0, 0, 2));
    certheta_lattice_free(lattice);

    /* The square lattice, from its invariants and from periods that are turned. */
    lattice = lattice_of(CERTHETA_FROM_INVARIANTS, PAIRS(4, 0, 0, 0));
    CHECK_OK(certheta_lattice_constants_d(out, rad, lattice, CERTHETA_LATTICE_ROOTS, NULL));
    CHECK(is_exactly(0, 1, 0) && is_exactly(1, 0, 0) && is_exactly(2, -1, 0));
    CHECK(!value(lattice, P, 0.5, 0.5) && out[0] == 0 && !value(lattice, ZETA, 0, 5) && out[0] == 0);
    CHECK_OK(certheta_lattice_inverse_d(out, rad, lattice, PAIRS(1, 0, -1, 0, 0, 0), NULL, 3, NULL));
    const double half = 1.3110287771460599;
    CHECK(is_near(0, half, 0) && out[1] == 0 && is_near(1, 0, -half) && is_near(2, half, -half));
    certheta_lattice_free(lattice);
    lattice = lattice_of(CERTHETA_FROM_PERIODS, PAIRS(-1, 7, 1, 3));
    CHECK_FAILS(value(lattice, ZETA, 3e15 - 1, 9e15 + 7), CERTHETA_ERR_DOMAIN, "pole");
    CHECK(!value(lattice, P_PRIME, 0, 5) && is_exactly(0, 0, 0));
    certheta_lattice_free(lattice);
    lattice = lattice_of(CERTHETA_FROM_PERIODS, PAIRS(1, 2, 2, -1));
    CHECK(!value(lattice, P, 1.5, 0.5) && is_exactly(0, 0, 0));
    CHECK(!certheta_lattice_constants_d(out, rad, lattice, CERTHETA_LATTICE_INVARIANTS, NULL) && is_exactly(1, 0, 0));
    CHECK(!certheta_lattice_jet_d(out, rad, lattice, 5, PAIRS(0.5, 1), 1, NULL) && is_exactly(3, 0, 0) && is_exactly(5, 0, 0));
    certheta_lattice_free(lattice);

    /* One period, a second one that is all but infinite, and none. */
    const double pi = acos(-1);
    lattice = lattice_of(CERTHETA_FROM_INVARIANTS, PAIRS(12, 0, -8, 0));
    CHECK(!value(lattice, P, 1e300, 0) && is_near(0, 1, 0) && !value(lattice, SIGMA, 1e300, 0) && is_near(0, 0, 0));
    CHECK(!certheta_lattice_constants_d(out, rad, lattice, CERTHETA_LATTICE_ROOTS, NULL) && is_exactly(1, 1, 0) && is_exactly(2, -2, 0));
    CHECK_FAILS(certheta_lattice_constants_d(out, rad, lattice, CERTHETA_LATTICE_PERIODS, NULL), CERTHETA_ERR_DOMAIN, "discriminant");
    CHECK_FAILS(certheta_lattice_inverse_d(out, rad, lattice, PAIRS(1, 0), NULL, 1, NULL), CERTHETA_ERR_DOMAIN, "pole");
    certheta_lattice_free(lattice);
    for (double height = 1e3; height < 1e300; height *= height) {
        lattice = lattice_of(CERTHETA_FROM_TAU, PAIRS(0, height));
        CHECK(!value(lattice, P, 0.5, 0) && is_near(0, 2 * pi * pi / 3, 0));
        CHECK(!value(lattice, P, 0.25, 1.5 * height) && is_near(0, -pi * pi / 3, 0));
        CHECK(!value(lattice, ZETA, 0, height / 4) && is_near(0, 0, pi * pi * height / 12 - pi));
        certheta_lattice_free(lattice);
    }
    lattice = lattice_of(CERTHETA_FROM_INVARIANTS, PAIRS(0, 0, 0, 0));
    CHECK(!value(lattice, P, 0, 1e100) && is_near(0, -1e-200, 0) && !value(lattice, SIGMA, 3, 4) && is_exactly(0, 3, 4));
    CHECK(!value(lattice, P_PRIME, 2, 2) && is_exactly(0, 0.0625, 0.0625));
    CHECK(!certheta_lattice_jet_d(out, rad, lattice, 3, PAIRS(2, 0), 1, NULL) && is_near(3, -0.125, 0));
    CHECK(!certheta_lattice_inverse_d(out, rad, lattice, PAIRS(4, 0), PAIRS(1, 0), 1, NULL) && is_near(0, -0.5, 0));
    certheta_lattice_free(lattice);
}

static int cancel(double fraction, void *data) { return (void)fraction, (void)data, 1; }

static void failures(void) {
    certheta_lattice *lattice;
    CHECK_FAILS(certheta_lattice_new_d(&lattice, CERTHETA_FROM_PERIODS, PAIRS(1, 3, -2, -6), NULL), CERTHETA_ERR_DOMAIN, "line");
    CHECK_FAILS(certheta_lattice_new_d(&lattice, CERTHETA_FROM_TAU, PAIRS(1, -3), NULL), CERTHETA_ERR_DOMAIN, "Im tau");
    CHECK_FAILS(certheta_lattice_new_d(&lattice, CERTHETA_FROM_TAU, PAIRS(NAN, 3), NULL), CERTHETA_ERR_ARGUMENT, "NaN");
    CHECK_FAILS(certheta_lattice_new_d(&lattice, 3, out, NULL), CERTHETA_ERR_ARGUMENT, "CERTHETA_FROM");
    CHECK_FAILS(certheta_lattice_new_d(&lattice, 0, NULL, NULL), CERTHETA_ERR_ARGUMENT, "null");
    CHECK_FAILS(certheta_lattice_new_d(NULL, 0, out, NULL), CERTHETA_ERR_ARGUMENT, "null");
    CHECK(lattice == NULL);
    CHECK_FAILS(value(NULL, P, 1, 1), CERTHETA_ERR_ARGUMENT, "lattice");
    CHECK_FAILS(certheta_lattice_constants_d(out, rad, NULL, 0, NULL), CERTHETA_ERR_ARGUMENT, "lattice");
    lattice = lattice_of(CERTHETA_FROM_TAU, PAIRS(0.25, 1));
    CHECK_FAILS(value(lattice, 4, 0.5, 1), CERTHETA_ERR_ARGUMENT, "CERTHETA_WEIERSTRASS");
    CHECK_FAILS(value(lattice, P, INFINITY, 1), CERTHETA_ERR_ARGUMENT, "infinite");
    CHECK_FAILS(certheta_lattice_constants_d(out, rad, lattice, 4, NULL), CERTHETA_ERR_ARGUMENT, "CERTHETA_LATTICE");
    CHECK_FAILS(certheta_lattice_jet_d(out, rad, lattice, -1, out, 1, NULL), CERTHETA_ERR_ARGUMENT, "order");
    CHECK_FAILS(certheta_lattice_jet_d(out, rad, lattice, 1001, out, 1, NULL), CERTHETA_ERR_LIMIT, "order");
    CHECK_FAILS(certheta_lattice_inverse_d(out, rad, lattice, PAIRS(1, 1), PAIRS(NAN, 0), 1, NULL), CERTHETA_ERR_ARGUMENT, "w_prime");
    CHECK_FAILS(certheta_lattice_evaluate_d(out, rad, lattice, P, PAIRS(0.5, 0, 1.25, 1), 2, NULL), CERTHETA_ERR_DOMAIN, "point 1");
    CHECK(isnan(out[0]) && isnan(out[3]));

    /* The highest order runs. Near its pole, p is about 1/z^2. */
    balls z = balls_of(1, 53, PAIRS(0.125, 0)), jet = balls_new(1001, 53), huge = balls_new(1, 4000000);
    CHECK_OK(certheta_lattice_jet(jet.mid, jet.rad, lattice, 1000, z.mid, 1, NULL));
    mpc_div_2ui(jet.mid + 1000, jet.mid + 1000, 3006, MPC_RNDNN), mpc_set_ui(jet.mid, 1001, MPC_RNDNN);
    CHECK(agree(jet.mid + 1000, jet.mid, 50));
    certheta_options *options = certheta_options_new();
    certheta_options_set_progress(options, cancel, NULL);
    CHECK(certheta_lattice_evaluate(huge.mid, huge.rad, lattice, P, z.mid, 1, options) == CERTHETA_ERR_CANCELLED);
    CHECK_OK(value(lattice, P, 0.5, 0));
    certheta_options_free(options), certheta_lattice_free(lattice);
    balls_free(z), balls_free(jet), balls_free(huge);
}

/* Each NaN of `pending` stands for the entry of `numerators` over 27. */
static double pending[6];
static int source(mpfr_ptr x, const void *part, void *numerators) {
    mpfr_set_si(x, ((const long *)numerators)[(const double *)part - pending], MPFR_RNDN);
    mpfr_div_ui(x, x, 27, MPFR_RNDN);
    return 0;
}

static void sources_and_radii(void) {
    long numerators[6] = {36, 0, 8, 0, 9, 0};
    certheta_options *options = certheta_options_new();
    certheta_lattice *lattice;
    certheta_options_set_source(options, source, numerators, 0);
    pending[0] = pending[2] = pending[4] = NAN;
    /* For g2 = 4/3 and g3 = 8/27 the discriminant is 0, which no number of bits shows, and p is 1/sin^2 z - 1/3. */
    CHECK_OK(certheta_lattice_new_d(&lattice, CERTHETA_FROM_INVARIANTS, pending, options));
    CHECK_OK(certheta_lattice_evaluate_d(out, rad, lattice, P, pending + 4, 1, options));
    CHECK(is_near(0, pow(sin(1. / 3), -2) - 1. / 3, 0) && out[1] == 0);
    CHECK_FAILS(value(lattice, P, 1, 0), CERTHETA_ERR_ARGUMENT, "source");
    certheta_lattice_free(lattice);
    CHECK_FAILS(certheta_lattice_new_d(&lattice, CERTHETA_FROM_PERIODS, pending, options), CERTHETA_ERR_DOMAIN, "line");
    CHECK_OK(certheta_lattice_new_d(&lattice, CERTHETA_FROM_TAU, pending + 1, options));
    CHECK_FAILS(certheta_lattice_evaluate_d(out, rad, lattice, P, PAIRS(2, 0), 1, options), CERTHETA_ERR_DOMAIN, "pole");
    CHECK(!certheta_lattice_evaluate_d(out, rad, lattice, ZETA, pending + 4, 1, options) && out[1] == 0);
    certheta_lattice_free(lattice);
    /* The exact real part 1/2 makes this lattice real, so a real w lies on a cut, and p' is at right angles to 1. */
    pending[1] = 0.5;
    CHECK_OK(certheta_lattice_new_d(&lattice, CERTHETA_FROM_TAU, pending + 1, options));
    CHECK_OK(certheta_lattice_inverse_d(out, rad, lattice, PAIRS(-50, 0), PAIRS(1, 0), 1, options));
    CHECK(!certheta_lattice_evaluate_d(out, rad, lattice, P, out, 1, options) && fabs(out[0] + 50) < 1e-12);
    certheta_lattice_free(lattice);
    /* A real m above 1 stays on its cut. */
    CHECK(!certheta_elliptic_d(out, rad, CERTHETA_ELLIPTIC_AMPLITUDE, memcpy(pending, PAIRS(50, 0, NAN, 0), 32), 1, (numerators[2] = 50, options)));
    CHECK(out[1] == 0 && fabs(out[0]) < 1 && rad[0] < 1e-15);

    /* Discs about invariants at which roots meet, and about a generic point, where the radius must be near the truth. */
    const double centres[3][4] = {{0, 0, 0, 0}, {3, 0, 1, 0}, {5, 3, 2, 7}}, most[3] = {1e-4, 1e-3, 1e-7};
    balls radii = balls_new(2, 53);
    mpfr_set_d(radii.rad, 1e-9, MPFR_RNDN), mpfr_set_d(radii.rad + 1, 1e-9, MPFR_RNDN);
    for (int k = 0; k < 3; k++) {
        const double *g = centres[k];
        certheta_options_set_input_radii(options, 2, radii.rad);
        CHECK_OK(certheta_lattice_new_d(&lattice, CERTHETA_FROM_INVARIANTS, g, options));
        CHECK_OK(value(lattice, P, 0.75, 0.5));
        certheta_lattice *moved = lattice_of(CERTHETA_FROM_INVARIANTS, PAIRS(g[0] + 9e-10, g[1], g[2], g[3] - 9e-10));
        double re = out[0], im = out[1], radius = rad[0];
        CHECK(!value(moved, P, 0.75, 0.5) && hypot(out[0] - re, out[1] - im) < radius && radius < most[k]);
        certheta_lattice_free(lattice), certheta_lattice_free(moved);
    }
    balls_free(radii), certheta_options_free(options);
}

/* The vector path for one real m agrees with single points, and leaves it the points that it cannot serve. */
static void batches_in_doubles(void) {
    enum { COUNT = 71 };
    const double parameters[] = {0, 1, 0.3, 0.5, 0.9, 1 - 0x1p-53, 1 + 0x1p-52, 1.5, 2, 40, -0.5, -1, -1e9, 1e-300, 1e300, -1e300};
    double in[4 * COUNT], values[6 * COUNT], radii[3 * COUNT];
    for (size_t j = 0; j < sizeof parameters / sizeof *parameters; j++) {
        for (int k = 0; k < COUNT; k++) memcpy(in + 4 * k, PAIRS(uniform(pow(10, k % 14 - 3)), 0, parameters[j], 0), 32);
        in[0] = 0, in[5] = 0.5, in[8] = 1e-305, in[12] = 1e20, in[4 * 40 + 2] = 0.25;
        CHECK_OK(certheta_elliptic_d(values, radii, CERTHETA_ELLIPTIC_SN_CN_DN, in, COUNT, NULL));
        for (int k = 0; k < 3 * COUNT; k++) {
            const double *x = values + 2 * k, *y = out + 2 * (k % 3);
            CHECK_OK(elliptic(CERTHETA_ELLIPTIC_SN_CN_DN, in + 4 * (k / 3)));
            CHECK(hypot(x[0] - y[0], x[1] - y[1]) <= radii[k] + rad[k % 3] && radii[k] <= 0x1p-51 * hypot(x[0], x[1]) + 1e-307);
        }
    }
    in[4 * 50] = NAN;
    CHECK_FAILS(certheta_elliptic_d(values, radii, CERTHETA_ELLIPTIC_SN_CN_DN, in, COUNT, NULL), CERTHETA_ERR_ARGUMENT, "point 50");
}

/* More precisions than a lattice keeps. It returns NULL if they give the bits of a fresh lattice. */
static void *many_precisions(void *shared) {
    int differs = 0;
    for (int k = 0; k < 60; k++) {
        certheta_lattice *fresh;
        balls z = balls_of(1, 53, PAIRS(0.3, 2.5)), x = balls_new(1, 30 + 40 * (k * 7 % 12)), y = balls_new(1, mpc_get_prec(x.mid));
        differs |= certheta_lattice_new_d(&fresh, CERTHETA_FROM_INVARIANTS, PAIRS(1, 2, 3, 4), NULL);
        differs |= certheta_lattice_evaluate(x.mid, x.rad, shared, ZETA, z.mid, 1, NULL);
        differs |= certheta_lattice_evaluate(y.mid, y.rad, fresh, ZETA, z.mid, 1, NULL) || !are_identical(x, y);
        certheta_lattice_free(fresh), balls_free(z), balls_free(x), balls_free(y);
    }
    return differs ? shared : NULL;
}

static void threads(void) {
    certheta_lattice *lattice = lattice_of(CERTHETA_FROM_INVARIANTS, PAIRS(1, 2, 3, 4));
    pthread_t other;
    void *result;
    CHECK(pthread_create(&other, NULL, many_precisions, lattice) == 0 && many_precisions(lattice) == NULL);
    CHECK(pthread_join(other, &result) == 0 && result == NULL);
    certheta_lattice_free(lattice);
}

int main(void) {
    for (int k = 0; k < 30; k++) jacobi_identities(60 + 40 * k), lattice_identities(60 + 40 * k);
    jacobi_identities(30000), lattice_identities(30000);
    jacobi_edges();
    lattice_edges();
    failures();
    sources_and_radii();
    batches_in_doubles();
    threads();
    return finish();
}
