# Certified Newton iteration on a Julia function.

if VERSION >= v"1.12"
    with_precision(body, bits::Integer) = setprecision(body, BigFloat, bits)
else
    # All threads share one precision. So it is the highest that any running map needs, until the last has returned.
    const PRECISION_LOCK = ReentrantLock()
    const PRECISIONS = Int[]

    function with_precision(body, bits::Integer)
        lock(PRECISION_LOCK) do
            isempty(PRECISIONS) && push!(PRECISIONS, precision(BigFloat))
            push!(PRECISIONS, bits)
            setprecision(BigFloat, maximum(PRECISIONS[2:end]))
        end
        try
            result = body()
            precision(BigFloat) >= bits || error("the precision of BigFloat was lowered while the map was running")
            return result
        finally
            lock(PRECISION_LOCK) do
                deleteat!(PRECISIONS, findlast(isequal(bits), PRECISIONS))
                setprecision(BigFloat, length(PRECISIONS) == 1 ? pop!(PRECISIONS) : maximum(PRECISIONS[2:end]))
            end
        end
    end
end

function apply_map(out::Ptr{Mpc}, r::Cint, x::Ptr{Mpc}, bits::Clong, data::Ptr{Cvoid})
    return guarded(data) do f
        results, arguments = Ptr{Mpfr}(out), Ptr{Mpfr}(x)
        point, working = [load_complex(arguments, k) for k in 0:(r - 1)], float_bits(results, 0) + 64
        # One more bit leaves room for the rounding into the results.
        image = with_precision(() -> f(point, bits + 1), working)
        length(image) == r || throw(DimensionMismatch("the map must return $r values"))
        for (k, part) in enumerate(parts(image))
            store(results, k - 1, approximate(part, working))
        end
    end
end

cauchy_bounds(rho, m, b3) = bound_array(rho, RoundDown), bound_array(m, RoundUp), bound_array(b3, RoundUp)

"""
    certified_newton(f, start; rho, m, b3, target = nothing, keywords...)

The solution of `f(x) = target`, or of `f(x) = 0`, that lies near the vector `start`.

`f(x, bits)` returns a vector that is right to within `2^-bits`. It runs with `precision(BigFloat)` at least 90 bits
above that. You vouch that f is analytic and at most `m` within `rho` of the solution, and that `b3` bounds the inverse
of its derivative there, in maximum norms. `start` needs the bits that [`newton_start_bits`](@ref) gives.
"""
function certified_newton(f, start::AbstractVector; rho, m, b3, target = nothing, options...)
    r = length(start)
    if target !== nothing && length(target) != r
        throw(DimensionMismatch("start and target differ in length"))
    end
    radius, size, inverse = cauchy_bounds(rho, m, b3)
    callback = Callback(f, nothing)
    entry = @cfunction(apply_map, Cint, (Ptr{Mpc}, Cint, Ptr{Mpc}, Clong, Ptr{Cvoid}))
    data = pointer_from_objref(callback)
    return evaluate(1, (r,), target, start; map_callback = callback, options...) do out, rad, o, y, x
        @compute libcertheta.certheta_newton(out::Ptr{Mpc}, rad::Ptr{Mpfr}, r::Cint, entry::Ptr{Cvoid}, data::Ptr{Cvoid},
                                             y::Ptr{Mpc}, x::Ptr{Mpc}, radius::Ptr{Mpfr}, size::Ptr{Mpfr},
                                             inverse::Ptr{Mpfr}, o::Ptr{OptionsHandle})::Cint
    end
end

"""
    newton_start_bits(r; rho, m, b3)

The number of bits after the point that [`certified_newton`](@ref) needs in its start, for `r` variables.
"""
function newton_start_bits(r::Integer; rho, m, b3)
    bits = Ref{Clong}(0)
    radius, size, inverse = cauchy_bounds(rho, m, b3)
    check(@ccall libcertheta.certheta_newton_start_bits(bits::Ref{Clong}, r::Cint, radius::Ptr{Mpfr}, size::Ptr{Mpfr},
                                                        inverse::Ptr{Mpfr})::Cint)
    return bits[]
end
