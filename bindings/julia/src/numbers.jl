# Julia's numbers to the library's arrays and back. A BigFloat crosses only as a Ref{BigFloat}.

# An array of real numbers that the library owns. Pairs of them are complex numbers.
mutable struct Floats
    address::Ptr{Mpfr}

    function Floats(count::Integer, bits::Integer)
        place = Ref{Ptr{Mpfr}}(C_NULL)
        check(@ccall libcertheta.certheta_floats_new(place::Ref{Ptr{Mpfr}}, count::Csize_t, bits::Clong)::Cint)
        return finalizer(release, new(place[]))
    end
end

# The collector does not know how large the arrays are, so calls release theirs at once.
function release(array::Floats)
    address = array.address
    array.address = C_NULL
    @ccall libcertheta.certheta_floats_free(address::Ptr{Mpfr})::Cvoid
    return nothing
end
release(::Ptr) = nothing

Base.unsafe_convert(::Type{Ptr{Mpfr}}, array::Floats) = array.address
Base.unsafe_convert(::Type{Ptr{Mpc}}, array::Floats) = Ptr{Mpc}(array.address)

# Here an array is a Floats or a pointer, and indices start at 0.
function store(array, k::Integer, x::BigFloat)
    check(@ccall libcertheta.certheta_floats_copy(array::Ptr{Mpfr}, k::Csize_t, x::Ref{BigFloat}, 0::Csize_t)::Cint)
end

float_bits(array, k::Integer) = @ccall libcertheta.certheta_floats_precision(array::Ptr{Mpfr}, k::Csize_t)::Clong

function load(array, k::Integer)
    x = BigFloat(; precision = float_bits(array, k))
    check(@ccall libcertheta.certheta_floats_copy(x::Ref{BigFloat}, 0::Csize_t, array::Ptr{Mpfr}, k::Csize_t)::Cint)
    return x
end

load_complex(array, k::Integer) = Complex(load(array, 2 * k), load(array, 2 * k + 1))

parts(x::Real) = (x, 0)
parts(x::Complex) = (real(x), imag(x))
parts(list) = Real[part for x in list for part in parts(x)]

function float_array(list::Vector{BigFloat})
    array = Floats(length(list), mapreduce(precision, max, list; init = 1))
    for (k, x) in enumerate(list)
        store(array, k - 1, x)
    end
    return array
end

bound_array(list, mode::RoundingMode) = float_array(vec(BigFloat[bound(x, mode) for x in list]))
bound_array(x::Real, mode::RoundingMode) = bound_array((x,), mode)

# The inputs that have no binary form, by the address of the NaN that stands for each.
const Pending = Dict{Ptr{Cvoid},Real}
const MPFR_SIZE = 32

# `nothing` becomes a null pointer.
complex_array(::Nothing, ::Pending) = C_NULL
complex_array(list, pending::Pending) = real_array(parts(list isa Number ? (list,) : list), pending)

function real_array(reals, pending::Pending)
    array = float_array(BigFloat[exact(is_dyadic(x) ? x : NaN) for x in reals])
    for (k, x) in enumerate(reals)
        is_dyadic(x) || (pending[Ptr{Cvoid}(array.address) + (k - 1) * MPFR_SIZE] = x)
    end
    return array
end

is_double(x::Real) = is_dyadic(x) && (isnan(x) || Float64(x) == x)

# x as a double, or else NaN, for the place at this address.
function double_at(address::Ptr, x::Real, pending::Pending)
    is_double(x) && return Float64(x)
    pending[Ptr{Cvoid}(address)] = x
    return NaN
end

double_array(::Nothing, ::Pending) = C_NULL
function double_array(list, pending::Pending)
    array = Vector{ComplexF64}(undef, length(list))
    for (k, x) in enumerate(list isa Number ? (list,) : list)
        (re, im), address = parts(x), pointer(array, k)
        array[k] = complex(double_at(address, re, pending), double_at(address + sizeof(Float64), im, pending))
    end
    return array
end

function real_double_array(reals, pending::Pending)
    array = Vector{Float64}(undef, length(reals))
    for (k, x) in enumerate(reals)
        array[k] = double_at(pointer(array, k), x, pending)
    end
    return array
end

is_big(::Nothing) = false
is_big(x::Real) = x isa Union{BigFloat,BigInt,Rational{BigInt}}
is_big(x::Complex) = is_big(real(x)) || is_big(imag(x))
is_big(list::Union{AbstractArray,Tuple}) = any(is_big, list)

# The precision of a result in BigFloats, or `nothing` for one in doubles.
result_bits(bits, inputs...) = bits === nothing && is_big(inputs) ? precision(BigFloat) : bits

# A midpoint of 53 bits fits a double, unless it overflows or has a subnormal part.
function to_doubles(mid::Complex{BigFloat}, rad::BigFloat)
    value = complex(Float64(real(mid), RoundNearest), Float64(imag(mid), RoundNearest))
    radius = Float64(rad, RoundUp)
    isfinite(value) || throw(CerthetaError(:range, "a value overflows Float64: give the keyword `bits`"))
    return value, (value == mid ? radius : nextfloat(radius))
end

# With empty dimensions, the result is a scalar.
shaped(list::Vector, dimensions::Tuple) = isempty(dimensions) ? only(list) : reshape(list, dimensions)

function genus(z, tau)
    g = size(tau, 1)
    if ndims(tau) > 2 || size(tau, 2) != g || g == 0
        throw(DimensionMismatch("tau must be a square matrix or a scalar"))
    end
    if z !== nothing && length(z) != g
        throw(DimensionMismatch("z has $(length(z)) entries, and the genus is $g"))
    end
    return g
end

# The outputs are allocated before the library can refuse the genus.
function characteristics(g::Integer)
    g <= 10 || throw(CerthetaError(:limit, "the genus is $g, and may be at most 10 for all characteristics"))
    return 4^g
end
