# find_package(harq) gives harq::core, whose header is <harq/oracle.h>.
include(CMakeFindDependencyMacro)
find_dependency(Protobuf)
find_dependency(absl CONFIG)
find_dependency(pugixml CONFIG)
find_dependency(PkgConfig)
pkg_check_modules(RE2 REQUIRED QUIET IMPORTED_TARGET re2)
include(${CMAKE_CURRENT_LIST_DIR}/harq-targets.cmake)
