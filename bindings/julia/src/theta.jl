# Theta functions at one point. tau is symmetric, so Julia's order of its entries is as good as C's.

"""
    theta([z,] tau; keywords...)
    theta(z, tau, k; keywords...)

All 4^g values θ_{a,b}(z, τ), or that of characteristic `k` alone.

`tau` is a symmetric matrix and `z` a vector, or both are scalars in genus 1. `z = nothing` stands for 0. The
characteristic `k` has the binary digits a₁…a_g b₁…b_g, and is entry `k + 1` of all values. See [`Certheta`](@ref) for
the result and the keywords, and [`theta_evaluate`](@ref) for derivatives and logarithms.
"""
function theta(z, tau; bits = nothing, options...)
    g = genus(z, tau)
    dimensions = (characteristics(g),)
    if result_bits(bits, z, tau) === nothing
        return evaluate_doubles(g, dimensions, z, tau; options...) do out, rad, o, x, t
            @compute libcertheta.certheta_all_d(out::Ptr{ComplexF64}, rad::Ptr{Cdouble}, g::Cint, x::Ptr{ComplexF64},
                                                t::Ptr{ComplexF64}, o::Ptr{OptionsHandle})::Cint
        end
    end
    return evaluate(g, dimensions, z, tau; bits = bits, options...) do out, rad, o, x, t
        @compute libcertheta.certheta_all(out::Ptr{Mpc}, rad::Ptr{Mpfr}, g::Cint, x::Ptr{Mpc}, t::Ptr{Mpc},
                                          o::Ptr{OptionsHandle})::Cint
    end
end

theta(tau; options...) = theta(nothing, tau; options...)

function theta(z, tau, k::Integer; options...)
    g = genus(z, tau)
    k > typemax(Clong) && return theta_evaluate(z, tau; characteristic = k, options...)
    return evaluate(g, (), z, tau; options...) do out, rad, o, x, t
        @compute libcertheta.certheta_one(out::Ptr{Mpc}, rad::Ptr{Mpfr}, g::Cint, x::Ptr{Mpc}, t::Ptr{Mpc}, k::Clong,
                                          o::Ptr{OptionsHandle})::Cint
    end
end

"""
    theta_rational(z, tau, a, b; keywords...)

The sum over n in ℤ^g + a of exp(πi nᵀτn + 2πi nᵀ(z + b)), for `a` and `b` of g rational entries each.
"""
function theta_rational(z, tau, a, b; options...)
    g = genus(z, tau)
    length(a) == length(b) == g || throw(DimensionMismatch("a and b must have $g entries each"))
    d = lcm([denominator(x) for x in [a..., b...]])
    upper, lower = Clong[x * d for x in [a...]], Clong[x * d for x in [b...]]
    return evaluate(g, (), z, tau; options...) do out, rad, o, x, t
        @compute libcertheta.certheta_rational(out::Ptr{Mpc}, rad::Ptr{Mpfr}, g::Cint, x::Ptr{Mpc}, t::Ptr{Mpc},
                                               upper::Ptr{Clong}, lower::Ptr{Clong}, d::Clong, o::Ptr{OptionsHandle})::Cint
    end
end

"""
    theta_jet(z, tau, order; keywords...)

The Taylor coefficients in z up to a total order, with a column for each characteristic. The rows go by total order,
then as (2,0), (1,1), (0,2).
"""
function theta_jet(z, tau, order::Integer; options...)
    g = genus(z, tau)
    order >= 0 || throw(ArgumentError("the order must not be negative"))
    columns, rows = characteristics(g), binomial(g + big(order), g)
    rows * columns <= 2^32 || throw(CerthetaError(:limit, "the jet has more than 2^32 coefficients"))
    return evaluate(g, (Int(rows), columns), z, tau; options...) do out, rad, o, x, t
        @compute libcertheta.certheta_jet(out::Ptr{Mpc}, rad::Ptr{Mpfr}, g::Cint, x::Ptr{Mpc}, t::Ptr{Mpc}, order::Cint,
                                          o::Ptr{OptionsHandle})::Cint
    end
end

"""
    theta_tau_derivatives(z, tau; keywords...)

The derivatives in τ₁₁, τ₁₂, …, τ₁g, τ₂₂ and so on, with a column for each characteristic.
"""
function theta_tau_derivatives(z, tau; options...)
    g = genus(z, tau)
    return evaluate(g, (binomial(g + 1, 2), characteristics(g)), z, tau; options...) do out, rad, o, x, t
        @compute libcertheta.certheta_tau_derivatives(out::Ptr{Mpc}, rad::Ptr{Mpfr}, g::Cint, x::Ptr{Mpc}, t::Ptr{Mpc},
                                                      o::Ptr{OptionsHandle})::Cint
    end
end

"""
    siegel_reduce(tau; keywords...)

`(; mid, rad, matrix)`: the reduced point (Aτ + B)(Cτ + D)⁻¹, and the symplectic matrix `[A B; C D]` in `BigInt`s.
"""
function siegel_reduce(tau; options...)
    g = genus(nothing, tau)
    integers = Ref{Floats}()
    mid, rad = evaluate(g, size(tau), tau; options...) do out, radius, o, t
        with_integers(integers, g) do matrix
            @compute libcertheta.certheta_reduce(out::Ptr{Mpc}, radius::Ptr{Mpfr}, matrix::Ptr{Mpfr}, g::Cint, t::Ptr{Mpc},
                                                 o::Ptr{OptionsHandle})::Cint
        end
    end
    return (mid = mid, rad = rad, matrix = symplectic_matrix(integers[], g))
end

# Runs `body(matrix)`, which returns a status, until the integers of a symplectic matrix have as many bits as they need.
function with_integers(body, integers::Ref{Floats}, g::Integer)
    status = Cint(0)
    for power in 6:2:26
        integers[] = Floats(4 * g * g, 2^power)
        status = body(integers[])
        status == constant(CERTHETA_STATUS, :range) || break
    end
    return status
end

symplectic_matrix(integers::Floats, g::Integer) = [BigInt(load(integers, 2 * g * j + k)) for j in 0:(2 * g - 1), k in 0:(2 * g - 1)]
