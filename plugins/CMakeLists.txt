# A plugin is one source file, in the folder of the library whose work it declares.
foreach(library filters io)
  file(GLOB sources CONFIGURE_DEPENDS ${library}/*.cpp)
  foreach(source IN LISTS sources)
    cmake_path(GET source STEM name)
    heatwake_add_plugin(${name} SOURCES ${source} LIBRARIES heatwake::${library} Boost::headers)
  endforeach()
endforeach()

# The loader does not look into this folder; the pictures plugin does, when a video is opened.
heatwake_add_plugin(video SOURCES on_demand/video.cpp LIBRARIES heatwake_io_video)
# The report loads this one.
heatwake_add_plugin(print LIBRARIES heatwake_io_print)
set_target_properties(heatwake_plugin_video heatwake_plugin_print PROPERTIES
  LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib/heatwake/plugins/on-demand)
