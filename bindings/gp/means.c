/* Borchardt means, and tau from its theta constants. The library takes no input radii for these. */
#include "evaluate.h"

enum { S, T, U, V };
enum { RADIUS, LOWER, UPPER, BOUNDS };

static int mean(const call *c, const certheta_options *options) {
    const mpc_srcptr *in = c->in;
    int steps = (int)c->parameter;
    return in[U] ? certheta_borchardt_extended_mean(c->out, c->rad, c->g, in[U], in[S], steps, in[V], in[T], options)
                 : certheta_borchardt_mean(c->out, c->rad, c->g, in[S], steps, in[T], options);
}

static int bounds(const call *c, const certheta_options *options) {
    const mpc_srcptr *in = c->in;
    int steps = (int)c->parameter;
    mpfr_ptr radius = c->reals + RADIUS, lower = c->reals + LOWER, upper = c->reals + UPPER;
    return in[U] ? certheta_borchardt_extended_bounds(radius, lower, upper, c->g, in[U], in[S], steps, in[V], in[T],
                                                      options)
                 : certheta_borchardt_bounds(radius, lower, upper, c->g, in[S], steps, in[T], options);
}

/* The roots of all the steps, one after another. */
static GEN read_roots(const request *r, const char *name, GEN roots) {
    GEN steps = read_vector(r->name, name, roots ? roots : cgetg(1, t_VEC), r->call.parameter);
    for (long k = 1; k < lg(steps); k++) gel(steps, k) = read_vector(r->name, name, gel(steps, k), 1L << r->call.g);
    return lg(steps) > 1 ? shallowconcat1(steps) : NULL;
}

static request sequence_request(const char *name, GEN u, GEN s, GEN v, GEN t) {
    request r = {.name = name, .call = {mean, .count = 1}, .shape = SHAPE_SCALAR};
    r.inputs[S] = read_vector(name, "s", s, -1);
    long length = lg(r.inputs[S]) - 1;
    if (length < 2 || length & (length - 1))
        pari_err_DIM(stack_sprintf("%s [s has %ld entries, not 2^g]", name, length));
    r.call.g = (int)expu(length);
    r.call.parameter = t ? to_int(name, lg(read_vector(name, "t", t, -1)) - 1) : 0;
    r.inputs[T] = read_roots(&r, "t", t);
    if (u) {
        r.inputs[U] = read_vector(name, "u", u, length);
        r.inputs[V] = read_roots(&r, "v", v);
    }
    return r;
}

static GEN evaluate_bounds(pari_sp av, request r) {
    settings s = read_settings(r.name, NULL);
    call *c = &r.call;
    read_inputs(&r);
    c->function = bounds;
    c->count = 0;
    c->reals = floats_new(BOUNDS, BITS_IN_LONG);
    call_run(c, &s);
    if (c->status != CERTHETA_OK) call_raise(r.name, c);
    return gerepilecopy(av, mkvec3(float_get(c->reals + RADIUS), float_get(c->reals + LOWER), float_get(c->reals + UPPER)));
}

GP_FUNCTION gp_certheta_borchardt_mean(GEN s, GEN t, GEN options, GEN *rad, long bits) {
    pari_sp av = avma;
    request r = sequence_request("certheta_borchardt_mean", NULL, s, NULL, t);
    return evaluate(av, &r, options, rad, bits);
}

GP_FUNCTION gp_certheta_borchardt_extended_mean(GEN u, GEN s, GEN v, GEN t, GEN options, GEN *rad, long bits) {
    pari_sp av = avma;
    request r = sequence_request("certheta_borchardt_extended_mean", u, s, v, t);
    return evaluate(av, &r, options, rad, bits);
}

GP_FUNCTION gp_certheta_borchardt_bounds(GEN s, GEN t) {
    pari_sp av = avma;
    return evaluate_bounds(av, sequence_request("certheta_borchardt_bounds", NULL, s, NULL, t));
}

GP_FUNCTION gp_certheta_borchardt_extended_bounds(GEN u, GEN s, GEN v, GEN t) {
    pari_sp av = avma;
    return evaluate_bounds(av, sequence_request("certheta_borchardt_extended_bounds", u, s, v, t));
}

static int tau_from_constants(const call *c, const certheta_options *options) {
    return certheta_tau_from_constants(c->out, c->rad, c->g, c->in[0], options);
}

GP_FUNCTION gp_certheta_tau_from_constants(GEN theta, GEN options, GEN *rad, long bits) {
    pari_sp av = avma;
    request r = {.name = "certheta_tau_from_constants"};
    theta = read_vector(r.name, "theta", theta, -1);
    int g = lg(theta) - 1 == 4 ? 1 : 2;
    r.inputs[0] = read_vector(r.name, "theta", theta, 1L << 2 * g);
    r.call = (call){tau_from_constants, g, .count = g * g};
    r.shape = g == 1 ? SHAPE_SCALAR : SHAPE_MATRIX;
    r.width = g;
    return evaluate(av, &r, options, rad, bits);
}
