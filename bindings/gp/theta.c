/* Theta functions in any genus. */
#include "evaluate.h"

/* The outputs take up the stack before the library can refuse the genus or the order. */
enum { MAX_GENUS_FOR_ALL = 10, MAX_ORDER = 1000 };

static size_t characteristics(const request *r) {
    if (r->call.g > MAX_GENUS_FOR_ALL)
        pari_err_DOMAIN(r->name, "the genus", ">", stoi(MAX_GENUS_FOR_ALL), stoi(r->call.g));
    return (size_t)1 << 2 * r->call.g;
}

static int all(const call *c, const certheta_options *options) {
    return certheta_all(c->out, c->rad, c->g, c->in[0], c->in[1], options);
}

GP_FUNCTION gp_certheta(GEN tau, GEN z, GEN options, GEN *rad, long bits) {
    pari_sp av = avma;
    request r = point_request("certheta", 0, tau, z);
    r.call.function = all;
    r.call.count = characteristics(&r);
    return evaluate(av, &r, options, rad, bits);
}

/* An integer k, or [a, b] with entries that are all 0 or 1, or all 0 or 1/2. */
static long read_characteristic(const request *r, GEN x) {
    if (typ(x) == t_INT) return itos(x);
    if (!is_vec_t(typ(x)) || lg(x) != 3) pari_err_TYPE(r->name, x);
    GEN digits = shallowconcat(read_vector(r->name, "a", gel(x, 1), r->call.g), read_vector(r->name, "b", gel(x, 2), r->call.g));
    if (!RgV_is_QV(digits)) pari_err_TYPE(r->name, x);
    if (!RgV_is_ZV(digits)) digits = gmul2n(digits, 1);
    for (long k = 1; k < lg(digits); k++) {
        if (!gequal0(gel(digits, k)) && !gequal1(gel(digits, k))) {
            pari_err(e_MISC, "%s: the entries of a characteristic must be all 0 or 1, or all 0 or 1/2; see ?certheta_rational",
                     r->name);
        }
    }
    return itos(fromdigits(digits, gen_2));
}

static int one(const call *c, const certheta_options *options) {
    return certheta_one(c->out, c->rad, c->g, c->in[0], c->in[1], c->parameter, options);
}

GP_FUNCTION gp_certheta_one(GEN tau, GEN z, GEN characteristic, GEN options, GEN *rad, long bits) {
    pari_sp av = avma;
    request r = point_request("certheta_one", 0, tau, z);
    r.call = (call){one, r.call.g, read_characteristic(&r, characteristic), .count = 1};
    r.shape = SHAPE_SCALAR;
    return evaluate(av, &r, options, rad, bits);
}

static int rational(const call *c, const certheta_options *options) {
    const long *numerators = c->data;
    return certheta_rational(c->out, c->rad, c->g, c->in[0], c->in[1], numerators, numerators + c->g, c->parameter,
                             options);
}

GP_FUNCTION gp_certheta_rational(GEN tau, GEN z, GEN a, GEN b, GEN options, GEN *rad, long bits) {
    pari_sp av = avma;
    request r = point_request("certheta_rational", 0, tau, z);
    GEN both = shallowconcat(read_vector(r.name, "a", a, r.call.g), read_vector(r.name, "b", b, r.call.g));
    if (!RgV_is_QV(both)) pari_err_TYPE(r.name, both);
    GEN denominator = Q_denom(both), numerators = ZV_to_zv(gmul(both, denominator));
    r.call = (call){rational, r.call.g, itos(denominator), numerators + 1, .count = 1};
    r.shape = SHAPE_SCALAR;
    return evaluate(av, &r, options, rad, bits);
}

static int jet(const call *c, const certheta_options *options) {
    return certheta_jet(c->out, c->rad, c->g, c->in[0], c->in[1], (int)c->parameter, options);
}

GP_FUNCTION gp_certheta_jet(GEN tau, GEN z, long order, GEN options, GEN *rad, long bits) {
    pari_sp av = avma;
    request r = point_request("certheta_jet", 0, tau, z);
    if (order < 0) pari_err_DOMAIN(r.name, "the order", "<", gen_0, stoi(order));
    if (order > MAX_ORDER) pari_err_DOMAIN(r.name, "the order", ">", stoi(MAX_ORDER), stoi(order));
    GEN rows = utoi(characteristics(&r)), columns = binomialuu(r.call.g + order, r.call.g);
    r.call = (call){jet, r.call.g, order, .count = itos(mulii(rows, columns))};
    r.shape = SHAPE_MATRIX;
    r.width = itos(columns);
    return evaluate(av, &r, options, rad, bits);
}

static int tau_derivatives(const call *c, const certheta_options *options) {
    return certheta_tau_derivatives(c->out, c->rad, c->g, c->in[0], c->in[1], options);
}

GP_FUNCTION gp_certheta_tau_derivatives(GEN tau, GEN z, GEN options, GEN *rad, long bits) {
    pari_sp av = avma;
    request r = point_request("certheta_tau_derivatives", 0, tau, z);
    r.shape = SHAPE_MATRIX;
    r.width = r.call.g * (r.call.g + 1) / 2;
    r.call.function = tau_derivatives;
    r.call.count = characteristics(&r) * r.width;
    return evaluate(av, &r, options, rad, bits);
}

static size_t points(const call *c) { return c->parameter == CERTHETA_ALL ? c->count >> 2 * c->g : c->count; }

static int batch(const call *c, const certheta_options *options) {
    return certheta_batch(c->out, c->rad, c->g, c->in[0], c->in[1], c->parameter, points(c), options);
}

static int prepared_batch(const call *c, const certheta_options *options) {
    certheta_prepared *tau;
    int status = certheta_prepare(&tau, c->g, c->in[1], mpfr_get_prec(mpc_realref(c->out)), options);
    if (!status) status = certheta_prepared_batch(c->out, c->rad, c->in[0], tau, c->parameter, points(c), options);
    certheta_prepared_free(tau);
    return status;
}

GP_FUNCTION gp_certheta_batch(GEN tau, GEN z, GEN chosen, GEN options, GEN *rad, long bits) {
    pari_sp av = avma;
    int is_shared = !is_vec_t(typ(tau));
    request r = {.name = "certheta_batch"};
    GEN taus = read_vector(r.name, "tau", tau, -1);
    GEN zs = z ? read_vector(r.name, "z", z, is_shared ? -1 : lg(taus) - 1) : NULL;
    long count = lg(zs ? zs : taus) - 1;
    if (count == 0) {
        set_avma(av);
        if (rad) *rad = cgetg(1, t_VEC);
        return cgetg(1, t_VEC);
    }
    for (long k = 1; k < lg(taus); k++) gel(taus, k) = read_tau(r.name, gel(taus, k), &r.call.g);
    for (long k = 1; zs && k <= count; k++) gel(zs, k) = read_vector(r.name, "z", gel(zs, k), r.call.g);
    r.inputs[0] = zs ? shallowconcat1(zs) : NULL;
    /* A prepared tau must have a binary form. */
    for (long k = 1; is_shared && k < lg(gel(taus, 1)); k++) {
        if (inexact_height(r.name, gmael(taus, 1, k))) is_shared = 0, taus = const_vec(count, gel(taus, 1));
    }
    r.inputs[1] = shallowconcat1(taus);
    r.call.function = is_shared ? prepared_batch : batch;
    long characteristic = r.call.parameter = chosen ? read_characteristic(&r, chosen) : CERTHETA_ALL;
    r.shape = characteristic == CERTHETA_ALL ? SHAPE_VECTORS : SHAPE_VECTOR;
    r.width = characteristic == CERTHETA_ALL ? characteristics(&r) : 1;
    r.call.count = count * r.width;
    return evaluate(av, &r, options, rad, bits);
}

static int reduce(const call *c, const certheta_options *options) {
    return certheta_reduce(c->out, c->rad, c->reals, c->g, c->in[1], options);
}

GP_FUNCTION gp_certheta_reduce(GEN tau, GEN options, GEN *rad, long bits) {
    pari_sp av = avma;
    request r = point_request("certheta_reduce", 0, tau, NULL);
    r.call.function = reduce;
    r.call.count = (size_t)r.call.g * r.call.g;
    r.integers = 4 * r.call.count;
    r.shape = typ(tau) == t_MAT ? SHAPE_MATRIX : SHAPE_SCALAR;
    r.width = r.call.g;
    return evaluate(av, &r, options, rad, bits);
}

GP_FUNCTION gp_certheta_version(void) { return strtoGENstr(certheta_version()); }

GP_FUNCTION gp_certheta_free_caches(void) {
    BLOCK_SIGINT_START
    certheta_free_caches();
    BLOCK_SIGINT_END
    return gnil;
}
