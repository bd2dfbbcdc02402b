# What `cmake --install` lays out: the programs as "runtime", and the library as "development".
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set(data_dir ${CMAKE_INSTALL_DATADIR}/harq-oracle)
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/harq)

set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME runtime)
install(TARGETS harq harq-server)
install(DIRECTORY client/examples/scenarios DESTINATION ${data_dir})
install(DIRECTORY proto/harq DESTINATION ${data_dir}/proto)
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/harq-oracle)
install(FILES README.md DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/harq-oracle)

set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME development)
set_target_properties(harq_core PROPERTIES EXPORT_NAME core)
set_target_properties(harq_proto PROPERTIES EXPORT_NAME proto)
target_compile_features(harq_core INTERFACE cxx_std_17)
install(TARGETS harq_core harq_proto EXPORT harq INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(FILES core/oracle.h DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/harq)
install(DIRECTORY ${PROJECT_BINARY_DIR}/proto/harq DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}
        FILES_MATCHING PATTERN "*.pb.h" PATTERN "*.grpc.pb.h" EXCLUDE)
install(EXPORT harq NAMESPACE harq:: FILE harq-targets.cmake DESTINATION ${package_dir})
write_basic_package_version_file(harq-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES cmake/harq-config.cmake ${PROJECT_BINARY_DIR}/harq-config-version.cmake
        DESTINATION ${package_dir})
