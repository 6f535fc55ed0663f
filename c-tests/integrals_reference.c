/* The elliptic integrals against FLINT, mpmath and PARI, from scripts/generate/make_integrals_reference.py: on each kind of
 * number, in each accuracy mode, and with radii on the inputs. */
#include <math.h>

#include "integrals.h"

typedef struct {
    int function;
    balls in, value;
} integral;

static int is_real(balls x) {
    for (size_t k = 0; k < x.count; k++) {
        if (!mpfr_zero_p(mpc_imagref(x.mid + k))) return 0;
    }
    return 1;
}

static void check_precision(const integral *c, mpfr_prec_t precision, const certheta_options *options) {
    balls out = balls_new(1, precision);
    CHECK_OK(call_integral(c->function, out, c->in.mid, options));
    CHECK(encloses(out, 0, c->value.mid) && is_accurate(out, 0, precision - 2, c->value.mid));
    CHECK(!is_real(c->in) || !is_real(c->value) || is_real(out));
    balls_free(out);
}

static void check_doubles(const integral *c) {
    double in[8], out[2], rad;
    for (size_t j = 0; j < 2 * c->in.count; j++) in[j] = mpfr_get_d(mpc_realref(c->in.mid) + j, MPFR_RNDN);
    CHECK_OK(certheta_elliptic_d(out, &rad, c->function, in, 1, NULL));
    balls x = balls_of(1, 53, out);
    mpfr_set_d(x.rad, rad, MPFR_RNDU);
    CHECK(encloses(x, 0, c->value.mid) && is_accurate(x, 0, 51, c->value.mid));
    balls_free(x);
}

static void check_modes(const integral *c) {
    certheta_options *options = certheta_options_new();
    balls out = balls_new(1, 70), expected = balls_new(1, 70);
    certheta_options_set_accuracy(options, CERTHETA_ACCURACY_RELATIVE);
    check_precision(c, 70, options);

    mpc_set_ui(expected.mid, 1 << 20, MPC_RNDNN);
    certheta_options_set_absolute(options, 40);
    if (mpc_cmp_abs(c->value.mid, expected.mid) < 0) {
        CHECK_OK(call_integral(c->function, out, c->in.mid, options));
        CHECK(encloses(out, 0, c->value.mid) && is_accurate(out, 0, 60, expected.mid));
    }

    int ternary, side = mpc_set(expected.mid, c->value.mid, MPC_RNDUD);
    certheta_options_set_rounding(options, MPC_RNDUD, &ternary);
    CHECK_OK(call_integral(c->function, out, c->in.mid, options));
    /* The table cannot tell on which side of a short number a value lies. */
    int is_clear = (MPC_INEX_RE(side) || mpfr_zero_p(mpc_realref(out.mid))) && (MPC_INEX_IM(side) || is_real(out));
    CHECK(is_clear ? mpc_cmp(out.mid, expected.mid) == 0 && ternary == side : agree(out.mid, expected.mid, 67));
    balls_free(out);
    balls_free(expected);
    certheta_options_free(options);
}

/* Each input that is not 0 gets a radius of 2^-40 of itself. The result must hold the values on the rim, which may be on both
 * sides of a cut. Returns whether it is finite. */
static int check_radii(const integral *c) {
    certheta_options *options = certheta_options_new();
    balls out = balls_new(1, 60), moved = balls_new(1, 70), in = balls_new(c->in.count, 200), offset = balls_new(1, 53);
    for (size_t j = 0; j < in.count; j++) {
        mpc_abs(in.rad + j, c->in.mid + j, MPFR_RNDD);
        mpfr_mul_2si(in.rad + j, in.rad + j, -40, MPFR_RNDD);
    }
    CHECK_OK(certheta_options_set_input_radii(options, in.count, in.rad));
    int status = call_integral(c->function, out, c->in.mid, options);
    CHECK(status == CERTHETA_OK || (status == CERTHETA_ERR_ACCURACY && mpfr_inf_p(out.rad)));
    CHECK(status != CERTHETA_OK || encloses(out, 0, c->value.mid));
    for (int round = 0; status == CERTHETA_OK && round < 4; round++) {
        for (size_t j = 0; j < in.count; j++) {
            double angle = (1.3 + 0.9 * (double)j) * (round + 1);
            mpc_set_d_d(offset.mid, 0.999 * cos(angle), 0.999 * sin(angle), MPC_RNDNN);
            mpc_mul_fr(offset.mid, offset.mid, in.rad + j, MPC_RNDNN);
            mpc_add(in.mid + j, c->in.mid + j, offset.mid, MPC_RNDNN);
        }
        CHECK_OK(call_integral(c->function, moved, in.mid, NULL));
        CHECK(encloses(out, 0, moved.mid));
    }
    balls_free(out);
    balls_free(moved);
    balls_free(in);
    balls_free(offset);
    certheta_options_free(options);
    return status == CERTHETA_OK;
}

int main(void) {
    FILE *file = fopen("c-tests/data/integrals.txt", "r");
    char peer[16];
    integral c;
    int index = 0, unbounded = 0;
    for (; file != NULL && fscanf(file, "%15s %d", peer, &c.function) == 2; index++) {
        c.in = read_balls(file, argument_counts[c.function]);
        c.value = read_balls(file, 1);
        int failed = checks_failed;
        const mpfr_prec_t precisions[] = {2, 53, 74, 150, 270, 310};
        for (size_t k = 0; k < 6; k++) check_precision(&c, precisions[k], NULL);
        check_doubles(&c);
        check_modes(&c);
        unbounded += !check_radii(&c);
        if (checks_failed > failed) fprintf(stderr, "in case %d, function %d from %s\n", index, c.function, peer);
        balls_free(c.in);
        balls_free(c.value);
    }
    /* A few of these balls hold a pole, or two branch points that pinch the path. */
    printf("%d cases, of which %d have no bound with radii\n", index, unbounded);
    CHECK(unbounded <= 8);
    if (CHECK(file != NULL && feof(file))) fclose(file);
    return finish();
}
