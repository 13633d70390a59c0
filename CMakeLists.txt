cmake_minimum_required(VERSION 3.25)
# ITK's package file looks for HDF5, which needs C.
project(heatwake VERSION 0.2.0 LANGUAGES C CXX)

option(HEATWAKE_BUILD_TESTS "Build the tests and benchmarks" ON)
option(HEATWAKE_BUILD_WORKSTATION "Build the desktop program, which needs Qt and VTK" ON)
option(HEATWAKE_BUILD_PYTHON "Build the Python package, which needs pybind11 and NumPy" ON)
option(HEATWAKE_WARNINGS_AS_ERRORS "Stop at any compiler warning" OFF)

include(cmake/Toolchain.cmake)
include(cmake/Sanitizers.cmake)
include(cmake/Dependencies.cmake)
include(cmake/Targets.cmake)

add_subdirectory(core)
add_subdirectory(filters)
add_subdirectory(io)
if(HEATWAKE_BUILD_WORKSTATION)
  add_subdirectory(viewers)
endif()
add_subdirectory(plugins)
add_subdirectory(apps)

include(cmake/Install.cmake)
include(cmake/Packages.cmake)

if(HEATWAKE_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
