"""The result of a call."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import ArgumentError
from ._exact import ZERO, Dyadic, Pending, from_float, to_float
from ._kinds import module_for
from ._kinds.kind import PYTHON, Kind, is_doubles, mpmath_kind
from ._numbers import Numbers, Shape, WithRadius, read
from ._printing import describe

RADIUS_BITS = 30
Disc = tuple[Dyadic, Dyadic, Dyadic | None]


def objects(items: Iterable[Any], shape: Shape) -> Any:
    """An array of these very objects, which np.array() might convert; for the shape (), the object."""
    if not shape:
        return next(iter(items))
    return np.fromiter(items, object, math.prod(shape)).reshape(shape)


def _items(array: Any) -> Iterable[Any]:
    return array.flat if isinstance(array, np.ndarray) else [array]


class Ball(WithRadius):
    """A result: one complex number or an array of them, each within `rad` of `mid`. This is proved.

    It prints the digits that are right, and a format such as ".5" prints fewer. It can be indexed like an array, and
    be the input of another call, which then carries its radius. `complex` and `numpy.asarray` give the midpoints.
    `Ball(mid, rad)` makes such an input from binary numbers.

    >>> values = ct.theta(0, 1j)
    >>> values.shape
    (4,)
    >>> values[0]
    (1.0864348112133080 +/- 5.4e-17)
    >>> f"{values[1]:.5}"
    '(0.91358 +/- 8.7e-7)'
    >>> print(values.mid[0].round(12), values.rad[0] < 1e-15)
    (1.086434811213+0j) True
    """

    __slots__ = ("_bits", "_kind", "ternary")

    # With `rounding=`, the signs of mid minus the true value, for the two parts on a last axis. Else None.
    ternary: NDArray[Any] | None

    _kind: Kind
    _bits: int

    def __new__(cls, mid: Any, rad: Any) -> Ball:
        return _from_numbers(read("mid", mid).widened("rad", rad))

    @property
    def shape(self) -> Shape:
        """The shape of `mid` and of `rad`.

        >>> ct.theta([0.1, 0.2, 0.3], 1j).shape
        (3, 4)
        """
        return self.mid.shape if isinstance(self.mid, np.ndarray) else ()

    def enclosure(self) -> Any:
        """The value as a ball or interval of its own library, for arithmetic that keeps the proof.

        That is an `acb` in python-flint, a complex ball or interval in Sage, and else an `mpmath.iv.mpc`.

        >>> 1728 in ct.j_invariant(1j).enclosure().real
        True
        """
        return objects((self._kind.enclosure(*disc, self._bits) for disc in self._discs()), self.shape)

    def _discs(self) -> Iterator[Disc]:
        for mid, rad in zip(_items(self.mid), _items(self.rad)):
            if is_doubles(self._kind):
                yield from_float(mid.real), from_float(mid.imag), None if rad == math.inf else from_float(rad)
                continue
            library = module_for(mid)
            try:
                radius = library.read(rad)[0][0]
            except ValueError:
                radius = None
            real, imag, _ = library.read(mid)[0]
            yield real, imag, radius

    def __len__(self) -> int:
        if not self.shape:
            raise TypeError("a single ball has no length")
        return self.shape[0]

    def __getitem__(self, index: Any) -> Ball:
        if not self.shape:
            raise IndexError("a single ball has no entries")
        ternary = self.ternary
        if ternary is not None:
            ternary = np.stack([ternary[..., 0][index], ternary[..., 1][index]], axis=-1)
        mid, rad = self.mid[index], self.rad[index]
        if isinstance(mid, np.ndarray) and not mid.shape:
            mid, rad = mid[()], rad[()]
        return assemble(mid, rad, ternary, self._kind, self._bits)

    def __iter__(self) -> Iterator[Ball]:
        return (self[k] for k in range(len(self)))

    def __bool__(self) -> bool:
        return True

    def _single(self) -> Any:
        if math.prod(self.shape) != 1:
            raise TypeError(f"balls of the shape {self.shape} are not one number")
        return next(iter(_items(self.mid)))

    def __complex__(self) -> complex:
        return complex(self._single())

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[Any]:
        mid = self.mid if self.shape or is_doubles(self._kind) else objects([self.mid], (1,)).reshape(())
        return np.asarray(mid, dtype) if copy is None else np.array(mid, dtype, copy=copy)

    def _mpmath_(self, precision: int, rounding: str) -> Any:
        self._single()
        return mpmath_kind().complex(*next(self._discs())[:2], self._bits)

    def _acb_(self, field: Any) -> Any:
        """Sage's conversion to a ball or an interval. Without it, Sage would drop the radius."""
        from ._kinds.sage import ball

        self._single()
        return field(ball(*next(self._discs()), self._bits))

    _complex_mpfi_ = _acb_

    def _complex_mpfr_(self, field: Any) -> Any:
        return field(self._acb_(lambda ball: ball.mid()))

    _complex_double_ = _complex_mpfr_

    def __format__(self, specification: str) -> str:
        if not re.fullmatch(r"(\.[1-9]\d*g?)?", specification):
            raise ValueError(
                f"the format of a ball is a number of digits such as '.10', not {specification!r}"
            )
        # A double gets the 17 digits that tell it from the next.
        digits = int(self._bits * math.log10(2)) + 2
        digits = min(digits, int(specification.strip(".g") or digits))
        if not self.shape:
            return describe(*next(self._discs()), digits)
        # NumPy lays out the array, and leaves out the middle of a large one.
        places = np.arange(self.mid.size).reshape(self.shape)
        return np.array2string(
            places,
            separator=", ",
            formatter={"int": lambda k: format(self[np.unravel_index(k, self.shape)], specification)},
        )

    def __repr__(self) -> str:
        return format(self)

    def __reduce__(self) -> tuple[Any, ...]:
        if is_doubles(self._kind):
            return assemble, (self.mid, self.rad, self.ternary)
        # Not every library can pickle its numbers.
        return from_discs, (list(self._discs()), self.shape, self.ternary, self._kind, self._bits)


def assemble(
    mid: Any, rad: Any, ternary: NDArray[Any] | None = None, kind: Kind = PYTHON, bits: int = 53
) -> Ball:
    """A ball from parts that are known to fit each other."""
    ball = object.__new__(Ball)
    ball.mid = mid
    ball.rad = rad
    ball.ternary = ternary
    ball._kind = kind
    ball._bits = bits
    return ball


def from_discs(discs: list[Disc], shape: Shape, ternary: NDArray[Any] | None, kind: Kind, bits: int) -> Ball:
    radius_bits = max(bits, RADIUS_BITS)
    mid = objects([kind.complex(real, imag, bits) for real, imag, _ in discs], shape)
    rad = objects([kind.real(radius, radius_bits) for _, _, radius in discs], shape)
    return assemble(mid, rad, ternary, kind, bits)


def _from_numbers(numbers: Numbers) -> Ball:
    parts = [part for part in numbers.parts if not isinstance(part, Pending)]
    if numbers.head_start() is not None:
        raise ArgumentError(f"{numbers.name} has no binary form; give it as it is, with z_rad or tau_rad")
    radii = numbers.radii or [ZERO] * math.prod(numbers.shape)
    if is_doubles(numbers.kind) and (mid := numbers.doubles()) is not None:
        rad = [to_float(radius) for radius in radii]
        if None not in rad:
            return assemble(mid.reshape(numbers.shape).copy()[()], np.array(rad).reshape(numbers.shape)[()])
    kind = mpmath_kind() if is_doubles(numbers.kind) else numbers.kind
    bits = max([kind.precision(), *(mantissa.bit_length() for mantissa, _ in parts + radii)])
    return from_discs(list(zip(parts[::2], parts[1::2], radii)), numbers.shape, None, kind, bits)
