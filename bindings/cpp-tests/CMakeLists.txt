# Clients of the installed package, which scripts/checks/install builds.
cmake_minimum_required(VERSION 3.18...3.31)
project(certheta_client CXX)
set(CMAKE_CXX_STANDARD 11)
set(CMAKE_CXX_EXTENSIONS OFF)

find_package(certheta 0.1 REQUIRED)
foreach(name client evaluate elliptic)
  add_executable(${name} ${name}.cpp)
  target_link_libraries(${name} PRIVATE certheta::certheta)
endforeach()
