"""Finds the abelian surfaces over Q that are (l, l)-isogenous to the Jacobian of a curve of genus 2.

It runs through the l^3 + l^2 + l + 1 isogenous period matrices and takes their Igusa invariants. The first invariants are
the roots of a modular equation, evaluated at the curve.

Proved: every ball holds its value, from the periods to the equation. So an invariant that is not recognised is no
fraction with a denominator up to LARGEST_DENOMINATOR.
Not proved: that a value equals the fraction in its ball. A chance match has odds of under 2^-(BITS/4).
"""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from itertools import product
from typing import Any

import numpy as np
from mpmath import iv

import certheta as ct

BITS = 6000
LARGEST_DENOMINATOR = 2 ** (BITS // 4)

# Each is l and f, for y^2 = f0 + f1 x + ... The first f is (x^2 + 1)(x^2 + x + 2)(x^2 - 3), which gives an isogeny of
# Richelot's. The second is a square plus a cube in two ways, so its Jacobian has (Z/3)^2 among its rational points.
EXAMPLES = [(2, [-6, -3, -7, -2, 0, 1, 1]), (3, [17, -6, -9, -2, -15, 0, 8])]


def isogenous_matrices(tau: Any, ell: int) -> Iterator[Any]:
    """One period matrix for each maximal isotropic subgroup of the l-torsion."""
    yield tau * ell
    for a, b, c in product(range(ell), repeat=3):
        yield (tau + [[a, b], [b, c]]) / ell
    for change in np.array([[[1, 0], [0, 1]], *([[b, 1], [1, 0]] for b in range(ell))], object):
        (t11, t12), (_, t22) = change @ tau @ change.T
        yield from ([[(t11 + a) / ell, t12], [t12, t22 * ell]] for a in range(ell))


def recognise(value: Any) -> Fraction | None:
    """The fraction in a complex interval, if it holds one with a denominator up to the largest."""
    if 0 not in value.imag:
        return None
    # Only the nearest such fraction can lie in so narrow an interval.
    assert value.real.delta * LARGEST_DENOMINATOR**2 < iv.ldexp(1, -BITS // 4), "raise BITS"
    nearest = Fraction(int(iv.ldexp(value.real.a, BITS)), 2**BITS).limit_denominator(LARGEST_DENOMINATOR)
    return nearest if 0 in value.real * nearest.denominator - nearest.numerator else None


def search(ell: int, f: list[int]) -> tuple[list[list[Fraction | None]], list[Fraction | None]]:
    """The rational triples of invariants, and the coefficients of the modular equation from the leading one down."""
    iv.prec = BITS
    tau = ct.Curve(f).tau(bits=BITS).enclosure()
    invariants = ct.igusa(list(isogenous_matrices(tau, ell))).enclosure()
    equation = [iv.mpc(1)]
    for root in invariants[:, 0]:
        equation = [high - root * low for high, low in zip([*equation, 0], [0, *equation])]
    triples = [[recognise(j) for j in triple] for triple in invariants if recognise(triple[0]) is not None]
    return [triple for triple in triples if None not in triple], [recognise(c) for c in equation]


def main() -> None:
    for ell, f in EXAMPLES:
        triples, equation = search(ell, f)
        digits = [len(str(abs(c.numerator))) for c in equation if c is not None]
        print(f"l = {ell}, f = {f}")
        print(f"  The modular equation has degree {len(equation) - 1}.", end=" ")
        print(f"{len(digits)} coefficients are rational, with up to {max(digits)} digits in a numerator.")
        for triple in triples:
            print("  Rational invariants:", *triple, sep="\n    ")


if __name__ == "__main__":
    main()
