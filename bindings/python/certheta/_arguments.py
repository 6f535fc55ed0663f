"""The complex inputs of a function that takes a list of them, with their shapes and radii."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._ball import Ball
from ._call import Call
from ._errors import ArgumentError
from ._exact import ZERO
from ._numbers import Numbers, Shape, common_shape, radius_rows
from ._options import Step

# The words of an MPFR number in an array of them.
_WORDS = 4


def _side_by_side(arrays: Sequence[NDArray[Any]], shapes: Sequence[Shape], shape: Shape, width: int) -> Any:
    """For each point in turn, the `width` entries that it has in each array."""
    result = np.empty((*shape, len(arrays), width), arrays[0].dtype)
    for k, (array, own) in enumerate(zip(arrays, shapes)):
        result[..., k, :] = array.reshape(*own, width)
    return result.reshape(-1)


class Arguments:
    """Scalar arguments that broadcast against each other."""

    def __init__(self, *columns: Numbers) -> None:
        self.columns = columns
        self.shape: Shape = ()
        for column in columns:
            if (shape := common_shape(self.shape, column.shape)) is None:
                shapes = ", ".join(f"{each.name} has {each.shape}" for each in columns)
                raise ArgumentError(f"the shapes do not fit each other: {shapes}")
            self.shape = shape
        self.count = math.prod(self.shape)
        # Copies of MPFR numbers point into these arrays.
        self._kept: list[NDArray[Any]] = []

    def _joined(self, arrays: list[Any], width: int) -> Any:
        self._kept += arrays
        return _side_by_side(arrays, [column.shape for column in self.columns], self.shape, width)

    def are_doubles(self) -> bool:
        return all(column.doubles() is not None for column in self.columns)

    def numbers(self, raw: bool) -> Any:
        """The arguments of each point in turn, as complex doubles if `raw`, and else as MPC's numbers."""
        if raw:
            return self._joined([column.doubles() for column in self.columns], 1)
        return self._joined([column.floats() for column in self.columns], 2 * _WORDS)

    def give_radii(self, call: Call) -> None:
        if not any(column.radii for column in self.columns):
            return
        arrays = [_native.from_parts(list(column.radii or [ZERO])) for column in self.columns]
        self._kept += arrays
        shapes = [() if len(array) == _WORDS else own.shape for array, own in zip(arrays, self.columns)]
        radii = _side_by_side(arrays, shapes, self.shape if any(shapes) else (), _WORDS)
        call.steps.append(("certheta_options_set_input_radii", len(radii) // _WORDS, radii))

    def evaluate(self, call: Call, names: tuple[str, str], before: Step, outputs: Shape = ()) -> Ball:
        """Calls a batch, whose arguments are `before`, the points and their count. The second name is for doubles."""
        raw = call.may_be_raw() and self.are_doubles()
        call.make_room(self.shape, len(self.columns) * (16 if raw else 96))
        self.give_radii(call)
        return call.compute(
            names[raw], (*before, self.numbers(raw), self.count), self.shape + outputs, raw=raw
        )


def rows_for(call: Call, numbers: Numbers, each: int) -> NDArray[Any] | None:
    """The numbers in rows of `each`, for a function that takes one row in a call. Their radii go to the call."""
    if (radii := radius_rows(numbers, each)) is not None:
        call.steps.append(("certheta_options_set_input_radii", each, radii))
    return numbers.floats(each) if each else None
