# heatwake_add_plugin(NAME SOURCES file... [LIBRARIES target...] [ON_DEMAND])
#
# Makes the target heatwake_plugin_NAME. It is built as lib/heatwake/plugins/NAME.so in the project's build folder, and
# installed at the same place under the prefix. The loader passes over an ON_DEMAND one, which is for heatwake itself.
function(heatwake_add_plugin name)
  cmake_parse_arguments(PARSE_ARGV 1 plugin "ON_DEMAND" "" "SOURCES;LIBRARIES")
  set(target heatwake_plugin_${name})
  set(folder lib/heatwake/plugins)
  set(libraries $ORIGIN/../..)
  if(plugin_ON_DEMAND)
    string(APPEND folder /on-demand)
    string(APPEND libraries /..)
  endif()
  add_library(${target} MODULE ${plugin_SOURCES})
  target_link_libraries(${target} PRIVATE heatwake::core ${plugin_LIBRARIES})
  # What a plugin made may outlive the registry that loaded it.
  target_link_options(${target} PRIVATE LINKER:-z,nodelete)
  if(NOT HEATWAKE_SANITIZERS)  # whose functions are in the program
    target_link_options(${target} PRIVATE LINKER:--no-undefined)
  endif()
  set_target_properties(${target} PROPERTIES
    PREFIX "" OUTPUT_NAME ${name} LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/${folder} INSTALL_RPATH ${libraries})
  install(TARGETS ${target} DESTINATION ${folder})
  set_property(GLOBAL APPEND PROPERTY HEATWAKE_PLUGINS ${name})
endfunction()
