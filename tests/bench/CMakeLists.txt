# Only `./run bench` builds these, and installs Google Benchmark first.
find_package(benchmark CONFIG QUIET)
if(NOT benchmark_FOUND)
  return()
endif()

file(GLOB bench_sources CONFIGURE_DEPENDS *.cc)
add_executable(harq_bench EXCLUDE_FROM_ALL ${bench_sources})
target_link_libraries(harq_bench PRIVATE harq_cli harq_reference benchmark::benchmark_main)

add_executable(harq_baseline_server EXCLUDE_FROM_ALL baseline/main.cc)
target_link_libraries(harq_baseline_server PRIVATE harq_cli harq_server)
