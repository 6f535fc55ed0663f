/* Certified Newton iteration on a GP function. */
#include "evaluate.h"

typedef struct {
    GEN function;
    /* rho, m and b3. */
    mpfr_ptr bounds;
    int is_scalar;
} problem;

/* The arguments of a certheta_map. */
typedef struct {
    const problem *problem;
    mpc_ptr values;
    int r;
    mpc_srcptr x;
    long bits;
} application;

#if PARI_VERSION_CODE < PARI_VERSION(2, 19, 0)
#define pop_localbitprec pop_localprec
#endif

static const char name[] = "certheta_newton";

static GEN padded(mpfr_srcptr x, long bits) {
    GEN real = float_get(x);
    return real == gen_0 ? real_0_bit(-bits) : gprec_wensure(real, nbits2prec(bits));
}

static void apply(void *data) {
    const application *a = data;
    const problem *p = a->problem;
    mpc_ptr values = a->values;
    mpc_srcptr x = a->x;
    int r = a->r;
    long working = mpfr_get_prec(mpc_realref(values)) + BITS_IN_LONG;
    GEN point = cgetg(r + 1, t_VEC);
    for (int k = 0; k < r; k++)
        gel(point, k + 1) = mkcomplex(padded(mpc_realref(x + k), working), padded(mpc_imagref(x + k), working));
    /* One more bit leaves room for the truncation below. */
    GEN arguments = mkvec2(p->is_scalar ? gel(point, 1) : point, stoi(a->bits + 1));
    if (closure_arity(p->function) < 2) setlg(arguments, 2);
    push_localbitprec(working);
    GEN list = read_vector(name, "f(x)", closure_callgenvec(p->function, arguments), r);
    pop_localbitprec();
    for (int k = 0; k < r; k++) {
        GEN parts = to_parts(name, gel(list, k + 1));
        float_set(mpc_realref(values + k), gel(parts, 1));
        float_set(mpc_imagref(values + k), gel(parts, 2));
    }
}

static int map(mpc_ptr values, int r, mpc_srcptr x, long bits, void *data) {
    const call *c = data;
    return call_back(c, apply, &(application){c->data, values, r, x, bits});
}

static int newton(const call *c, const certheta_options *options) {
    problem *p = c->data;
    return certheta_newton(c->out, c->rad, (int)c->count, map, (void *)c, NULL, c->in[0], p->bounds, p->bounds + 1,
                           p->bounds + 2, options);
}

static int start_bits(const call *c, const certheta_options *options) {
    (void)options;
    return certheta_newton_start_bits(c->data, (int)c->parameter, c->reals, c->reals + 1, c->reals + 2);
}

static mpfr_ptr read_bounds(const char *function, GEN rho, GEN m, GEN b3) {
    return floats_of(
        mkvec3(dyadic_bound(function, rho, -1), dyadic_bound(function, m, 1), dyadic_bound(function, b3, 1)));
}

GP_FUNCTION gp_certheta_newton_start_bits(long r, GEN rho, GEN m, GEN b3) {
    pari_sp av = avma;
    const char *function = "certheta_newton_start_bits";
    long bits;
    settings s = read_settings(function, NULL);
    call c = {start_bits, .parameter = to_int(function, r), .data = &bits, .reals = read_bounds(function, rho, m, b3)};
    call_run(&c, &s);
    if (c.status != CERTHETA_OK) call_raise(function, &c);
    return stoi(gc_long(av, bits));
}

GP_FUNCTION gp_certheta_newton(GEN f, GEN start, GEN rho, GEN m, GEN b3, GEN options, GEN *rad, long bits) {
    pari_sp av = avma;
    if (typ(f) != t_CLOSURE || closure_arity(f) < 1 || closure_is_variadic(f)) pari_err_TYPE(name, f);
    problem p = {f, read_bounds(name, rho, m, b3), !is_vec_t(typ(start))};
    GEN point = read_vector(name, "start", start, -1);
    request r = {.name = name, .inputs = {point}, .shape = p.is_scalar ? SHAPE_SCALAR : SHAPE_VECTOR};
    r.call = (call){newton, 1, .data = &p, .runs_gp_code = 1, .count = lg(point) - 1};
    return evaluate(av, &r, options, rad, bits);
}
