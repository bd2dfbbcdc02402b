file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cc)
add_library(harq_core ${sources})
target_link_libraries(harq_core PUBLIC harq_proto absl::flat_hash_set absl::function_ref absl::inlined_vector
                                       absl::statusor absl::strings)
target_link_libraries(harq_core PRIVATE $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>
                                        pugixml::pugixml PkgConfig::RE2)
if(HARQ_COVERAGE)
  target_compile_options(harq_core PRIVATE --coverage)
  target_link_options(harq_core PUBLIC --coverage)
endif()
