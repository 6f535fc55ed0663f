/* Runs code of PARI under the library, across which no error and no interrupt may jump. */
#ifndef GUARD_H
#define GUARD_H

#include "numbers.h"

typedef struct {
    /* A clone of the error that the code has raised, or NULL. */
    GEN error;
    /* Whether a signal has stopped it. The signal is then pending. */
    int is_interrupted;
} caught;

/* Runs body(data), and returns 0 unless it has caught something. The caller has blocked signals with
 * BLOCK_SIGINT_START, and they stay blocked unless `is_interruptible`. */
int guard(void (*body)(void *), void *data, int is_interruptible, caught *result);
/* Raises the error, if there is one. */
void raise_caught(caught *result);

#endif
