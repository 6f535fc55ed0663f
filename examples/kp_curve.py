"""Draws a wave of genus 3 from its curve: python kp_curve.py [picture.png [time [width]]]. It needs matplotlib.

By Krichever's theorem, u = 2 (d/dx)^2 log theta(z0 + U x + V y + W t) + c solves the KP equation

    (u_xxx + 6 u u_x - 4 u_t)_x + 3 u_yy = 0,

where U, V and W are the first Taylor coefficients of the normalised differentials at a point of the curve. Here that
point is at infinity. The wave is real and smooth if all branch points are real, and z0 comes from a divisor with one
point on each real oval but the one at infinity. The script computes with midpoints, and checks the equation.
"""

from __future__ import annotations

import sys
from typing import Any

import numpy as np

import certheta as ct

BRANCH_POINTS = [-2.0, -1.75, -0.625, -0.5, 0.375, 0.625, 1.75, 2.125]


class Wave:
    def __init__(self) -> None:
        f = np.polynomial.Polynomial.fromroots(BRANCH_POINTS)
        curve = ct.Curve(f.coef)
        self.tau = ct.Prepared(curve.tau().mid)

        # With s = 1/x, the differential x^j dx/y is -s^(2 - j) (1 + a s + b s^2 + ...) ds.
        a, b = -f.coef[7] / 2, 3 * f.coef[7] ** 2 / 8 - f.coef[6] / 2
        expansions = -np.array([[0, 0, 1], [0, 1, a], [1, a, b]])
        self.directions = dict(zip("xyt", np.linalg.solve(curve.periods().mid[:, :3], expansions).T))

        ovals = np.reshape(BRANCH_POINTS[1:-1], (3, 2)).mean(axis=1)
        divisor = curve.abel_jacobi([(x, 1) for x in ovals], at_infinity=(-1, 0))
        self.z0 = curve.riemann_constants().mid - divisor.mid

        # The equation is linear in c, so one point gives it.
        self.c = 0j
        self.c = -sum(self.terms(0, 0, 0)) / (6 * self.u(0, 0, 0, "xx"))

    def u(self, x: Any, y: Any, t: Any, along: str = "") -> Any:
        """The wave, or its derivative in the variables that `along` lists."""
        z = self.z0 + sum(np.multiply.outer(s, self.directions[name]) for name, s in zip("xyt", (x, y, t)))
        derivs = [self.directions[name] for name in "xx" + along]
        return 2 * ct.log_theta(z, self.tau, derivs=derivs).mid + (0 if along else self.c)

    def terms(self, x: Any, y: Any, t: Any) -> list[Any]:
        """The terms of the KP equation."""
        u, u_x, u_xx, u_xxxx, u_xt, u_yy = (self.u(x, y, t, d) for d in ("", "x", "xx", "xxxx", "xt", "yy"))
        return [u_xxxx, 6 * u_x**2, 6 * u * u_xx, -4 * u_xt, 3 * u_yy]

    def residual(self) -> float:
        """What is left of the equation at 100 points, relative to its largest term."""
        terms = self.terms(*np.random.default_rng(0).uniform(-5, 5, (3, 100)))
        return float(abs(sum(terms)).max() / np.abs(terms).max())


def main(path: str = "kp-curve.png", time: str = "0", width: str = "640") -> None:
    from matplotlib import image

    wave = Wave()
    x, y = np.meshgrid(np.linspace(-18, 18, int(width)), np.linspace(-9, 9, int(width) // 2))
    u = wave.u(x, y, float(time))
    image.imsave(path, u.real, cmap="YlGnBu_r", origin="lower")
    print(f"The wave satisfies KP to {wave.residual():.0e}. It is in {path}.")


if __name__ == "__main__":
    main(*sys.argv[1:])
