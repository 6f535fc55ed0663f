"""Reducing tau under Sp(2g, Z), for the caller or for later calls."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._ball import Ball, objects
from ._call import Call
from ._errors import ArgumentError, RangeError
from ._numbers import Numbers, Shape
from ._options import Options, Unpack
from ._points import KeptTau, Points

_MAX_REDUCED_GENUS = 12


class Prepared(KeptTau):
    """A tau that is checked and reduced once, and can take its place in any call.

    Calls of any precision may follow, and those of up to `bits` bits save the most. Threads may share it. A tau that has
    no binary form, such as "0.1j", is only read once, and is reduced in each call.

    >>> tau = ct.Prepared([[1j, 0.5], [0.5, 2j]])
    >>> ct.theta([0.25, 0.5j], tau, 0)
    (1.043287347642711 +/- 4.3e-16)
    """

    def __init__(self, tau: Any, *, bits: int | None = None, **options: Unpack[Options]) -> None:
        points = Points(None, tau, options)
        if points.shape:
            raise ArgumentError(f"tau must be one matrix, and has the shape {points.tau.shape}")
        call, g = points.call(bits, options), points.genus
        self._tau, self._bits, self._handle = points.tau, call.bits, _native.handle()
        if not isinstance(self._tau.values, list):
            # The caller may change the array later.
            self._tau.values = self._tau.values.copy()
            self._doubles = None if self._tau.radii else self._tau.values
        if self._tau.head_start() is not None:
            self._handle = None
            # The library cannot keep it, but can check it.
            if g <= _MAX_REDUCED_GENUS:
                reduce_tau(self, **options)
        elif call.bits == 53 and (doubles := self._tau.doubles()) is not None:
            call.run(("certheta_prepare_d", self._handle, g, doubles))
        else:
            call.run(("certheta_prepare", self._handle, g, points.tau_floats(), call.bits))

    @property
    def genus(self) -> int:
        """The size of the matrix.

        >>> ct.Prepared(1j).genus
        1
        """
        return self._tau.shape[0] if self._tau.shape else 1

    def __repr__(self) -> str:
        return f"<certheta.Prepared of genus {self.genus}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return _restore, (self._tau, self._bits)


def _restore(tau: Numbers, bits: int) -> Prepared:
    kept = KeptTau()
    kept._tau = tau
    return Prepared(kept, bits=bits if bits != tau.kind.precision() else None)


def reduce_tau(tau: Any, *, bits: int | None = None, **options: Unpack[Options]) -> tuple[Ball, NDArray[Any]]:
    """The reduced point (A tau + B)(C tau + D)^-1, and the symplectic matrix [[A, B], [C, D]] of Python integers.

    In genus 1 and 2 the point is in the fundamental domain. Beyond, |Re tau_jk| <= 1/2, |tau_jj| >= 1, and Im tau is
    LLL-reduced.

    >>> point, matrix = ct.reduce_tau(3 + 0.25j)
    >>> point, abs(matrix).tolist()
    ((4j +/- 0), [[0, 1], [1, 3]])
    """
    points = Points(None, tau, options)
    call, g = points.call(bits, options), points.genus
    outputs = () if points.is_scalar else (g, g)

    def reduce(matrix: NDArray[Any]) -> Ball:
        return points.each(call, "certheta_reduce", (matrix, g, points.tau_floats()), outputs)

    return with_matrix(call, points.shape, g, reduce)


def with_matrix(
    call: Call, shape: Shape, g: int, reduce: Callable[[NDArray[Any]], Ball]
) -> tuple[Ball, NDArray[Any]]:
    """The result of `reduce`, and the symplectic matrices that it writes, one for each point of the shape."""
    shape = (*shape, 2 * g, 2 * g)
    # The library says if an entry of the matrix does not fit. It stops reducing at 2**26 bits.
    length = 256
    while True:
        matrix = _native.zeros(call.make_room(shape, 32 + length // 8), length).reshape(-1, 16 * g * g)
        try:
            reduced = reduce(matrix)
            break
        except RangeError as error:
            if "matrix" not in str(error) or length >= 2**26:
                raise
            length *= 8
    entries = [m << e if e >= 0 else m >> -e for m, e in _native.to_parts(matrix)]
    return reduced, np.asarray(objects(entries, shape))
