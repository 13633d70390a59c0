heatwake_add_library(filters)
target_link_libraries(heatwake_filters
  PUBLIC heatwake::core heatwake::itk
  PRIVATE Boost::headers heatwake::opencv heatwake::opencv_calib3d hwy::hwy ITKPath)
target_include_directories(heatwake_filters INTERFACE $<BUILD_INTERFACE:${public_names}>)
target_compile_options(heatwake_filters PRIVATE -fopenmp-simd)  # only the pragma; it starts no threads
