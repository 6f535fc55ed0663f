/* Theta functions in any genus. */
#include "function.h"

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

static int one(const call *c, const certheta_options *options) {
    return certheta_one(c->out, c->rad, c->g, c->in[0], c->in[1], c->parameter, options);
}

GP_FUNCTION gp_certheta_one(GEN tau, GEN z, GEN characteristic, GEN options, GEN *rad, long bits) {
    pari_sp av = avma;
    request r = point_request("certheta_one", 0, tau, z);
    GEN number = read_characteristic(&r, characteristic);
    if (is_bigint(number)) return evaluate_characteristic(av, &r, number, options, rad, bits);
    r.call = (call){one, r.call.g, itos(number), .count = 1};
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
    request r = batch_request("certheta_batch", 0, tau, z);
    if (r.points == 0) return no_values(av, rad);
    GEN number = chosen ? read_characteristic(&r, chosen) : stoi(CERTHETA_ALL);
    if (is_bigint(number)) return evaluate_characteristic(av, &r, number, options, rad, bits);
    int is_all = equalis(number, CERTHETA_ALL), is_prepared = !is_vec_t(typ(tau)) && can_prepare(&r);
    if (!is_prepared && r.taus < r.points) r.inputs[1] = shallowconcat1(const_vec(r.points, r.inputs[1]));
    r.call.function = is_prepared ? prepared_batch : batch;
    r.call.parameter = itos(number);
    r.call.count = r.points * (is_all ? characteristics(&r) : 1);
    r.shape = is_all ? SHAPE_VECTOR : SHAPE_SCALAR;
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
    handles_clear();
    certheta_free_caches();
    BLOCK_SIGINT_END
    return gnil;
}
