"""Modular forms and elliptic functions in genus 1 and 2. docs/forms.md has their normalisations."""

from __future__ import annotations

from typing import Any, Literal

from ._ball import Ball, assemble
from ._errors import ArgumentError
from ._native import form_shortcut
from ._numbers import Shape, integer
from ._options import Options, Unpack, choice
from ._points import Points

# In the order of their values in the header.
MODULAR_FORMS = ("eta", "j", "lambda", "delta")
WEIERSTRASS_FUNCTIONS = ("p", "p_prime", "zeta", "sigma")
SIEGEL_FORMS = ("psi4", "psi6", "chi5", "chi10", "chi12", "chi35")


def _modular(form: str, tau: Any, bits: int | None, options: Options) -> Ball:
    index = MODULAR_FORMS.index(form)
    if bits is None and not options and (result := form_shortcut(None, tau, index)):
        return assemble(*result)
    points = Points(None, tau, options, are_scalars=True)
    arguments = (points.tau_floats(), index)
    return points.each(points.call(bits, options), "certheta_modular", arguments)


def _weierstrass(function: str, z: Any, tau: Any, bits: int | None, options: Options) -> Ball:
    index = WEIERSTRASS_FUNCTIONS.index(function)
    if bits is None and z is not None and not options and (result := form_shortcut(z, tau, index)):
        return assemble(*result)
    points = Points(z, tau, options, are_scalars=True)
    arguments = (points.z_floats(), points.tau_floats(), index)
    return points.each(points.call(bits, options), "certheta_weierstrass", arguments)


def _genus_2(name: str, outputs: Shape, tau: Any, bits: int | None, options: Options, *form: int) -> Ball:
    points = Points(None, tau, options)
    if points.genus != 2:
        raise ArgumentError(f"tau must be a 2 by 2 matrix, and has the shape {points.tau.shape}")
    return points.each(points.call(bits, options), name, (points.tau_floats(), *form), outputs)


def eta(tau: Any, *, bits: int | None = None, **options: Unpack[Options]) -> Ball:
    """Dedekind's eta function, exp(pi i tau/12) (1 - q)(1 - q^2)..., where q = exp(2 pi i tau).

    >>> ct.eta(1j)
    (0.7682254223260566 +/- 6.0e-17)
    """
    return _modular("eta", tau, bits, options)


def j_invariant(tau: Any, *, bits: int | None = None, **options: Unpack[Options]) -> Ball:
    """The modular invariant j = 1/q + 744 + ..., which is 1728 times mpmath's `kleinj`.

    >>> ct.j_invariant([1j, 2j])
    [(1728 +/- 0), (287496 +/- 0)]
    """
    return _modular("j", tau, bits, options)


def modular_lambda(tau: Any, *, bits: int | None = None, **options: Unpack[Options]) -> Ball:
    """The modular function lambda = (theta_2/theta_3)^4.

    >>> ct.modular_lambda(1j)
    (0.5 +/- 0)
    """
    return _modular("lambda", tau, bits, options)


def modular_delta(tau: Any, *, bits: int | None = None, **options: Unpack[Options]) -> Ball:
    """The discriminant Delta = eta^24 = q - 24 q^2 + ...

    >>> ct.modular_delta(1j)
    (0.001785369850642152 +/- 9.6e-20)
    """
    return _modular("delta", tau, bits, options)


def eisenstein(weight: int, tau: Any, *, bits: int | None = None, **options: Unpack[Options]) -> Ball:
    """The Eisenstein series with the constant term 1, for an even weight from 2 to 2000.

    >>> ct.eisenstein(4, 1j)
    (1.4557628922687094 +/- 7.8e-17)
    """
    points = Points(None, tau, options, are_scalars=True)
    arguments = (points.tau_floats(), integer("weight", weight, 2))
    return points.each(points.call(bits, options), "certheta_eisenstein", arguments)


def weierstrass_p(z: Any, tau: Any, *, bits: int | None = None, **options: Unpack[Options]) -> Ball:
    """Weierstrass's function p = 1/z^2 + O(z^2) for the lattice Z + tau Z.

    >>> ct.weierstrass_p(0.5, 1j)
    (6.875185818020372 +/- 8.3e-16)
    """
    return _weierstrass("p", z, tau, bits, options)


def weierstrass_p_prime(z: Any, tau: Any, *, bits: int | None = None, **options: Unpack[Options]) -> Ball:
    """The derivative of `weierstrass_p` in z.

    >>> ct.weierstrass_p_prime(0.5, 1j)
    (0 +/- 0)
    """
    return _weierstrass("p_prime", z, tau, bits, options)


def weierstrass_zeta(z: Any, tau: Any, *, bits: int | None = None, **options: Unpack[Options]) -> Ball:
    """Weierstrass's function zeta = 1/z + O(z^3), whose derivative is -p.

    >>> ct.weierstrass_zeta(0.5, 1j)
    (1.570796326794897 +/- 5.1e-16)
    """
    return _weierstrass("zeta", z, tau, bits, options)


def weierstrass_sigma(z: Any, tau: Any, *, bits: int | None = None, **options: Unpack[Options]) -> Ball:
    """Weierstrass's function sigma = z + O(z^5), whose logarithmic derivative is zeta.

    >>> ct.weierstrass_sigma(0.5, 1j)
    (0.4749493799879206 +/- 5.1e-17)
    """
    return _weierstrass("sigma", z, tau, bits, options)


def siegel_form(
    name: Literal["psi4", "psi6", "chi5", "chi10", "chi12", "chi35"],
    tau: Any,
    *,
    bits: int | None = None,
    **options: Unpack[Options],
) -> Ball:
    """One of Igusa's Siegel modular forms of genus 2.

    >>> ct.siegel_form("chi10", [[1j, 0], [0, 2j]])
    (0 +/- 0)
    """
    return _genus_2("certheta_siegel", (), tau, bits, options, choice("name", name, SIEGEL_FORMS))


def igusa(tau: Any, *, bits: int | None = None, **options: Unpack[Options]) -> Ball:
    """The absolute Igusa invariants I4 I6'/I10, I2 I4^2/I10 and I4^5/I10^2 of the curve with the period matrix tau.

    >>> ct.igusa([[1j, 0.5], [0.5, 2j]])[0]
    (283.73074619498965 +/- 3.1e-15)
    """
    return _genus_2("certheta_igusa", (3,), tau, bits, options)


def rosenhain(tau: Any, *, bits: int | None = None, **options: Unpack[Options]) -> Ball:
    """Three numbers such that y^2 = x(x - 1)(x - r0)(x - r1)(x - r2) has the period matrix tau.

    >>> ct.rosenhain([[1j, 0.5], [0.5, 2j]])[0]
    (1.0307935832836730 +/- 1.6e-17)
    """
    return _genus_2("certheta_rosenhain", (3,), tau, bits, options)


def sextic(tau: Any, *, bits: int | None = None, **options: Unpack[Options]) -> Ball:
    """Seven coefficients such that y^2 = f0 + f1 x + ... + f6 x^6 has the period matrix tau.

    >>> ct.sextic([[1j, 0.5], [0.5, 2j]])[1]
    (0 +/- 4.2e-25)
    """
    return _genus_2("certheta_sextic", (7,), tau, bits, options)
