# The build tree is laid out like an installation: bin, lib, lib/heatwake/plugins, share, include.
# Each part finds the others from where it lies, so either tree can be moved.

set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
set(CMAKE_BUILD_RPATH_USE_ORIGIN ON)
set(CMAKE_LINK_DEPENDS_NO_SHARED ON)
set(CMAKE_INSTALL_RPATH $ORIGIN/../lib)
set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME cli)

set(public_names ${PROJECT_BINARY_DIR}/public-names)  # see public-headers.txt
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/share/doc/heatwake ${PROJECT_BINARY_DIR}/include/heatwake)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/share ${PROJECT_BINARY_DIR}/share/heatwake SYMBOLIC)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/docs ${PROJECT_BINARY_DIR}/share/doc/heatwake/docs SYMBOLIC)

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
  target_compile_features(heatwake_${name} PUBLIC cxx_std_20)
  heatwake_unite_by_folder(heatwake_${name})
  set_target_properties(heatwake_${name} PROPERTIES EXPORT_NAME ${name} INSTALL_RPATH $ORIGIN)
  install(TARGETS heatwake_${name} EXPORT heatwake-${name} LIBRARY DESTINATION lib INCLUDES DESTINATION include)
endfunction()

# Makes the current folder the library heatwake::NAME. Headers lie beside their sources, and are included as
# "heatwake/NAME/...". Any further arguments are sources to leave out.
function(heatwake_add_library name)
  heatwake_folder_sources(sources)
  list(REMOVE_ITEM sources ${ARGN})
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${PROJECT_BINARY_DIR}/include/heatwake/${name} SYMBOLIC)
  heatwake_add_shared(${name} ${sources})
endfunction()

include(${CMAKE_CURRENT_LIST_DIR}/HeatwakePlugin.cmake)
