#!/usr/bin/env python3
"""Print c-tests/data/forms.txt: modular forms and elliptic functions from FLINT (pip install python-flint==0.9.0).

A case is a line "function selector", then one line for each input and each output, as in make_reference.py.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import flint_forms as peer
from flint import acb, acb_mat, ctx
from make_reference import hexadecimal

TAUS = [0.3 + 1.1j, -7.3 + 0.21j, 0.618 + 1e-7j, 0.37 + 60.5j, 0.5 + 0.7j]
JACOBI = [(0.4 + 0.3j, 0.2 - 0.5j), (1e9, 0.3), (0.3, -0.5), (0.3, -0.5 - 1e-30j), (1.5j, 0.999), (2 + 9j, 1e-40j)]
WEIERSTRASS = [
    (0.2 + 0.3j, 0.3 + 1.1j),
    (13.7 - 8.1j, -7.3 + 0.21j),
    (0.001 + 0.002j, 0.618 + 1e-5j),
    (1e-20 + 2e-20j, 0.3 + 1.1j),
    (3 + 1e-45j, 0.3 + 0.4j),
    (0.3 + 25j, 0.37 + 60.5j),
    (0.3, 0.5 + 0.7j),
    (0.3j, 0.8j),
]
MATRICES = [
    (0.31 + 1.1j, 0.17 + 0.35j, -0.23 + 1.4j),
    (2.31 + 0.11j, -0.77 + 0.05j, 0.43 + 0.19j),
    (0.41 + 0.003j, 0.29 - 0.001j, -1.7 + 0.002j),
    (0.31 + 9.1j, 0.17 - 3.5j, -0.23 + 31.4j),
    (0.31 + 1.1j, 1e-12 + 1e-12j, -0.23 + 1.4j),
    (0.31 + 0.6j, 1e-70 - 1e-70j, -0.23 + 0.3j),
    (0.5 + 1.1j, 0.35j, 1.4j),
]


def cases() -> Iterator[tuple[str, int, list[complex], list[Any]]]:
    for z, q in JACOBI:
        yield "jacobi", 0, [z, q], peer.jacobi(acb(z), acb(q))
    for tau in TAUS:
        yield from (("modular", k, [tau], [x]) for k, x in enumerate(peer.modular(acb(tau))))
        yield from (("eisenstein", k, [tau], [peer.eisenstein(acb(tau), k)]) for k in (2, 4, 6, 8, 14, 120))
    for z, tau in WEIERSTRASS:
        yield from (("weierstrass", k, [z, tau], [x]) for k, x in enumerate(peer.weierstrass(acb(z), acb(tau))))
    for a, b, c in MATRICES:
        entries, matrix = [a, b, b, c], acb_mat([[a, b], [b, c]])
        yield from (("siegel", k, entries, [x]) for k, x in enumerate(peer.siegel(matrix)))
        for function in (peer.igusa, peer.rosenhain, peer.sextic):
            yield function.__name__, 0, entries, function(matrix)


def main() -> None:
    ctx.prec = 8000
    for name, selector, inputs, outputs in cases():
        print(name, selector)
        for entry in inputs:
            print(complex(entry).real.hex(), complex(entry).imag.hex())
        for value in outputs:
            print(hexadecimal(value.real), hexadecimal(value.imag))


if __name__ == "__main__":
    main()
