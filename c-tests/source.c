/* Inputs that have no binary form, against the same numbers rounded to far more bits. */
#include "forms.h"

enum { LONG = 3000, MOST = 64 };

/* Inputs whose parts are fractions, both as NaNs for the source and rounded. */
typedef struct {
    size_t count;
    mpq_t parts[MOST];
    balls pending, rounded;
    double doubles[MOST];
    int calls, failure, resizes;
} fractions;

static int source(mpfr_ptr x, const void *part, void *data) {
    fractions *f = data;
    f->calls++;
    if (f->resizes) mpfr_prec_round(x, 2, MPFR_RNDN);
    for (size_t k = 0; k < 2 * f->count; k++) {
        if (part != mpc_realref(f->pending.mid) + k && part != f->doubles + k) continue;
        /* As bad as the terms allow. */
        mpfr_set_q(x, f->parts[k], MPFR_RNDU);
        mpfr_nextabove(x);
        return f->failure;
    }
    return -1;
}

static certheta_options *read_fractions(fractions *f, const char *text) {
    memset(f, 0, sizeof *f);
    f->pending = balls_new(MOST / 2, 64), f->rounded = balls_new(MOST / 2, LONG);
    size_t k = 0;
    for (int length; mpq_init(f->parts[k]), gmp_sscanf(text, "%Qd%n", f->parts[k], &length) == 1; k++, text += length) {
        mpfr_ptr part = mpc_realref(f->pending.mid) + k;
        mpfr_set_q(mpc_realref(f->rounded.mid) + k, f->parts[k], MPFR_RNDN);
        if (mpfr_set_q(part, f->parts[k], MPFR_RNDN) != 0) mpfr_set_nan(part);
        f->doubles[k] = mpfr_get_d(part, MPFR_RNDN);
    }
    f->count = k / 2;
    certheta_options *options = certheta_options_new();
    CHECK_OK(certheta_options_set_source(options, source, f, 0));
    return options;
}

static void free_fractions(fractions *f, certheta_options *options) {
    for (size_t k = 0; k <= 2 * f->count; k++) mpq_clear(f->parts[k]);
    balls_free(f->pending), balls_free(f->rounded);
    certheta_options_free(options);
}

/* These follow the families of forms. */
enum { ALL = FAMILIES, JET, TAU_DERIVATIVES, RATIONAL, BATCH, REDUCE, MEAN, EXTENDED_MEAN };

static int call(int function, int n, balls out, mpc_srcptr in, const certheta_options *options) {
    static const long a[] = {1}, b[] = {2};
    switch (function) {
    case ALL: return certheta_all(out.mid, out.rad, n, in, in + n, options);
    case JET: return certheta_jet(out.mid, out.rad, 1, in, in + 1, n, options);
    case TAU_DERIVATIVES: return certheta_tau_derivatives(out.mid, out.rad, 1, in, in + 1, options);
    case RATIONAL: return certheta_rational(out.mid, out.rad, 1, in, in + 1, a, b, n, options);
    case BATCH: return certheta_batch(out.mid, out.rad, 1, in, in + n, 0, (size_t)n, options);
    case REDUCE: return certheta_reduce(out.mid, out.rad, NULL, n, in, options);
    case MEAN: return certheta_borchardt_mean(out.mid, out.rad, n, in, 0, NULL, options);
    case EXTENDED_MEAN: return certheta_borchardt_extended_mean(out.mid, out.rad, 1, in, in + 2, 0, NULL, NULL, options);
    default: return call_form((family)function, n, out, in, options);
    }
}

#define TAU2 "1/3 1  1/5 1/3  1/5 1/3  -1/7 3/2"
#define HUGE "100000000000000000000000000000000000000000000000000000000000000000000000000000000"

static void every_function(void) {
    static const struct {
        int function, n;
        size_t outputs;
        const char *inputs;
    } cases[] = {
        {ALL, 1, 4, "1/5 1/7  1/3 1"},
        {ALL, 1, 4, "1/5 0  " HUGE "/3 1"},
        {ALL, 1, 4, "0 0  2/3 1/" HUGE},
        {ALL, 2, 16, "1/3 0  0 1/9 " TAU2},
        {JET, 2, 12, "1/5 1/7  1/3 1"},
        {TAU_DERIVATIVES, 0, 4, "1/5 1/7  1/3 2/3"},
        {RATIONAL, 5, 1, "1/5 1/7  1/3 1"},
        {BATCH, 3, 3, "1/5 0  1/4 0  1/3 0  1/3 1  0 1  " HUGE "/7 1"},
        {REDUCE, 1, 1, "3/7 1/1000000007"},
        {REDUCE, 2, 4, TAU2},
        {MEAN, 2, 1, "1 0  1/3 1/5  2/3 0  5/7 -1/3"},
        {EXTENDED_MEAN, 0, 1, "1/3 0  1/5 1/7  1 0  2/3 0"},
        {JACOBI, 0, 4, "2/7 0  1/3 1/5"},
        {JACOBI, 0, 4, "2/7 0  -1/3 0"},
        {MODULAR, CERTHETA_MODULAR_J, 1, "1/7 1/30"},
        {MODULAR, CERTHETA_MODULAR_ETA, 1, "1/3 1000/3"},
        {EISENSTEIN, 6, 1, "1/3 4/3"},
        {WEIERSTRASS, CERTHETA_WEIERSTRASS_P, 1, "1/" HUGE " 0  1/3 1"},
        {WEIERSTRASS, CERTHETA_WEIERSTRASS_SIGMA, 1, "22/7 1/3  1/3 1"},
        {SIEGEL, CERTHETA_SIEGEL_CHI35, 1, TAU2},
        {IGUSA, 0, 3, TAU2},
        {ROSENHAIN, 0, 3, TAU2},
        {SEXTIC, 0, 7, TAU2},
    };
    for (size_t j = 0; j < sizeof cases / sizeof *cases; j++) {
        fractions f;
        certheta_options *options = read_fractions(&f, cases[j].inputs);
        balls truth = balls_new(cases[j].outputs, 600);
        CHECK_OK(call(cases[j].function, cases[j].n, truth, f.rounded.mid, NULL));
        size_t largest = 0;
        for (size_t k = 0; k < truth.count; k++) largest = mpc_cmp_abs(truth.mid + k, truth.mid + largest) > 0 ? k : largest;
        for (long bits = 10; bits < 400; bits *= 5) {
            balls out = balls_new(truth.count, bits);
            int holds = CHECK_OK(call(cases[j].function, cases[j].n, out, f.pending.mid, options));
            for (size_t k = 0; k < out.count; k++)
                holds &= CHECK(encloses(out, k, truth.mid + k) && is_accurate(out, k, bits - 2, truth.mid + largest));
            if (!holds) fprintf(stderr, "case %zu at %ld bits\n", j, bits);
            balls_free(out);
        }
        balls_free(truth);
        free_fractions(&f, options);
    }
}

static void options_and_doubles(void) {
    fractions f;
    certheta_options *options = read_fractions(&f, "1/5 1/7  1/3 1");
    balls truth = balls_new(4, 600), out = balls_new(4, 53), rounded = balls_new(1, 53);
    CHECK_OK(call(ALL, 1, truth, f.rounded.mid, NULL));

    double theta[8], rad[4];
    CHECK_OK(certheta_all_d(theta, rad, 1, f.doubles, f.doubles + 2, options));
    for (int k = 0; k < 4; k++) {
        mpc_set_d_d(out.mid + k, theta[2 * k], theta[2 * k + 1], MPC_RNDNN);
        mpfr_set_d(out.rad + k, rad[k], MPFR_RNDU);
        CHECK(encloses(out, k, truth.mid + k) && rad[k] < 1e-15);
    }

    /* The caller's radii add to the rounding. */
    mpfr_set_d(rounded.rad, 1e-6, MPFR_RNDN);
    certheta_options_set_radii(options, 1, rounded.rad, NULL);
    CHECK_OK(call(ALL, 1, out, f.pending.mid, options));
    CHECK(encloses(out, 0, truth.mid) && mpfr_cmp_d(out.rad, 1e-7) > 0);
    certheta_options_set_radii(options, 1, NULL, NULL);

    certheta_options_set_rounding(options, MPC_RNDUD, NULL);
    CHECK_OK(call(ALL, 1, out, f.pending.mid, options));
    mpc_set(rounded.mid, truth.mid, MPC_RNDUD);
    CHECK(mpc_cmp(out.mid, rounded.mid) == 0);
    certheta_options_set_accuracy(options, CERTHETA_ACCURACY_DEFAULT);

    /* Outputs may overwrite the NaNs. */
    CHECK_OK(certheta_one(f.pending.mid + 1, out.rad, 1, f.pending.mid, f.pending.mid + 1, 0, options));
    CHECK(is_within(f.pending.mid + 1, truth.mid, out.rad));
    balls_free(truth), balls_free(out), balls_free(rounded);
    free_fractions(&f, options);
}

static void failures(void) {
    fractions f;
    certheta_prepared *prepared;
    certheta_options *options = read_fractions(&f, "0 0  " HUGE "/3 1/" HUGE "  1/3 -1/3  2/3 1  1/3 1/2");
    balls out = balls_new(4, 53);
    CHECK_FAILS(certheta_options_set_source(options, source, &f, -1), CERTHETA_ERR_ARGUMENT, "bits");
    CHECK_FAILS(certheta_prepare(&prepared, 1, f.pending.mid + 1, 53, options), CERTHETA_ERR_ARGUMENT, "tau");
    CHECK_FAILS(certheta_all(out.mid, out.rad, 1, NULL, f.pending.mid + 2, options), CERTHETA_ERR_DOMAIN, "positive");
    /* theta_11 vanishes at z = 2 tau, which no number of bits shows. */
    certheta_options_set_accuracy(options, CERTHETA_ACCURACY_RELATIVE);
    certheta_options_set_budget(options, 500);
    CHECK(certheta_one(out.mid, out.rad, 1, f.pending.mid + 3, f.pending.mid + 4, 3, options) == CERTHETA_ERR_ACCURACY);
    CHECK(mpfr_number_p(out.rad) && encloses(out, 0, f.pending.mid));
    certheta_options_set_accuracy(options, CERTHETA_ACCURACY_DEFAULT);

    f.failure = 5;
    CHECK_FAILS(call(ALL, 1, out, f.pending.mid, options), CERTHETA_ERR_ARGUMENT, "returned 5");
    CHECK(are_spoilt(out, 4));
    f.failure = 0, f.resizes = !is_under_valgrind();
    if (f.resizes) CHECK_FAILS(call(ALL, 1, out, f.pending.mid, options), CERTHETA_ERR_ARGUMENT, "changed the precision");

    f.calls = 0;
    certheta_options_set_source(options, NULL, NULL, 0);
    CHECK_FAILS(call(ALL, 1, out, f.pending.mid, options), CERTHETA_ERR_ARGUMENT, "tau");
    CHECK(f.calls == 0);
    balls_free(out);
    free_fractions(&f, options);
}

int main(void) {
    every_function();
    options_and_doubles();
    failures();
    return finish();
}
