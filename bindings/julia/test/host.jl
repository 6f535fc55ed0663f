square_root(f, bits) = certified_newton(f, [sqrt(2.0)]; target = [2], rho = 1, m = 8, b3 = 1, bits = bits)

# This would take hours.
function endless(; options...)
    tau = Prepared([j == k ? 0.125 + im : 0.125 for j in 1:3, k in 1:3]; bits = 2^17)
    return theta_batch([j == 1 ? k / 64 : 0.0 for j in 1:3, k in 1:20], tau, 0; method = :series, options...)
end

@testset "Julia's shared state" begin
    long = (big(2)^200 + 1) // big(2)^202
    @test setprecision(() -> Certheta.exact(long), 10) == long
    for mode in (RoundToZero, RoundDown, RoundUp)
        @test status(() -> setrounding(() -> theta(100im, im, 0), BigFloat, mode)) === :range
    end

    # Maps of different precisions take turns, and other calls run meanwhile.
    tasks = [Threads.@spawn(square_root((x, _) -> (yield(); x .^ 2), bits)) for bits in (100, 450, 200, 400)]
    others = [Threads.@spawn(theta(nothing, long + im, 0; bits = 300, progress = _ -> yield())) for _ in 1:20]
    @test all(encloses(fetch(task), sqrt(big(2.0))) for task in (foreach(wait, tasks); tasks))
    @test all(encloses(fetch(task), series(0, long + im, 0, 0)) for task in others)
    @test precision(BigFloat) == 512
    if VERSION < v"1.12"
        @test_throws ErrorException square_root((x, _) -> (setprecision(64); x .^ 2), 300)
        @test precision(BigFloat) == 512
    end

    waiting(x, _) = (wait(Threads.@spawn theta(im; progress = identity)); x .^ 2)
    @test encloses(square_root(waiting, 200), sqrt(big(2.0)))
end

@testset "long calls" begin
    # The call ends only once another thread has collected.
    if Threads.nthreads() > 1
        started, collected = Threads.Atomic{Bool}(false), Threads.Atomic{Bool}(false)
        Threads.@threads for k in 1:2
            if k == 1
                @test_throws DivideError endless(progress = _ -> (started[] = true; collected[] && throw(DivideError())))
            else
                while !started[]
                    GC.safepoint()
                end
                GC.gc()
                collected[] = true
            end
        end
    end

    Base.exit_on_sigint(false)
    # The first call compiles the code, so that Ctrl-C finds the library running.
    @test_throws DivideError endless(progress = _ -> throw(DivideError()))
    @test status(() -> endless(memory = 1)) === :limit
    run(`sh -c "sleep 2; kill -INT $(getpid())"`; wait = false)
    @test_throws InterruptException endless()
    Base.exit_on_sigint(true)
    @test encloses(modular_form(2im, :j), 66^3)
end

# Several Ctrl-C must not end a foreign call that runs as the library does.
Sys.islinux() && @testset "repeated Ctrl-C" begin
    finished = Ref(false)
    wait_inside(seconds) = Certheta.shielded(() -> finished[] = (@ccall sleep(seconds::Cuint)::Cuint) == 0)
    wait_inside(0)
    finished[] = false
    Base.exit_on_sigint(false)
    # The shell outlasts the call, which the signal of its end would wake.
    run(`sh -c "sleep 1; for k in 1 2 3 4 5 6 7 8 9 10; do sleep 0.1; kill -INT $(getpid()); done; sleep 6"`; wait = false)
    @test_throws InterruptException (wait_inside(5); GC.safepoint())
    Base.exit_on_sigint(true)
    @test finished[]
end
