#!/usr/bin/env python3
"""Compare the elliptic integrals and tau from j with FLINT on numbered random cases. `scripts/audits/soak` runs this.

A case must enclose FLINT's value and keep the promise of accuracy, or be a pole. One in five has radii on its inputs, and
must then enclose the values at some points of those balls. Repeat a case with `--first NUMBER --count 1`.
"""

from __future__ import annotations

import ctypes as C
import sys
from pathlib import Path
from random import Random

from flint import acb, arb, ctx
from soak import Floats, exactly, parser, run
from soak_points import real

sys.path.append(str(Path(__file__).resolve().parents[1] / "generate"))
from flint_integrals import FUNCTIONS

NAMES = [*FUNCTIONS, "tau"]
SPECIAL = [0, 0, 1, 1, -1, 2, -2, -3, 4, 0.5, 0.75, 1.5, 1j, -1j, 1 + 1j]
DOMAIN, ACCURACY = 2, 6
# FLINT integrates numerically where it cannot prove its R_J, and takes seconds at higher precisions.
SLOW, SLOW_BITS = ("Pi", "Pi_incomplete", "RJ"), 100


def argument(rng: Random, earlier: list[acb], is_real: bool) -> acb:
    """Plain, huge or tiny, special or next to that, next to the real axis, or related to an earlier argument."""
    x, kind = acb(real(rng, 3), 0 if is_real or rng.random() < 0.2 else real(rng, 3)), rng.random()
    tiny = arb((1, -rng.choice([5, 20, 60, 200])))
    if kind < 0.1:
        x *= arb((1, rng.randint(-300, 300) // rng.choice([1, 10])))
    elif kind < 0.25:
        special = acb(rng.choice(SPECIAL))
        x = (acb(special.real) if is_real else special) + x * tiny * rng.randrange(2)
    elif kind < 0.35:
        x = acb(x.real, x.imag * tiny)
    elif kind < 0.5 and earlier:
        other = rng.choice(earlier)
        x = rng.choice([other, other.conjugate(), -other]) + x * tiny * rng.randrange(2)
    return x.mid()


class Case:
    def __init__(self, number: int, is_quick: bool) -> None:
        self.rng = rng = Random(number)
        self.is_quick = is_quick
        self.function = number % len(NAMES)
        self.name = NAMES[self.function]
        highest = rng.choices([57, 400, 2500, 8000], [45, 48, 6.7, 0.3])[0]
        self.bits = rng.randint(2, min(highest, SLOW_BITS) if self.name in SLOW else highest)
        ctx.prec = max(self.bits, 53) + rng.choice([0, 220])
        is_real, self.arguments = rng.random() < 0.35, list[acb]()
        for _ in range(1 if self.name == "tau" else FUNCTIONS[self.name][0]):
            self.arguments.append(argument(rng, self.arguments, is_real))
        if self.name == "tau":
            self.arguments = [(self.arguments[0] * rng.choice([1, 1728])).mid()]
        if self.name in ("F", "E_incomplete", "Pi_incomplete"):
            phi = self.arguments[-2]
            self.arguments[-2] = acb(phi.real, phi.imag if abs(phi.imag) < 50 else 7)
        depth = rng.choice([6, 12, 30, 70]) if rng.random() < 0.2 else None
        self.radii = [arb((1, -depth)) if depth and rng.random() < 0.7 else arb(0) for _ in self.arguments]

    def __str__(self) -> str:
        arguments = ", ".join(x.str(18, radius=False) for x in self.arguments)
        return f"{self.name}({arguments}), {self.bits} bits, radii {[float(r) for r in self.radii]}"

    def ours(self, library: C.CDLL) -> tuple[int, acb, arb]:
        options, radii = C.c_void_p(library.certheta_options_new()), exactly([acb(r) for r in self.radii])
        packed = (type(radii.array[0]) * len(self.radii))(*radii.array[::2])
        library.certheta_options_set_input_radii(options, C.c_size_t(len(self.radii)), packed)
        out, rad, arguments = Floats(2, self.bits), Floats(1, 30), exactly(self.arguments)
        status = library.certheta_elliptic(out.array, rad.array, self.function, arguments.array, C.c_size_t(1), options)
        library.certheta_options_free(options)
        return status, acb(*out.values()), rad.values()[0]

    def holds(self, value: acb, radius: arb, arguments: list[acb]) -> bool:
        """Returns whether FLINT could tell."""
        for precision in (self.bits + 40, 2 * self.bits + 400):
            ctx.prec = precision
            if self.name == "tau":
                return holds_tau(acb(arb(value.real, radius), arb(value.imag, radius)), arguments[0])
            reference = FUNCTIONS[self.name][1](*arguments)
            if reference.is_finite() and (reference - value).abs_lower() > radius:
                raise ArithmeticError(f"{value} +/- {radius}, and FLINT has {reference}")
            if reference.is_finite() and 1000 * reference.rad() <= max(radius, abs(value) * arb((1, -self.bits))):
                return True
            if not reference.is_finite() or self.name in SLOW:
                break
        return False

    def check(self, library: C.CDLL) -> str:
        if self.is_quick and self.name in SLOW:
            return "left out"
        status, value, radius = self.ours(library)
        has_radii = any(r != 0 for r in self.radii)
        if status == DOMAIN:
            ctx.prec = 100
            if FUNCTIONS[self.name][1](*self.arguments).is_finite():
                raise ArithmeticError("FLINT finds no pole")
            return "poles"
        if status == ACCURACY and has_radii:
            return "unbounded balls"
        if status:
            raise ArithmeticError(library.certheta_last_error().decode())
        if not has_radii and radius > abs(value) * arb((1, 2 - self.bits)):
            raise ArithmeticError(f"the radius {radius} is too large for {value}")
        is_told = self.holds(value, radius, self.arguments)
        for _ in range(has_radii * (1 if self.name in SLOW else 3)):
            ctx.prec = 3000
            turns = [acb(self.rng.uniform(0, 2)).exp_pi_i() * 0.999 for _ in self.radii]
            self.holds(value, radius, [(x + r * w).mid() for x, r, w in zip(self.arguments, self.radii, turns)])
        return "confirmed" if is_told else "beyond FLINT"


def holds_tau(tau: acb, j: acb) -> bool:
    if abs(tau.real).lower() > 0.5 or abs(tau).upper() < 1 or (j.imag >= 0 and tau.real > 0) or (j.imag < 0 and tau.real < 0):
        raise ArithmeticError(f"{tau} is not in its half of the fundamental domain")
    image = tau.modular_j()
    if not image.overlaps(j):
        raise ArithmeticError(f"{tau} has the invariant {image}")
    return bool(image.is_finite())


if __name__ == "__main__":
    options = parser(__doc__, 5000)
    options.add_argument("--quick", action="store_true", help="leave out the functions that FLINT may integrate numerically")
    chosen = options.parse_args()
    sys.exit(run("integrals", lambda number: Case(number, chosen.quick), chosen))
