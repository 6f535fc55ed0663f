#!/usr/bin/env python3
"""Print c-tests/data/integrals.txt: elliptic integrals from FLINT, mpmath and PARI.

It needs `pip install python-flint==0.9.0 mpmath`, and gp 2.19 on the PATH. A case is a line "peer constant", then one line
for each argument and one for the value, as in make_reference.py.
"""

from __future__ import annotations

import subprocess
from collections.abc import Iterator, Sequence
from random import Random
from typing import Any

import mpmath
from flint import acb, arb, ctx
from flint_integrals import FUNCTIONS
from make_reference import BITS, hexadecimal

# Cuts, their two sides, near poles, extreme sizes and coincidences.
EDGES: dict[str, list[Sequence[complex]]] = {
    "agm": [(1, -2), (-1, -2), (1, -2 - 1e-30j), (2j, -3j), (1 + 2j, 1 - 2j), (1e300, 1e-300), (1, -1 + 1e-40j)],
    "K": [(0,), (2,), (2 + 1e-30j,), (1 - 2**-53,), (1 + 1e-300j,), (-1e300,), (1e-300,)],
    "E": [(0,), (2,), (2 + 1e-30j,), (1 - 2**-53,), (1 + 1e-20j,), (-1e300,), (1e10,)],
    "Pi": [(2, 0.5), (1.5, 0.75), (0.5, 3), (2, 3), (3, 2), (0.3, 0.3), (-1e20, 0.5), (3 + 1j, 2 - 2j), (0.3, 0)],
    "F": [(1e10, 0.5), (1e-45, 3), (1.2, 2), (-7, 2), (3j, 0.5), (3j, -2), (1.5, 1), (1.5707963267948966, 0.999), (1 + 90j, 0.3)],
    "E_incomplete": [(1e10, 0.5), (1e-45, 3), (1.2, 2), (-7, 2), (3j, 0.5), (5, 1), (1 + 30j, 0.3)],
    "Pi_incomplete": [(2, 1.2, 0.5), (2, 5, 0.5), (1, 1.2, 0.5), (0.4, 1.2, 0.4), (0.5, 1.2, 2), (0.5, 1j, 0.3), (0.5, 1, 0)],
    "RF": [(0, 1, 2), (-1, 2, 3), (-1, -2, -3), (0, -1, 1), (1j, -1j, 0), (-1 + 1j, -1 - 1j, 2), (1e-300, 1, 1e300),
           (-1 + 1e-20j, -1 - 1e-20j, -1), (1, 1 + 2**-52, 1 + 1e-17j), (3, 3, 3)],
    "RC": [(0, 0.25), (2.25, 2), (0.25, -2), (1j, -1), (-1, 2), (-1, -2), (1, 1 + 2**-52), (1e-300, 1e300), (1e300, 1e-300)],
    "RD": [(0, 2, 1), (2, 3, -4), (-1, -2, -3), (1j, -1j, 2), (0, -1 + 1j, 1j), (1, 1, 1e-200), (2, 2, 2)],
    "RG": [(0, 16, 15), (0, 0, 3), (0, 1j, -1j), (-1, 2, 3), (1e-200, 1e-100, 1), (2, 2, 2)],
    "RJ": [(0, 1, 2, 3), (2, 3, 4, -0.5), (2, 3, 4, -5), (1, 1, 1, -3), (0, 1, 4, -2), (-1, 2, 3, 1), (-1, -2, -3, -4),
           (-1 + 1j, -1 - 1j, 1, 2), (-1 + 1j, -1 - 1j, 1, -3 + 1j), (-1 + 1j, -2 - 1j, -1j, -1 + 1j), (1, 2, 3, 1e-100)],
}  # fmt: skip
MPMATH = ["agm", "ellipk", "ellipe", "ellippi", "ellipf", "ellipe", "ellippi", "elliprf", "elliprc", "elliprd", "elliprg", "elliprj"]
PARI = {"agm": "agm({}, {})", "K": "ellK(sqrt({}))", "E": "ellE(sqrt({}))"}


def from_mpmath(function: int, arguments: Sequence[complex]) -> acb:
    with mpmath.workprec(2 * BITS):
        value = mpmath.mpc(getattr(mpmath, MPMATH[function])(*map(mpmath.mpc, arguments)))
        return acb(*(arb(mpmath.nstr(part, BITS // 2)) for part in (value.real, value.imag)))


def from_pari(name: str, arguments: Sequence[complex]) -> acb:
    numbers = [f"({x.real:.80f} + {x.imag:.80f} * I)" for x in map(complex, arguments)]
    script = f"default(realbitprecision, {2 * BITS}); x = {PARI[name].format(*numbers)}; print(real(x)); print(imag(x))"
    run = subprocess.run(["gp", "-qf", "-D", "colors=no"], input=script, text=True, capture_output=True, check=True)
    return acb(*(arb(line.replace(" E", "e")) for line in run.stdout.splitlines()))


def from_flint(name: str, arguments: Sequence[complex]) -> Any:
    for ctx.prec in (BITS + 60, BITS + 200, 3000):
        value = FUNCTIONS[name][1](*map(acb, arguments))
        if value.rad() < abs(value) * arb((1, -BITS - 20)):
            return value
    raise ArithmeticError(f"FLINT gives {value} for {name}{arguments}")


def cases() -> Iterator[tuple[str, int, Sequence[complex], Any]]:
    rng = Random("integrals")

    def point(count: int, low: float, high: float, height: float) -> list[complex]:
        return [complex(rng.uniform(low, high), rng.uniform(-height, height)) for _ in range(count)]

    for function, (name, (count, _)) in enumerate(FUNCTIONS.items()):
        for arguments in EDGES[name] + [point(count, -3, 3, height) for height in (0, 3, 3)]:
            yield "FLINT", function, arguments, from_flint(name, arguments)
        for arguments in (point(count, 0, 1, height) for height in (0, 0.4)):
            yield "mpmath", function, arguments, from_mpmath(function, arguments)
        for arguments in (point(count, 0, 2 - (height == 0), height) for height in (0, 2, 2) if name in PARI):
            yield "PARI", function, arguments, from_pari(name, arguments)
    # The image of a double is too long for an argument, so tau is found from a double j by Newton's iteration.
    ctx.prec = 2000
    for j, tau in [(1000, -0.22 + 0.97j), (-5000, -0.5 + 1.37j), (3000, 1.2j), (20 - 30j, 0.42 + 0.95j), (9e4j, -0.25 + 1.8j)]:
        root, step = acb(tau), arb((1, -700))
        for _ in range(16):
            root = (root - (root.modular_j() - j) * step / ((root + step).modular_j() - root.modular_j())).mid()
        assert abs(root.modular_j() - j) < 1e-200 and abs(root - tau) < 0.1
        yield "FLINT", len(FUNCTIONS), [j], acb(-0.5, root.imag) if tau.real == -0.5 else root


def main() -> None:
    for peer, function, arguments, value in cases():
        print(peer, function)
        for x in map(complex, arguments):
            print(x.real.hex(), x.imag.hex())
        # What is far below the other part is noise, or at most too small to matter.
        parts = [part.mid() if abs(part.mid()) > abs(value) * arb((1, -BITS - 10)) else arb(0) for part in (value.real, value.imag)]
        print(*map(hexadecimal, parts))


if __name__ == "__main__":
    main()
