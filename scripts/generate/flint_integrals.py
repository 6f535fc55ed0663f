"""The elliptic integrals of certheta_elliptic(), from FLINT's. Only the cuts need more than a call."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import flint
from flint import acb, arb

peer: Any = flint.acb


def is_negative(x: acb) -> bool:
    return bool(x.imag == 0 and x.real < 0)


def rj(x: acb, y: acb, z: acb, p: acb) -> Any:
    """FLINT takes a negative p from above, which adds -pi i times the residue to the principal value."""
    if p in (x, y, z):
        others = [x, y, z]
        others.remove(p)
        return peer.elliptic_rd(*others, p)
    # FLINT may give up on a cut. R_J is homogeneous, so a small turn takes the arguments off it.
    turn = acb(1, -0.125)
    if any(map(is_negative, (x, y, z, p))) and all(w == 0 or w.arg() > -2.8 for w in (x, y, z, p)):
        value = turn**3 * peer.elliptic_rj(*(turn * turn * w for w in (x, y, z, p)))
    else:
        value = peer.elliptic_rj(x, y, z, p)
    if is_negative(p):
        value += acb(0, 1.5) * arb.pi() / ((x - p).sqrt() * (y - p).sqrt() * (z - p).sqrt())
    return value


def rc(x: acb, y: acb) -> Any:
    value = peer.elliptic_rf(x, y, y)
    return value + acb(0, 0.5) * arb.pi() / (x - y).sqrt() if is_negative(y) and x != y else value


def complete_pi(n: acb, m: acb) -> Any:
    if n == m:
        return peer.elliptic_e(m) / (1 - m)
    return peer.elliptic_k(m) + n / 3 * rj(acb(0), 1 - m, acb(1), 1 - n)


def incomplete_pi(n: acb, phi: acb, m: acb) -> Any:
    shift = (phi.real / arb.pi() + 0.5).mid().floor()
    s, c = (phi - shift * arb.pi()).sin_cos()
    x, y = c * c, 1 - m * s * s
    last = peer.elliptic_rd(x, acb(1), y) if n == m else rj(x, y, acb(1), 1 - n * s * s)
    value = s * (peer.elliptic_rf(x, y, acb(1)) + n * s * s * last / 3)
    return value + 2 * shift * complete_pi(n, m) if shift != 0 else value


def agm(a: acb, b: acb) -> Any:
    return a * peer.agm(b / a) if not (a.is_zero() or (a + b).is_zero()) else acb(0)


# In the order of the C constants, each with the number of its arguments.
FUNCTIONS: dict[str, tuple[int, Callable[..., Any]]] = {
    "agm": (2, agm),
    "K": (1, peer.elliptic_k),
    "E": (1, peer.elliptic_e),
    "Pi": (2, complete_pi),
    "F": (2, peer.elliptic_f),
    "E_incomplete": (2, peer.elliptic_e_inc),
    "Pi_incomplete": (3, incomplete_pi),
    "RF": (3, peer.elliptic_rf),
    "RC": (2, rc),
    "RD": (3, peer.elliptic_rd),
    "RG": (3, peer.elliptic_rg),
    "RJ": (4, rj),
}
