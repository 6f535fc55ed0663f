// Hyperelliptic curves, and the covariants of a sextic. Part of certheta.hpp.
// SPDX-License-Identifier: LGPL-3.0-or-later
#ifndef CERTHETA_CURVE_HPP
#define CERTHETA_CURVE_HPP

#include <climits>
#include <memory>
#include <vector>

#include "theta.hpp"

#ifndef CERTHETA_NO_MPC
namespace certheta {

// The curve y^2 + h(x) y = f(x), with one homology basis and one base point at every precision. A polynomial is a list of
// coefficients, constant term first.
//
// A NaN in f or h waits for options::source(), here and in every later call, which gets its address in that list.
class curve {
public:
    explicit curve(const numbers &f, const numbers &h = {}, const options &o = options()) {
        detail::require(f.size() <= INT_MAX && h.size() <= INT_MAX, "there are too many coefficients");
        certheta_curve *handle;
        int status = certheta_curve_new(&handle, f.data(), static_cast<int>(f.size()), h.data(),
                                        static_cast<int>(h.size()), o.get());
        handle_.reset(handle);
        detail::check(status);
    }

    int genus() const { return certheta_curve_genus(get()); }
    // That of f + h^2/4.
    int degree() const { return certheta_curve_degree(get()); }

    balls branch_points(long bits = 53, const options &o = options()) const {
        return detail::call(d(), bits, o, certheta_curve_branch_points, get());
    }
    // The g by 2g matrix (A B).
    balls periods(long bits = 53, const options &o = options()) const {
        return detail::call(2 * g() * g(), bits, o, certheta_curve_periods, get());
    }
    balls tau(long bits = 53, const options &o = options()) const {
        return detail::call(g() * g(), bits, o, certheta_curve_tau, get());
    }
    reduction reduced_tau(long bits = 53, const options &o = options()) const {
        return detail::call_reduction(genus(), bits, o, certheta_curve_reduced_tau, get());
    }

    // `points` holds x and y for each point, and the multiplicities are 1 if their list is empty. Unless it is empty,
    // `special` holds those of the branch points, of infinity+ and of infinity-.
    balls abel_jacobi(const numbers &points, const std::vector<long> &multiplicities, const std::vector<long> &special,
                      long bits = 53, const options &o = options()) const {
        size_t count = detail::items(points.size(), 2, "the points must hold x and y for each");
        detail::require(multiplicities.empty() || multiplicities.size() == count,
                        "the multiplicities must be empty, or hold one for each point");
        detail::require(special.empty() || special.size() == d() + 2, "special must be empty, or hold degree + 2 entries");
        return detail::call(g(), bits, o, certheta_curve_abel_jacobi, get(), points.data(), or_null(multiplicities), count,
                            or_null(special));
    }
    balls abel_jacobi(const numbers &points, long bits = 53, const options &o = options()) const {
        return abel_jacobi(points, {}, {}, bits, o);
    }
    // x and y for each of g points.
    balls jacobi_inverse(const numbers &z, long bits = 53, const options &o = options()) const {
        detail::require(z.size() == g(), "z must hold g entries");
        return detail::call(2 * g(), bits, o, certheta_curve_jacobi_inverse, get(), z.data());
    }
    balls riemann_constants(long bits = 53, const options &o = options()) const {
        return detail::call(g(), bits, o, certheta_curve_riemann_constants, get());
    }
    // 2g + 3 rows of 2g digits: for the 2g + 2 branch points, and for the Riemann constants.
    std::vector<int> characteristics() const {
        std::vector<int> digits((2 * g() + 3) * 2 * g());
        detail::check(certheta_curve_characteristics(digits.data(), get()));
        return digits;
    }

    balls igusa_clebsch(long bits = 53, const options &o = options()) const {
        return detail::call(4, bits, o, certheta_curve_igusa_clebsch, get());
    }
    balls covariants(long bits = 53, const options &o = options()) const {
        return detail::call(CERTHETA_COVARIANT_OUTPUTS, bits, o, certheta_curve_covariants, get());
    }

    const certheta_curve *get() const { return handle_.get(); }

private:
    size_t g() const { return static_cast<size_t>(genus()); }
    size_t d() const { return static_cast<size_t>(degree()); }
    static const long *or_null(const std::vector<long> &list) { return list.empty() ? nullptr : list.data(); }

    std::unique_ptr<certheta_curve, void (*)(certheta_curve *)> handle_{nullptr, certheta_curve_free};
};

// The coefficients of the 26 covariants of any binary sextic, such as sextic() returns.
inline balls covariants(const numbers &f, long bits = 53, const options &o = options()) {
    detail::require(f.size() == 7, "a sextic must hold 7 coefficients");
    return detail::call(CERTHETA_COVARIANT_OUTPUTS, bits, o, certheta_covariants, f.data());
}

}  // namespace certheta
#endif

#endif
