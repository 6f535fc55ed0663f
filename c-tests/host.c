/* The state of the host changes no bit of a result, and the library leaves that state as it was. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <fenv.h>
#include <pthread.h>
#ifdef __x86_64__
#include <xmmintrin.h>
#endif

#include "requests.h"

/* The first is long enough to start threads. */
static const request REQUESTS[] = {
    {JET, 2, 20000, AUTO, 0, GENERIC},   {JET, 1, 53, AUTO, 0, CONSTANTS},     {JET, 3, 53, AUTO, 0, FLAT},
    {JET, 2, 300, SERIES, 2, TALL},      {JET, 2, 1500, NEWTON, 0, GENERIC},   {JET, 1, 9000, AUTO, 0, FLAT},
    {BATCH, 2, 53, AUTO, 200, GENERIC},  {ONE, 12, 53, AUTO, 5, TALL},         {SIEGEL, 2, 200, AUTO, 5, FLAT},
    {MODULAR, 1, 3000, AUTO, 0, GENERIC}, {REDUCE, 4, 100, AUTO, 0, FLAT},     {MEAN, 2, 500, AUTO, 0, GENERIC}};
enum { COUNT = sizeof REQUESTS / sizeof *REQUESTS, CALLERS = 8 };
static job expected[COUNT];

/* The library finds this function in place of the C library's. */
static int refusing_threads, threads_asked;
int pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*run)(void *), void *data) {
    int (*real)(pthread_t *, const pthread_attr_t *, void *(*)(void *), void *);
    *(void **)&real = dlsym(RTLD_NEXT, "pthread_create");
    __atomic_add_fetch(&threads_asked, 1, __ATOMIC_RELAXED);
    return refusing_threads ? EAGAIN : real(thread, attributes, run, data);
}

/* Repeats a request, with the inputs and the options that all threads share. */
static int repeats(int k) {
    job j = expected[k];
    j.out = balls_new(j.out.count, j.request.bits);
    int holds = job_run(j) == CERTHETA_OK && are_identical(j.out, expected[k].out);
    balls_free(j.out);
    return holds;
}

static int all_repeat(void) {
    int holds = 1;
    for (int k = 0; k < COUNT; k++) holds &= repeats(k);
    return holds;
}

/* Returns its argument if all went well. Each caller also keeps a message of its own. */
static void *caller(void *data) {
    int g = -*(int *)data, holds = certheta_all(NULL, NULL, g, NULL, NULL, NULL) == CERTHETA_ERR_ARGUMENT;
    char message[32];
    for (int k = 0; k < COUNT; k++) {
        holds &= repeats((k - g) % COUNT);
        if (k % 4 == -g % 4) certheta_free_caches();
    }
    snprintf(message, sizeof message, "genus is %d,", g);
    return holds && strstr(certheta_last_error(), message) ? data : NULL;
}

/* Many callers on stacks of 256 KB, while the main thread forks. A child would hang on a lock that was held. */
static void threads_and_forks(void) {
    pthread_t threads[CALLERS];
    pthread_attr_t small;
    int numbers[CALLERS], callers = is_under_valgrind() ? 2 : CALLERS;
    pthread_attr_init(&small);
    CHECK(pthread_attr_setstacksize(&small, 256 << 10) == 0);
    for (int n = 0; n < callers; n++) {
        numbers[n] = n + 1;
        CHECK(pthread_create(threads + n, &small, caller, numbers + n) == 0);
    }
    for (int n = 0; n < (is_under_valgrind() ? 0 : COUNT); n++) {
        pid_t child = fork();
        if (child == 0) {
            alarm(300);
            _exit(!(repeats(0) && repeats(n)));
        }
        CHECK(exit_code(child) == 0);
    }
    for (int n = 0; n < callers; n++) {
        void *result;
        CHECK(pthread_join(threads[n], &result) == 0 && result == numbers + n);
    }
    pthread_attr_destroy(&small);
}

static int fork_once(double fraction, void *child) {
    if (*(pid_t *)child < 0 && fraction > 0) *(pid_t *)child = fork();
    return 0;
}

/* A child that is forked inside the callback may finish the call if that has one thread. */
static void fork_in_callback(void) {
    job j = job_new((request){JET, 2, 1000000, AUTO, 0, GENERIC}, 1);
    pid_t child = -1;
    certheta_options_set_threads(j.options, 1);
    certheta_options_set_progress(j.options, fork_once, &child);
    int status = job_run(j);
    if (child == 0) _exit(status);
    CHECK(status == CERTHETA_OK && child > 0 && exit_code(child) == 0);
    job_free(j);
}

/* The longest products and the cold caches take the most stack. */
static void *long_call(void *data) {
    job j = job_new((request){JET, 1, 400000, AUTO, 0, GENERIC}, 1);
    certheta_options_set_threads(j.options, 1);
    certheta_free_caches();
    int status = job_run(j);
    job_free(j);
    return status == CERTHETA_OK ? data : NULL;
}

static void small_stack(void) {
    pthread_t thread;
    pthread_attr_t small;
    void *result;
    pthread_attr_init(&small);
    pthread_attr_setstacksize(&small, 256 << 10);
    CHECK(pthread_create(&thread, &small, long_call, &small) == 0 && pthread_join(thread, &result) == 0 && result);
    pthread_attr_destroy(&small);
}

static void no_threads(void) {
    refusing_threads = 1, threads_asked = 0;
    CHECK(repeats(0) && repeats(6) && threads_asked > 0);
    refusing_threads = 0;
}

static long allocations;
static void *allocate(size_t size) { return allocations++, malloc(size); }
static void *reallocate(void *block, size_t old, size_t size) { return (void)old, allocations++, realloc(block, size); }
static void release(void *block, size_t size) { (void)size, allocations++, free(block); }

/* Julia and PARI replace GMP's allocator with one that other threads must not call. */
static void other_allocator(void) {
    mp_set_memory_functions(allocate, reallocate, release);
    job j = job_new(REQUESTS[0], 0);
    long before = allocations;
    certheta_free_caches();
    mpfr_clear_flags();
    CHECK_OK(job_run(j));
    CHECK(before > 0 && allocations == before && mpfr_flags_save() == 0 && are_identical(j.out, expected[0].out));
    job_free(j);
    mp_set_memory_functions(NULL, NULL, NULL);
}

static int note_rounding(double fraction, void *mode) {
    (void)fraction;
    /* On x86 fegetround() reads the unit that doubles do not use. */
    volatile double tiny = 0x1p-60;
    *(int *)mode = 1 + tiny > 1 ? FE_UPWARD : FE_TONEAREST;
    return 0;
}

static void floating_point_environment(void) {
    const int modes[] = {FE_DOWNWARD, FE_TOWARDZERO, FE_UPWARD};
    for (int m = 0; m < 3; m++) {
        fesetround(modes[m]);
        certheta_free_caches();
        CHECK(all_repeat() && fegetround() == modes[m]);
    }
    int seen = -1;
    certheta_options_set_progress(expected[1].options, note_rounding, &seen);
    CHECK(repeats(1) && seen == FE_UPWARD);
    certheta_options_set_progress(expected[1].options, NULL, NULL);
    fesetround(FE_TONEAREST);

#ifdef __x86_64__
    /* Flush to zero, denormals as zero, and a trap for every exception but an inexact result. */
    const unsigned usual = _mm_getcsr(), strict = 0x9040;
    const double tau[] = {0, 0x1p-1070};
    double theta[8], rad[4];
    _mm_setcsr(strict);
    int status = certheta_all_d(theta, rad, 1, NULL, tau, NULL), holds = _mm_getcsr() == strict && all_repeat();
    _mm_setcsr(usual);
    CHECK(holds && status == CERTHETA_OK && theta[0] == 0x1p535 && rad[2] > 0 && rad[1] > 0);
#endif
}

/* theta_2(i y) is about 2^(1 - 1.133 y), and theta_3(i x, i) about 2^(4.53 x^2). */
static int status_in_range(long emin, long emax, double x, double y, balls theta) {
    balls in = balls_of(2, 53, (double[]){0, x, 0, y});
    certheta_options *options = certheta_options_new();
    CHECK_OK(certheta_options_set_exponent_range(options, emin, emax));
    int status = certheta_all(theta.mid, theta.rad, 1, in.mid, in.mid + 1, options);
    certheta_options_free(options);
    balls_free(in);
    return status;
}

static void exponent_range(void) {
    const long emin = mpfr_get_emin(), emax = mpfr_get_emax();
    balls theta = balls_new(4, 53), wide = balls_new(4, 53);
    CHECK_FAILS(certheta_options_set_exponent_range(expected[0].options, 5, -5), CERTHETA_ERR_ARGUMENT, "5 to -5");
    for (double y = 40; y < 100; y += 1) {
        CHECK_OK(status_in_range(emin, emax, 0, y, wide));
        mpfr_set_emin(-100), mpfr_set_emax(100);
        CHECK_OK(status_in_range(-100, 100, 0, y, theta));
        mpfr_set_emin(emin), mpfr_set_emax(emax);
        int underflows = mpfr_get_exp(mpc_realref(wide.mid + 2)) < -100;
        CHECK(overlap(theta, 2, wide, 2) && mpfr_get_exp(theta.rad + 2) >= -100 && is_zero(theta.mid + 2) == underflows);
    }
    CHECK_OK(status_in_range(-100, 100, 4, 1, theta));
    CHECK_FAILS(status_in_range(-100, 100, 5, 1, theta), CERTHETA_ERR_RANGE, "overflows");

    CHECK_FAILS(status_in_range(emin, emax, 20000, 1, theta), CERTHETA_ERR_RANGE, "overflows");
    mpfr_set_emin(mpfr_get_emin_min()), mpfr_set_emax(mpfr_get_emax_max());
    CHECK_FAILS(status_in_range(mpfr_get_emin(), mpfr_get_emax(), 22000, 1, theta), CERTHETA_ERR_RANGE, "overflows");
    /* Both values are exp(pi r) times a constant. */
    balls exact = balls_new(2, 200);
    mpfr_ptr value = mpc_realref(exact.mid), factor = mpc_realref(exact.mid + 1);
    for (int is_large = 0; is_large < 2; is_large++) {
        balls tau = balls_of(1, 53, (double[]){0, 1}), constants = balls_new(4, 200);
        CHECK_OK(certheta_all(constants.mid, NULL, 1, NULL, tau.mid, NULL));
        is_large ? mpfr_set(factor, mpc_realref(constants.mid), MPFR_RNDN) : mpfr_set_ui(factor, 2, MPFR_RNDN);
        mpfr_const_pi(value, MPFR_RNDN);
        mpfr_mul_d(value, value, is_large ? 20000.0 * 20000 : -1.8e9 / 4, MPFR_RNDN);
        mpfr_exp(value, value, MPFR_RNDN);
        mpfr_mul(value, value, factor, MPFR_RNDN);
        CHECK_OK(status_in_range(mpfr_get_emin(), mpfr_get_emax(), is_large * 20000, is_large ? 1 : 1.8e9, theta));
        CHECK(encloses(theta, is_large ? 0 : 2, exact.mid) && is_accurate(theta, is_large ? 0 : 2, 50, exact.mid));
        balls_free(tau);
        balls_free(constants);
    }
    balls_free(exact);
    balls_free(theta);
    balls_free(wide);
    mpfr_set_emin(emin), mpfr_set_emax(emax);
}

int main(void) {
    for (int k = 0; k < COUNT; k++) {
        expected[k] = job_new(REQUESTS[k], (unsigned long)k);
        certheta_options_set_threads(expected[k].options, 1);
        CHECK_OK(job_run(expected[k]));
        certheta_options_set_threads(expected[k].options, 3);
    }
    CHECK(threads_asked == 0 && repeats(0) && threads_asked > 0);
    /* A thread that has been joined may be listed for a moment longer. */
    for (int wait = 0; wait < 1000 && process_status("Threads:") > 1; wait++) usleep(1000);
    CHECK(process_status("Threads:") == 1);

    threads_and_forks();
    no_threads();
    other_allocator();
    exponent_range();
    if (!is_under_valgrind()) {
        small_stack();
        fork_in_callback();
        floating_point_environment();
    }
    for (int k = 0; k < COUNT; k++) job_free(expected[k]);
    return finish();
}
