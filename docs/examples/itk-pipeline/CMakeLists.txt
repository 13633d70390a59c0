cmake_minimum_required(VERSION 3.25)
project(contrast LANGUAGES C CXX)

find_package(heatwake REQUIRED COMPONENTS filters)
find_package(ITK REQUIRED COMPONENTS ITKIONRRD)

add_executable(contrast contrast.cpp)
target_include_directories(contrast SYSTEM PRIVATE ${ITK_INCLUDE_DIRS})
target_link_libraries(contrast PRIVATE heatwake::filters ${ITK_LIBRARIES})
