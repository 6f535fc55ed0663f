#!/usr/bin/env python3
"""Print c-tests/data/theta.txt: reference values from FLINT (pip install python-flint==0.9.0).

A case is a line "name genus order", then one line for each entry of z, of tau and of the jets. A line holds two
hexadecimal floats. The inputs are exact. Each value is within 2^-BITS of the largest one of its case, and of
its own size unless it is written as 0.
"""

from __future__ import annotations

import random
from collections.abc import Iterator
from typing import Any

from flint import acb, acb_mat, arb, ctx
from flint.types.acb_theta import acb_theta_jets

BITS = 340
# python-flint's stubs declare this as None.
jets: Any = acb_theta_jets
Matrix = list[list[complex]]


def near_reduced(rng: random.Random, heights: list[float]) -> Matrix:
    g = len(heights)
    tau = [[0j] * g for _ in range(g)]
    for j in range(g):
        for k in range(j, g):
            height = heights[j] if j == k else rng.uniform(-0.7, 0.7) * min(heights[j], 3) / g
            tau[j][k] = tau[k][j] = complex(rng.uniform(-0.5, 0.5), height)
    return tau


def cases() -> Iterator[tuple[str, int, list[complex], Matrix]]:
    rng = random.Random("certheta")

    def vector(g: int, size: float = 0.5) -> list[complex]:
        return [complex(rng.uniform(-size, size), rng.uniform(-size, size)) for _ in range(g)]

    def generic(g: int) -> Matrix:
        return near_reduced(rng, sorted(rng.uniform(1, 2) for _ in range(g)))

    def squeezed(g: int, factor: float) -> Matrix:
        return [[complex(x.real, x.imag * factor) for x in row] for row in generic(g)]

    for g in (1, 2, 3):
        yield "constants", 0, [0j] * g, generic(g)
        yield "generic", 0, vector(g), generic(g)
        yield "unreduced", 0, vector(g, 0.1), squeezed(g, 0.03)
    for g in (1, 2):
        yield "flat", 0, [complex(x.real) for x in vector(g)], squeezed(g, 2.0**-30)
        yield "far", 0, [x + complex(1e9, 40) for x in vector(g)], generic(g)
        yield "tall", 0, [0j] * g, near_reduced(rng, [1.5, 400.0][-g:])
        yield "jet", 6 - 2 * g + 1, vector(g), generic(g)
        yield "jet-constants", 2, [0j] * g, generic(g)
        yield "jet-unreduced", 2, vector(g, 0.2), squeezed(g, 0.01)
    yield "real", 0, [0.3], [[0.7j]]
    yield "imaginary", 0, [0.25j, -0.125j], [[1.25j, 0.25j], [0.25j, 0.5 + 1.5j]]
    yield "corner", 0, [0j, 0j], [[0.5 + 1j, 0.5 + 0.25j], [0.5 + 0.25j, 1j]]
    yield "diagonal", 0, [0j, 0j], [[0.25 + 1j, 0j], [0j, -0.375 + 1.5j]]
    yield "near-diagonal", 0, [0j, 0j], [[0.25 + 1j, 1e-40 + 1e-40j], [1e-40 + 1e-40j, -0.375 + 1.5j]]
    yield "half-period", 0, [0.625 + 0.5j], [[0.25 + 1j]]
    yield "quarter-period", 0, [0.3125 + 0.25j, 0.03125 + 0.0625j], [[0.25 + 1j, 0.125 + 0.25j], [0.125 + 0.25j, 1.5j]]
    yield "genus-4", 0, [0j] * 4, generic(4)


def hexadecimal(x: Any) -> str:
    """The midpoint to BITS + 8 bits, or 0 if the ball holds 0."""
    if x.contains(0):
        return "0"
    if x.rad() * 2 ** (BITS + 8) > abs(x.mid()):
        raise ArithmeticError("FLINT's ball is too wide")
    with ctx.workprec(BITS + 8):
        mantissa, exponent = (x.mid() + arb(0)).mid().man_exp()
    return f"{int(mantissa):#x}p{int(exponent)}"


def main() -> None:
    ctx.prec = 4000
    for name, order, z, tau in cases():
        print(name, len(z), order)
        for entry in z + [x for row in tau for x in row]:
            print(complex(entry).real.hex(), complex(entry).imag.hex())
        for value in jets(acb_mat([[acb(x)] for x in z]), acb_mat(tau), order).entries():
            print(hexadecimal(value.real), hexadecimal(value.imag))


if __name__ == "__main__":
    main()
