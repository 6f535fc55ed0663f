#!/usr/bin/env python3
"""Compare Jacobi's functions and lattices with FLINT on numbered random cases. `scripts/audits/soak` runs this.

A case must enclose FLINT's values and keep the promise of accuracy, or be a pole. One in four is repeated with radii on its
inputs, and must then enclose the values at points of those balls. Repeat a case with `--first NUMBER --count 1`.

FLINT has neither Jacobi's functions nor lattices from invariants. Here they come from its theta functions, its K and
Cardano's formula.
"""

from __future__ import annotations

import ctypes as C
import sys
from collections.abc import Callable
from random import Random
from typing import Any

from flint import acb, acb_series, arb, ctx
from soak import Floats, exactly, parser, run

SN_CN_DN, AMPLITUDE, NOME, M_FROM_NOME, TAU_FROM_M = range(13, 18)
PLAIN = {"sn": SN_CN_DN, "am": AMPLITUDE, "nome": NOME, "m": M_FROM_NOME, "tau": TAU_FROM_M}
INVARIANTS, PERIODS, TAU = range(3)
WEIGHTS = [2, 3, 1]
I = acb(0, 1)  # noqa: E741
ACCURACY = 6

# A true value, and the least M of its promise.
Truth = list[tuple[Any, Any]]
# Midpoints and radii.
Balls = list[tuple[Any, Any]]


def real(rng: Random, low: int = -2, high: int = 2) -> Any:
    """A number with a short or a full mantissa, between about 2^low and 2^high."""
    bits = rng.choice([4, 53, ctx.prec])
    return arb((rng.choice([-1, 1]) * (rng.getrandbits(bits) | 1 << (bits - 1)), rng.randint(low, high) - bits))


def number(rng: Random, low: int = -2, high: int = 2) -> Any:
    """Real, imaginary or complex."""
    x, y = real(rng, low, high), real(rng, low, high)
    return rng.choices([acb(x), acb(0, y), acb(x, y)], [3, 1, 4])[0]


def point(rng: Random) -> Any:
    size = rng.choices([0, 4, rng.randint(-300, 0), rng.randint(5, 40)], [5, 2, 1, 1])[0]
    return number(rng, size - 2, size + 2)


def near(rng: Random, centre: Any) -> Any:
    size = rng.choice([rng.randint(-20, -2), rng.randint(-1000, -2)])
    with ctx.workprec(2 * ctx.prec + 3000):
        return (centre + number(rng, size - 2, size)).mid()


def parameter(rng: Random) -> Any:
    size, corner = rng.randint(2, 200), acb(0.5, rng.choice([-1, 1]) * 0.75**0.5)
    centre = rng.choice([acb(0), acb(0), acb(1), acb(1), acb(-1), acb(0.5), acb(2), corner])
    return rng.choices([number(rng), near(rng, centre), number(rng, size, size + 2), centre], [6, 4, 1, 1])[0]


def half_period_ratio(m: Any) -> Any:
    return I * (1 - m).elliptic_k() / m.elliptic_k()


def jacobi(u: Any, m: Any) -> list[Any]:
    if m == 0:
        return [u.sin(), u.cos(), acb(1)]
    if m == 1:
        return [u.tanh(), u.sech(), u.sech()]
    tau = half_period_ratio(m)
    _, t2, t3, t4 = (0 * u).modular_theta(tau)
    s1, s2, s3, s4 = (u / (arb.pi() * t3**2)).modular_theta(tau)
    return [t3 * s1 / (t2 * s4), t4 * s2 / (t2 * s4), t4 * s3 / (t3 * s4)]


def amplitude(u: Any, m: Any) -> Any:
    if m == 0:
        return u
    sn, cn, _ = jacobi(u, m)
    if m.imag == 0 and u.real == 0:
        sn, cn = acb(0, sn.imag), acb(cn.real)
    plus, minus = cn + I * sn, cn - I * sn
    angle = -I * (plus if plus.abs_lower() > minus.abs_lower() else 1 / minus).log()
    if m.imag == 0 and u.real == 0:
        return angle
    reference = 0 if m.imag == 0 and m.real >= 1 else (arb.pi() * u / (2 * m.elliptic_k())).real
    return angle + 2 * arb.pi() * ((reference - angle.real) / (2 * arb.pi()) + 0.5).floor()


def root(x: Any, degree: int) -> Any:
    """One root, whose ball meets no cut."""
    return x.root(degree) if x.real.mid() >= 0 else (-x).root(degree) * (acb(1) / degree).exp_pi_i()


def cardano(g2: Any, g3: Any) -> list[Any]:
    radical = root(g3**2 - g2**3 / 27, 2)
    u = root(max(g3 + radical, g3 - radical, key=lambda x: abs(x).mid()) / 8, 3)
    return [v + g2 / (12 * v) for v in (u * (acb(2 * k) / 3).exp_pi_i() for k in range(3))]


class Reference:
    """A lattice, with a reduced basis w1 and w2."""

    def __init__(self, origin: int, data: list[Any]) -> None:
        self.roots: list[Any] = []
        if origin == INVARIANTS:
            g2, g3 = data
            self.roots = cardano(g2, g3)
            e1, e2, e3 = self.roots
            # Any tau with the right lambda will do, so this one keeps away from the cuts of K.
            orders = [(e1, e2, e3), (e2, e3, e1), (e3, e1, e2), (e1, e3, e2), (e2, e1, e3), (e3, e2, e1)]
            e1, e2, e3 = min(orders, key=lambda e: abs((e[1] - e[2]) / (e[0] - e[2]) - 0.5).mid())
            m = (e2 - e3) / (e1 - e3)
            a = root(e1 - e3, 2)
            data = [2 * m.elliptic_k() / a, 2 * I * (1 - m).elliptic_k() / a]
        self.given = [acb(1), data[0]] if origin == TAU else data
        w1, w2 = self.given
        w2 = w2 if (w2 / w1).imag > 0 else -w2
        while True:
            w2 -= (w2 / w1 + 0.5).real.mid().floor().mid() * w1
            if not abs(w2) < 0.999 * abs(w1):
                break
            w1, w2 = w2, -w1
        self.w1, self.w2, self.tau = w1, w2, w2 / w1
        self.roots = self.roots or [e / w1**2 for e in self.tau.elliptic_roots()]

    def scale(self, weight: int) -> Any:
        return abs(self.w1) ** -weight * 1.002**weight

    def nearest(self, z: Any) -> list[Any]:
        n = ((z / self.w1).imag / self.tau.imag + 0.5).mid().floor().mid()
        return [((z - n * self.w2) / self.w1 + 0.5).real.mid().floor().mid(), n]

    def value(self, function: int, z: Any) -> Any:
        x, w = z / self.w1, self.w1
        if function == 1:
            return self.jet(z, 1)[1]
        if function == 3:
            return x.elliptic_sigma(self.tau) * w
        return x.elliptic_p(self.tau) / w**2 if function == 0 else x.elliptic_zeta(self.tau) / w

    def jet(self, z: Any, order: int) -> list[Any]:
        ctx.cap = order + 1
        series = acb_series([z / self.w1, 1 / self.w1], prec=order + 1).elliptic_p(self.tau)
        return [series[k] / self.w1**2 for k in range(order + 1)]

    def frame(self, periods: list[Any]) -> list[Any]:
        """The lattice points nearest to two numbers, which must be a positive basis."""
        (a, b), (c, d) = (self.nearest(w) for w in periods)
        if a * d - b * c != 1:
            raise ArithmeticError("the periods are no positive basis")
        return [a * self.w1 + b * self.w2, c * self.w1 + d * self.w2]


def inverse(lattice: Reference, w: Any, rough_slope: Any) -> Any:
    # A part that FLINT cannot tell from 0 is taken as 0.
    differences = [w - e for e in lattice.roots]
    differences = [acb(*(0 if part.contains(0) else part for part in (x.real, x.imag))) for x in differences]
    z = acb.elliptic_rf(*differences)
    slope = -2 * differences[0].sqrt() * differences[1].sqrt() * differences[2].sqrt()
    return -z if rough_slope is not None and (slope * rough_slope.conjugate()).real < 0 else z


def lattice_data(rng: Random) -> tuple[int, list[Any]]:
    origin = rng.randrange(3)
    if origin == INVARIANTS:
        size, e = rng.choice([0, 0, rng.randint(-30, 30)]), acb(rng.randint(1, 9), rng.choice([0, 0, 1, -3]))
        with ctx.workprec(2 * ctx.prec + 3000):
            sign = I ** rng.randrange(3)
            nearly_double = [3 * (sign * e) ** 2, (sign * e) ** 3]
        data = rng.choices(
            [
                [number(rng), number(rng)],
                [acb(real(rng)), acb(real(rng))],
                [number(rng), acb(0)],
                [acb(0), number(rng)],
                [nearly_double[0], near(rng, nearly_double[1])],
            ],
            [4, 4, 1, 1, 2],
        )[0]
        with ctx.workprec(20 * ctx.prec + 20000):
            g2, g3 = (x * arb((1, weight * size)) for x, weight in zip(data, (4, 6)))
            return (origin, [g2, g3]) if g2**3 != 27 * g3**2 else lattice_data(rng)
    height = abs(real(rng, *rng.choices([(0, 1), (-12, 0), (2, 8)], [4, 1, 1])[0]))
    tau = acb(rng.choice([real(rng), real(rng), arb(rng.randint(-4, 4)) / 2]), height).mid()
    if origin == TAU:
        return origin, [tau]
    w = number(rng, -6, 6)
    with ctx.workprec(4 * ctx.prec + 300):
        return origin, rng.choice([[w, (w * tau).mid()], [(w * tau).mid(), w]])


class Case:
    """One call, at a random precision and accuracy."""

    KINDS = ("sn", "sn", "sn", "am", "nome", "m", "tau", "value", "value", "value", "jet", "constants", "inverse")

    def __init__(self, case: int) -> None:
        self.rng = rng = Random(case)
        self.kind = self.KINDS[case % len(self.KINDS)]
        self.bits = rng.randint(2, rng.choices([57, 400, 2500, 12000], [35, 55, 9.5, 0.5])[0])
        ctx.prec = max(self.bits, 53)
        self.selector, self.slope = rng.randrange(12 if self.kind == "jet" else 4), number(rng)
        self.origin, self.data = (0, []) if self.kind in PLAIN else lattice_data(rng)
        self.arguments = [point(rng)]
        m = parameter(rng)
        if self.kind in ("sn", "am"):
            # With one period, the values grow without bound.
            self.arguments = [number(rng, -2, 8) if m in (0, 1) else point(rng), m]
        elif self.kind in ("nome", "tau"):
            self.arguments = [m if m not in (0, 1) else acb(0.25)]
        elif self.kind == "m":
            q = number(rng, *rng.choice([(-4, 0), (-1, 0), (-300, -1)]))
            self.arguments = [q if abs(q) < 0.9999 else q / 2]
        elif self.kind == "value" and self.selector == 3:
            # Sigma overflows a few thousand periods away.
            with ctx.workprec(2 * ctx.prec + 3000):
                length = abs(Reference(self.origin, self.data).w1)
            self.arguments = [(number(rng, -8, 5) * length).mid()]

    def __str__(self) -> str:
        data = f"origin {self.origin}, {[x.str(8) for x in self.data]}, " if self.data else ""
        return f"{self.kind} {self.selector}, {self.bits} bits, {data}{[x.str(8) for x in self.arguments]}"

    def ours(self, library: C.CDLL, radii: list[Any]) -> Balls:
        """`radii` is empty, or has one for each datum and each argument."""
        options, lattice = C.c_void_p(library.certheta_options_new()), C.c_void_p()
        x, data, slope, one = exactly(self.arguments), exactly(self.data or [I]), exactly([self.slope]), C.c_size_t(1)

        def set_radii(some: list[Any]) -> None:
            if some:
                floats = exactly([acb(radius) for radius in some])
                packed = (type(floats.array[0]) * len(some))(*floats.array[::2])
                library.certheta_options_set_input_radii(options, C.c_size_t(len(some)), packed)

        def call(count: int, function: Callable[..., int], *arguments: Any) -> Balls:
            out, rad = Floats(2 * count, self.bits), Floats(count, 30)
            status = function(out.array, rad.array, *arguments, options)
            if status and not (radii and status == ACCURACY):
                raise ArithmeticError(library.certheta_last_error().decode())
            parts = out.values()
            return list(zip(map(acb, parts[::2], parts[1::2]), rad.values()))

        try:
            set_radii(radii[: len(self.data)])
            if self.data and library.certheta_lattice_new(C.byref(lattice), self.origin, data.array, options):
                raise ArithmeticError(library.certheta_last_error().decode())
            set_radii(radii[len(self.data) :])
            if self.kind in PLAIN:
                return call(3 if self.kind == "sn" else 1, library.certheta_elliptic, PLAIN[self.kind], x.array, one)
            if self.kind == "value":
                return call(1, library.certheta_lattice_evaluate, lattice, self.selector, x.array, one)
            if self.kind == "jet":
                return call(self.selector + 1, library.certheta_lattice_jet, lattice, self.selector, x.array, one)
            if self.kind == "inverse":
                rough = slope.array if self.selector % 2 else None
                return call(1, library.certheta_lattice_inverse, lattice, x.array, rough, one)
            return [ball for k in range(4) for ball in call(2 + k // 3, library.certheta_lattice_constants, lattice, k)]
        finally:
            library.certheta_lattice_free(lattice)
            library.certheta_options_free(options)

    def check_radii(self, library: C.CDLL) -> None:
        rng, inputs, count = self.rng, self.data + self.arguments, len(self.data)
        depth = rng.choice([4, 7, 12, 30, 70])
        radii = [(x.abs_upper() * arb((rng.random() < 0.7, -depth))).abs_lower() for x in inputs]
        wide = self.ours(library, radii)
        # Other invariants have their own order of periods and roots.
        if not all(radius.is_finite() for _, radius in wide) or (self.kind, self.origin) == ("constants", INVARIANTS):
            return
        for _ in range(3):
            moved = [(x + r * acb(rng.uniform(0, 2)).exp_pi_i() * 0.999).mid() for x, r in zip(inputs, radii)]
            moved = [y if r != 0 else x for x, y, r in zip(inputs, moved, radii)]
            self.data, self.arguments = moved[:count], moved[count:]
            for k, ((centre, reach), (value, radius)) in enumerate(zip(wide, self.ours(library, []))):
                if abs(value - centre) > reach + radius:
                    raise ArithmeticError(f"with radii of 2^-{depth}, output {k} misses {value.str(20)}")

    def flint(self, balls: Balls) -> Truth:
        x, m = self.arguments[0], self.arguments[-1]
        if self.kind == "sn":
            return [(value, 0) for value in jacobi(x, m)]
        if self.kind == "am":
            return [(amplitude(x, m), 0)]
        if self.kind in ("nome", "tau"):
            return [(half_period_ratio(m) if self.kind == "tau" else half_period_ratio(m).exp_pi_i(), 0)]
        if self.kind == "m":
            return [((x.log() / (I * arb.pi())).modular_lambda(), 0)]
        lattice = Reference(self.origin, self.data)
        if self.kind == "value":
            return [(lattice.value(self.selector, x), lattice.scale(WEIGHTS[self.selector]) if self.selector < 3 else 0)]
        if self.kind == "jet":
            return [(value, lattice.scale(k + 2)) for k, value in enumerate(lattice.jet(x, self.selector))]
        if self.kind == "inverse":
            return [(inverse(lattice, x, self.slope if self.selector % 2 else None), 0)]
        w1, w2 = lattice.frame([ball[0] for ball in balls[:2]]) if self.origin == INVARIANTS else lattice.given
        g2, g3 = lattice.tau.elliptic_invariants()
        z = lattice.w1 * acb(0.25, 0.125)
        return (
            [(w1, 0), (w2, 0)]
            + [(lattice.value(2, z + w) - lattice.value(2, z), lattice.scale(1)) for w in (w1, w2)]
            + [(g2 / lattice.w1**4, lattice.scale(4)), (g3 / lattice.w1**6, lattice.scale(6))]
            + [(lattice.value(0, w / 2), lattice.scale(2)) for w in (w1, w1 + w2, w2)]
        )

    def is_pole(self) -> bool:
        with ctx.workprec(4 * self.bits + 4000):
            lattice, z = Reference(self.origin, self.data), self.arguments[0]
            m, n = lattice.nearest(z)
            return bool(self.origin != INVARIANTS and z == m * lattice.w1 + n * lattice.w2)

    def check(self, library: C.CDLL) -> str:
        """A case is confirmed if each of FLINT's balls is 1000 times narrower than ours may be."""
        try:
            balls = self.ours(library, [])
        except ArithmeticError as error:
            if "pole" in str(error) and self.is_pole():
                return "poles"
            raise
        unit = arb((1, 2 - self.bits))
        for precision in (2 * self.bits + 1600, 2 * self.bits + 4000, 4 * self.bits + 12000):
            ctx.prec = precision
            truths = self.flint(balls)
            allowed = [unit * max(value.abs_lower(), arb(scale).abs_lower()) for value, scale in truths]
            if is_sharp := all(1000 * value.rad() <= bound for (value, _), bound in zip(truths, allowed)):
                break
        for k, ((mid, radius), (value, scale)) in enumerate(zip(balls, truths)):
            if abs(mid - value) > radius:
                raise ArithmeticError(f"output {k} is {mid.str(20)} +/- {radius.str(3)}, and misses {value.str(20)}")
            if radius > unit * max(value.abs_upper(), arb(scale).abs_upper()) and radius > arb((1, -(2**29))):
                raise ArithmeticError(f"output {k} has the radius {radius.str(3)}")
        if self.rng.random() < 0.25:
            self.check_radii(library)
        return "confirmed" if is_sharp else "beyond FLINT"


if __name__ == "__main__":
    sys.exit(run("lattices", Case, parser(__doc__, 20_000).parse_args()))
