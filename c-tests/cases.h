/* Reads the reference values that scripts/generate/make_reference.py takes from FLINT. */
#ifndef CASES_H
#define CASES_H

#include "check.h"

/* The values are good to this many bits. */
enum { REFERENCE_BITS = 340 };

typedef struct {
    char name[32];
    int g, order;
    size_t jet; /* the coefficients of one characteristic */
    balls z, tau, values;
} reference;

static inline balls read_balls(FILE *file, size_t count) {
    balls x = balls_new(count, REFERENCE_BITS + 16);
    for (size_t k = 0; k < count; k++) {
        if (!mpfr_inp_str(mpc_realref(x.mid + k), file, 0, MPFR_RNDN) ||
            !mpfr_inp_str(mpc_imagref(x.mid + k), file, 0, MPFR_RNDN)) {
            fprintf(stderr, "the reference file is damaged\n");
            exit(1);
        }
    }
    return x;
}

/* Calls `test` on each case, and names those on which a check fails. */
static inline void for_each_case(void (*test)(const reference *)) {
    FILE *file = fopen("c-tests/data/theta.txt", "r");
    reference c;
    if (!CHECK(file != NULL)) return;
    while (fscanf(file, "%31s %d %d", c.name, &c.g, &c.order) == 3) {
        c.jet = 1;
        for (int j = 1; j <= c.g; j++) c.jet = c.jet * (size_t)(c.order + j) / (size_t)j;
        c.z = read_balls(file, (size_t)c.g);
        c.tau = read_balls(file, (size_t)(c.g * c.g));
        c.values = read_balls(file, c.jet << 2 * c.g);
        int failed = checks_failed;
        test(&c);
        if (checks_failed > failed) fprintf(stderr, "in the case %s of genus %d\n", c.name, c.g);
        balls_free(c.z);
        balls_free(c.tau);
        balls_free(c.values);
    }
    CHECK(feof(file));
    fclose(file);
}

/* The total order of coefficient j of a jet. */
static inline int degree_of(const reference *c, size_t j) {
    int degree = 0;
    for (size_t count = 1; count <= j; count = count * (size_t)(c->g + degree) / (size_t)degree) degree++;
    return degree;
}

/* The M of the accuracy promise: the largest of `values` up to this total order. */
static inline mpc_srcptr largest_of(const reference *c, balls values, int degree) {
    mpc_srcptr largest = values.mid;
    for (size_t k = 0; k < values.count; k++) {
        if (degree_of(c, k % c->jet) <= degree && mpc_cmp_abs(values.mid + k, largest) > 0) largest = values.mid + k;
    }
    return largest;
}

static inline int is_zero(mpc_srcptr x) { return mpc_cmp_si(x, 0) == 0; }

#endif
