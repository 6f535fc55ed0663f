# A lattice and its Weierstrass functions.

"""
    Lattice(; g2, g3, keywords...)
    Lattice(; periods = (w1, w2), keywords...)
    Lattice(; tau, keywords...)

A lattice that is prepared once: from its invariants, whose discriminant may be 0, from two periods in either
orientation, or as ℤ + τℤ. The keyword `input_rad` gives these numbers one radius, or one each.

It serves [`weierstrass`](@ref), [`weierstrass_jet`](@ref), [`weierstrass_inverse`](@ref) and
[`lattice_constants`](@ref), at any precision and from any task. If it is made from a big number, their results are big too.
"""
struct Lattice
    handle::Handle
    origin::Symbol
    data::Tuple
end

function Lattice(; g2 = nothing, g3 = nothing, periods = nothing, tau = nothing, options...)
    @nospecialize
    given = map(!isnothing, (g2, periods, tau))
    sum(given) == 1 && isnothing(g2) == isnothing(g3) || throw(ArgumentError("give g2 and g3, or periods, or tau"))
    isnothing(periods) || length(periods) == 2 || throw(DimensionMismatch("there must be two periods"))
    origin, data = given[1] ? (:invariants, (g2, g3)) : given[2] ? (:periods, (periods...,)) : (:tau, (tau,))
    selector = constant(CERTHETA_LATTICE_ORIGIN, origin)
    free(address) = @ccall libcertheta.certheta_lattice_free(address::Ptr{Cvoid})::Cvoid
    handle = Handle(free, all(fits_doubles, data) ? double_array : complex_array, (Number[data...],); options...) do place, o, x
        if x isa Floats
            @compute libcertheta.certheta_lattice_new(place::Ref{Ptr{Cvoid}}, selector::Cint, x::Ptr{Mpc},
                                                      o::Ptr{OptionsHandle})::Cint
        else
            @compute libcertheta.certheta_lattice_new_d(place::Ref{Ptr{Cvoid}}, selector::Cint, x::Ptr{ComplexF64},
                                                        o::Ptr{OptionsHandle})::Cint
        end
    end
    return Lattice(handle, origin, data)
end

function Base.show(io::IO, lattice::Lattice)
    data = lattice.data
    lattice.origin === :invariants && return print(io, "Lattice(g2 = ", data[1], ", g3 = ", data[2], ")")
    return print(io, "Lattice(", lattice.origin, " = ", lattice.origin === :tau ? only(data) : data, ")")
end

Broadcast.broadcastable(lattice::Lattice) = Ref(lattice)

# Runs `body(out, rad, options, arrays...)` at the points `z`, with `each` for the dimensions of the outputs of one.
function evaluate_points(body, lattice::Lattice, each::Tuple, z, others...; bits = nothing, input_rad = nothing, options...)
    @nospecialize
    radii = argument_radii(input_rad isa AbstractArray ? (input_rad,) : input_rad, 1, size(z))
    return evaluate_either(body, result_bits(bits, lattice.handle, z), (each..., size(z)...), z, others...;
                           pending = copy(lattice.handle.pending), input_rad = radii, options...)
end

"""
    lattice_constants(lattice, which; keywords...)

The two `:periods`, the two `:quasi_periods`, the `:invariants` g₂ and g₃, or the three `:roots` of 4x³ − g₂x − g₃.
"""
function lattice_constants(lattice::Lattice, which::Symbol; bits = nothing, options...)
    @nospecialize
    selector, h = constant(CERTHETA_LATTICE_CONSTANT, which), lattice.handle
    return evaluate_either(result_bits(bits, h), (which === :roots ? 3 : 2,); pending = h.pending, options...) do out, rad, o
        if out isa Floats
            @compute libcertheta.certheta_lattice_constants(out::Ptr{Mpc}, rad::Ptr{Mpfr}, h::Ptr{Cvoid}, selector::Cint,
                                                            o::Ptr{OptionsHandle})::Cint
        else
            @compute libcertheta.certheta_lattice_constants_d(out::Ptr{ComplexF64}, rad::Ptr{Cdouble}, h::Ptr{Cvoid},
                                                              selector::Cint, o::Ptr{OptionsHandle})::Cint
        end
    end
end

"""
    weierstrass(z, lattice::Lattice, which; keywords...)

The same for a [`Lattice`](@ref), at one `z` or an array of them. The keyword `input_rad` is one radius for all points, or
an array with one for each.
"""
function weierstrass(z::Union{Number,AbstractArray}, lattice::Lattice, which::Symbol; options...)
    @nospecialize
    selector, h, count = constant(CERTHETA_WEIERSTRASS_FUNCTION, which), lattice.handle, length(z)::Int
    return evaluate_points(lattice, (), z; options...) do out, rad, o, x
        if out isa Floats
            @compute libcertheta.certheta_lattice_evaluate(out::Ptr{Mpc}, rad::Ptr{Mpfr}, h::Ptr{Cvoid}, selector::Cint,
                                                           x::Ptr{Mpc}, count::Csize_t, o::Ptr{OptionsHandle})::Cint
        else
            @compute libcertheta.certheta_lattice_evaluate_d(out::Ptr{ComplexF64}, rad::Ptr{Cdouble}, h::Ptr{Cvoid},
                                                             selector::Cint, x::Ptr{ComplexF64}, count::Csize_t,
                                                             o::Ptr{OptionsHandle})::Cint
        end
    end
end

"""
    weierstrass_jet(z, lattice, order; keywords...)

The Taylor coefficients of ℘ at `z` up to an order, along a first dimension. `z` and the keywords are as for
[`weierstrass`](@ref) on a [`Lattice`](@ref).
"""
function weierstrass_jet(z::Union{Number,AbstractArray}, lattice::Lattice, order::Integer; options...)
    @nospecialize
    order >= 0 || throw(ArgumentError("the order must not be negative"))
    h, count = lattice.handle, length(z)::Int
    (order + 1.0) * max(count, 2) <= 2^32 || throw(CerthetaError(:limit, "the jet has more than 2^32 coefficients"))
    return evaluate_points(lattice, (Int(order) + 1,), z; options...) do out, rad, o, x
        if out isa Floats
            @compute libcertheta.certheta_lattice_jet(out::Ptr{Mpc}, rad::Ptr{Mpfr}, h::Ptr{Cvoid}, order::Cint, x::Ptr{Mpc},
                                                      count::Csize_t, o::Ptr{OptionsHandle})::Cint
        else
            @compute libcertheta.certheta_lattice_jet_d(out::Ptr{ComplexF64}, rad::Ptr{Cdouble}, h::Ptr{Cvoid}, order::Cint,
                                                        x::Ptr{ComplexF64}, count::Csize_t, o::Ptr{OptionsHandle})::Cint
        end
    end
end

"""
    weierstrass_inverse(w, lattice, [w_prime]; keywords...)

A z with ℘(z) = w, for one `w` or an array of them. `w_prime` holds rough values of ℘′(z), which choose between z and −z.
The keywords are as for [`weierstrass`](@ref) on a [`Lattice`](@ref).
"""
function weierstrass_inverse(w::Union{Number,AbstractArray}, lattice::Lattice, w_prime = nothing; options...)
    @nospecialize
    w_prime === nothing || size(w_prime) == size(w) || throw(DimensionMismatch("w and w_prime differ in size"))
    h, count = lattice.handle, length(w)::Int
    return evaluate_points(lattice, (), w, w_prime; options...) do out, rad, o, x, y
        if out isa Floats
            @compute libcertheta.certheta_lattice_inverse(out::Ptr{Mpc}, rad::Ptr{Mpfr}, h::Ptr{Cvoid}, x::Ptr{Mpc}, y::Ptr{Mpc},
                                                          count::Csize_t, o::Ptr{OptionsHandle})::Cint
        else
            @compute libcertheta.certheta_lattice_inverse_d(out::Ptr{ComplexF64}, rad::Ptr{Cdouble}, h::Ptr{Cvoid},
                                                            x::Ptr{ComplexF64}, y::Ptr{ComplexF64}, count::Csize_t,
                                                            o::Ptr{OptionsHandle})::Cint
        end
    end
end
