# A plugin is one source file, in the folder of the library whose work it declares.
foreach(library filters io)
  file(GLOB sources CONFIGURE_DEPENDS ${library}/*.cpp)
  foreach(source IN LISTS sources)
    cmake_path(GET source STEM name)
    heatwake_add_plugin(${name} SOURCES ${source} LIBRARIES heatwake::${library} Boost::headers)
  endforeach()
endforeach()

# The loader does not look into their folder; see core/support/on_demand.h.
heatwake_add_plugin(video SOURCES on_demand/video.cpp LIBRARIES heatwake_io_video)
heatwake_add_plugin(hdf5 SOURCES on_demand/hdf5.cpp LIBRARIES heatwake::io_hdf5)
heatwake_add_plugin(print LIBRARIES heatwake_io_print)
set_target_properties(heatwake_plugin_video heatwake_plugin_hdf5 heatwake_plugin_print PROPERTIES
  LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib/heatwake/plugins/on-demand)
