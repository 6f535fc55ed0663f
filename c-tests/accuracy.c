/* The relative, absolute and correctly rounded modes, against FLINT's values at a much higher precision. */
#include "cases.h"

static certheta_options *options;

/* These have a theta value that is exactly 0, and no symmetry of the library's list says so. */
static int has_hidden_zero(const reference *c) { return strstr(c->name, "corner") != NULL; }

static int evaluate(const reference *c, balls out) {
    return certheta_jet(out.mid, out.rad, c->g, c->z.mid, c->tau.mid, c->order, options);
}

static int has_zero_part(const reference *c) {
    for (size_t k = 0; k < c->values.count; k++) {
        if (mpfr_zero_p(mpc_realref(c->values.mid + k)) || mpfr_zero_p(mpc_imagref(c->values.mid + k))) return 1;
    }
    return 0;
}

static void relative(const reference *c) {
    certheta_options_set_accuracy(options, CERTHETA_ACCURACY_RELATIVE);
    for (long bits = 53; bits < 300; bits *= 3) {
        balls out = balls_new(c->values.count, bits);
        int status = evaluate(c, out);
        CHECK(status == CERTHETA_OK || (status == CERTHETA_ERR_ACCURACY && has_hidden_zero(c) && has_zero_part(c)));
        for (size_t k = 0; k < out.count; k++) {
            CHECK(encloses(out, k, c->values.mid + k));
            CHECK(is_accurate(out, k, bits - 2, c->values.mid + k) || (status && is_zero(c->values.mid + k)));
        }
        balls_free(out);
    }
}

static void absolute(const reference *c) {
    mpc_srcptr largest = largest_of(c, c->values, c->order);
    long size = mpfr_get_exp(mpfr_cmpabs(mpc_realref(largest), mpc_imagref(largest)) > 0 ? mpc_realref(largest)
                                                                                        : mpc_imagref(largest));
    balls out = balls_new(c->values.count, 200), one = balls_of(1, 2, (double[]){1, 0});
    certheta_options_set_absolute(options, 150 - size);
    CHECK_OK(evaluate(c, out));
    for (size_t k = 0; k < out.count; k++) {
        CHECK(encloses(out, k, c->values.mid + k) && is_accurate(out, k, 150 - size, one.mid));
    }
    certheta_options_set_absolute(options, 250 - size);
    /* The values of the tall cases are tiny or next to 1, and may fit all the same. */
    if (strcmp(c->name, "tall") != 0) CHECK_FAILS(evaluate(c, out), CERTHETA_ERR_ACCURACY, "too short");
    for (size_t k = 0; k < out.count; k++) CHECK(encloses(out, k, c->values.mid + k));
    balls_free(out);
    balls_free(one);
}

static void rounded(const reference *c) {
    /* The reference cannot settle the tall case, where values differ from 1 only past its digits. */
    if (has_hidden_zero(c) || strcmp(c->name, "tall") == 0) return;
    int *ternary = (int *)malloc(c->values.count * sizeof(int));
    for (int mode = 0; mode < (c->g < 3 ? 25 : 5); mode++) {
        mpc_rnd_t rounding = MPC_RND(mode % 5, (mode / 5 + mode) % 5);
        balls out = balls_new(c->values.count + 1, 2);
        for (size_t k = 0; k < out.count; k++) {
            mpfr_set_prec(mpc_realref(out.mid + k), mode % 2 ? 53 : 1 + 5 * mode);
            mpfr_set_prec(mpc_imagref(out.mid + k), mode % 3 ? 53 : 128);
        }
        CHECK_OK(certheta_options_set_rounding(options, rounding, ternary));
        CHECK_OK(evaluate(c, out));
        mpc_ptr expected = out.mid + c->values.count;
        for (size_t k = 0; k < c->values.count; k++) {
            int inexact = mpc_set(expected, c->values.mid + k, rounding);
            CHECK(mpc_cmp(out.mid + k, expected) == 0 && ternary[k] == inexact && encloses(out, k, c->values.mid + k));
        }
        balls_free(out);
    }
    free(ternary);
}

static void budget(void) {
    /* theta_3(0, 100i) = 1 + 2 exp(-100 pi) + ..., and theta_3 is tiny next to (1 + tau)/2. */
    balls point = balls_of(2, 1000, (double[]){0.5, 50, 0, 100}), out = balls_new(1, 53), zero = balls_new(1, 53);
    int ternary = 0;
    certheta_options_set_rounding(options, MPC_RNDUU, &ternary);
    certheta_options_set_budget(options, 300);
    CHECK_FAILS(certheta_one(out.mid, out.rad, 1, NULL, point.mid + 1, 0, options), CERTHETA_ERR_ACCURACY,
                "rounding boundary within a budget of 300");
    certheta_options_set_budget(options, 500);
    CHECK_OK(certheta_one(out.mid, out.rad, 1, NULL, point.mid + 1, 0, options));
    CHECK(mpfr_get_d(mpc_realref(out.mid), MPFR_RNDN) == 1 + 0x1p-52 && mpfr_zero_p(mpc_imagref(out.mid)));
    CHECK(MPC_INEX_RE(ternary) > 0 && MPC_INEX_IM(ternary) == 0);

    mpfr_add_d(mpc_realref(point.mid), mpc_realref(point.mid), 0x1p-900, MPFR_RNDN);
    certheta_options_set_accuracy(options, CERTHETA_ACCURACY_RELATIVE);
    CHECK_FAILS(certheta_one(out.mid, out.rad, 1, point.mid, point.mid + 1, 0, options), CERTHETA_ERR_ACCURACY,
                "separated from zero");
    CHECK(encloses(out, 0, zero.mid) && mpfr_cmp_d(out.rad, 0x1p-500) < 0);
    balls_free(point);
    balls_free(out);
    balls_free(zero);
}

int main(void) {
    options = certheta_options_new();
    certheta_options_set_budget(options, 2000);
    for_each_case(relative);
    for_each_case(absolute);
    for_each_case(rounded);
    budget();
    certheta_options_free(options);
    return finish();
}
