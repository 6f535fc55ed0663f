"""The arguments z and tau, with their shapes and radii."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from numpy.typing import NDArray

from ._ball import Ball
from ._call import Call
from ._errors import ArgumentError
from ._numbers import Numbers, Shape, common_shape, radius_rows, read, zeros
from ._options import Options, Step


class KeptTau:
    """A tau that has been read before."""

    _tau: Numbers
    # The library's reduced copy, if it has one.
    _handle: object
    # The matrix, if it is of plain doubles without radii.
    _doubles: NDArray[Any] | None = None


class Points:
    """Points (z, tau) in the shape `self.shape`. z has one row for each, and tau too unless it is shared.

    If `are_scalars`, the genus is 1 and neither argument has axes of its own. A z of None is 0.
    """

    def __init__(
        self, z: Any, tau: Any, options: Options, are_scalars: bool = False, name: str = "tau"
    ) -> None:
        taus = tau._tau if isinstance(tau, KeptTau) else read(name, tau, is_matrix=not are_scalars)
        if are_scalars and isinstance(tau, KeptTau):
            if math.prod(taus.shape) != 1:
                raise ArgumentError("tau must be of genus 1")
            taus = taus.broadcast_to(())
        self.is_scalar = are_scalars or not taus.shape
        if not self.is_scalar and (len(taus.shape) < 2 or not 0 < taus.shape[-1] == taus.shape[-2]):
            hint = "; for many tau in genus 1, pass tau[..., None, None]" if len(taus.shape) == 1 else ""
            raise ArgumentError(
                f"tau must be a number or a square matrix, and has the shape {taus.shape}{hint}"
            )
        self.genus = g = 1 if self.is_scalar else taus.shape[-1]
        vector: Shape = () if self.is_scalar else (g,)
        zs = zeros("z", vector) if z is None else read("z", z)
        if g == 1 and not zs.shape:
            zs = replace(zs, shape=vector) if vector else zs
        elif vector and zs.shape[-1:] != vector:
            raise ArgumentError(f"z must have the shape (..., {g}) for a {g} by {g} tau, and has {zs.shape}")
        if options.get("z_rad") is not None:
            zs = zs.widened("z_rad", options["z_rad"])
        if options.get("tau_rad") is not None:
            taus = taus.widened("tau_rad", options["tau_rad"])

        own = taus.shape[:-2] if vector else taus.shape
        shape = common_shape(zs.shape[:-1] if vector else zs.shape, own)
        if shape is None:
            raise ArgumentError(f"z has the shape {zs.shape}, which does not fit {name} with {taus.shape}")
        self.shape, self.count = shape, math.prod(shape)
        self.shares_tau = math.prod(own) == 1
        self.z = zs.broadcast_to(shape + vector)
        self.tau = taus if self.shares_tau else taus.broadcast_to(shape + vector + vector)
        self.z_radii, self.tau_radii = radius_rows(self.z, g), radius_rows(self.tau, g * g)

    def call(self, bits: int | None, options: Options, more: Iterable[Numbers] = ()) -> Call:
        call = Call((self.z, self.tau, *more), bits, options, at_point=True)
        if self.z_radii is not None or self.tau_radii is not None:
            call.steps.append(("certheta_options_set_radii", self.genus, self.z_radii, self.tau_radii))
        return call

    def have_common_radii(self) -> bool:
        return all(radii is None or len(radii) == 1 for radii in (self.z_radii, self.tau_radii))

    def z_floats(self) -> NDArray[Any]:
        return self.z.floats(self.genus)

    def tau_floats(self) -> NDArray[Any]:
        return self.tau.floats(self.genus**2)

    def each(self, call: Call, name: str, arguments: Step, outputs: Shape = ()) -> Ball:
        """Calls a function of one point at every point."""
        return call.compute(name, arguments, self.shape + outputs, self.count)
