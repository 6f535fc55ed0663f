"""Which theta function of z is meant, and its values at many points."""

from __future__ import annotations

import math
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._ball import Ball
from ._call import run_plain
from ._errors import ArgumentError
from ._exact import Pending, Quotient, Real
from ._numbers import Numbers, Shape, integer, read
from ._options import Options, Step, pair
from ._points import KeptTau, Points

ALL = -1


def _fraction(x: Real) -> Fraction | None:
    """x, if it is a short fraction."""
    if isinstance(x, Quotient):
        return Fraction(x.numerator, x.denominator) if x.head_start() < 128 else None
    if isinstance(x, Pending) or abs(x[1]) > 64:
        return None
    return x[0] * Fraction(2) ** x[1]


class Function:
    """A certheta_function, and the axes that it adds to the result."""

    def __init__(self, genus: int) -> None:
        self.genus = genus
        self.handle = _native.handle()
        self.axes: Shape = ()
        self.inputs: list[Numbers] = []
        # The library reads an exact number at the address that it had in the setter, so those arrays stay.
        self.kept: list[Any] = []
        # The numerators and the denominator of a characteristic, while the function is no more than that.
        self.rational: tuple[NDArray[Any], NDArray[Any], int] | None = None
        run_plain(("certheta_function_new", self.handle, genus))

    def set(self, setter: str, *arguments: Any) -> None:
        self.rational = None
        self.kept.append(arguments)
        run_plain((setter, self.handle, *arguments))

    def set_characteristic(self, char: Any) -> None:
        if char is None:
            self.set("certheta_function_set_characteristic", ALL)
            self.axes = (4**self.genus,)
        elif not hasattr(char, "__len__") or getattr(char, "shape", None) == ():
            self.set(
                "certheta_function_set_characteristic",
                integer("char", char, 0, min(4**self.genus, 2**63) - 1),
            )
        elif isinstance(char, (str, bytes)):
            raise TypeError("char must be None, an integer or a pair of vectors, not a string")
        else:
            self._set_vectors(*(read("char", vector).without_radii() for vector in pair("char", char)))

    def _set_vectors(self, a: Numbers, b: Numbers) -> None:
        for vector in (a, b):
            if (vector.shape or (1,)) != (self.genus,):
                raise ArgumentError(
                    f"each vector of char must have {self.genus} entries, not the shape {vector.shape}"
                )
        self.inputs += [a, b]
        parts = a.reals(), b.reals()
        if (x := a.doubles()) is not None and (y := b.doubles()) is not None:
            self.set("certheta_function_set_real_characteristic_d", x.real.copy(), y.real.copy())
            return
        self.set("certheta_function_set_real_characteristic", *map(_native.from_parts, parts))
        fractions = [x for x in map(_fraction, parts[0] + parts[1]) if x is not None]
        denominator = math.lcm(*(x.denominator for x in fractions))
        numerators = [int(x * denominator) for x in fractions]
        if len(numerators) == 2 * self.genus and max(denominator, *map(abs, numerators)) < 2**31:
            self.rational = (*np.array(numerators, np.int64).reshape(2, -1), denominator)

    def set_derivatives(self, derivs: Any) -> None:
        if derivs is None or isinstance(derivs, (list, tuple)) and not derivs:
            return
        directions = read("derivs", derivs).without_radii()
        shape = directions.shape
        if not shape or shape[0] and (shape[1:] or (1,)) != (self.genus,):
            raise ArgumentError(
                f"derivs must be a list of vectors of {self.genus} entries, and has the shape {shape}"
            )
        self.inputs.append(directions)
        if (doubles := directions.doubles()) is not None:
            self.set("certheta_function_set_derivative_d", shape[0], doubles)
        else:
            self.set("certheta_function_set_derivative", shape[0], directions.floats())

    def set_jet(self, order: Any) -> None:
        self.set("certheta_function_set_jet", integer("order", order, 0))
        self.axes += (_native.outputs(self.handle) // math.prod(self.axes),)

    def evaluate(
        self, points: Points, tau: Any, bits: int | None, options: Options, growth: NDArray[Any] | None = None
    ) -> Ball:
        """The values at the points. `tau` is the caller's argument, which may be prepared."""
        g = self.genus
        call = points.call(bits, options, self.inputs)
        if self.rational and growth is None:
            # This is cheaper than a source, and recognises zeros.
            arguments: Step = (g, points.z_floats(), points.tau_floats(), *self.rational)
            return points.each(call, "certheta_rational", arguments)

        # A batch has one set of radii, so points with their own take turns.
        is_batch = points.count > 0 and points.have_common_radii()
        rounds, count = (1, points.count) if is_batch else (points.count, 1)
        z, taus = (points.z.doubles(), points.tau.doubles()) if call.may_be_raw() else (None, None)
        if z is not None and taus is not None:
            raw, names = True, ("certheta_evaluate_d", "certheta_prepared_evaluate_d")
            arguments, taus = (growth, self.handle, z.reshape(-1, g)), taus.reshape(-1, g * g)
        elif growth is None:
            raw, names = False, ("certheta_evaluate", "certheta_prepared_evaluate")
            arguments, taus = (self.handle, points.z_floats()), points.tau_floats()
        else:
            raise ArgumentError("theta_scaled works only in doubles; log_theta serves other numbers")
        if isinstance(tau, KeptTau) and tau._handle:
            name, arguments = names[1], (*arguments, tau._handle, count)
        else:
            name, arguments = names[0], (*arguments, taus, 1 if points.shares_tau else count, count)
        return call.compute(name, arguments, points.shape + self.axes, rounds, raw=raw)
