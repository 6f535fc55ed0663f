# Borchardt means, and tau from its theta constants.

# The genus and the number of steps. For a plain sequence, pass s and t twice.
function sequence_shape(u, s, v, t)
    count, roots = length(s), (t === nothing ? 0 : length(t))
    if count < 2 || !ispow2(count) || length(u) != count
        throw(DimensionMismatch("a term must have 2^g entries"))
    end
    if any(x -> x !== nothing && size(x, 1) != count, (v, t)) || (v === nothing ? 0 : length(v)) != roots
        throw(DimensionMismatch("the roots must have $count rows, and a column for each step"))
    end
    return trailing_zeros(count), div(roots, count)
end

"""
    borchardt_mean(s, [t]; keywords...)

The Borchardt mean of the 2^g numbers `s`; for two numbers, their AGM. Each column of `t` holds rough values of the
square roots to take in one of the first steps. Later steps take the good roots.
"""
function borchardt_mean(s, t = nothing; options...)
    g, steps = sequence_shape(s, s, t, t)
    return evaluate(g, (), s, t; options...) do out, rad, o, cs, ct
        @compute libcertheta.certheta_borchardt_mean(out::Ptr{Mpc}, rad::Ptr{Mpfr}, g::Cint, cs::Ptr{Mpc}, steps::Cint,
                                                     ct::Ptr{Mpc}, o::Ptr{OptionsHandle})::Cint
    end
end

"""
    borchardt_extended_mean(u, s, [v, t]; keywords...)

The extended Borchardt mean. `v` is to `u` what `t` is to `s` in [`borchardt_mean`](@ref).
"""
function borchardt_extended_mean(u, s, v = nothing, t = nothing; options...)
    g, steps = sequence_shape(u, s, v, t)
    return evaluate(g, (), u, s, v, t; options...) do out, rad, o, cu, cs, cv, ct
        @compute libcertheta.certheta_borchardt_extended_mean(out::Ptr{Mpc}, rad::Ptr{Mpfr}, g::Cint, cu::Ptr{Mpc},
                                                              cs::Ptr{Mpc}, steps::Cint, cv::Ptr{Mpc}, ct::Ptr{Mpc},
                                                              o::Ptr{OptionsHandle})::Cint
    end
end

function evaluate_bounds(body, g::Integer, inputs...)
    arrays, pending = converted(complex_array, inputs)
    radius, lower, upper = Floats(1, 53), Floats(1, 53), Floats(1, 53)
    with_options(o -> body(radius, lower, upper, o, arrays...), g, pending)
    return (radius = load(radius, 0), lower = load(lower, 0), upper = load(upper, 0))
end

"""
    borchardt_bounds(s, [t])

`(; radius, lower, upper)`: while each entry of `s` moves by less than `radius`, [`borchardt_mean`](@ref) is analytic,
with a modulus between `lower` and `upper`.
"""
function borchardt_bounds(s, t = nothing)
    g, steps = sequence_shape(s, s, t, t)
    return evaluate_bounds(g, s, t) do radius, lower, upper, o, cs, ct
        @compute libcertheta.certheta_borchardt_bounds(radius::Ptr{Mpfr}, lower::Ptr{Mpfr}, upper::Ptr{Mpfr}, g::Cint,
                                                       cs::Ptr{Mpc}, steps::Cint, ct::Ptr{Mpc}, o::Ptr{OptionsHandle})::Cint
    end
end

"""
    borchardt_extended_bounds(u, s, [v, t])

Like [`borchardt_bounds`](@ref), for [`borchardt_extended_mean`](@ref) while `u` and `s` both move.
"""
function borchardt_extended_bounds(u, s, v = nothing, t = nothing)
    g, steps = sequence_shape(u, s, v, t)
    return evaluate_bounds(g, u, s, v, t) do radius, lower, upper, o, cu, cs, cv, ct
        @compute libcertheta.certheta_borchardt_extended_bounds(radius::Ptr{Mpfr}, lower::Ptr{Mpfr}, upper::Ptr{Mpfr},
                                                                g::Cint, cu::Ptr{Mpc}, cs::Ptr{Mpc}, steps::Cint,
                                                                cv::Ptr{Mpc}, ct::Ptr{Mpc}, o::Ptr{OptionsHandle})::Cint
    end
end

"""
    tau_from_constants(constants; keywords...)

The reduced τ whose 4 or 16 theta constants are proportional to these: a scalar, or a matrix with Im τ₁₂ ≥ 0.
"""
function tau_from_constants(constants; options...)
    length(constants) in (4, 16) || throw(DimensionMismatch("there must be 4 or 16 constants"))
    g = length(constants) == 4 ? 1 : 2
    return evaluate(g, (g == 1 ? () : (2, 2)), constants; options...) do out, rad, o, c
        @compute libcertheta.certheta_tau_from_constants(out::Ptr{Mpc}, rad::Ptr{Mpfr}, g::Cint, c::Ptr{Mpc},
                                                         o::Ptr{OptionsHandle})::Cint
    end
end
