/* Requests of every kind at seeded points, for the tests of the library as a guest in a process. */
#ifndef REQUESTS_H
#define REQUESTS_H

#include <sys/wait.h>
#include <unistd.h>

#include "forms.h"

enum { AUTO, SERIES, DUPLICATION, NEWTON };

/* These follow the families of forms. */
enum { JET = FAMILIES, ONE, BATCH, REDUCE, MEAN };

typedef enum {
    GENERIC,
    CONSTANTS, /* z = 0 */
    FLAT,      /* Im tau is 2^20 times smaller, so that it needs reduction */
    TALL,      /* the diagonal of Im tau is 2^23 times larger */
    ZERO,      /* z is so near a half period that the precision rises in vain, for relative accuracy */
    LONG       /* the inputs have ten million bits */
} shape;

typedef struct {
    int function, g;
    long bits;
    int method;
    int selector; /* the order of a jet, the points of a batch, a characteristic, or a form */
    shape shape;
} request;

typedef struct {
    request request;
    balls in, out; /* `in` holds every z, and then every tau */
    certheta_options *options;
} job;

/* A nearly reduced point, whose mantissas are full. */
static inline void set_random_point(mpc_ptr z, mpc_ptr tau, int g, gmp_randstate_t random) {
    for (int j = 0; j < g; j++) {
        mpc_urandom(z + j, random);
        mpc_div_2ui(z + j, z + j, 2, MPC_RNDNN);
        for (int k = 0; k <= j; k++) {
            mpc_ptr x = tau + j * g + k;
            mpc_urandom(x, random);
            mpfr_sub_d(mpc_realref(x), mpc_realref(x), 0.5, MPFR_RNDN);
            mpfr_div_si(mpc_imagref(x), mpc_imagref(x), 2 * g, MPFR_RNDN);
            if (j == k) mpfr_add_d(mpc_imagref(x), mpc_imagref(x), 1 + 0.1 * j, MPFR_RNDN);
            mpc_set(tau + k * g + j, x, MPC_RNDNN);
        }
    }
}

static inline size_t outputs_of(request r) {
    size_t all = (size_t)1 << 2 * r.g, jet = 1;
    switch (r.function) {
    case JET:
        for (int j = 1; j <= r.g; j++) jet = jet * (size_t)(r.selector + j) / (size_t)j;
        return all * jet;
    case BATCH: return all * (size_t)r.selector;
    case REDUCE: return (size_t)(r.g * r.g);
    case ONE:
    case MEAN: return 1;
    default: return families[r.function].outputs;
    }
}

static inline int points_of(request r) { return r.function == BATCH ? r.selector : r.function == MEAN ? 1 << r.g : 1; }

static inline mpc_ptr tau_of(job j) { return j.in.mid + points_of(j.request) * j.request.g; }

static inline job job_new(request r, unsigned long seed) {
    int g = r.g, points = points_of(r);
    long input_bits = r.shape == LONG ? 10000000 : r.shape == ZERO ? 4 * r.bits + 100000 : r.bits;
    job j = {r, balls_new((size_t)(points * g * (g + 1)), input_bits), balls_new(outputs_of(r), r.bits),
             certheta_options_new()};
    mpc_ptr z = j.in.mid, tau = tau_of(j);
    gmp_randstate_t random;
    gmp_randinit_lc_2exp_size(random, 64);
    gmp_randseed_ui(random, seed);
    for (int n = 0; n < points; n++) set_random_point(z + n * g, tau + n * g * g, g, random);
    gmp_randclear(random);
    for (int k = 0; k < g * g; k++) {
        long shift = r.shape == FLAT ? -20 : r.shape == TALL && k % (g + 1) == 0 ? 23 : 0;
        mpfr_mul_2si(mpc_imagref(tau + k), mpc_imagref(tau + k), shift, MPFR_RNDN);
    }
    for (int k = 0; k < g; k++) {
        if (r.shape == CONSTANTS) mpc_set_ui(z + k, 0, MPC_RNDNN);
        if (r.shape == FLAT) mpfr_set_zero(mpc_imagref(z + k), 1);
        if (r.shape == ZERO) mpc_div_2ui(z + k, tau + k, 1, MPC_RNDNN);
    }
    if (r.shape == ZERO) mpfr_nextabove(mpc_realref(z));
    if (r.function == JACOBI) mpc_div_2ui(tau, tau, 2, MPC_RNDNN);
    certheta_options_set_method(j.options, r.method);
    certheta_options_set_accuracy(j.options, r.shape == ZERO);
    return j;
}

static inline int job_run(job j) {
    request r = j.request;
    mpc_ptr out = j.out.mid, z = j.in.mid, tau = tau_of(j);
    mpfr_ptr rad = j.out.rad;
    switch (r.function) {
    case JET: return certheta_jet(out, rad, r.g, z, tau, r.selector, j.options);
    case ONE: return certheta_one(out, rad, r.g, z, tau, r.selector, j.options);
    case BATCH: return certheta_batch(out, rad, r.g, z, tau, CERTHETA_ALL, (size_t)r.selector, j.options);
    case REDUCE: return certheta_reduce(out, rad, NULL, r.g, tau, j.options);
    case MEAN: return certheta_borchardt_mean(out, rad, r.g, z, 0, NULL, j.options);
    default: return call_form((family)r.function, r.selector, j.out, families[r.function].inputs == 2 ? z : tau, j.options);
    }
}

static inline void job_free(job j) {
    balls_free(j.in);
    balls_free(j.out);
    certheta_options_free(j.options);
}

static inline void describe(FILE *file, request r) {
    static const char *const functions[] = {"jet", "one", "batch", "reduce", "mean"};
    static const char *const methods[] = {"auto", "series", "duplication", "newton"};
    static const char *const shapes[] = {"generic", "constants", "flat", "tall", "zero", "long"};
    fprintf(file, "%-11s %4d  genus %2d %9ld bits  %-11s %-9s ",
            r.function < JET ? families[r.function].name : functions[r.function - JET], r.selector, r.g, r.bits,
            methods[r.method], shapes[r.shape]);
}

/* Waits for a child, and returns its exit code, or -1 if it has crashed. */
static inline int exit_code(pid_t child) {
    int status;
    return child > 0 && waitpid(child, &status, 0) == child && WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

/* A field of /proc/self/status, such as "VmSize:", which is in KiB. */
static inline long process_status(const char *field) {
    char line[256];
    long value = -1;
    FILE *file = fopen("/proc/self/status", "r");
    while (file && fgets(line, sizeof line, file)) {
        if (strncmp(line, field, strlen(field)) == 0) value = atol(line + strlen(field));
    }
    if (file) fclose(file);
    return value;
}

/* The estimate in the message of a call that has been refused for lack of memory, or 0. */
static inline long megabytes_needed(void) {
    const char *text = strstr(certheta_last_error(), "needs about ");
    return text ? atol(text + strlen("needs about ")) : 0;
}

#endif
