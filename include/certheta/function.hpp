// The function of z that evaluate() computes. Part of certheta.hpp.
// SPDX-License-Identifier: LGPL-3.0-or-later
#ifndef CERTHETA_FUNCTION_HPP
#define CERTHETA_FUNCTION_HPP

#include <climits>
#include <memory>

#include "types.hpp"

namespace certheta {

// The function of z that evaluate() computes. It starts as theta_{0,0}, and the setters chain:
// function(2).characteristic(5).jet(2).logarithm().
//
// A NaN in a list waits for options::source(), which gets its address in that list. The setters on MPFR and MPC numbers
// are templates only so that a braced list chooses doubles.
class function {
public:
    explicit function(int g) : g_(g) {
        certheta_function *handle;
        detail::check(certheta_function_new(&handle, g));
        handle_.reset(handle);
    }

    // These replace each other. An empty a or b stands for zeros.
    function &characteristic(long number) { return set(certheta_function_set_characteristic(own(), number)); }
    function &characteristic(const std::vector<double> &a, const std::vector<double> &b) {
        return set(certheta_function_set_real_characteristic_d(own(), entries(a), entries(b)));
    }
#ifndef CERTHETA_NO_MPC
    template <class = void> function &characteristic(const reals &a, const reals &b) {
        return set(certheta_function_set_real_characteristic(own(), entries(a), entries(b)));
    }
#endif
    // theta_index(z | tau), and theta_index(z, q) with q in the place of tau.
    function &jacobi(int index) { return set(certheta_function_set_jacobi(own(), index, 0)); }
    function &jacobi_nome(int index) { return set(certheta_function_set_jacobi(own(), index, 1)); }

    // These replace each other too. derivative() is for genus 1, and along() takes g entries for each order.
    function &jet(int order) { return set(certheta_function_set_jet(own(), order)); }
    function &derivative(int order) {
        detail::require(g_ == 1 || order == 0, "above genus 1, a derivative needs directions: use along()");
        return set(certheta_function_set_derivative_d(own(), order, nullptr));
    }
    function &along(const doubles &directions) {
        return set(certheta_function_set_derivative_d(own(), order_of(directions.size()), detail::parts(directions)));
    }
#ifndef CERTHETA_NO_MPC
    template <class = void> function &along(const numbers &directions) {
        return set(certheta_function_set_derivative(own(), order_of(directions.size()), directions.data()));
    }
#endif

    function &logarithm(bool value = true) { return set(certheta_function_set_logarithm(own(), value)); }

    int genus() const { return g_; }
    size_t outputs(size_t points = 1) const {
        return detail::outputs(g_, static_cast<double>(points) * static_cast<double>(certheta_function_outputs(get())), 0);
    }
    const certheta_function *get() const { return handle_.get(); }

private:
    template <class List> auto entries(const List &x) const -> decltype(x.data()) {
        detail::require(x.size() == 0 || x.size() == static_cast<size_t>(g_), "a and b must be empty, or hold g entries");
        return x.size() ? x.data() : nullptr;
    }
    int order_of(size_t count) const {
        size_t order = detail::items(count, g_, "each direction must hold g entries");
        detail::require(order <= INT_MAX, "there are too many directions");
        return static_cast<int>(order);
    }
    certheta_function *own() { return handle_.get(); }
    function &set(int status) { return detail::check(status), *this; }

    int g_;
    std::unique_ptr<certheta_function, void (*)(certheta_function *)> handle_{nullptr, certheta_function_free};
};

}  // namespace certheta

#endif
