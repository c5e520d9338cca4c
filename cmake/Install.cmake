include(CMakePackageConfigHelpers)

set(package_folder "${CMAKE_INSTALL_LIBDIR}/cmake/optcheck")
set(engine_headers "${CMAKE_INSTALL_INCLUDEDIR}/optcheck-engine")
set(engine optcheck_kernel optcheck_properties optcheck_lectures optcheck_grading optcheck_cli optcheck_testing)
foreach(target optcheck_lib ${engine})
  string(REPLACE optcheck_ "" name ${target})
  set_target_properties(${target} PROPERTIES EXPORT_NAME ${name})
endforeach()

install(TARGETS optcheck)
install(TARGETS optcheck_lib EXPORT optcheck-lib INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
install(TARGETS ${engine} EXPORT optcheck-engine
  ARCHIVE DESTINATION "${CMAKE_INSTALL_LIBDIR}/optcheck" INCLUDES DESTINATION "${engine_headers}")
install(DIRECTORY lib/optcheck testing/optcheck TYPE INCLUDE)
optcheck_read_list(public "${PROJECT_SOURCE_DIR}/cmake/public-headers.txt")
foreach(header IN LISTS public)
  cmake_path(GET header PARENT_PATH folder)
  install(FILES ${header} DESTINATION "${engine_headers}/${folder}")
endforeach()
install(DIRECTORY testing/catch2-3 "${forwarding_headers}/" DESTINATION "${engine_headers}"
  FILES_MATCHING PATTERN *.hpp)
install(DIRECTORY theorems DESTINATION "${CMAKE_INSTALL_DATADIR}/optcheck" FILES_MATCHING PATTERN *.thm)
install(DIRECTORY courses examples properties/classes properties/oracles DESTINATION "${CMAKE_INSTALL_DATADIR}/optcheck")
install(FILES README.md LICENSE TYPE DOC)
install(DIRECTORY docs TYPE DOC)

foreach(part lib engine)
  install(EXPORT optcheck-${part} NAMESPACE optcheck:: DESTINATION "${package_folder}")
endforeach()
# Every later release keeps what this one offers.
write_basic_package_version_file(optcheckConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/optcheckConfig.cmake cmake/Checker.cmake cmake/Dependencies.cmake cmake/Embed.cmake
  "${PROJECT_BINARY_DIR}/optcheckConfigVersion.cmake" DESTINATION "${package_folder}")

# The commands need the first list. Building a course's own checker needs the rest.
get_property(opened_late GLOBAL PROPERTY OPTCHECK_LATE_PACKAGES)
set(needed ${opened_late} bubblewrap g++ libeigen3-dev libjs-chart.js libjs-katex
  python3-ipython python3-nbformat python3-numpy python3-scipy)
file(STRINGS cmake/packages.txt recommended)
list(REMOVE_ITEM recommended ${needed} catch2 dpkg-dev file libarchive-dev libcli11-dev libflint-dev
  libmimalloc-dev libopenblas-serial-dev tao-pegtl-dev)
list(JOIN needed ", " CPACK_DEBIAN_PACKAGE_DEPENDS)
list(JOIN recommended ", " CPACK_DEBIAN_PACKAGE_RECOMMENDS)
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The optcheck authors")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_STRIP_FILES ON)
include(CPack)
