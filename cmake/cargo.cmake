# The target certheta_cargo builds the library, and copies it to library_file with the usual links beside it.
# certheta_archive builds the static one, as archive_file.

set(library_directory "${PROJECT_BINARY_DIR}/lib")
set(library_link libcertheta${CMAKE_SHARED_LIBRARY_SUFFIX})
if(APPLE)
  set(library_soname libcertheta.${PROJECT_VERSION_MAJOR}.dylib)
  set(library_name libcertheta.${PROJECT_VERSION}.dylib)
else()
  set(library_soname libcertheta.so.${PROJECT_VERSION_MAJOR})
  set(library_name libcertheta.so.${PROJECT_VERSION})
endif()
set(library_file "${library_directory}/${library_name}")
file(MAKE_DIRECTORY "${library_directory}")
file(CREATE_LINK ${library_name} "${library_directory}/${library_soname}" SYMBOLIC)
file(CREATE_LINK ${library_soname} "${library_directory}/${library_link}" SYMBOLIC)

separate_arguments(cargo_options UNIX_COMMAND "${CERTHETA_CARGO_FLAGS}")
list(PREPEND cargo_options --release --locked --target-dir "${CERTHETA_CARGO_TARGET_DIR}")
if(CERTHETA_GMP_TESTS)
  list(APPEND cargo_options --no-default-features)
endif()
if(CERTHETA_SYSTEM_LIBRARIES)
  list(APPEND cargo_options --features system-libraries)
endif()

set(cargo_environment "")
set(rust_target "${CERTHETA_CARGO_TARGET}")
if(CMAKE_CROSSCOMPILING)
  if(NOT rust_target)
    string(REPLACE arm64 aarch64 processor "${CMAKE_SYSTEM_PROCESSOR}")
    set(rust_target ${processor}-unknown-linux-gnu)
    if(APPLE)
      set(rust_target ${processor}-apple-darwin)
    endif()
  endif()
  list(APPEND cargo_options --features cross --config "target.${rust_target}.linker='${CMAKE_C_COMPILER}'")
  set(cargo_environment "CC=${CMAKE_C_COMPILER}" "AR=${CMAKE_AR}" "RANLIB=${CMAKE_RANLIB}")
endif()
if(rust_target)
  list(APPEND cargo_options --target ${rust_target})
endif()

# Cargo knows best what is out of date, so it always runs. Further arguments go to it.
function(certheta_add_cargo_target name output suffix)
  add_custom_target(${name} ALL
    COMMAND "${CMAKE_COMMAND}" -E env ${cargo_environment}
            "${CMAKE_COMMAND}" "-Dcargo=${CERTHETA_CARGO}" "-Darguments=${ARGN};${cargo_options}" -Dsuffix=${suffix}
            "-Doutput=${output}" -P cmake/run-cargo.cmake
    BYPRODUCTS "${output}"
    WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
    COMMENT "Building libcertheta${suffix}. The first build takes a few minutes"
    USES_TERMINAL VERBATIM)
endfunction()

certheta_add_cargo_target(certheta_cargo "${library_file}" ${CMAKE_SHARED_LIBRARY_SUFFIX} build)

if(CERTHETA_STATIC)
  set(archive_file "${library_directory}/libcertheta.a")
  set(open_archive "${PROJECT_BINARY_DIR}/libcertheta-open.a")
  set(object "${PROJECT_BINARY_DIR}/certheta.o")
  certheta_add_cargo_target(certheta_cargo_static "${open_archive}" .a rustc --lib --crate-type staticlib)
  add_dependencies(certheta_cargo_static certheta_cargo)

  # The archive holds GMP, MPFR and Rust's library, whose symbols would clash with the client's own. So it is linked into
  # one object, in which only the functions of the header stay global.
  file(STRINGS include/certheta.h declarations REGEX "^[a-z].*[ *]certheta_[a-z0-9_]+\\(")
  string(REGEX MATCHALL "certheta_[a-z0-9_]+\\(" functions "${declarations}")
  string(REPLACE "(" "" functions "${functions}")
  if(APPLE)
    list(TRANSFORM functions PREPEND _)
    set(link_options "-Wl,-exported_symbol,_certheta_*")
    set(localise "${CMAKE_COMMAND}" -E true)
  else()
    set(link_options -Wl,--gc-sections,--force-group-allocation)
    set(localise "${CMAKE_OBJCOPY}" --wildcard "--keep-global-symbol=certheta_*" --remove-section=.llvm* "${object}")
  endif()
  list(TRANSFORM functions PREPEND -Wl,-u,)
  add_custom_command(OUTPUT "${archive_file}" DEPENDS "${open_archive}"
    COMMAND "${CMAKE_C_COMPILER}" -r -nostdlib ${link_options} ${functions} "${open_archive}" -o "${object}"
    COMMAND ${localise}
    COMMAND "${CMAKE_COMMAND}" -E rm -f "${archive_file}"
    COMMAND "${CMAKE_AR}" rcs "${archive_file}" "${object}"
    VERBATIM)
  add_custom_target(certheta_archive ALL DEPENDS "${archive_file}")
  add_dependencies(certheta_archive certheta_cargo_static)
endif()
