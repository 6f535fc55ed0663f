Base.@irrational two_pi 6.2831853071795864769 2 * big(pi)

@testset "numbers with no binary form" begin
    constants = (pi, MathConstants.e, MathConstants.golden, MathConstants.eulergamma, MathConstants.catalan)
    for x in (1 // 3, -big(10)^70 // 7, 1 // big(10)^70, constants...), bits in (2, 53, 64, 400)
        @test abs(Certheta.approximate(x, bits) / big(x) - 1) < 2.0^(1 - bits)
        @test Certheta.bound(x, RoundDown) < big(x) < Certheta.bound(x, RoundUp)
    end

    tau = 1 // 3 + im
    for bits in (nothing, 300), z in (1 // 5 + im // 7, pi, Complex{Real}(MathConstants.e, 1 // 3), (2^60 + 1) // 4)
        ball = theta(z, tau; bits = bits)
        @test encloses(ball, [series(complex(BigFloat(real(z)), z isa Real ? 0 : BigFloat(imag(z))), tau, a, b)
                              for a in (0, 1 // 2) for b in (0, 1 // 2)])
        @test maximum(ball.rad) <= 2.0^(2 - something(bits, 53)) * maximum(abs.(ball.mid))
    end
    # This point loses 260 bits of its input.
    @test encloses(theta(nothing, big(10)^80 + tau, 0; bits = 100), series(0, tau, 0, 0))
    for bits in (nothing, 100), taus in (Prepared(tau; bits = bits), [tau, tau])
        @test encloses(theta_batch([1 // 3, 1 // 5], taus, 0; bits = bits), [series(z, tau, 0, 0) for z in (1 // 3, 1 // 5)])
    end
    @test encloses(theta_batch([1 // 3], Prepared(im), 0), series(1 // 3, im, 0, 0))
    @test encloses(modular_form(im // 3, :j; bits = 200), 64 * (387 + 224 * sqrt(big(3)))^3 * (97 - 56 * sqrt(big(3))))
    @test encloses(borchardt_mean(Real[1, pi]; bits = 200), agm(big(1.0), big(pi)))
    @test encloses(theta(0.25, tau, 0; z_rad = 1 // 12), series(1 // 3, tau, 0, 0))
    root = certified_newton((x, bits) -> x .^ 2, [sqrt(1 / 3)]; target = [1 // 3], rho = 1 // 3, m = pi, b3 = 1, bits = 300)
    @test encloses(root, sqrt(big(1) / 3))

    @test status(() -> Prepared(1 // 3 - im)) === :domain
    @test_throws ArgumentError theta(1 // 0, im)
    @test_throws ArgumentError theta(two_pi, im)
end
