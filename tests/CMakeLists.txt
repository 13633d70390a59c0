find_package(benchmark REQUIRED)
find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
include(GoogleTest)

file(GLOB support CONFIGURE_DEPENDS support/*.cpp)
add_library(heatwake_test_support STATIC ${support})
target_include_directories(heatwake_test_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(heatwake_test_support PUBLIC heatwake::core GTest::gmock)

# Makes the sources in FOLDER, and below it, the test program FOLDER_tests.
function(heatwake_add_tests folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*_test.cpp)
  if(NOT sources)
    return()
  endif()
  add_executable(${folder}_tests ${sources})
  target_link_libraries(${folder}_tests PRIVATE heatwake_test_support GTest::gmock_main ${ARGN})
  # Tests spend their time in the libraries, and compile several times faster unoptimised.
  target_compile_options(${folder}_tests PRIVATE -O0)
  set_target_properties(${folder}_tests PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
  target_compile_definitions(${folder}_tests PRIVATE HEATWAKE_TESTS_FOLDER="${CMAKE_CURRENT_SOURCE_DIR}")
  heatwake_unite_by_folder(${folder}_tests)
  gtest_discover_tests(${folder}_tests DISCOVERY_MODE PRE_TEST)
endfunction()

heatwake_add_tests(core Eigen3::Eigen)
heatwake_add_tests(filters heatwake::filters hwy::hwy)
heatwake_add_tests(io heatwake::io_hdf5 HDF5::HDF5 heatwake::matio TIFF::TIFF ZLIB::ZLIB)
target_link_libraries(io_tests PRIVATE heatwake::charls PNG::PNG rapidcheck)
add_dependencies(io_tests heatwake_plugins)
heatwake_add_tests(apps nlohmann_json::nlohmann_json ZLIB::ZLIB)
add_dependencies(apps_tests heatwake)
target_compile_definitions(apps_tests PRIVATE HEATWAKE_PROGRAM="$<TARGET_FILE:heatwake>")

# Plugins, sound and faulty, for the tests of the loader and the command line.
foreach(name crashing sample throwing wrong_version)
  add_library(test_module_${name} MODULE modules/${name}.cpp)
  target_link_libraries(test_module_${name} PRIVATE heatwake::core)
  target_compile_options(test_module_${name} PRIVATE -O0)
  set_target_properties(test_module_${name} PROPERTIES
    PREFIX "" OUTPUT_NAME ${name} LIBRARY_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/modules/${name})
  add_dependencies(core_tests test_module_${name})
  add_dependencies(apps_tests test_module_${name})
endforeach()
target_compile_definitions(core_tests PRIVATE HEATWAKE_TEST_MODULES="${CMAKE_CURRENT_BINARY_DIR}/modules")
target_compile_definitions(apps_tests PRIVATE HEATWAKE_TEST_MODULES="${CMAKE_CURRENT_BINARY_DIR}/modules")

heatwake_add_tests(end_to_end nlohmann_json::nlohmann_json rapidcheck)
add_dependencies(end_to_end_tests heatwake_plugins)

add_dependencies(core_tests heatwake_plugin_perceptron)

# Apart from the others, which would all have to load the codecs.
heatwake_import_library(heatwake::imgcodecs opencv2/imgcodecs.hpp opencv_imgcodecs)
heatwake_add_tests(plugins heatwake::imgcodecs heatwake::opencv heatwake::videoio)
add_dependencies(plugins_tests heatwake)
target_compile_definitions(plugins_tests PRIVATE HEATWAKE_PROGRAM="$<TARGET_FILE:heatwake>")

foreach(name accuracy speed)
  add_executable(benchmark_${name} benchmarks/${name}.cpp)
  target_link_libraries(benchmark_${name} PRIVATE heatwake_test_support nlohmann_json::nlohmann_json)
  target_compile_definitions(benchmark_${name} PRIVATE HEATWAKE_PROGRAM="$<TARGET_FILE:heatwake>")
  set_target_properties(benchmark_${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
  add_dependencies(benchmark_${name} heatwake)
endforeach()

add_executable(benchmark_text_frames benchmarks/text_frames.cpp)
target_link_libraries(benchmark_text_frames PRIVATE heatwake_test_support heatwake::io)
set_target_properties(benchmark_text_frames PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})

add_executable(benchmark_kernels benchmarks/kernels.cpp)
target_link_libraries(benchmark_kernels PRIVATE benchmark::benchmark heatwake::filters hwy::hwy)
set_target_properties(benchmark_kernels PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})

# Without libFuzzer its sources are only compiled, so that they stay in step.
set(sources fuzz/entry.cpp fuzz/parsers.cpp)
if(HEATWAKE_BUILD_FUZZERS)
  # A project needs none of Qt and VTK, which the viewers' library would load.
  file(GLOB project_sources ../viewers/document/project*.cpp ../viewers/document/recipe_choice.cpp)
  add_executable(fuzz ${sources} ${project_sources})
  target_link_options(fuzz PRIVATE -fsanitize=fuzzer)
  set_target_properties(fuzz PROPERTIES UNITY_BUILD OFF RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
  add_dependencies(fuzz heatwake_plugins)
elseif(HEATWAKE_BUILD_WORKSTATION)
  add_library(fuzz OBJECT ${sources})
  target_compile_options(fuzz PRIVATE -O0)
endif()
if(TARGET fuzz)
  target_link_libraries(fuzz PRIVATE heatwake_test_support heatwake::io nlohmann_json::nlohmann_json)
endif()

# Writes docs/validation.md.
file(GLOB sources CONFIGURE_DEPENDS validation/*.cpp)
add_executable(validate ${sources})
target_link_libraries(validate PRIVATE heatwake_test_support heatwake::io)
target_compile_options(validate PRIVATE -O0)
set_target_properties(validate PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
add_dependencies(validate heatwake_plugins heatwake_plugin_perceptron)

if(HEATWAKE_BUILD_WORKSTATION)
  heatwake_add_tests(viewers heatwake::viewers ${VTK_LIBRARIES} nlohmann_json::nlohmann_json)
  add_dependencies(viewers_tests heatwake_plugins)

  # These drive the real window, and share one X server.
  file(GLOB sources CONFIGURE_DEPENDS workstation/*.cpp)
  add_executable(workstation_tests ${sources})
  target_link_libraries(workstation_tests PRIVATE
    heatwake_test_support heatwake::viewers Qt5::Test VTK::RenderingCore nlohmann_json::nlohmann_json)
  target_compile_options(workstation_tests PRIVATE -O0)
  target_compile_definitions(workstation_tests PRIVATE HEATWAKE_PROGRAM="$<TARGET_FILE:heatwake>")
  add_dependencies(workstation_tests heatwake heatwake-view)
  add_test(NAME Workstation COMMAND xvfb-run -a -s "-screen 0 1366x768x24" $<TARGET_FILE:workstation_tests>)
  set_tests_properties(Workstation PROPERTIES TIMEOUT 900 COST 100)

  add_executable(benchmark_workstation benchmarks/workstation/scrubbing.cpp)
  target_link_libraries(benchmark_workstation PRIVATE heatwake::viewers)
  target_compile_definitions(benchmark_workstation PRIVATE HEATWAKE_PROGRAM="$<TARGET_FILE:heatwake>")
  add_dependencies(benchmark_workstation heatwake heatwake-view)
  set_target_properties(workstation_tests benchmark_workstation PROPERTIES
    RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
endif()

# The tests build these against an installed tree. Here they are compiled for the warnings and the lint.
file(GLOB sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/docs/examples/*/*.cpp)
add_library(examples OBJECT ${sources})
target_link_libraries(examples PRIVATE heatwake::filters)
target_compile_options(examples PRIVATE -O0)
set_target_properties(examples PROPERTIES UNITY_BUILD OFF)

if(HEATWAKE_BUILD_PYTHON)
  file(GLOB sources CONFIGURE_DEPENDS python/test_*.py installed/test_*.py)
  foreach(source IN LISTS sources)
    cmake_path(RELATIVE_PATH source OUTPUT_VARIABLE name)
    add_test(NAME ${name} COMMAND ${Python3_EXECUTABLE} -B -m pytest -q ${source})
    set_tests_properties(${name} PROPERTIES TIMEOUT 900 COST 50
      ENVIRONMENT "HEATWAKE_BUILD=${PROJECT_BINARY_DIR};PYTHONPATH=${PROJECT_BINARY_DIR}/lib/python3/dist-packages")
  endforeach()
endif()

# Every header in one unit: two types of one name would otherwise link, and share their inline code.
set(libraries core io io_hdf5 filters)
if(HEATWAKE_BUILD_WORKSTATION)
  list(APPEND libraries viewers)
endif()
add_library(all_headers OBJECT ${CMAKE_CURRENT_BINARY_DIR}/all_headers.cpp)
set(includes "")
foreach(library IN LISTS libraries)
  file(GLOB_RECURSE headers CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/${library}/*.h)
  list(FILTER headers EXCLUDE REGEX "-inl.h$")
  foreach(header IN LISTS headers)
    string(APPEND includes "#include \"heatwake/${header}\"\n")
  endforeach()
  target_link_libraries(all_headers PRIVATE heatwake::${library})
  target_include_directories(all_headers SYSTEM PRIVATE $<TARGET_PROPERTY:heatwake_${library},INCLUDE_DIRECTORIES>)
endforeach()
file(CONFIGURE OUTPUT all_headers.cpp CONTENT "${includes}")
target_link_libraries(all_headers PRIVATE PkgConfig::pangocairo)
target_compile_options(all_headers PRIVATE -O0)
set_target_properties(all_headers PROPERTIES POSITION_INDEPENDENT_CODE ON EXPORT_COMPILE_COMMANDS OFF)
