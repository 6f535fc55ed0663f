/* Fractions and quadratic numbers, which have no binary form. A "part" is an integer, a t_REAL, a fraction, or a
 * t_QUAD that is a rational number plus a multiple of the root of a positive integer. */
#ifndef EXACT_H
#define EXACT_H

#include <pari/pari.h>

/* x as a t_COMPLEX of two parts. It raises an error unless x is a number. */
GEN to_parts(const char *function, GEN x);
/* x with a fraction in place of each t_REAL. It raises an error unless x is a number. */
GEN to_exact(const char *function, GEN x);
/* The exact quotient of two results of to_parts(). */
GEN divide_parts(GEN x, GEN y);

/* Whether a part is an integer, a t_REAL, or a fraction over a power of 2. */
int is_dyadic(GEN part);
/* A dyadic part as a t_REAL, exactly. Any other part with a relative error below 2^-bits. */
GEN to_real(GEN part, long bits);
/* The longest integer in the parts of x that are not dyadic, in bits; 0 if there are none. */
long inexact_height(const char *function, GEN x);
/* The largest such height in a t_VEC. */
long list_height(const char *function, GEN numbers);
/* A dyadic number at least (`direction` = 1) or at most (-1) the real number x, and close to it. */
GEN dyadic_bound(const char *function, GEN x, int direction);

#endif
