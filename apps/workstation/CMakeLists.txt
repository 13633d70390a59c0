add_executable(heatwake-view main.cpp)
target_link_libraries(heatwake-view PRIVATE heatwake::viewers heatwake::xcb)
add_dependencies(heatwake-view heatwake_plugins)
install(TARGETS heatwake-view COMPONENT workstation)
