/* From GP's arguments to GP's result. */
#ifndef EVALUATE_H
#define EVALUATE_H

#include "call.h"

typedef enum { SHAPE_VECTOR, SHAPE_SCALAR, SHAPE_MATRIX, SHAPE_RAGGED } shape;

typedef struct request request;
struct request {
    const char *name;
    /* evaluate() fills in the arrays. */
    call call;
    /* Each is a t_VEC of numbers, or NULL. */
    GEN inputs[MAX_INPUTS];
    /* If not NULL, a result of to_parts(). The values are multiplied by its power `degree`, of modulus at most 3. */
    GEN period;
    long degree;
    /* The number of real outputs. They are integers, and get as many bits as they need. */
    size_t integers;
    shape shape;
    /* The length of a row of SHAPE_MATRIX. */
    long width;
    /* The lengths of the vectors of SHAPE_RAGGED, as a t_VECSMALL. */
    GEN lengths;
    /* The options that give the radii of inputs[0], and of the lattice or the curve. With neither, it is a function of z
     * and tau. */
    radius_option input_radii, handle_radii;
    /* Whether the result is a vector, with an entry of that shape for each point. */
    int is_batch;
    /* The number of points, and of the matrices tau: one for all, or one for each. */
    long points, taus;
};

/* A request for a function of z and tau, in genus `g` unless that is 0. `z` may be NULL. */
request point_request(const char *name, int g, GEN tau, GEN z);
/* The same for a vector of z, with one tau or a vector of them. With no points, it reads no tau. */
request batch_request(const char *name, int g, GEN tau, GEN z);
/* A request for a function of several numbers. Each of `arguments` is a number, or a vector with an entry for each point. */
request componentwise_request(const char *name, GEN arguments);
/* Whether there is one tau, and it has the binary form that certheta_prepare() needs. */
int can_prepare(const request *r);
/* The result of a batch with no points. */
GEN no_values(pari_sp av, GEN *rad);

/* The values, or [values, matrix of the integers] if there are any. The radii go to `*rad`, unless `rad` is NULL.
 * The stack is cleared down to `av`. */
GEN evaluate(pari_sp av, request *r, GEN options, GEN *rad, long bits);

/* Fills in the inputs of r->call, and their height. */
void read_inputs(request *r);

#endif
