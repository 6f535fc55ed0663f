/* Hyperelliptic curves, and the covariants of a sextic. */
#include "lattice.h"

typedef struct {
    recipe recipe;
    int genus, degree;
} curve;

static int create(void **handle, const recipe *r, mpc_srcptr data, const certheta_options *options) {
    certheta_curve *created;
    int h_count = r->count - r->parameter;
    int status = certheta_curve_new(&created, data, r->parameter, h_count ? data + r->parameter : NULL, h_count, options);
    *handle = created;
    return status;
}

static void destroy(void *handle) { certheta_curve_free(handle); }

/* Those of a polynomial or a number, constant term first. */
static GEN coefficients(const char *name, GEN x) {
    if (typ(x) == t_POL) return lg(x) > 2 ? gtovecrev(x) : cgetg(1, t_VEC);
    if (!is_scalar_t(typ(x))) pari_err_TYPE(name, x);
    return isexactzero(x) ? cgetg(1, t_VEC) : mkvec(x);
}

/* The coefficients of f and of h. */
static GEN read_equation(const char *name, GEN x) {
    if (checkell_i(x)) return elliptic_equation(name, x);
    if (typ(x) == t_POL) x = mkvec2(x, gen_0);
    if (typ(x) != t_VEC || lg(x) != 3) pari_err_TYPE(name, x);
    GEN f = gel(x, 1), h = gel(x, 2);
    if (typ(f) == t_POL && typ(h) == t_POL && degpol(f) > 0 && degpol(h) > 0 && varn(f) != varn(h)) pari_err_VAR(name, f, h);
    return mkvec2(coefficients(name, f), coefficients(name, h));
}

/* Runs a call that has no balls for outputs. */
static void inquire(const char *name, const curve *x, call c, GEN options) {
    settings s = read_settings(name, options);
    c.recipe = &x->recipe, c.is_long = 1;
    call_run(&c, &s);
    if (c.status) call_raise(name, &c);
}

static int measure(const call *c, const certheta_options *options) {
    curve *x = c->data;
    (void)options;
    x->genus = certheta_curve_genus(c->handle), x->degree = certheta_curve_degree(c->handle);
    return CERTHETA_OK;
}

/* Fills in the curve, and returns a request on it. */
static request curve_request(const char *name, curve *x, GEN equation, GEN options) {
    equation = read_equation(name, equation);
    *x = (curve){.recipe = {create, destroy, .parameter = to_int(name, lg(gel(equation, 1)) - 1)}};
    recipe_fill(&x->recipe, name, shallowconcat1(equation), read_settings(name, options).radii[CURVE_RAD]);
    inquire(name, x, (call){measure, .data = x}, options);
    return (request){name, {.g = x->genus, .is_long = 1, .recipe = &x->recipe}, .points = 1, .handle_radii = CURVE_RAD};
}

GP_FUNCTION gp_certheta_curve_genus(GEN equation) {
    pari_sp av = avma;
    curve x;
    curve_request("certheta_curve_genus", &x, equation, NULL);
    set_avma(av);
    return stoi(x.genus);
}

/* The number of coefficients of each covariant. */
static GEN covariant_lengths(void) {
    static const long orders[] = {6, 0, 4, 8, 2, 6, 8, 12, 0, 4, 6, 10, 2, 4, 8, 0, 6, 6, 2, 4, 2, 4, 0, 2, 2, 0};
    GEN lengths = cgetg(sizeof orders / sizeof *orders + 1, t_VECSMALL);
    for (long k = 1; k < lg(lengths); k++) lengths[k] = orders[k - 1] + 1;
    return lengths;
}

/* A function of the curve alone. The last argument says more of the request r, for the curve x. */
#define OF_CURVE(word, routine, outputs, ...)                                                 \
    static int word(const call *c, const certheta_options *options) {                         \
        return routine(c->out, c->rad, c->handle, options);                                   \
    }                                                                                         \
    GP_FUNCTION gp_certheta_curve_##word(GEN equation, GEN options, GEN *rad, long bits) {    \
        pari_sp av = avma;                                                                    \
        curve x;                                                                              \
        request r = curve_request("certheta_curve_" #word, &x, equation, options);            \
        r.call.function = word, r.call.count = outputs, __VA_ARGS__;                          \
        return evaluate(av, &r, options, rad, bits);                                          \
    }

OF_CURVE(branch_points, certheta_curve_branch_points, x.degree, r.shape = SHAPE_VECTOR)
OF_CURVE(periods, certheta_curve_periods, 2 * x.genus * x.genus, r.shape = SHAPE_MATRIX, r.width = 2 * x.genus)
OF_CURVE(tau, certheta_curve_tau, x.genus * x.genus, r.shape = SHAPE_MATRIX, r.width = x.genus)
OF_CURVE(riemann_constants, certheta_curve_riemann_constants, x.genus, r.shape = SHAPE_VECTOR)
OF_CURVE(igusa_clebsch, certheta_curve_igusa_clebsch, 4, r.shape = SHAPE_VECTOR)
OF_CURVE(covariants, certheta_curve_covariants, CERTHETA_COVARIANT_OUTPUTS, r.shape = SHAPE_RAGGED, r.lengths = covariant_lengths())

static int reduced_tau(const call *c, const certheta_options *options) {
    return certheta_curve_reduced_tau(c->out, c->rad, c->reals, c->handle, options);
}

GP_FUNCTION gp_certheta_curve_reduced_tau(GEN equation, GEN options, GEN *rad, long bits) {
    pari_sp av = avma;
    curve x;
    request r = curve_request("certheta_curve_reduced_tau", &x, equation, options);
    r.call.function = reduced_tau, r.call.count = x.genus * x.genus;
    r.integers = 4 * r.call.count;
    r.shape = SHAPE_MATRIX, r.width = x.genus;
    return evaluate(av, &r, options, rad, bits);
}

static int characteristics(const call *c, const certheta_options *options) {
    (void)options;
    return certheta_curve_characteristics(c->data, c->handle);
}

GP_FUNCTION gp_certheta_curve_characteristics(GEN equation, GEN options) {
    pari_sp av = avma;
    curve x;
    request r = curve_request("certheta_curve_characteristics", &x, equation, options);
    long g = x.genus, rows = 2 * g + 3;
    int *digits = (int *)stack_malloc(rows * 2 * g * sizeof(int));
    inquire(r.name, &x, (call){characteristics, .data = digits}, options);
    GEN result = cgetg(rows + 1, t_VEC);
    for (long j = 1; j <= rows; j++, digits += 2 * g) {
        GEN a = cgetg(g + 1, t_VEC), b = cgetg(g + 1, t_VEC);
        for (long k = 0; k < g; k++) gel(a, k + 1) = stoi(digits[k]), gel(b, k + 1) = stoi(digits[g + k]);
        gel(result, j) = mkvec2(a, b);
    }
    return gerepilecopy(av, result);
}

/* In the library's form. The last two are t_VECSMALLs. */
typedef struct {
    GEN coordinates, multiplicities, special;
} divisor;

static int is_point(GEN x) {
    if (!is_vec_t(typ(x))) return typ(x) == t_INFINITY;
    return (lg(x) == 2 || lg(x) == 3) && is_scalar_t(typ(gel(x, 1)));
}

/* The place of [k], [0], oo or -oo among the special points, from 1. */
static long special_index(const char *name, const curve *x, GEN point) {
    if (typ(point) == t_INFINITY) return x->degree + (inf_get_sign(point) > 0 ? 1 : 2);
    GEN k = gel(point, 1);
    if (typ(k) != t_INT) pari_err_TYPE(name, point);
    if (signe(k) < 0 || cmpis(k, x->degree) > 0)
        pari_err(e_MISC, "%s: there is no branch point %Ps; they go from 1 to %d", name, k, x->degree);
    if (!signe(k) && x->degree % 2 == 0) pari_err(e_MISC, "%s: this curve has two points at infinity, oo and -oo", name);
    return signe(k) ? itos(k) : x->degree + 1;
}

/* A point, a vector of points, or a matrix of points and their multiplicities. */
static divisor read_divisor(const char *name, const curve *x, GEN given) {
    if (typ(given) == t_MAT && lg(given) == 1) given = cgetg(1, t_VEC);
    int is_matrix = typ(given) == t_MAT;
    if (is_matrix && lg(given) != 3) pari_err_DIM(stack_sprintf("%s [a divisor has two columns]", name));
    GEN points = is_matrix ? gel(given, 1) : is_point(given) ? mkvec(given) : read_vector(name, "D", given, -1);
    divisor d = {vectrunc_init(2 * lg(points)), vecsmalltrunc_init(lg(points)), zerovec(x->degree + 2)};
    for (long k = 1; k < lg(points); k++) {
        GEN point = gel(points, k), multiplicity = is_matrix ? gcoeff(given, k, 2) : gen_1;
        if (!is_point(point)) pari_err_TYPE(name, point);
        if (typ(multiplicity) != t_INT) pari_err_TYPE(name, multiplicity);
        if (typ(point) != t_INFINITY && lg(point) == 3) {
            vectrunc_append_batch(d.coordinates, point);
            vecsmalltrunc_append(d.multiplicities, itos(multiplicity));
        } else {
            long place = special_index(name, x, point);
            gel(d.special, place) = addii(gel(d.special, place), multiplicity);
        }
    }
    d.special = ZV_to_zv(d.special);
    return d;
}

static int abel_jacobi(const call *c, const certheta_options *options) {
    const divisor *d = c->data;
    return certheta_curve_abel_jacobi(c->out, c->rad, c->handle, c->in[0], d->multiplicities + 1, lg(d->multiplicities) - 1,
                                      d->special + 1, options);
}

GP_FUNCTION gp_certheta_curve_abel_jacobi(GEN equation, GEN given, GEN options, GEN *rad, long bits) {
    pari_sp av = avma;
    curve x;
    request r = curve_request("certheta_curve_abel_jacobi", &x, equation, options);
    divisor d = read_divisor(r.name, &x, given);
    r.inputs[0] = d.coordinates, r.input_radii = INPUT_RAD;
    r.call.function = abel_jacobi, r.call.data = &d, r.call.count = x.genus;
    return evaluate(av, &r, options, rad, bits);
}

static int jacobi_inverse(const call *c, const certheta_options *options) {
    return certheta_curve_jacobi_inverse(c->out, c->rad, c->handle, c->in[0], options);
}

GP_FUNCTION gp_certheta_curve_jacobi_inverse(GEN equation, GEN z, GEN options, GEN *rad, long bits) {
    pari_sp av = avma;
    curve x;
    request r = curve_request("certheta_curve_jacobi_inverse", &x, equation, options);
    r.inputs[0] = read_vector(r.name, "z", z, x.genus), r.input_radii = Z_RAD;
    r.call.function = jacobi_inverse, r.call.count = 2 * x.genus;
    r.shape = SHAPE_RAGGED, r.lengths = const_vecsmall(x.genus, 2);
    return evaluate(av, &r, options, rad, bits);
}

static int sextic_covariants(const call *c, const certheta_options *options) {
    return certheta_covariants(c->out, c->rad, c->in[0], options);
}

GP_FUNCTION gp_certheta_covariants(GEN f, GEN options, GEN *rad, long bits) {
    pari_sp av = avma;
    request r = {"certheta_covariants", {sextic_covariants, 2, .count = CERTHETA_COVARIANT_OUTPUTS}, .points = 1};
    if (typ(f) == t_POL && degpol(f) > 6) pari_err_DOMAIN(r.name, "poldegree(f)", ">", stoi(6), f);
    r.inputs[0] = typ(f) == t_POL ? gtovecrev0(f, 7) : read_vector(r.name, "f", f, 7), r.input_radii = INPUT_RAD;
    r.shape = SHAPE_RAGGED, r.lengths = covariant_lengths();
    return evaluate(av, &r, options, rad, bits);
}
