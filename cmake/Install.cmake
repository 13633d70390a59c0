# What is installed beside the programs and libraries, which their own folders see to.

include(CMakePackageConfigHelpers)

install(DIRECTORY share/ DESTINATION share/heatwake PATTERN completion EXCLUDE PATTERN *.desktop EXCLUDE)
install(FILES README.md DESTINATION share/doc/heatwake)
install(DIRECTORY docs DESTINATION share/doc/heatwake)
install(FILES share/completion/heatwake.bash DESTINATION share/bash-completion/completions RENAME heatwake)
install(FILES share/completion/heatwake.zsh DESTINATION share/zsh/vendor-completions RENAME _heatwake)
if(HEATWAKE_BUILD_WORKSTATION)
  install(FILES share/desktop/heatwake.desktop DESTINATION share/applications COMPONENT workstation)
  install(FILES share/desktop/heatwake.svg DESTINATION share/icons/hicolor/scalable/apps COMPONENT workstation)
endif()

# The public headers are these, and those that they include.
file(GLOB pending CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} filters/*/*_image_filter.h)
list(APPEND pending
  core/pipeline/plugin.h core/pipeline/open.h core/pipeline/plan.h core/pipeline/run.h core/setup/setup_file.h)
set(public_headers "")
while(pending)
  list(POP_BACK pending header)
  if(NOT header IN_LIST public_headers)
    list(APPEND public_headers ${header})
    file(STRINGS ${header} included REGEX "^#include \"heatwake/")
    list(TRANSFORM included REPLACE ".*\"heatwake/(.*)\".*" "\\1")
    list(APPEND pending ${included})
    cmake_path(GET header PARENT_PATH folder)
    install(FILES ${header} DESTINATION include/heatwake/${folder} COMPONENT dev)
  endif()
endwhile()

foreach(library core filters)
  install(EXPORT heatwake-${library} NAMESPACE heatwake:: DESTINATION lib/cmake/heatwake COMPONENT dev)
endforeach()
# Every release keeps the promises of the earlier ones.
write_basic_package_version_file(heatwakeConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/heatwakeConfig.cmake cmake/HeatwakeItk.cmake cmake/HeatwakePlugin.cmake cmake/itk_for_clang.h
  ${PROJECT_BINARY_DIR}/heatwakeConfigVersion.cmake DESTINATION lib/cmake/heatwake COMPONENT dev)
