# Two Debian packages: harq-oracle with the programs, and libharq-dev with the library.
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "harq-oracle maintainers")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)

set(CPACK_DEBIAN_RUNTIME_PACKAGE_NAME harq-oracle)
set(CPACK_DEBIAN_RUNTIME_DESCRIPTION "The gRPC server and the command line.")
set(CPACK_DEBIAN_RUNTIME_PACKAGE_SECTION net)
set(CPACK_DEBIAN_RUNTIME_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_RUNTIME_PACKAGE_SUGGESTS tshark)

set(CPACK_DEBIAN_DEVELOPMENT_PACKAGE_NAME libharq-dev)
set(CPACK_DEBIAN_DEVELOPMENT_DESCRIPTION "The static library, its headers and its CMake package.")
set(CPACK_DEBIAN_DEVELOPMENT_PACKAGE_SECTION libdevel)
set(CPACK_DEBIAN_DEVELOPMENT_PACKAGE_DEPENDS
    "libabsl-dev, libprotobuf-dev, libpugixml-dev, libre2-dev, pkgconf")

include(CPack)
