#!/usr/bin/env python3
"""Print c-tests/data/curves.txt: periods of hyperelliptic curves from PARI and Sage.

It needs gp 2.19 or later on the PATH (`need_pari sid` in scripts/debian.sh), and
pip install mpmath scipy networkx passagemath-{flint,pari,modules,repl,symbolics,schemes,graphs,singular,groups}
"""

from __future__ import annotations

import subprocess
from collections.abc import Sequence
from typing import Any

import mpmath
from mpmath import mp

HEADER = """\
# Periods of curves y^2 + h y = f, written by scripts/generate/make_curves_reference.py. Lines like this stand only here.
# A complex number is its real and its imaginary part, in decimal. Each case is:
#   the peer (pari or sage), the number of digits that it was asked for, and the counts of f, of h and of paths
#   the coefficients of f, constant term first: Gaussian integers
#   those of h, if any
#   the g by 2g matrix (A B), row after row. Row j holds integrals of x^j dx/Y, with Y = y + h/2. The basis is
#     symplectic, and Im(A^-1 B) is positive definite. An error is under 10^-digits times the largest entry of its row.
#   for each path: x and y of its start, x and y of its end, and the g integrals along it. Each x is exact in binary."""

Polynomial = Sequence[complex]

# Each is f and h, constant term first.
PARI_CURVES: list[tuple[Polynomial, Polynomial]] = [
    ([0, -1, 0, 1], []),
    ([1, 0, 0, 1], []),
    ([-20, -10, -1, 1], [1]),
    ([2 - 1j, 3j, 1, 1 + 2j], []),
    ([4, 0, -5, 0, 1], []),
    ([1, 1, 0, 0, -3], []),
    ([1j, 2, -1 + 1j, 0, 2 - 3j], [1, 1j]),
    ([1, 0, 0, 0, 0, 1], []),
    ([0, 4, 0, -5, 0, 1], []),
    ([1, 1, 0, 0, 0, -3], []),
    ([3 + 1j, -2, 1j, 4, -1 - 1j, 2j], []),
    ([0, 1, 1], [1, 0, 0, 1]),
    ([-1, 0, 0, 0, 0, 0, 1], []),
    ([-36, 0, 49, 0, -14, 0, 1], []),
    ([7, -3, 2, 9, -8, 1, -5], []),
    ([2, 1j, 0, -3 + 2j, 1, 5, 1 + 1j], [0, 1, 1j]),
    ([0, -36, 0, 49, 0, -14, 0, 1], []),
    ([3, 1j, 0, 0, 0, 0, 0, 1], []),
    ([1, -2, 0, 3, 1, 0, -1, 2], [1, 1, 0, 1]),
    ([1, 0, 0, 0, 14, 0, 0, 0, 1], []),
    ([-4, 6, 1, -7, 3, 0, 9, -2, 5], []),
    ([0, -1, 0, 0, 0, 0, 0, 0, 0, 1], []),
    ([1 - 1j, 2, 3j, -4, 0, 1 + 2j, -2, 1j, 3, -1, 2 + 1j], []),
    ([5, -1, 0, 2, -6, 3, 1, 0, -4, 7, 2, -3], [1, 0, -1, 0, 0, 1]),
    ([-1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1], []),
    ([3, -8, 1, 4, 0, -6, 2, 9, -5, 1, 7, -2, 4], []),
    ([2, -1, 3, 0, -4, 1, 5, -2, 0, 3, -1, 1, -6, 2, 0, 4, -3, 1], []),
    ([1, 3, -2, 0, 1j, -5, 4, 1, -1, 2, 0, -3, 6, 1, -2, 2j, 1, -4, 0, 3, 2], []),
]
SAGE_CURVES: list[tuple[Polynomial, Polynomial]] = [
    ([0, -1, 0, 1], [1]),
    ([1, 1, 0, 0, -3], []),
    ([2 - 1j, 3j, 1, 1 + 2j], []),
    ([1, 0, 0, 0, 0, 1], []),
    ([0, 4, 0, -5, 0, 1], []),
    ([0, 1, 1], [1, 0, 0, 1]),
    ([2, 1j, 0, -1, 0, 0, 1 + 1j], []),
    ([1, -1, 0, 2, 0, 0, 0, 1], []),
    ([-2, 0, 1, 3, 0, 0, 0, 0, 1], []),
]
# The x of the two ends of each path.
PATHS = [(0.5 + 0.25j, -1.25 + 1.5j), (2.5 - 0.75j, -0.375 - 0.125j)]
PARI_DIGITS, SAGE_DIGITS = 40, 25


def genus(f: Polynomial, h: Polynomial) -> int:
    return (max(len(f) - 1, 2 * len(h) - 2) - 1) // 2


def oriented(periods: Any, digits: int) -> Any:
    """The periods with the sign of B that puts tau in the upper half space. Riemann's relations are checked."""
    g = periods.rows
    tau = periods[:, :g] ** -1 * periods[:, g:]
    if tau[0, 0].imag < 0:
        periods[:, g:], tau = -periods[:, g:], -tau
    assert mpmath.mnorm(tau - tau.T) < mpmath.mpf(10) ** -digits
    assert min(mpmath.eigsy((tau + tau.T).apply(mpmath.im), eigvals_only=True)) > 0
    return periods


def pari_periods(f: Polynomial, h: Polynomial) -> Any:
    def polynomial(coefficients: Polynomial) -> str:
        return "Polrev([" + ",".join(f"{int(c.real)}+({int(c.imag)})*I" for c in coefficients) + "])"

    program = f"""default(realprecision, {PARI_DIGITS + 15});
        M = hyperellperiods({polynomial(f)} + {polynomial(h)}^2/4, 1);
        foreach(concat(Vec(M~)), z, printf("%.60f %.60f\\n", real(z), imag(z)))"""
    command = ["gp", "-q", "-f", "-s", "1G"]
    output = subprocess.run(command, input=program, text=True, capture_output=True, check=True).stdout
    entries, g = [mpmath.mpc(*line.split()) for line in output.splitlines()], genus(f, h)
    # PARI's cycles come as a_1, b_1, a_2, b_2 and so on.
    columns = [*range(0, 2 * g, 2), *range(1, 2 * g, 2)]
    return mpmath.matrix([[entries[2 * g * j + k] for k in columns] for j in range(g)])


def sage_case(f: Polynomial, h: Polynomial) -> tuple[Any, list[list[Any]]]:
    """The periods, and the ends and the integrals of each path."""
    import sage.all__sagemath_schemes as sage
    from sage.schemes.riemann_surfaces.riemann_surface import RiemannSurface

    bits = 4 * SAGE_DIGITS + 10
    is_real = not any(c.imag for c in [*f, *h])
    field, numbers = sage.QQ if is_real else sage.QuadraticField(-1, "i"), sage.ComplexField(bits)
    x, y = sage.PolynomialRing(field, "x, y").gens()

    def at(coefficients: Polynomial, point: Any, i: Any) -> Any:
        return sum((int(c.real) + int(c.imag) * i) * point**k for k, c in enumerate(coefficients))

    def above(point: complex) -> tuple[Any, Any]:
        p, q = (numbers(at(c, numbers(point), numbers.gen())) for c in (f, h))
        return numbers(point), (p + q * q / 4).sqrt() - q / 2

    def convert(z: Any) -> Any:
        return mpmath.mpc(z.real().str(), z.imag().str())

    equation = y**2 + at(h, x, field.gen()) * y - at(f, x, field.gen())
    # Sage divides each of these by the derivative of the equation in y, which is 2Y.
    surface = RiemannSurface(equation, prec=bits, differentials=[2 * x**j for j in range(genus(f, h))])
    paths = []
    for start, end in (map(above, path) for path in PATHS):
        integrals = surface.abel_jacobi([(1, end), (-1, start)])
        paths.append([convert(z) for z in [*start, *end, *integrals]])
    return mpmath.matrix([[convert(z) for z in row] for row in surface.period_matrix().rows()]), paths


def show(peer: str, digits: int, f: Polynomial, h: Polynomial, periods: Any, paths: list[list[Any]]) -> None:
    print(peer, digits, len(f), len(h), len(paths))
    for coefficients in filter(None, (f, h)):
        print("  ".join(f"{int(c.real)} {int(c.imag)}" for c in coefficients))
    for row in [*oriented(periods, digits).tolist(), *paths]:
        for z in row:
            parts = (mpmath.chop(part, 10.0 ** (-digits - 5)) for part in (z.real, z.imag))
            print(*(mpmath.nstr(part, digits + 2) for part in parts))


def main() -> None:
    mp.dps = 70
    print(HEADER)
    for f, h in PARI_CURVES:
        show("pari", PARI_DIGITS, f, h, pari_periods(f, h), [])
    for f, h in SAGE_CURVES:
        show("sage", SAGE_DIGITS, f, h, *sage_case(f, h))


if __name__ == "__main__":
    main()
