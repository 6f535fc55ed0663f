// The settings of a call. Part of certheta.hpp.
// SPDX-License-Identifier: LGPL-3.0-or-later
#ifndef CERTHETA_OPTIONS_HPP
#define CERTHETA_OPTIONS_HPP

#include <functional>
#include <memory>

#include "types.hpp"

namespace certheta {

// Settings for a call. The setters chain: options().squares().threads(1).
class options {
public:
    options &method(certheta_method value) { return set(certheta_options_set_method(own(), value)); }
    options &accuracy(certheta_accuracy value) { return set(certheta_options_set_accuracy(own(), value)); }
    options &absolute(long bits) { return set(certheta_options_set_absolute(own(), bits)); }
    options &budget(long bits) { return set(certheta_options_set_budget(own(), bits)); }
    options &squares(bool value = true) { return set(certheta_options_set_squares(own(), value)); }
    options &threads(int count) { return set(certheta_options_set_threads(own(), count)); }
    options &memory(size_t bytes) { return set(certheta_options_set_memory(own(), bytes)); }
    options &exponent_range(long emin, long emax) { return set(certheta_options_set_exponent_range(own(), emin, emax)); }
    options &rounding(mpc_rnd_t mode, int *ternary = nullptr) {
        return set(certheta_options_set_rounding(own(), mode, ternary));
    }
#ifndef CERTHETA_NO_MPC
    // Either list may be empty, for zeros.
    options &radii(const reals &z, const reals &tau) {
        int g = tau.size() ? detail::genus(tau.size(), z.size()) : z.size() ? static_cast<int>(z.size()) : 1;
        return set(certheta_options_set_radii(own(), g, z.data(), tau.data()));
    }
    // For elliptic functions, lattices and curves: a radius for each complex input of one point, or of every point.
    // An empty list makes the inputs exact again.
    options &input_radii(const reals &list) {
        return set(certheta_options_set_input_radii(own(), list.size(), list.data()));
    }
#endif
    // Returns valid balls that are wider than asked, in place of throwing CERTHETA_ERR_ACCURACY.
    options &wide(bool value = true) { return wide_ = value, *this; }
    // To cancel a call, throw from the callback: the call throws the same exception.
    options &progress(std::function<void(double)> callback) {
        std::unique_ptr<callback_type> stored(new callback_type(std::move(callback)));
        set(certheta_options_set_progress(own(), *stored ? report : nullptr, stored.get()));
        progress_ = std::move(stored);
        return *this;
    }
    // Each part of an input that is NaN stands for a number with no binary form, such as 1/3. The callback gets the
    // address of that part, and sets x to the number. If it throws, so does the call.
    options &source(std::function<void(mpfr_ptr x, const void *part)> callback, long bits = 0) {
        std::unique_ptr<source_type> stored(new source_type(std::move(callback)));
        set(certheta_options_set_source(own(), *stored ? supply : nullptr, stored.get(), bits));
        source_ = std::move(stored);
        return *this;
    }

    // For calls to the C functions: the handle, and the exception for their status.
    const certheta_options *get() const { return handle_.get(); }
    void check(int status) const { detail::check(status, wide_); }

private:
    using callback_type = std::function<void(double)>;
    using source_type = std::function<void(mpfr_ptr, const void *)>;

    static int report(double fraction, void *data) {
        return detail::guarded([&] { (*static_cast<callback_type *>(data))(fraction); });
    }
    static int supply(mpfr_ptr x, const void *part, void *data) {
        return detail::guarded([&] { (*static_cast<source_type *>(data))(x, part); });
    }
    certheta_options *own() {
        if (!handle_) handle_.reset(certheta_options_new());
        return handle_.get();
    }
    options &set(int status) { return detail::check(status), *this; }

    std::unique_ptr<certheta_options, void (*)(certheta_options *)> handle_{nullptr, certheta_options_free};
    std::unique_ptr<callback_type> progress_;
    std::unique_ptr<source_type> source_;
    bool wide_ = false;
};

namespace detail {

// Calls routine(outputs, radii, arguments..., options) on doubles.
template <class Routine, class... Arguments>
double_balls call_doubles(size_t count, const options &o, Routine routine, Arguments... arguments) {
    double_balls x{doubles(count), std::vector<double>(count)};
    o.check(routine(parts(x.mid), x.rad.data(), arguments..., o.get()));
    return x;
}

#ifndef CERTHETA_NO_MPC
// Calls routine(outputs, radii, arguments..., options).
template <class Routine, class... Arguments>
balls call(size_t count, long bits, const options &o, Routine routine, Arguments... arguments) {
    balls x(count, bits);
    o.check(routine(x.mid.data(), x.rad.data(), arguments..., o.get()));
    return x;
}
#endif

}  // namespace detail

}  // namespace certheta

#endif
