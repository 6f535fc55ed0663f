/* Genus 2 on one thread and on two, in turns. Two separate calls at once show what the machine has to give. */
#include <pthread.h>
#include <time.h>

#include "../c-tests/requests.h"

enum { POINTS = 4, MAX_ROUNDS = 1000 };

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static int compare(const void *x, const void *y) {
    return (*(const double *)x > *(const double *)y) - (*(const double *)x < *(const double *)y);
}

static double median(double *values, int count) {
    qsort(values, (size_t)count, sizeof *values, compare);
    return values[count / 2];
}

static void *run(void *j) {
    return job_run(*(job *)j) == CERTHETA_OK ? j : NULL;
}

/* The seconds for one job, with another beside it unless that is NULL. */
static double seconds(job *j, job *other) {
    pthread_t thread;
    void *result;
    double start = now();
    if (other && pthread_create(&thread, NULL, run, other)) abort();
    CHECK(run(j) == j);
    if (other) CHECK(pthread_join(thread, &result) == 0 && result == other);
    return now() - start;
}

static void row(long bits, int shape, double allowed) {
    static double times[2][MAX_ROUNDS], gains[MAX_ROUNDS], ceilings[MAX_ROUNDS];
    job jobs[POINTS][3];
    for (int k = 0; k < 3 * POINTS; k++) {
        job *j = &jobs[k / 3][k % 3];
        *j = job_new((request){JET, 2, bits, AUTO, 0, shape}, (unsigned long)k / 3);
        CHECK_OK(certheta_options_set_threads(j->options, k % 3 == 1 ? 2 : 1));
    }
    seconds(&jobs[0][1], NULL);
    int rounds = 0;
    for (double start = now(); rounds < POINTS || (rounds < MAX_ROUNDS && now() - start < allowed); rounds++) {
        job *j = jobs[rounds % POINTS];
        double one = seconds(j, NULL), two = seconds(j + 1, NULL), both = seconds(j, j + 2);
        CHECK(are_identical(j[0].out, j[1].out));
        times[0][rounds] = one, times[1][rounds] = two, gains[rounds] = one / two, ceilings[rounds] = 2 * one / both;
    }
    printf("| %ld | %s | %.1f | %.1f | %.2f | %.2f |\n", bits, shape == CONSTANTS ? "zero" : "generic",
           1e3 * median(times[0], rounds), 1e3 * median(times[1], rounds), median(gains, rounds),
           median(ceilings, rounds));
    for (int k = 0; k < 3 * POINTS; k++) job_free(jobs[k / 3][k % 3]);
}

int main(int count, char **arguments) {
    double allowed = count > 1 ? atof(arguments[1]) : 15;
    printf("| bits | z | one thread, ms | two, ms | gain | two calls at once |\n|---:|---|---:|---:|---:|---:|\n");
    for (long bits = 65536; bits <= 1048576; bits *= 4) {
        row(bits, CONSTANTS, allowed);
        row(bits, GENERIC, allowed);
    }
    return finish();
}
