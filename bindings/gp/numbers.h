/* PARI's numbers to MPFR's and back, word by word. All memory is on PARI's stack, so an error leaks nothing. */
#ifndef NUMBERS_H
#define NUMBERS_H

#include <certheta.h>
#include <pari/pari.h>
#include <pari/paripriv.h>

#include "exact.h"

/* `count` zeros. */
mpfr_ptr floats_new(size_t count, long bits);
/* Sets `out` to within two units in its last place of a part. */
void float_set(mpfr_ptr out, GEN part);
/* Each takes a t_VEC, of parts or of numbers, and loses no bit. A part that is not dyadic becomes a NaN. */
mpfr_ptr floats_of(GEN parts);
mpc_ptr complexes_of(const char *function, GEN numbers);
/* The part that such a NaN stands for. */
GEN pending_part(mpfr_srcptr nan);

/* A t_REAL, the exact 0, or +oo. */
GEN float_get(mpfr_srcptr x);
/* A t_REAL if the imaginary part is 0. */
GEN complex_get(mpc_srcptr x);

/* A vector, or a scalar as a vector of one, as a t_VEC. Its length must be `length` unless that is negative. */
GEN read_vector(const char *function, const char *name, GEN x, long length);
/* The entries of a square matrix or a scalar, row by row. `*size` is its size, which must match unless it is 0. */
GEN read_matrix(const char *function, const char *name, GEN x, int *size);
/* The same for tau. A positive definite Qfb stands for its root in the upper half plane. */
GEN read_tau(const char *function, GEN x, int *size);
/* Dyadic upper bounds of radii, as a t_VEC. x is one radius for `count` inputs, or a vector of radii or of vectors of them. */
GEN read_radii(const char *function, GEN x, long count);
/* The matrix with these entries, row by row. */
GEN to_matrix(GEN entries, long columns);
int to_int(const char *function, long x);

#endif
