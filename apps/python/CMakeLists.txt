# The package lies where Debian's Python finds it under /usr.
set(package lib/python3/dist-packages/heatwake)
set(built ${PROJECT_BINARY_DIR}/${package})

heatwake_folder_sources(sources)
Python3_add_library(heatwake_python MODULE WITH_SOABI ${sources})
target_link_libraries(heatwake_python PRIVATE heatwake::io pybind11::headers)
target_compile_options(heatwake_python PRIVATE -O1 -fvisibility=hidden)
set_target_properties(heatwake_python PROPERTIES
  OUTPUT_NAME _native LIBRARY_OUTPUT_DIRECTORY ${built} INSTALL_RPATH $ORIGIN/../../..)
heatwake_unite_by_folder(heatwake_python)
add_dependencies(heatwake_python  heatwake_plugins)

file(GLOB modules CONFIGURE_DEPENDS heatwake/*.py heatwake/*.pyi heatwake/py.typed)
file(GLOB declarations CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/plugins/*/*)
add_custom_command(OUTPUT ${built}/steps.pyi
  COMMAND ${CMAKE_COMMAND} -E copy ${modules} ${built}
  COMMAND ${CMAKE_COMMAND} -E env --unset=HEATWAKE_PLUGIN_PATH PYTHONPATH=${built}/..
    ${Python3_EXECUTABLE} -B -m heatwake._stubs ${built}/steps.pyi
  DEPENDS heatwake_python ${modules} ${declarations})
add_custom_target(heatwake_python_package ALL DEPENDS ${built}/steps.pyi)

install(TARGETS heatwake_python DESTINATION ${package} COMPONENT python)
install(FILES ${modules} ${built}/steps.pyi DESTINATION ${package} COMPONENT python)
