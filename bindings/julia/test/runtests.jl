using Certheta
using Test

# Most of the time goes to compiling. The package itself stays optimised.
Base.Experimental.@optlevel 0

# Ordinary arithmetic has far more bits than the results under test.
setprecision(BigFloat, 512)

encloses(ball, value) = all(abs.(ball.mid .- value) .<= ball.rad)
overlap(x, y) = all(abs.(big.(x.mid) .- y.mid) .<= big.(x.rad) .+ y.rad)
entry(ball, index...) = (mid = ball.mid[index...], rad = ball.rad[index...])

function status(body)
    try
        body()
    catch exception
        return exception isa CerthetaError ? exception.status : rethrow()
    end
    return :ok
end

function agm(a, b)
    for _ in 1:20
        a, b = (a + b) / 2, sqrt(a * b)
    end
    return a
end

# The defining sum in genus 1, with n^power in each term.
function series(z, tau, a, b; power = 0)
    return sum(n^power * exp(big(pi) * im * (n^2 * tau + 2 * n * (z + big(b)))) for n in (big(k) + a for k in -30:30))
end

const Z1, TAU1 = 0.25 + 0.125im, 0.375 + 1.25im
const Z2, TAU2 = [0.25, 0.125im], [complex(0.25, 1) complex(0.125, 0.5); complex(0.125, 0.5) complex(-0.25, 1.5)]

@testset "Certheta" begin
    @testset "theta values" begin
        expected = [series(Z1, TAU1, a, b) for a in (0, 1 // 2) for b in (0, 1 // 2)]
        @test theta(Z1, TAU1).mid isa Vector{ComplexF64}
        @test encloses(theta(Z1, TAU1), expected)
        long = theta(Z1, TAU1; bits = 300)
        @test encloses(long, expected)
        @test maximum(long.rad) < 2.0^-295
        @test precision(real(long.mid[1])) == 300
        @test precision(real(theta(big(TAU1)).mid[1])) == 512
        @test encloses(theta(Z1, TAU1; squares = true, method = :duplication), expected .^ 2)
        @test encloses(theta(Z1, TAU1, 3; bits = 100), expected[4])
        @test theta(nothing, im, 0; rounding = RoundDown).mid == Float64(1 / sqrt(agm(big(1.0), sqrt(big(0.5)))), RoundDown)
        @test encloses(theta_rational(Z1, TAU1, 1 // 3, 1 // 5), series(Z1, TAU1, 1 // 3, 1 // 5))
        @test encloses(entry(theta_jet(Z1, TAU1, 1), 2, 1), 2 * big(pi) * im * series(Z1, TAU1, 0, 0; power = 1))
        @test encloses(entry(theta_tau_derivatives(Z1, TAU1), 1, 1), big(pi) * im * series(Z1, TAU1, 0, 0; power = 2))
        @test encloses(theta_evaluate(Z1, TAU1; characteristic = :all), expected)
        @test encloses(theta(Z1 + 2.0^-20, TAU1; z_rad = 2.0^-20), expected)
    end

    @testset "batches" begin
        for bits in (nothing, 100), tau in (Prepared(TAU2; bits = bits), [TAU2, TAU2])
            @test overlap(entry(theta_batch(hcat(2 * Z2, Z2), tau; bits = bits), :, 2), theta(Z2, TAU2))
            @test overlap(entry(theta_batch(hcat(2 * Z2, Z2), tau, 5; bits = bits), 2), theta(Z2, TAU2, 5))
        end
        scaled = theta_scaled([100im], Prepared(im), 0)
        @test encloses(scaled, theta(100im, im, 0; bits = 200).mid / exp(big(only(scaled.growth))))
    end

    @testset "reduction" begin
        tau = 2.0^80 + 0.25im
        reduced = siegel_reduce(tau)
        m = reduced.matrix
        @test reduced.mid == 4im == (m[1, 1] * big(tau) + m[1, 2]) / (m[2, 1] * big(tau) + m[2, 2])
    end

    @testset "forms" begin
        @test encloses(modular_form(2im, :j), 66^3)
        @test encloses(modular_form(im, :lambda; bits = 200), 0.5)
        @test encloses(eisenstein(im, 2), 3 / big(pi))
        @test encloses(weierstrass(0.5, im, :zeta), big(pi) / 2)
        @test encloses(entry(jacobi_theta(0, 0.5), 3), sum(big(0.5)^(n^2) for n in -30:30))
        @test encloses(siegel_form(TAU2, :chi10), siegel_form(TAU2, :chi5; bits = 200).mid^2)
        @test overlap(igusa(TAU2), igusa(TAU2 .+ 1))
        t = theta(TAU2; bits = 200).mid
        @test encloses(entry(rosenhain(TAU2), 1), (t[1] * t[3] / (t[2] * t[4]))^2)
        @test overlap(sextic(TAU2), sextic(TAU2 .+ 8; bits = 100))
    end

    @testset "means and Newton's iteration" begin
        mean = agm(big(1.0), big(2.0))
        @test encloses(borchardt_mean([1, 2]; bits = 200), mean)
        @test encloses(borchardt_extended_mean([1, 2], [1, 2]), mean)
        for bounds in (borchardt_bounds([1, 2]), borchardt_extended_bounds([1, 2], [1, 2]))
            @test bounds.radius > 0 && bounds.lower < mean < bounds.upper
        end
        @test tau_from_constants(theta(TAU2).mid).mid ≈ TAU2
        @test newton_start_bits(1; rho = 1, m = 8, b3 = 1) < 50
        root = certified_newton((x, bits) -> x .^ 2, [sqrt(2.0)]; target = [2], rho = 1, m = 8, b3 = 1, bits = 300)
        @test encloses(root, sqrt(big(2.0)))
        @test_throws DivideError certified_newton((x, bits) -> throw(DivideError()), [1.0]; rho = 1, m = 8, b3 = 1)
    end

    @testset "errors" begin
        @test status(() -> theta(-im)) === :domain
        @test status(() -> theta(NaN + im)) === :argument
        @test status(() -> theta(100im, im)) === :range
        @test_throws DimensionMismatch theta([1, 2, 3], TAU2)
        @test status(() -> theta(1 // 3, NaN + im)) === :argument
        @test_throws ArgumentError theta(im; method = :guess)
        @test_throws InterruptException theta(im; progress = fraction -> throw(InterruptException()))
    end

    include("evaluate.jl")
    include("elliptic.jl")
    include("curve.jl")
    include("exact.jl")
    include("host.jl")

    @test occursin("version = \"$(Certheta.version())\"", read(joinpath(@__DIR__, "..", "Project.toml"), String))
    Certheta.free_caches()
end
