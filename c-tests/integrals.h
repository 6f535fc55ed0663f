/* One way to call the elliptic integrals. */
#ifndef INTEGRALS_H
#define INTEGRALS_H

#include "forms.h"

static const size_t argument_counts[CERTHETA_ELLIPTIC_TAU_FROM_J + 1] = {2, 1, 1, 2, 2, 2, 3, 3, 2, 3, 3, 4, 1};

static inline int call_integral(int function, balls out, mpc_srcptr in, const certheta_options *options) {
    return certheta_elliptic(out.mid, out.rad, function, in, out.count, options);
}

#endif
