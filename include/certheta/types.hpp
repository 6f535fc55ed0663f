// Errors, numbers and balls. Part of certheta.hpp.
// SPDX-License-Identifier: LGPL-3.0-or-later
#ifndef CERTHETA_TYPES_HPP
#define CERTHETA_TYPES_HPP

#include <cmath>
#include <complex>
#include <exception>
#include <initializer_list>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "../certheta.h"

namespace certheta {

using complex = std::complex<double>;
using doubles = std::vector<complex>;

// Every failure. what() is the library's message.
class error : public std::runtime_error {
public:
    error(int status, const std::string &message) : std::runtime_error(message), status_(status) {}
    certheta_status status() const noexcept { return static_cast<certheta_status>(status_); }

private:
    int status_;
};

// The true value k lies within rad[k] of mid[k].
struct double_balls {
    doubles mid;
    std::vector<double> rad;
};

inline std::string version() { return certheta_version(); }
inline void free_caches() { certheta_free_caches(); }

namespace detail {

// An exception from a callback waits here until the library has returned. Callbacks run on the caller's thread.
inline std::exception_ptr &caught() {
    static thread_local std::exception_ptr exception;
    return exception;
}

template <class Body> int guarded(Body body) noexcept {
    try {
        body();
        return 0;
    } catch (...) {
        caught() = std::current_exception();
        return 1;
    }
}

inline void check(int status, bool allow_wide = false) {
    std::exception_ptr exception;
    std::swap(exception, caught());
    if (exception) std::rethrow_exception(exception);
    if (status != CERTHETA_OK && !(allow_wide && status == CERTHETA_ERR_ACCURACY))
        throw error(status, certheta_last_error());
}

inline void require(bool holds, const char *message) {
    if (!holds) throw error(CERTHETA_ERR_ARGUMENT, message);
}

inline int genus(size_t tau, size_t z, size_t points = 1) {
    size_t g = points ? static_cast<size_t>(std::lround(std::sqrt(static_cast<double>(tau / points)))) : 0;
    require(g > 0 && g * g * points == tau, "tau must hold g*g entries for each point");
    require(z == 0 || z == g * points, "z must be empty, or hold g entries for each point");
    return static_cast<int>(g);
}

inline size_t items(size_t entries, int each, const char *message) {
    require(entries % static_cast<size_t>(each) == 0, message);
    return entries / static_cast<size_t>(each);
}

inline size_t points(size_t z, int g) { return items(z, g, "z must hold g entries for each point"); }

// The outputs are allocated before the library can refuse their number.
inline size_t outputs(int g, double each = 1, long characteristic = CERTHETA_ALL) {
    double count = characteristic == CERTHETA_ALL ? std::ldexp(each, 2 * g) : each;
    if (count > 4294967296.0) throw error(CERTHETA_ERR_LIMIT, "the call would have more than 2^32 outputs");
    return static_cast<size_t>(count);
}

inline const double *parts(const doubles &x) {
    return x.empty() ? nullptr : reinterpret_cast<const double *>(x.data());
}
inline double *parts(doubles &x) { return reinterpret_cast<double *>(x.data()); }

}  // namespace detail

#ifndef CERTHETA_NO_MPC
// An array of MPFR numbers. x[k] is an mpfr_ptr.
class reals {
public:
    reals() = default;
    reals(size_t count, mpfr_prec_t bits) : reals() {
        detail::require(bits >= MPFR_PREC_MIN && bits <= MPFR_PREC_MAX, "the precision must be positive");
        entries_.resize(count);
        for (auto &x : entries_) mpfr_init2(&x, bits), mpfr_set_zero(&x, 1);
    }
    reals(std::initializer_list<double> values) : reals(values.size(), 53) {
        for (size_t k = 0; k < size(); k++) mpfr_set_d((*this)[k], values.begin()[k], MPFR_RNDN);
    }
    reals(const reals &other) : entries_(other.size()) {
        for (size_t k = 0; k < size(); k++)
            mpfr_init2((*this)[k], mpfr_get_prec(other[k])), mpfr_set((*this)[k], other[k], MPFR_RNDN);
    }
    reals(reals &&other) noexcept { entries_.swap(other.entries_); }
    reals &operator=(reals other) noexcept { return entries_.swap(other.entries_), *this; }
    ~reals() {
        for (auto &x : entries_) mpfr_clear(&x);
    }

    size_t size() const { return entries_.size(); }
    mpfr_ptr operator[](size_t k) { return &entries_[k]; }
    mpfr_srcptr operator[](size_t k) const { return &entries_[k]; }
    // Null if the array is empty.
    mpfr_ptr data() { return size() ? entries_.data() : nullptr; }
    mpfr_srcptr data() const { return size() ? entries_.data() : nullptr; }

private:
    std::vector<std::remove_pointer<mpfr_ptr>::type> entries_;
};

// An array of MPC numbers. x[k] is an mpc_ptr. Doubles convert to it exactly.
class numbers {
public:
    numbers() = default;
    numbers(size_t count, mpfr_prec_t bits) : parts_(2 * count, bits) {}
    numbers(const doubles &values) : numbers(values.size(), 53) {
        for (size_t k = 0; k < size(); k++) mpc_set_d_d((*this)[k], values[k].real(), values[k].imag(), MPC_RNDNN);
    }
    numbers(std::initializer_list<complex> values) : numbers(doubles(values)) {}
    numbers(complex value) : numbers(doubles(1, value)) {}

    size_t size() const { return parts_.size() / 2; }
    mpc_ptr operator[](size_t k) { return data() + k; }
    mpc_srcptr operator[](size_t k) const { return data() + k; }
    mpc_ptr data() { return reinterpret_cast<mpc_ptr>(parts_.data()); }
    mpc_srcptr data() const { return reinterpret_cast<mpc_srcptr>(parts_.data()); }

private:
    static_assert(sizeof(mpc_t) == 2 * sizeof(mpfr_t), "an MPC number is two MPFR numbers");
    reals parts_;
};

// The true value k lies within rad[k] of mid[k].
struct balls {
    numbers mid;
    reals rad;

    balls(size_t count, mpfr_prec_t bits) : mid(count, bits), rad(count, 30) {}
    size_t size() const { return mid.size(); }

    // The radii take in the rounding. A value too large for a double has an infinite radius.
    double_balls to_doubles() const {
        double_balls result;
        reals work(2, 53);
        for (size_t k = 0; k < size(); k++) {
            complex value(mpfr_get_d(mpc_realref(mid[k]), MPFR_RNDN), mpfr_get_d(mpc_imagref(mid[k]), MPFR_RNDN));
            mpfr_sub_d(work[0], mpc_realref(mid[k]), value.real(), MPFR_RNDA);
            mpfr_sub_d(work[1], mpc_imagref(mid[k]), value.imag(), MPFR_RNDA);
            mpfr_hypot(work[0], work[0], work[1], MPFR_RNDU);
            mpfr_add(work[0], work[0], rad[k], MPFR_RNDU);
            result.mid.push_back(value);
            result.rad.push_back(mpfr_get_d(work[0], MPFR_RNDU));
        }
        return result;
    }
};
#endif

}  // namespace certheta

#endif
