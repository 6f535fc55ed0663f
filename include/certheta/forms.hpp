// Modular forms in genus 1 and 2. Part of certheta.hpp.
// SPDX-License-Identifier: LGPL-3.0-or-later
#ifndef CERTHETA_FORMS_HPP
#define CERTHETA_FORMS_HPP

#include "options.hpp"

#ifndef CERTHETA_NO_MPC
namespace certheta {

namespace detail {

inline mpc_srcptr scalar(const numbers &x) { return require(x.size() == 1, "a scalar must hold one entry"), x.data(); }
inline mpc_srcptr scalar_z(const numbers &z) { return z.size() ? scalar(z) : nullptr; }
inline mpc_srcptr genus_2(const numbers &tau) {
    return require(tau.size() == 4, "tau must hold 4 entries"), tau.data();
}

}  // namespace detail

inline balls jacobi(const numbers &z, const numbers &q, long bits = 53, const options &o = options()) {
    return detail::call(4, bits, o, certheta_jacobi, detail::scalar_z(z), detail::scalar(q));
}

inline balls modular(const numbers &tau, certheta_modular_form form, long bits = 53, const options &o = options()) {
    return detail::call(1, bits, o, certheta_modular, detail::scalar(tau), form);
}

inline balls eisenstein(const numbers &tau, int weight, long bits = 53, const options &o = options()) {
    return detail::call(1, bits, o, certheta_eisenstein, detail::scalar(tau), weight);
}

inline balls weierstrass(const numbers &z, const numbers &tau, certheta_weierstrass_function which, long bits = 53,
                         const options &o = options()) {
    return detail::call(1, bits, o, certheta_weierstrass, detail::scalar_z(z), detail::scalar(tau), which);
}

inline balls siegel(const numbers &tau, certheta_siegel_form form, long bits = 53, const options &o = options()) {
    return detail::call(1, bits, o, certheta_siegel, detail::genus_2(tau), form);
}

inline balls igusa(const numbers &tau, long bits = 53, const options &o = options()) {
    return detail::call(3, bits, o, certheta_igusa, detail::genus_2(tau));
}

inline balls rosenhain(const numbers &tau, long bits = 53, const options &o = options()) {
    return detail::call(3, bits, o, certheta_rosenhain, detail::genus_2(tau));
}

inline balls sextic(const numbers &tau, long bits = 53, const options &o = options()) {
    return detail::call(7, bits, o, certheta_sextic, detail::genus_2(tau));
}

}  // namespace certheta
#endif

#endif
