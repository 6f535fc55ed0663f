"""Sage's numbers. Only scripts/audits/sage runs this file, since Sage is large."""

import pickle
import signal

import numpy as np
import pytest
from checks import TAU, Z, assert_encloses, series
from sage.all__sagemath_flint import (
    CBF,
    CIF,
    RBF,
    RIF,
    ComplexBallField,
    ComplexIntervalField,
    QQbar,
    QuadraticField,
)
from sage.all__sagemath_modules import CC, CDF, QQ, RDF, RR, ZZ, ComplexField, GF, RealField, matrix, vector
from sage.all__sagemath_symbolics import I, cos, exp, pi, sqrt, var
from sage.rings.number_field.number_field import CyclotomicField
from sage.repl.preparse import preparse

import certheta as ct

FINE = ComplexBallField(600)


def theta_3(z, tau):
    """By FLINT, through Sage."""
    return FINE(z).jacobi_theta(FINE(tau))[2]


def assert_holds(value, truth, bits):
    assert (
        (FINE(value.mid) - truth).abs()
        <= FINE(value.rad).real()
        <= truth.abs() * FINE(2).real() ** (2 - bits)
    )


@pytest.mark.parametrize(
    "field, result",
    [
        (CC, CC),
        (RR, CC),
        (CDF, CDF),
        (RDF, CDF),
        (RealField(200), ComplexField(200)),
        (ComplexField(10), ComplexField(10)),
        (RBF, CBF),
        (ComplexBallField(200), ComplexBallField(200)),
        (RIF, CIF),
        (ComplexIntervalField(200), ComplexIntervalField(200)),
        (QQ, CC),
    ],
)
def test_each_field_gets_its_own_kind(field, result):
    z, truth = field(0.25), theta_3(0.25, 0.5 + 1j)
    value = ct.theta(z, 0.5 + 1j, 0)
    assert value.mid.parent() is result
    assert_holds(value, truth, result.precision())
    assert_holds(ct.theta(z, 0.5 + 1j, bits=400)[0], truth, 400)
    copy = pickle.loads(pickle.dumps(value))
    assert copy.mid.parent() is result and repr(copy) == repr(value)
    for ball in (value.enclosure(), CBF(value), CIF(value), FINE(value), ComplexBallField(5)(value)):
        assert ComplexIntervalField(600)(truth) in ComplexIntervalField(600)(ball)
    assert all(abs(complex(kind(value)) - complex(truth)) < 0.01 for kind in (complex, CC, CDF))


def test_a_result_in_doubles_converts_with_its_radius():
    assert FINE(ct.theta(0.25, 0.5 + 1j, 0)).contains_exact(theta_3(0.25, 0.5 + 1j))


@pytest.mark.parametrize(
    "tau",
    [
        I,
        QQ(1) / 3 + I,
        (1 + QuadraticField(-163).gen()) / 2,
        QQbar(-2).sqrt(),
        QQbar.zeta(5),
        CyclotomicField(12).gen() ** 2 + CyclotomicField(12).gen() ** 4,
        cos(exp(-100)) - 1 + I,
        sqrt(3) * I,
        pi + exp(1) * I,
        exp(I * pi / 7) * exp(I * pi * 5 / 14),
    ],
    ids=str,
)
def test_algebraic_and_symbolic_numbers_are_exact(tau):
    z = QQ(1) / 7
    assert_holds(ct.theta(z, tau, 0, bits=400), theta_3(z, tau), 400)
    assert_holds(ct.theta(z, pickle.loads(pickle.dumps(ct.Prepared(tau))), 0), theta_3(z, tau), 53)


@pytest.mark.parametrize(
    "z", [CBF(0.25).add_error(RR(2) ** -20), CIF(RIF(0.25 - 2**-20, 0.25 + 2**-20), RIF(-(2**-20), 2**-20))]
)
def test_the_radius_of_a_ball_is_carried(z):
    value = ct.theta(z, I, 0)
    for corner in (1 + 1j, -1 - 1j):
        assert_holds(value, theta_3(0.25 + 2**-20 * corner, I), 20)


@pytest.mark.parametrize("field", [CDF, ComplexField(100), CBF])
def test_matrices_and_vectors(field):
    tau, truth = matrix(field, TAU), series(Z, TAU, derivs=[[1, 2]])
    for z in (vector(field, Z), matrix(field, Z).transpose()):
        value = ct.theta(z, tau, (vector(ZZ, [0, 0]),) * 2, derivs=[vector(ZZ, [1, 2])])
        assert value.mid.parent() is field
        assert_encloses(ct.Ball(complex(value), float(value.rad) + 1e-15), truth, 45)
    assert matrix(ZZ, ct.reduce_tau(tau / 8)[1].tolist()).det() == 1


def test_mixed_precisions_and_numpy():
    assert ct.theta(RealField(100)(0.25), ComplexField(200)(I), 0).mid.parent().precision() == 100
    assert ct.theta(RR(0.25), ComplexBallField(200)(I), 0).mid.parent() is ComplexBallField(200)
    assert ct.theta(np.zeros(3), I, ZZ(0)).mid.dtype == complex


def test_preparsed_code():
    names = {"ct": ct}
    exec("from sage.all__sagemath_symbolics import *", names)
    code = (
        "ct.theta([1/3, 0.5], [[I, 1/2], [1/2, 2*I]], ([1/2, 0], [0, 0]), bits=100, threads=1, squares=False)"
    )
    assert repr(eval(preparse(code), names)) == repr(
        ct.theta(["1/3", 0.5], [[1j, 0.5], [0.5, 2j]], ([0.5, 0], [0, 0]), bits=100)
    )


@pytest.mark.parametrize("field", [CC, CDF, CBF, CIF])
def test_newton(field):
    root = ct.newton(lambda x: x * x - 2, field(2**0.5), rho=1, m=4, b3=1, bits=400)
    assert_holds(root, FINE(2).sqrt(), 400)
    with pytest.raises(ValueError, match="53 bits"):
        ct.newton(lambda x: field(x * x - 2), field(2**0.5), rho=1, m=4, b3=1, bits=400)


def test_tiny_values():
    assert_holds(ct.theta(0, CC(1e9j), 2), 2 * (-FINE.pi() * 10**9 / 4).exp(), 53)
    tiny = ct.theta(0, CDF(1000j), 2)
    assert tiny.mid == 0 < tiny.rad


def test_bad_input():
    for z in (var("x"), GF(5)(1), QQ["t"].gen()):
        with pytest.raises(TypeError, match="z must hold numbers"):
            ct.theta(z, I)
    for z in (RR("nan"), CDF(np.inf), CBF(0).add_error(RR("inf")), RIF("-inf", "inf")):
        with pytest.raises(ValueError, match="z holds NaN"):
            ct.theta(z, I)


def test_interrupts_through_cysignals():
    from cysignals.alarm import AlarmInterrupt, alarm

    assert signal.getsignal(signal.SIGINT) is not signal.default_int_handler
    alarm(0.2)
    with pytest.raises(AlarmInterrupt):
        ct.theta(Z, TAU, bits=10**6, method="series")
    assert_holds(ct.theta(0, I, 0), theta_3(0, I), 53)


def test_elliptic_functions_lattices_and_curves_take_exact_numbers_and_balls():
    field = ComplexBallField(200)
    assert_holds(ct.ellipk(field(1, 2) / 4), (FINE(1, 2) / 4).elliptic_k(), 200)
    assert_holds(ct.ellipf(pi / 3, QQ(1) / 7, bits=150), (FINE.pi() / 3).elliptic_f(FINE(1) / 7), 150)
    tau = (1 + sqrt(7) * I) / 2
    assert_holds(ct.Lattice(tau=tau).wp(field(1) / 4), (FINE(1) / 4).elliptic_p(FINE(tau)), 190)
    # y^2 = x^3 + sqrt(2) x + 1/3 has j = 1728 * 4a^3/(4a^3 + 27b^2).
    cubic = QQbar["x"]([QQ(1) / 3, QQbar(2).sqrt(), 0, 1])
    j = FINE(ct.j_invariant(ct.Curve(cubic.list()).tau(bits=ZZ(200))[0, 0]))
    assert j.overlaps(1728 / (1 + 3 / (8 * FINE(2).sqrt()))) and j.rad() < 1e-50
