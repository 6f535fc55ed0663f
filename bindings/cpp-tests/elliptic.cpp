// Elliptic functions, lattices and curves, against closed forms and identities.
#include "common.hpp"

namespace {

using certheta::curve;
using certheta::elliptic;
using certheta::lattice;

const certheta_status BAD = CERTHETA_ERR_ARGUMENT;
// K(1/2), and the period of the square lattice with g2 = 4.
const double K = std::pow(std::tgamma(0.25), 2) / 4 / std::sqrt(PI), W = K * std::sqrt(2.0);

complex value(certheta_elliptic_function which, const doubles &arguments) {
    complex fast = elliptic(which, arguments).mid.at(0);
    CHECK(near(at(elliptic(which, arguments, 100)), fast));
    return fast;
}

void functions() {
    CHECK(near(value(CERTHETA_ELLIPTIC_AGM, {1, std::sqrt(0.5)}), PI / 2 / K));
    CHECK(near(value(CERTHETA_ELLIPTIC_K, {0.5}), K));
    CHECK(near(value(CERTHETA_ELLIPTIC_E, {0.5}), K / 2 + PI / 4 / K));
    CHECK(near(value(CERTHETA_ELLIPTIC_PI, {0.75, 0}), PI));
    CHECK(near(value(CERTHETA_ELLIPTIC_F, {1, 1}), std::atanh(std::sin(1.0))));
    CHECK(near(value(CERTHETA_ELLIPTIC_E_INCOMPLETE, {0.5, 1}), std::sin(0.5)));
    CHECK(near(value(CERTHETA_ELLIPTIC_PI_INCOMPLETE, {0.75, 1, 0}), 2 * std::atan(std::tan(1.0) / 2)));
    CHECK(near(value(CERTHETA_ELLIPTIC_RF, {0, 0.5, 1}), K));
    CHECK(near(value(CERTHETA_ELLIPTIC_RC, {1, 2}), PI / 4));
    CHECK(near(value(CERTHETA_ELLIPTIC_RD, {0, 1, 1}), 3 * PI / 4));
    CHECK(near(value(CERTHETA_ELLIPTIC_RG, {0, 1, 1}), PI / 4));
    CHECK(near(value(CERTHETA_ELLIPTIC_RJ, {0, 1, 1, 4}), PI / 4));
    CHECK(near(value(CERTHETA_ELLIPTIC_TAU_FROM_J, {287496}), 2.0 * UNIT));
    CHECK(near(value(CERTHETA_ELLIPTIC_AMPLITUDE, {K, 0.5}), PI / 2));
    CHECK(near(value(CERTHETA_ELLIPTIC_NOME, {0.5}), std::exp(-PI)));
    CHECK(near(value(CERTHETA_ELLIPTIC_M_FROM_NOME, {std::exp(-PI)}), 0.5));
    CHECK(near(value(CERTHETA_ELLIPTIC_TAU_FROM_M, {0.5}), UNIT));

    doubles jacobi = elliptic(CERTHETA_ELLIPTIC_SN_CN_DN, {Z1, 0, Z1, 1}).mid;
    CHECK(jacobi.size() == 6 && near(jacobi[1], std::cos(Z1)) && near(jacobi[3], std::tanh(Z1)));
    CHECK(elliptic(CERTHETA_ELLIPTIC_K, {}).mid.empty());

    options blurred;
    certheta::double_balls wide = elliptic(CERTHETA_ELLIPTIC_K, {0.499}, blurred.input_radii({0.0011}));
    CHECK(std::abs(wide.mid[0] - K) <= wide.rad[0] && wide.rad[0] < 0.01);
    CHECK(fails(BAD, "radii", [&] { certheta::all({}, {TAU1}, blurred); }));
    CHECK(elliptic(CERTHETA_ELLIPTIC_K, {0.499}, blurred.input_radii({})).rad[0] < 1e-15);
    CHECK(fails(BAD, "radii", [] { elliptic(CERTHETA_ELLIPTIC_K, {0.5}, options().radii({0.001}, {})); }));
    CHECK(fails(BAD, "all the arguments", [] { elliptic(CERTHETA_ELLIPTIC_RF, {1, 2}); }));
    CHECK(fails(BAD, "no such", [] { elliptic(static_cast<certheta_elliptic_function>(31), {1}); }));
    CHECK(fails(CERTHETA_ERR_DOMAIN, "", [] { elliptic(CERTHETA_ELLIPTIC_K, {1}, 100); }));
    CHECK(rethrows([] { elliptic(CERTHETA_ELLIPTIC_K, {0.5}, options().progress([](double) { throw 7; })); }));
}

// Options whose source gives 1/3 for the NaN at this address.
options third_at(const void *address) {
    options o;
    o.source([address](mpfr_ptr x, const void *part) {
        if (part != address) throw 7;
        mpfr_set_ui(x, 1, MPFR_RNDN), mpfr_div_ui(x, x, 3, MPFR_RNDN);
    });
    return o;
}

void lattices() {
    const lattice square(CERTHETA_FROM_INVARIANTS, {4, 0}), from_tau(CERTHETA_FROM_TAU, {TAU1});
    CHECK(near(std::abs(square.constants(CERTHETA_LATTICE_PERIODS).mid.at(1)), W));
    CHECK(square.constants(CERTHETA_LATTICE_ROOTS, 100).size() == 3);
    const lattice from_periods(CERTHETA_FROM_PERIODS, numbers{W, W * UNIT});
    CHECK(near(at(from_periods.constants(CERTHETA_LATTICE_INVARIANTS, 100)), 4));

    complex p = at(certheta::weierstrass(Z1, TAU1, CERTHETA_WEIERSTRASS_P));
    complex slope = at(certheta::weierstrass(Z1, TAU1, CERTHETA_WEIERSTRASS_P_PRIME));
    CHECK(near(from_tau.evaluate(CERTHETA_WEIERSTRASS_P, {0.5, Z1}).mid.at(1), p));
    CHECK(near(at(from_tau.evaluate(CERTHETA_WEIERSTRASS_P_PRIME, {Z1}, 100)), slope));
    CHECK(near(from_tau.jet(2, {0.5, Z1}).mid.at(4), slope));
    CHECK(near(at(from_tau.jet(1, {Z1}, 100), 1), slope));
    CHECK(near(from_tau.evaluate(CERTHETA_WEIERSTRASS_P, from_tau.inverse({p}).mid).mid.at(0), p));
    CHECK(near(from_tau.evaluate(CERTHETA_WEIERSTRASS_P_PRIME, from_tau.inverse({p}, {-slope}).mid).mid.at(0), -slope));
    CHECK(near(at(from_tau.evaluate(CERTHETA_WEIERSTRASS_P_PRIME, from_tau.inverse({p}, {slope}, 100).mid, 100)), slope));

    const doubles pending = {NAN, 1};
    const options exact = third_at(pending.data());
    CHECK(near(lattice(CERTHETA_FROM_INVARIANTS, pending, exact).constants(CERTHETA_LATTICE_INVARIANTS, exact).mid[0], 1.0 / 3));

    CHECK(fails(BAD, "two invariants", [] { lattice(CERTHETA_FROM_TAU, {1, 2}); }));
    CHECK(fails(CERTHETA_ERR_DOMAIN, "", [] { lattice(CERTHETA_FROM_PERIODS, {1, 2}); }));
    CHECK(fails(CERTHETA_ERR_DOMAIN, "pole", [&] { square.evaluate(CERTHETA_WEIERSTRASS_P, {0.0}); }));
    CHECK(fails(BAD, "order", [&] { square.jet(-1, {Z1}); }));
    CHECK(fails(BAD, "w_prime", [&] { square.inverse({1, 2}, {1}); }));
}

void curves() {
    const curve square({0, -4, 0, 4}), quintic({1, 0, 0, 0, 0, 1}, {0, 2});
    CHECK(square.genus() == 1 && square.degree() == 3 && quintic.genus() == 2 && quintic.degree() == 5);
    CHECK(near(at(square.reduced_tau().tau), UNIT) && square.reduced_tau().matrix.size() == 4);
    doubles w = square.periods().to_doubles().mid;
    CHECK(near((std::conj(w.at(0)) * w.at(1)).imag(), W * W) && near(at(square.tau(100)), w[1] / w[0]));
    for (complex e : quintic.branch_points().to_doubles().mid) CHECK(near(std::pow(e, 5) + e * e, -1));

    // Two points go there and back, and theta vanishes at one of them.
    const complex y = std::sqrt(37.0) - 2;
    doubles back = quintic.jacobi_inverse(quintic.abel_jacobi({-1, 2, 2, y}, 200).mid).to_doubles().mid;
    size_t second = back.at(0).real() > 0 ? 0 : 2;
    CHECK(near(back.at(second), 2) && near(back.at(second + 1), y) && near(back.at(2 - second), -1));
    doubles z = quintic.abel_jacobi({2, y}).to_doubles().mid, k = quintic.riemann_constants().to_doubles().mid;
    doubles tau = quintic.tau().to_doubles().mid, values = certheta::all({z[0] + k[0], z[1] + k[1]}, tau).mid;
    CHECK(std::abs(values[0]) < 1e-12 * (std::abs(values[1]) + std::abs(values[2]) + std::abs(values[4])));

    // Branch point 1 maps to its half period, to which a point and its negative add nothing.
    std::vector<int> digits = quintic.characteristics();
    doubles half = quintic.abel_jacobi({2, y, 2, y}, {3, -3}, {0, 1, 0, 0, 0, 0, 0}).to_doubles().mid;
    double determinant = tau[0].imag() * tau[3].imag() - tau[1].imag() * tau[2].imag();
    double a_1 = 2 * (tau[3].imag() * half[0].imag() - tau[1].imag() * half[1].imag()) / determinant;
    CHECK(digits.size() == 28 && std::abs(std::remainder(a_1 - digits[4], 2)) < 1e-12);

    // The discriminant of x^5 + x^2 + 1.
    CHECK(near(at(quintic.igusa_clebsch(), 3), 3233));
    CHECK(near(at(quintic.covariants(), 133), at(certheta::covariants({1, 0, 1, 0, 0, 1, 0}), 133)));

    const numbers pending = {NAN, 0, 0, 1};
    const options exact = third_at(pending.data());
    CHECK(near(std::pow(at(curve(pending, {}, exact).branch_points(100, exact)), 3), -1.0 / 3));
    CHECK(curve({0, -4, 0, 4}, {}, options().input_radii({1e-9, 0, 0, 0})).tau().to_doubles().rad[0] > 1e-11);

    CHECK(fails(CERTHETA_ERR_DOMAIN, "repeated", [] { curve({0, 0, 1, 1}); }));
    CHECK(fails(BAD, "", [] { curve(numbers{}); }));
    CHECK(fails(BAD, "genus", [&] { square.igusa_clebsch(); }));
    CHECK(fails(BAD, "x and y", [&] { square.abel_jacobi({1, 2, 3}); }));
    CHECK(fails(BAD, "multiplicities", [&] { square.abel_jacobi({2, 5}, {1, 1}, {}); }));
    CHECK(fails(BAD, "special", [&] { square.abel_jacobi({}, {}, {1}); }));
    CHECK(fails(BAD, "z must", [&] { quintic.jacobi_inverse({Z1}); }));
    CHECK(fails(BAD, "7 coefficients", [] { certheta::covariants({1, 2}); }));
    CHECK(rethrows([&] { quintic.periods(1000, options().progress([](double) { throw 7; })); }));
}

}  // namespace

int main() {
    functions();
    lattices();
    curves();
    return finish();
}
