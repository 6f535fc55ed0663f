/* Modular forms and elliptic functions in genus 1 and 2. */
#include "lattice.h"

static int jacobi_thetas(const call *c, const certheta_options *options) {
    return certheta_jacobi(c->out, c->rad, c->in[0], c->in[1], options);
}

static int modular(const call *c, const certheta_options *options) {
    return certheta_modular(c->out, c->rad, c->in[1], (int)c->parameter, options);
}

static int eisenstein(const call *c, const certheta_options *options) {
    return certheta_eisenstein(c->out, c->rad, c->in[1], (int)c->parameter, options);
}

static int weierstrass(const call *c, const certheta_options *options) {
    return certheta_weierstrass(c->out, c->rad, c->in[0], c->in[1], (int)c->parameter, options);
}

static int siegel(const call *c, const certheta_options *options) {
    return certheta_siegel(c->out, c->rad, c->in[1], (int)c->parameter, options);
}

static int igusa(const call *c, const certheta_options *options) {
    return certheta_igusa(c->out, c->rad, c->in[1], options);
}

static int rosenhain(const call *c, const certheta_options *options) {
    return certheta_rosenhain(c->out, c->rad, c->in[1], options);
}

static int sextic(const call *c, const certheta_options *options) {
    return certheta_sextic(c->out, c->rad, c->in[1], options);
}

/* The basis of the lattice that x stands for in certheta_j(). */
static GEN basis_for_j(const char *name, GEN x, GEN options, GEN *rad, long bits) {
    if (checkell_i(x)) {
        if (rad || read_settings(name, options).goal == GOAL_ROUNDED) {
            pari_err(e_MISC, "%s: the periods of a curve come from PARI without a radius; give [w1, w2] instead", name);
        }
        x = ellperiods(x, 0, nbits2prec(2 * (bits + BITS_IN_LONG)));
    }
    GEN basis = read_basis(name, x);
    if (!basis) pari_err_TYPE(name, x);
    return basis;
}

/* Whether a Weierstrass function goes through the quotients z/w2 and w1/w2. They are exact, so they show a point of the
 * lattice even where the periods have no binary form. But they carry no radii, and the result is rounded twice. */
static int can_divide(const char *name, GEN lattice, GEN z, GEN options) {
    if (is_vec_t(typ(z))) return 0;
    if (!is_vec_t(typ(lattice))) return 1;
    settings s = read_settings(name, options);
    return read_basis(name, lattice) && s.goal != GOAL_ROUNDED && !s.radii[Z_RAD] && !s.radii[TAU_RAD] && !s.radii[LATTICE_RAD];
}

static request lattice_request(const char *name, const call *c, GEN basis, GEN z) {
    static const long degrees[] = {[CERTHETA_WEIERSTRASS_P] = -2,
                                   [CERTHETA_WEIERSTRASS_P_PRIME] = -3,
                                   [CERTHETA_WEIERSTRASS_ZETA] = -1,
                                   [CERTHETA_WEIERSTRASS_SIGMA] = 1};
    GEN period = gel(basis, 2);
    GEN tau = gequal0(gel(period, 1)) && gequal0(gel(period, 2)) ? NULL : divide_parts(gel(basis, 1), period);
    int orientation = tau ? signe(to_real(gel(tau, 2), 1)) : 0;
    if (!orientation) pari_err_DOMAIN(name, "the area of the lattice", "=", gen_0, gen_0);
    if (orientation < 0) tau = mkcomplex(gneg(gel(tau, 1)), gneg(gel(tau, 2)));
    if (z) z = divide_parts(to_parts(name, gel(read_vector(name, "z", z, 1), 1)), period);
    request r = point_request(name, 1, tau, z);
    if (c->function == weierstrass) r.period = period, r.degree = degrees[c->parameter];
    return r;
}

static GEN form(const char *name, call c, GEN tau, GEN z, GEN options, GEN *rad, long bits) {
    pari_sp av = avma;
    int takes_lattice = c.function == weierstrass || (c.function == modular && c.parameter == CERTHETA_MODULAR_J);
    if (c.function == jacobi_thetas && typ(tau) == t_QFB) pari_err_TYPE(name, tau);
    if (c.function == weierstrass && !can_divide(name, tau, z, options)) {
        set_avma(av);
        return lattice_evaluate(name, (int)c.parameter, tau, z, options, rad, bits);
    }
    request r = takes_lattice && is_vec_t(typ(tau))
                    ? lattice_request(name, &c, z ? read_basis(name, tau) : basis_for_j(name, tau, options, rad, bits), z)
                    : point_request(name, c.g, tau, z);
    r.call = c;
    r.shape = c.count == 1 ? SHAPE_SCALAR : SHAPE_VECTOR;
    return evaluate(av, &r, options, rad, bits);
}

#define OF_TAU(name, function, g, selector, outputs)                                                             \
    GP_FUNCTION gp_certheta_##name(GEN tau, GEN options, GEN *rad, long bits) {                                  \
        return form("certheta_" #name, (call){function, g, selector, .count = outputs}, tau, NULL, options, rad, \
                    bits);                                                                                       \
    }
#define OF_TAU_AND_Z(name, function, selector, outputs)                                                              \
    GP_FUNCTION gp_certheta_##name(GEN tau, GEN z, GEN options, GEN *rad, long bits) {                               \
        return form("certheta_" #name, (call){function, 1, selector, .count = outputs}, tau, z, options, rad, bits); \
    }

OF_TAU_AND_Z(jacobi, jacobi_thetas, 0, 4)
OF_TAU(eta, modular, 1, CERTHETA_MODULAR_ETA, 1)
OF_TAU(j, modular, 1, CERTHETA_MODULAR_J, 1)
OF_TAU(lambda, modular, 1, CERTHETA_MODULAR_LAMBDA, 1)
OF_TAU(delta, modular, 1, CERTHETA_MODULAR_DELTA, 1)
OF_TAU_AND_Z(wp, weierstrass, CERTHETA_WEIERSTRASS_P, 1)
OF_TAU_AND_Z(wp_prime, weierstrass, CERTHETA_WEIERSTRASS_P_PRIME, 1)
OF_TAU_AND_Z(zeta, weierstrass, CERTHETA_WEIERSTRASS_ZETA, 1)
OF_TAU_AND_Z(sigma, weierstrass, CERTHETA_WEIERSTRASS_SIGMA, 1)
OF_TAU(psi4, siegel, 2, CERTHETA_SIEGEL_PSI4, 1)
OF_TAU(psi6, siegel, 2, CERTHETA_SIEGEL_PSI6, 1)
OF_TAU(chi5, siegel, 2, CERTHETA_SIEGEL_CHI5, 1)
OF_TAU(chi10, siegel, 2, CERTHETA_SIEGEL_CHI10, 1)
OF_TAU(chi12, siegel, 2, CERTHETA_SIEGEL_CHI12, 1)
OF_TAU(chi35, siegel, 2, CERTHETA_SIEGEL_CHI35, 1)
OF_TAU(igusa, igusa, 2, 0, 3)
OF_TAU(rosenhain, rosenhain, 2, 0, 3)
OF_TAU(sextic, sextic, 2, 0, 7)

GP_FUNCTION gp_certheta_eisenstein(GEN tau, long weight, GEN options, GEN *rad, long bits) {
    const char *name = "certheta_eisenstein";
    return form(name, (call){eisenstein, 1, to_int(name, weight), .count = 1}, tau, NULL, options, rad, bits);
}
