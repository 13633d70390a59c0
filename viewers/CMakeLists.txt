heatwake_add_library(viewers)
set_target_properties(heatwake_viewers PROPERTIES AUTOMOC ON)
target_compile_definitions(heatwake_viewers PUBLIC QT_NO_KEYWORDS)
target_link_libraries(heatwake_viewers
  PUBLIC heatwake::core heatwake::io heatwake::io_hdf5 Qt5::Widgets VTK::CommonCore
  PRIVATE heatwake::filters heatwake::opencv heatwake::opencv_video heatwake::qwt nlohmann_json::nlohmann_json
          ${VTK_LIBRARIES})
vtk_module_autoinit(TARGETS heatwake_viewers MODULES ${VTK_LIBRARIES})

# Widgets only call libraries, and compile much faster unoptimised. The painter touches every pixel.
file(GLOB widgets workstation/*.cpp)
list(FILTER widgets EXCLUDE REGEX painter)
set_source_files_properties(${widgets} PROPERTIES COMPILE_OPTIONS -O0)
set_source_files_properties(plot/plot.cpp PROPERTIES COMPILE_OPTIONS -std=c++17)  # see plot.h
