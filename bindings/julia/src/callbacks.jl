# Julia code under the library, across which no exception and no interrupt may jump.

# A Julia function for the library to call. An exception waits here until the library has returned.
mutable struct Callback
    action::Any
    exception::Any
end

# After several Ctrl-C, Julia throws in spite of `disable_sigint`, from its handler for SIGUSR2. So that signal waits
# while the library runs. These numbers are those of Linux.
const SIG_BLOCK, SIG_UNBLOCK, SIGUSR2 = 0, 1, 12
const FORCING_SIGNALS = UInt64[k == 1 ? 1 << (SIGUSR2 - 1) : 0 for k in 1:16]

function mask_forcing(how::Integer)
    @static if Sys.islinux()
        @ccall pthread_sigmask(how::Cint, FORCING_SIGNALS::Ptr{UInt64}, C_NULL::Ptr{Cvoid})::Cint
    end
    return nothing
end

# Runs a call to the library. A callback may yield, and its task must then come back to the same thread.
function shielded(body)
    task = current_task()
    was_sticky = task.sticky
    try
        task.sticky = true
        mask_forcing(SIG_BLOCK)
        return disable_sigint(body)
    finally
        task.sticky = was_sticky
        mask_forcing(SIG_UNBLOCK)
    end
end

# Runs the body of a callback as ordinary Julia code. A Ctrl-C that is waiting takes effect here, and so does a collection.
function guarded(body, data::Ptr{Cvoid})
    callback = unsafe_pointer_to_objref(data)::Callback
    try
        mask_forcing(SIG_UNBLOCK)
        reenable_sigint() do
            GC.safepoint()
            body(callback.action)
        end
        mask_forcing(SIG_BLOCK)
        return Cint(0)
    catch exception
        mask_forcing(SIG_BLOCK)
        callback.exception = exception
        return Cint(1)
    end
end

report_progress(fraction::Cdouble, data::Ptr{Cvoid}) = guarded(action -> action === nothing || action(fraction), data)

function supply(x::Ptr{Mpfr}, part::Ptr{Cvoid}, data::Ptr{Cvoid})
    return guarded(data) do pending
        haskey(pending, part) || throw(CerthetaError(:argument, "invalid argument: an input is NaN"))
        store(x, 0, approximate(pending[part], float_bits(x, 0) + 8))
    end
end
