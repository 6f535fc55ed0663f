#include "guard.h"

#include <pthread.h>
#include <signal.h>

static const int signals[] = {SIGINT, SIGALRM};
enum { SIGNALS = sizeof signals / sizeof *signals };

typedef struct {
    pthread_t thread;
    /* Where an error would jump if the guard were not there. */
    jmp_buf *outside;
    volatile sig_atomic_t signal;
} interruptible;

static interruptible *volatile innermost;

/* The host's handlers jump to its top level, and parapply calls them even while signals are blocked. This one raises
 * an error instead, which the guard catches. */
static void interrupt(int signal) {
    if (!pthread_equal(pthread_self(), innermost->thread)) {
        pthread_kill(innermost->thread, signal);
    } else if (PARI_SIGINT_block || iferr_env == innermost->outside) {
        PARI_SIGINT_pending = signal;
        /* It wakes a parapply that waits for its workers. */
        mt_sigint();
    } else {
        innermost->signal = signal;
        pari_err(e_MISC, "interrupted");
    }
}

static GEN error_of(void (*body)(void *), void *data, int is_interruptible) {
    GEN volatile error = NULL;
    struct pari_evalstate state;
    evalstate_save(&state);
    pari_CATCH(CATCH_ALL) {
        PARI_SIGINT_block = 1;
        mt_sigint_block();
        error = gclone(pari_err_last());
    }
    pari_TRY {
        PARI_SIGINT_block = !is_interruptible;
        body(data);
        PARI_SIGINT_block = 1;
    }
    pari_ENDCATCH;
    if (error) evalstate_restore(&state);
    set_avma(state.avma);
    return error;
}

static void run_interruptibly(void (*body)(void *), void *data, caught *result) {
    interruptible here = {pthread_self(), iferr_env, 0}, *outer = innermost;
    struct sigaction ours = {.sa_handler = interrupt, .sa_flags = SA_NODEFER}, hosts[SIGNALS];
    sigemptyset(&ours.sa_mask);
    innermost = &here;
    for (int k = 0; k < SIGNALS; k++) {
        sigaction(signals[k], NULL, hosts + k);
        if (hosts[k].sa_handler != SIG_IGN) sigaction(signals[k], &ours, NULL);
    }
    if (!PARI_SIGINT_pending) result->error = error_of(body, data, 1);
    for (int k = 0; k < SIGNALS; k++) sigaction(signals[k], hosts + k, NULL);
    innermost = outer;

    if (here.signal) PARI_SIGINT_pending = here.signal;
    result->is_interrupted = PARI_SIGINT_pending != 0;
    if (result->is_interrupted && result->error) {
        gunclone(result->error);
        result->error = NULL;
    }
}

int guard(void (*body)(void *), void *data, int is_interruptible, caught *result) {
    if (is_interruptible && !mt_is_thread()) run_interruptibly(body, data, result);
    else result->error = error_of(body, data, 0);
    return result->error || result->is_interrupted;
}

void raise_caught(caught *result) {
    if (!result->error) return;
    GEN error = gcopy(result->error);
    gunclone(result->error);
    pari_err(0, error);
}
