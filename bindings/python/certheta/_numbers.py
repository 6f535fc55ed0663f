"""An argument as an array of exact complex numbers, whatever it was made of."""

from __future__ import annotations

import math
import operator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._errors import ArgumentError, RangeError
from ._exact import Dyadic, Number, Pending, Real, bound, from_float, to_float, upper_sum
from ._kinds import module_for
from ._kinds.kind import NUMPY, PYTHON, Kind, leading

_MAX_DEPTH = 32
_LARGEST_EXPONENT = 2**60
Shape = tuple[int, ...]


class WithRadius:
    """What a `Ball` is as an argument."""

    __slots__ = ("mid", "rad")

    mid: Any
    rad: Any


@dataclass
class Numbers:
    name: str
    shape: Shape
    kind: Kind
    # Contiguous complex doubles, or a list of real and imaginary parts in turn.
    values: NDArray[Any] | list[Real]
    # One for each entry, or None if all are 0.
    radii: list[Dyadic] | None = None

    @property
    def parts(self) -> list[Real]:
        if isinstance(self.values, list):
            return self.values
        return [from_float(x) for x in self.values.reshape(-1).view(float).tolist()]

    def doubles(self) -> NDArray[Any] | None:
        """The numbers as complex doubles, if they are such."""
        if not isinstance(self.values, list):
            return self.values
        parts = [to_float(part) for part in self.values]
        return None if None in parts else np.array(parts, float).view(complex)

    def floats(self, each: int | None = None) -> NDArray[Any]:
        """The numbers as MPC's, with `each` of them in a row if that is given."""
        values = self.values
        floats = _native.from_parts(values) if isinstance(values, list) else _native.from_doubles(values)
        return floats if each is None else floats.reshape(-1, 8 * each)

    def head_start(self) -> int | None:
        """None if every number has a binary form."""
        if not isinstance(self.values, list):
            return None
        head_starts = [part.head_start() for part in self.values if not isinstance(part, tuple)]
        return max(head_starts) if head_starts else None

    def broadcast_to(self, shape: Shape) -> Numbers:
        if math.prod(shape) == math.prod(self.shape):
            return self if shape == self.shape else replace(self, shape=shape)
        places = np.broadcast_to(np.arange(math.prod(self.shape)).reshape(self.shape), shape).reshape(-1)
        if isinstance(old := self.values, list):
            values: NDArray[Any] | list[Real] = [old[2 * k + j] for k in places.tolist() for j in (0, 1)]
        else:
            values = old.reshape(-1)[places]
        radii = self.radii and [self.radii[k] for k in places.tolist()]
        return Numbers(self.name, shape, self.kind, values, radii or None)

    def copy(self) -> Numbers:
        """Numbers to keep, though the caller may change its array later."""
        return replace(self, values=self.values.copy())

    def without_radii(self) -> Numbers:
        """The numbers themselves, for an argument that cannot be a ball."""
        if self.radii:
            raise ArgumentError(
                f"{self.name} must be exact, and has a radius; pass its midpoint if you mean that"
            )
        return self

    def reals(self) -> list[Real]:
        parts = self.parts
        if any(isinstance(part, Pending) or part[0] for part in parts[1::2]):
            raise ArgumentError(f"{self.name} must be real")
        return parts[::2]

    def bounds(self, side: int) -> list[Dyadic]:
        """Upper bounds for real numbers that are not negative if `side` is 1, and lower bounds if it is -1."""
        bounds = [bound(x, side) for x in self.reals()]
        if any(mantissa < 0 for mantissa, _ in bounds):
            raise ArgumentError(f"{self.name} must not be negative")
        if side < 0:
            self.without_radii()
        return list(map(upper_sum, bounds, self.radii)) if self.radii else bounds

    def widened(self, keyword: str, value: Any) -> Numbers:
        """The numbers with the radii of an option added to their own."""
        given = read(keyword, value, is_matrix=len(self.shape) > 1)
        if common_shape(self.shape, given.shape) != self.shape:
            raise ArgumentError(f"{keyword} has the shape {given.shape}, but {self.name} has {self.shape}")
        radii = given.broadcast_to(self.shape).bounds(1)
        return replace(
            self, radii=_unless_zero(list(map(upper_sum, radii, self.radii)) if self.radii else radii)
        )


def common_shape(a: Shape, b: Shape) -> Shape | None:
    """The shape to which both broadcast."""
    if a == b or not a or not b:
        return a or b
    try:
        return np.broadcast_shapes(a, b)
    except ValueError:
        return None


def _unless_zero(radii: list[Dyadic]) -> list[Dyadic] | None:
    return radii if any(mantissa for mantissa, _ in radii) else None


class _Reader:
    """Walks nested sequences by itself, since NumPy would round some numbers and turn others into strings."""

    def __init__(self, name: str, is_matrix: bool) -> None:
        self.name = name
        self.is_matrix = is_matrix
        self.kind = PYTHON
        self.numbers: list[Number] = []

    def walk(self, value: Any, depth: int) -> Shape:
        if isinstance(value, WithRadius):
            return self.ball(value, depth)
        if isinstance(value, np.ndarray):
            return self.array(value, depth)
        library = module_for(value)
        try:
            number = library.read(value)
        except ValueError as error:
            raise ArgumentError(f"{self.name} holds {error}") from None
        if number is not None:
            self.numbers.append(number[0])
            self.kind = leading(self.kind, number[1])
            return ()
        if (rows := library.rows(value)) is None:
            if not hasattr(value, "__array__") or isinstance(value, np.generic):
                raise TypeError(f"{self.name} must hold numbers, not {type(value).__name__}")
            return self.array(np.asarray(value), depth)
        row = self.entries(rows, depth)
        is_column = row == (1,) and (hasattr(value, "cols") or hasattr(value, "ncols"))
        return (len(rows),) if is_column and not self.is_matrix else (len(rows), *row)

    def entries(self, items: Any, depth: int) -> Shape:
        if depth == _MAX_DEPTH:
            raise ArgumentError(f"{self.name} is nested too deeply")
        shapes = {self.walk(item, depth + 1) for item in items}
        if len(shapes) > 1:
            raise ArgumentError(f"the rows of {self.name} differ in length")
        return shapes.pop() if shapes else ()

    def array(self, array: NDArray[Any], depth: int) -> Shape:
        array = _unmasked(self.name, array)
        if array.dtype.kind in "fc" and array.shape:
            self.kind = leading(self.kind, NUMPY)
        return array.shape + self.entries(array.flat, depth)

    def ball(self, ball: WithRadius, depth: int) -> Shape:
        first = len(self.numbers)
        shape = self.walk(ball.mid, depth)
        radii = read(f"the radius of {self.name}", ball.rad).broadcast_to(shape).bounds(1)
        self.numbers[first:] = [(x, y, upper_sum(r, s)) for (x, y, r), s in zip(self.numbers[first:], radii)]
        return shape


def _unmasked(name: str, array: NDArray[Any]) -> NDArray[Any]:
    if np.any(getattr(array, "mask", False)):
        raise ArgumentError(f"{name} has masked entries")
    return np.asarray(array)


def _doubles(name: str, value: Any) -> NDArray[Any] | None:
    if isinstance(value, np.ndarray):
        value = _unmasked(name, value)
        if value.dtype.kind in "iu" and (not value.size or -(2**53) <= value.min() and value.max() <= 2**53):
            value = value.astype(complex)
    return _native.as_doubles(value)


def read(name: str, value: Any, *, is_matrix: bool = False) -> Numbers:
    """Reads an argument. Unless it is a matrix, a column of mpmath, python-flint or Sage counts as a vector."""
    if (doubles := _doubles(name, value)) is not None:
        if not (np.isfinite(doubles).all() if doubles.shape else math.isfinite(abs(doubles.item() / 4))):
            raise ArgumentError(f"{name} holds NaN or an infinity")
        is_array = isinstance(value, np.ndarray) and value.shape
        return Numbers(name, doubles.shape, NUMPY if is_array else PYTHON, doubles)
    reader = _Reader(name, is_matrix)
    shape = reader.walk(value, 0)
    parts = [part for number in reader.numbers for part in number[:2]]
    radii = _unless_zero([number[2] for number in reader.numbers])
    for part in [*parts, *radii] if radii else parts:
        if isinstance(part, tuple) and abs(part[1]) > _LARGEST_EXPONENT:
            raise RangeError(f"{name} holds a number whose exponent is beyond 2**60")
    return Numbers(name, shape, reader.kind, parts, radii)


def zeros(name: str, shape: Shape) -> Numbers:
    return Numbers(name, shape, PYTHON, np.zeros(shape, complex))


def radius_rows(numbers: Numbers | None, each: int) -> NDArray[Any] | None:
    """The radii as MPFR numbers, with `each` in a row. Rows that are all alike count as one."""
    if numbers is None or not (radii := numbers.radii):
        return None
    parts: list[Real] = list(radii[:each] if radii[each:] == radii[:-each] else radii)
    return _native.from_parts(parts).reshape(-1, 4 * each)


def integer(name: str, value: Any, least: int, most: int = 2**31 - 1) -> int:
    try:
        number = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be an integer, not {type(value).__name__}") from None
    if not least <= number <= most:
        shown = f", not {number}" if number.bit_length() < 100 else ""
        raise ArgumentError(f"{name} must be from {least} to {most}{shown}")
    return number
