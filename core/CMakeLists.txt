# Only training needs OpenCV's perceptron, so it goes into a module that is loaded then.
set(perceptron_source ${CMAKE_CURRENT_SOURCE_DIR}/learning/on_demand/perceptron_fit.cpp)
heatwake_add_library(core ${perceptron_source})
heatwake_add_plugin(perceptron ON_DEMAND SOURCES ${perceptron_source} LIBRARIES heatwake::opencv_ml)

target_compile_definitions(heatwake_core PRIVATE BOOST_DLL_USE_STD_FS)
target_compile_options(heatwake_core PRIVATE -fopenmp-simd)  # only the pragma; it starts no threads
target_link_libraries(heatwake_core
  PUBLIC fmt::fmt
  PRIVATE Boost::headers Eigen3::Eigen hwy::hwy TBB::tbb tomlplusplus::tomlplusplus ${CMAKE_DL_LIBS})
heatwake_hide_from_thread_sanitizer(support/parallel.cpp support/spare_time.cpp)
set_source_files_properties(support/version.cpp PROPERTIES
  COMPILE_DEFINITIONS HEATWAKE_VERSION="${PROJECT_VERSION}")
