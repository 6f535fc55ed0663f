/* GP has no finalisers, so its lattices and curves are plain values. The library's handles for the last few are kept here,
 * and a second call on one of them need not prepare it again. */
#ifndef HANDLE_H
#define HANDLE_H

#include "numbers.h"

/* How to make a handle. It lives on PARI's stack. */
typedef struct recipe recipe;
struct recipe {
    /* These two call the library. `data` is a copy of the field of that name. */
    int (*create)(void **handle, const recipe *, mpc_srcptr data, const certheta_options *);
    void (*destroy)(void *handle);
    /* The origin of a lattice, or the number of coefficients of f. */
    int parameter;

    /* recipe_fill() sets the rest. */
    int count;
    mpc_srcptr data;
    /* One for each number, or NULL. */
    mpfr_srcptr radii;
    /* The inexact_height() of the data. */
    long height;
    /* A t_VECSMALL, which is the same for two recipes only if their data and radii are. */
    GEN key;
};

/* `numbers` is a t_VEC, and `radii` is a radius for all of them, a vector of radii, or NULL. */
void recipe_fill(recipe *r, const char *function, GEN numbers, GEN radii);

/* The functions below call nothing of PARI. Signals must be blocked and the thread must not be cancellable, from
 * handle_acquire() to handle_release(). */
typedef struct held held;

/* Sets `*h`, even after a failure, and before the source of the options is first called. It returns a status. */
int handle_acquire(held **h, const recipe *r, const certheta_options *options);
void handle_release(held *h);
const void *handle_of(const held *h);
/* The NaN of `r` that a source is asked for at `address`; or that address, if it belongs to another input. */
mpfr_srcptr handle_original(const held *h, const recipe *r, const void *address);
/* Forgets the kept handles. Those in use last until their release. */
void handles_clear(void);

#endif
