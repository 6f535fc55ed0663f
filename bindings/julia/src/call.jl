# The frame around every call: options, callbacks, outputs and errors.

# In the order of MPFR's numbers for them.
const ROUNDING_MODES = (RoundNearest, RoundToZero, RoundUp, RoundDown, RoundFromZero)

radii(::Nothing, count::Integer) = C_NULL
radii(radius::Real, count::Integer) = bound_array(fill(radius, count), RoundUp)
function radii(list::AbstractArray, count::Integer)
    length(list) == count || throw(DimensionMismatch("there are $(length(list)) radii for $count entries"))
    return bound_array(list, RoundUp)
end

# In place of the genus, for a function that has no z and tau.
const NO_GENUS = 0

# The radii of the inputs of such a function, in the library's order.
struct Listed
    radii::Vector{Real}
end

listed(::Nothing, count::Integer) = nothing
listed(radius::Real, count::Integer) = Listed(fill(radius, count))
function listed(list, count::Integer)
    length(list) == count || throw(DimensionMismatch("there are $(length(list)) radii for $count entries"))
    return Listed(vec(Real[x for x in list]))
end

function configure(o::Ptr{OptionsHandle}, g::Integer; method = :auto, squares = false, threads = 0, relative = false,
                   absolute = nothing, rounding = nothing, budget = nothing, memory = 0,
                   z_rad = nothing, tau_rad = nothing, input_rad = nothing)
    if relative + (absolute !== nothing) + (rounding !== nothing) > 1
        throw(ArgumentError("give only one of relative, absolute and rounding"))
    end
    algorithm = constant(CERTHETA_METHOD, method)
    accuracy = constant(CERTHETA_ACCURACY, relative ? :relative : :default)
    check(@ccall libcertheta.certheta_options_set_method(o::Ptr{OptionsHandle}, algorithm::Cint)::Cint)
    check(@ccall libcertheta.certheta_options_set_squares(o::Ptr{OptionsHandle}, squares::Cint)::Cint)
    check(@ccall libcertheta.certheta_options_set_threads(o::Ptr{OptionsHandle}, threads::Cint)::Cint)
    check(@ccall libcertheta.certheta_options_set_accuracy(o::Ptr{OptionsHandle}, accuracy::Cint)::Cint)
    if absolute !== nothing
        check(@ccall libcertheta.certheta_options_set_absolute(o::Ptr{OptionsHandle}, absolute::Clong)::Cint)
    end
    if rounding !== nothing
        # MPC has one hexadecimal digit for each part.
        mode = 17 * constant(ROUNDING_MODES, rounding)
        check(@ccall libcertheta.certheta_options_set_rounding(o::Ptr{OptionsHandle}, mode::Cint, C_NULL::Ptr{Cint})::Cint)
    end
    check(@ccall libcertheta.certheta_options_set_memory(o::Ptr{OptionsHandle}, memory::Csize_t)::Cint)
    if budget !== nothing
        check(@ccall libcertheta.certheta_options_set_budget(o::Ptr{OptionsHandle}, budget::Clong)::Cint)
    end
    # To pass over a radius would void the proof.
    if input_rad !== nothing
        input_rad isa Listed || throw(ArgumentError("input_rad does not apply to this function"))
        count, list = length(input_rad.radii), bound_array(input_rad.radii, RoundUp)
        count == 0 || check(@ccall libcertheta.certheta_options_set_input_radii(o::Ptr{OptionsHandle}, count::Csize_t,
                                                                                list::Ptr{Mpfr})::Cint)
    end
    if z_rad !== nothing || tau_rad !== nothing
        g == NO_GENUS && throw(ArgumentError("z_rad and tau_rad do not apply to this function: see input_rad"))
        z, tau = radii(z_rad, g), radii(tau_rad, g * g)
        check(@ccall libcertheta.certheta_options_set_radii(o::Ptr{OptionsHandle}, g::Cint, z::Ptr{Mpfr}, tau::Ptr{Mpfr})::Cint)
    end
    return nothing
end

height(x::Rational) = max(bit_length(numerator(x)), bit_length(denominator(x)))
height(::Real) = 0

# Runs `body(options)`, which returns a status.
function with_options(body, g::Integer, pending::Pending, map_callback = nothing; progress = nothing, wide = false,
                      settings...)
    # Bodies and keywords come in too many combinations to compile each.
    @nospecialize
    watcher, source = Callback(progress, nothing), Callback(pending, nothing)
    o = @ccall libcertheta.certheta_options_new()::Ptr{OptionsHandle}
    try
        configure(o, g; settings...)
        entry, data = @cfunction(report_progress, Cint, (Cdouble, Ptr{Cvoid})), pointer_from_objref(watcher)
        check(@ccall libcertheta.certheta_options_set_progress(o::Ptr{OptionsHandle}, entry::Ptr{Cvoid}, data::Ptr{Cvoid})::Cint)
        if !isempty(pending)
            entry, data = @cfunction(supply, Cint, (Ptr{Mpfr}, Ptr{Cvoid}, Ptr{Cvoid})), pointer_from_objref(source)
            # Two different fractions of this height are at least 2^(-2 height) apart.
            bits = 2 * maximum(height, values(pending))
            check(@ccall libcertheta.certheta_options_set_source(o::Ptr{OptionsHandle}, entry::Ptr{Cvoid}, data::Ptr{Cvoid},
                                                                 bits::Clong)::Cint)
        end
        GC.@preserve watcher source map_callback shielded() do
            status = body(o)
            for callback in (watcher, source, map_callback)
                callback === nothing || callback.exception === nothing || throw(callback.exception)
            end
            check(status; wide = wide)
        end
    finally
        @ccall libcertheta.certheta_options_free(o::Ptr{OptionsHandle})::Cvoid
    end
    return nothing
end

# The inputs in the library's form, and those of them that are pending.
function converted(to_array, inputs::Tuple, pending::Pending = Pending())
    return map(input -> to_array(input, pending), inputs), pending
end

const RADIUS_BITS = 30

# Runs `body(out, rad, options, arrays...)` with an array for each input, and returns the outputs as balls.
function evaluate(body, g::Integer, dimensions::Tuple, inputs...; bits = nothing, map_callback = nothing,
                  pending = Pending(), options...)
    @nospecialize
    wanted, count = result_bits(bits, inputs...), prod(dimensions)
    arrays, _ = converted(complex_array, inputs, pending)
    out, rad = Floats(2 * count, something(wanted, 53)), Floats(count, RADIUS_BITS)
    try
        with_options(o -> body(out, rad, o, arrays...), g, pending, map_callback; options...)
        mids = Complex{BigFloat}[load_complex(out, k) for k in 0:(count - 1)]
        rads = BigFloat[load(rad, k) for k in 0:(count - 1)]
        if wanted === nothing
            balls = map(to_doubles, mids, rads)
            return (mid = shaped(map(first, balls), dimensions), rad = shaped(map(last, balls), dimensions))
        end
        return (mid = shaped(mids, dimensions), rad = shaped(rads, dimensions))
    finally
        foreach(release, (out, rad, arrays...))
    end
end

# The same for the library's functions on doubles.
function evaluate_doubles(body, g::Integer, dimensions::Tuple, inputs...; pending = Pending(), options...)
    @nospecialize
    arrays, _ = converted(double_array, inputs, pending)
    out, rad = Vector{ComplexF64}(undef, prod(dimensions)), Vector{Float64}(undef, prod(dimensions))
    with_options(o -> body(out, rad, o, arrays...), g, pending; options...)
    return (mid = shaped(out, dimensions), rad = shaped(rad, dimensions))
end

# One of the two, for a function with no z and tau: in doubles if `bits` is `nothing`.
function evaluate_either(body, bits, dimensions::Tuple, inputs...; options...)
    @nospecialize
    bits === nothing && return evaluate_doubles(body, NO_GENUS, dimensions, inputs...; options...)
    return evaluate(body, NO_GENUS, dimensions, inputs...; bits = bits, options...)
end
