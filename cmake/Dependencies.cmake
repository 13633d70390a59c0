# Every outside library, as an imported target.

find_package(Boost 1.74 REQUIRED)
find_package(CLI11 REQUIRED)
find_package(EXPAT REQUIRED)
find_package(fmt REQUIRED)
find_package(hwy REQUIRED)
find_package(JPEG REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(PNG REQUIRED)
find_package(TBB REQUIRED)
find_package(TIFF REQUIRED)
find_package(tomlplusplus REQUIRED)
find_package(ZLIB REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(pangocairo REQUIRED IMPORTED_TARGET pangocairo)
find_package(HDF5 REQUIRED COMPONENTS C)
include(${CMAKE_CURRENT_LIST_DIR}/HeatwakeItk.cmake)

# For a library that Debian ships without a CMake package file.
function(heatwake_import_library target header)
  string(MAKE_C_IDENTIFIER ${target} id)
  find_path(${id}_INCLUDE_DIR ${header} PATH_SUFFIXES opencv4 REQUIRED)
  add_library(${target} INTERFACE IMPORTED)
  target_include_directories(${target} INTERFACE ${${id}_INCLUDE_DIR})
  foreach(name IN LISTS ARGN)
    find_library(${name}_LIBRARY ${name} REQUIRED)
    target_link_libraries(${target} INTERFACE ${${name}_LIBRARY})
  endforeach()
endfunction()

heatwake_import_library(heatwake::opencv opencv2/core.hpp opencv_core opencv_imgproc)
heatwake_import_library(heatwake::opencv_ml opencv2/ml.hpp opencv_core opencv_ml)
heatwake_import_library(heatwake::ffmpeg libavformat/avformat.h avformat avcodec avutil swscale)
heatwake_import_library(heatwake::matio matio.h matio)
heatwake_import_library(heatwake::deflate libdeflate.h deflate)
heatwake_import_library(heatwake::nettle nettle/sha2.h nettle)
heatwake_import_library(heatwake::charls charls/charls.h charls)

if(HEATWAKE_BUILD_WORKSTATION)
  find_package(Qt5 5.15 REQUIRED COMPONENTS Svg Widgets Test)
  find_package(VTK 9.1 REQUIRED COMPONENTS
    CommonCore FiltersCore FiltersGeometry FiltersSources GUISupportQt InteractionStyle IOExport IOGeometry IOXML
    RenderingAnnotation RenderingFreeType RenderingOpenGL2 RenderingVolumeOpenGL2)
  heatwake_import_library(heatwake::opencv_video opencv2/videoio.hpp opencv_videoio)
  heatwake_import_library(heatwake::xcb xcb/xcb.h xcb)
endif()

if(HEATWAKE_BUILD_PYTHON)
  # The system's, for which its NumPy and Dask are, and not the first on the PATH.
  find_program(Python3_EXECUTABLE python3 HINTS /usr/bin)
  find_package(Python3 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
  find_package(pybind11 REQUIRED)
endif()
