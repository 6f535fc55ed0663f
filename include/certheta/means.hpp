// Borchardt means and Newton's iteration. Part of certheta.hpp.
// SPDX-License-Identifier: LGPL-3.0-or-later
#ifndef CERTHETA_MEANS_HPP
#define CERTHETA_MEANS_HPP

#include "options.hpp"

#ifndef CERTHETA_NO_MPC
namespace certheta {

namespace detail {

// The shape of a Borchardt sequence. For a plain one, pass s and t twice.
struct sequence {
    int g, steps;
    sequence(const numbers &u, const numbers &s, const numbers &v, const numbers &t) : g(1), steps(0) {
        while ((size_t(1) << g) < s.size()) g++;
        require(s.size() == size_t(1) << g && u.size() == s.size(), "a term must hold 2^g entries");
        require(t.size() % s.size() == 0 && v.size() == t.size(), "the roots must hold 2^g entries for each step");
        steps = static_cast<int>(t.size() / s.size());
    }
};

}  // namespace detail

// The roots t and v are empty for the good choices.
inline balls borchardt_mean(const numbers &s, const numbers &t = {}, long bits = 53, const options &o = options()) {
    detail::sequence shape(s, s, t, t);
    return detail::call(1, bits, o, certheta_borchardt_mean, shape.g, s.data(), shape.steps, t.data());
}

inline balls borchardt_extended_mean(const numbers &u, const numbers &s, const numbers &v = {}, const numbers &t = {},
                                     long bits = 53, const options &o = options()) {
    detail::sequence shape(u, s, v, t);
    return detail::call(1, bits, o, certheta_borchardt_extended_mean, shape.g, u.data(), s.data(), shape.steps,
                        v.data(), t.data());
}

// The radius, the lower bound and the upper bound.
inline reals borchardt_bounds(const numbers &s, const numbers &t = {}, const options &o = options()) {
    detail::sequence shape(s, s, t, t);
    reals x(3, 53);
    o.check(certheta_borchardt_bounds(x[0], x[1], x[2], shape.g, s.data(), shape.steps, t.data(), o.get()));
    return x;
}

inline reals borchardt_extended_bounds(const numbers &u, const numbers &s, const numbers &v = {}, const numbers &t = {},
                                       const options &o = options()) {
    detail::sequence shape(u, s, v, t);
    reals x(3, 53);
    o.check(certheta_borchardt_extended_bounds(x[0], x[1], x[2], shape.g, u.data(), s.data(), shape.steps, v.data(),
                                               t.data(), o.get()));
    return x;
}

inline balls tau_from_constants(const numbers &theta, long bits = 53, const options &o = options()) {
    detail::require(theta.size() == 4 || theta.size() == 16, "theta must hold 4 or 16 entries");
    return detail::call(theta.size() / 4, bits, o, certheta_tau_from_constants, theta.size() == 4 ? 1 : 2,
                        theta.data());
}

// f(values, x, bits), on the terms of certheta_map. It fails by throwing, and newton() throws the same exception.
using analytic_map = std::function<void(mpc_ptr, mpc_srcptr, long)>;

// `bounds` holds rho, m and b3. An empty target stands for 0.
inline balls newton(analytic_map f, const numbers &target, const numbers &start, const reals &bounds, long bits = 53,
                    const options &o = options()) {
    detail::require(start.size() > 0 && (target.size() == 0 || target.size() == start.size()),
                    "start and target must hold r entries");
    detail::require(bounds.size() == 3, "the bounds must be rho, m and b3");
    certheta_map map = [](mpc_ptr values, int, mpc_srcptr x, long accuracy, void *data) {
        return detail::guarded([&] { (*static_cast<analytic_map *>(data))(values, x, accuracy); });
    };
    return detail::call(start.size(), bits, o, certheta_newton, static_cast<int>(start.size()), map, &f, target.data(),
                        start.data(), bounds[0], bounds[1], bounds[2]);
}

inline long newton_start_bits(int r, const reals &bounds) {
    detail::require(bounds.size() == 3, "the bounds must be rho, m and b3");
    long bits;
    detail::check(certheta_newton_start_bits(&bits, r, bounds[0], bounds[1], bounds[2]));
    return bits;
}

}  // namespace certheta
#endif

#endif
