# A plugin is one source file, in the folder of the library whose work it declares.
foreach(library filters io)
  add_custom_target(heatwake_${library}_plugins)
  file(GLOB sources CONFIGURE_DEPENDS ${library}/*.cpp)
  foreach(source IN LISTS sources)
    cmake_path(GET source STEM name)
    heatwake_add_plugin(${name} SOURCES ${source} LIBRARIES heatwake::${library} Boost::headers)
    # It only declares, so optimising it would gain nothing and take long.
    target_compile_options(heatwake_plugin_${name} PRIVATE -O0)
    add_dependencies(heatwake_${library}_plugins heatwake_plugin_${name})
  endforeach()
endforeach()

# See core/support/on_demand.h.
heatwake_add_plugin(video ON_DEMAND SOURCES on_demand/video.cpp LIBRARIES heatwake_io_video)
heatwake_add_plugin(hdf5 ON_DEMAND SOURCES on_demand/hdf5.cpp LIBRARIES heatwake::io_hdf5)
heatwake_add_plugin(print ON_DEMAND LIBRARIES heatwake_io_print)

get_property(plugins GLOBAL PROPERTY HEATWAKE_PLUGINS)
set(built_in ${PROJECT_BINARY_DIR}/lib/heatwake/plugins/built-in.txt)
list(JOIN plugins "\n" lines)
file(CONFIGURE OUTPUT ${built_in} CONTENT "${lines}\n")
install(FILES ${built_in} DESTINATION lib/heatwake/plugins)

list(TRANSFORM plugins PREPEND heatwake_plugin_)
add_custom_target(heatwake_plugins)
add_dependencies(heatwake_plugins ${plugins})
