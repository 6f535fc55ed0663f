/* Helpers for the test programs. Each program ends with `return finish();`. */
#ifndef CHECK_H
#define CHECK_H

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <certheta.h>

static int checks_passed, checks_failed;

static inline int check_at(int holds, const char *text, const char *file, int line) {
    if (holds) {
        checks_passed++;
    } else {
        checks_failed++;
        fprintf(stderr, "%s:%d: failed: %s (last error: %s)\n", file, line, text, certheta_last_error());
    }
    return holds;
}

#define CHECK(condition) check_at(!!(condition), #condition, __FILE__, __LINE__)
#define CHECK_OK(call) CHECK((call) == CERTHETA_OK)
/* The call gives this status, with a message that holds this text. */
#define CHECK_FAILS(call, status, text) CHECK((call) == (status) && strstr(certheta_last_error(), text))

static inline int finish(void) {
    mpfr_free_cache();
    printf("%d passed, %d failed\n", checks_passed, checks_failed);
    return checks_failed != 0 || checks_passed == 0;
}

/* scripts/checks/valgrind sets this, to leave out what is long, and what valgrind does not emulate. */
static inline int is_under_valgrind(void) { return getenv("CERTHETA_UNDER_VALGRIND") != NULL; }

/* Complex numbers with radii. */
typedef struct {
    size_t count;
    mpc_ptr mid;
    mpfr_ptr rad;
} balls;

static inline balls balls_new(size_t count, mpfr_prec_t precision) {
    balls x = {count, (mpc_ptr)malloc(count * sizeof(mpc_t)), (mpfr_ptr)malloc(count * sizeof(mpfr_t))};
    for (size_t k = 0; k < count; k++) {
        mpc_init2(x.mid + k, precision);
        mpc_set_ui(x.mid + k, 0, MPC_RNDNN);
        mpfr_init2(x.rad + k, 30);
        mpfr_set_zero(x.rad + k, 1);
    }
    return x;
}

/* Exact numbers from pairs of doubles. */
static inline balls balls_of(size_t count, mpfr_prec_t precision, const double *parts) {
    balls x = balls_new(count, precision);
    for (size_t k = 0; k < count; k++) mpc_set_d_d(x.mid + k, parts[2 * k], parts[2 * k + 1], MPC_RNDNN);
    return x;
}

static inline void balls_free(balls x) {
    for (size_t k = 0; k < x.count; k++) {
        mpc_clear(x.mid + k);
        mpfr_clear(x.rad + k);
    }
    free(x.mid);
    free(x.rad);
}

/* Whether |x - y| <= radius. */
static inline int is_within(mpc_srcptr x, mpc_srcptr y, mpfr_srcptr radius) {
    mpc_t difference;
    mpfr_t distance;
    mpc_init2(difference, 128);
    mpfr_init2(distance, 128);
    mpc_sub(difference, x, y, MPC_RNDZZ);
    mpc_abs(distance, difference, MPFR_RNDZ);
    int holds = mpfr_lessequal_p(distance, radius);
    mpc_clear(difference);
    mpfr_clear(distance);
    return holds;
}

/* Whether ball k holds a value that is known far more accurately. */
static inline int encloses(balls x, size_t k, mpc_srcptr value) {
    return mpfr_number_p(x.rad + k) && is_within(x.mid + k, value, x.rad + k);
}

/* Whether ball j of x and ball k of y are finite and have a point in common. */
static inline int overlap(balls x, size_t j, balls y, size_t k) {
    mpfr_t radius;
    mpfr_init2(radius, 64);
    mpfr_add(radius, x.rad + j, y.rad + k, MPFR_RNDU);
    int holds = mpfr_number_p(radius) && is_within(x.mid + j, y.mid + k, radius);
    mpfr_clear(radius);
    return holds;
}

/* Whether the radius of ball k is at most 2^-bits |scale|. */
static inline int is_accurate(balls x, size_t k, long bits, mpc_srcptr scale) {
    mpfr_t allowed;
    mpfr_init2(allowed, 64);
    mpc_abs(allowed, scale, MPFR_RNDU);
    mpfr_mul_2si(allowed, allowed, -bits, MPFR_RNDU);
    int holds = mpfr_lessequal_p(x.rad + k, allowed);
    mpfr_clear(allowed);
    return holds;
}

/* Whether the first `count` balls are NaN with an infinite radius, as after a failure. */
static inline int are_spoilt(balls x, size_t count) {
    for (size_t k = 0; k < count; k++) {
        if (!mpfr_nan_p(mpc_realref(x.mid + k)) || !mpfr_nan_p(mpc_imagref(x.mid + k))) return 0;
        if (!mpfr_inf_p(x.rad + k) || mpfr_sgn(x.rad + k) < 0) return 0;
    }
    return 1;
}

/* Whether two arrays hold the same midpoints and radii. */
static inline int are_identical(balls x, balls y) {
    for (size_t k = 0; k < x.count; k++) {
        if (!mpfr_equal_p(x.rad + k, y.rad + k) || mpc_cmp(x.mid + k, y.mid + k) != 0) return 0;
    }
    return x.count == y.count;
}

#endif
