/* The rows of elliptic.c for Jacobi's functions and for lattices.
 *
 * The arguments of a lattice row are z and tau. FLINT has no prepared lattice, so each function has two rows: in one the
 * lattice is made before the clock starts, for us and for PARI, and in the other it is made within each call. */

void acb_elliptic_p(acb *, const acb *, const acb *, long);
void acb_elliptic_p_prime(acb *, const acb *, const acb *, long);
void acb_elliptic_zeta(acb *, const acb *, const acb *, long);
void acb_elliptic_sigma(acb *, const acb *, const acb *, long);
void acb_elliptic_p_jet(acb *, const acb *, const acb *, long, long);
void acb_elliptic_inv_p(acb *, const acb *, const acb *, long);
void acb_elliptic_invariants(acb *, acb *, const acb *, long);
void acb_elliptic_roots(acb *, acb *, acb *, const acb *, long);

/* These follow the CERTHETA_WEIERSTRASS constants, and the CERTHETA_LATTICE constants follow CONSTANTS. */
enum { JET = 4, INVERSE, CONSTANTS };

static certheta_lattice *new_lattice(int origin, mpc_srcptr data) {
    certheta_lattice *lattice;
    succeed(certheta_lattice_new(&lattice, origin, data, options));
    return lattice;
}

static int on_lattice(const certheta_lattice *lattice, int function, mpc_srcptr z) {
    if (function == JET) return certheta_lattice_jet(out[0], rad[0], lattice, MAX_OUTPUTS - 1, z, 1, options);
    if (function == INVERSE) return certheta_lattice_inverse(out[0], rad[0], lattice, z, NULL, 1, options);
    if (function >= CONSTANTS) return certheta_lattice_constants(out[0], rad[0], lattice, function - CONSTANTS, options);
    return certheta_lattice_evaluate(out[0], rad[0], lattice, function, z, 1, options);
}

static void kept(const subject *r, point *p) { succeed(on_lattice(p->lattice, r->function, p->ours[0])); }

static void fresh(const subject *r, point *p) {
    certheta_lattice *lattice = new_lattice(CERTHETA_FROM_TAU, p->ours[1]);
    succeed(on_lattice(lattice, r->function, p->ours[0]));
    certheta_lattice_free(lattice);
}

/* Here the arguments are z, g2 and g3. */
static void from_invariants(const subject *r, point *p) {
    certheta_lattice *lattice = new_lattice(CERTHETA_FROM_INVARIANTS, p->ours[1]);
    succeed(on_lattice(lattice, r->function, p->ours[0]));
    certheta_lattice_free(lattice);
}

/* The second argument is turned by i, so a real one gives a rectangular lattice. PARI gets its periods. */
static void make_tau(const subject *r, point *p) {
    (void)r;
    mpc_mul_i(p->ours[1], p->ours[1], 1, MPC_RNDNN);
    arf_set_mpfr(p->flint[1].parts[0], mpc_realref(p->ours[1]));
    arf_set_mpfr(p->flint[1].parts[1], mpc_imagref(p->ours[1]));
    p->pari[1] = mkvec2(gmul(p->pari[1], gen_I()), gen_1);
}

static void make_lattice(const subject *r, point *p) {
    make_tau(r, p);
    certheta_lattice_free(p->lattice);
    p->lattice = new_lattice(CERTHETA_FROM_TAU, p->ours[1]);
    succeed(on_lattice(p->lattice, r->function, p->ours[0]));
    p->pari[1] = ellperiods(p->pari[1], 1, nbits2prec(bits));
}

/* y^2 = x^3 - g2 x/4 - g3/4. */
static GEN pari_curve(GEN g2, GEN g3, long prec) { return ellinit(mkvec2(gdivgs(g2, -4), gdivgs(g3, -4)), NULL, prec); }

/* PARI inverts p on a curve, whose roots and periods it keeps, and gets both coordinates of the point. */
static void make_curve(const subject *r, point *p) {
    long prec = nbits2prec(bits);
    make_lattice(r, p);
    GEN *x = p->pari, g2 = elleisnum(x[1], 4, prec), g3 = elleisnum(x[1], 6, prec);
    g2 = gdivgs(g2, 12), g3 = gdivgs(g3, -216);
    if (typ(x[0]) == t_REAL) g2 = real_i(g2), g3 = real_i(g3);
    x[2] = pari_curve(g2, g3, prec);
    x[3] = mkvec2(x[0], gsqrt(gsub(gpowgs(x[0], 3), gdivgs(gadd(gmul(g2, x[0]), g3), 4)), prec));
    zell(x[2], x[3], prec);
}

static void second_modulus_for_pari(const subject *r, point *p) {
    (void)r;
    p->pari[1] = gsqrt(p->pari[1], nbits2prec(bits));
}

FLINT(flint_p, acb_elliptic_p(result, x, x + 1, bits))
FLINT(flint_p_prime, acb_elliptic_p_prime(result, x, x + 1, bits))
FLINT(flint_zeta, acb_elliptic_zeta(result, x, x + 1, bits))
FLINT(flint_sigma, acb_elliptic_sigma(result, x, x + 1, bits))
FLINT(flint_jet, acb_elliptic_p_jet(result, x, x + 1, MAX_OUTPUTS, bits))
FLINT(flint_inverse, acb_elliptic_inv_p(result, x, x + 1, bits))
FLINT(flint_invariants, acb_elliptic_invariants(result, result + 1, x + 1, bits))
FLINT(flint_roots, acb_elliptic_roots(result, result + 1, result + 2, x + 1, bits))
PARI(pari_jacobi, elljacobi(x[0], x[1], prec))
PARI(pari_p, ellwp0(x[1], x[0], 0, prec))
PARI(pari_p_prime, ellwp0(x[1], x[0], 1, prec))
PARI(pari_zeta, ellzeta(x[1], x[0], prec))
PARI(pari_sigma, ellsigma(x[1], x[0], 0, prec))
PARI(pari_inverse, zell(x[2], x[3], prec))
PARI(pari_quasi_periods, elleta(x[1], prec))
PARI(pari_invariants, elleisnum(x[1], 4, prec); elleisnum(x[1], 6, prec))
PARI(pari_periods, GEN curve = pari_curve(x[1], x[2], prec); ellR_omega(curve, prec); obj_free(curve))
PARI(pari_p_from_invariants, GEN curve = pari_curve(x[1], x[2], prec); ellwp0(curve, x[0], 0, prec); obj_free(curve))

#define Z_TAU {{0.31, 0.17}, {1.13, -0.23}}
#define Z_INVARIANTS {{0.31, 0.17}, {5.1, 3.2}, {1.2, 0.7}}
#define BOTH_ROWS(name, function, flint, pari)                                \
    {"lat " name, function, {kept, flint, pari}, Z_TAU, make_lattice},        \
    {"new " name, function, {fresh, flint, pari}, Z_TAU, make_tau}
#define LATTICE_ROWS                                                                                                   \
    {"sn cn dn", CERTHETA_ELLIPTIC_SN_CN_DN, {elliptic, NULL, pari_jacobi}, {{0.9, 0.3}, {0.6, 0.4}}, second_modulus_for_pari}, \
    {"amplitude", CERTHETA_ELLIPTIC_AMPLITUDE, {elliptic, NULL, NULL}, {{0.9, 0.3}, {0.6, 0.4}}, NULL},                \
    {"nome", CERTHETA_ELLIPTIC_NOME, {elliptic, NULL, NULL}, {{0.6, 0.4}}, NULL},                                      \
    {"m from nome", CERTHETA_ELLIPTIC_M_FROM_NOME, {elliptic, NULL, NULL}, {{0.06, 0.04}}, NULL},                      \
    {"tau from m", CERTHETA_ELLIPTIC_TAU_FROM_M, {elliptic, NULL, NULL}, {{0.6, 0.4}}, NULL},                          \
    BOTH_ROWS("p", CERTHETA_WEIERSTRASS_P, flint_p, pari_p),                                                           \
    BOTH_ROWS("p'", CERTHETA_WEIERSTRASS_P_PRIME, flint_p_prime, pari_p_prime),                                        \
    BOTH_ROWS("zeta", CERTHETA_WEIERSTRASS_ZETA, flint_zeta, pari_zeta),                                               \
    BOTH_ROWS("sigma", CERTHETA_WEIERSTRASS_SIGMA, flint_sigma, pari_sigma),                                           \
    BOTH_ROWS("jet", JET, flint_jet, NULL),                                                                            \
    {"lat inverse", INVERSE, {kept, flint_inverse, pari_inverse}, {{9.3, 1.7}, {1.13, -0.23}}, make_curve},            \
    {"new inverse", INVERSE, {fresh, flint_inverse, NULL}, {{9.3, 1.7}, {1.13, -0.23}}, make_tau},                     \
    {"lat g2 g3", CONSTANTS + CERTHETA_LATTICE_INVARIANTS, {kept, flint_invariants, pari_invariants}, Z_TAU, make_lattice}, \
    {"lat roots", CONSTANTS + CERTHETA_LATTICE_ROOTS, {kept, flint_roots, NULL}, Z_TAU, make_lattice},                 \
    {"lat quasi", CONSTANTS + CERTHETA_LATTICE_QUASI_PERIODS, {kept, NULL, pari_quasi_periods}, Z_TAU, make_lattice},  \
    {"new quasi", CONSTANTS + CERTHETA_LATTICE_QUASI_PERIODS, {fresh, NULL, pari_quasi_periods}, Z_TAU, make_tau},     \
    {"new g2 g3", CONSTANTS + CERTHETA_LATTICE_INVARIANTS, {fresh, flint_invariants, pari_invariants}, Z_TAU, make_tau}, \
    {"new roots", CONSTANTS + CERTHETA_LATTICE_ROOTS, {fresh, flint_roots, NULL}, Z_TAU, make_tau},                    \
    {"g2 g3 period", CONSTANTS + CERTHETA_LATTICE_PERIODS, {from_invariants, NULL, pari_periods}, Z_INVARIANTS, NULL}, \
    {"g2 g3 p", CERTHETA_WEIERSTRASS_P, {from_invariants, NULL, pari_p_from_invariants}, Z_INVARIANTS, NULL}
