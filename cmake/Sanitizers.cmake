# The sanitizers, and the coverage that guides libFuzzer. The presets "sanitize" and "threads" set these.

set(HEATWAKE_SANITIZERS "" CACHE STRING "For -fsanitize=, such as address,undefined")
option(HEATWAKE_BUILD_FUZZERS "Build a libFuzzer program for each parser; needs Clang" OFF)

if(HEATWAKE_SANITIZERS)
  add_compile_options(-fsanitize=${HEATWAKE_SANITIZERS} -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_compile_definitions(_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=${HEATWAKE_SANITIZERS})
endif()

if(HEATWAKE_BUILD_FUZZERS)
  add_compile_options(
    -fsanitize=fuzzer-no-link -fsanitize-coverage-allowlist=${PROJECT_SOURCE_DIR}/tests/fuzz/guiding_code.txt)
endif()
