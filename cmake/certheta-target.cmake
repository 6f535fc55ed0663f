# Defines certheta::certheta, alike for a source tree and an installed one. Further arguments go to add_library().
# A client's numbers come from its own MPC, so the target brings that along. If it is missing, the function sets
# certheta_NOT_FOUND_MESSAGE instead.
function(certheta_add_target library soname headers)
  find_path(CERTHETA_MPC_INCLUDE_DIR mpc.h)
  find_library(CERTHETA_MPC_LIBRARY mpc)
  find_library(CERTHETA_MPFR_LIBRARY mpfr)
  find_library(CERTHETA_GMP_LIBRARY gmp)
  if(NOT (CERTHETA_MPC_INCLUDE_DIR AND CERTHETA_MPC_LIBRARY AND CERTHETA_MPFR_LIBRARY AND CERTHETA_GMP_LIBRARY))
    set(certheta_NOT_FOUND_MESSAGE "MPC, MPFR or GMP was not found. On Debian:\n  apt-get install libmpc-dev" PARENT_SCOPE)
    return()
  endif()
  if(APPLE)
    set(soname "@rpath/${soname}")
  endif()
  add_library(certheta::certheta SHARED IMPORTED ${ARGN})
  set_target_properties(certheta::certheta PROPERTIES
    IMPORTED_LOCATION "${library}"
    IMPORTED_SONAME ${soname}
    INTERFACE_INCLUDE_DIRECTORIES "${headers};${CERTHETA_MPC_INCLUDE_DIR}"
    INTERFACE_LINK_LIBRARIES "${CERTHETA_MPC_LIBRARY};${CERTHETA_MPFR_LIBRARY};${CERTHETA_GMP_LIBRARY};m")
endfunction()

# Defines certheta::static, once certheta::certheta exists.
function(certheta_add_static_target archive)
  get_target_property(headers certheta::certheta INTERFACE_INCLUDE_DIRECTORIES)
  get_target_property(libraries certheta::certheta INTERFACE_LINK_LIBRARIES)
  add_library(certheta::static STATIC IMPORTED ${ARGN})
  set_target_properties(certheta::static PROPERTIES
    IMPORTED_LOCATION "${archive}"
    INTERFACE_INCLUDE_DIRECTORIES "${headers}"
    INTERFACE_LINK_LIBRARIES "${libraries};pthread;${CMAKE_DL_LIBS}")
endfunction()
