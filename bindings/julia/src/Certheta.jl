"""
Riemann theta functions with proved error bounds.

Every computing function returns `(; mid, rad)`: each true value lies within `rad` of `mid`. Inputs are exact, and
may be fractions or constants such as `pi`. The result is in `ComplexF64`, unless an input is a big number or the keyword
`bits` is given. Then it is in `Complex{BigFloat}`, of `bits` bits or else of `precision(BigFloat)`.
A failure throws a [`CerthetaError`](@ref).

# Keywords of every computing function
- `method`: `:auto`, `:series`, `:duplication` or `:newton`.
- `squares = true`: θ² in place of θ.
- `relative = true`, `absolute = bits` or `rounding = RoundNearest` (or another mode): the accuracy wanted.
- `budget`: the most bits to add in order to reach it.
- `memory`: the most bytes that the call may use. The default, 0, means the physical memory.
- `wide = true`: return balls that are wider than asked, in place of throwing.
- `z_rad`, `tau_rad`: radii of the inputs, as one number or one for each entry. Elliptic functions, lattices and curves
  take `input_rad` in their place.
- `threads`: the most threads to use, or 0 for one on each processor.
- `progress`: a function of the fraction done. To cancel the call, throw from it.
"""
module Certheta

import Libdl

export CerthetaError, Prepared
export theta, theta_rational, theta_jet, theta_tau_derivatives, theta_batch, theta_scaled, theta_evaluate, siegel_reduce
export jacobi_theta, modular_form, eisenstein, weierstrass, siegel_form, igusa, rosenhain, sextic
export borchardt_mean, borchardt_extended_mean, borchardt_bounds, borchardt_extended_bounds
export tau_from_constants, certified_newton, newton_start_bits
export elliptic, Lattice, lattice_constants, weierstrass_jet, weierstrass_inverse
export Curve, branch_points, curve_periods, curve_tau, abel_jacobi, jacobi_inverse, riemann_constants, curve_characteristics
export igusa_clebsch, covariants

include("library.jl")
include("exact.jl")
include("numbers.jl")
include("callbacks.jl")
include("call.jl")
include("theta.jl")
include("batch.jl")
include("function.jl")
include("evaluate.jl")
include("forms.jl")
include("means.jl")
include("newton.jl")
include("elliptic.jl")
include("handle.jl")
include("lattice.jl")
include("curve.jl")

end
