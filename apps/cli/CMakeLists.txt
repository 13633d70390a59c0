heatwake_folder_sources(sources)
add_executable(heatwake ${sources})
target_link_libraries(heatwake PRIVATE heatwake::core heatwake::io CLI11::CLI11 nlohmann_json::nlohmann_json)
# Parsing a command line takes no time, and optimising the parser takes long.
set_source_files_properties(command_line.cpp PROPERTIES COMPILE_OPTIONS -O0)
heatwake_unite_by_folder(heatwake)
add_dependencies(heatwake  heatwake_plugins)
