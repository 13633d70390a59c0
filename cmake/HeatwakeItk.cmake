# heatwake::itk: ITK as heatwake's filters were built with it.

find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(ITK 5.2 REQUIRED COMPONENTS ITKCommon ITKIONRRD ITKPath)

add_library(heatwake::itk INTERFACE IMPORTED)
target_include_directories(heatwake::itk INTERFACE ${ITK_INCLUDE_DIRS})
# ITK bundles an older Eigen under the same include guards as the system's.
target_compile_definitions(heatwake::itk INTERFACE ITK_USE_SYSTEM_EIGEN)
target_link_libraries(heatwake::itk INTERFACE ITKCommon Eigen3::Eigen)
target_compile_options(heatwake::itk INTERFACE
  $<$<CXX_COMPILER_ID:Clang>:-include${CMAKE_CURRENT_LIST_DIR}/itk_for_clang.h>)
