# Every installed file finds the others by a relative path, so the tree can be moved. certheta.gp also notes the prefix,
# for a gp that may run no shell.

include(GNUInstallDirs)
include(CMakePackageConfigHelpers)
set(package_directory "${CMAKE_INSTALL_LIBDIR}/cmake/certheta")
set(data_directory "${CMAKE_INSTALL_DATADIR}/certheta")
file(RELATIVE_PATH lib_to_include "${CMAKE_INSTALL_FULL_LIBDIR}" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
file(RELATIVE_PATH data_to_lib "${CMAKE_INSTALL_FULL_DATADIR}/certheta" "${CMAKE_INSTALL_FULL_LIBDIR}")

# The loader searches the system's own folders, and packages must name no other.
set(system_prefix "^/(usr)?$")
if(NOT (CMAKE_SKIP_RPATH OR CMAKE_SKIP_INSTALL_RPATH))
  set(may_set_rpath ON)
  if(NOT CMAKE_INSTALL_PREFIX MATCHES "${system_prefix}")
    set(needs_rpath ON)
  endif()
endif()

# Installs a .in file. Two of its variables depend on the prefix, which `cmake --install` and CPack may still change.
function(certheta_install_template template destination)
  get_filename_component(name "${template}" NAME_WLE)
  set(file "${PROJECT_BINARY_DIR}/${name}")
  set(installed_libraries @installed_libraries@)
  set(rpath_flag @rpath_flag@)
  configure_file("${template}" "${file}.in" @ONLY)
  install(CODE "
    set(prefix \"\${CMAKE_INSTALL_PREFIX}\")
    if(DEFINED ENV{CERTHETA_PACKAGE_PREFIX})
      set(prefix \"\$ENV{CERTHETA_PACKAGE_PREFIX}\")
    endif()
    get_filename_component(installed_libraries [[${CMAKE_INSTALL_LIBDIR}]] ABSOLUTE BASE_DIR \"\${prefix}/\")
    set(rpath_flag \"\")
    if(\"${may_set_rpath}\" STREQUAL ON AND NOT \"\${prefix}\" MATCHES [[${system_prefix}]])
      set(rpath_flag [[ -Wl,-rpath,\${libdir}]])
    endif()
    configure_file([[${file}.in]] [[${file}]] @ONLY)")
  install(FILES "${file}" DESTINATION "${destination}")
endfunction()

install(PROGRAMS "${library_file}" DESTINATION "${CMAKE_INSTALL_LIBDIR}")
install(FILES "${library_directory}/${library_soname}" "${library_directory}/${library_link}" ${archive_file} TYPE LIB)
if(CMAKE_STRIP)
  # CMake strips only what it has linked itself. Apple's strip must be told to keep the exports.
  install(CODE "
    if(CMAKE_INSTALL_DO_STRIP)
      get_filename_component(folder [[${CMAKE_INSTALL_LIBDIR}]] ABSOLUTE BASE_DIR \"\${CMAKE_INSTALL_PREFIX}/\")
      execute_process(COMMAND [[${CMAKE_STRIP}]] $<$<PLATFORM_ID:Darwin>:-x> \"\$ENV{DESTDIR}\${folder}/${library_name}\")
    endif()")
endif()
install(FILES include/certheta.h include/certheta.hpp TYPE INCLUDE)
install(DIRECTORY include/certheta TYPE INCLUDE)
certheta_install_template("${PROJECT_SOURCE_DIR}/cmake/certheta.pc.in" "${CMAKE_INSTALL_LIBDIR}/pkgconfig")

configure_package_config_file(cmake/certheta-config.cmake.in package/certheta-config.cmake
  INSTALL_DESTINATION "${package_directory}" PATH_VARS CMAKE_INSTALL_LIBDIR CMAKE_INSTALL_INCLUDEDIR)
write_basic_package_version_file(package/certheta-config-version.cmake COMPATIBILITY SameMajorVersion)
install(DIRECTORY "${PROJECT_BINARY_DIR}/package/" DESTINATION "${package_directory}")
install(FILES cmake/certheta-target.cmake DESTINATION "${package_directory}")

install(DIRECTORY bindings/julia/ DESTINATION "${data_directory}/julia" PATTERN Manifest.toml EXCLUDE)
file(WRITE "${PROJECT_BINARY_DIR}/library-path.txt" "../${data_to_lib}/${library_soname}\n")
install(FILES "${PROJECT_BINARY_DIR}/library-path.txt" DESTINATION "${data_directory}/julia")

install(DIRECTORY examples DESTINATION "${data_directory}" PATTERN build EXCLUDE)
install(DIRECTORY docs/ DESTINATION "${CMAKE_INSTALL_DATADIR}/doc/certheta")
install(FILES COPYING COPYING.LESSER DESTINATION "${CMAKE_INSTALL_DATADIR}/doc/certheta")
