# cmake -P: runs `cargo rustc`, and copies the library that it has built to `output`. Only Cargo knows where that is, since
# its environment and its configuration files may name a target. Takes cargo, arguments, suffix and output.

# Make's flags would reach GMP's own make through Cargo.
unset(ENV{MAKEFLAGS})
unset(ENV{MFLAGS})
execute_process(COMMAND "${cargo}" ${arguments} --message-format json-render-diagnostics
  OUTPUT_VARIABLE messages RESULT_VARIABLE status)
if(NOT status EQUAL 0)
  message(FATAL_ERROR "Cargo has failed.")
endif()
if(NOT messages MATCHES "\"([^\"]*/libcertheta\\${suffix})\"")
  message(FATAL_ERROR "Cargo has built no libcertheta${suffix}. Is its target that of the C compiler?")
endif()
execute_process(COMMAND "${CMAKE_COMMAND}" -E copy_if_different "${CMAKE_MATCH_1}" "${output}" RESULT_VARIABLE status)
if(NOT status EQUAL 0)
  message(FATAL_ERROR "${output} could not be written.")
endif()
