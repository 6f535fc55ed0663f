/* Lattices, as GP users write them. */
#ifndef LATTICE_H
#define LATTICE_H

#include "evaluate.h"

/* The exact [f, h] of a curve from ellinit, as two vectors of coefficients, constant term first. */
GEN elliptic_equation(const char *name, GEN curve);
/* Two results of to_parts() if x is [w1, w2] or a result of ellperiods(), and else NULL. */
GEN read_basis(const char *name, GEN x);
/* A CERTHETA_WEIERSTRASS function at one z or a vector of them, for any kind of lattice. */
GEN lattice_evaluate(const char *name, int function, GEN lattice, GEN z, GEN options, GEN *rad, long bits);

#endif
