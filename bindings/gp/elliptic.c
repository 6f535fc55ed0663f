/* Elliptic integrals, Jacobi's functions and the inverse maps. */
#include "evaluate.h"

static long outputs(long function) { return function == CERTHETA_ELLIPTIC_SN_CN_DN ? 3 : 1; }

static int elliptic(const call *c, const certheta_options *options) {
    return certheta_elliptic(c->out, c->rad, (int)c->parameter, c->in[0], c->count / outputs(c->parameter), options);
}

/* The mean of a and -a is that of 0 and 0. No number of bits would show the library that two fractions are opposite. */
static void cancel_opposites(const char *name, GEN pairs) {
    for (long k = 1; k < lg(pairs); k += 2) {
        if (gidentical(to_parts(name, gel(pairs, k)), gneg(to_parts(name, gel(pairs, k + 1)))))
            gel(pairs, k) = gel(pairs, k + 1) = gen_0;
    }
}

static GEN function_of(const char *name, int function, GEN arguments, GEN options, GEN *rad, long bits, pari_sp av) {
    request r = componentwise_request(name, arguments);
    if (r.points == 0) return no_values(av, rad);
    if (function == CERTHETA_ELLIPTIC_AGM && !read_settings(name, options).radii[INPUT_RAD]) cancel_opposites(name, r.inputs[0]);
    r.call = (call){elliptic, 1, function, .count = r.points * outputs(function)};
    r.shape = outputs(function) == 1 ? SHAPE_SCALAR : SHAPE_VECTOR;
    return evaluate(av, &r, options, rad, bits);
}

#define ELLIPTIC(name, function, vector, ...)                                           \
    GP_FUNCTION gp_certheta_##name(__VA_ARGS__, GEN options, GEN *rad, long bits) {     \
        pari_sp av = avma;                                                              \
        return function_of("certheta_" #name, function, vector, options, rad, bits, av); \
    }
#define OF_1(name, function) ELLIPTIC(name, function, mkvec(a), GEN a)
#define OF_2(name, function) ELLIPTIC(name, function, mkvec2(a, b), GEN a, GEN b)
#define OF_3(name, function) ELLIPTIC(name, function, mkvec3(a, b, c), GEN a, GEN b, GEN c)
#define OF_4(name, function) ELLIPTIC(name, function, mkvec4(a, b, c, d), GEN a, GEN b, GEN c, GEN d)

OF_2(agm, CERTHETA_ELLIPTIC_AGM)
OF_1(ellipk, CERTHETA_ELLIPTIC_K)
OF_1(ellipe, CERTHETA_ELLIPTIC_E)
OF_2(ellippi, CERTHETA_ELLIPTIC_PI)
OF_2(ellipf, CERTHETA_ELLIPTIC_F)
OF_2(ellipeinc, CERTHETA_ELLIPTIC_E_INCOMPLETE)
OF_3(ellippiinc, CERTHETA_ELLIPTIC_PI_INCOMPLETE)
OF_3(elliprf, CERTHETA_ELLIPTIC_RF)
OF_2(elliprc, CERTHETA_ELLIPTIC_RC)
OF_3(elliprd, CERTHETA_ELLIPTIC_RD)
OF_3(elliprg, CERTHETA_ELLIPTIC_RG)
OF_4(elliprj, CERTHETA_ELLIPTIC_RJ)
OF_1(tau_from_j, CERTHETA_ELLIPTIC_TAU_FROM_J)
OF_2(ellipj, CERTHETA_ELLIPTIC_SN_CN_DN)
OF_2(amplitude, CERTHETA_ELLIPTIC_AMPLITUDE)
OF_1(nome, CERTHETA_ELLIPTIC_NOME)
OF_1(m_from_nome, CERTHETA_ELLIPTIC_M_FROM_NOME)
OF_1(tau_from_m, CERTHETA_ELLIPTIC_TAU_FROM_M)
