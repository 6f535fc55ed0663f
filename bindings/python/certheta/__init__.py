"""Riemann theta functions with proved error bounds.

Every result is a `Ball`: the true value lies within `rad` of `mid`. Floats and NumPy arrays give doubles. The numbers of
mpmath, gmpy2, python-flint and Sage give their own kind, and `bits=` sets the precision. Integers, fractions and
decimal strings are exact. `Options` lists the other keywords. The examples assume `import certheta as ct`.

>>> ct.theta(0, 1j, 0)
(1.0864348112133080 +/- 5.4e-17)
>>> ct.theta("0.1", "1.2j", 0, bits=100)
(1.037302509379681971883183592904 +/- 5.8e-31)
"""

from . import _native
from ._ball import Ball
from ._call import AccuracyError
from ._covariants import covariants
from ._curve import Curve
from ._elliptic import (
    agm,
    amplitude,
    ellipe,
    ellipeinc,
    ellipf,
    ellipj,
    ellipk,
    ellippi,
    ellippiinc,
    elliprc,
    elliprd,
    elliprf,
    elliprg,
    elliprj,
    m_from_nome,
    nome,
    tau_from_j,
    tau_from_m,
)
from ._errors import (
    ArgumentError,
    DomainError,
    Error,
    InternalError,
    LimitError,
    RangeError,
    UnsupportedError,
)
from ._forms import (
    eisenstein,
    eta,
    igusa,
    j_invariant,
    modular_delta,
    modular_lambda,
    rosenhain,
    sextic,
    siegel_form,
    weierstrass_p,
    weierstrass_p_prime,
    weierstrass_sigma,
    weierstrass_zeta,
)
from ._lattice import Lattice
from ._means import (
    borchardt_bounds,
    borchardt_extended_bounds,
    borchardt_extended_mean,
    borchardt_mean,
    tau_from_constants,
)
from ._newton import newton, newton_start_bits
from ._options import Options
from ._reduction import Prepared, reduce_tau
from ._theta import jtheta, log_theta, theta, theta_jet, theta_scaled, theta_tau_derivatives

__version__: str = _native.version()


def free_caches() -> None:
    """Frees the constants and tables that the library has cached. No result depends on them.

    >>> before = ct.theta(0, 1j, 0, bits=5000)
    >>> ct.free_caches()
    >>> ct.theta(0, 1j, 0, bits=5000).mid == before.mid
    True
    """
    _native.free_caches()


__all__ = [
    "AccuracyError",
    "ArgumentError",
    "Ball",
    "Curve",
    "DomainError",
    "Error",
    "InternalError",
    "Lattice",
    "LimitError",
    "Options",
    "Prepared",
    "RangeError",
    "UnsupportedError",
    "agm",
    "amplitude",
    "borchardt_bounds",
    "borchardt_extended_bounds",
    "borchardt_extended_mean",
    "borchardt_mean",
    "covariants",
    "eisenstein",
    "ellipe",
    "ellipeinc",
    "ellipf",
    "ellipj",
    "ellipk",
    "ellippi",
    "ellippiinc",
    "elliprc",
    "elliprd",
    "elliprf",
    "elliprg",
    "elliprj",
    "eta",
    "free_caches",
    "igusa",
    "j_invariant",
    "jtheta",
    "log_theta",
    "m_from_nome",
    "modular_delta",
    "modular_lambda",
    "newton",
    "newton_start_bits",
    "nome",
    "reduce_tau",
    "rosenhain",
    "sextic",
    "siegel_form",
    "tau_from_constants",
    "tau_from_j",
    "tau_from_m",
    "theta",
    "theta_jet",
    "theta_scaled",
    "theta_tau_derivatives",
    "weierstrass_p",
    "weierstrass_p_prime",
    "weierstrass_sigma",
    "weierstrass_zeta",
]

# Tracebacks, help and pickles show the public names.
for _name in __all__:
    globals()[_name].__module__ = __name__
