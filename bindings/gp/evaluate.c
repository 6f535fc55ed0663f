#include "evaluate.h"

enum { RADIUS_BITS = 30, MAX_INTEGER_BITS = 1 << 26 };

request point_request(const char *name, int g, GEN tau, GEN z) {
    GEN entries = read_tau(name, tau, &g);
    if (z) z = read_vector(name, "z", z, g);
    return (request){.name = name, .call.g = g, .inputs = {z, entries}, .points = 1, .taus = 1};
}

request batch_request(const char *name, int g, GEN tau, GEN z) {
    GEN taus = read_vector(name, "tau", tau, -1);
    GEN zs = z ? read_vector(name, "z", z, is_vec_t(typ(tau)) ? lg(taus) - 1 : -1) : NULL;
    request r = {.name = name, .call.g = g, .is_batch = 1, .points = lg(zs ? zs : taus) - 1, .taus = lg(taus) - 1};
    if (r.points == 0) return r;
    for (long k = 1; k <= r.taus; k++) gel(taus, k) = read_tau(name, gel(taus, k), &r.call.g);
    for (long k = 1; zs && k <= r.points; k++) gel(zs, k) = read_vector(name, "z", gel(zs, k), r.call.g);
    r.inputs[0] = zs ? shallowconcat1(zs) : NULL;
    r.inputs[1] = shallowconcat1(taus);
    return r;
}

request componentwise_request(const char *name, GEN arguments) {
    request r = {.name = name, .shape = SHAPE_SCALAR, .input_radii = INPUT_RAD, .points = 1};
    long each = lg(arguments) - 1;
    for (long j = 1; j <= each; j++) {
        if (!is_vec_t(typ(gel(arguments, j)))) continue;
        r.points = lg(read_vector(name, "an argument", gel(arguments, j), r.is_batch ? r.points : -1)) - 1;
        r.is_batch = 1;
    }
    r.inputs[0] = cgetg(r.points * each + 1, t_VEC);
    for (long k = 0; k < r.points * each; k++) {
        GEN x = gel(arguments, k % each + 1);
        gel(r.inputs[0], k + 1) = is_vec_t(typ(x)) ? gel(x, k / each + 1) : x;
    }
    return r;
}

int can_prepare(const request *r) { return r->taus == 1 && !list_height(r->name, r->inputs[1]); }

GEN no_values(pari_sp av, GEN *rad) {
    set_avma(av);
    if (rad) *rad = cgetg(1, t_VEC);
    return cgetg(1, t_VEC);
}

void read_inputs(request *r) {
    for (int j = 0; j < MAX_INPUTS; j++) {
        GEN list = r->inputs[j];
        if (!list) continue;
        r->call.in[j] = complexes_of(r->name, list);
        r->call.height = maxss(r->call.height, list_height(r->name, list));
    }
}

/* At least x + y, for two numbers that are not negative. Each of the three operations errs by under 2^-62. */
static GEN add_up(GEN x, GEN y) {
    if (gequal0(x) && gequal0(y)) return gen_0;
    if (typ(x) == t_INFINITY || typ(y) == t_INFINITY) return mkoo();
    GEN sum = gtofp(gequal0(x) ? y : gequal0(y) ? x : gadd(gtofp(x, DEFAULTPREC), gtofp(y, DEFAULTPREC)), DEFAULTPREC);
    return addrr(sum, shiftr(sum, -50));
}

/* The caller's radii of z (j = 0) or tau (j = 1). */
static mpfr_ptr point_radii(const request *r, const settings *s, int j) {
    int g = r->call.g;
    GEN given = s->radii[j ? TAU_RAD : Z_RAD];
    if (!given) given = gen_0;
    long count = j ? (long)g * g : g;
    if (!is_scalar_t(typ(given))) given = j ? read_matrix(r->name, "tau_rad", given, &g) : read_vector(r->name, "z_rad", given, g);
    return floats_of(read_vector(r->name, "the vector of radii", read_radii(r->name, given, count), count));
}

/* To pass over a radius would void the proof, so one for an input that the function lacks is an error. */
static void refuse_other_radii(const request *r, const settings *s, radius_option first, radius_option second) {
    for (radius_option k = Z_RAD; k < RADIUS_OPTIONS; k++) {
        if (!s->radii[k] || k == first || k == second) continue;
        pari_err(e_MISC, "%s: the option \"%s\" does not apply here; radii are given by \"%s%s%s\"", r->name, radius_names[k],
                 radius_names[first], first && second ? "\" and \"" : "", radius_names[second]);
    }
}

static void set_radii(request *r, const settings *s) {
    if (!r->input_radii && !r->handle_radii) {
        refuse_other_radii(r, s, Z_RAD, TAU_RAD);
        for (int j = 0; (s->radii[Z_RAD] || s->radii[TAU_RAD]) && j < 2; j++) r->call.in_rad[j] = point_radii(r, s, j);
        return;
    }
    refuse_other_radii(r, s, r->input_radii, r->handle_radii);
    if (!s->radii[r->input_radii] || lg(r->inputs[0]) == 1) return;
    GEN radii = read_radii(r->name, s->radii[r->input_radii], (lg(r->inputs[0]) - 1) / r->points);
    r->call.listed_rad = floats_of(radii), r->call.listed_count = lg(radii) - 1;
}

/* Gives the call new outputs, and runs it. */
static void run(const request *r, call *c, const settings *s, long bits) {
    c->out = (mpc_ptr)floats_new(2 * c->count, bits);
    c->rad = floats_new(c->count, RADIUS_BITS);
    long integer_bits = BITS_IN_LONG;
    do {
        c->reals = floats_new(r->integers, integer_bits);
        call_run(c, s);
    } while (r->integers && c->status == CERTHETA_ERR_RANGE && (integer_bits *= 4) <= MAX_INTEGER_BITS);
}

/* The power of the period, with a relative error below 2^-bits. An operation of PARI on complex numbers errs by a few
 * units of its last word at most, and there is a word to spare. */
static GEN factor_of(const request *r, long bits) {
    GEN period = cgetg(3, t_COMPLEX);
    bits += 2 * BITS_IN_LONG;
    for (int j = 1; j <= 2; j++) {
        GEN part = gel(r->period, j);
        gel(period, j) = gequal0(part) ? gen_0 : rtor(to_real(part, bits), nbits2prec(bits));
    }
    return gpowgs(gel(period, 2) == gen_0 ? gel(period, 1) : period, r->degree);
}

/* Multiplies a ball by the result of factor_of(), and rounds it to `bits` bits. */
static void rescale(GEN *value, GEN *radius, GEN factor, long bits) {
    /* A modulus is below 2^(gexpo + 2). */
    if (typ(*radius) == t_REAL) *radius = shiftr(*radius, gexpo(factor) + 2);
    if (*value == gen_0) return;
    *value = gprec_w(gmul(gprec_wensure(*value, nbits2prec(bits + 3 * BITS_IN_LONG)), factor), nbits2prec(bits));
    *radius = add_up(*radius, real2n(gexpo(*value) + 1 - bits, DEFAULTPREC));
}

static GEN ragged(GEN list, GEN lengths) {
    GEN rows = cgetg(lg(lengths), t_VEC);
    for (long k = 1, used = 0; k < lg(lengths); used += lengths[k++]) gel(rows, k) = vecslice(list, used + 1, used + lengths[k]);
    return rows;
}

static GEN shaped_point(const request *r, GEN list) {
    switch (r->shape) {
        case SHAPE_SCALAR: return gel(list, 1);
        case SHAPE_MATRIX: return to_matrix(list, r->width);
        case SHAPE_RAGGED: return ragged(list, r->lengths);
        default: return list;
    }
}

static GEN shaped(const request *r, GEN list) {
    if (!r->is_batch) return shaped_point(r, list);
    long each = (lg(list) - 1) / r->points;
    GEN results = cgetg(r->points + 1, t_VEC);
    for (long k = 1; k <= r->points; k++) gel(results, k) = shaped_point(r, vecslice(list, (k - 1) * each + 1, k * each));
    return results;
}

/* Runs the call, and returns its values and their radii. */
static GEN balls(request *r, const settings *s, long bits) {
    call *c = &r->call;
    settings inner = *s;
    GEN factor = r->period ? factor_of(r, bits + BITS_IN_LONG) : NULL;
    if (factor && s->goal == GOAL_ABSOLUTE) inner.goal_parameter += gexpo(factor) + 4;
    run(r, c, &inner, factor ? bits + BITS_IN_LONG : bits);
    if (c->status != CERTHETA_OK && !(s->wide && c->status == CERTHETA_ERR_ACCURACY)) call_raise(r->name, c);

    GEN values = cgetg(c->count + 1, t_VEC), radii = cgetg(c->count + 1, t_VEC);
    for (size_t k = 0; k < c->count; k++) {
        GEN value = complex_get(c->out + k), radius = float_get(c->rad + k);
        if (factor) rescale(&value, &radius, factor, bits);
        if (factor && s->goal == GOAL_ABSOLUTE && !s->wide && gcmp(radius, real2n(-s->goal_parameter, DEFAULTPREC)) > 0)
            pari_err_PREC(stack_sprintf("%s [the precision is too short for this accuracy]", r->name));
        gel(values, k + 1) = value == gen_0 && typ(radius) == t_REAL ? real_0_bit(expo(radius) + 1) : value;
        gel(radii, k + 1) = radius;
    }
    return mkvec2(values, radii);
}

GEN evaluate(pari_sp av, request *r, GEN options, GEN *rad, long bits) {
    settings s = read_settings(r->name, options);
    read_inputs(r);
    set_radii(r, &s);
    GEN both = balls(r, &s, nbits2nlong(bits) * BITS_IN_LONG), values = shaped(r, gel(both, 1));
    if (r->integers) {
        GEN integers = cgetg(r->integers + 1, t_VEC);
        for (size_t k = 0; k < r->integers; k++) gel(integers, k + 1) = gtrunc2n(float_get(r->call.reals + k), 0);
        values = mkvec2(values, to_matrix(integers, 2 * r->call.g));
    }
    if (!rad) return gerepilecopy(av, values);
    *rad = shaped(r, gel(both, 2));
    gerepileall(av, 2, &values, rad);
    return values;
}
