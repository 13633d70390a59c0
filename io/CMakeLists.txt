# The video codecs take long to load, so what needs them goes into a module of its own.
file(GLOB video_sources CONFIGURE_DEPENDS formats/video/*.cpp)
add_library(heatwake_io_video INTERFACE)
target_sources(heatwake_io_video INTERFACE ${video_sources})
target_link_libraries(heatwake_io_video INTERFACE heatwake::io heatwake::ffmpeg)

# So do Cairo and Pango.
file(GLOB print_sources CONFIGURE_DEPENDS report/print/*.cpp)
add_library(heatwake_io_print INTERFACE)
target_sources(heatwake_io_print INTERFACE ${print_sources})
target_link_libraries(heatwake_io_print INTERFACE heatwake::io PkgConfig::pangocairo)

# And HDF5, with matio on top of it.
file(GLOB hdf5_sources CONFIGURE_DEPENDS
  formats/hdf5.cpp formats/hdf5/*.cpp formats/mat.cpp formats/mat/*.cpp simulation/heat_flow_file.cpp)
heatwake_add_shared(io_hdf5 ${hdf5_sources})
target_link_libraries(heatwake_io_hdf5 PUBLIC heatwake::io PRIVATE Boost::headers HDF5::HDF5 heatwake::matio)

heatwake_add_library(io ${video_sources} ${print_sources} ${hdf5_sources})
target_link_libraries(heatwake_io
  PUBLIC heatwake::core
  PRIVATE Boost::headers Eigen3::Eigen EXPAT::EXPAT heatwake::charls heatwake::deflate heatwake::nettle heatwake::opencv ITKNrrdIO JPEG::JPEG
    nlohmann_json::nlohmann_json PNG::PNG TIFF::TIFF ZLIB::ZLIB)
# For NrrdIO.h, the C library under ITK's NRRD reader.
target_include_directories(heatwake_io SYSTEM PRIVATE ${ITK_INCLUDE_DIRS})
