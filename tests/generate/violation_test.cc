#include "tests/generate/traffic.h"

namespace harq::testing {
namespace {

// A context that has what the rule is about.
Scenario ContextToBreak(v1::Rule rule) {
  Scenario tdd = Scenario::Type2().Cell(kDddsu).Bwp(kHalfSlots);
  const char* multi_pusch =
      "pusch_rows { puschs { k2: 2 length: 14 } puschs { k2: 5 length: 14 } } "
      "pusch_rows { puschs { k2: 3 length: 14 } puschs { k2: 4 length: 14 } }";
  switch (rule) {
    case v1::RULE_TOTAL_DAI: return tdd.AddCell();
    case v1::RULE_PDSCH_SPAN_OVERLAP:
    case v1::RULE_SINGLE_SLIV_REQUIRED:
    case v1::RULE_OUT_OF_ORDER_PDSCH:
      return Scenario::Type2().Bwp(kSps).Bwp(
          "multi_pdsch_rows { pdschs { sliv: 40 } pdschs { k0: 3 sliv: 40 } } "
          "multi_pdsch_rows { pdschs { k0: 1 sliv: 40 } }");
    case v1::RULE_PUSCH_SPAN_OVERLAP:
    case v1::RULE_OUT_OF_ORDER_PUSCH: return Scenario::Type2().Bwp(multi_pusch);
    case v1::RULE_PUSCHS_PER_SLOT:
      return Scenario::Type2()
          .Rrc("dl_data_to_ul_ack: [8, 12]")
          .Bwp(
              "scs_khz: 480 pusch_rows { puschs { k2: 12 length: 7 } } "
              "pusch_rows { puschs { k2: 12 start: 7 length: 7 } }");
    case v1::RULE_HARQ_PROCESS_RANGE: return tdd.Cell("dl_harq_processes: 8");
    case v1::RULE_SPECIAL_FIELDS:
    case v1::RULE_SPS_RELEASE_TIMING: return tdd.Bwp(kSps);
    case v1::RULE_PUSCH_PREPARATION_TIME:
      return Scenario::Type2().Bwp("pusch_rows { puschs { k2: 1 length: 14 } }");
    case v1::RULE_TYPE1_OCCASION: return Scenario::Type1().Cell(kDddsu).Bwp(kHalfSlots);
    case v1::RULE_FEEDBACK_LOST_TO_BWP_SWITCH: return tdd.AddBwp();
    case v1::RULE_REPORTS_SHARE_PUSCH: return Scenario::Type2().AddCell().Bwp("scs_khz: 15");
    case v1::RULE_PUCCH_RESOURCE:
    case v1::RULE_PUCCH_PAYLOAD:
      return Scenario::Type2().Bwp(
          "pucch { resources { id: 0 format: 1 length: 14 } resource_sets { resources: 0 } }");
    case v1::RULE_PRIORITY_OVERLAP:
      return tdd.Rrc("high_priority { codebook: CODEBOOK_DYNAMIC dl_data_to_ul_ack: [3, 4] }");
    case v1::RULE_ONE_SHOT_REQUEST:
      return tdd.Rrc("one_shot_feedback { ndi: true }").Bwp("max_codewords: 2");
    case v1::RULE_CODEBOOK_RETRANSMISSION: return tdd.Rrc("codebook_retransmission: true");
    case v1::RULE_PDSCH_GROUP: return tdd.Rrc("codebook: CODEBOOK_ENHANCED_DYNAMIC");
    case v1::RULE_CROSS_CARRIER_TIME:
      return Scenario::Type2()
          .AddCell("scheduling_cell: 0")
          .Bwp(
              "scs_khz: 60 dci_formats: DCI_FORMAT_1_1 pdsch_rows { k0: 2 sliv: 40 } pdsch_rows { "
              "sliv: 40 }");
    case v1::RULE_FEEDBACK_PENDING: return tdd.Rrc("dl_data_to_ul_ack: [-1, 2, 3, 4, 5, 6]");
    default: return tdd;
  }
}

class Violation : public ::testing::TestWithParam<int> {};

TEST_P(Violation, IsFoundWhereItWasPlantedAndTheRestIsLegal) {
  const std::string& rule = v1::Rule_Name(static_cast<v1::Rule>(GetParam()));
  const Scenario scenario = ContextToBreak(static_cast<v1::Rule>(GetParam()));
  for (int seed = 0; seed < 5; ++seed) {
    SCOPED_TRACE(seed);
    const v1::GenerateTraceResponse generated =
        Generate(scenario, "violation: " + rule + " seed: " + std::to_string(seed));
    std::vector<std::string> planted;
    for (const v1::Finding& finding : generated.findings()) {
      planted.push_back(v1::Rule_Name(finding.rule()) + " " + finding.path() +
                        (finding.severity() == v1::SEVERITY_WARNING ? "?" : ""));
    }
    EXPECT_THAT(planted, ::testing::Contains(StartsWith(rule + " ")));
    EXPECT_EQ(scenario.Trace(generated.trace().DebugString()).Findings(), planted);
  }
}

const auto kNameOfRule = [](const auto& test) { return v1::Rule_Name(test.param); };

// The rule between the two ranges exists only under a variant.
INSTANTIATE_TEST_SUITE_P(Generate, Violation,
                         ::testing::Range<int>(v1::RULE_COUNTER_DAI,
                                               v1::RULE_RETRANSMISSION_PROCESS),
                         kNameOfRule);
INSTANTIATE_TEST_SUITE_P(GenerateFeatures, Violation,
                         ::testing::Range<int>(v1::RULE_RETRANSMISSION_PROCESS + 1,
                                               v1::Rule_ARRAYSIZE),
                         kNameOfRule);

TEST(Generate, TheNfiTogglesAroundAViolation) {
  const Scenario scenario = Scenario::Type2().Rrc("codebook: CODEBOOK_ENHANCED_DYNAMIC");
  for (int seed = 0; seed < 10; ++seed) {
    const v1::GenerateTraceResponse generated =
        Generate(scenario, "violation: RULE_HARQ_PROCESS_RANGE seed: " + std::to_string(seed));
    EXPECT_THAT(scenario.Trace(generated.trace().DebugString()).Findings(),
                ElementsAre(StartsWith("RULE_HARQ_PROCESS_RANGE ")))
        << seed;
  }
}

// A change of BWP or an activation must fit the SPS PDSCHs around it, wherever the burst falls.
TEST(Generate, AViolationIsPlantedAmongSps) {
  const Scenario scenario = Scenario::Type1().Cell(kDddsu).Bwp(kSps).AddBwp();
  for (const std::string rule : {"RULE_FEEDBACK_LOST_TO_BWP_SWITCH", "RULE_SPECIAL_FIELDS"}) {
    for (int seed = 0; seed < 40; ++seed) {
      EXPECT_EQ(GenerateRefusal(scenario, "violation: " + rule + " seed: " + std::to_string(seed)),
                "OK")
          << seed;
    }
  }
}

TEST(Generate, AViolationThatTheContextRulesOutIsRefused) {
  for (const std::string rule :
       {"RULE_PDSCH_ON_UPLINK", "RULE_TYPE1_OCCASION", "RULE_RETRANSMISSION_PROCESS"}) {
    EXPECT_THAT(
        GenerateRefusal(Scenario::Type2(), "violation: " + rule),
        ::testing::AllOf(StartsWith("INVALID_ARGUMENT: traffic.violation: "), HasSubstr(rule)));
  }
}

}  // namespace
}  // namespace harq::testing
