# The shared library, its constants and its errors.

# The loader matches this name with the library that __init__ has opened, or else searches for it.
const libcertheta = Sys.isapple() ? "@rpath/libcertheta.0.dylib" : "libcertheta.so.0"

function __init__()
    # An installed copy of the package has a note of where the library is.
    note = joinpath(dirname(@__DIR__), "library-path.txt")
    installed = isfile(note) ? joinpath(dirname(note), readchomp(note)) : ""
    Libdl.dlopen(get(ENV, "CERTHETA_LIBRARY", isfile(installed) ? installed : basename(libcertheta)))
    return nothing
end

# `@ccall` for a call that may be long. Before Julia 1.12, other threads can collect only during its callbacks.
macro compute(call)
    return esc(VERSION >= v"1.12" ? :(Base.@ccall gc_safe = true $call) : :(Base.@ccall $call))
end

# What the pointers point to. Only the library looks inside.
abstract type Mpfr end
abstract type Mpc end
abstract type OptionsHandle end
abstract type PreparedHandle end
abstract type FunctionHandle end

# Each of these lists a C enum in the order of its values.
const CERTHETA_STATUS = (:ok, :argument, :domain, :range, :limit, :unsupported, :accuracy, :cancelled, :internal)
const CERTHETA_METHOD = (:auto, :series, :duplication, :newton)
const CERTHETA_ACCURACY = (:default, :relative)
const CERTHETA_MODULAR_FORM = (:eta, :j, :lambda, :delta)
const CERTHETA_WEIERSTRASS_FUNCTION = (:p, :p_prime, :zeta, :sigma)
const CERTHETA_SIEGEL_FORM = (:psi4, :psi6, :chi5, :chi10, :chi12, :chi35)
const CERTHETA_ELLIPTIC_FUNCTION = (:agm, :k, :e, :pi, :f, :e_incomplete, :pi_incomplete, :rf, :rc, :rd, :rg, :rj,
                                    :tau_from_j, :sn_cn_dn, :amplitude, :nome, :m_from_nome, :tau_from_m)
const CERTHETA_LATTICE_ORIGIN = (:invariants, :periods, :tau)
const CERTHETA_LATTICE_CONSTANT = (:periods, :quasi_periods, :invariants, :roots)
const CERTHETA_ALL = -1

function constant(choices::Tuple, choice)
    index = findfirst(isequal(choice), choices)
    index === nothing && throw(ArgumentError("$(repr(choice)) is not one of $choices"))
    return index - 1
end

"""
    CerthetaError(status, message)

A failure of the library. `status` is `:argument`, `:domain`, `:range`, `:limit`, `:unsupported`, `:accuracy`,
`:cancelled` or `:internal`.
"""
struct CerthetaError <: Exception
    status::Symbol
    message::String
end

Base.showerror(io::IO, e::CerthetaError) = print(io, "CerthetaError: ", e.message)

function check(code::Integer; wide::Bool = false)
    status = 0 <= code < length(CERTHETA_STATUS) ? CERTHETA_STATUS[code + 1] : :internal
    if status !== :ok && !(wide && status === :accuracy)
        message = @ccall libcertheta.certheta_last_error()::Cstring
        throw(CerthetaError(status, unsafe_string(message)))
    end
    return nothing
end

"""
    Certheta.version()

The version of the shared library that is loaded.
"""
function version()
    text = @ccall libcertheta.certheta_version()::Cstring
    return VersionNumber(unsafe_string(text))
end

"""
    Certheta.free_caches()

Free the constants and tables that the library has cached.
"""
function free_caches()
    @ccall libcertheta.certheta_free_caches()::Cvoid
    return nothing
end
