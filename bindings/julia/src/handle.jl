# What lattices and curves share.

# A handle of the library, with what later calls must know of the data that it was made from.
mutable struct Handle
    address::Ptr{Cvoid}
    is_big::Bool
    pending::Pending
    # While these arrays live, no other input can have the addresses in `pending`.
    arrays::Tuple
end

# Runs `create(place, options, arrays...)` with an array for each input. `free(address)` is the finaliser.
function Handle(create, free, to_array, inputs::Tuple; input_rad = nothing, options...)
    @nospecialize
    arrays, pending = converted(to_array, inputs)
    handle, place = Handle(C_NULL, is_big(inputs), pending, arrays), Ref(C_NULL)
    finalizer(h -> (free(h.address); h.address = C_NULL), handle)
    radii = listed(input_rad, sum(length, inputs))
    with_options(NO_GENUS, pending; input_rad = radii, options...) do o
        status = create(place, o, arrays...)
        handle.address = place[]
        status
    end
    return handle
end

Base.unsafe_convert(::Type{Ptr{Cvoid}}, handle::Handle) = handle.address

# A copy would outlive the address, and its pending numbers are known by their own addresses.
Base.deepcopy_internal(handle::Handle, ::IdDict) = handle

result_bits(bits, handle::Handle, inputs...) = result_bits(bits, handle.is_big ? big(0) : 0, inputs...)
