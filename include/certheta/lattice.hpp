// A lattice and its Weierstrass functions. Part of certheta.hpp.
// SPDX-License-Identifier: LGPL-3.0-or-later
#ifndef CERTHETA_LATTICE_HPP
#define CERTHETA_LATTICE_HPP

#include <memory>

#include "options.hpp"

namespace certheta {

// A lattice, prepared once from g2 and g3, from two periods, or from tau. Each method takes any number of points, and
// works in doubles unless it is given the bits.
//
// A NaN in `data` waits for options::source(), here and in every later call, which gets its address in that list. The
// constructor on MPC numbers is a template only so that a braced list chooses doubles.
class lattice {
public:
    lattice(certheta_lattice_origin origin, const doubles &data, const options &o = options()) {
        create(certheta_lattice_new_d, origin, data.size(), detail::parts(data), o);
    }

    double_balls constants(certheta_lattice_constant which, const options &o = options()) const {
        return detail::call_doubles(outputs(which), o, certheta_lattice_constants_d, get(), which);
    }
    double_balls evaluate(certheta_weierstrass_function which, const doubles &z, const options &o = options()) const {
        return detail::call_doubles(z.size(), o, certheta_lattice_evaluate_d, get(), which, detail::parts(z), z.size());
    }
    // The order + 1 Taylor coefficients of p at each z.
    double_balls jet(int order, const doubles &z, const options &o = options()) const {
        return detail::call_doubles(outputs(order, z.size()), o, certheta_lattice_jet_d, get(), order, detail::parts(z),
                                    z.size());
    }
    // A z with p(z) = w. Unless it is empty, `w_prime` holds rough values of p'(z), which choose between z and -z.
    double_balls inverse(const doubles &w, const doubles &w_prime = {}, const options &o = options()) const {
        return detail::call_doubles(pairs(w.size(), w_prime.size()), o, certheta_lattice_inverse_d, get(),
                                    detail::parts(w), detail::parts(w_prime), w.size());
    }

#ifndef CERTHETA_NO_MPC
    template <class = void> lattice(certheta_lattice_origin origin, const numbers &data, const options &o = options()) {
        create(certheta_lattice_new, origin, data.size(), data.data(), o);
    }

    balls constants(certheta_lattice_constant which, long bits, const options &o = options()) const {
        return detail::call(outputs(which), bits, o, certheta_lattice_constants, get(), which);
    }
    balls evaluate(certheta_weierstrass_function which, const numbers &z, long bits, const options &o = options()) const {
        return detail::call(z.size(), bits, o, certheta_lattice_evaluate, get(), which, z.data(), z.size());
    }
    balls jet(int order, const numbers &z, long bits, const options &o = options()) const {
        return detail::call(outputs(order, z.size()), bits, o, certheta_lattice_jet, get(), order, z.data(), z.size());
    }
    balls inverse(const numbers &w, const numbers &w_prime, long bits, const options &o = options()) const {
        return detail::call(pairs(w.size(), w_prime.size()), bits, o, certheta_lattice_inverse, get(), w.data(),
                            w_prime.data(), w.size());
    }
#endif

    const certheta_lattice *get() const { return handle_.get(); }

private:
    template <class Routine, class Data>
    void create(Routine routine, certheta_lattice_origin origin, size_t count, Data data, const options &o) {
        detail::require(count == (origin == CERTHETA_FROM_TAU ? 1u : 2u), "a lattice needs two invariants, two periods or one tau");
        certheta_lattice *handle;
        int status = routine(&handle, origin, data, o.get());
        handle_.reset(handle);
        detail::check(status);
    }
    static size_t outputs(certheta_lattice_constant which) { return which == CERTHETA_LATTICE_ROOTS ? 3 : 2; }
    static size_t outputs(int order, size_t points) {
        detail::require(order >= 0, "the order must not be negative");
        return detail::outputs(1, (order + 1.0) * static_cast<double>(points), 0);
    }
    static size_t pairs(size_t w, size_t w_prime) {
        return detail::require(w_prime == 0 || w_prime == w, "w_prime must be empty, or hold an entry for each w"), w;
    }

    std::unique_ptr<certheta_lattice, void (*)(certheta_lattice *)> handle_{nullptr, certheta_lattice_free};
};

}  // namespace certheta

#endif
