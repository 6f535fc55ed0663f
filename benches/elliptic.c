/* Times the elliptic functions beside FLINT and PARI, on one thread. scripts/bench/elliptic builds and runs it.
 *
 * An argument that is a number is a precision. Any other chooses the rows whose names begin with it. */
#define _POSIX_C_SOURCE 200809L
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include <certheta.h>
#include <pari/pari.h>

enum { POINTS = 4, MAX_ARGUMENTS = 4, MAX_OUTPUTS = 4, ROUNDS = 5 };

/* FLINT comes without headers. A complex ball is two real ones, each a midpoint of four words and a radius of two. */
typedef struct {
    long parts[2][6];
} acb;
void arf_set_mpfr(long *, mpfr_srcptr);
void acb_agm(acb *, const acb *, const acb *, long);
void acb_elliptic_k(acb *, const acb *, long);
void acb_elliptic_e(acb *, const acb *, long);
void acb_elliptic_pi(acb *, const acb *, const acb *, long);
void acb_elliptic_f(acb *, const acb *, const acb *, int, long);
void acb_elliptic_e_inc(acb *, const acb *, const acb *, int, long);
void acb_elliptic_pi_inc(acb *, const acb *, const acb *, const acb *, int, long);
void acb_elliptic_rf(acb *, const acb *, const acb *, const acb *, int, long);
void acb_elliptic_rg(acb *, const acb *, const acb *, const acb *, int, long);
void acb_elliptic_rj(acb *, const acb *, const acb *, const acb *, const acb *, int, long);

/* The arguments of one point, for each library. */
typedef struct {
    mpc_t ours[MAX_ARGUMENTS];
    acb flint[MAX_ARGUMENTS];
    GEN pari[MAX_ARGUMENTS];
    certheta_lattice *lattice;
} point;

typedef struct subject subject;
typedef void call(const subject *, point *);

struct subject {
    const char *name;
    /* A CERTHETA_ELLIPTIC constant, or whatever else the calls want to know. */
    int function;
    /* Ours, FLINT's and PARI's. A peer that lacks the function has NULL. */
    call *calls[3];
    /* Each row is timed at points near these arguments, and again at their real parts. */
    double arguments[MAX_ARGUMENTS][2];
    /* If not NULL, it runs for each point before the clock starts. */
    call *prepare;
};

static long bits;
static certheta_options *options;
static mpc_t out[MAX_OUTPUTS];
static mpfr_t rad[MAX_OUTPUTS];
static acb result[MAX_OUTPUTS];

static void succeed(int status) {
    if (status != CERTHETA_OK) {
        fprintf(stderr, "%s\n", certheta_last_error());
        exit(1);
    }
}

static void elliptic(const subject *r, point *p) { succeed(certheta_elliptic(out[0], rad[0], r->function, p->ours[0], 1, options)); }

/* Defines a call, in which x holds the arguments. */
#define FLINT(name, statement) \
    static void name(const subject *r, point *p) { const acb *x = p->flint; (void)r; statement; }
#define PARI(name, statement) \
    static void name(const subject *r, point *p) { GEN *x = p->pari; long prec = nbits2prec(bits); pari_sp top = avma; (void)r; statement; set_avma(top); }

FLINT(flint_agm, acb_agm(result, x, x + 1, bits))
FLINT(flint_k, acb_elliptic_k(result, x, bits))
FLINT(flint_e, acb_elliptic_e(result, x, bits))
FLINT(flint_pi, acb_elliptic_pi(result, x, x + 1, bits))
FLINT(flint_f, acb_elliptic_f(result, x, x + 1, 0, bits))
FLINT(flint_e_incomplete, acb_elliptic_e_inc(result, x, x + 1, 0, bits))
FLINT(flint_pi_incomplete, acb_elliptic_pi_inc(result, x, x + 1, x + 2, 0, bits))
FLINT(flint_rf, acb_elliptic_rf(result, x, x + 1, x + 2, 0, bits))
FLINT(flint_rc, acb_elliptic_rf(result, x, x + 1, x + 1, 0, bits))
FLINT(flint_rd, acb_elliptic_rj(result, x, x + 1, x + 2, x + 2, 0, bits))
FLINT(flint_rg, acb_elliptic_rg(result, x, x + 1, x + 2, 0, bits))
FLINT(flint_rj, acb_elliptic_rj(result, x, x + 1, x + 2, x + 3, 0, bits))
PARI(pari_agm, agm(x[0], x[1], prec))
PARI(pari_k, ellK(x[0], prec))
PARI(pari_e, ellE(x[0], prec))

/* PARI takes the modulus k, and gets it for nothing. */
static void modulus_for_pari(const subject *r, point *p) {
    (void)r;
    p->pari[0] = gsqrt(p->pari[0], nbits2prec(bits));
}

#include "lattices.h"

static const subject rows[] = {
    {"agm", CERTHETA_ELLIPTIC_AGM, {elliptic, flint_agm, pari_agm}, {{1.3, 0.4}, {0.6, -0.7}}, NULL},
    {"K", CERTHETA_ELLIPTIC_K, {elliptic, flint_k, pari_k}, {{0.6, 0.4}}, modulus_for_pari},
    {"E", CERTHETA_ELLIPTIC_E, {elliptic, flint_e, pari_e}, {{0.6, 0.4}}, modulus_for_pari},
    {"Pi", CERTHETA_ELLIPTIC_PI, {elliptic, flint_pi, NULL}, {{0.3, -0.2}, {0.6, 0.4}}, NULL},
    {"inc F", CERTHETA_ELLIPTIC_F, {elliptic, flint_f, NULL}, {{0.9, 0.2}, {0.6, 0.4}}, NULL},
    {"inc E", CERTHETA_ELLIPTIC_E_INCOMPLETE, {elliptic, flint_e_incomplete, NULL}, {{0.9, 0.2}, {0.6, 0.4}}, NULL},
    {"inc Pi", CERTHETA_ELLIPTIC_PI_INCOMPLETE, {elliptic, flint_pi_incomplete, NULL}, {{0.3, -0.2}, {0.9, 0.2}, {0.6, 0.4}}, NULL},
    {"R_F", CERTHETA_ELLIPTIC_RF, {elliptic, flint_rf, NULL}, {{0.7, 0.4}, {1.6, -0.9}, {2.9, 0.5}}, NULL},
    {"R_C", CERTHETA_ELLIPTIC_RC, {elliptic, flint_rc, NULL}, {{0.7, 0.4}, {1.6, -0.9}}, NULL},
    {"R_D", CERTHETA_ELLIPTIC_RD, {elliptic, flint_rd, NULL}, {{0.7, 0.4}, {1.6, -0.9}, {2.9, 0.5}}, NULL},
    {"R_G", CERTHETA_ELLIPTIC_RG, {elliptic, flint_rg, NULL}, {{0.7, 0.4}, {1.6, -0.9}, {2.9, 0.5}}, NULL},
    {"R_J", CERTHETA_ELLIPTIC_RJ, {elliptic, flint_rj, NULL}, {{0.7, 0.4}, {1.6, -0.9}, {2.9, 0.5}, {1.2, 0.3}}, NULL},
    {"tau from j", CERTHETA_ELLIPTIC_TAU_FROM_J, {elliptic, NULL, NULL}, {{2500, 900}}, NULL},
    LATTICE_ROWS,
};

static GEN to_pari(mpfr_srcptr x) {
    char *text;
    mpfr_asprintf(&text, "%.*Re", (int)(bits / 3 + 5), x);
    GEN y = text[0] == '-' ? gneg(strtor(text + 1, nbits2prec(bits))) : strtor(text, nbits2prec(bits));
    mpfr_free_str(text);
    return y;
}

/* The mantissas fill the precision. */
static void set_point(point *p, const subject *r, int k, int is_real) {
    for (int j = 0; j < MAX_ARGUMENTS; j++) {
        double re = r->arguments[j][0] * (1 + 0.03 * k * (j % 2 ? 1 : -1)), im = r->arguments[j][1] * (1 - 0.05 * k);
        mpc_set_prec(p->ours[j], bits);
        mpc_set_d_d(p->ours[j], 1009 * re, is_real ? 0 : 1009 * im, MPC_RNDNN);
        mpc_div_ui(p->ours[j], p->ours[j], 1013, MPC_RNDNN);
        arf_set_mpfr(p->flint[j].parts[0], mpc_realref(p->ours[j]));
        arf_set_mpfr(p->flint[j].parts[1], mpc_imagref(p->ours[j]));
        p->pari[j] = to_pari(mpc_realref(p->ours[j]));
        if (!mpfr_zero_p(mpc_imagref(p->ours[j]))) p->pari[j] = mkcomplex(p->pari[j], to_pari(mpc_imagref(p->ours[j])));
    }
    if (r->prepare != NULL) r->prepare(r, p);
}

static double microseconds(const subject *r, int who, point *points, long calls) {
    struct timespec start, end;
    clock_gettime(CLOCK_MONOTONIC, &start);
    for (long k = 0; k < calls; k++) r->calls[who](r, points + k % POINTS);
    clock_gettime(CLOCK_MONOTONIC, &end);
    return ((double)(end.tv_sec - start.tv_sec) * 1e6 + (double)(end.tv_nsec - start.tv_nsec) / 1e3) / (double)calls;
}

/* The best of a few rounds of about 2 ms, taken in turns. A call of over 0.1 s gets no round after the first. */
static void time_row(const subject *r, point *points, int is_real) {
    pari_sp top = avma;
    double best[3] = {0};
    for (int k = 0; k < POINTS; k++) set_point(points + k, r, k, is_real);
    for (int round = 0; round <= ROUNDS; round++) {
        for (int who = 0; who < 3; who++) {
            if (r->calls[who] == NULL || best[who] > 1e5) continue;
            long calls = round == 0 || best[who] > 2000 ? 1 : POINTS * (1 + (long)(500 / best[who]));
            double time = microseconds(r, who, points, calls);
            if (round <= 1 || time < best[who]) best[who] = time;
        }
    }
    double peer = best[2] > 0 && (best[1] == 0 || best[2] < best[1]) ? best[2] : best[1];
    printf("| %-12s | %-7s | %7ld |", r->name, is_real ? "real" : "complex", bits);
    for (int who = 0; who < 3; who++) best[who] > 0 ? printf(" %11.2f |", best[who]) : printf(" %11s |", "");
    peer > 0 ? printf(" %6.2f |\n", peer / best[0]) : printf(" %6s |\n", "");
    fflush(stdout);
    set_avma(top);
}

int main(int argc, char **argv) {
    static point points[POINTS];
    long precisions[16] = {53, 256, 4096, 65536};
    int precision_count = 0, name_count = 0;
    for (int j = 1; j < argc; j++) {
        if (atol(argv[j]) <= 0) name_count++;
        else if (precision_count < 16) precisions[precision_count++] = atol(argv[j]);
    }
    pari_init_opts((size_t)1 << 29, 0, INIT_DFTm | INIT_noINTGMPm);
    options = certheta_options_new();
    certheta_options_set_threads(options, 1);
    for (int k = 0; k < MAX_OUTPUTS; k++) mpc_init2(out[k], 53), mpfr_init2(rad[k], 30);
    for (int k = 0; k < POINTS * MAX_ARGUMENTS; k++) mpc_init2(points[k / MAX_ARGUMENTS].ours[k % MAX_ARGUMENTS], 53);
    printf("| function     | input   |    bits |    ours, us |   FLINT, us |    PARI, us |  ratio |\n|---|---|---|---|---|---|---|\n");
    for (const subject *r = rows; r < rows + sizeof rows / sizeof *rows; r++) {
        int is_chosen = name_count == 0;
        for (int j = 1; j < argc; j++) is_chosen |= strncmp(r->name, argv[j], strlen(argv[j])) == 0;
        for (int j = 0; is_chosen && j < 2 * (precision_count ? precision_count : 4); j++) {
            bits = precisions[j / 2];
            for (int k = 0; k < MAX_OUTPUTS; k++) mpc_set_prec(out[k], bits);
            time_row(r, points, j % 2 == 0);
        }
    }
    return 0;
}
