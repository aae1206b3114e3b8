# The library, its public headers and the package config for find_package(bqpgap).

include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set(config_dir ${CMAKE_INSTALL_LIBDIR}/cmake/bqpgap)
install(TARGETS bqpgap EXPORT bqpgapTargets)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/cpp/include/ DESTINATION include)
install(EXPORT bqpgapTargets NAMESPACE bqpgap:: DESTINATION ${config_dir})
write_basic_package_version_file(${PROJECT_BINARY_DIR}/bqpgapConfigVersion.cmake
                                 COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_SOURCE_DIR}/cmake/bqpgapConfig.cmake
              ${PROJECT_BINARY_DIR}/bqpgapConfigVersion.cmake DESTINATION ${config_dir})
