/* The estimates of memory hold under a cap, calls past a limit are refused, and memory stays flat. */
#define _GNU_SOURCE
#include <malloc.h>
#include <sys/mman.h>
#include <sys/resource.h>

#include "requests.h"

static const request LARGE[] = {
    {JET, 1, 300000, AUTO, 0, GENERIC},    {JET, 1, 150000, SERIES, 0, CONSTANTS},
    {JET, 1, 100000, NEWTON, 0, GENERIC},  {JET, 2, 100000, AUTO, 0, FLAT},
    {JET, 4, 20000, AUTO, 0, GENERIC},     {JET, 7, 53, AUTO, 0, TALL},
    {JET, 6, 3000, AUTO, 0, CONSTANTS},    {JET, 2, 53, AUTO, 16, FLAT},
    {JET, 1, 53, DUPLICATION, 70, GENERIC}, {JET, 4, 53, AUTO, 0, ZERO},
    {JET, 2, 53, AUTO, 0, LONG},           {BATCH, 1, 150000, AUTO, 3, GENERIC},
    {SEXTIC, 2, 60000, AUTO, 0, GENERIC},  {WEIERSTRASS, 1, 150000, AUTO, 3, GENERIC},
    {REDUCE, 2, 300000, AUTO, 0, FLAT},    {MEAN, 6, 40000, AUTO, 0, GENERIC}};

/* Runs the request in a child to which the cap leaves `*room` MB. A refusal adds what is lacking. */
static int run_capped(request r, int resource, long *room) {
    pid_t child = fork();
    if (child == 0) {
        job j = job_new(r, 1);
        malloc_trim(0);
        rlim_t used = 1024 * (rlim_t)process_status(resource == RLIMIT_AS ? "VmSize:" : "VmData:");
        /* The margin is for the stack, and for the rounding of the figure. */
        rlim_t cap = used + 1000000 * (rlim_t)*room + 500000;
        if (setrlimit(resource, &(struct rlimit){cap, cap})) abort();
        int status = job_run(j);
        if (status == CERTHETA_ERR_LIMIT) {
            if (!strstr(certheta_last_error(), "RLIMIT_") || !are_spoilt(j.out, j.out.count)) abort();
            *room += megabytes_needed() - atol(strstr(certheta_last_error(), "leaves ") + strlen("leaves "));
        }
        _exit(status);
    }
    return exit_code(child);
}

/* A failed allocation would abort the child. */
static void estimates_suffice(void) {
    long *room = mmap(NULL, sizeof *room, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    for (size_t k = 0; k < sizeof LARGE / sizeof *LARGE; k++) {
        int status, refusals = 0;
        *room = 4;
        while ((status = run_capped(LARGE[k], k == 0 ? RLIMIT_DATA : RLIMIT_AS, room)) == CERTHETA_ERR_LIMIT) {
            if (++refusals == 10) break;
        }
        if (!CHECK(refusals > 0 && status == (LARGE[k].shape == ZERO ? CERTHETA_ERR_ACCURACY : CERTHETA_OK))) {
            describe(stderr, LARGE[k]);
            fprintf(stderr, "gave %d in %ld MB, after %d refusals\n", status, *room, refusals);
        }
    }
    munmap(room, sizeof *room);
}

static int cancel_once_started(double fraction, void *calls) {
    (void)fraction;
    return ++*(int *)calls > 1;
}

/* The status of a call with short inputs that is cancelled as soon as it works. Its outputs are never touched. */
static int start(int g, long bits, int method, size_t memory) {
    job j = job_new((request){JET, g, 53, method, 0, GENERIC}, 2);
    int calls = 0;
    for (size_t k = 0; k < j.out.count; k++) mpc_set_prec(j.out.mid + k, bits);
    certheta_options_set_memory(j.options, memory);
    certheta_options_set_progress(j.options, cancel_once_started, &calls);
    int status = job_run(j);
    CHECK(are_spoilt(j.out, j.out.count));
    job_free(j);
    return status;
}

static void limits(void) {
    const size_t GB = 1000000000;
    long peak = process_status("VmHWM:");
    CHECK_FAILS(start(1, (1L << 30) + 1, AUTO, 0), CERTHETA_ERR_LIMIT, "precision");
    CHECK_FAILS(start(2, 100000000, AUTO, GB), CERTHETA_ERR_LIMIT, "the memory option allows 1000 MB");
    CHECK_FAILS(start(1, 100000000, SERIES, 100 * GB), CERTHETA_ERR_LIMIT, "memory");
    CHECK_FAILS(start(2, 100000000, SERIES, 100 * GB), CERTHETA_ERR_LIMIT, "the series has");
    CHECK_FAILS(start(6, 20000, SERIES, 0), CERTHETA_ERR_LIMIT, "the series has");
    CHECK(process_status("VmHWM:") - peak < 40000);
    CHECK(start(1, 100000000, AUTO, 8 * GB) == CERTHETA_ERR_CANCELLED);
    CHECK(start(2, 100000000, AUTO, 8 * GB) == CERTHETA_ERR_CANCELLED);

    /* The tables of this order and the products of duplication would take terabytes. */
    job j = job_new((request){JET, 2, 53, DUPLICATION, 60, GENERIC}, 3);
    certheta_options_set_memory(j.options, GB);
    CHECK_FAILS(job_run(j), CERTHETA_ERR_LIMIT, "memory");
    j.request.selector = 140;
    CHECK_FAILS(job_run(j), CERTHETA_ERR_LIMIT, "C(2g + order, order)");
    job_free(j);
}

static size_t bytes_allocated(void) { return mallinfo2().uordblks + mallinfo2().hblkhd; }

/* A million calls at different points, some of them longer, some failing, and some with handles. */
static void stays_flat(void) {
    job jobs[] = {job_new((request){JET, 1, 53, AUTO, 0, GENERIC}, 4), job_new((request){JET, 2, 200, AUTO, 1, FLAT}, 4),
                  job_new((request){MODULAR, 1, 2000, AUTO, 1, GENERIC}, 4),
                  job_new((request){JET, 1, 40000, AUTO, 0, GENERIC}, 4), job_new((request){JET, 1, 1000, AUTO, 0, GENERIC}, 4)};
    size_t settled = 0;
    long resident = 0, failures = 0;
    for (long n = 0; n <= 1100000; n++) {
        /* The threads of the long call borrow buffers in many orders, so it runs more often at first. */
        job j = jobs[n % (n < 100000 ? 250 : 50000) == 1 ? 3 : n % 1000 == 2 ? 2 : n % 2000 == 3 ? 1 : n % 200 == 5 ? 4 : 0];
        mpfr_set_d(mpc_realref(tau_of(j)), (double)n * 1e-6, MPFR_RNDN);
        failures += job_run(j) != CERTHETA_OK;
        if (n % 100 == 4) {
            certheta_prepared *prepared;
            failures += certheta_prepare(&prepared, 1, tau_of(j), 53, NULL) != CERTHETA_OK;
            failures += certheta_prepared_batch(j.out.mid, NULL, NULL, prepared, 4, 1, NULL) != CERTHETA_ERR_ARGUMENT;
            certheta_prepared_free(prepared);
        }
        if (n == 100000) settled = bytes_allocated(), resident = process_status("RssAnon:");
    }
    CHECK(failures == 0);
    /* The smallest block, lost in one call of 250, would show. */
    CHECK(bytes_allocated() < settled + 128000 && process_status("RssAnon:") < resident + 1000);
    printf("(%+ld bytes in a million calls) ", (long)(bytes_allocated() - settled));
    for (int k = 0; k < 5; k++) job_free(jobs[k]);
}

static void caches_are_freed(void) {
    job j = job_new((request){JET, 1, 200000, AUTO, 0, GENERIC}, 5);
    certheta_free_caches();
    size_t before = bytes_allocated();
    CHECK_OK(job_run(j));
    CHECK(bytes_allocated() > before + 500000);
    certheta_free_caches();
    CHECK(bytes_allocated() < before + 50000);
    job_free(j);
}

int main(void) {
    estimates_suffice();
    limits();
    stays_flat();
    caches_are_freed();
    return finish();
}
