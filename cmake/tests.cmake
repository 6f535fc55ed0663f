# The programs of c-tests/, for ctest. Its first test compiles them, so that a plain build does not.

enable_testing()
find_package(Threads REQUIRED)
add_custom_target(certheta_tests)
add_test(NAME compile COMMAND "${CMAKE_COMMAND}" --build "${CMAKE_BINARY_DIR}" --target certheta_tests)
set_tests_properties(compile PROPERTIES FIXTURES_SETUP compiled)

function(certheta_add_test name source library)
  add_executable(test_${name} EXCLUDE_FROM_ALL "c-tests/${source}.c")
  target_link_libraries(test_${name} PRIVATE ${library} Threads::Threads)
  add_dependencies(certheta_tests test_${name})
  add_test(NAME ${name} COMMAND test_${name} WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}")
  set_tests_properties(${name} PROPERTIES FIXTURES_REQUIRED compiled)
endfunction()

file(GLOB names RELATIVE "${PROJECT_SOURCE_DIR}/c-tests" c-tests/*.c)
list(TRANSFORM names REPLACE "\\.c$" "")
# These two load the library themselves, and one needs libunwind. `cargo test` runs them.
list(REMOVE_ITEM names reload unwinder)
# These need Linux's own fork and limits.
if(APPLE OR CMAKE_CROSSCOMPILING)
  list(REMOVE_ITEM names host memory)
endif()
# These change the state of GMP and MPFR, and expect the library not to see that.
if(CERTHETA_SYSTEM_LIBRARIES)
  list(REMOVE_ITEM names floats host)
endif()
foreach(name IN LISTS names)
  certheta_add_test(${name} ${name} certheta::certheta)
endforeach()
if(CERTHETA_STATIC)
  foreach(name progress reference)
    certheta_add_test(static_${name} ${name} certheta::static)
  endforeach()
endif()
