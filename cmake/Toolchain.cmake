# Language level, optimisation, and the tools that make builds quick.

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
# Nothing reads errno or the floating-point flags after arithmetic. NaN and infinity keep their meaning.
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -fno-math-errno -fno-trapping-math -DNDEBUG")
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  string(APPEND CMAKE_CXX_FLAGS_RELEASE " -fvect-cost-model=dynamic -fcx-fortran-rules")
endif()
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()

find_program(HEATWAKE_CCACHE ccache)
if(HEATWAKE_CCACHE)
  # Paths relative to the checkout let every clone share one cache.
  set(CMAKE_CXX_COMPILER_LAUNCHER env CCACHE_BASEDIR=${PROJECT_SOURCE_DIR} ${HEATWAKE_CCACHE})
endif()

find_program(HEATWAKE_MOLD mold)
if(HEATWAKE_MOLD)
  add_link_options(-fuse-ld=mold)
  # GCC may split an empty cold part off a function. mold 1.10 then lets its unwind entry hide that of the next
  # function, and an exception that passes through there aborts the program.
  add_compile_options($<$<CXX_COMPILER_ID:GNU>:-fno-reorder-blocks-and-partition>)
endif()
# Both shorten the start: there are fewer libraries to load, and fewer symbols to look up.
add_link_options(LINKER:--as-needed LINKER:-Bsymbolic-functions)

add_compile_options(-Wall -Wextra -Wshadow -Wnon-virtual-dtor -Wno-missing-field-initializers)
set(CMAKE_COMPILE_WARNING_AS_ERROR ${HEATWAKE_WARNINGS_AS_ERRORS})
