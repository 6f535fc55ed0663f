#!/usr/bin/env python3
"""Print c-tests/data/covariants.txt: covariants of binary sextics from FLINT (pip install python-flint==0.9.0).

A case is 7 coefficients and then 134 values, each a Gaussian integer on a line of its own.
"""

from __future__ import annotations

import flint_forms as peer
from flint import acb, ctx

SEXTICS: list[list[complex]] = [
    [1, 2, -3, 5, 7, -1, 4],
    [3 - 1j, 2j, -7, 1 + 4j, -2 - 5j, 6, 0],
    [-90001, 17, 4003j, -555, 0, 70000 + 1j, 3],
]


def main() -> None:
    ctx.prec = 2000
    for sextic in SEXTICS:
        f = [acb(x) for x in sextic]
        for value in f + peer.covariants(f):
            parts = [part.unique_fmpz() for part in (value.real, value.imag)]
            assert all(part is not None for part in parts)
            print(*parts)


if __name__ == "__main__":
    main()
