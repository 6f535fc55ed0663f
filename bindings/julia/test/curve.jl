function is_period(z, tau)
    n = imag(tau) \ imag(z)
    return all(x -> abs(x - round(x)) < 1e-12, [n; real(z) - real(tau) * n])
end

@testset "curves" begin
    # F is x^5 + x^2 + 1/3.
    curve = Curve([1 // 3, 0, 0, 0, 0, 1], [0, 2])
    GC.gc()
    @test (curve.genus, curve.degree) == (2, 5) && repr(curve) == "Curve of genus 2 and degree 5"
    @test all(e -> abs(e^5 + e^2 + big(1) / 3) < 2.0^-290, branch_points(curve; bits = 300).mid)

    tau, periods = curve_tau(curve).mid, curve_periods(curve).mid
    @test periods isa Matrix{ComplexF64} && periods[:, 1:2] * tau ≈ periods[:, 3:4]
    @test encloses(curve_tau(curve), curve_tau(curve; bits = 300).mid)
    reduced = siegel_reduce(curve)
    m = Int.(reduced.matrix)
    @test m[1:2, 1:2] * tau + m[1:2, 3:4] ≈ reduced.mid * (m[3:4, 1:2] * tau + m[3:4, 3:4])
    @test encloses(siegel_reduce(Curve(BigInt[0, -1, 0, 1])), im)

    above(x) = [x, sqrt(complex(x^5 + x^2 + 1 / 3)) - x]
    P, Q = above(0.5 + im), above(2.0)
    z = abel_jacobi(curve, P, Q).mid
    back = jacobi_inverse(curve, z).mid
    @test sortslices(back; dims = 1, by = row -> real(row[1])) ≈ permutedims([P Q])
    @test is_period(abel_jacobi(curve, back).mid - z, tau)
    @test is_period(abel_jacobi(curve, P => 3, Tuple(Q), Inf => -2, P => -2).mid - z, tau)
    values = theta(abel_jacobi(curve, P).mid + riemann_constants(curve).mid, tau).mid
    @test abs(values[1]) < 1e-13 * maximum(abs, values)
    halves = [(tau * a + b) / 2 for (a, b) in curve_characteristics(curve)]
    @test all(k -> is_period(abel_jacobi(curve, k).mid - halves[k], tau), 1:5)
    @test is_period(riemann_constants(curve).mid - halves[7], tau)

    # The discriminant of x^5 + x^2 + c is 3125 c^4 + 108 c.
    @test encloses(entry(igusa_clebsch(curve; bits = 200), 4), big(3125) / 81 + 36)
    list = covariants([1 // 3, 0, 1, 0, 0, 1, 0])
    @test length(list.mid) == 26 && sum(length, list.rad) == 134 && encloses(entry(list, 1), [big(1) / 3, 0, 1, 0, 0, 1, 0])
    @test overlap(entry(covariants(curve), 26), entry(list, 26))

    blurred = curve_tau(Curve([1 // 3 + 1 // 10^9, 0, 1, 0, 0, 1]; input_rad = [1 // 10^9, 0, 0, 0, 0, 0]))
    @test encloses(igusa(blurred.mid; tau_rad = blurred.rad), igusa(tau).mid) && maximum(blurred.rad) < 1e-6
    @test encloses(abel_jacobi(curve, P .+ 1e-9, Q; input_rad = 2e-9), z)
    @test minimum(jacobi_inverse(curve, z; input_rad = 1e-9).rad) > 1e-11
    @test covariants(ones(7); input_rad = 1e-9).rad[1][1] >= 1e-9
    @test all(task -> encloses(curve_tau(curve), fetch(task).mid), [Threads.@spawn(curve_tau(curve; bits = b)) for b in 200:200:800])

    @test status(() -> Curve([0, 0, 1, 1])) === :domain
    @test status(() -> igusa_clebsch(Curve([0, -1, 0, 1]))) === :argument
    @test_throws ArgumentError abel_jacobi(curve, 6)
    @test_throws ArgumentError curve_tau(curve; input_rad = 1)
    @test_throws DimensionMismatch jacobi_inverse(curve, [1])
    @test_throws DimensionMismatch Curve([1, 0, 0, 1]; input_rad = [0])
    @test_throws DivideError curve_periods(curve; bits = 10^4, progress = _ -> throw(DivideError()))
end
