"""Hyperelliptic curves: their periods, and the Abel-Jacobi map and its inverse. docs/curves.md has the conventions."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._arguments import rows_for
from ._ball import Ball
from ._call import Call, run_plain
from ._covariants import COVARIANT_OUTPUTS, split_covariants
from ._errors import ArgumentError
from ._exact import ZERO
from ._numbers import Numbers, Shape, integer, read
from ._options import Options, Unpack, pair
from ._reduction import with_matrix

_LONG = 2**63 - 1


def _coefficients(name: str, value: Any) -> Numbers:
    # As an array, a poly1d has its leading term first.
    numbers = read(name, value.coeffs[::-1] if isinstance(value, np.poly1d) else value)
    if len(numbers.shape) != 1:
        raise ArgumentError(f"{name} must be a list of coefficients, and has the shape {numbers.shape}")
    return numbers.copy()


def _multiplicities(name: str, value: Any, count: int) -> list[int]:
    if not hasattr(value, "__len__") or isinstance(value, dict) or len(value) != count:
        raise ArgumentError(f"{name} must be a list of {count} integers")
    return [integer(f"an entry of {name}", entry, -_LONG, _LONG) for entry in value]


class Curve:
    """The curve y^2 + h(x) y = f(x), from the coefficients of f and of h, constant term first.

    F = f + h^2/4 must have a degree of 3 or more and no repeated root, and Y = y + h/2. The curve keeps one homology
    basis and one base point at every precision. That is the point at infinity if the degree is odd, and else branch
    point 0. The coefficients count among the inputs of each call: they choose the kind of the result, and their radii
    are carried. Threads may share a curve.

    >>> curve = ct.Curve([1, 0, 0, 0, 0, 1])
    >>> curve
    <certheta.Curve of degree 5 and genus 2>
    """

    def __init__(self, f: Any, h: Any = None, **options: Unpack[Options]) -> None:
        self._open((_coefficients("f", f), _coefficients("h", () if h is None else h)), options)

    def _open(self, data: tuple[Numbers, Numbers], options: Options) -> None:
        self._data, self._handle = data, _native.handle()
        call = Call(data, None, options)
        if any(numbers.radii for numbers in data):
            radii = [radius for numbers in data for radius in numbers.radii or [ZERO] * numbers.shape[0]]
            call.steps.append(("certheta_options_set_input_radii", len(radii), _native.from_parts([*radii])))
        # The library reads an exact number at the address that it has now, so these arrays stay.
        self._kept = f, h = [numbers.floats() for numbers in data]
        arguments = (f, data[0].shape[0], h if len(h) else None, data[1].shape[0])
        if error := call.run(("certheta_curve_new", self._handle, *arguments)):
            raise error
        self._genus, self._degree = _native.curve_shape(self._handle)

    def __getstate__(self) -> tuple[Numbers, Numbers]:
        return self._data

    def __setstate__(self, state: tuple[Numbers, Numbers]) -> None:
        self._open(state, {})

    def __repr__(self) -> str:
        return f"<certheta.Curve of degree {self._degree} and genus {self._genus}>"

    def _compute(self, name: str, shape: Shape, bits: int | None, options: Options) -> Ball:
        return Call(self._data, bits, options).compute(name, (self._handle,), shape)

    @property
    def genus(self) -> int:
        """The genus g.

        >>> ct.Curve([0, 1, 1], [1, 0, 0, 1]).genus
        2
        """
        return self._genus

    @property
    def degree(self) -> int:
        """The degree of f + h^2/4, which is 2g + 1 or 2g + 2.

        >>> ct.Curve([0, 1, 1], [1, 0, 0, 1]).degree
        6
        """
        return self._degree

    def branch_points(self, bits: int | None = None, **options: Unpack[Options]) -> Ball:
        """The roots of f + h^2/4, by their real and then their imaginary parts.

        >>> ct.Curve([1, -3, 0, 1]).branch_points()
        [(-1.879385241571817 +/- 2.4e-16), (0.3472963553338607 +/- 3.9e-17),
         (1.5320888862379560 +/- 7.1e-17)]
        """
        return self._compute("certheta_curve_branch_points", (self._degree,), bits, options)

    def periods(self, bits: int | None = None, **options: Unpack[Options]) -> Ball:
        """The g by 2g matrix (A B) of the integrals over a symplectic basis. Row j is for x^j dx/Y.

        >>> ct.Curve([1, -3, 0, 1]).periods()
        [[(-3.773950082002008j +/- 5.6e-16), (4.355102852475135 +/- 8.3e-16)]]
        """
        return self._compute("certheta_curve_periods", (self._genus, 2 * self._genus), bits, options)

    def tau(self, bits: int | None = None, **options: Unpack[Options]) -> Ball:
        """The g by g matrix A^-1 B, in the Siegel half space.

        >>> ct.j_invariant(ct.Curve([1, -3, 0, 1]).tau()[0, 0])
        (2304.000000000000 +/- 9.1e-13)
        """
        return self._compute("certheta_curve_tau", (self._genus, self._genus), bits, options)

    def reduced_tau(self, bits: int | None = None, **options: Unpack[Options]) -> tuple[Ball, NDArray[Any]]:
        """The reduced point, and the symplectic matrix that takes `tau` there, as `reduce_tau` gives them.

        >>> point, matrix = ct.Curve([1, -3, 0, 1]).reduced_tau()
        >>> point
        [[(1.153990582240250j +/- 2.2e-16)]]
        """
        call, g = Call(self._data, bits, options), self._genus

        def reduce(matrix: NDArray[Any]) -> Ball:
            return call.compute("certheta_curve_reduced_tau", (matrix, self._handle), (g, g))

        return with_matrix(call, (), g, reduce)

    def abel_jacobi(
        self,
        points: Any = (),
        bits: int | None = None,
        *,
        multiplicities: Any = None,
        at_branch_points: Any = None,
        at_infinity: Any = None,
        **options: Unpack[Options],
    ) -> Ball:
        """A^-1 times the sum of the integrals from the base point to the points (x, y). It counts modulo Z^g + tau Z^g.

        A y may be rough: it only chooses the sheet. `points` of the shape (..., n, 2) give many divisors at once.

        multiplicities    An integer for each of the n points. The default is 1.
        at_branch_points  An integer for each of `branch_points`, to add those to the divisor.
        at_infinity       The same for the points at infinity: one integer if the degree is odd, and else a pair. At the
                          first of the two, Y/x^(g+1) tends to the principal root of the leading coefficient.

        >>> curve = ct.Curve([1, 0, 0, 0, 0, 1])
        >>> curve.abel_jacobi([(0, 1), (2, 5.7)])
        [(0.5790496271070754+0.4269728527338127j +/- 6.3e-17),
         (0.2601616380247698+0.9218296950007694j +/- 6.3e-17)]
        """
        divisors = read("points", points, is_matrix=True)
        shape = divisors.shape
        if shape in ((0,), (2,)):
            shape = (shape[0] // 2, 2)
        if len(shape) < 2 or shape[-1] != 2:
            raise ArgumentError(f"points must be a list of pairs (x, y), and has the shape {shape}")
        count, weights = shape[-2], None
        if multiplicities is not None:
            weights = np.array(_multiplicities("multiplicities", multiplicities, count), np.int64)
        special, call = (
            self._special(at_branch_points, at_infinity),
            Call((*self._data, divisors), bits, options),
        )
        arguments = (self._handle, rows_for(call, divisors, 2 * count), weights, count, special)
        outputs = (*shape[:-2], self._genus)
        return call.compute("certheta_curve_abel_jacobi", arguments, outputs, math.prod(shape[:-2]))

    def _special(self, at_branch_points: Any, at_infinity: Any) -> NDArray[Any] | None:
        if at_branch_points is None and at_infinity is None:
            return None
        special = np.zeros(self._degree + 2, np.int64)
        if at_branch_points is not None:
            special[:-2] = _multiplicities("at_branch_points", at_branch_points, self._degree)
        if at_infinity is not None:
            both = (at_infinity, 0) if self._degree % 2 else pair("at_infinity", at_infinity)
            special[-2:] = [integer("at_infinity", entry, -_LONG, _LONG) for entry in both]
        return special

    def jacobi_inverse(self, z: Any, bits: int | None = None, **options: Unpack[Options]) -> Ball:
        """The g points (x, y) that `abel_jacobi` maps to z, in the order of x.

        A z of the shape (..., g) gives the shape (..., g, 2). It raises `DomainError` if the divisor is special, or
        holds a point at infinity.

        >>> curve = ct.Curve([1, -3, 0, 1])
        >>> curve.jacobi_inverse(curve.abel_jacobi([(3, 4.4)]))
        [[(3.00000000000000 +/- 1.9e-15), (4.3588989435407 +/- 3.1e-14)]]
        """
        vectors, g = read("z", z), self._genus
        if vectors.shape[-1:] != (g,) and (g > 1 or vectors.shape):
            raise ArgumentError(f"z must have the shape (..., {g}) in genus {g}, and has {vectors.shape}")
        call, shape = Call((*self._data, vectors), bits, options), vectors.shape[:-1]
        arguments = (self._handle, rows_for(call, vectors, g))
        return call.compute("certheta_curve_jacobi_inverse", arguments, (*shape, g, 2), math.prod(shape))

    def riemann_constants(self, bits: int | None = None, **options: Unpack[Options]) -> Ball:
        """The vector k for which theta(z + k) is 0 just if z is the image of g - 1 points.

        >>> ct.Curve([1, -3, 0, 1]).riemann_constants()
        [(0.5000000000000000+0.5769952911201249j +/- 7.2e-17)]
        """
        return self._compute("certheta_curve_riemann_constants", (self._genus,), bits, options)

    def characteristics(self) -> NDArray[Any]:
        """2g + 3 rows of digits a_1 ... a_g b_1 ... b_g, each for the half period (tau a + b)/2.

        They are the images of the branch points, then that of infinity if the degree is odd, and last the vector of
        Riemann constants.

        >>> ct.Curve([1, -3, 0, 1]).characteristics()[-2:].tolist()
        [[0, 0], [1, 1]]
        """
        digits = np.zeros((2 * self._genus + 3, 2 * self._genus), np.intc)
        run_plain(("certheta_curve_characteristics", digits, self._handle))
        return digits.astype(int)

    def igusa_clebsch(self, bits: int | None = None, **options: Unpack[Options]) -> Ball:
        """In genus 2, the invariants I2, I4, I6 and I10 of the sextic f + h^2/4. I10 is its discriminant.

        >>> ct.Curve([1, 0, 0, 0, 0, 0, 1]).igusa_clebsch()
        [(-240 +/- 0), (1620 +/- 0), (-119880 +/- 0), (-46656 +/- 0)]
        """
        return self._compute("certheta_curve_igusa_clebsch", (4,), bits, options)

    def covariants(self, bits: int | None = None, **options: Unpack[Options]) -> list[Ball]:
        """In genus 2, what `certheta.covariants` gives for the sextic f + h^2/4.

        >>> ct.Curve([1, 0, 0, 0, 0, 0, 1]).covariants()[1]
        [(120 +/- 0)]
        """
        return split_covariants(
            self._compute("certheta_curve_covariants", (COVARIANT_OUTPUTS,), bits, options)
        )
