"""The covariants of a binary sextic. docs/forms.md defines them."""

from __future__ import annotations

import math
from itertools import accumulate, pairwise
from typing import Any

from ._arguments import rows_for
from ._ball import Ball
from ._call import Call
from ._errors import ArgumentError
from ._numbers import read
from ._options import Options, Unpack

_ORDERS = (6, 0, 4, 8, 2, 6, 8, 12, 0, 4, 6, 10, 2, 4, 8, 0, 6, 6, 2, 4, 2, 4, 0, 2, 2, 0)
_STARTS = (0, *accumulate(order + 1 for order in _ORDERS))
COVARIANT_OUTPUTS = _STARTS[-1]


def split_covariants(coefficients: Ball) -> list[Ball]:
    return [coefficients[..., start:end] for start, end in pairwise(_STARTS)]


def covariants(f: Any, *, bits: int | None = None, **options: Unpack[Options]) -> list[Ball]:
    """The 26 generators of the covariants of f0 + f1 x + ... + f6 x^6, in FLINT's order and normalisation.

    Each has its coefficients on a last axis, constant term first. Those of `sextic(tau)` are Siegel modular forms.

    >>> ct.covariants([1, 2, -3, 5, 7, -1, 4])[4]
    [(-6934 +/- 0), (23135 +/- 0), (11356 +/- 0)]
    """
    sextics = read("f", f)
    if sextics.shape[-1:] != (7,):
        raise ArgumentError(f"f must have the shape (..., 7), and has {sextics.shape}")
    call, shape = Call((sextics,), bits, options), sextics.shape[:-1]
    arguments = (rows_for(call, sextics, 7),)
    return split_covariants(
        call.compute("certheta_covariants", arguments, (*shape, COVARIANT_OUTPUTS), math.prod(shape))
    )
