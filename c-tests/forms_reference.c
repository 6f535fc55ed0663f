/* Modular forms and elliptic functions against FLINT's values, from scripts/generate/make_forms_reference.py: by each method,
 * in each accuracy mode, and with radii on the inputs. */
#include <math.h>

#include "forms.h"

typedef struct {
    family f;
    int selector;
    balls in, values;
} form_case;

/* No case is close to a zero, so the largest output or the value itself can stand for M. */
static mpc_srcptr scale_of(const form_case *c, size_t k) {
    mpc_srcptr scale = c->values.mid + k;
    for (size_t j = 0; (c->f == JACOBI || c->f == SEXTIC) && j < c->values.count; j++) {
        if (mpc_cmp_abs(c->values.mid + j, scale) > 0) scale = c->values.mid + j;
    }
    return scale;
}

static int needs_derivatives(const form_case *c) {
    return c->f == SEXTIC || (c->f == EISENSTEIN && c->selector == 2) ||
           (c->f == WEIERSTRASS && c->selector >= CERTHETA_WEIERSTRASS_ZETA);
}

static void check_method(const form_case *c, int method, mpfr_prec_t precision) {
    certheta_options *options = certheta_options_new();
    balls out = balls_new(c->values.count, precision);
    certheta_options_set_method(options, method);
    certheta_options_set_squares(options, method == CERTHETA_METHOD_SERIES);
    int status = call_form(c->f, c->selector, out, c->in.mid, options);
    CHECK(status == CERTHETA_OK ||
          (status == CERTHETA_ERR_UNSUPPORTED && method == CERTHETA_METHOD_NEWTON && needs_derivatives(c)));
    for (size_t k = 0; status == CERTHETA_OK && k < out.count; k++) {
        CHECK(encloses(out, k, c->values.mid + k) && is_accurate(out, k, precision - 2, scale_of(c, k)));
    }
    balls_free(out);
    certheta_options_free(options);
}

static void check_modes(const form_case *c) {
    certheta_options *options = certheta_options_new();
    balls out = balls_new(c->values.count, 100), expected = balls_new(1, 100);
    certheta_options_set_accuracy(options, CERTHETA_ACCURACY_RELATIVE);
    CHECK_OK(call_form(c->f, c->selector, out, c->in.mid, options));
    for (size_t k = 0; k < out.count; k++) {
        CHECK(encloses(out, k, c->values.mid + k) && is_accurate(out, k, 98, c->values.mid + k));
    }

    mpc_set_ui(expected.mid, 1, MPC_RNDNN);
    certheta_options_set_absolute(options, 40);
    if (mpc_cmp_abs(scale_of(c, 0), expected.mid) < 0 && c->f != IGUSA && c->f != ROSENHAIN) {
        CHECK_OK(call_form(c->f, c->selector, out, c->in.mid, options));
        CHECK(encloses(out, 0, c->values.mid) && is_accurate(out, 0, 40, expected.mid));
    }

    const mpc_rnd_t modes[] = {MPC_RNDNN, MPC_RNDUD, MPC_RNDZU};
    for (size_t m = 0; m < 3; m++) {
        int ternary[7];
        certheta_options_set_rounding(options, modes[m], ternary);
        CHECK_OK(call_form(c->f, c->selector, out, c->in.mid, options));
        for (size_t k = 0; k < out.count; k++) {
            int side = mpc_set(expected.mid, c->values.mid + k, modes[m]);
            /* The table cannot tell on which side of a short number a value lies. */
            int is_clear = (MPC_INEX_RE(side) || mpfr_zero_p(mpc_realref(expected.mid))) &&
                           (MPC_INEX_IM(side) || mpfr_zero_p(mpc_imagref(expected.mid)));
            CHECK(is_clear ? mpc_cmp(out.mid + k, expected.mid) == 0 && ternary[k] == side
                           : agree(out.mid + k, expected.mid, 98));
        }
    }
    balls_free(out);
    balls_free(expected);
    certheta_options_free(options);
}

/* Each input gets a radius of 2^-depth times its smaller nonzero part. The result must hold the values on the rim. If
 * the radii are small, it must also be within a small factor of the farthest of them. */
static void check_radii(const form_case *c, int depth) {
    size_t inputs = c->in.count, outputs = c->values.count;
    certheta_options *options = certheta_options_new();
    balls out = balls_new(outputs, 300), in = balls_new(inputs, 600), reach = balls_new(1, 53);
    for (size_t j = 0; j < inputs; j++) {
        double re = fabs(mpfr_get_d(mpc_realref(c->in.mid + j), MPFR_RNDN));
        double im = fabs(mpfr_get_d(mpc_imagref(c->in.mid + j), MPFR_RNDN));
        mpfr_set_d(in.rad + j, ldexp(fmin(1, fmin(re > 0 ? re : 1, im > 0 ? im : 1)), -depth), MPFR_RNDD);
    }
    CHECK_OK(certheta_options_set_radii(options, inputs == 4 ? 2 : 1, inputs == 2 ? in.rad : NULL, in.rad + (inputs == 2)));
    CHECK_OK(call_form(c->f, c->selector, out, c->in.mid, options));
    int is_tight = 0;
    for (int round = 0; round < 8; round++) {
        for (size_t j = 0; j < inputs; j++) {
            double angle = (1.1 + 0.9 * (double)j) * (round + 1), length = 0.999 * mpfr_get_d(in.rad + j, MPFR_RNDZ);
            mpfr_add_d(mpc_realref(in.mid + j), mpc_realref(c->in.mid + j), length * cos(angle), MPFR_RNDN);
            mpfr_add_d(mpc_imagref(in.mid + j), mpc_imagref(c->in.mid + j), length * sin(angle), MPFR_RNDN);
        }
        if (inputs == 4) mpc_set(in.mid + 2, in.mid + 1, MPC_RNDNN);
        balls moved = form_at(c->f, c->selector, in.mid, 340);
        for (size_t k = 0; k < outputs; k++) {
            CHECK(encloses(out, k, moved.mid + k));
            mpc_sub(reach.mid, moved.mid + k, out.mid + k, MPC_RNDNN);
            is_tight |= is_accurate(out, k, -2, reach.mid) || is_accurate(out, k, 290, out.mid + k);
        }
        balls_free(moved);
    }
    CHECK(is_tight || depth < 80);
    balls_free(out);
    balls_free(in);
    balls_free(reach);
    certheta_options_free(options);
}

int main(void) {
    FILE *file = fopen("c-tests/data/forms.txt", "r");
    char name[32];
    form_case c;
    for (int index = 0; file != NULL && fscanf(file, "%31s %d", name, &c.selector) == 2; index++) {
        for (c.f = JACOBI; c.f < SEXTIC && strcmp(name, families[c.f].name) != 0;) c.f++;
        c.in = read_balls(file, families[c.f].inputs);
        c.values = read_balls(file, families[c.f].outputs);
        int failed = checks_failed;
        for (int method = CERTHETA_METHOD_AUTO; method <= CERTHETA_METHOD_NEWTON; method++) {
            check_method(&c, method, 2);
            check_method(&c, method, 53);
            check_method(&c, method, 270);
        }
        check_modes(&c);
        check_radii(&c, 24);
        check_radii(&c, 100);
        if (checks_failed > failed) fprintf(stderr, "in case %d, %s %d\n", index, name, c.selector);
        balls_free(c.in);
        balls_free(c.values);
    }
    if (CHECK(file != NULL && feof(file))) fclose(file);
    return finish();
}
