"""Families of points for the soak. Each returns an exact z and tau, with mantissas of about the working precision."""

from __future__ import annotations

from collections.abc import Callable
from random import Random

from flint import acb, acb_mat, arb, ctx

Point = tuple[list[acb], acb_mat]


def real(rng: Random, size: float) -> arb:
    """Uniform in (-size, size)."""
    return (arb((rng.getrandbits(ctx.prec + 1) - (1 << ctx.prec), -ctx.prec)) * size).mid()


def mirrored(g: int, entry: Callable[[int, int], acb]) -> acb_mat:
    tau = acb_mat(g, g)
    for k in range(g):
        for j in range(k + 1):
            tau[j, k] = tau[k, j] = entry(j, k).mid()
    return tau


def with_heights(rng: Random, heights: list[float]) -> acb_mat:
    """The imaginary part is diagonally dominant."""
    g = len(heights)

    def imaginary(j: int, k: int) -> arb:
        return heights[j] + real(rng, 0.01) if j == k else real(rng, 0.9 * min(heights[j], heights[k]) / g)

    return mirrored(g, lambda j, k: acb(real(rng, 0.5), imaginary(j, k)))


def vector(rng: Random, g: int, width: float = 0.5, height: float = 0.5) -> list[acb]:
    """Zero for two points in five."""
    scale = rng.random() > 0.4
    return [acb(real(rng, scale * width), real(rng, scale * height)) for _ in range(g)]


def reduced(rng: Random, g: int) -> Point:
    return vector(rng, g), with_heights(rng, sorted(rng.uniform(0.9, 2.5) for _ in range(g)))


def unreduced(rng: Random, g: int) -> Point:
    """Shifts, shears and inversions of a reduced point."""
    tau = reduced(rng, g)[1]
    with ctx.workprec(ctx.prec + 300):
        for _ in range(rng.randrange(1, 5)):
            shear = acb_mat([[rng.randint(-2, 2) if k < j else int(k == j) for k in range(g)] for j in range(g)])
            moved = shear * tau * shear.transpose() + mirrored(g, lambda j, k: acb(rng.randint(-4, 4)))
            tau = -moved.inv()
        return vector(rng, g, 0.5, 0.005), mirrored(g, lambda j, k: tau[j, k])


def tall(rng: Random, g: int) -> Point:
    top = rng.choice([2, 3, 3, 7])
    return vector(rng, g), with_heights(rng, [10 ** rng.uniform(0, top) for _ in range(g)])


def diagonal(rng: Random, g: int) -> Point:
    z, tau = reduced(rng, g)
    factor = arb((rng.randrange(3) > 0, -rng.randrange(4, ctx.prec + 20)))
    return z, mirrored(g, lambda j, k: tau[j, k] if j == k else tau[j, k] * factor)


def boundary(rng: Random, g: int) -> Point:
    """Walls and corners of the fundamental domain."""

    def entry(j: int, k: int) -> acb:
        x = rng.choice([arb(-0.5), arb(0), arb(0.5), real(rng, 0.5)])
        if j != k:
            return acb(x, rng.choice([0, 0.25, 0.375]))
        return acb(x, rng.choice([(1 - x * x).sqrt(), arb(1), arb(1.5)]))

    return vector(rng, g), mirrored(g, entry)


def torsion(rng: Random, g: int) -> Point:
    """Half and quarter periods, where the zeros are."""
    tau, order = reduced(rng, g)[1], rng.choice([2, 4])
    whole, periods = (acb_mat([[rng.randint(-6, 6)] for _ in range(g)]) for _ in range(2))
    with ctx.workprec(2 * ctx.prec + 100):
        return [(x / order).mid() for x in (whole + tau * periods).entries()], tau


def far(rng: Random, g: int) -> Point:
    tau = reduced(rng, g)[1]
    with ctx.workprec(ctx.prec + 40):
        tau = mirrored(g, lambda j, k: tau[j, k] + rng.getrandbits(32) - 2**31)
    return [acb(real(rng, 2e9), real(rng, 600)) for _ in range(g)], tau


def flat(rng: Random, g: int) -> Point:
    tau, factor = reduced(rng, g)[1], 2.0 ** -rng.randrange(6, 45)
    return vector(rng, g, 0.5, 0), mirrored(g, lambda j, k: acb(tau[j, k].real, tau[j, k].imag * factor))


def typed(rng: Random, g: int) -> Point:
    """Doubles, of which tau is symmetric only to the last digits."""
    z, tau = reduced(rng, g)
    noisy = [complex(x) * (1 + rng.randint(-8, 8) * 2.0**-52) for x in tau.entries()]
    return [acb(complex(x)) for x in z], acb_mat(g, g, noisy)


def known(rng: Random, g: int) -> Point:
    """Classical traps on the first axis, and short decimals on the others."""
    height = rng.randint(2, 40)
    traps = [
        (acb(0, height / 2), acb(0, height)),  # Two leading terms have one size.
        (acb(rng.randint(1, 99), 1) / arb.pi(), acb(0, rng.randint(1, 20) / 1000)),  # The series cancels.
        (acb(0), acb(0.15 + rng.gauss(0, 1e-3), 0.15 + rng.gauss(0, 1e-3))),  # A root has to find its sign.
        (acb(0), acb(rng.randint(1, 9) / 10, 10.0 ** -rng.randint(6, 12))),  # Reduction loses many bits.
    ]
    z, corner = rng.choice(traps)

    def entry(j: int, k: int) -> acb:
        return corner if k == 0 else acb(rng.randint(-25, 25) / 50, rng.randint(32, 75) / 50 if j == k else 0)

    return [z.mid()] + [acb(0)] * (g - 1), mirrored(g, entry)


FAMILIES = [reduced, unreduced, tall, diagonal, boundary, torsion, far, flat, typed, known]
