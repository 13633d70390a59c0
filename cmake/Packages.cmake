# The Debian packages, one for each install component. dpkg-shlibdeps finds the libraries that each needs.

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR}/packages)
set(CPACK_PACKAGE_CONTACT "The heatwake project")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "Finds, sizes and maps the flaws in a thermal video")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS_PRIVATE_DIRS ${PROJECT_BINARY_DIR}/lib)
set(program "heatwake (= ${PROJECT_VERSION})")

set(CPACK_DEBIAN_CLI_PACKAGE_NAME heatwake)
set(CPACK_DEBIAN_CLI_DESCRIPTION "The command line, its plugins and the manual. It needs no display.")
set(CPACK_DEBIAN_CLI_PACKAGE_DEPENDS "fonts-liberation2, fonts-dejavu-core")
set(CPACK_DEBIAN_CLI_PACKAGE_SUGGESTS "heatwake-workstation, python3-heatwake")

set(CPACK_DEBIAN_WORKSTATION_PACKAGE_NAME heatwake-workstation)
set(CPACK_DEBIAN_WORKSTATION_DESCRIPTION "The desktop program.")
set(CPACK_DEBIAN_WORKSTATION_PACKAGE_DEPENDS "${program}, libgl1-mesa-dri, libqt5svg5, hicolor-icon-theme")

set(CPACK_DEBIAN_DEV_PACKAGE_NAME heatwake-dev)
set(CPACK_DEBIAN_DEV_DESCRIPTION "Headers and CMake files, for plugins and for ITK pipelines.")
set(CPACK_DEBIAN_DEV_PACKAGE_DEPENDS "${program}, libfmt-dev, libeigen3-dev, libinsighttoolkit5-dev, libhdf5-dev")
set(CPACK_DEBIAN_DEV_PACKAGE_RECOMMENDS "cmake, g++")

if(HEATWAKE_BUILD_PYTHON)
  math(EXPR next_minor "${Python3_VERSION_MINOR} + 1")
  set(CPACK_DEBIAN_PYTHON_PACKAGE_NAME python3-heatwake)
  set(CPACK_DEBIAN_PYTHON_DESCRIPTION "The Python package.")
  set(CPACK_DEBIAN_PYTHON_PACKAGE_DEPENDS
    "${program}, python3 (>= 3.${Python3_VERSION_MINOR}), python3 (<< 3.${next_minor}), python3-numpy")
  set(CPACK_DEBIAN_PYTHON_PACKAGE_SUGGESTS python3-distributed)
  set(CPACK_DEBIAN_PYTHON_PACKAGE_CONTROL_EXTRA ${CMAKE_CURRENT_LIST_DIR}/python-package/prerm)
endif()

include(CPack)
