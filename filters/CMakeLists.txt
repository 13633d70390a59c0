heatwake_add_library(filters)
target_link_libraries(heatwake_filters
  PUBLIC heatwake::core heatwake::itk
  PRIVATE Boost::headers heatwake::opencv hwy::hwy ITKPath)
target_compile_options(heatwake_filters PRIVATE -fopenmp-simd)  # only the pragma; it starts no threads
