// Elliptic integrals, Jacobi's functions and the inverse maps. Part of certheta.hpp.
// SPDX-License-Identifier: LGPL-3.0-or-later
#ifndef CERTHETA_ELLIPTIC_HPP
#define CERTHETA_ELLIPTIC_HPP

#include "options.hpp"

namespace certheta {

namespace detail {

inline int elliptic_arguments(certheta_elliptic_function which) {
    switch (which) {
        case CERTHETA_ELLIPTIC_K:
        case CERTHETA_ELLIPTIC_E:
        case CERTHETA_ELLIPTIC_TAU_FROM_J:
        case CERTHETA_ELLIPTIC_NOME:
        case CERTHETA_ELLIPTIC_M_FROM_NOME:
        case CERTHETA_ELLIPTIC_TAU_FROM_M: return 1;
        case CERTHETA_ELLIPTIC_AGM:
        case CERTHETA_ELLIPTIC_PI:
        case CERTHETA_ELLIPTIC_F:
        case CERTHETA_ELLIPTIC_E_INCOMPLETE:
        case CERTHETA_ELLIPTIC_RC:
        case CERTHETA_ELLIPTIC_SN_CN_DN:
        case CERTHETA_ELLIPTIC_AMPLITUDE: return 2;
        case CERTHETA_ELLIPTIC_PI_INCOMPLETE:
        case CERTHETA_ELLIPTIC_RF:
        case CERTHETA_ELLIPTIC_RD:
        case CERTHETA_ELLIPTIC_RG: return 3;
        case CERTHETA_ELLIPTIC_RJ: return 4;
    }
    throw error(CERTHETA_ERR_ARGUMENT, "there is no such elliptic function");
}

// The shape of a call to elliptic().
struct elliptic_batch {
    size_t points, outputs;
    elliptic_batch(certheta_elliptic_function which, size_t arguments)
        : points(items(arguments, elliptic_arguments(which), "each point must have all the arguments of the function")),
          outputs(which == CERTHETA_ELLIPTIC_SN_CN_DN ? 3 * points : points) {}
};

}  // namespace detail

// `arguments` holds those of the first point, then those of the second, and so on.
inline double_balls elliptic(certheta_elliptic_function which, const doubles &arguments, const options &o = options()) {
    detail::elliptic_batch shape(which, arguments.size());
    return detail::call_doubles(shape.outputs, o, certheta_elliptic_d, which, detail::parts(arguments), shape.points);
}

#ifndef CERTHETA_NO_MPC
inline balls elliptic(certheta_elliptic_function which, const numbers &arguments, long bits,
                      const options &o = options()) {
    detail::elliptic_batch shape(which, arguments.size());
    return detail::call(shape.outputs, bits, o, certheta_elliptic, which, arguments.data(), shape.points);
}
#endif

}  // namespace certheta

#endif
