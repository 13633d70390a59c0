# The build tree is laid out like an installation: bin, lib, lib/heatwake/plugins, share/heatwake, include.

set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
set(CMAKE_BUILD_RPATH_USE_ORIGIN ON)
set(CMAKE_LINK_DEPENDS_NO_SHARED ON)

file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/share ${PROJECT_BINARY_DIR}/include/heatwake)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/share ${PROJECT_BINARY_DIR}/share/heatwake SYMBOLIC)

# The sources of the current folder and those below it.
function(heatwake_folder_sources variable)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  set(${variable} ${sources} PARENT_SCOPE)
endfunction()

# With CMAKE_UNITY_BUILD, the target's sources in one folder are compiled as one unit, as the lint checks them.
function(heatwake_unite_by_folder target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  # A Highway kernel includes itself once for each instruction set.
  list(FILTER sources EXCLUDE REGEX "_kernels?\\.cpp$")
  foreach(source IN LISTS sources)
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(RELATIVE_PATH folder)
    string(MAKE_C_IDENTIFIER "${folder}" group)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
endfunction()

# The library heatwake::NAME, of these sources.
function(heatwake_add_shared name)
  add_library(heatwake_${name} SHARED ${ARGN})
  add_library(heatwake::${name} ALIAS heatwake_${name})
  target_include_directories(heatwake_${name} PUBLIC $<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/include>)
  target_compile_options(heatwake_${name} PRIVATE -fno-semantic-interposition)
  heatwake_unite_by_folder(heatwake_${name})
endfunction()

# Makes the current folder the library heatwake::NAME. Headers lie beside their sources, and are included as
# "heatwake/NAME/...". Any further arguments are sources to leave out.
function(heatwake_add_library name)
  heatwake_folder_sources(sources)
  list(REMOVE_ITEM sources ${ARGN})
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${PROJECT_BINARY_DIR}/include/heatwake/${name} SYMBOLIC)
  heatwake_add_shared(${name} ${sources})
endfunction()

add_custom_target(heatwake_plugins)

# heatwake_add_plugin(NAME SOURCES file... LIBRARIES target...)
function(heatwake_add_plugin name)
  cmake_parse_arguments(PARSE_ARGV 1 plugin "" "" "SOURCES;LIBRARIES")
  add_library(heatwake_plugin_${name} MODULE ${plugin_SOURCES})
  target_link_libraries(heatwake_plugin_${name} PRIVATE heatwake::core ${plugin_LIBRARIES})
  # What a plugin made may outlive the registry that loaded it.
  target_link_options(heatwake_plugin_${name} PRIVATE LINKER:-z,nodelete)
  if(NOT HEATWAKE_SANITIZERS)  # whose functions are in the program
    target_link_options(heatwake_plugin_${name} PRIVATE LINKER:--no-undefined)
  endif()
  set_target_properties(heatwake_plugin_${name} PROPERTIES
    PREFIX "" OUTPUT_NAME ${name} LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib/heatwake/plugins)
  add_dependencies(heatwake_plugins heatwake_plugin_${name})
endfunction()
