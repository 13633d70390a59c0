# The sanitizers, and the coverage that guides libFuzzer. The presets "sanitize" and "threads" set these.

set(HEATWAKE_SANITIZERS "" CACHE STRING "For -fsanitize=, such as address,undefined")
option(HEATWAKE_BUILD_FUZZERS "Build a libFuzzer program for each parser; needs Clang" OFF)

if(HEATWAKE_SANITIZERS)
  add_compile_options(-fsanitize=${HEATWAKE_SANITIZERS} -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_compile_definitions(_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=${HEATWAKE_SANITIZERS})
endif()

if(HEATWAKE_SANITIZERS STREQUAL "thread")
  add_compile_definitions(HEATWAKE_THREAD_SANITIZER)
endif()

# For the sources that use TBB. ThreadSanitizer sees TBB's templates but not the library that orders them, and would
# take every task for a race. These sources state that order with HandOver.
function(heatwake_hide_from_thread_sanitizer)
  if(HEATWAKE_SANITIZERS STREQUAL "thread")
    set_source_files_properties(${ARGN} PROPERTIES COMPILE_OPTIONS -fno-sanitize=thread SKIP_UNITY_BUILD_INCLUSION ON)
  endif()
endfunction()

if(HEATWAKE_BUILD_FUZZERS)
  add_compile_options(
    -fsanitize=fuzzer-no-link -fsanitize-coverage-allowlist=${PROJECT_SOURCE_DIR}/tests/fuzz/guiding_code.txt)
endif()
