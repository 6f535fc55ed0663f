"""Elliptic integrals and Jacobi's functions, against mpmath."""

from fractions import Fraction

import flint
import gmpy2
import mpmath
import numpy as np
import pytest
from checks import assert_encloses, same

import certheta as ct


def ellipj(u, m):
    return [mpmath.ellipfun(name, u, m) for name in ("sn", "cn", "dn")]


def tau_from_m(m):
    return 1j * mpmath.ellipk(1 - m) / mpmath.ellipk(m)


def tau_from_j(j):
    return mpmath.findroot(lambda tau: 1728 * mpmath.kleinj(tau) - j, complex(ct.tau_from_j(complex(j))))


def amplitude(u, m):
    return mpmath.asin(ellipj(u, m)[0])


NAMES = [
    "agm",
    "ellipk",
    "ellipe",
    "ellippi",
    "ellipf",
    "elliprf",
    "elliprc",
    "elliprd",
    "elliprg",
    "elliprj",
]
PEERS = {name: getattr(mpmath, name) for name in NAMES} | {
    "ellipeinc": mpmath.ellipe,
    "ellippiinc": mpmath.ellippi,
    "nome": lambda m: mpmath.qfrom(m=m),
    "m_from_nome": lambda q: mpmath.mfrom(q=q),
    **{peer.__name__: peer for peer in (ellipj, tau_from_m, tau_from_j, amplitude)},
}
POINT = [0.375 + 0.125j, 0.625 - 0.25j, 0.75 + 0.0625j, 0.25 + 0.5j]
EXACT = ["0.3+0.1j", Fraction(5, 7), "2/3", 2]


def call(name, values, **options):
    """Our results as a list, and the arguments that were used."""
    function = getattr(ct, name)
    arguments = values[: sum(x not in ("bits", "options", "return") for x in function.__annotations__)]
    result = function(*arguments, **options)
    return list(result) if isinstance(result, tuple) else [result], arguments


def check(name, results, arguments, bits):
    with mpmath.workprec(300):
        truths = PEERS[name](*map(mpmath.mpmathify, arguments))
    for result, truth in zip(results, truths if name == "ellipj" else [truths], strict=True):
        assert_encloses(result, truth, bits)


@pytest.mark.parametrize("name", PEERS)
def test_every_way_gives_the_value(name):
    for values in (POINT, EXACT):
        for options in ({}, {"threads": 1}, {"bits": 150}, {"exponent_range": (-99, 99)}):
            check(name, *call(name, values, **options), options.get("bits", 53) - 1)


@pytest.mark.parametrize("name", PEERS)
def test_a_ball_carries_its_radius(name):
    count = len(call(name, POINT)[1])
    for k in range(count):
        results, _ = call(name, [ct.Ball(x, 2.0**-30 * (j == k)) for j, x in enumerate(POINT)])
        check(name, results, [x + 2.0**-30 * 1j * (j == k) for j, x in enumerate(POINT[:count])], 18)


@pytest.mark.parametrize("kind", [mpmath.mpc, gmpy2.mpc, flint.acb])
def test_a_library_gets_its_own_kind(kind):
    mpmath.mp.prec = flint.ctx.prec = gmpy2.get_context().precision = 150
    results = ct.ellipj(POINT[0], kind(POINT[1]))
    assert all(type(result.mid) is kind for result in results)
    check("ellipj", results, POINT[:2], 149)


def test_the_values_that_people_asked_for():
    assert [(x.mid, x.rad) for x in (ct.agm(1.2, -1.2), ct.agm("1.2", "-6/5"), ct.agm(1, 0))] == [(0, 0)] * 3
    means = ct.agm([["0.1+2j"], ["0.1+4j"]], ["-0.1-2j", "-0.1+2j", "-0.1", "0.1-2j"])
    assert (means.mid == 0).tolist() == [[True, False, False, False], [False] * 4]
    assert abs(complex(ct.agm(1, -2)) - (-0.422966 + 0.661266j)) < 1e-6
    assert all(
        x.mid.imag == 0 for x in (*ct.ellipj("0.3", -7), *ct.ellipj(1e10, "1.7", 100), ct.ellipf(9, "1/3"))
    )
    assert_encloses(ct.ellipj(1, 1, 70)[0], mpmath.mp.tanh(1, prec=200), 69)


@pytest.mark.parametrize("options", [{}, {"threads": 1}, {"bits": 70}])
def test_arguments_broadcast(options):
    u, m = np.arange(12.0).reshape(4, 3).T[::-1] / 4, np.array([[0.25], [1.5j], [-3]], np.complex64)
    for parameter in (m, np.broadcast_to(m, u.shape), 0.5, [["1/3"], [2], [0.5]], [0, 1, 2, 3]):
        results, parameters = (
            ct.ellipj(u, parameter, **options),
            np.broadcast_to(np.array(parameter, object), (3, 4)),
        )
        assert [result.shape for result in results] == [(3, 4)] * 3
        for place in [(0, 0), (1, 3), (2, 1)]:
            check("ellipj", [result[place] for result in results], (u[place], parameters[place]), 48)
    assert ct.elliprj([1, 2], [[1], [2], [3]], 1, np.ones((5, 1, 1)), **options).shape == (5, 3, 2)
    assert ct.ellipj(np.zeros((0, 2)), [0.5, 2], **options)[2].shape == (0, 2)
    assert ct.ellipk([], **options).shape == (0,)


def test_a_long_array_gives_the_same_by_both_ways():
    u = np.linspace(-5, 5, 70001)
    for m in (0.3, np.array(0.3), np.full(u.shape, 0.3 + 0j), np.full(u.shape, 0.3, ">f8")):
        for short, general in zip(ct.ellipj(u, m), ct.ellipj(u, 0.3, threads=1)):
            assert np.all(abs(short.mid - general.mid) <= short.rad + general.rad) and short.rad.max() < 1e-15
    with pytest.raises(ct.DomainError, match="point 40000"):
        ct.ellipk(np.arange(40001) == 40000)


def test_each_point_has_its_own_radius():
    a, b = ct.Ball([[1], [2]], [[0], [1e-9]]), ct.Ball([3, 4, 5], [1e-3, 0, 1e-6])
    for first, second in ((a, b), (a[1, 0], b.mid), (a.mid, b[0])):
        means = ct.agm(first, second)
        radii = np.add(getattr(first, "rad", 0), getattr(second, "rad", 0)) + 1e-16
        assert np.all((radii / 10 < means.rad + 1e-16) & (means.rad < radii * 30))


def test_options():
    down, up = (ct.ellipj([1, 2], 0.5, rounding=mode)[1] for mode in ("down", "up"))
    assert np.array_equal(np.nextafter(down.mid.real, 2), up.mid.real)
    assert down.ternary.tolist() == [[-1, 0]] * 2 and up.ternary.tolist() == [[1, 0]] * 2
    assert ct.ellipk(0.5, bits=200, absolute=150).rad <= 2.0**-150
    u = np.linspace(0, 9, 3000)
    assert same(ct.ellipf(u, 0.5, threads=1), ct.ellipf(u, 0.5, threads=2))


def test_failures_name_their_cause():
    for call, error, text in [
        (lambda: ct.ellipk(1), ct.DomainError, "m"),
        (lambda: ct.ellipk([0.5, 1]), ct.DomainError, "point 1"),
        (lambda: ct.m_from_nome(2), ct.DomainError, "nome"),
        (lambda: ct.ellipj(1, [0.5, np.nan]), ct.ArgumentError, "m holds NaN"),
        (lambda: ct.ellipj([1, 2], [1, 2, 3]), ct.ArgumentError, r"u has \(2,\), m has \(3,\)"),
        (lambda: ct.ellipk(0.5, z_rad=1e-9), ct.ArgumentError, "Ball"),
        (lambda: ct.ellipk(None), TypeError, "m must hold numbers"),
        (lambda: ct.agm(np.ones((10**6, 1)), np.ones(10**6)), ct.LimitError, "memory"),
    ]:
        with pytest.raises(error, match=text):
            call()
    with pytest.raises(ct.AccuracyError) as caught:
        ct.ellipk(ct.Ball([0.5, 1.001], [0, 0.01]))
    assert caught.value.result.rad[0] < 1e-15 and caught.value.result.rad[1] == np.inf
