# Each *_fuzz.cc is a target. `./run fuzz` seeds them all with tests/e2e/files/.
file(GLOB fuzz_sources CONFIGURE_DEPENDS *_fuzz.cc)
foreach(source IN LISTS fuzz_sources)
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE harq_cli)
  target_link_options(${name} PRIVATE -fsanitize=fuzzer)
endforeach()
target_link_libraries(evaluate_fuzz PRIVATE harq_random_scenario)
# It shares a local name with downlink.cc.
set_source_files_properties(../reference/uplink.cc TARGET_DIRECTORY harq_reference
                            PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
