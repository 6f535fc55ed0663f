"""Elliptic integrals, Jacobi's elliptic functions and the inverse maps. docs/elliptic.md has their conventions."""

from __future__ import annotations

from typing import Any

from ._arguments import Arguments
from ._ball import Ball, assemble
from ._call import Call
from ._exact import ZERO, are_opposite
from ._native import elliptic_shortcut
from ._numbers import read
from ._options import Options, Unpack

# In the order of their values in the header.
ELLIPTIC_FUNCTIONS = (
    "agm",
    "k",
    "e",
    "pi",
    "f",
    "e_incomplete",
    "pi_incomplete",
    "rf",
    "rc",
    "rd",
    "rg",
    "rj",
    "tau_from_j",
    "sn_cn_dn",
    "amplitude",
    "nome",
    "m_from_nome",
    "tau_from_m",
)
_INDICES = {function: index for index, function in enumerate(ELLIPTIC_FUNCTIONS)}


def _without_opposites(arguments: Arguments) -> Arguments:
    """Puts 0 and 0 for each pair a and -a, which has the same mean. The library sees only digits of a fraction, and no
    number of them shows that a + b is 0."""
    a, b = (column.broadcast_to(arguments.shape).copy() for column in arguments.columns)
    x, y = a.parts, b.parts
    for k in range(0, len(x), 2):
        if are_opposite(x[k], y[k]) and are_opposite(x[k + 1], y[k + 1]):
            x[k : k + 2] = y[k : k + 2] = [ZERO, ZERO]
    return Arguments(a, b)


def _elliptic(function: str, bits: int | None, options: Options, **values: Any) -> Ball:
    index, outputs = _INDICES[function], (3,) if function == "sn_cn_dn" else ()
    if bits is None and not options and (result := elliptic_shortcut(None, index, *values.values())):
        return assemble(*result)
    arguments = Arguments(*(read(name, value) for name, value in values.items()))
    call = Call(arguments.columns, bits, options)
    if function == "agm" and all(x.head_start() is not None and not x.radii for x in arguments.columns):
        call.make_room(arguments.shape, 400)
        arguments = _without_opposites(arguments)
    return arguments.evaluate(call, ("certheta_elliptic", "certheta_elliptic_d"), (index,), outputs)


def agm(a: Any, b: Any, *, bits: int | None = None, **options: Unpack[Options]) -> Ball:
    """The arithmetic-geometric mean a M(b/a), where M is cut along the negative axis and continuous from above.

    >>> ct.agm(1, [2, -2, -1])
    [(1.456791031046907 +/- 3.3e-16),
     (-0.4229662084088017+0.6612661834618048j +/- 6.3e-17), (0 +/- 0)]
    """
    return _elliptic("agm", bits, options, a=a, b=b)


def ellipk(m: Any, *, bits: int | None = None, **options: Unpack[Options]) -> Ball:
    """The complete integral K of the parameter m = k^2. On the cut m > 1 it is continuous from below.

    >>> ct.ellipk(0.5)
    (1.8540746773013719 +/- 6.6e-17)
    """
    return _elliptic("k", bits, options, m=m)


def ellipe(m: Any, *, bits: int | None = None, **options: Unpack[Options]) -> Ball:
    """The complete integral E of the parameter m = k^2. `ellipeinc` is the incomplete one.

    >>> ct.ellipe(["1/3", 1])
    [(1.4303152571722197 +/- 6.7e-17), (1 +/- 0)]
    """
    return _elliptic("e", bits, options, m=m)


def ellippi(n: Any, m: Any, *, bits: int | None = None, **options: Unpack[Options]) -> Ball:
    """The complete integral Pi, of 1/((1 - n sin^2 t) sqrt(1 - m sin^2 t)) from 0 to pi/2.

    For n > 1 it is Cauchy's principal value, as in the DLMF. mpmath and FLINT give a limit from one side there.

    >>> ct.ellippi(0.25, 0.5)
    (2.1676193607665559 +/- 6.0e-17)
    """
    return _elliptic("pi", bits, options, n=n, m=m)


def ellipf(phi: Any, m: Any, *, bits: int | None = None, **options: Unpack[Options]) -> Ball:
    """The incomplete integral F, of 1/sqrt(1 - m sin^2 t) from 0 to phi. SciPy calls it `ellipkinc`.

    >>> ct.ellipf(1, 0.5)
    (1.0832167728451687 +/- 5.1e-17)
    """
    return _elliptic("f", bits, options, phi=phi, m=m)


def ellipeinc(phi: Any, m: Any, *, bits: int | None = None, **options: Unpack[Options]) -> Ball:
    """The incomplete integral E, of sqrt(1 - m sin^2 t) from 0 to phi.

    >>> ct.ellipeinc(1, 0.5)
    (0.9273298836244400 +/- 6.7e-17)
    """
    return _elliptic("e_incomplete", bits, options, phi=phi, m=m)


def ellippiinc(n: Any, phi: Any, m: Any, *, bits: int | None = None, **options: Unpack[Options]) -> Ball:
    """The integral of `ellippi` from 0 to phi, in the order of mpmath's `ellippi(n, phi, m)`.

    Past a real pole of the integrand it is Cauchy's principal value.

    >>> ct.ellippiinc(0.25, 1, 0.5)
    (1.171635421618677 +/- 3.9e-16)
    """
    return _elliptic("pi_incomplete", bits, options, n=n, phi=phi, m=m)


def elliprf(x: Any, y: Any, z: Any, *, bits: int | None = None, **options: Unpack[Options]) -> Ball:
    """Carlson's symmetric integral of the first kind. A negative argument is approached from above.

    >>> ct.elliprf(1, 2, 0)
    (1.311028777146060 +/- 2.9e-16)
    """
    return _elliptic("rf", bits, options, x=x, y=y, z=z)


def elliprc(x: Any, y: Any, *, bits: int | None = None, **options: Unpack[Options]) -> Ball:
    """Carlson's R_C(x, y) = R_F(x, y, y). For y < 0 it is Cauchy's principal value.

    >>> ct.elliprc(0, 0.25)
    (3.141592653589793 +/- 2.4e-16)
    """
    return _elliptic("rc", bits, options, x=x, y=y)


def elliprd(x: Any, y: Any, z: Any, *, bits: int | None = None, **options: Unpack[Options]) -> Ball:
    """Carlson's R_D(x, y, z) = R_J(x, y, z, z).

    >>> ct.elliprd(0, 2, 1)
    (1.797210352103388 +/- 5.3e-16)
    """
    return _elliptic("rd", bits, options, x=x, y=y, z=z)


def elliprg(x: Any, y: Any, z: Any, *, bits: int | None = None, **options: Unpack[Options]) -> Ball:
    """Carlson's symmetric integral of the second kind.

    >>> ct.elliprg(0, 16, 16)
    (3.141592653589793 +/- 2.4e-16)
    """
    return _elliptic("rg", bits, options, x=x, y=y, z=z)


def elliprj(x: Any, y: Any, z: Any, p: Any, *, bits: int | None = None, **options: Unpack[Options]) -> Ball:
    """Carlson's symmetric integral of the third kind. For p < 0 it is Cauchy's principal value.

    >>> ct.elliprj(0, 1, 2, 3)
    (0.7768862377858233 +/- 4.1e-17)
    """
    return _elliptic("rj", bits, options, x=x, y=y, z=z, p=p)


def tau_from_j(j: Any, *, bits: int | None = None, **options: Unpack[Options]) -> Ball:
    """The tau in the fundamental domain at which `j_invariant` is j.

    >>> ct.tau_from_j([1728, -3375])
    [(1j +/- 0), (-0.500000000000000+1.322875655532295j +/- 4.3e-16)]
    """
    return _elliptic("tau_from_j", bits, options, j=j)


def ellipj(u: Any, m: Any, bits: int | None = None, **options: Unpack[Options]) -> tuple[Ball, Ball, Ball]:
    """Jacobi's sn, cn and dn of the parameter m = k^2. SciPy's fourth result is `amplitude`.

    The `result` of an `AccuracyError` has the three on its last axis.

    >>> sn, cn, dn = ct.ellipj(1, 0.5)
    >>> sn
    (0.8030018248956439 +/- 5.3e-17)
    """
    values = _elliptic("sn_cn_dn", bits, options, u=u, m=m)
    if len(values.shape) == 1:
        return values[0], values[1], values[2]
    return values[..., 0], values[..., 1], values[..., 2]


def amplitude(u: Any, m: Any, *, bits: int | None = None, **options: Unpack[Options]) -> Ball:
    """Jacobi's amplitude am(u, m), whose sine and cosine are sn and cn.

    >>> ct.amplitude(10, 0.5)
    (8.391830823034139 +/- 5.7e-16)
    """
    return _elliptic("amplitude", bits, options, u=u, m=m)


def nome(m: Any, *, bits: int | None = None, **options: Unpack[Options]) -> Ball:
    """The nome q = exp(-pi K'/K) of the parameter m.

    >>> ct.nome(0.5)
    (0.04321391826377225 +/- 2.4e-18)
    """
    return _elliptic("nome", bits, options, m=m)


def m_from_nome(q: Any, *, bits: int | None = None, **options: Unpack[Options]) -> Ball:
    """The parameter m = (theta_2/theta_3)^4 of a nome with |q| < 1.

    >>> ct.m_from_nome(0.125)
    (0.87026501649896981 +/- 3.6e-18)
    """
    return _elliptic("m_from_nome", bits, options, q=q)


def tau_from_m(m: Any, *, bits: int | None = None, **options: Unpack[Options]) -> Ball:
    """tau = i K'/K, at which `modular_lambda` is m.

    >>> ct.tau_from_m(0.25)
    (1.2792615711710065j +/- 3.4e-17)
    """
    return _elliptic("tau_from_m", bits, options, m=m)
