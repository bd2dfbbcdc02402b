# Not linked with harq_core: the comparison is worth only as much as the two are independent.
add_library(
  harq_reference
  cancellation.cc
  codebook.cc
  config.cc
  dai.cc
  downlink.cc
  feedback.cc
  inapplicable_k1.cc
  multiplexing.cc
  nfi.cc
  pucch.cc
  reference.cc
  schedule.cc
  slot_format.cc
  sps.cc
  tables.cc
  type1.cc
  type1_occasions.cc
  type2.cc
  type2_fields.cc
  type2_groups.cc
  type3.cc
  uplink.cc)
target_link_libraries(harq_reference PUBLIC harq_proto)

add_library(
  harq_random_scenario
  random/context.cc
  random/downlink.cc
  random/feature_context.cc
  random/feature_fields.cc
  random/feature_undefined.cc
  random/pucch.cc
  random/scenario.cc
  random/slot_formats.cc
  random/tables.cc
  random/undefined.cc
  random/uplink.cc)
target_link_libraries(harq_random_scenario PUBLIC harq_proto PRIVATE harq_reference)

find_package(GTest CONFIG REQUIRED)
add_library(harq_compare compare.cc)
target_link_libraries(harq_compare PUBLIC harq_core harq_random_scenario harq_reference
                                          GTest::gtest_main)

add_executable(reference_tests exhaustive_test.cc features_test.cc properties_test.cc random_test.cc
                               regressions_test.cc)
target_link_libraries(reference_tests PRIVATE harq_compare)
add_test(NAME reference_tests COMMAND reference_tests)
