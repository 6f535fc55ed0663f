# Elliptic integrals, Jacobi's functions and the inverse maps. docs/elliptic.md gives each convention.

const ELLIPTIC_ARGUMENTS = (agm = 2, k = 1, e = 1, pi = 2, f = 2, e_incomplete = 2, pi_incomplete = 3, rf = 3, rc = 2, rd = 3,
                            rg = 3, rj = 4, tau_from_j = 1, sn_cn_dn = 2, amplitude = 2, nome = 1, m_from_nome = 1,
                            tau_from_m = 1)

fits_doubles(x::Number) = all(is_double, parts(x))
fits_doubles(x) = eltype(x) <: Union{Float32,Float64,ComplexF32,ComplexF64}

# The arguments, broadcast to the dimensions of the points, in a column for each point. No number is rounded.
function argument_table(arguments::Tuple, points::Tuple)
    table = Array{all(fits_doubles, arguments) ? ComplexF64 : Number}(undef, length(arguments), points...)
    for (k, argument) in enumerate(arguments)
        selectdim(table, 1, k) .= argument
    end
    return vec(table)
end

are_opposite(x::Union{Integer,Rational}, y::Union{Integer,Rational}) = big(x) == -big(y)
are_opposite(x::Real, y::Real) = iszero(x) && iszero(y)

# The mean of a and -a is that of 0 and 0. No number of bits would show the library that two fractions are opposite.
function cancel_opposites!(pairs::Vector{Number})
    for k in 1:2:length(pairs)
        all(map(are_opposite, parts(pairs[k]), parts(pairs[k + 1]))) && (pairs[k] = pairs[k + 1] = 0)
    end
end
cancel_opposites!(::Vector{ComplexF64}) = nothing

# The keyword `input_rad` of a function of these arguments.
function argument_radii(radii, count::Integer, points::Tuple)
    radii isa Tuple || return listed(radii, count)
    length(radii) == count || throw(DimensionMismatch("there are $(length(radii)) radii for $count arguments"))
    return Listed(all(r -> r isa Real, radii) ? Real[radii...] : real.(argument_table(radii, points)))
end

"""
    elliptic(which, arguments...; keywords...)

An elliptic integral, Jacobi's functions or an inverse map. The parameter is m = k², and the branches are the DLMF's.

| `which` | arguments | what |
|---|---|---|
| `:agm` | `a, b` | The arithmetic-geometric mean. |
| `:k`, `:e` | `m` | The complete integrals K and E. |
| `:pi` | `n, m` | The complete integral Π. |
| `:f`, `:e_incomplete` | `phi, m` | The incomplete integrals F and E. |
| `:pi_incomplete` | `n, phi, m` | The incomplete integral Π. |
| `:rc` | `x, y` | Carlson's R_C. |
| `:rf`, `:rd`, `:rg` | `x, y, z` | Carlson's R_F, R_D and R_G. |
| `:rj` | `x, y, z, p` | Carlson's R_J. |
| `:sn_cn_dn` | `u, m` | Jacobi's three functions, along a first dimension. |
| `:amplitude` | `u, m` | Jacobi's amplitude. |
| `:nome`, `:tau_from_m` | `m` | The nome q, and τ = iK′/K. |
| `:m_from_nome` | `q` | The parameter of a nome. |
| `:tau_from_j` | `j` | The τ in the fundamental domain with this invariant. |

Arrays broadcast against each other, and make one call to the library. The keyword `input_rad` is one radius for all
arguments, or a tuple with a radius or an array of them for each. See [`Certheta`](@ref) for the others.
"""
function elliptic(which::Symbol, arguments::Union{Number,AbstractArray}...; bits = nothing, input_rad = nothing, options...)
    @nospecialize
    selector, each = constant(CERTHETA_ELLIPTIC_FUNCTION, which), ELLIPTIC_ARGUMENTS[which]
    length(arguments) == each || throw(ArgumentError("$(repr(which)) takes $each arguments, not $(length(arguments))"))
    points = map(length, Broadcast.broadcast_shape(map(axes, arguments)...))
    table, dimensions = argument_table(arguments, points), which === :sn_cn_dn ? (3, points...) : points
    which === :agm && input_rad === nothing && cancel_opposites!(table)
    return evaluate_either(Elliptic(selector, prod(points)), result_bits(bits, arguments), dimensions, table;
                           input_rad = argument_radii(input_rad, each, points), options...)
end

struct Elliptic
    selector::Int
    count::Int
end

function (e::Elliptic)(out::Floats, rad, o, x)
    return @compute libcertheta.certheta_elliptic(out::Ptr{Mpc}, rad::Ptr{Mpfr}, e.selector::Cint, x::Ptr{Mpc},
                                                  e.count::Csize_t, o::Ptr{OptionsHandle})::Cint
end

function (e::Elliptic)(out::Vector{ComplexF64}, rad, o, x)
    return @compute libcertheta.certheta_elliptic_d(out::Ptr{ComplexF64}, rad::Ptr{Cdouble}, e.selector::Cint,
                                                    x::Ptr{ComplexF64}, e.count::Csize_t, o::Ptr{OptionsHandle})::Cint
end
