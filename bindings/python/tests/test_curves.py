"""Curves and covariants: against reference values and by theorems, and the examples that use them."""

import copy
import gc
import pickle
import runpy
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from pathlib import Path

import flint
import gmpy2
import mpmath
import numpy as np
import pytest
from checks import TAU, assert_encloses, same

import certheta as ct

ROOT = Path(__file__).resolve().parents[3]
SEXTIC, SEPTIC = [7, -3, 2, 9, -8, 1, -5], [1, -1, 0, 2, 0, 0, 0, 1]
Polynomial = np.polynomial.Polynomial


def points_on(f, xs):
    return [(x, np.sqrt(Polynomial(f)(complex(x)))) for x in xs]


def is_period(z, tau):
    z, tau = np.asarray(z, complex), np.asarray(tau, complex)
    m = np.linalg.solve(tau.imag, z.imag)
    coordinates = np.r_[m, z.real - tau.real @ m]
    return np.allclose(coordinates, coordinates.round(), rtol=0, atol=1e-9)


def absolute_invariants(i2, i4, i6, i10):
    return [i4 * (i2 * i4 - 3 * i6) / 2 / i10, i2 * i4**2 / i10, i4**5 / i10**2]


def exact_invariants(f):
    invariants = ct.Curve(f).igusa_clebsch(bits=500)
    assert not any(invariants.rad)
    return absolute_invariants(*(Fraction(int(x.real)) for x in invariants.mid))


def test_covariants_are_those_of_flint():
    mpmath.mp.prec = 400
    lines = (ROOT / "c-tests/data/covariants.txt").read_text().splitlines()
    cases = np.array([mpmath.mpc(*line.split()) for line in lines]).reshape(3, 141)
    generators = ct.covariants(cases[:, :7], bits=400)
    assert len(generators) == 26 and generators[7].shape == (3, 13)
    assert np.array_equal(np.hstack([x.mid for x in generators]), cases[:, 7:])
    for ours, theirs in zip(ct.Curve(cases[1, :6]).covariants(400), generators, strict=True):
        assert same(ours, theirs[1])


def test_covariants_of_fractions_and_balls():
    whole = ct.covariants(SEXTIC, bits=200)
    assert_encloses(
        ct.covariants([Fraction(x, 3) for x in SEXTIC])[25], Fraction(int(whole[25].mid[0].real), 3**15), 50
    )
    wide = ct.covariants(ct.Ball([SEXTIC, np.add(SEXTIC, 2.0**-30)], [[0], [2.0**-30]]))[25]
    assert_encloses(wide[0], whole[25].mid, 50)
    assert_encloses(wide[1], whole[25].mid, 18)
    generators = ct.covariants(ct.sextic(TAU))
    assert np.isclose((3 * generators[8].mid - generators[1].mid ** 2) / 20, ct.siegel_form("psi4", TAU).mid)


@pytest.mark.parametrize(
    "kind", [int, mpmath.mpc, gmpy2.mpc, flint.acb, lambda x: Fraction(x, 3), lambda x: f"{x}e-7"]
)
def test_the_curve_of_tau_has_the_same_invariants(kind):
    curve = ct.Curve(list(map(kind, SEXTIC)))
    gc.collect()
    mpmath.mp.prec = flint.ctx.prec = gmpy2.get_context().precision = 150
    tau = curve.tau() if kind in (mpmath.mpc, gmpy2.mpc, flint.acb) else curve.tau(150)
    assert type(tau.mid[0, 0]) is (kind if kind in (gmpy2.mpc, flint.acb) else mpmath.mpc)
    assert_encloses(ct.igusa(tau), exact_invariants(SEXTIC), 120)


def test_periods_in_genus_1_are_lemniscatic():
    curve = ct.Curve([0, -1, 0, 1])
    assert (curve.genus, curve.degree) == (1, 3)
    assert sorted(curve.branch_points().mid.real.round(12)) == [-1, 0, 1]
    a, b = curve.periods().mid[0]
    assert np.isclose((a.conjugate() * b).imag, float(mpmath.beta(0.25, 0.5)) ** 2)
    assert_encloses(curve.reduced_tau(100)[0], 1j, 98)


@pytest.mark.parametrize("f", [SEXTIC, SEPTIC])
def test_the_matrices_fit_each_other(f):
    curve = ct.Curve(f)
    g, tau, (reduced, matrix) = curve.genus, curve.tau().mid, curve.reduced_tau()
    a, b = np.hsplit(curve.periods().mid, 2)
    assert np.allclose(a @ tau, b) and np.allclose(tau, np.asarray(curve.tau(300), complex))
    above, below = np.vsplit(matrix.astype(float) @ np.vstack([tau, np.eye(g)]), 2)
    assert np.allclose(reduced.mid @ below, above) and type(matrix[0, 0]) is int


@pytest.mark.parametrize("f", [SEXTIC, SEPTIC])
def test_the_theorems_of_abel_riemann_and_jacobi(f):
    curve, p = ct.Curve(f), Polynomial([1, 2j, -1])
    g, d, tau = curve.genus, curve.degree, curve.tau()
    zeros = [(x, p(x)) for x in (Polynomial(f) - p**2).roots()]
    assert is_period(curve.abel_jacobi(zeros, at_infinity=-d if d % 2 else (-d // 2, -d // 2)), tau)

    points = points_on(f, [0.5, -1 + 1j, 2j][:g])
    k = curve.riemann_constants().mid
    values = ct.theta(curve.abel_jacobi(points[1:]).mid + k, tau.mid).mid
    assert abs(values[0]) < 1e-12 * abs(values).max()

    z = curve.abel_jacobi([points, points[::-1]], 100)
    found = curve.jacobi_inverse(z, 100)
    assert z.shape == (2, g) and found.shape == (2, g, 2) and 0 < found.rad.max() < 1e-20
    for divisor in np.asarray(found, complex):
        assert np.allclose(
            sorted(divisor, key=lambda point: point[0].real), sorted(points, key=lambda point: point[0].real)
        )

    digits = curve.characteristics()
    halves = (digits[:, :g] @ tau.mid + digits[:, g:]) / 2
    assert digits.shape == (2 * g + 3, 2 * g) and is_period(halves[-1] - k, tau)
    for half, row in zip(halves, np.eye(d, dtype=int)):
        assert is_period(curve.abel_jacobi(at_branch_points=row).mid - half, tau)


def test_ways_to_give_a_divisor():
    curve = ct.Curve(SEXTIC)
    (p, q), tau = points_on(SEXTIC, [0.5, -1 + 1j]), curve.tau()
    z, w = curve.abel_jacobi(p).mid, curve.abel_jacobi([q]).mid
    assert is_period(curve.abel_jacobi([p, q], multiplicities=np.array([3, -2])).mid - 3 * z + 2 * w, tau)
    assert is_period(curve.abel_jacobi([("1/2", "-2.1")]).mid + z, tau)
    assert not curve.abel_jacobi([]).mid.any() and curve.abel_jacobi(np.ones((0, 3, 2))).shape == (0, 2)
    assert not is_period(curve.abel_jacobi(at_infinity=(1, 0)), tau)
    wide = curve.abel_jacobi([[p], [(ct.Ball(0.5 + 2.0**-30, 2.0**-30), p[1])]])
    assert wide.rad[0].max() < 1e-14
    assert_encloses(wide[1], curve.abel_jacobi(p, 200).mid, 15)


def test_h_and_radii_of_the_coefficients():
    f, h = [0, 1, 1], [1, 0, 0, 1]
    curve, plain = ct.Curve(f, h), ct.Curve(np.poly1d([0.25, 0, 0, 0.5, 1, 1, 0.25]))
    assert np.allclose(curve.periods().mid, plain.periods().mid)
    assert np.allclose(curve.abel_jacobi((0, 0)).mid, plain.abel_jacobi((0, 0.5)).mid)
    radius = 2.0**-35
    for moved, wide in [
        (ct.Curve([0, 1 + radius, 1], h), ct.Curve([0, ct.Ball(1, radius), 1], h)),
        (ct.Curve(f, [1, radius, 0, 1]), ct.Curve(f, [1, ct.Ball(0, radius), 0, 1])),
    ]:
        assert_encloses(wide.igusa_clebsch(), moved.igusa_clebsch(500).mid, 15)
        assert_encloses(ct.igusa(wide.tau()), ct.igusa(moved.tau(200)).mid, 10)


def test_a_curve_keeps_its_data_and_can_be_shared():
    for f in (np.array(SEXTIC, complex), [Fraction(x, 7) for x in SEXTIC]):
        curve = ct.Curve(f)
        expected = np.asarray(curve.periods(), complex)
        f[0] = 1
        for twin in (curve, pickle.loads(pickle.dumps(curve)), copy.copy(curve)):
            with ThreadPoolExecutor(4) as pool:
                for periods in pool.map(twin.periods, range(60, 700, 80)):
                    assert np.allclose(np.asarray(periods, complex), expected)


def test_failures_name_their_cause():
    curve = ct.Curve(SEPTIC)
    for call, error, text in [
        (lambda: ct.Curve([0, 0, 1, 1]), ct.DomainError, "repeated"),
        (lambda: ct.Curve([1, 0, 1]), ValueError, "degree"),
        (lambda: ct.Curve([]), ValueError, "degree|f_count"),
        (lambda: ct.Curve([[1, 0], [0, 1]]), ct.ArgumentError, "list of coefficients"),
        (lambda: ct.Curve([1, 0, np.inf, 1]), ct.ArgumentError, "f holds"),
        (lambda: ct.covariants([1, 2, 3]), ct.ArgumentError, r"\(\.\.\., 7\)"),
        (lambda: curve.igusa_clebsch(), ct.ArgumentError, "genus"),
        (lambda: curve.abel_jacobi([1, 2, 3]), ct.ArgumentError, "pairs"),
        (lambda: curve.abel_jacobi([(0, 1)], multiplicities=[1, 2]), ct.ArgumentError, "1 integers"),
        (lambda: curve.abel_jacobi([(0, 1)], multiplicities=[0.5]), TypeError, "integer"),
        (lambda: curve.abel_jacobi(at_branch_points=[1]), ct.ArgumentError, "7 integers"),
        (lambda: ct.Curve(SEXTIC).abel_jacobi(at_infinity=1), ct.ArgumentError, "pair"),
        (lambda: curve.jacobi_inverse([0.1, 0.2]), ct.ArgumentError, r"\(\.\.\., 3\)"),
        (lambda: curve.jacobi_inverse([0, 0, 0]), ct.DomainError, "special|infinity"),
    ]:
        with pytest.raises(error, match=text):
            call()


def test_the_example_finds_the_isogeny_of_richelot(capsys):
    example = runpy.run_path(str(ROOT / "examples/isogenies.py"))
    factors = [Polynomial(q) for q in ([1, 0, 1], [2, 1, 1], [-3, 0, 1])]
    brackets = [p.deriv() * q - p * q.deriv() for p, q in zip(factors, factors[1:] + factors[:1])]
    assert list(np.prod(factors).coef) == example["EXAMPLES"][0][1]
    triples, equation = example["search"](*example["EXAMPLES"][0])
    assert triples == [exact_invariants(np.prod(brackets).coef)]
    assert len(equation) == 16 and np.polyval(equation, triples[0][0]) == 0
    example["main"]()
    output = capsys.readouterr().out
    assert (
        "degree 40. 41 coefficients are rational" in output.split("l = 3")[1].split("Rational invariants")[-2]
    )


def test_the_example_draws_a_real_wave_of_kp(tmp_path):
    example = runpy.run_path(str(ROOT / "examples/kp_curve.py"))
    wave = example["Wave"]()
    u = wave.u(*np.random.default_rng(1).uniform(-20, 20, (3, 500)))
    assert wave.residual() < 1e-10 and abs(u.imag).max() < 1e-9 and 1 < np.ptp(u.real) < 20
    wave.directions["t"] = wave.directions["t"] * 1.001
    assert wave.residual() > 1e-5
    example["main"](str(tmp_path / "wave.png"), "1.5", "40")
    assert (tmp_path / "wave.png").read_bytes().startswith(b"\x89PNG")
