/* One call into the library, which neither a longjmp of PARI nor the cancelling of a thread may cut short. */
#ifndef CALL_H
#define CALL_H

#include "handle.h"
#include "settings.h"

/* What certheta.gp installs. */
#define GP_FUNCTION __attribute__((visibility("default"))) GEN

enum { MAX_INPUTS = 4 };

typedef struct call call;
struct call {
    /* Calls the library with the fields below, and returns its status. It must raise no GP error. */
    int (*function)(const call *, const certheta_options *);
    int g;
    /* A characteristic, an order or the like, and anything else that `function` needs. */
    long parameter;
    void *data;
    /* Whether `function` runs the user's code, which may take any time. */
    int runs_gp_code;
    /* The order of the derivatives, which can make a call with few outputs long. */
    long order;
    /* Whether it may be long for any other reason. */
    int is_long;
    /* The inexact_height() of the inputs. */
    long height;

    size_t count;
    mpc_ptr out;
    mpfr_ptr rad;
    /* Real outputs, without radii. */
    mpfr_ptr reals;
    /* For a function of a point, z and tau. */
    mpc_srcptr in[MAX_INPUTS];
    mpfr_srcptr in_rad[2];
    /* For the other functions, the radii of in[0]. */
    mpfr_srcptr listed_rad;
    size_t listed_count;
    /* The lattice or the curve, or NULL. `function` then finds its handle here. */
    const recipe *recipe;
    const void *handle;

    int status;
    char message[512];
    struct task *task;
};

/* Sets the status and the message. Ctrl-C and alarm() cancel the call, and take effect once it has returned. */
void call_run(call *c, const settings *s);
/* For a callback of the library: runs body(data), which may use PARI, on the thread of call_run(). It returns 0 unless
 * that is interrupted or raises an error, which call_run() raises again. */
int call_back(const call *c, void (*body)(void *), void *data);
/* Raises the GP error that fits the status. */
void call_raise(const char *function, const call *c);

#endif
