/* Curves for the tests, and arithmetic in their period lattices. */
#ifndef CURVES_H
#define CURVES_H

#include "check.h"

#define RND MPC_RNDNN

static inline unsigned next_random(void) {
    static unsigned long state = 20261221;
    state = state * 6364136223846793005UL + 1442695040888963407UL;
    return (unsigned)(state >> 33);
}

/* A multiple of 1/1024 between -2 and 2. */
static inline double random_part(void) { return (double)(next_random() % 4096) / 1024 - 2; }

static inline certheta_curve *curve_of(balls f, const certheta_options *options) {
    certheta_curve *curve = NULL;
    CHECK_OK(certheta_curve_new(&curve, f.mid, (int)f.count, NULL, 0, options));
    return curve;
}

/* Random Gaussian integers, or integers. */
static inline balls random_polynomial(int degree, int is_real) {
    balls f = balls_new(degree + 1, 53);
    for (int k = 0; k <= degree; k++) {
        long re = (long)(next_random() % 41) - 20, im = is_real ? 0 : (long)(next_random() % 41) - 20;
        mpc_set_si_si(f.mid + k, re == 0 ? 21 : re, im, RND);
    }
    return f;
}

/* The monic polynomial with these roots. It is exact if the precision is long enough. */
static inline balls polynomial_with_roots(balls roots, mpfr_prec_t precision) {
    balls f = balls_new(roots.count + 1, precision), term = balls_new(1, precision);
    mpc_set_ui(f.mid, 1, RND);
    for (size_t k = 0; k < roots.count; k++) {
        for (size_t n = k + 2; n-- > 0;) {
            mpc_mul(term.mid, f.mid + n, roots.mid + k, RND);
            mpc_neg(f.mid + n, term.mid, RND);
            if (n > 0) mpc_add(f.mid + n, f.mid + n, f.mid + n - 1, RND);
        }
    }
    balls_free(term);
    return f;
}

static inline void evaluate(mpc_ptr value, balls f, mpc_srcptr x) {
    mpc_set_ui(value, 0, RND);
    for (size_t n = f.count; n-- > 0;) mpc_fma(value, value, x, f.mid + n, RND);
}

/* An e with |x| < 2^e, or a very low one for 0. */
static inline long size_of(mpc_srcptr x) {
    long re = mpfr_zero_p(mpc_realref(x)) ? -100000000 : mpfr_get_exp(mpc_realref(x));
    long im = mpfr_zero_p(mpc_imagref(x)) ? -100000000 : mpfr_get_exp(mpc_imagref(x));
    return mpfr_number_p(mpc_realref(x)) && mpfr_number_p(mpc_imagref(x)) ? (re > im ? re : im) + 1 : 100000000;
}

/* Whether |x - y| is under about 2^exponent. */
static inline int is_near(mpc_srcptr x, mpc_srcptr y, long exponent) {
    balls difference = balls_new(1, 32);
    mpc_sub(difference.mid, x, y, RND);
    int holds = size_of(difference.mid) <= exponent;
    balls_free(difference);
    return holds;
}

/* Solves the n by n system in the first columns of the rows, which have `width` entries. The later columns get the solutions. */
static inline void solve(balls rows, int n, int width) {
    balls t = balls_new(2, mpc_get_prec(rows.mid));
    for (int j = 0; j < n; j++) {
        int pivot = j;
        for (int i = j; i < n; i++) pivot = mpc_cmp_abs(rows.mid + i * width + j, rows.mid + pivot * width + j) > 0 ? i : pivot;
        for (int k = 0; k < width; k++) mpc_swap(rows.mid + j * width + k, rows.mid + pivot * width + k);
        mpc_ui_div(t.mid, 1, rows.mid + j * width + j, RND);
        for (int k = j; k < width; k++) mpc_mul(rows.mid + j * width + k, rows.mid + j * width + k, t.mid, RND);
        for (int i = 0; i < n; i++) {
            mpc_neg(t.mid, rows.mid + i * width + j, RND);
            for (int k = j; k < width && i != j; k++) {
                mpc_mul(t.mid + 1, t.mid, rows.mid + j * width + k, RND);
                mpc_add(rows.mid + i * width + k, rows.mid + i * width + k, t.mid + 1, RND);
            }
        }
    }
    balls_free(t);
}

/* Whether z = m + tau n for integer vectors, to this many bits after the point. Unless it is NULL, `mn` gets m and n. */
static inline int is_period(mpc_srcptr z, balls tau, int g, long bits, long *mn) {
    mpfr_prec_t precision = mpc_get_prec(tau.mid) + 64;
    balls system = balls_new(g * (g + 1), precision), t = balls_new(2, precision);
    for (int j = 0; j < g; j++) {
        for (int k = 0; k <= g; k++) mpc_set_fr(system.mid + j * (g + 1) + k, mpc_imagref(k < g ? tau.mid + j * g + k : z + j), RND);
    }
    solve(system, g, g + 1);
    int holds = 1;
    for (int j = 0; j < g; j++) {
        mpc_set(t.mid, z + j, RND);
        for (int k = 0; k < g; k++) {
            long n = mpfr_get_si(mpc_realref(system.mid + k * (g + 1) + g), MPFR_RNDN);
            mpc_mul_si(t.mid + 1, tau.mid + j * g + k, n, RND);
            mpc_sub(t.mid, t.mid, t.mid + 1, RND);
            if (mn) mn[g + k] = n;
        }
        long m = mpfr_get_si(mpc_realref(t.mid), MPFR_RNDN);
        if (mn) mn[j] = m;
        mpc_set_si(t.mid + 1, m, RND);
        holds = holds && is_near(t.mid, t.mid + 1, -bits);
    }
    balls_free(system);
    balls_free(t);
    return holds;
}

typedef int (*curve_property)(mpc_ptr, mpfr_ptr, const certheta_curve *, const certheta_options *);

static inline balls property_of(curve_property property, const certheta_curve *curve, size_t count, mpfr_prec_t precision,
                                const certheta_options *options) {
    balls x = balls_new(count, precision);
    CHECK_OK(property(x.mid, x.rad, curve, options));
    return x;
}

static inline balls tau_of(const certheta_curve *curve, mpfr_prec_t precision) {
    int g = certheta_curve_genus(curve);
    return property_of(certheta_curve_tau, curve, g * g, precision, NULL);
}

/* The image of the sum of the points. */
static inline balls image_of(const certheta_curve *curve, balls points, mpfr_prec_t precision, const certheta_options *options) {
    balls z = balls_new(certheta_curve_genus(curve), precision);
    CHECK_OK(certheta_curve_abel_jacobi(z.mid, z.rad, curve, points.mid, NULL, points.count / 2, NULL, options));
    return z;
}

/* Points of y^2 = f, whose x are short and at most about 2^exponent. */
static inline balls random_points(balls f, int count, long exponent, mpfr_prec_t precision) {
    balls points = balls_new(2 * count, precision);
    for (int j = 0; j < count; j++) {
        mpc_ptr x = points.mid + 2 * j;
        mpc_set_d_d(x, random_part(), random_part(), RND);
        mpc_mul_2si(x, x, exponent, RND);
        evaluate(x + 1, f, x);
        mpc_sqrt(x + 1, x + 1, RND);
        if (next_random() % 2) mpc_neg(x + 1, x + 1, RND);
    }
    return points;
}

/* Whether all the balls of two lists meet in pairs. */
static inline int all_overlap(balls x, balls y) {
    int holds = x.count == y.count;
    for (size_t k = 0; holds && k < x.count; k++) holds = overlap(x, k, y, k);
    return holds;
}

#endif
