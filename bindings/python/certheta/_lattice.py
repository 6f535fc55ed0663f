"""Weierstrass's functions on a lattice that is prepared once. docs/elliptic.md has their conventions."""

from __future__ import annotations

from typing import Any

from . import _native
from ._arguments import Arguments
from ._ball import Ball, assemble
from ._call import Call
from ._errors import ArgumentError
from ._forms import WEIERSTRASS_FUNCTIONS
from ._kinds.kind import is_doubles
from ._numbers import Numbers, integer, read
from ._options import Options, Unpack, pair

# In the order of their values in the header.
LATTICE_ORIGINS = ("invariants", "periods", "tau")
LATTICE_CONSTANTS = ("periods", "quasi_periods", "invariants", "roots")


class Lattice:
    """A lattice, from its invariants g2 and g3, from two full periods, or as Z + tau Z.

    Calls of any precision may follow, and threads may share it. Its numbers count among the inputs of each call: they
    choose the kind of the result, and their radii are carried. A zero discriminant gives the trigonometric limits.

    >>> lattice = ct.Lattice(g2=5 + 3j, g3=2 + 7j)
    >>> lattice.wp_prime(1 + 1j)
    (-1.780401543783594+0.213468471404326j +/- 1.3e-16)
    """

    def __init__(
        self,
        *,
        g2: Any = None,
        g3: Any = None,
        periods: Any = None,
        tau: Any = None,
        **options: Unpack[Options],
    ) -> None:
        given = [g2 is not None, periods is not None, tau is not None]
        if sum(given) != 1 or (g2 is None) != (g3 is None):
            raise ArgumentError("give either g2 and g3, or periods, or tau")
        if periods is not None:
            data = [read("a period", period) for period in pair("periods", periods)]
        else:
            data = [read("g2", g2), read("g3", g3)] if tau is None else [read("tau", tau)]
        for number in data:
            if number.shape not in ((), (1, 1)):
                raise ArgumentError(f"{number.name} must be one number, and has the shape {number.shape}")
        self._open(given.index(True), [number.broadcast_to(()).copy() for number in data], options)

    def _open(self, origin: int, data: list[Numbers], options: Options) -> None:
        self._origin, self._data, self._handle = origin, data, _native.handle()
        self._is_plain = all(is_doubles(number.kind) and number.head_start() is None for number in data)
        arguments, call = Arguments(*data), Call(data, None, options)
        raw = arguments.are_doubles()
        arguments.give_radii(call)
        # The library reads an exact number at the address that it has now, so these arrays stay.
        self._kept = arguments, arguments.numbers(raw)
        name = "certheta_lattice_new_d" if raw else "certheta_lattice_new"
        if error := call.run((name, self._handle, origin, self._kept[1])):
            raise error

    def __getstate__(self) -> tuple[int, list[Numbers]]:
        return self._origin, self._data

    def __setstate__(self, state: tuple[int, list[Numbers]]) -> None:
        self._open(*state, {})

    def __repr__(self) -> str:
        return f"<certheta.Lattice from its {LATTICE_ORIGINS[self._origin]}>"

    def _constants(self, constant: str, count: int, bits: int | None, options: Options) -> Ball:
        call = Call(self._data, bits, options)
        raw = call.may_be_raw()
        name = "certheta_lattice_constants_d" if raw else "certheta_lattice_constants"
        return call.compute(name, (self._handle, LATTICE_CONSTANTS.index(constant)), (count,), raw=raw)

    def _evaluate(self, function: str, z: Any, bits: int | None, options: Options) -> Ball:
        index = WEIERSTRASS_FUNCTIONS.index(function)
        is_plain = bits is None and not options and self._is_plain
        if is_plain and (result := _native.elliptic_shortcut(self._handle, index, z)):
            return assemble(*result)
        points, names = read("z", z), ("certheta_lattice_evaluate", "certheta_lattice_evaluate_d")
        call = Call((*self._data, points), bits, options)
        return Arguments(points).evaluate(call, names, (self._handle, index))

    def periods(self, *, bits: int | None = None, **options: Unpack[Options]) -> Ball:
        """Two full periods w1 and w2 that span the lattice. A zero discriminant raises `DomainError`.

        >>> ct.Lattice(g2=4, g3=0).periods()
        [(2.622057554292120 +/- 5.8e-16), (2.622057554292120j +/- 5.8e-16)]
        """
        return self._constants("periods", 2, bits, options)

    def quasi_periods(self, *, bits: int | None = None, **options: Unpack[Options]) -> Ball:
        """zeta(z + w) - zeta(z) for each w of `periods`.

        >>> ct.Lattice(tau=1j).quasi_periods()
        [(3.141592653589793 +/- 2.4e-16), (-3.141592653589793j +/- 2.4e-16)]
        """
        return self._constants("quasi_periods", 2, bits, options)

    def invariants(self, *, bits: int | None = None, **options: Unpack[Options]) -> Ball:
        """g2 and g3, for which p'^2 = 4 p^3 - g2 p - g3.

        >>> ct.Lattice(periods=(2, 3j)).invariants()
        [(8.274755800842271 +/- 9.4e-16), (4.2693650113537940 +/- 3.5e-17)]
        """
        return self._constants("invariants", 2, bits, options)

    def roots(self, *, bits: int | None = None, **options: Unpack[Options]) -> Ball:
        """The three roots of 4 x^3 - g2 x - g3, which are the values of p at the half periods.

        >>> ct.Lattice(g2=8, g3=1).roots()
        [(1.472997601114030 +/- 3.1e-16), (-0.12600019258625611 +/- 3.0e-18),
         (-1.3469974085277741 +/- 7.9e-17)]
        """
        return self._constants("roots", 3, bits, options)

    def wp(self, z: Any, *, bits: int | None = None, **options: Unpack[Options]) -> Ball:
        """Weierstrass's function p = 1/z^2 + O(z^2).

        >>> ct.Lattice(g2=4, g3=0).wp([0.5, 1])
        [(4.050208734712061 +/- 7.7e-16), (1.213755986338775 +/- 5.0e-16)]
        """
        return self._evaluate("p", z, bits, options)

    def wp_prime(self, z: Any, *, bits: int | None = None, **options: Unpack[Options]) -> Ball:
        """The derivative of `wp`.

        >>> ct.Lattice(g2=4, g3=0).wp_prime(0.5)
        (-15.797491966513983 +/- 7.1e-16)
        """
        return self._evaluate("p_prime", z, bits, options)

    def zeta(self, z: Any, *, bits: int | None = None, **options: Unpack[Options]) -> Ball:
        """Weierstrass's function zeta = 1/z + O(z^3), whose derivative is -p.

        >>> ct.Lattice(g2=4, g3=0).zeta(0.5)
        (1.9916517674787486 +/- 5.1e-17)
        """
        return self._evaluate("zeta", z, bits, options)

    def sigma(self, z: Any, *, bits: int | None = None, **options: Unpack[Options]) -> Ball:
        """Weierstrass's function sigma = z + O(z^5), whose logarithmic derivative is zeta.

        >>> ct.Lattice(g2=4, g3=0).sigma(0.5)
        (0.4994789729150870 +/- 3.6e-17)
        """
        return self._evaluate("sigma", z, bits, options)

    def wp_jet(self, z: Any, order: int, *, bits: int | None = None, **options: Unpack[Options]) -> Ball:
        """The Taylor coefficients of p at z up to an order, on a last axis.

        >>> ct.Lattice(g2=4, g3=0).wp_jet(0.5, 2)
        [(4.050208734712061 +/- 7.7e-16), (-15.797491966513983 +/- 7.1e-16),
         (48.21257238421362 +/- 5.7e-15)]
        """
        points, names = read("z", z), ("certheta_lattice_jet", "certheta_lattice_jet_d")
        order, call = integer("order", order, 0), Call((*self._data, points), bits, options)
        return Arguments(points).evaluate(call, names, (self._handle, order), (order + 1,))

    def wp_inverse(
        self, w: Any, w_prime: Any = None, *, bits: int | None = None, **options: Unpack[Options]
    ) -> Ball:
        """A z with p(z) = w. A rough value of p'(z) in `w_prime` chooses between z and -z.

        >>> ct.Lattice(g2=4, g3=0).wp_inverse(2, [-5, 5])
        [(0.7269459354689082 +/- 4.4e-17), (-0.7269459354689082 +/- 4.4e-17)]
        """
        both = Arguments(read("w", w), *([] if w_prime is None else [read("w_prime", w_prime)]))
        call = Call((*self._data, *both.columns), bits, options)
        raw = call.may_be_raw() and both.are_doubles()
        call.make_room(both.shape, 200)
        values, *slopes = (Arguments(column.broadcast_to(both.shape)) for column in both.columns)
        values.give_radii(call)
        name = "certheta_lattice_inverse_d" if raw else "certheta_lattice_inverse"
        arguments = (
            self._handle,
            values.numbers(raw),
            slopes[0].numbers(raw) if slopes else None,
            both.count,
        )
        return call.compute(name, arguments, both.shape, raw=raw)
