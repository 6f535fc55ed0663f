@testset "elliptic functions" begin
    p, K = big(pi), big(pi) / 2 / agm(big(1.0), sqrt(big(0.5)))
    cases = [(:agm, (1, 1 // 3), agm(big(1.0), big(1) / 3)), (:k, (0.5,), K), (:e, (0.5,), K / 2 + p / 4 / K),
             (:pi, (0.75, 0), p), (:f, (1, 1), atanh(sin(big(1)))), (:e_incomplete, (0.5, 1), sin(big(0.5))),
             (:pi_incomplete, (0.75, 1, 0), 2 * atan(tan(big(1)) / 2)), (:rf, (0, 0.5, 1), K), (:rc, (1, 2), p / 4),
             (:rd, (0, 1, 1), 3 * p / 4), (:rg, (0, 1, 1), p / 4), (:rj, (0, 1, 1, 4), p / 4), (:tau_from_j, (66^3,), 2im),
             (:sn_cn_dn, (Z1, 1), [sinh(big(Z1)), 1, 1] / cosh(big(Z1))), (:amplitude, (1, 1), atan(sinh(big(1)))),
             (:nome, (0.5,), exp(-p)), (:m_from_nome, (0.25,), modular_form(log(big(4)) / p * im, :lambda).mid),
             (:tau_from_m, (0.5,), im)]
    @test Tuple(first.(cases)) == Certheta.CERTHETA_ELLIPTIC_FUNCTION
    for (which, arguments, expected) in cases, bits in (nothing, 200)
        ball = elliptic(which, arguments...; bits = bits)
        @test encloses(ball, expected) && maximum(ball.rad) < 2.0^(5 - something(bits, 53))
    end

    grid = elliptic(:sn_cn_dn, 0:0.25:1, [0 1])
    @test grid.mid isa Array{ComplexF64,3} && size(grid.rad) == (3, 5, 2)
    @test encloses(entry(grid, 1, :, 2), tanh.(big.(0:0.25:1)))
    @test encloses(elliptic(:f, Real[pi, 1 // 3], 0; bits = 200), [p, big(1) / 3])
    @test encloses(elliptic(:k, big(0.5)), K) && precision(real(elliptic(:k, big(0.5)).mid)) == 512
    @test elliptic(:agm, 6 // 5, -6 // 5) == (mid = 0, rad = 0)
    @test isempty(elliptic(:k, Float64[]).mid)
    @test elliptic(:k, 0.5; rounding = RoundUp).mid == Float64(K, RoundUp)

    @test encloses(elliptic(:k, 0.499; input_rad = 0.0011), K)
    blurred = elliptic(:agm, [1, 1], 2; input_rad = (0, [0, 1 // 1000]))
    @test blurred.rad[1] < 1e-15 && encloses(entry(blurred, 2), agm(big(1.0), big(2001) / 1000))
    @test_throws ArgumentError elliptic(:k, 0.5; z_rad = 1)
    @test_throws ArgumentError theta(im; input_rad = 1)
    @test_throws ArgumentError elliptic(:k, 1, 2)
    @test_throws ArgumentError elliptic(:tangent, 1)
    @test_throws DimensionMismatch elliptic(:agm, [1, 2], [1, 2, 3])
    @test status(() -> elliptic(:k, 1)) === :domain
    @test_throws DivideError elliptic(:k, 0.5; progress = _ -> throw(DivideError()))
end

@testset "lattices" begin
    p, slope = (weierstrass(Z1, TAU1, which; bits = 400).mid for which in (:p, :p_prime))
    for bits in (nothing, 200), lattice in (Lattice(tau = TAU1), Lattice(periods = (TAU1, 1)))
        @test encloses(weierstrass([Z1 -Z1], lattice, :p_prime; bits = bits), [slope -slope])
        @test encloses(weierstrass_jet(Z1, lattice, 1; bits = bits), [p, slope])
        z = weierstrass_inverse(ComplexF64(p), lattice, ComplexF64(-slope); bits = bits)
        @test encloses(weierstrass(z.mid, lattice, :p; input_rad = z.rad, bits = bits), ComplexF64(p))
        @test isapprox(weierstrass(z.mid, lattice, :p_prime; bits = bits).mid, -slope; rtol = 1e-13)
    end
    @test precision(real(weierstrass(Z1, Lattice(tau = big(TAU1)), :p).mid)) == 512
    @test weierstrass(1 + im, Lattice(g2 = 5 + 3im, g3 = 2 + 7im), :p_prime).mid ≈ -1.78040154378359 + 0.213468471404325im

    # The fractions outlive the call that first saw them.
    exact = Lattice(g2 = 1 // 3, g3 = pi)
    GC.gc()
    for bits in (nothing, 300)
        @test encloses(lattice_constants(deepcopy(exact), :invariants; bits = bits), [big(1) / 3, big(pi)])
        @test encloses(weierstrass(1 // 7, exact, :p; bits = bits), weierstrass(big(1) / 7, Lattice(g2 = big(1) / 3, g3 = big(pi)), :p).mid)
    end
    @test length(lattice_constants(exact, :roots).mid) == 3
    @test repr(exact) == "Lattice(g2 = 1//3, g3 = π)"
    @test encloses(weierstrass(Z1, Lattice(tau = TAU1 + 2.0^-20, input_rad = 2.0^-20), :p), p)

    @test status(() -> weierstrass(0, exact, :p)) === :domain
    @test status(() -> Lattice(periods = [1, 2])) === :domain
    @test_throws ArgumentError Lattice(g2 = 1)
    @test_throws ArgumentError weierstrass_jet(Z1, exact, -1)
    @test_throws DimensionMismatch weierstrass_inverse([1, 2], exact, [1])
end
