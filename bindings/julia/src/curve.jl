# Hyperelliptic curves, and the covariants of a sextic. docs/curves.md gives each convention.

"""
    Curve(f, [h]; keywords...)

The curve y² + h(x) y = f(x), from lists of coefficients, constant terms first. It has one homology basis and one base
point at every precision. Its fields are the `genus`, and the `degree` of F = f + h²/4.

The keyword `input_rad` is one radius for all coefficients, or a list with one for each, those of `f` first. If a
coefficient is a big number, results are big too. Tasks may share a curve.
"""
struct Curve
    handle::Handle
    genus::Int
    degree::Int
end

function Curve(f::Union{AbstractVector,Tuple}, h::Union{AbstractVector,Tuple} = (); options...)
    @nospecialize
    f_count, h_count = Cint(length(f)), Cint(length(h))
    free(address) = @ccall libcertheta.certheta_curve_free(address::Ptr{Cvoid})::Cvoid
    handle = Handle(free, complex_array, (Number[f...], Number[h...]); options...) do place, o, cf, ch
        @compute libcertheta.certheta_curve_new(place::Ref{Ptr{Cvoid}}, cf::Ptr{Mpc}, f_count::Cint, ch::Ptr{Mpc},
                                                h_count::Cint, o::Ptr{OptionsHandle})::Cint
    end
    g = @ccall libcertheta.certheta_curve_genus(handle::Ptr{Cvoid})::Cint
    d = @ccall libcertheta.certheta_curve_degree(handle::Ptr{Cvoid})::Cint
    return Curve(handle, g, d)
end

Base.show(io::IO, curve::Curve) = print(io, "Curve of genus ", curve.genus, " and degree ", curve.degree)

Broadcast.broadcastable(curve::Curve) = Ref(curve)

# Runs `body(out, rad, options, arrays...)`.
function evaluate_curve(body, curve::Curve, dimensions::Tuple, inputs...; bits = nothing, options...)
    @nospecialize
    return evaluate(body, NO_GENUS, dimensions, inputs...; bits = result_bits(bits, curve.handle, inputs),
                    pending = copy(curve.handle.pending), options...)
end

# The library lists a matrix row by row.
transposed(balls) = map(permutedims, balls)

"""
    branch_points(curve; keywords...)

The roots of f + h²/4, in the order in which the other functions number them.
"""
function branch_points(curve::Curve; options...)
    return evaluate_curve(curve, (curve.degree,); options...) do out, rad, o
        @compute libcertheta.certheta_curve_branch_points(out::Ptr{Mpc}, rad::Ptr{Mpfr}, curve.handle::Ptr{Cvoid},
                                                          o::Ptr{OptionsHandle})::Cint
    end
end

"""
    curve_periods(curve; keywords...)

The g × 2g period matrix `[A B]` on a symplectic basis, with row j for x^(j-1) dx/(y + h/2).
"""
function curve_periods(curve::Curve; options...)
    rows = evaluate_curve(curve, (2 * curve.genus, curve.genus); options...) do out, rad, o
        @compute libcertheta.certheta_curve_periods(out::Ptr{Mpc}, rad::Ptr{Mpfr}, curve.handle::Ptr{Cvoid},
                                                    o::Ptr{OptionsHandle})::Cint
    end
    return transposed(rows)
end

"""
    curve_tau(curve; keywords...)

The g × g matrix τ = A⁻¹B, where `[A B]` is [`curve_periods`](@ref).
"""
function curve_tau(curve::Curve; options...)
    return evaluate_curve(curve, (curve.genus, curve.genus); options...) do out, rad, o
        @compute libcertheta.certheta_curve_tau(out::Ptr{Mpc}, rad::Ptr{Mpfr}, curve.handle::Ptr{Cvoid},
                                                o::Ptr{OptionsHandle})::Cint
    end
end

"""
    siegel_reduce(curve::Curve; keywords...)

The same for the true τ of a [`Curve`](@ref).
"""
function siegel_reduce(curve::Curve; options...)
    g, integers = curve.genus, Ref{Floats}()
    mid, rad = evaluate_curve(curve, (g, g); options...) do out, radius, o
        with_integers(integers, g) do matrix
            @compute libcertheta.certheta_curve_reduced_tau(out::Ptr{Mpc}, radius::Ptr{Mpfr}, matrix::Ptr{Mpfr},
                                                            curve.handle::Ptr{Cvoid}, o::Ptr{OptionsHandle})::Cint
        end
    end
    return (mid = mid, rad = rad, matrix = symplectic_matrix(integers[], g))
end

# The coordinates of the ordinary points, their multiplicities, and those of the special points.
function divisor_lists(curve::Curve, divisor)
    coordinates, multiplicities, special = Number[], Clong[], zeros(Clong, curve.degree + 2)
    for term in divisor
        point, multiplicity = term isa Pair ? term : (term, 1)
        if point isa Union{Tuple,AbstractVector} && length(point) == 2
            append!(coordinates, point)
            push!(multiplicities, multiplicity)
        elseif point isa Real && (isinf(point) || point isa Integer && 1 <= point <= curve.degree)
            k = isinf(point) ? curve.degree + (point > 0 ? 1 : 2) : point
            special[k] = Base.checked_add(special[k], Clong(multiplicity))
        else
            throw(ArgumentError("$(repr(point)) is not (x, y), Inf, -Inf, or a branch point from 1 to $(curve.degree)"))
        end
    end
    return coordinates, multiplicities, special
end

"""
    abel_jacobi(curve, terms...; keywords...)
    abel_jacobi(curve, points::AbstractMatrix; keywords...)

A⁻¹ times the integrals from the base point to a divisor. The base point is at infinity if the degree is odd, and else the
first branch point.

Each term is a point, or a pair `point => multiplicity`. A point is `(x, y)`, where `y` may be rough; the index of one of the
[`branch_points`](@ref); or `Inf` or `-Inf`, where (y + h/2)/x^(g+1) tends to plus or minus the principal root of the
leading coefficient of f + h²/4. A matrix has x and y in each row, as from [`jacobi_inverse`](@ref).

The keyword `input_rad` is one radius for all coordinates, or has one for each: in their order, or in a matrix like `points`.
"""
function abel_jacobi(curve::Curve, terms...; input_rad = nothing, options...)
    @nospecialize
    coordinates, multiplicities, special = divisor_lists(curve, terms)
    radii = listed(input_rad isa AbstractMatrix ? permutedims(input_rad) : input_rad, length(coordinates))
    return evaluate_curve(curve, (curve.genus,), coordinates; input_rad = radii, options...) do out, rad, o, points
        @compute libcertheta.certheta_curve_abel_jacobi(out::Ptr{Mpc}, rad::Ptr{Mpfr}, curve.handle::Ptr{Cvoid},
                                                        points::Ptr{Mpc}, multiplicities::Ptr{Clong},
                                                        length(multiplicities)::Csize_t, special::Ptr{Clong},
                                                        o::Ptr{OptionsHandle})::Cint
    end
end

abel_jacobi(curve::Curve, points::AbstractMatrix; options...) = abel_jacobi(curve, eachrow(points)...; options...)

"""
    jacobi_inverse(curve, z; keywords...)

The g points whose sum [`abel_jacobi`](@ref) maps to `z`, up to periods, with x and y in each row. A special divisor or a
point at infinity is a `:domain` error. The keyword `input_rad` is one radius for all entries of `z`, or one for each.
"""
function jacobi_inverse(curve::Curve, z; input_rad = nothing, options...)
    g = curve.genus
    length(z) == g || throw(DimensionMismatch("z has $(length(z)) entries, and the genus is $g"))
    rows = evaluate_curve(curve, (2, g), z; input_rad = listed(input_rad, g), options...) do out, rad, o, x
        @compute libcertheta.certheta_curve_jacobi_inverse(out::Ptr{Mpc}, rad::Ptr{Mpfr}, curve.handle::Ptr{Cvoid},
                                                           x::Ptr{Mpc}, o::Ptr{OptionsHandle})::Cint
    end
    return transposed(rows)
end

"""
    riemann_constants(curve; keywords...)

The vector K for which θ(z + K) is 0 just when z is the image of g − 1 points under [`abel_jacobi`](@ref).
"""
function riemann_constants(curve::Curve; options...)
    return evaluate_curve(curve, (curve.genus,); options...) do out, rad, o
        @compute libcertheta.certheta_curve_riemann_constants(out::Ptr{Mpc}, rad::Ptr{Mpfr}, curve.handle::Ptr{Cvoid},
                                                              o::Ptr{OptionsHandle})::Cint
    end
end

"""
    curve_characteristics(curve)

2g + 3 tuples `(a, b)` of vectors of 0 and 1. Their half periods (τa + b)/2 are the images of the branch points, of infinity
if the degree is odd, and last the [`riemann_constants`](@ref).
"""
function curve_characteristics(curve::Curve)
    digits = zeros(Cint, curve.genus, 2, 2 * curve.genus + 3)
    shielded() do
        check(@ccall libcertheta.certheta_curve_characteristics(digits::Ptr{Cint}, curve.handle::Ptr{Cvoid})::Cint)
    end
    return [(Int.(digits[:, 1, k]), Int.(digits[:, 2, k])) for k in axes(digits, 3)]
end

"""
    igusa_clebsch(curve; keywords...)

The invariants I₂, I₄, I₆ and I₁₀ of f + h²/4, in genus 2.
"""
function igusa_clebsch(curve::Curve; options...)
    return evaluate_curve(curve, (4,); options...) do out, rad, o
        @compute libcertheta.certheta_curve_igusa_clebsch(out::Ptr{Mpc}, rad::Ptr{Mpfr}, curve.handle::Ptr{Cvoid},
                                                          o::Ptr{OptionsHandle})::Cint
    end
end

const COVARIANT_ORDERS = [6, 0, 4, 8, 2, 6, 8, 12, 0, 4, 6, 10, 2, 4, 8, 0, 6, 6, 2, 4, 2, 4, 0, 2, 2, 0]
const COVARIANT_ENDS = cumsum(COVARIANT_ORDERS .+ 1)

split_covariants(list) = [list[(stop - order):stop] for (order, stop) in zip(COVARIANT_ORDERS, COVARIANT_ENDS)]

"""
    covariants(f; keywords...)
    covariants(curve; keywords...)

The 26 covariants of a binary sextic, or of f + h²/4 for a curve of genus 2. `mid` and `rad` hold a vector of coefficients
for each, constant term first. `f` is such a vector of 7, as from [`sextic`](@ref), and may have repeated roots. The keyword
`input_rad` gives its entries one radius, or one each.
"""
function covariants(f::Union{AbstractVector,Tuple}; input_rad = nothing, options...)
    length(f) == 7 || throw(DimensionMismatch("a sextic has 7 coefficients"))
    list = evaluate(NO_GENUS, (COVARIANT_ENDS[end],), f; input_rad = listed(input_rad, 7), options...) do out, rad, o, x
        @compute libcertheta.certheta_covariants(out::Ptr{Mpc}, rad::Ptr{Mpfr}, x::Ptr{Mpc}, o::Ptr{OptionsHandle})::Cint
    end
    return map(split_covariants, list)
end

function covariants(curve::Curve; options...)
    list = evaluate_curve(curve, (COVARIANT_ENDS[end],); options...) do out, rad, o
        @compute libcertheta.certheta_curve_covariants(out::Ptr{Mpc}, rad::Ptr{Mpfr}, curve.handle::Ptr{Cvoid},
                                                       o::Ptr{OptionsHandle})::Cint
    end
    return map(split_covariants, list)
end
