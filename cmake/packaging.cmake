# The target `package` builds a .deb, and `package_source` a source archive.

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The certheta project")
set(CPACK_PACKAGE_DESCRIPTION "The shared library, its C and C++ headers, and its bindings for PARI/GP and Julia.")
set(CPACK_STRIP_FILES ON)
set(CPACK_VERBATIM_VARIABLES ON)

set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_DEPENDS libmpc-dev)
if(pari_versions)
  # The module serves one version of PARI. Suggests cannot join two bounds, so Breaks states them.
  list(GET pari_versions 0 first)
  list(GET pari_versions 1 next)
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS "pari-gp (>= ${first})")
  set(CPACK_DEBIAN_PACKAGE_BREAKS "pari-gp (<< ${first}), pari-gp (>= ${next})")
endif()
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
file(WRITE "${PROJECT_BINARY_DIR}/triggers" "activate-noawait ldconfig\n")
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA "${PROJECT_BINARY_DIR}/triggers")

set(CPACK_SOURCE_GENERATOR TGZ)
set(CPACK_SOURCE_PACKAGE_FILE_NAME certheta-${PROJECT_VERSION})
# The patterns see whole paths, so they must not match the folders above the sources.
string(REGEX REPLACE "[][+.*?^$()|]" "\\\\\\0" source_pattern "${PROJECT_SOURCE_DIR}")
string(REGEX REPLACE "[][+.*?^$()|]" "\\\\\\0" binary_pattern "${PROJECT_BINARY_DIR}")
set(CPACK_SOURCE_IGNORE_FILES "^${source_pattern}/(.*/)?(\\.git|__pycache__)(/|$)"
  "^${source_pattern}/((benches/[^/]*|examples)/)?(target|build)(/|$)" "^${binary_pattern}(/|$)")

if(CERTHETA_GMP_TESTS OR CERTHETA_SYSTEM_LIBRARIES)
  set(is_tested ON)
endif()
configure_file(cmake/cpack.cmake.in cpack.cmake @ONLY)
configure_file(cmake/vendor.cmake.in vendor.cmake @ONLY)
set(CPACK_PROJECT_CONFIG_FILE "${PROJECT_BINARY_DIR}/cpack.cmake")

include(CPack)
