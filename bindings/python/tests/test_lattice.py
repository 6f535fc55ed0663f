"""Lattices, against FLINT."""

import copy
import gc
import pickle
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import flint
import mpmath
import numpy as np
import pytest
from checks import assert_encloses, same

import certheta as ct

TAU, Z = 0.25 + 1.125j, 0.375 - 0.125j
WAYS = [{}, {"threads": 1}, {"bits": 150}, {"exponent_range": (-99, 99)}]


def from_flint(z, tau):
    """The functions on Z + tau Z."""
    flint.ctx.prec = 400
    z, tau = flint.acb(z), flint.acb(tau)
    series = flint.acb_series([z, 1], prec=4).elliptic_p(tau).coeffs()
    return {
        "wp": series[0],
        "wp_prime": series[1],
        "zeta": z.elliptic_zeta(tau),
        "sigma": z.elliptic_sigma(tau),
    }, series


def decimal(z):
    return f"{z.real.str(110, radius=False)}+{z.imag.str(110, radius=False)}j".replace("+-", "-")


@pytest.mark.parametrize("options", WAYS)
def test_every_origin_gives_the_functions(options):
    truths, series = from_flint(Z, TAU)
    g2, g3 = map(decimal, flint.acb(TAU).elliptic_invariants())
    bits = options.get("bits", 53) - 6
    for lattice in (ct.Lattice(tau=TAU), ct.Lattice(periods=(TAU + 2, 1)), ct.Lattice(g2=g2, g3=g3)):
        gc.collect()
        for name, truth in truths.items():
            assert_encloses(getattr(lattice, name)(Z, **options), truth, bits)
        assert_encloses(lattice.wp_jet([Z], 3, **options)[0], series, bits)
        assert_encloses(lattice.invariants(**options), flint.acb(TAU).elliptic_invariants(), bits)
        roots = lattice.roots(**options)
        for truth in flint.acb(TAU).elliptic_roots():
            assert_encloses(min(roots, key=lambda root: abs(complex(root) - complex(truth))), truth, bits - 4)


@pytest.mark.parametrize("options", WAYS)
def test_the_constants_and_the_inverse(options):
    lattice = ct.Lattice(g2=5 + 3j, g3=2 + 7j)
    assert (
        abs(complex(lattice.wp_prime(1 + 1j, **options)) - (-1.78040154378359 + 0.213468471404325j)) < 1e-13
    )
    periods, jumps = (
        np.asarray(x, complex) for x in (lattice.periods(**options), lattice.quasi_periods(**options))
    )
    assert np.allclose(lattice.zeta(Z + periods).mid - lattice.zeta(Z).mid, jumps)
    assert np.isclose(abs(jumps[0] * periods[1] - jumps[1] * periods[0]), 2 * np.pi)

    w = np.array([2, -1 + 3j, 0.25j])
    slope = np.sqrt(4 * w**3 - (5 + 3j) * w - (2 + 7j))
    assert_encloses(lattice.wp(lattice.wp_inverse(w, **options), **options), w, 40)
    z = lattice.wp_inverse(w, [1.1 * slope, -0.9 * slope], **options)
    assert np.allclose(np.asarray(lattice.wp_prime(z), complex), [slope, -slope])
    assert_encloses(lattice.wp(lattice.wp_inverse("1/3", "0.1", **options)), Fraction(1, 3), 40)


def test_a_zero_discriminant_gives_the_trigonometric_limit():
    mpmath.mp.prec = 300
    assert_encloses(ct.Lattice(g2="4/3", g3="8/27").wp(0.5), mpmath.csc(0.5) ** 2 - mpmath.mpf(1) / 3, 50)
    assert_encloses(ct.Lattice(g2=12, g3=8).wp(0.5), 3 * mpmath.csc(mpmath.sqrt(3) / 2) ** 2 - 1, 50)
    assert_encloses(ct.Lattice(g2=0, g3=0).wp(0.5), 4, 50)


def test_the_lattice_counts_among_the_inputs():
    truth = from_flint(Z, TAU + 2.0**-40)[0]["wp"]
    for options in WAYS:
        assert_encloses(ct.Lattice(tau=ct.Ball(TAU, 2.0**-40)).wp(Z, **options), truth, 28)
        assert_encloses(ct.Lattice(periods=(1, ct.Ball(TAU, 2.0**-40))).wp(Z, **options), truth, 28)
        assert_encloses(
            ct.Lattice(tau=TAU + 2.0**-40).wp(ct.Ball(Z + 2.0**-40, 2.0**-40), **options), truth, 28
        )
    lattice = ct.Lattice(tau=flint.acb(TAU + 2.0**-40))
    flint.ctx.prec = 200
    assert type(lattice.wp(Z).mid) is type(lattice.roots()[0].mid) is flint.acb
    assert_encloses(lattice.wp(Z), truth, 196)


def test_shapes():
    lattice = ct.Lattice(tau=ct.tau_from_j(5))
    for options in WAYS:
        assert lattice.sigma(np.ones((2, 3)).T / 3, **options).shape == (3, 2)
        assert lattice.wp_jet([[0.1], [0.2]], 4, **options).shape == (2, 1, 5)
        assert lattice.zeta([], **options).shape == lattice.wp_inverse([], 1, **options).shape == (0,)


@pytest.mark.parametrize(
    "data", [{"g2": "0.1", "g3": 2}, {"periods": np.array([2, 3j])}, {"tau": np.array(TAU)}]
)
def test_a_lattice_keeps_its_data_and_can_be_shared(data):
    data = copy.deepcopy(data)
    lattice = ct.Lattice(**data)
    expected = [lattice.wp(Z, bits=50 + 400 * k) for k in range(8)]
    for value in data.values():
        if isinstance(value, np.ndarray):
            value *= 2
    for twin in (pickle.loads(pickle.dumps(lattice)), copy.copy(lattice)):
        with ThreadPoolExecutor(4) as pool:
            found = list(pool.map(lambda k, twin=twin: twin.wp(Z, bits=50 + 400 * k), range(8)))
        assert all(abs(x.mid - y.mid) <= x.rad + y.rad for x, y in zip(found, expected))
    assert same(lattice.wp([Z] * 999, threads=1), lattice.wp([Z] * 999, threads=2))


def test_failures_name_their_cause():
    for call, error, text in [
        (lambda: ct.Lattice(), ct.ArgumentError, "either"),
        (lambda: ct.Lattice(g2=1), ct.ArgumentError, "either"),
        (lambda: ct.Lattice(g3=1, tau=1j), ct.ArgumentError, "either"),
        (lambda: ct.Lattice(periods=(1, 2, 3)), ct.ArgumentError, "pair"),
        (lambda: ct.Lattice(tau=[1j, 2j]), ct.ArgumentError, "one number"),
        (lambda: ct.Lattice(periods=(1, 2)), ct.DomainError, "period"),
        (lambda: ct.Lattice(tau=-1j), ct.DomainError, "tau"),
        (lambda: ct.Lattice(tau=1j).wp([0.5, 1 + 1j]), ct.DomainError, "pole"),
        (lambda: ct.Lattice(tau=1j).wp_jet(0.5, -1), ct.ArgumentError, "order"),
        (lambda: ct.Lattice(tau=1j).wp_inverse([1, 2], [1, 2, 3]), ct.ArgumentError, "w_prime has"),
    ]:
        with pytest.raises(error, match=text):
            call()
