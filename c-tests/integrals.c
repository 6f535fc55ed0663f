/* The elliptic integrals: identities at high precision, exact values, poles, batches, radii, sources and bad input. */
#include <math.h>

#include "integrals.h"

enum { AGM, K, E, PI, F, E_INC, PI_INC, RF, RC, RD, RG, RJ, TAU };

/* The value of a call that must succeed. It lasts for 15 more calls. */
static mpc_srcptr at(int function, mpfr_prec_t bits, mpc_srcptr a, mpc_srcptr b, mpc_srcptr c, mpc_srcptr d) {
    static balls ring;
    static size_t next;
    if (ring.count == 0) ring = balls_new(16, 2);
    balls in = balls_new(4, bits + 100), out = {1, ring.mid + next++ % 16, ring.rad};
    mpc_srcptr given[4] = {a, b, c, d};
    for (size_t j = 0; j < argument_counts[function]; j++) mpc_set(in.mid + j, given[j], MPC_RNDNN);
    mpc_set_prec(out.mid, bits);
    CHECK_OK(call_integral(function, out, in.mid, NULL));
    balls_free(in);
    return out.mid;
}

#define ADD(x, y) mpc_add(x, x, y, MPC_RNDNN)
#define SUB(x, y, z) mpc_sub(x, y, z, MPC_RNDNN)
#define MUL(x, y, z) mpc_mul(x, y, z, MPC_RNDNN)

/* Each identity has different algorithms on its two sides. */
static void identities(mpfr_prec_t bits, double height) {
    balls in = balls_of(4, bits, (double[]){0.3, height, 1.7, -2 * height, 2.9, height / 3, 0.8, height}), t = balls_new(4, bits + 30);
    mpc_ptr x = in.mid, y = x + 1, z = x + 2, p = x + 3, u = t.mid, v = u + 1, w = u + 2, s = u + 3;
    for (size_t j = 0; j < 4; j++) mpc_sqrt(x + j, x + j, MPC_RNDNN);

    /* Legendre: E K' + E' K - K K' = pi/2. */
    mpc_ui_sub(w, 1, x, MPC_RNDNN);
    mpc_srcptr k = at(K, bits, x, 0, 0, 0), other = at(K, bits, w, 0, 0, 0);
    SUB(u, at(E, bits, x, 0, 0, 0), k);
    MUL(u, u, other);
    MUL(v, at(E, bits, w, 0, 0, 0), k);
    ADD(u, v);
    mpc_set_ui(s, 0, MPC_RNDNN);
    mpc_acos(s, s, MPC_RNDNN);
    CHECK(agree(u, s, bits - 8));

    /* K agm(1, sqrt(1 - m)) = pi/2, and the incomplete integrals at pi/2 are the complete ones. */
    mpc_set_ui(v, 1, MPC_RNDNN);
    mpc_sqrt(w, w, MPC_RNDNN);
    MUL(u, k, at(AGM, bits, v, w, 0, 0));
    CHECK(agree(u, s, bits - 8));
    CHECK(agree(at(F, bits, s, x, 0, 0), k, bits - 8));
    CHECK(agree(at(E_INC, bits, s, x, 0, 0), at(E, bits, x, 0, 0, 0), bits - 8));
    CHECK(agree(at(PI_INC, bits, p, s, x, 0), at(PI, bits, p, x, 0, 0), bits - 10));

    /* x R_D(y, z, x) + y R_D(z, x, y) + z R_D(x, y, z) = 3 R_F. */
    MUL(u, x, at(RD, bits, y, z, x, 0));
    MUL(v, y, at(RD, bits, z, x, y, 0));
    MUL(w, z, at(RD, bits, x, y, z, 0));
    ADD(u, v);
    ADD(u, w);
    mpc_div_ui(u, u, 3, MPC_RNDNN);
    CHECK(agree(u, at(RF, bits, x, y, z, 0), bits - 8));

    /* R_J(x, y, y, p) = 3 (R_C(x, y) - R_C(x, p))/(p - y). */
    SUB(u, at(RC, bits, x, y, 0, 0), at(RC, bits, x, p, 0, 0));
    mpc_mul_ui(u, u, 3, MPC_RNDNN);
    SUB(v, p, y);
    MUL(v, v, at(RJ, bits, x, y, y, p));
    CHECK(agree(u, v, bits - 10));

    /* 2 R_G(0, 1 - m, 1) = E(m). */
    mpc_set_ui(u, 0, MPC_RNDNN);
    mpc_ui_sub(v, 1, x, MPC_RNDNN);
    mpc_set_ui(w, 1, MPC_RNDNN);
    mpc_mul_ui(u, at(RG, bits, u, v, w, 0), 2, MPC_RNDNN);
    CHECK(agree(u, at(E, bits, x, 0, 0, 0), bits - 8));
    balls_free(in);
    balls_free(t);
}

static void round_trips(void) {
    const double j[][3] = {{0, 1e-200, 0}, {0, -1e-200, 0}, {0, 0, -1e-9}, {1728, 1e-200, 0}, {1728, -1e-200, 0},
                           {1728, 0, -1e-9}, {1e300, 0, 1e299}, {-1e300, 0, 0}, {500, 0, 0}};
    balls in = balls_new(1, 2000), image = balls_new(1, 1500), length = balls_new(1, 1900);
    for (size_t k = 0; k < sizeof j / sizeof *j; k++) {
        mpc_set_d_d(in.mid, j[k][1], j[k][2], MPC_RNDNN);
        mpfr_add_d(mpc_realref(in.mid), mpc_realref(in.mid), j[k][0], MPFR_RNDN);
        mpc_srcptr tau = at(TAU, 2000, in.mid, 0, 0, 0);
        CHECK_OK(certheta_modular(image.mid, image.rad, tau, CERTHETA_MODULAR_J, NULL));
        CHECK(agree(image.mid, in.mid, 800));
        double re = mpfr_get_d(mpc_realref(tau), MPFR_RNDN);
        mpc_abs(mpc_realref(length.mid), tau, MPFR_RNDN);
        CHECK(fabs(re) <= 0.5 && (j[k][2] < 0 ? re > 0 : re <= 0) && mpfr_cmp_ui(mpc_realref(length.mid), 1) >= 0);
    }
    balls_free(in);
    balls_free(image);
    balls_free(length);
}

static double out[2], rad;

static int on_doubles(int function, double a, double b, double c, double d, const certheta_options *options) {
    return certheta_elliptic_d(out, &rad, function, (double[]){a, 0, b, 0, c, 0, d, 0}, 1, options);
}

/* Such values can be rounded only if they are recognised. */
static void exact_values(void) {
    const double cases[][7] = {{AGM, 1.2, -1.2, 0, 0, 0, 0}, {AGM, 1, 0, 0, 0, 0, 0}, {AGM, 3, 3, 0, 0, 3, 0}, {E, 1, 0, 0, 0, 1, 0},
        {PI, 2, 0, 0, 0, 0, 0}, {F, 0, 1, 0, 0, 0, 0}, {F, 7, 0, 0, 0, 7, 0}, {E_INC, 7, 0, 0, 0, 7, 0}, {PI_INC, 0, 7, 0, 0, 7, 0},
        {RF, 4, 4, 4, 0, 0.5, 0}, {RC, 0, -1, 0, 0, 0, 0}, {RC, -4, -4, 0, 0, 0, -0.5}, {RD, 4, 4, 4, 0, 0.125, 0},
        {RG, 0, 0, 0, 0, 0, 0}, {RG, 0, 9, 0, 0, 1.5, 0}, {RG, 9, 9, 9, 0, 3, 0}, {RJ, 1, 1, 1, 1, 1, 0},
        {TAU, 1728, 0, 0, 0, 0, 1}, {TAU, 287496, 0, 0, 0, 0, 2}};
    certheta_options *options = certheta_options_new();
    certheta_options_set_rounding(options, MPC_RNDUD, NULL);
    for (size_t k = 0; k < sizeof cases / sizeof *cases; k++) {
        const double *c = cases[k];
        CHECK_OK(on_doubles((int)c[0], c[1], c[2], c[3], c[4], options));
        if (!CHECK(out[0] == c[5] && out[1] == c[6] && rad == 0)) fprintf(stderr, "in case %d\n", (int)k);
    }
    CHECK_OK(on_doubles(TAU, 0, 0, 0, 0, options));
    CHECK(out[0] == -0.5 && out[1] == sqrt(0.75));
    CHECK_OK(on_doubles(AGM, 1, -2, 0, 0, NULL));
    CHECK(fabs(out[0] + 0.422966) < 1e-6 && fabs(out[1] - 0.661266) < 1e-6);
    certheta_options_free(options);
}

static void failures(void) {
    const struct {
        int function;
        double x[4];
        const char *text;
    } poles[] = {{K, {1}, "K has a logarithmic pole at m = 1"}, {PI, {0.5, 1}, "m = 1"}, {PI, {1, 0.5}, "n = 1"}, {F, {2, 1}, "F has"},
        {PI_INC, {1, 2, 0.5}, "n = 1"}, {RF, {0, 1, 0}, "two of"}, {RC, {1, 0}, "y = 0"}, {RD, {1, 1, 0}, "z = 0"},
        {RD, {0, 0, 1}, "two of"}, {RJ, {1, 2, 3, 0}, "p = 0"}, {RJ, {0, 0, 3, 1}, "two of"}};
    for (size_t k = 0; k < sizeof poles / sizeof *poles; k++) {
        const double *x = poles[k].x;
        CHECK_FAILS(on_doubles(poles[k].function, x[0], x[1], x[2], x[3], NULL), CERTHETA_ERR_DOMAIN, poles[k].text);
        CHECK(isnan(out[0]) && isinf(rad));
    }
    CHECK_FAILS(on_doubles(18, 0, 0, 0, 0, NULL), CERTHETA_ERR_ARGUMENT, "no CERTHETA_ELLIPTIC");
    CHECK_FAILS(on_doubles(-1, 0, 0, 0, 0, NULL), CERTHETA_ERR_ARGUMENT, "no CERTHETA_ELLIPTIC");
    CHECK_FAILS(on_doubles(AGM, 1, INFINITY, 0, 0, NULL), CERTHETA_ERR_ARGUMENT, "real part of b");
    CHECK_FAILS(on_doubles(K, NAN, 0, 0, 0, NULL), CERTHETA_ERR_ARGUMENT, "real part of m");
    CHECK_FAILS(certheta_elliptic_d(out, &rad, K, NULL, 1, NULL), CERTHETA_ERR_ARGUMENT, "null");
    CHECK_FAILS(certheta_elliptic_d(NULL, &rad, K, out, 1, NULL), CERTHETA_ERR_ARGUMENT, "null");
    CHECK_OK(certheta_elliptic_d(NULL, NULL, K, NULL, 0, NULL));
    CHECK_FAILS(on_doubles(RD, 1e-300, 1e-300, 2e-300, 0, NULL), CERTHETA_ERR_RANGE, "overflows");
    CHECK_FAILS(certheta_elliptic_d(out, &rad, F, (double[]){1, 0x1p51, 0.5, 0}, 1, NULL), CERTHETA_ERR_LIMIT, "Im phi");
    CHECK_OK(certheta_elliptic_d(out, &rad, F, (double[]){1, 0x1p49, 0.5, 0}, 1, NULL));

    /* Arguments that surround 0, over 900 and over 3000 orders of ten. */
    balls x = balls_of(4, 53, (double[]){-1, 1, -1, -1, 1, 0, -3, 1}), value = balls_new(1, 10);
    mpc_mul_2si(x.mid + 2, x.mid + 2, -3000, MPC_RNDNN);
    if (!is_under_valgrind()) {
        CHECK_OK(call_integral(RJ, value, x.mid, NULL));
        mpc_mul_2si(x.mid + 2, x.mid + 2, -7000, MPC_RNDNN);
        CHECK_FAILS(call_integral(RJ, value, x.mid, NULL), CERTHETA_ERR_UNSUPPORTED, "no proved algorithm");
    }
    /* The path ends long before it reaches a huge p. R_J(x, y, y, p) is 3 (R_C(x, y) - R_C(x, p))/(p - y). */
    mpc_ptr y = x.mid + 1, expected = x.mid + 2, p = x.mid + 3;
    mpc_mul_2si(p, p, 20000, MPC_RNDNN);
    SUB(expected, at(RC, 53, x.mid, y, 0, 0), at(RC, 53, x.mid, p, 0, 0));
    mpc_mul_ui(expected, expected, 3, MPC_RNDNN);
    mpc_div(expected, expected, p, MPC_RNDNN);
    CHECK(agree(at(RJ, 53, x.mid, y, y, p), expected, 47));
    balls_free(x);
    balls_free(value);
}

static void batches(void) {
    enum { COUNT = 600 };
    static double in[4 * COUNT], values[2][2 * COUNT], radii[2][COUNT];
    certheta_options *options = certheta_options_new();
    for (int j = 0; j < 4 * COUNT; j++) in[j] = j % 2 && j % 3 ? 0 : 2 * sin(j + 1);
    for (int function = AGM; function <= F; function += F) {
        for (int threads = 0; threads < 2; threads++) {
            certheta_options_set_threads(options, 1 + 2 * threads);
            CHECK_OK(certheta_elliptic_d(values[threads], radii[threads], function, in, COUNT, options));
        }
        CHECK(!memcmp(values[0], values[1], sizeof values[0]) && !memcmp(radii[0], radii[1], sizeof radii[0]));
        CHECK_OK(certheta_elliptic_d(out, &rad, function, in + 4 * 77, 1, NULL));
        CHECK(!memcmp(out, values[0] + 2 * 77, sizeof out) && rad == radii[0][77]);
    }
    /* The first outputs overwrite the last arguments. */
    CHECK_OK(certheta_elliptic_d(in + 2 * COUNT, NULL, F, in, COUNT, options));
    CHECK(!memcmp(in + 2 * COUNT, values[0], sizeof values[0]));
    in[2 * 401] = in[2 * 301] = 1, in[2 * 401 + 1] = in[2 * 301 + 1] = 0;
    CHECK_FAILS(certheta_elliptic_d(values[0], radii[0], K, in, COUNT, options), CERTHETA_ERR_DOMAIN, "at point 301");
    CHECK(isnan(values[0][0]) && isinf(radii[0][COUNT - 1]));
    certheta_options_free(options);
}

static void input_radii(void) {
    certheta_options *options = certheta_options_new();
    balls m = balls_of(3, 53, (double[]){0.5, 0, 2, 0, 1.001, 0}), k = balls_new(2, 53), theta = balls_new(4, 53);
    mpfr_set_d(m.rad, 1e-6, MPFR_RNDU);
    CHECK_OK(certheta_options_set_input_radii(options, 1, m.rad));
    CHECK_OK(call_integral(K, k, m.mid, options));
    /* The derivative at 1/2 is 0.847, and the two sides at 2 are 2.622 apart. */
    CHECK(mpfr_cmp_d(k.rad, 0.847e-6) > 0 && mpfr_cmp_d(k.rad, 4e-6) < 0);
    CHECK(mpfr_cmp_d(k.rad + 1, 2.622) > 0 && mpfr_cmp_d(k.rad + 1, 2.7) < 0);
    CHECK_OK(certheta_options_set_input_radii(options, 2, m.rad));
    CHECK_OK(call_integral(K, k, m.mid, options));
    CHECK(mpfr_cmp_d(k.rad, 0.847e-6) > 0 && mpfr_cmp_d(k.rad + 1, 1e-15) < 0);
    CHECK_FAILS(on_doubles(RF, 1, 2, 3, 0, options), CERTHETA_ERR_ARGUMENT, "2 input radii");
    mpc_set_ui_ui(m.mid + 2, 0, 1, MPC_RNDNN);
    CHECK_FAILS(certheta_all(theta.mid, theta.rad, 1, NULL, m.mid + 2, options), CERTHETA_ERR_ARGUMENT, "input radii");

    CHECK_OK(certheta_options_set_input_radii(options, 1, m.rad));
    CHECK(on_doubles(K, 1 - 1e-7, 0, 0, 0, options) == CERTHETA_ERR_ACCURACY && isinf(rad));
    CHECK(on_doubles(E, 1, 0, 0, 0, options) == CERTHETA_OK && rad > 4e-6 && rad < 0.01);
    CHECK(on_doubles(TAU, -5, 0, 0, 0, options) == CERTHETA_OK && rad >= 1 && rad < 1.1);
    CHECK(on_doubles(TAU, 0, 0, 0, 0, options) == CERTHETA_OK && rad >= 1 && rad < 1.1);
    CHECK(on_doubles(TAU, 1728, 0, 0, 0, options) == CERTHETA_OK && rad > 6e-6 && rad < 1e-3);
    certheta_options_set_accuracy(options, CERTHETA_ACCURACY_RELATIVE);
    CHECK_FAILS(on_doubles(K, 0.5, 0, 0, 0, options), CERTHETA_ERR_ACCURACY, "too wide");
    mpfr_set_si(m.rad, -1, MPFR_RNDN);
    CHECK_FAILS(certheta_options_set_input_radii(options, 1, m.rad), CERTHETA_ERR_ARGUMENT, "negative");
    CHECK_OK(certheta_options_set_input_radii(options, 1, NULL));
    CHECK_OK(on_doubles(K, 0.5, 0, 0, 0, options));
    CHECK_OK(certheta_options_set_radii(options, 1, k.rad, NULL));
    CHECK_FAILS(on_doubles(K, 0.5, 0, 0, 0, options), CERTHETA_ERR_ARGUMENT, "radii of z and tau");
    balls_free(m);
    balls_free(k);
    balls_free(theta);
    certheta_options_free(options);
}

static int half_pi(mpfr_ptr x, const void *part, void *data) {
    (void)part, (void)data;
    mpfr_const_pi(x, MPFR_RNDN);
    mpfr_div_2ui(x, x, 1, MPFR_RNDN);
    return 0;
}

static int cancel_later(double fraction, void *calls) { return fraction >= 0 && ++*(int *)calls > 1; }

/* A real number from a source is on the cut, and pi/2 is on the edge of two strips. */
static void sources_and_cancelling(void) {
    certheta_options *options = certheta_options_new();
    certheta_options_set_source(options, half_pi, NULL, 0);
    const double cases[][5] = {{K, NAN}, {PI, NAN, 0.5}, {F, NAN, 0.5}, {E_INC, NAN, 3}, {PI_INC, 0.3, NAN, 0.5}, {RJ, -1, NAN, 3, -2}};
    for (size_t k = 0; k < sizeof cases / sizeof *cases; k++) {
        double x[4];
        for (int j = 0; j < 4; j++) x[j] = isnan(cases[k][j + 1]) ? 1.5707963267948966 : cases[k][j + 1];
        CHECK_OK(on_doubles((int)cases[k][0], x[0], x[1], x[2], x[3], NULL));
        double re = out[0], im = out[1];
        CHECK_OK(on_doubles((int)cases[k][0], cases[k][1], cases[k][2], cases[k][3], cases[k][4], options));
        CHECK(fabs(out[0] - re) + fabs(out[1] - im) < 1e-14 && rad < 1e-15 && (im == 0) == (out[1] == 0));
    }
    balls x = balls_of(4, 53, (double[]){-1, 1, -1, -1, 1, 0, -3, 1}), value = balls_new(1, 100000);
    int calls = 0;
    certheta_options_set_progress(options, cancel_later, &calls);
    CHECK(call_integral(RJ, value, x.mid, options) == CERTHETA_ERR_CANCELLED && are_spoilt(value, 1));
    balls_free(x);
    balls_free(value);
    certheta_options_free(options);
}

int main(void) {
    const mpfr_prec_t precisions[] = {53, 280, 600, 3000, 21000};
    for (size_t k = 0; k < (is_under_valgrind() ? 6 : 10); k++) identities(precisions[k / 2], (double)(k % 2) * 0.4);
    round_trips();
    exact_values();
    failures();
    batches();
    input_radii();
    sources_and_cancelling();
    return finish();
}
