find_package(CLI11 CONFIG REQUIRED)
find_package(nlohmann_json CONFIG REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cc)
list(FILTER sources EXCLUDE REGEX "/main\\.cc$")
add_library(harq_cli ${sources})
target_link_libraries(harq_cli PUBLIC harq_core harq_grpc absl::str_format
                      PRIVATE nlohmann_json::nlohmann_json)

add_executable(harq main.cc)
target_compile_definitions(harq PRIVATE HARQ_VERSION="${PROJECT_VERSION}")
target_link_libraries(harq PRIVATE harq_cli CLI11::CLI11)
