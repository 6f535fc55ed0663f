# Real numbers as BigFloats. Nothing here reads or sets the precision or the rounding mode, which threads may share.

bit_length(n::Integer) = ndigits(n; base = 2)

# n / 2^shift. `ldexp` would round it to the shared precision.
function scaled(n::BigInt, shift::Integer)
    return BigFloat(string(n < 0 ? "-0x" : "0x", string(abs(n); base = 16), "p", -shift); precision = bit_length(n) + 1)
end

is_dyadic(x::Real) = x isa Union{Integer,Float16,Float32,Float64,BigFloat}
is_dyadic(x::Rational) = count_ones(denominator(x)) == 1

exact(x::BigFloat) = x
exact(x::Union{Float16,Float32,Float64}) = BigFloat(Float64(x); precision = 53)
exact(x::Integer) = BigFloat(BigInt(x); precision = bit_length(BigInt(x)) + 1)
exact(x::Rational) = scaled(BigInt(numerator(x)), trailing_zeros(denominator(x)))

# p/q with a relative error below 2^-bits.
function quotient(p::BigInt, q::BigInt, bits::Integer, mode::RoundingMode = RoundDown)
    shift = max(bits + 2 + bit_length(q) - bit_length(p), 0)
    return scaled(div(p << shift, q, mode), shift)
end

# (p, q) such that p/q is the sum of a!/k! over a < k <= b.
function factorial_series(a::Int, b::Int)
    b == a + 1 && return big(1), big(b)
    (p, q), (r, s) = factorial_series(a, (a + b) ÷ 2), factorial_series((a + b) ÷ 2, b)
    return p * s + r, q * s
end

# x with a relative error below 2^(1 - bits). Julia computes ℯ and φ at the shared precision, and promises nothing for
# the constants of other packages.
function approximate(x::Real, bits::Integer)
    is_dyadic(x) && return exact(x)
    throw(ArgumentError("$x, a $(typeof(x)), cannot be had to any precision: round it to Float64 or BigFloat"))
end
function approximate(x::Rational, bits::Integer)
    isfinite(x) || throw(ArgumentError("an input is infinite"))
    return quotient(BigInt(numerator(x)), BigInt(denominator(x)), bits)
end
approximate(x::Union{Irrational{:π},Irrational{:γ},Irrational{:catalan}}, bits::Integer) = BigFloat(x; precision = bits)
approximate(::Irrational{:φ}, bits::Integer) = scaled((big(1) << bits) + isqrt(big(5) << (2 * bits)), bits + 1)
function approximate(::Irrational{:ℯ}, bits::Integer)
    terms = 16
    # The tail is below 1/terms!, and terms! is above (terms/4)^terms.
    while terms * (bit_length(terms) - 3) < bits
        terms += terms ÷ 8
    end
    p, q = factorial_series(0, terms)
    return quotient(p + q, q, bits)
end

# A BigFloat near x, on the side that `mode` gives.
function bound(x::Real, mode::RoundingMode)
    is_dyadic(x) && return exact(x)
    if x isa Rational
        return isfinite(x) ? quotient(BigInt(numerator(x)), BigInt(denominator(x)), 64, mode) : exact(Float64(x))
    end
    return exact(nextfloat(Float64(approximate(x, 64), RoundNearest), mode === RoundUp ? 1 : -1))
end
