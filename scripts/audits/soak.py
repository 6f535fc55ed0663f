#!/usr/bin/env python3
"""Compare the library with FLINT on numbered random cases. `scripts/audits/soak` builds it and runs this.

A case must succeed, enclose FLINT's values and keep the promise of accuracy. Blocks of cases run in child processes,
so a crash or a hang is reported with its number. Repeat one with `--first NUMBER --count 1`.
"""

from __future__ import annotations

import argparse
import ctypes as C
import math
import multiprocessing
import os
import signal
import sys
from collections.abc import Callable
from random import Random
from typing import Any, Protocol

from flint import acb, acb_mat, arb, ctx
from flint.types.acb_theta import acb_theta_jets
from soak_points import FAMILIES

jets: Any = acb_theta_jets

METHODS = ["auto", "series", "duplication", "newton"]
OUTCOMES = ["confirmed", "beyond FLINT", "poles", "unbounded balls", "left out", "failed"]
BLOCK = 1000
SECONDS_FOR_A_CASE = 60
ZERO_EXPONENT = 1 - 2**63


class Float(C.Structure):
    _fields_ = (("bits", C.c_long), ("sign", C.c_int), ("exponent", C.c_long), ("limbs", C.c_void_p))


class Floats:
    """An array of mpfr_t that Python owns."""

    def __init__(self, count: int, bits: int) -> None:
        self.size = (bits + 63) // 64 * 8
        self.limbs = C.create_string_buffer(count * self.size)
        start = C.addressof(self.limbs)
        self.array = (Float * count)(*(Float(bits, 1, ZERO_EXPONENT, start + k * self.size) for k in range(count)))

    def values(self) -> list[arb]:
        def value(x: Float) -> arb:
            if x.exponent < -(2**62):
                return arb(0 if x.exponent == ZERO_EXPONENT else "nan")
            mantissa = int.from_bytes(C.string_at(x.limbs, self.size), "little")
            return arb((x.sign * mantissa, x.exponent - 8 * self.size))

        return [value(x) for x in self.array]


def exactly(numbers: list[acb]) -> Floats:
    parts = [[int(n) for n in part.man_exp()] for x in numbers for part in (x.real, x.imag)]
    floats = Floats(len(parts), max(mantissa.bit_length() for mantissa, _ in parts) + 1)
    for x, (mantissa, exponent) in zip(floats.array, parts):
        if length := mantissa.bit_length():
            x.sign, x.exponent = -1 if mantissa < 0 else 1, exponent + length
            limbs = (abs(mantissa) << 8 * floats.size - length).to_bytes(floats.size, "little")
            C.memmove(x.limbs, limbs, floats.size)
    return floats


class Case:
    """Every 40 consecutive numbers hold each family with each method."""

    def __init__(self, number: int) -> None:
        rng = Random(number)
        self.family, self.method = FAMILIES[number % 10], METHODS[number // 10 % 4]
        self.genus = rng.choices([1, 2, 3], [64, 35, 1])[0]
        highest = rng.choices([57, 400, 2500, 20000], [35, 55, 9.5, 0.5])[0]
        self.bits = rng.randint(2, min(highest, [20000, 2500, 400][self.genus - 1]))
        ctx.prec = max(self.bits, 53)
        self.z, self.tau = self.family(rng, self.genus)
        self.order = rng.choices([0, 1, 2], [90, 6, 4])[0] if self.method != "newton" and self.genus < 3 else 0
        self.squares = self.order == 0 and rng.random() < 0.15
        if self.method == "newton" and self.genus == 3:
            self.z = [acb(0)] * 3
        self.degrees = [n for n in range(self.order + 1) for _ in range(math.comb(self.genus + n - 1, n))]
        self.degrees *= 4**self.genus

    def __str__(self) -> str:
        shape = f"genus {self.genus}, {self.bits} bits, order {self.order}, squares {self.squares}"
        return f"{self.family.__name__}, {self.method}, {shape}"

    def ours(self, library: C.CDLL) -> list[tuple[acb, arb]]:
        count, options = len(self.degrees), C.c_void_p(library.certheta_options_new())
        library.certheta_options_set_method(options, METHODS.index(self.method))
        library.certheta_options_set_squares(options, self.squares)
        out, rad, z, tau = Floats(2 * count, self.bits), Floats(count, 30), exactly(self.z), exactly(self.tau.entries())
        status = library.certheta_jet(out.array, rad.array, self.genus, z.array, tau.array, self.order, options)
        library.certheta_options_free(options)
        if status:
            raise ArithmeticError(library.certheta_last_error().decode())
        parts = out.values()
        return list(zip(map(acb, parts[::2], parts[1::2]), rad.values()))

    def flint(self) -> list[acb]:
        z, tau = acb_mat([[x] for x in self.z]), (self.tau + self.tau.transpose()) / 2
        return list((jets(z, tau, self.order) if self.order else tau.theta(z, self.squares)).entries())

    def check(self, library: C.CDLL) -> str:
        """A case is confirmed if each of FLINT's balls is at least 1000 times narrower than ours, or than our widest if ours is exact."""
        balls, unit = self.ours(library), arb((1, 2 - self.bits))
        # FLINT loses half of its bits in a value that vanishes.
        for precision in (2 * self.bits + 160, 2 * self.bits + 1200, 3 * self.bits + 4000):
            ctx.prec = precision
            reference = self.flint()
            widest = max(radius for _, radius in balls)
            is_sharp = all(1000 * x.rad() < (widest if r == 0 else r) for x, (_, r) in zip(reference, balls))
            if is_sharp:
                break
        sizes = [(degree, x.abs_upper()) for degree, x in zip(self.degrees, reference)]
        allowed = [unit * max(size for degree, size in sizes if degree <= n) for n in range(self.order + 1)]
        for k, (x, (value, radius), degree) in enumerate(zip(reference, balls, self.degrees)):
            if not 1000 * x.rad() < allowed[-1]:
                raise ArithmeticError(f"FLINT's output {k} is too wide to tell")
            if not (value.is_finite() and (x - value).abs_lower() <= radius):
                raise ArithmeticError(f"output {k} is {value} +/- {radius}, and FLINT has {x}")
            if radius > allowed[degree]:
                raise ArithmeticError(f"output {k} has the radius {radius}, above {allowed[degree]}")
        return "confirmed" if is_sharp else "beyond FLINT"


class Checked(Protocol):
    def check(self, library: C.CDLL) -> str:
        """Returns one of `OUTCOMES`, or raises ArithmeticError."""


class Tally(C.Structure):
    _fields_ = (("next", C.c_long), ("counts", C.c_long * len(OUTCOMES)))

    def add(self, outcome: str) -> None:
        self.counts[OUTCOMES.index(outcome)] += 1
        self.next += 1

    def fail(self, case: Checked, cause: str) -> None:
        print(f"case {self.next} ({case}): {cause[:400]}", flush=True)
        self.add("failed")


def run_block(case_of: Callable[[int], Checked], library: C.CDLL, tally: Tally, end: int) -> None:
    while tally.next < end:
        signal.alarm(SECONDS_FOR_A_CASE)
        case = case_of(tally.next)
        try:
            tally.add(case.check(library))
        except ArithmeticError as failure:
            tally.fail(case, str(failure))


def parser(description: str, count: int) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("library", help="the path of libcertheta.so")
    parser.add_argument("--first", type=int, default=0)
    parser.add_argument("--count", type=int, default=count)
    return parser


def run(subject: str, case_of: Callable[[int], Checked], arguments: argparse.Namespace) -> int:
    """Checks the cases that the arguments of `parser` choose, and returns the exit status."""
    library = C.CDLL(os.path.abspath(arguments.library))
    library.certheta_options_new.restype, library.certheta_last_error.restype = C.c_void_p, C.c_char_p

    tally, end = multiprocessing.RawValue(Tally, arguments.first), arguments.first + arguments.count
    while tally.next < end:
        block = (case_of, library, tally, min(tally.next + BLOCK, end))
        child = multiprocessing.get_context("fork").Process(target=run_block, args=block)
        child.start()
        child.join()
        if child.exitcode:
            cause = "hung" if child.exitcode == -signal.SIGALRM else f"crashed with the code {child.exitcode}"
            tally.fail(case_of(tally.next), cause)
    counts = dict(zip(OUTCOMES, tally.counts))
    shown = ", ".join(f"{count} {outcome}" for outcome, count in counts.items() if count or outcome == "failed")
    print(f"{arguments.count} cases of {subject}: {shown}")
    return int(counts["failed"] > 0)


if __name__ == "__main__":
    sys.exit(run("theta functions", Case, parser(__doc__, 100_000).parse_args()))
