/* Jacobi's functions and lattices against FLINT, mpmath and PARI, from scripts/generate/make_lattices_reference.py: in each
 * accuracy mode, in doubles, and with radii on the inputs. */
#include <math.h>

#include "check.h"

enum { MOST = 5 };

typedef struct {
    char peer[16], call[16];
    int selector, origin;
    balls in, values;
} example;

static int is(const example *c, const char *call) { return strcmp(c->call, call) == 0; }

/* With `has_radii`, the radii of `in` count. */
static int evaluate(const example *c, balls out, balls in, int has_radii, certheta_options *options) {
    if (is(c, "elliptic")) {
        certheta_options_set_input_radii(options, in.count, has_radii ? in.rad : NULL);
        return certheta_elliptic(out.mid, out.rad, c->selector, in.mid, 1, options);
    }
    certheta_lattice *lattice;
    certheta_options_set_input_radii(options, c->origin == CERTHETA_FROM_TAU ? 1 : 2, has_radii ? in.rad : NULL);
    CHECK_OK(certheta_lattice_new(&lattice, c->origin, in.mid, options));
    certheta_options_set_input_radii(options, 1, has_radii && in.count > 2 ? in.rad + 2 : NULL);
    int status = is(c, "value")     ? certheta_lattice_evaluate(out.mid, out.rad, lattice, c->selector, in.mid + 2, 1, options)
                 : is(c, "jet")     ? certheta_lattice_jet(out.mid, out.rad, lattice, c->selector, in.mid + 2, 1, options)
                 : is(c, "inverse") ? certheta_lattice_inverse(out.mid, out.rad, lattice, in.mid + 2, NULL, 1, options)
                                    : certheta_lattice_constants(out.mid, out.rad, lattice, c->selector, options);
    certheta_lattice_free(lattice);
    return status;
}

static balls read_numbers(FILE *file, size_t count) {
    balls x = balls_new(count, 1200);
    for (size_t k = 0; k < 2 * count; k++) CHECK(mpfr_inp_str(mpc_realref(x.mid) + k, file, 0, MPFR_RNDN) > 0);
    return x;
}

static int is_real(mpc_srcptr x) { return mpfr_zero_p(mpc_imagref(x)); }

static void check_precision(const example *c, mpfr_prec_t precision, int accuracy) {
    certheta_options *options = certheta_options_new();
    balls out = balls_new(c->values.count, precision);
    int has_real_inputs = 1;
    for (size_t j = 0; j < c->in.count; j++) has_real_inputs &= is_real(c->in.mid + j);
    certheta_options_set_accuracy(options, accuracy);
    CHECK_OK(evaluate(c, out, c->in, 0, options));
    for (size_t k = 0; k < out.count; k++) {
        mpc_srcptr value = c->values.mid + k;
        /* The table has 290 bits, so a value within that of a short number may miss a still narrower ball. */
        mpfr_t slack;
        mpfr_init2(slack, 30);
        mpc_abs(slack, value, MPFR_RNDU);
        mpfr_div_2ui(slack, slack, 288, MPFR_RNDU);
        mpfr_add(slack, slack, out.rad + k, MPFR_RNDU);
        CHECK(is_within(out.mid + k, value, slack));
        mpfr_clear(slack);
        CHECK((accuracy == CERTHETA_ACCURACY_DEFAULT && !is(c, "elliptic")) || is_accurate(out, k, precision - 2, value));
        CHECK(!(has_real_inputs && is_real(value)) || is_real(out.mid + k));
    }
    balls_free(out);
    certheta_options_free(options);
}

static void check_modes(const example *c) {
    certheta_options *options = certheta_options_new();
    balls out = balls_new(c->values.count, 100), expected = balls_new(1, 100);
    int is_moderate = 1;
    mpc_set_ui(expected.mid, 1u << 30, MPC_RNDNN);
    for (size_t k = 0; k < out.count; k++) is_moderate &= mpc_cmp_abs(c->values.mid + k, expected.mid) < 0;
    certheta_options_set_absolute(options, 40);
    if (is_moderate && CHECK_OK(evaluate(c, out, c->in, 0, options))) {
        for (size_t k = 0; k < out.count; k++) CHECK(mpfr_cmp_ui_2exp(out.rad + k, 1, -40) <= 0 && overlap(out, k, c->values, k));
    }
    const mpc_rnd_t modes[] = {MPC_RNDNN, MPC_RNDUD};
    for (size_t m = 0; m < 2; m++) {
        int ternary[MOST];
        certheta_options_set_rounding(options, modes[m], ternary);
        int status = evaluate(c, out, c->in, 0, options);
        for (size_t k = 0; k < out.count; k++) {
            int side = mpc_set(expected.mid, c->values.mid + k, modes[m]);
            /* The table cannot tell on which side of a short number a value lies. */
            if (MPC_INEX_RE(side) && (MPC_INEX_IM(side) || is_real(expected.mid)) && status == CERTHETA_OK) {
                CHECK(mpc_cmp(out.mid + k, expected.mid) == 0 && ternary[k] == side);
            }
        }
        CHECK_OK(status);
    }
    balls_free(out), balls_free(expected);
    certheta_options_free(options);
}

/* Each input gets a radius of 2^-depth times its modulus. The result must hold the values on the rim, also past a cut. */
static void check_radii(const example *c, int depth) {
    certheta_options *options = certheta_options_new();
    balls out = balls_new(c->values.count, 200), moved = balls_new(out.count, 240), in = balls_new(c->in.count, 1500);
    for (size_t j = 0; j < in.count; j++) {
        mpc_set(in.mid + j, c->in.mid + j, MPC_RNDNN);
        mpc_abs(in.rad + j, in.mid + j, MPFR_RNDN);
        mpfr_div_2ui(in.rad + j, in.rad + j, (unsigned long)depth, MPFR_RNDN);
    }
    int status = evaluate(c, out, in, 1, options);
    CHECK(status == CERTHETA_OK || status == CERTHETA_ERR_ACCURACY);
    /* The order of the periods and roots of other invariants is their own. */
    for (int round = 0; round < 4 && !(is(c, "constants") && c->origin == CERTHETA_FROM_INVARIANTS); round++) {
        for (size_t j = 0; j < in.count; j++) {
            double angle = (1.6 + 0.9 * (double)j) * (round + 1);
            mpc_set_d_d(in.mid + j, 0.999 * cos(angle), 0.999 * sin(angle), MPC_RNDNN);
            mpc_mul_fr(in.mid + j, in.mid + j, in.rad + j, MPC_RNDNN);
            mpc_add(in.mid + j, in.mid + j, c->in.mid + j, MPC_RNDNN);
        }
        if (status != CERTHETA_OK || !CHECK_OK(evaluate(c, moved, in, 0, options))) break;
        for (size_t k = 0; k < out.count; k++) CHECK(encloses(out, k, moved.mid + k));
    }
    balls_free(out), balls_free(moved), balls_free(in);
    certheta_options_free(options);
}

/* Doubles give what 53 bits give, if they can hold the inputs and the outputs. */
static void check_doubles(const example *c) {
    double in[6], out[2 * MOST], rad[MOST];
    for (size_t k = 0; k < 2 * c->in.count; k++) {
        in[k] = mpfr_get_d(mpc_realref(c->in.mid) + k, MPFR_RNDN);
        if (mpfr_cmp_d(mpc_realref(c->in.mid) + k, in[k]) != 0) return;
    }
    for (size_t k = 0; k < 2 * c->values.count; k++) {
        if (isinf(mpfr_get_d(mpc_realref(c->values.mid) + k, MPFR_RNDN))) return;
    }
    certheta_lattice *lattice = NULL;
    if (!is(c, "elliptic")) CHECK_OK(certheta_lattice_new_d(&lattice, c->origin, in, NULL));
    CHECK_OK(is(c, "elliptic")  ? certheta_elliptic_d(out, rad, c->selector, in, 1, NULL)
             : is(c, "value")   ? certheta_lattice_evaluate_d(out, rad, lattice, c->selector, in + 4, 1, NULL)
             : is(c, "jet")     ? certheta_lattice_jet_d(out, rad, lattice, c->selector, in + 4, 1, NULL)
             : is(c, "inverse") ? certheta_lattice_inverse_d(out, rad, lattice, in + 4, NULL, 1, NULL)
                                : certheta_lattice_constants_d(out, rad, lattice, c->selector, NULL));
    balls x = balls_of(c->values.count, 53, out);
    for (size_t k = 0; k < x.count; k++) {
        mpfr_set_d(x.rad + k, rad[k], MPFR_RNDU);
        CHECK(encloses(x, k, c->values.mid + k) && rad[k] <= 1e-12 * (1 + hypot(out[2 * k], out[2 * k + 1])));
    }
    balls_free(x);
    certheta_lattice_free(lattice);
}

int main(void) {
    FILE *file = fopen("c-tests/data/lattices.txt", "r");
    example c;
    size_t inputs, outputs;
    for (int index = 0; file != NULL && fscanf(file, "%15s %15s %d %d %zu %zu", c.peer, c.call, &c.selector, &c.origin,
                                               &inputs, &outputs) == 6; index++) {
        c.in = read_numbers(file, inputs), c.values = read_numbers(file, outputs);
        int failed = checks_failed;
        check_precision(&c, 2, CERTHETA_ACCURACY_DEFAULT);
        check_precision(&c, 256, CERTHETA_ACCURACY_DEFAULT);
        check_precision(&c, 90, CERTHETA_ACCURACY_RELATIVE);
        check_modes(&c);
        check_doubles(&c);
        check_radii(&c, 12);
        check_radii(&c, 100);
        if (checks_failed > failed) fprintf(stderr, "in case %d, %s %s %d\n", index, c.peer, c.call, c.selector);
        balls_free(c.in), balls_free(c.values);
    }
    if (CHECK(file != NULL && feof(file))) fclose(file);
    return finish();
}
