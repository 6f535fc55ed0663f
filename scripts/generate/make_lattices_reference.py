#!/usr/bin/env python3
"""Print c-tests/data/lattices.txt: Jacobi's and Weierstrass's functions from FLINT, mpmath and PARI.

Usage: make_lattices_reference.py GP, after pip install python-flint==0.9.0 mpmath. GP is the path of PARI/GP 2.19.

A case is a line "peer call selector origin inputs outputs", then one line for each number. The inputs of a call on a
lattice begin with its two data.
"""

from __future__ import annotations

import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from random import Random
from typing import Any

import mpmath as mp
from flint import acb, arb, ctx

sys.path.append(str(Path(__file__).resolve().parents[1] / "audits"))
import soak_lattices as peer

BITS = 290
Case = tuple[str, str, int, int, list[Any], list[Any]]

ctx.prec = mp.mp.prec = 4000
RNG = Random(16)
TINY = acb(1e-300)
CORNER = 0.5 + 0.75**0.5 * 1j
PARAMETERS = [0.3, 0.8, -0.4, -30, 1.5, 7, 0.5, -1, 2, 1 + 1j, CORNER, 4 - 1e-40j, -4 - 1e-40j, 1e200, -1e90 + 1e80j]
HARD_POINTS = [(1e10, 0.3), (1e10, 2.5), (1e10 - 3e9j, 0.4 + 2j), (1e-200, 0.7), (5j, 0.6), (3j, 1.5), (2j, 1), (9, 1), (7 + 1j, 0)]
LATTICES: list[tuple[int, list[Any]]] = [
    (peer.INVARIANTS, [5 + 3j, 2 + 7j]),
    (peer.INVARIANTS, [7, 1]),
    (peer.INVARIANTS, [7, -1]),
    (peer.INVARIANTS, [1, 3]),
    (peer.INVARIANTS, [-5, -0.25]),
    (peer.INVARIANTS, [0, 1]),
    (peer.INVARIANTS, [3, 1 + acb(2.0**-400)]),
    (peer.PERIODS, [0.3 + 2j, 1.1 - 0.2j]),
    (peer.PERIODS, [3 + 1j, 3 - 1j]),
    (peer.TAU, [-7.3 + 0.021j]),
    (peer.TAU, [0.37 + 60.5j]),
]


def seeded(size: float) -> complex:
    return complex(RNG.uniform(-size, size), RNG.uniform(-size, size))


def from_flint() -> Iterator[Case]:
    close = [centre + sign * TINY for centre in (0, 1) for sign in (1, -1, 1j)]
    points = [(u, m) for m in PARAMETERS[:-2] + close for u in (RNG.uniform(-9, 9), seeded(4))]
    for u, m in points + HARD_POINTS + [(1e10, m) for m in close[:5]] + [(1e-99, 1e200)]:
        inputs = [acb(u), acb(m)]
        yield "flint", "elliptic", peer.SN_CN_DN, 0, inputs, peer.jacobi(*inputs)
        yield "flint", "elliptic", peer.AMPLITUDE, 0, inputs, [peer.amplitude(*inputs)]
    for m in map(acb, PARAMETERS + close):
        yield "flint", "elliptic", peer.TAU_FROM_M, 0, [m], [peer.half_period_ratio(m)]
        yield "flint", "elliptic", peer.NOME, 0, [m], [peer.half_period_ratio(m).exp_pi_i()]
    for origin, given in LATTICES:
        lattice, data = peer.Reference(origin, [acb(x) for x in given]), [acb(x) for x in (given * 2)[:2]]
        for z in (acb(RNG.uniform(-3, 3)), acb(seeded(1))):
            yield from (("flint", "value", k, origin, [*data, z], [lattice.value(k, z)]) for k in range(4))
            yield "flint", "inverse", 0, origin, [*data, z], [peer.inverse(lattice, z, None)]
        yield "flint", "jet", 4, origin, [*data, z], lattice.jet(z, 4)
        yield "flint", "value", 0, origin, [*data, acb(1e10 + 3e9j)], [lattice.value(0, acb(1e10 + 3e9j))]
        if origin != peer.INVARIANTS:
            w1, w2 = lattice.given
            yield "flint", "constants", 1, origin, data, [2 * lattice.value(2, w / 2) for w in (w1, w2)]
            yield "flint", "constants", 3, origin, data, [lattice.value(0, w / 2) for w in (w1, w1 + w2, w2)]
            g2, g3 = lattice.tau.elliptic_invariants()
            yield "flint", "constants", 2, origin, data, [g2 / lattice.w1**4, g3 / lattice.w1**6]


def from_mpmath() -> Iterator[Case]:
    for u, m in [(seeded(3), seeded(3)) for _ in range(6)] + [(2.5, -3), (2.5, 3), (0.5j, 0.25)]:
        values = [mp.ellipfun(name, mp.mpc(u), mp.mpc(m)) for name in ("sn", "cn", "dn")]
        yield "mpmath", "elliptic", peer.SN_CN_DN, 0, [u, m], values
        yield "mpmath", "elliptic", peer.NOME, 0, [m], [mp.qfrom(m=mp.mpc(m))]
        yield "mpmath", "elliptic", peer.TAU_FROM_M, 0, [m], [1j * mp.ellipk(1 - mp.mpc(m)) / mp.ellipk(mp.mpc(m))]
    for q in [seeded(0.65) for _ in range(4)] + [0.05, -0.09j, -0.7, 0.9, 1e-200]:
        yield "mpmath", "elliptic", peer.M_FROM_NOME, 0, [q], [mp.mfrom(q=mp.mpc(q))]
    # With the simple root e and a² = 3e/2, p is a²/sin²(az) − a²/3.
    for e in (1, -2, 1 + 2j):
        a, z = mp.sqrt(mp.mpc(e) * 3 / 2), mp.mpc(seeded(4))
        sine, cosine = mp.sin(a * z), mp.cos(a * z)
        values = [
            (a / sine) ** 2 - a**2 / 3,
            -2 * cosine * (a / sine) ** 3,
            a * cosine / sine + a**2 * z / 3,
            sine / a * mp.exp((a * z) ** 2 / 6),
        ]
        yield from (("mpmath", "value", k, 0, [3 * e**2, e**3, z], [x]) for k, x in enumerate(values))


def gp(inputs: list[Any], command: str) -> list[Any]:
    """The vector that a command gives for the inputs a, b and c."""
    exact = [f"({x.real.as_integer_ratio()[0]}./{x.real.as_integer_ratio()[1]})" for x in map(complex, inputs)]
    parts = [f"({x.imag.as_integer_ratio()[0]}/{x.imag.as_integer_ratio()[1]})" for x in map(complex, inputs)]
    lines = [f"{name} = {re} + I*{im};" for name, re, im in zip("abc", exact, parts)]
    script = ["\\p 200", *lines, f'foreach({command}, x, printf("> %.150e %.150e\\n", real(x), imag(x)))']
    output = subprocess.run([sys.argv[1], "-q", "-f"], input="\n".join(script), capture_output=True, text=True, check=True)
    rows = [line.replace(" e", "e").split()[1:] for line in output.stdout.splitlines() if line.startswith(">")]
    assert rows, output.stderr
    return [mp.mpc(*row) for row in rows]


def from_pari() -> Iterator[Case]:
    curve = "ellinit([-a/4, -b/4])"
    for _ in range(4):
        inputs = [seeded(3), seeded(3)]
        yield "pari", "elliptic", peer.SN_CN_DN, 0, inputs, gp(inputs, "elljacobi(a, sqrt(b))")
        inputs = [seeded(9), seeded(9), seeded(3)]
        values = gp(inputs, f"concat(ellwp({curve}, c, 1), [ellzeta({curve}, c), ellsigma({curve}, c)])")
        yield from (("pari", "value", k, 0, inputs, [x]) for k, x in enumerate(values))
    # PARI's second period lies below the axis.
    for g2, g3 in [(7, 1), (7, -1), (1, 3), (1, -3), (-5, 0.25), (-4, 0), (4, 0), (0, -1), (100, 192.5), (100, -192.5)]:
        w = f"conj({curve}.omega)"
        yield "pari", "constants", 0, 0, [g2, g3], gp([g2, g3], w)
        yield "pari", "constants", 1, 0, [g2, g3], gp([g2, g3], f"[2*ellzeta({curve}, w/2) | w <- {w}]")
        halves = f"[{w}[1], vecsum({w}), {w}[2]]/2"
        yield "pari", "constants", 3, 0, [g2, g3], gp([g2, g3], f"[ellwp({curve}, w) | w <- {halves}]")


def exact_parts(x: Any) -> list[Any]:
    if isinstance(x, acb):
        return [mp.ldexp(*map(int, part.mid().man_exp())) for part in (x.real, x.imag)]
    return [mp.mpc(x).real, mp.mpc(x).imag]


def hexadecimal(x: Any) -> str:
    return f"{'-' if x < 0 else ''}0x{abs(x.man):x}p{x.exp}" if x else "0"


def main() -> None:
    for name, call, selector, origin, inputs, outputs in [*from_flint(), *from_mpmath(), *from_pari()]:
        print(name, call, selector, origin, len(inputs), len(outputs))
        for x in inputs:
            print(*map(hexadecimal, exact_parts(x)))
        for x in outputs:
            assert not isinstance(x, acb) or x.rad() < abs(x) * arb((1, -BITS)) or x == 0
            # A part that is 0 but for the peer's rounding is written as 0.
            noise = mp.ldexp(mp.hypot(*exact_parts(x)), -3000) if name != "pari" else mp.ldexp(1, -450)
            print(*(hexadecimal(mp.fadd(part, 0, prec=BITS) if abs(part) > noise else 0) for part in exact_parts(x)))


if __name__ == "__main__":
    main()
