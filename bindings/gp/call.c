#include "call.h"

#include <errno.h>
#include <pthread.h>
#include <stdatomic.h>
#include <sys/socket.h>
#include <unistd.h>

#include "guard.h"

/* Below all three, a call is over before anyone could wait for it. */
enum { BRIEF_GENUS = 4, BRIEF_ORDER = 5, BRIEF_OUTPUT_BITS = 1 << 15 };
enum { LIBRARY_END, PARI_END };

typedef struct task {
    call *call;
    const settings *settings;
    /* PARI's flag for a signal that it has put off. It is thread-local. */
    const volatile int *pending;
    caught caught;
    held *held;

    /* The rest is for a library that runs aside. The two threads take turns, passing one byte through the sockets. */
    int is_aside, sockets[2];
    atomic_int abandoned;
    pthread_t thread;
    void (*body)(void *);
    void *data;
} task;

static int send_byte(int socket, char byte) {
    while (write(socket, &byte, 1) != 1) {
        if (errno != EINTR) return 0;
    }
    return 1;
}

/* The byte, or -1 if the other thread has hung up. */
static int receive_byte(int socket) {
    for (char byte;;) {
        ssize_t count = read(socket, &byte, 1);
        if (count == 1) return byte;
        if (count == 0 || errno != EINTR) return -1;
    }
}

int call_back(const call *c, void (*body)(void *), void *data) {
    task *t = c->task;
    if (!t->is_aside) return guard(body, data, c->runs_gp_code, &t->caught);
    t->body = body, t->data = data;
    return !send_byte(t->sockets[LIBRARY_END], 0) || receive_byte(t->sockets[LIBRARY_END]) != 0;
}

static int should_stop(double fraction, void *data) {
    task *t = data;
    (void)fraction;
    return *t->pending || t->abandoned;
}

typedef struct {
    mpfr_ptr x;
    mpfr_srcptr nan;
} approximation;

static void approximate(void *data) {
    approximation *a = data;
    float_set(a->x, pending_part(a->nan));
}

static int source(mpfr_ptr x, const void *part, void *data) {
    task *t = data;
    return call_back(t->call, approximate, &(approximation){x, handle_original(t->held, t->call->recipe, part)});
}

static int configure(task *t, certheta_options *options, long height, size_t count, mpfr_srcptr radii) {
    int status = apply_settings(t->settings, options);
    if (!status && radii) status = certheta_options_set_input_radii(options, count, radii);
    /* Two different fractions of this height are at least 2^(-2 height) apart. */
    if (!status && height) status = certheta_options_set_source(options, source, t, 2 * height);
    return status ? status : certheta_options_set_progress(options, should_stop, t);
}

/* The handle has options of its own, so that the other inputs have no say in the basis that it chooses. */
static int acquire(task *t) {
    const recipe *r = t->call->recipe;
    certheta_options *options = certheta_options_new();
    int status = configure(t, options, r->height, r->count, r->radii);
    if (!status) status = handle_acquire(&t->held, r, options);
    if (!status) t->call->handle = handle_of(t->held);
    certheta_options_free(options);
    return status;
}

static void perform(task *t) {
    call *c = t->call;
    certheta_options *options = certheta_options_new();
    int status = configure(t, options, maxss(c->height, c->recipe ? c->recipe->height : 0), c->listed_count, c->listed_rad);
    if (!status && c->in_rad[1]) status = certheta_options_set_radii(options, c->g, c->in_rad[0], c->in_rad[1]);
    if (!status && c->recipe) status = acquire(t);
    c->status = status ? status : c->function(c, options);
    if (c->status) snprintf(c->message, sizeof c->message, "%s", certheta_last_error());
    handle_release(t->held);
    certheta_options_free(options);
}

static void *perform_and_hang_up(void *data) {
    task *t = data;
    perform(t);
    shutdown(t->sockets[LIBRARY_END], SHUT_WR);
    return NULL;
}

static void abandon(void *data) {
    task *t = data;
    t->abandoned = 1;
    shutdown(t->sockets[PARI_END], SHUT_WR);
    if (t->is_aside) pthread_join(t->thread, NULL);
    close(t->sockets[PARI_END]);
    close(t->sockets[LIBRARY_END]);
}

/* The user's code need not reach a cancellation point, so it runs as PARI runs it. */
static void run_cancellably(void *data) {
    task *t = data;
    PARI_SIGINT_block = 0;
    mt_sigint_unblock();
    t->body(t->data);
}

static void serve(task *t, int cancel_state) {
    pthread_setcancelstate(cancel_state, NULL);
    while (receive_byte(t->sockets[PARI_END]) == 0) {
        int failed = guard(run_cancellably, t, 0, &t->caught);
        mt_sigint_block();
        if (!send_byte(t->sockets[PARI_END], (char)failed)) break;
    }
    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, NULL);
}

/* PARI stops the workers of parapply with pthread_cancel, which must not unwind the library. So the library runs on
 * a thread of its own, while the worker waits where it can be cancelled. It returns 0 if there is no such thread. */
static int perform_aside(task *t, int cancel_state) {
    if (socketpair(AF_UNIX, SOCK_STREAM, 0, t->sockets) != 0) return 0;
    t->is_aside = 1;
    if (pthread_create(&t->thread, NULL, perform_and_hang_up, t) != 0) t->is_aside = 0;
    pthread_cleanup_push(abandon, t);
    if (t->is_aside) serve(t, cancel_state);
    pthread_cleanup_pop(1);
    t->abandoned = 0;
    return t->is_aside;
}

static int is_brief(const call *c) {
    return !c->runs_gp_code && !c->is_long && c->g < BRIEF_GENUS && c->order < BRIEF_ORDER &&
           (c->count == 0 || c->count * mpfr_get_prec(mpc_realref(c->out)) < BRIEF_OUTPUT_BITS);
}

void call_run(call *c, const settings *s) {
    /* A cancelled call starts again if the signal's handler returns, as it does when the user leaves the break loop
     * to go on. The signal stays pending if an outer call is still blocking it. */
    do {
        task t = {.call = c, .settings = s, .pending = &PARI_SIGINT_pending};
        int cancel_state;
        c->task = &t;
        BLOCK_SIGINT_START
        pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &cancel_state);
        if (!mt_is_thread() || is_brief(c) || !perform_aside(&t, cancel_state)) perform(&t);
        pthread_setcancelstate(cancel_state, NULL);
        c->task = NULL;
        BLOCK_SIGINT_END
        raise_caught(&t.caught);
        if (t.caught.is_interrupted) c->status = CERTHETA_ERR_CANCELLED;
    } while (c->status == CERTHETA_ERR_CANCELLED && !PARI_SIGINT_pending);
}

void call_raise(const char *function, const call *c) {
    /* The message starts with the kind of failure, which these errors of PARI name themselves. */
    const char *colon = strstr(c->message, ": "), *cause = colon ? colon + 2 : c->message;
    const char *text = stack_sprintf("%s [%s]", function, cause);
    switch (c->status) {
        /* PARI would add words of its own if the relation were empty. */
        case CERTHETA_ERR_DOMAIN: pari_err_DOMAIN(function, cause, " ", strtoGENstr(""), gen_0); break;
        case CERTHETA_ERR_RANGE: pari_err_OVERFLOW(text); break;
        case CERTHETA_ERR_ACCURACY: pari_err_PREC(text); break;
        default: pari_err(e_MISC, "%s: %s", function, c->message);
    }
}
