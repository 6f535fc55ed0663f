#include "lattice.h"

/* The first entry of a result of certheta_lattice(). */
static const char INVARIANTS[] = "invariants";

GEN elliptic_equation(const char *name, GEN curve) {
    /* PARI has rounded the other invariants if these hold a t_REAL. */
    GEN a = vecslice(curve, 1, 5);
    for (long k = 1; k <= 5; k++) gel(a, k) = to_exact(name, gel(a, k));
    return mkvec2(mkvec4(gel(a, 5), gel(a, 4), gel(a, 2), gen_1), mkvec2(gel(a, 3), gel(a, 1)));
}

/* The g2 and g3 for which 4f + h^2 is 4X^3 - g2 X - g3, where X = x + b2/12. */
static GEN elliptic_invariants(const char *name, GEN curve) {
    GEN equation = elliptic_equation(name, curve);
    GEN cubic = gadd(gmul2n(RgV_to_RgX(gel(equation, 1), 0), 2), gsqr(RgV_to_RgX(gel(equation, 2), 0)));
    cubic = poleval(cubic, deg1pol(gen_1, gdivgs(gel(cubic, 4), -12), 0));
    return mkvec2(gneg(gel(cubic, 3)), gneg(gel(cubic, 2)));
}

GEN read_basis(const char *name, GEN x) {
    if (!is_vec_t(typ(x)) || lg(x) != 3 || typ(gel(x, 1)) == t_STR) return NULL;
    if (is_vec_t(typ(gel(x, 1)))) x = gel(x, 1);
    if (lg(x) != 3) pari_err_TYPE(name, x);
    return mkvec2(to_parts(name, gel(x, 1)), to_parts(name, gel(x, 2)));
}

static int has_invariants(GEN x) {
    return typ(x) == t_VEC && lg(x) == 4 && typ(gel(x, 1)) == t_STR && strcmp(GSTR(gel(x, 1)), INVARIANTS) == 0;
}

static int create(void **handle, const recipe *r, mpc_srcptr data, const certheta_options *options) {
    certheta_lattice *lattice;
    int status = certheta_lattice_new(&lattice, r->parameter, data, options);
    *handle = lattice;
    return status;
}

static void destroy(void *handle) { certheta_lattice_free(handle); }

/* Gives the request its lattice, and runs it. */
static GEN evaluate_on(pari_sp av, request *r, GEN x, GEN options, GEN *rad, long bits) {
    recipe lattice = {create, destroy, .parameter = CERTHETA_FROM_INVARIANTS};
    GEN data;
    int genus = 1;
    if (has_invariants(x)) data = vecslice(x, 2, 3);
    else if (checkell_i(x)) data = elliptic_invariants(r->name, x);
    else if ((data = read_basis(r->name, x))) lattice.parameter = CERTHETA_FROM_PERIODS;
    else data = read_tau(r->name, x, &genus), lattice.parameter = CERTHETA_FROM_TAU;
    if (r->points == 0) return no_values(av, rad);

    r->handle_radii = lattice.parameter == CERTHETA_FROM_TAU ? TAU_RAD : LATTICE_RAD;
    recipe_fill(&lattice, r->name, data, read_settings(r->name, options).radii[r->handle_radii]);
    r->call.recipe = &lattice;
    return evaluate(av, r, options, rad, bits);
}

GP_FUNCTION gp_certheta_lattice(GEN g2, GEN g3) {
    pari_sp av = avma;
    to_parts("certheta_lattice", g2), to_parts("certheta_lattice", g3);
    return gerepilecopy(av, mkvec3(strtoGENstr(INVARIANTS), g2, g3));
}

static int constants(const call *c, const certheta_options *options) {
    return certheta_lattice_constants(c->out, c->rad, c->handle, (int)c->parameter, options);
}

#define CONSTANTS(word, constant, outputs)                                                         \
    GP_FUNCTION gp_certheta_lattice_##word(GEN lattice, GEN options, GEN *rad, long bits) {        \
        request r = {"certheta_lattice_" #word, {constants, 1, constant, .count = outputs}, .points = 1}; \
        return evaluate_on(avma, &r, lattice, options, rad, bits);                                 \
    }

CONSTANTS(periods, CERTHETA_LATTICE_PERIODS, 2)
CONSTANTS(quasi_periods, CERTHETA_LATTICE_QUASI_PERIODS, 2)
CONSTANTS(invariants, CERTHETA_LATTICE_INVARIANTS, 2)
CONSTANTS(roots, CERTHETA_LATTICE_ROOTS, 3)

static int values(const call *c, const certheta_options *options) {
    return certheta_lattice_evaluate(c->out, c->rad, c->handle, (int)c->parameter, c->in[0], c->count, options);
}

GEN lattice_evaluate(const char *name, int function, GEN lattice, GEN z, GEN options, GEN *rad, long bits) {
    pari_sp av = avma;
    request r = componentwise_request(name, mkvec(z));
    r.input_radii = Z_RAD;
    r.call = (call){values, 1, function, .count = r.points};
    return evaluate_on(av, &r, lattice, options, rad, bits);
}

static int jet(const call *c, const certheta_options *options) {
    return certheta_lattice_jet(c->out, c->rad, c->handle, (int)c->order, c->in[0], c->count / (c->order + 1), options);
}

GP_FUNCTION gp_certheta_wp_taylor(GEN lattice, GEN z, long order, GEN options, GEN *rad, long bits) {
    pari_sp av = avma;
    request r = componentwise_request("certheta_wp_taylor", mkvec(z));
    if (order < 0) pari_err_DOMAIN(r.name, "the order", "<", gen_0, stoi(order));
    r.input_radii = Z_RAD;
    r.call = (call){jet, 1, .order = to_int(r.name, order), .count = itos(muluu(r.points, order + 1))};
    r.shape = SHAPE_VECTOR;
    return evaluate_on(av, &r, lattice, options, rad, bits);
}

static int inverse(const call *c, const certheta_options *options) {
    return certheta_lattice_inverse(c->out, c->rad, c->handle, c->in[0], c->in[1], c->count, options);
}

GP_FUNCTION gp_certheta_wp_inverse(GEN lattice, GEN w, GEN derivative, GEN options, GEN *rad, long bits) {
    pari_sp av = avma;
    request r = componentwise_request("certheta_wp_inverse", mkvec(w));
    if (derivative) r.inputs[1] = read_vector(r.name, "dw", derivative, r.points);
    r.call = (call){inverse, 1, .count = r.points};
    return evaluate_on(av, &r, lattice, options, rad, bits);
}
