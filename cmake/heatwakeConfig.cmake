# find_package(heatwake) gives heatwake::core and heatwake_add_plugin(). COMPONENTS filters adds heatwake::filters, and
# with it ITK.

include(CMakeFindDependencyMacro)
find_dependency(fmt)
include(${CMAKE_CURRENT_LIST_DIR}/heatwake-core.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/HeatwakePlugin.cmake)

foreach(heatwake_component IN LISTS heatwake_FIND_COMPONENTS)
  if(NOT heatwake_component MATCHES "^(core|filters)$")
    set(heatwake_FOUND FALSE)
    set(heatwake_NOT_FOUND_MESSAGE "heatwake has the components core and filters, and no ${heatwake_component}.")
  elseif(NOT TARGET heatwake::${heatwake_component})
    enable_language(C)  # for HDF5, which ITK's package file looks for
    include(${CMAKE_CURRENT_LIST_DIR}/HeatwakeItk.cmake)
    include(${CMAKE_CURRENT_LIST_DIR}/heatwake-filters.cmake)
  endif()
endforeach()
