// Theta functions in any genus. Part of certheta.hpp.
// SPDX-License-Identifier: LGPL-3.0-or-later
#ifndef CERTHETA_THETA_HPP
#define CERTHETA_THETA_HPP

#include "function.hpp"
#include "options.hpp"

namespace certheta {

namespace detail {

// The shape of a call to evaluate().
struct grid {
    size_t taus, count;
    grid(int g, size_t z, size_t tau)
        : taus(items(tau, g * g, "tau must hold g*g entries, for the genus of the function")),
          count(z ? points(z, g) : taus) {
        require(taus == 1 || taus == count, "tau must hold one matrix for all points, or one for each");
    }
};

// Calls routine(outputs, radii, growth, arguments..., points, options).
template <class Routine, class... Arguments>
double_balls call_d(size_t count, size_t points, const options &o, std::vector<double> *growth, Routine routine,
                    Arguments... arguments) {
    if (growth) growth->resize(points);
    double_balls x{doubles(count), std::vector<double>(count)};
    o.check(routine(parts(x.mid), x.rad.data(), growth ? growth->data() : nullptr, arguments..., points, o.get()));
    return x;
}

}  // namespace detail

// ---- Theta functions on doubles. If `growth` is given, it receives u, and the values are those of exp(-u) theta.

inline double_balls all(const doubles &z, const doubles &tau, const options &o = options()) {
    int g = detail::genus(tau.size(), z.size());
    double_balls x{doubles(detail::outputs(g)), std::vector<double>(detail::outputs(g))};
    o.check(certheta_all_d(detail::parts(x.mid), x.rad.data(), g, detail::parts(z), detail::parts(tau), o.get()));
    return x;
}

inline double_balls batch(const doubles &z, const doubles &tau, long characteristic, size_t points,
                          const options &o = options(), std::vector<double> *growth = nullptr) {
    if (points == 0 && tau.empty() && z.empty()) {
        if (growth) growth->clear();
        return {};
    }
    int g = detail::genus(tau.size(), z.size(), points);
    size_t count = detail::outputs(g, static_cast<double>(points), characteristic);
    return detail::call_d(count, points, o, growth, certheta_batch_d, g, detail::parts(z), detail::parts(tau),
                          characteristic);
}

inline double_balls one(const doubles &z, const doubles &tau, long characteristic, const options &o = options()) {
    detail::require(characteristic >= 0, "the characteristic must not be negative");
    return batch(z, tau, characteristic, 1, o);
}

// z holds g entries for each point. tau holds one matrix for all points, or one for each.
inline double_balls evaluate(const function &f, const doubles &z, const doubles &tau, const options &o = options(),
                             std::vector<double> *growth = nullptr) {
    detail::grid shape(f.genus(), z.size(), tau.size());
    return detail::call_d(f.outputs(shape.count), shape.count, o, growth, certheta_evaluate_d, f.get(), detail::parts(z),
                          detail::parts(tau), shape.taus);
}

// A tau that is checked and reduced once, for many z. Here z holds g entries for each point.
class prepared {
public:
    explicit prepared(const doubles &tau, const options &o = options()) : g_(detail::genus(tau.size(), 0)) {
        certheta_prepared *handle;
        o.check(certheta_prepare_d(&handle, g_, detail::parts(tau), o.get()));
        handle_.reset(handle);
    }

    double_balls batch(const doubles &z, long characteristic, const options &o = options(),
                       std::vector<double> *growth = nullptr) const {
        size_t points = detail::points(z.size(), g_);
        return detail::call_d(detail::outputs(g_, static_cast<double>(points), characteristic), points, o, growth,
                              certheta_prepared_batch_d, detail::parts(z), handle_.get(), characteristic);
    }

    double_balls evaluate(const function &f, const doubles &z, const options &o = options(),
                          std::vector<double> *growth = nullptr) const {
        size_t points = detail::points(z.size(), g_);
        return detail::call_d(f.outputs(points), points, o, growth, certheta_prepared_evaluate_d, f.get(),
                              detail::parts(z), handle_.get());
    }

#ifndef CERTHETA_NO_MPC
    prepared(const numbers &tau, long bits, const options &o = options()) : g_(detail::genus(tau.size(), 0)) {
        certheta_prepared *handle;
        o.check(certheta_prepare(&handle, g_, tau.data(), bits, o.get()));
        handle_.reset(handle);
    }

    balls batch(const numbers &z, long characteristic, long bits, const options &o = options()) const {
        size_t points = detail::points(z.size(), g_);
        return detail::call(detail::outputs(g_, static_cast<double>(points), characteristic), bits, o,
                            certheta_prepared_batch, z.data(), handle_.get(), characteristic, points);
    }

    balls evaluate(const function &f, const numbers &z, long bits, const options &o = options()) const {
        size_t points = detail::points(z.size(), g_);
        return detail::call(f.outputs(points), bits, o, certheta_prepared_evaluate, f.get(), z.data(), handle_.get(),
                            points);
    }
#endif

private:
    int g_;
    std::unique_ptr<certheta_prepared, void (*)(certheta_prepared *)> handle_{nullptr, certheta_prepared_free};
};

#ifndef CERTHETA_NO_MPC
// ---- Theta functions at any precision.

inline balls all(const numbers &z, const numbers &tau, long bits, const options &o = options()) {
    int g = detail::genus(tau.size(), z.size());
    return detail::call(detail::outputs(g), bits, o, certheta_all, g, z.data(), tau.data());
}

inline balls one(const numbers &z, const numbers &tau, long characteristic, long bits, const options &o = options()) {
    return detail::call(1, bits, o, certheta_one, detail::genus(tau.size(), z.size()), z.data(), tau.data(),
                        characteristic);
}

inline balls batch(const numbers &z, const numbers &tau, long characteristic, size_t points, long bits,
                   const options &o = options()) {
    if (points == 0 && tau.size() == 0 && z.size() == 0) return balls(0, bits);
    int g = detail::genus(tau.size(), z.size(), points);
    size_t count = detail::outputs(g, static_cast<double>(points), characteristic);
    return detail::call(count, bits, o, certheta_batch, g, z.data(), tau.data(), characteristic, points);
}

inline balls evaluate(const function &f, const numbers &z, const numbers &tau, long bits, const options &o = options()) {
    detail::grid shape(f.genus(), z.size(), tau.size());
    return detail::call(f.outputs(shape.count), bits, o, certheta_evaluate, f.get(), z.data(), tau.data(), shape.taus,
                        shape.count);
}

inline balls rational(const numbers &z, const numbers &tau, const std::vector<long> &a, const std::vector<long> &b,
                      long denominator, long bits = 53, const options &o = options()) {
    int g = detail::genus(tau.size(), z.size());
    detail::require(a.size() == static_cast<size_t>(g) && b.size() == a.size(), "a and b must hold g entries");
    return detail::call(1, bits, o, certheta_rational, g, z.data(), tau.data(), a.data(), b.data(), denominator);
}

inline balls jet(const numbers &z, const numbers &tau, int order, long bits = 53, const options &o = options()) {
    int g = detail::genus(tau.size(), z.size());
    detail::require(order >= 0, "the order must not be negative");
    double each = 1;
    for (int k = 1; k <= g; k++) each = each * (static_cast<double>(order) + k) / k;
    return detail::call(detail::outputs(g, each), bits, o, certheta_jet, g, z.data(), tau.data(), order);
}

inline balls tau_derivatives(const numbers &z, const numbers &tau, long bits = 53, const options &o = options()) {
    int g = detail::genus(tau.size(), z.size());
    return detail::call(detail::outputs(g, g * (g + 1.0) / 2), bits, o, certheta_tau_derivatives, g, z.data(),
                        tau.data());
}

// The reduced point, and the integers of the symplectic matrix, which get as many bits as they need.
struct reduction {
    balls tau;
    reals matrix;
};

namespace detail {

// Calls routine(outputs, radii, matrix, arguments..., options).
template <class Routine, class... Arguments>
reduction call_reduction(int g, long bits, const options &o, Routine routine, Arguments... arguments) {
    size_t entries = static_cast<size_t>(g * g);
    for (long integer_bits = 64;; integer_bits *= 4) {
        reduction x{balls(entries, bits), reals(4 * entries, integer_bits)};
        int status = routine(x.tau.mid.data(), x.tau.rad.data(), x.matrix.data(), arguments..., o.get());
        if (status == CERTHETA_ERR_RANGE && integer_bits < 1L << 26) continue;
        o.check(status);
        return x;
    }
}

}  // namespace detail

inline reduction reduce(const numbers &tau, long bits = 53, const options &o = options()) {
    int g = detail::genus(tau.size(), 0);
    return detail::call_reduction(g, bits, o, certheta_reduce, g, tau.data());
}
#endif

}  // namespace certheta

#endif
