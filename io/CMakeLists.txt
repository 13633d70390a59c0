# The video codecs take long to load, so what needs them goes into a module of its own.
file(GLOB video_sources CONFIGURE_DEPENDS formats/video/*.cpp)
add_library(heatwake_io_video INTERFACE)
target_sources(heatwake_io_video INTERFACE ${video_sources})
target_link_libraries(heatwake_io_video INTERFACE heatwake::io heatwake::ffmpeg heatwake::opencv heatwake::videoio)

# So do Cairo and Pango.
file(GLOB print_sources CONFIGURE_DEPENDS report/print/*.cpp)
add_library(heatwake_io_print INTERFACE)
target_sources(heatwake_io_print INTERFACE ${print_sources})
target_link_libraries(heatwake_io_print INTERFACE heatwake::io PkgConfig::pangocairo)

heatwake_add_library(io ${video_sources} ${print_sources})
target_compile_definitions(heatwake_io PRIVATE BOOST_DLL_USE_STD_FS)
target_link_libraries(heatwake_io PRIVATE JPEG::JPEG)
target_link_libraries(heatwake_io
  PUBLIC heatwake::core
  PRIVATE Boost::headers HDF5::HDF5 heatwake::matio ITKNrrdIO nlohmann_json::nlohmann_json PNG::PNG
    TIFF::TIFF ZLIB::ZLIB)
target_link_libraries(heatwake_io PRIVATE heatwake::charls heatwake::nettle ${CMAKE_DL_LIBS})
# For NrrdIO.h, the C library under ITK's NRRD reader.
target_include_directories(heatwake_io SYSTEM PRIVATE ${ITK_INCLUDE_DIRS})
