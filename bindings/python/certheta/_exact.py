"""Exact real numbers, in the form in which they cross to the library, and upper bounds for radii."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Any

# mantissa * 2**exponent
Dyadic = tuple[int, int]
ZERO: Dyadic = (0, 0)


class Pending(ABC):
    """A nonzero real number with no binary form. The library asks for as many bits as it needs."""

    @abstractmethod
    def approximate(self, bits: int) -> Dyadic:
        """The number, with a relative error below 2**-bits."""

    def head_start(self) -> int:
        """How many bits the library should ask for at first, beyond those of the result."""
        return 0


Real = Dyadic | Pending
# The real part, the imaginary part, and the radius of a disc around them.
Number = tuple[Real, Real, Dyadic]


@dataclass(frozen=True)
class Quotient(Pending):
    """A fraction with a positive denominator. It is not reduced, since a long gcd takes quadratic time."""

    numerator: int
    denominator: int

    def approximate(self, bits: int) -> Dyadic:
        shift = max(bits + 2 + self.denominator.bit_length() - self.numerator.bit_length(), 0)
        return (self.numerator << shift) // self.denominator, -shift

    def head_start(self) -> int:
        # Python divides in quadratic time, and the library asks again if this is too little.
        return 2 * min(max(self.numerator.bit_length(), self.denominator.bit_length()), 2**14)


def from_ratio(numerator: int, denominator: int) -> Real:
    twos = (denominator & -denominator).bit_length() - 1
    mantissa, remainder = divmod(numerator, denominator >> twos)
    return Quotient(numerator, denominator) if remainder else (mantissa, -twos)


def from_float(x: Any) -> Dyadic:
    """A finite floating-point number of Python or NumPy."""
    numerator, denominator = x.as_integer_ratio()
    return int(numerator), 1 - int(denominator).bit_length()


def to_float(x: Real) -> float | None:
    """The double that equals x, if there is a normal one."""
    if isinstance(x, Pending):
        return None
    mantissa, exponent = x
    if not mantissa:
        return 0.0
    twos = (mantissa & -mantissa).bit_length() - 1
    if mantissa.bit_length() - twos > 53 or not -1021 <= magnitude(x) <= 1024:
        return None
    return math.ldexp(mantissa >> twos, exponent + twos)


def magnitude(x: Dyadic) -> int:
    """The least n with |x| < 2**n, for x other than 0."""
    return x[1] + x[0].bit_length()


def are_opposite(x: Real, y: Real) -> bool:
    """Whether x is known to be -y."""
    if isinstance(x, Quotient) and isinstance(y, Quotient):
        return x.numerator * y.denominator == -y.numerator * x.denominator
    if isinstance(x, Pending) or isinstance(y, Pending):
        return False
    if not x[0] or not y[0]:
        return x[0] == y[0]
    unit = min(x[1], y[1])
    return magnitude(x) == magnitude(y) and x[0] << x[1] - unit == -y[0] << y[1] - unit


def bound(x: Real, side: int) -> Dyadic:
    """A number next to x that is at least x if `side` is 1, and at most x if it is -1."""
    if not isinstance(x, Pending):
        return x
    mantissa, exponent = x.approximate(64)
    return (mantissa << 60) + side * abs(mantissa), exponent - 60


def _aligned(x: Dyadic, y: Dyadic) -> tuple[int, int, int]:
    """Short upper bounds for two positive numbers, as multiples of one power of 2."""
    unit = max(magnitude(x), magnitude(y)) - 40
    a, b = (m << (e - unit) if e >= unit else -(-m >> (unit - e)) for m, e in (x, y))
    return a, b, unit


def upper_sum(x: Dyadic, y: Dyadic) -> Dyadic:
    if not x[0] or not y[0]:
        return x if x[0] else y
    a, b, unit = _aligned(x, y)
    return a + b, unit


def upper_hypot(x: Dyadic, y: Dyadic) -> Dyadic:
    """The radius of a disc that holds a rectangle with these half sides."""
    if not x[0] or not y[0]:
        return x if x[0] else y
    a, b, unit = _aligned(x, y)
    return math.isqrt(a * a + b * b) + 1, unit
