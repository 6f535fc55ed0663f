"""FLINT's values of the functions in docs/forms.md, at the precision of flint.ctx.

python-flint does not wrap the Siegel modular forms, so those are called in the FLINT library that it has loaded.
"""

from __future__ import annotations

import ctypes as C
from pathlib import Path

from flint import acb, acb_mat, arb, ctx

ACB_BYTES = 96


def load_flint() -> C.CDLL:
    lines = Path("/proc/self/maps").read_text().splitlines()
    return C.CDLL(next(line.split()[-1] for line in lines if "libflint" in line))


FLINT = load_flint()
FLINT.arb_dump_str.restype = C.c_char_p


class Vector:
    """An array of acb_t. All zero bytes are a valid 0."""

    def __init__(self, values: list[acb]) -> None:
        self.count = len(values)
        self.data = C.create_string_buffer(ACB_BYTES * self.count)
        for k, x in enumerate(part for value in values for part in (value.real, value.imag)):
            numbers = [int(n) for side in (x.mid(), x.rad()) for n in side.man_exp()]
            FLINT.arb_load_str(C.byref(self.data, k * ACB_BYTES // 2), " ".join(f"{n:x}" for n in numbers).encode())

    def values(self) -> list[acb]:
        return [read(C.addressof(self.data) + k * ACB_BYTES) for k in range(self.count)]


def read(address: int) -> acb:
    def part(offset: int) -> arb:
        pointer = C.c_void_p(address + offset)
        man, exp, rad_man, rad_exp = (int(n, 16) for n in FLINT.arb_dump_str(pointer).split())
        is_special = (man == 0 and exp != 0) or (rad_man == 0 and rad_exp != 0)
        return arb("nan") if is_special else arb((man, exp), (rad_man, rad_exp))

    return acb(part(0), part(ACB_BYTES // 2))


def constants(tau: acb_mat) -> list[acb]:
    return list(tau.theta(acb_mat(2, 1)).entries())


def siegel(tau: acb_mat) -> list[acb]:
    """psi_4, psi_6, chi_5, chi_10, chi_12 and chi_35."""
    theta, precision = constants(tau), C.c_long(ctx.prec)
    values, squares = Vector(theta), Vector([x * x for x in theta])
    psi4, psi6, chi5, chi10, chi12, chi35 = forms = [Vector([acb(0)]) for _ in range(6)]
    FLINT.acb_theta_g2_even_weight(psi4.data, psi6.data, chi10.data, chi12.data, squares.data, precision)
    FLINT.acb_theta_g2_chi5(chi5.data, values.data, precision)
    FLINT.acb_theta_g2_chi35(chi35.data, values.data, precision)
    # FLINT 3.6 returns 4 times the chi_12 whose Fourier expansion its manual gives.
    return [form.values()[0] / (4 if form is chi12 else 1) for form in forms]


def igusa(tau: acb_mat) -> list[acb]:
    psi4, psi6, _, chi10, chi12, _ = siegel(tau)
    return [psi4 * psi6 / chi10 / 2**8, psi4**2 * chi12 / chi10**2 / 2**5, psi4**5 / chi10**2 / 2**14]


def rosenhain(tau: acb_mat) -> list[acb]:
    t = constants(tau)
    a, b, c = t[0] / t[3], t[2] / t[1], t[12] / t[15]
    return [(a * b) ** 2, (b * c) ** 2, (a * c) ** 2]


def sextic(tau: acb_mat) -> list[acb]:
    entries, chi5 = Vector(tau.entries()), Vector([acb(0)])
    matrix, polynomial = (C.c_long * 4)(C.addressof(entries.data), 2, 2, 2), (C.c_long * 3)()
    FLINT.acb_theta_g2_sextic_chi5(polynomial, chi5.data, matrix, C.c_long(ctx.prec))
    return [read(polynomial[0] + k * ACB_BYTES) if k < polynomial[2] else acb(0) for k in range(7)]


def covariants(f: list[acb]) -> list[acb]:
    """The coefficients of the 26 generators in turn."""
    orders = (6, 0, 4, 8, 2, 6, 8, 12, 0, 4, 6, 10, 2, 4, 8, 0, 6, 6, 2, 4, 2, 4, 0, 2, 2, 0)
    coefficients, results = Vector(f), (C.c_long * 3 * 26)()
    length = max(k + 1 for k, x in enumerate(f) if x != 0)
    polynomial = (C.c_long * 3)(C.addressof(coefficients.data), 7, length)
    FLINT.acb_theta_g2_covariants(results, polynomial, 0, C.c_long(ctx.prec))
    return [
        read(address + k * ACB_BYTES) if k < length else acb(0)
        for (address, _, length), order in zip(results, orders)
        for k in range(order + 1)
    ]


def jacobi(z: acb, q: acb) -> list[acb]:
    return list(acb.modular_theta(z / arb.pi(), q.log() / acb(0, arb.pi())))


def modular(tau: acb) -> list[acb]:
    """eta, j, lambda and Delta."""
    return [tau.modular_eta(), tau.modular_j(), tau.modular_lambda(), tau.modular_delta()]


def eisenstein(tau: acb, weight: int) -> acb:
    if weight == 2:
        return acb(0.5).elliptic_zeta(tau) * 6 / arb.pi() ** 2
    point, series = Vector([tau]), Vector([acb(0)] * (weight // 2 - 1))
    FLINT.acb_modular_eisenstein(series.data, point.data, C.c_long(series.count), C.c_long(ctx.prec))
    return series.values()[-1] / (2 * arb(weight).zeta())


def weierstrass(z: acb, tau: acb) -> list[acb]:
    """p, p', zeta and sigma."""
    at, point, slope = Vector([z]), Vector([tau]), Vector([acb(0)])
    FLINT.acb_elliptic_p_prime(slope.data, at.data, point.data, C.c_long(ctx.prec))
    return [z.elliptic_p(tau), slope.values()[0], z.elliptic_zeta(tau), z.elliptic_sigma(tau)]
