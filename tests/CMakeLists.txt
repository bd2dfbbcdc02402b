find_package(GTest CONFIG REQUIRED)

add_library(harq_test_support support/scenario.cc)
target_link_libraries(harq_test_support PUBLIC harq_core GTest::gmock GTest::gtest_main)

file(GLOB core_test_sources CONFIGURE_DEPENDS config/*.cc schedule/*.cc codebook/*.cc rules/*.cc
     verdict/*.cc import/*.cc generate/*.cc *.cc)
add_executable(core_tests ${core_test_sources})
target_link_libraries(core_tests PRIVATE harq_test_support)
# Test code gains nothing from the optimiser, and compiles in half the time without it.
target_compile_options(core_tests PRIVATE -O0)
include(GoogleTest)
gtest_discover_tests(core_tests DISCOVERY_MODE PRE_TEST)

add_executable(thread_tests threads/shared_oracle_test.cc)
target_link_libraries(thread_tests PRIVATE harq_core GTest::gtest_main)
target_compile_options(thread_tests PRIVATE -O0)
add_test(NAME thread_tests COMMAND thread_tests)

add_subdirectory(reference)

add_executable(shortcut_tests shortcuts/shortcuts_test.cc)
target_link_libraries(shortcut_tests PRIVATE harq_compare harq_server)
add_test(NAME shortcut_tests COMMAND shortcut_tests)

add_subdirectory(bench)
add_subdirectory(cli)

find_program(PYTEST NAMES pytest-3 pytest REQUIRED)
add_test(NAME end_to_end COMMAND ${PYTEST} -q -p no:cacheprovider ${CMAKE_CURRENT_SOURCE_DIR}/e2e)
set_tests_properties(end_to_end PROPERTIES ENVIRONMENT HARQ_BIN=${CMAKE_RUNTIME_OUTPUT_DIRECTORY})
add_test(NAME package COMMAND ${PYTEST} -q -p no:cacheprovider ${CMAKE_CURRENT_SOURCE_DIR}/package)
set_tests_properties(package PROPERTIES ENVIRONMENT HARQ_BUILD=${PROJECT_BINARY_DIR})
