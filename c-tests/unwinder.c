/* Cancelling in a host like Julia, which has a second unwinder and binds its libraries deeply. Nothing links to ours. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>

#include <certheta.h>

enum { POINTS = 400000 };

static int count_down(double fraction, void *calls_left) {
    (void)fraction;
    return --*(int *)calls_left <= 0;
}

#define LOOK_UP(name)         \
    __typeof__(certheta_##name) *name; \
    *(void **)&name = dlsym(library, "certheta_" #name)

int main(void) {
    static double theta[2 * POINTS], tau[2 * POINTS];
    int failed = 0, cases = 0;
    void *library = NULL;
    if (dlopen("libunwind.so.8", RTLD_LAZY | RTLD_GLOBAL) && dlopen("libgcc_s.so.1", RTLD_LAZY | RTLD_GLOBAL)) {
        library = dlopen("libcertheta.so", RTLD_LAZY | RTLD_DEEPBIND);
    }
    if (!library) return fprintf(stderr, "%s\n", dlerror()), 1;
    LOOK_UP(options_new);
    LOOK_UP(options_free);
    LOOK_UP(options_set_progress);
    LOOK_UP(options_set_threads);
    LOOK_UP(batch_d);

    certheta_options *options = options_new();
    for (int k = 0; k < POINTS; k++) tau[2 * k] = 0.3, tau[2 * k + 1] = 1e-3;
    /* The first call of the callback comes before any work, and the second while other threads are at it. */
    for (int threads = 1; threads <= 3; threads++) {
        for (int calls = 1; calls <= 2; calls++, cases++) {
            int calls_left = calls;
            options_set_threads(options, threads);
            options_set_progress(options, count_down, &calls_left);
            failed += batch_d(theta, NULL, NULL, 1, NULL, tau, 0, POINTS, options) != CERTHETA_ERR_CANCELLED;
        }
    }
    options_free(options);
    printf("%d passed, %d failed\n", cases - failed, failed);
    return failed != 0;
}
