"""One call of the library: its options, its outputs, and the result in the caller's kind of number."""

from __future__ import annotations

import math
import os
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._ball import RADIUS_BITS, Ball, assemble, from_discs
from ._errors import (
    ArgumentError,
    DomainError,
    Error,
    InternalError,
    LimitError,
    RangeError,
    UnsupportedError,
)
from ._exact import Dyadic
from ._kinds.kind import PYTHON, is_doubles, leading, mpmath_kind
from ._numbers import Numbers, Shape, integer
from ._options import Options, Step, narrowed_range, plain_steps, progress_function, rounding_mode

_MAX_BITS = 2**30
_PHYSICAL_MEMORY = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")


class AccuracyError(Error, ArithmeticError):
    """The accuracy that was asked for cannot be had. `result` holds valid balls that are wider.

    >>> try:
    ...     ct.theta(0, 1j, 0, absolute=100)
    ... except ct.AccuracyError as error:
    ...     print(error.result)
    (1.0864348112133080 +/- 5.0e-17)
    """

    result: Ball | None = None


# A call is cancelled only by an exception in a callback, and that one is raised instead.
_BY_STATUS: dict[int, type[Error]] = {
    1: ArgumentError,
    2: DomainError,
    3: RangeError,
    4: LimitError,
    5: UnsupportedError,
    6: AccuracyError,
    8: InternalError,
}


def _exception(failure: tuple[int, bytes, int], rounds: int) -> Error:
    status, message, index = failure
    return _BY_STATUS[status](message.decode(errors="replace") + (f", at point {index}" if rounds > 1 else ""))


def run_plain(*steps: Step) -> None:
    """Runs steps that take no options."""
    if failure := _native.run(list(steps), 1, None, None):
        raise _exception(failure, 1)


class Call:
    """`inputs` decide the kind of the result. Only a call at a point (z, tau) takes radii as keywords."""

    def __init__(
        self, inputs: Iterable[Numbers], bits: int | None, options: Options, at_point: bool = False
    ) -> None:
        self.options = options
        self.steps = plain_steps(options) if options else []
        self.progress = progress_function(options.get("progress"))
        self.newton_map: Callable[[list[Dyadic], int, int], list[Dyadic]] | None = None
        if not at_point and (options.get("z_rad") is not None or options.get("tau_rad") is not None):
            raise ArgumentError("this function takes neither z_rad nor tau_rad; a Ball carries a radius")

        kind, head_starts = PYTHON, []
        for numbers in inputs:
            kind = leading(kind, numbers.kind)
            if (head_start := numbers.head_start()) is not None:
                head_starts.append(head_start)
        if head_starts:
            self.steps.append(("certheta_options_set_source", max(head_starts)))
        if bits is not None and is_doubles(kind):
            kind = mpmath_kind()
        self.kind = kind
        self.bits = kind.precision() if bits is None else integer("bits", bits, 1, 2**63 - 1)
        if self.bits > _MAX_BITS:
            raise LimitError(f"bits is {self.bits}, and the limit is {_MAX_BITS}")
        exponents = kind.exponent_range(self.bits)
        if (given := options.get("exponent_range")) is not None:
            exponents = narrowed_range(given, exponents)
        self.steps.append(("certheta_options_set_exponent_range", *exponents))

    def may_be_raw(self) -> bool:
        """Whether a function on doubles gives the result. Those know no other exponent range."""
        return is_doubles(self.kind) and self.options.get("exponent_range") is None

    def make_room(self, shape: Shape, bytes_each: int) -> int:
        """The number of outputs. The system would promise their memory, and kill the process when it is used."""
        count, limit = math.prod(shape), self.options.get("memory") or _PHYSICAL_MEMORY
        if count * bytes_each > max(limit, 2**22):
            raise LimitError(
                f"a result of the shape {shape} needs more memory than the {limit} bytes allowed"
            )
        return count

    def run(self, step: Step, rounds: int = 1, *before: Step) -> Error | None:
        """Raises any failure but that of balls that are too wide, which it returns."""
        failure = _native.run([*self.steps, *before, step], rounds, self.progress, self.newton_map)
        error = _exception(failure, rounds) if failure else None
        if error and not isinstance(error, AccuracyError):
            raise error
        if self.progress:
            self.progress(1.0)
        return error

    def compute(
        self, name: str, arguments: Step, shape: Shape, rounds: int = 1, *, raw: bool = False
    ) -> Ball:
        """Calls a function whose first arguments are outputs and radii: MPFR numbers, or doubles if `raw`."""
        count = self.make_room(shape, 24 if raw else 400 + self.bits // 2)
        if raw:
            mid, rad = np.empty(count, complex), np.empty(count)
        else:
            mid, rad = _native.zeros(2 * count, self.bits), _native.zeros(count, RADIUS_BITS)
        packed, before = None, []
        if (rounding := self.options.get("rounding")) is not None:
            packed = np.zeros((rounds, count // max(rounds, 1)), np.intc)
            before.append(("certheta_options_set_rounding", rounding_mode(rounding), packed))
        outputs = (mid, rad) if rounds <= 1 else (mid.reshape(rounds, -1), rad.reshape(rounds, -1))
        error = self.run((name, *outputs, *arguments), rounds, *before)

        # MPC packs the two signs into two bits each, with 2 for a negative one.
        ternary = (
            None if packed is None or error else np.array([0, 1, -1])[packed.reshape(*shape, 1) >> [0, 2] & 3]
        )
        if is_doubles(self.kind):
            if not raw:
                mid, rad = _native.to_doubles(mid).view(complex), _native.to_doubles(rad)
            result = (
                assemble(mid.reshape(shape), rad.reshape(shape), ternary)
                if shape
                else assemble(mid[0], rad[0], ternary)
            )
        else:
            parts = _native.to_parts(mid)
            discs = list(zip(parts[::2], parts[1::2], _native.to_parts(rad)))
            result = from_discs(discs, shape, ternary, self.kind, self.bits)
        if isinstance(error, AccuracyError):
            error.result = result
            raise error
        return result

    def real(self, number: NDArray[Any]) -> Any:
        """One MPFR number of the call's precision, in the call's kind."""
        if is_doubles(self.kind):
            return float(_native.to_doubles(number)[0])
        return self.kind.real(_native.to_parts(number)[0], self.bits)
