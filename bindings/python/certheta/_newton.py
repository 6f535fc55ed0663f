"""Certified Newton iteration on a Python function."""

from __future__ import annotations

import os
import threading
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._ball import Ball
from ._call import Call, run_plain
from ._errors import ArgumentError
from ._exact import Dyadic, Pending, magnitude
from ._kinds.kind import Kind, Rank, is_doubles, mpmath_kind
from ._numbers import Shape, integer, read, zeros
from ._options import Options, Unpack

# How many bits f gets beyond those that it must give, and how many more if the balls that it returns are too wide.
_GUARD_BITS = (32, 256, 2048, 16384)

# mpmath and python-flint have one precision for all threads, so two maps must not set it at once.
_precision_lock = threading.RLock()


def _forget_lock() -> None:
    global _precision_lock
    _precision_lock = threading.RLock()


os.register_at_fork(after_in_child=_forget_lock)


def _check_precision(value: Any, bits: int) -> None:
    """Floating-point numbers that are too short would make the radii false."""
    if isinstance(value, (list, tuple)) or isinstance(value, np.ndarray) and value.shape:
        for entry in value:
            _check_precision(entry, bits)
    elif not isinstance(value, Ball):
        kind = read("the value of f", value).kind
        is_float = isinstance(value, (float, complex, np.inexact, np.ndarray)) or kind.rank > Rank.EXACT
        if is_float and kind.precision() < bits:
            raise ArgumentError(
                f"f returned a number of {kind.precision()} bits, and {bits} are needed; "
                "compute with the kind of number that it is given"
            )


class _Map:
    """The caller's function, as the library sees it."""

    def __init__(self, f: Callable[[Any], Any], shape: Shape, kind: Kind) -> None:
        self.f, self.shape, self.kind = f, shape, mpmath_kind() if is_doubles(kind) else kind

    def __call__(self, x: list[Dyadic], bits: int, room: int) -> list[Dyadic]:
        """The parts of f(x), to within 2**-bits. `room` is that many bits after the point, and some more."""
        for guard in _GUARD_BITS:
            precision = max(room, 53, *(mantissa.bit_length() for mantissa, _ in x)) + guard
            point = [self.kind.complex(real, imag, precision) for real, imag in zip(x[::2], x[1::2])]
            with _precision_lock, self.kind.working(precision):
                value = self.f(point if self.shape else point[0])
                values = read("the value of f", value)
                _check_precision(value, room)
            if (values.shape or (1,)) != (self.shape or (1,)):
                raise ArgumentError(f"f returned the shape {values.shape}, but start has {self.shape}")
            if all(not radius[0] or magnitude(radius) < -bits for radius in values.radii or ()):
                return [
                    part.approximate(room) if isinstance(part, Pending) else part for part in values.parts
                ]
        raise ArgumentError(f"f returned balls wider than 2**-{bits + 1}, even at {precision} bits")


def _constants(rho: Any, m: Any, b3: Any) -> list[NDArray[Any]]:
    floats = []
    for name, value, side in (("rho", rho, -1), ("m", m, 1), ("b3", b3, 1)):
        number = read(name, value)
        if number.shape:
            raise ArgumentError(f"{name} must be one number, and has the shape {number.shape}")
        floats.append(_native.from_parts([*number.bounds(side)]))
    return floats


def newton(
    f: Callable[[Any], Any],
    start: Any,
    *,
    rho: Any,
    m: Any,
    b3: Any,
    target: Any = None,
    bits: int | None = None,
    **options: Unpack[Options],
) -> Ball:
    """Solves f(x) = target, or f(x) = 0, from a number or a list `start` near the solution.

    You vouch that f is analytic and bounded by `m` within `rho` of the solution, in the maximum norm. `b3` should
    bound the inverse of its derivative there. `start` needs `newton_start_bits` correct bits after the point.

    f gets a number or a list, in the kind of `start`, or in mpmath's for doubles, with the working precision raised.
    If it returns balls, their radii are checked. Otherwise you also vouch that it loses fewer than 64 bits.

    >>> ct.newton(lambda x: x * x - 2, 1.41421356, rho=1, m=4, b3=1, bits=100)
    (1.41421356237309504880168872421 +/- 1.4e-30)
    """
    if not callable(f):
        raise TypeError(f"f must be a function, not {type(f).__name__}")
    first = read("start", start)
    if len(first.shape) > 1 or first.shape == (0,):
        raise ArgumentError(f"start must be a number or a list of numbers, and has the shape {first.shape}")
    wanted = zeros("target", first.shape) if target is None else read("target", target).without_radii()
    if wanted.shape != first.shape:
        raise ArgumentError(f"target has the shape {wanted.shape}, but start has {first.shape}")
    call = Call((first, wanted), bits, options)
    call.newton_map = _Map(f, first.shape, call.kind)
    arguments = (
        first.shape[0] if first.shape else 1,
        wanted.floats(),
        first.floats(),
        *_constants(rho, m, b3),
    )
    return call.compute("certheta_newton", arguments, first.shape)


def newton_start_bits(r: int, *, rho: Any, m: Any, b3: Any) -> int:
    """How many correct bits after the point `newton` needs in its start, for r unknowns and these bounds.

    >>> ct.newton_start_bits(1, rho=1, m=4, b3=1)
    12
    """
    bits = np.zeros(1, np.int64)
    run_plain(("certheta_newton_start_bits", bits, integer("r", r, 1), *_constants(rho, m, b3)))
    return int(bits[0])
