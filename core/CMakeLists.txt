file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cc)
add_library(harq_core ${sources})
target_link_libraries(harq_core PUBLIC harq_proto absl::flat_hash_set absl::function_ref absl::inlined_vector absl::fixed_array absl::int128
                                       absl::statusor absl::strings)
target_link_libraries(harq_core PRIVATE $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>
                                        pugixml::pugixml PkgConfig::RE2)
if(HARQ_COVERAGE)
  target_compile_options(harq_core PRIVATE --coverage)
  target_link_options(harq_core PUBLIC --coverage)
endif()

# Reading a trace is many small steps, which the compiler can inline only within one unit. A unit
# for each folder also parses the protobuf headers once instead of once a file.
set_target_properties(harq_core PROPERTIES UNITY_BUILD ON)
if(NOT CMAKE_UNITY_BUILD_BATCH_SIZE STREQUAL "0")
  set_target_properties(harq_core PROPERTIES UNITY_BUILD_MODE GROUP)
endif()
foreach(source IN LISTS sources)
  cmake_path(GET source PARENT_PATH folder)
  cmake_path(GET folder FILENAME group)
  set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
endforeach()
if(CMAKE_SYSTEM_PROCESSOR STREQUAL "x86_64")
  target_compile_options(harq_core PRIVATE -mpopcnt)
endif()
