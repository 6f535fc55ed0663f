#!/usr/bin/env python3
"""Time the installed Python package: single calls, arrays beside the C call, and mpmath and python-flint.

scripts/bench/python runs this. Each figure is the least of several runs, taken in turn with those that it is compared to.
"""

from __future__ import annotations

import ctypes
import random
import signal
import time
import timeit
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import flint
import gmpy2
import mpmath
import numpy as np

import certheta as ct

Z, TAU = 0.3 + 0.1j, 0.2 + 1.1j
MATRIX = np.array([[0.2 + 1.1j, 0.3 + 0.4j], [0.3 + 0.4j, -0.1 + 1.3j]])


def microseconds(*calls: Callable[[], object], runs: int = 60) -> list[float]:
    counts = [max(1, int(0.003 / min(timeit.repeat(call, number=1, repeat=2)))) for call in calls]
    times = [[timeit.timeit(call, number=n) / n for call, n in zip(calls, counts)] for _ in range(runs)]
    return [1e6 * min(column) for column in zip(*times)]


def table(*titles: str) -> None:
    print("\n| " + " | ".join(titles) + " |\n|---|" + "---:|" * (len(titles) - 1))


def row(*cells: str | float) -> None:
    texts = (x if isinstance(x, str) else f"{x:,.0f}" if x >= 100 else f"{x:.3g}" for x in cells)
    print("| " + " | ".join(texts) + " |", flush=True)


def single_calls() -> None:
    table("call in doubles", "µs")
    names = {"ct": ct, "z": Z, "tau": TAU, "q": 0.1 + 0.05j, "z2": np.array([Z, Z / 2]), "tau2": MATRIX}
    texts = ["theta(z, tau, 0)", "theta(z, tau)", "theta(z, tau, 0, derivs=[1])", "theta(z2, tau2, 0)"]
    texts += ["log_theta(z, tau)", "jtheta(3, z, q)", "j_invariant(tau)", "weierstrass_p(z, tau)"]
    texts += ["ellipk(0.3)", "ellipj(0.7, 0.3)", "theta(z, tau, threads=1)"]
    calls = [eval(f"lambda: ct.{text}", names) for text in texts]
    for text, least in zip(texts, microseconds(*calls, runs=300)):
        row(f"`ct.{text}`", least)


def beside_c(g: int, count: int = 100_000) -> None:
    """The C call goes to the same library, with outputs that are allocated beforehand and with no options."""
    library = ctypes.CDLL(str(next(Path(ct.__file__).parent.glob("libcertheta*"))))
    function, tau = ctypes.c_void_p(), MATRIX[:g, :g].copy()
    z = np.random.default_rng(0).uniform(-0.5, 0.5, (count, 2 * g)).view(complex)
    mid, rad = np.empty(count, complex), np.empty(count)
    out, radii, points, matrix = (ctypes.c_void_p(array.ctypes.data) for array in (mid, rad, z, tau))
    library.certheta_function_new(ctypes.byref(function), g)
    arguments = (out, radii, None, function, points, matrix, ctypes.c_size_t(1), ctypes.c_size_t(count), None)
    ours, c = microseconds(
        lambda: ct.theta(z, tau, 0), lambda: library.certheta_evaluate_d(*arguments), runs=30
    )
    library.certheta_function_free(function)
    assert np.array_equal(mid, ct.theta(z, tau, 0).mid)
    row(f"`theta` in genus {g}", ours / 1000, c / 1000, ours / c)


def elliptic_beside_c(count: int = 100_000) -> None:
    """Python starts from real arrays, and C from complex pairs (u, m) that are laid out beforehand."""
    library = ctypes.CDLL(str(next(Path(ct.__file__).parent.glob("libcertheta*"))))
    u, sn_cn_dn = np.random.default_rng(0).uniform(-5, 5, count), 13
    arrays = np.empty((count, 3), complex), np.empty((count, 3)), np.column_stack([u, 0 * u + 0.3 + 0j])
    out, radii, points = (ctypes.c_void_p(array.ctypes.data) for array in arrays)
    arguments = (out, radii, sn_cn_dn, points, ctypes.c_size_t(count), None)
    ours, c = microseconds(
        lambda: ct.ellipj(u, 0.3), lambda: library.certheta_elliptic_d(*arguments), runs=30
    )
    assert np.array_equal(arrays[0][:, 0], ct.ellipj(u, 0.3)[0].mid)
    row("`ellipj` for one m", ours / 1000, c / 1000, ours / c)


def beside_peers(bits: int) -> None:
    """Each side gets the peer's own numbers, of full length, and gives its own numbers back."""
    mpmath.mp.prec = flint.ctx.prec = bits
    z, q = mpmath.mpc(3, 1) / 7, mpmath.mpc(2, 1) / 21
    w, tau = (flint.acb(3, 1) / 7).mid(), (flint.acb(1, 8) / 7).mid()
    column, matrix = flint.acb_mat([[w], [w / 2]]), (flint.acb_mat(MATRIX.tolist()) * 8 / 7).mid()
    cases: list[tuple[str, Callable[..., Any], Callable[..., Any], tuple[Any, ...]]] = [
        ("`mpmath.jtheta(3, z, q)`", mpmath.jtheta, ct.jtheta, (3, z, q)),
        ("`acb.modular_theta`", flint.acb.modular_theta, ct.theta, (w, tau)),
        ("`acb_mat.theta`, genus 2", lambda z, tau: tau.theta(z), ct.theta, (column, matrix)),
    ]
    for (name, peer, function, arguments), doubles in zip(
        cases, [(3, Z, 0.1 + 0.05j), (Z, TAU), ([Z, Z / 2], MATRIX)]
    ):
        calls = [lambda: peer(*arguments), lambda: function(*arguments)]
        theirs, ours, *rest = microseconds(*calls, *([lambda: function(*doubles)] if bits == 53 else []))
        row(name, f"{bits:,}", theirs, ours, theirs / ours, theirs / rest[0] if rest else "")


def crossing() -> None:
    """A reduced tau comes back as it is, so nearly all the time goes to the way in and out."""
    table("bits", "mpmath, ms", "gmpy2, ms", "python-flint, ms")
    for bits in (10**5, 10**6, 10**7):
        mpmath.mp.prec = flint.ctx.prec = gmpy2.get_context().precision = bits
        taus = (mpmath.mpc(1, 8) / 7, gmpy2.mpc(1, 8) / 7, (flint.acb(1, 8) / 7).mid())
        times = microseconds(*(partial(ct.reduce_tau, tau) for tau in taus), runs=3)
        row(f"{bits:,}", *(time / 1000 for time in times))


def interrupts() -> None:
    table("interrupted call", "longest wait of 8, ms")
    signal.signal(signal.SIGALRM, signal.default_int_handler)
    points = np.full((10**5, 7), Z)
    calls: list[tuple[str, Callable[[], object]]] = [
        ("genus 2 at 10⁷ bits", lambda: ct.theta([Z, Z / 2], MATRIX, bits=10**7)),
        ("100,000 points in genus 7", lambda: ct.theta(points, 1j * np.eye(7) + 0.1, 0)),
        ("100,000 points at 1,000 bits", lambda: ct.theta(points[:, 0], TAU, bits=1000)),
    ]
    for name, call in calls:
        waits = []
        for seed in range(8):
            delay = random.Random(seed).uniform(0.05, 0.6)
            start = time.perf_counter()
            signal.setitimer(signal.ITIMER_REAL, delay)
            try:
                call()
                signal.pause()
            except KeyboardInterrupt:
                waits.append(time.perf_counter() - start - delay)
        row(name, 1000 * max(waits))


def main() -> None:
    print(f"mpmath {mpmath.__version__} on {mpmath.libmp.BACKEND}, python-flint {flint.__version__}")
    single_calls()
    table("function", "Python, ms", "C, ms", "ratio")
    for g in (1, 2):
        beside_c(g)
    elliptic_beside_c()
    table("peer", "bits", "peer, µs", "certheta, µs", "ratio", "ratio with floats")
    for bits in (53, 333, 10_000):
        beside_peers(bits)
    crossing()
    interrupts()


if __name__ == "__main__":
    main()
