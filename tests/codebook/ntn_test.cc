// K_offset and disabled feedback, TS 38.213 9, 9.1.2 and 9.1.3.
#include "tests/support/scenario.h"

namespace harq::testing {
namespace {

constexpr const char* kMiddleOneOnProcess1 =
    "dl_dcis { slot: 0 k1: 4 } dl_dcis { slot: 1 k1: 3 harq_process: 1 } dl_dcis { slot: 2 k1: 2 "
    "harq_process: 2 }";

TEST(Ntn, KOffsetDelaysReportsAndPuschs) {
  const Scenario scenario = Scenario::Type1()
                                .Rrc("k_offset_ms: 20 dl_data_to_ul_ack: [3, 4]")
                                .Trace("dl_dcis { slot: 0 k1: 4 } ul_dcis { slot: 0 dai: 1 }");
  EXPECT_EQ(scenario.Bits(), "44:10");
  EXPECT_EQ(scenario.OnlyReport().channel(), v1::CHANNEL_PUSCH);
}

TEST(Ntn, AProcessIsFreeOnceItsAdvancedPucchIsOver) {
  const auto findings = [](const char* advance) {
    return Scenario::Type2()
        .Rrc("k_offset_ms: 20")
        .Cell(advance)
        .Trace("dl_dcis { slot: 0 k1: 4 } dl_dcis { slot: 8 k1: 4 }")
        .Findings();
  };
  EXPECT_THAT(findings("timing_advance_us: 19000"), IsEmpty());
  EXPECT_THAT(findings(""), IsEmpty());
  EXPECT_THAT(findings("timing_advance_us: 17000"),
              ElementsAre("RULE_HARQ_PROCESS_BUSY trace.dl_dcis[1]"));
}

TEST(Ntn, Type2LeavesADisabledProcessOut) {
  const Scenario scenario =
      Scenario::Type2().Cell("feedback_disabled_processes: 1").Trace(kMiddleOneOnProcess1);
  EXPECT_EQ(scenario.Bits(), "4:11");
  EXPECT_FALSE(scenario.Answer().dl_dcis(1).has_counter_dai());
  EXPECT_EQ(scenario.Answer().dl_dcis(2).counter_dai(), 1);
}

TEST(Ntn, Type1HasNackForItOrNoCodebookAtAll) {
  const Scenario scenario =
      Scenario::Type1().Rrc("dl_data_to_ul_ack: [2, 3, 4]").Cell("feedback_disabled_processes: 1");
  const v1::Report report = scenario.Trace(kMiddleOneOnProcess1).OnlyReport();
  EXPECT_EQ(report.bits(), "101");
  EXPECT_EQ(report.power_control_bits(), 2);
  EXPECT_EQ(report.explanation(1).reason(), v1::BIT_REASON_FEEDBACK_DISABLED);
  EXPECT_EQ(scenario.Trace("dl_dcis { slot: 1 k1: 3 harq_process: 1 }").Bits(), "4:");
}

TEST(Ntn, Type3LeavesItOut) {
  EXPECT_EQ(Scenario::Type2()
                .Rrc("one_shot_feedback {}")
                .Cell("dl_harq_processes: 4 feedback_disabled_processes: 1")
                .Trace("dl_dcis { k1: 4 harq_process: 2 one_shot_request: true }")
                .Bits(),
            "4:010");
}

TEST(Ntn, TheFirstSpsPdschMayStillBeAnswered) {
  const Scenario scenario = Scenario::Type2()
                                .Bwp(kSps)
                                .Cell("feedback_disabled_processes: [14, 15]")
                                .Trace(
                                    "dl_dcis { k1: 4 purpose: DCI_PURPOSE_SPS_ACTIVATION } "
                                    "sps_pdschs { slot: 20 k1: 4 }");
  EXPECT_EQ(scenario.Bits(), "4: 24:");
  EXPECT_EQ(scenario.Cell("feedback_for_sps_activation: true").Bits(), "4:1 24:");
}

TEST(Ntn, ADisabledProcessIsBusyUntilItsPdschIsProcessed) {
  const Scenario scenario =
      Scenario::Type2().Cell("feedback_disabled_processes: 0").Trace("dl_dcis { slot: 0 k1: 8 }");
  EXPECT_THAT(scenario.Trace("dl_dcis { slot: 1 k1: 8 }").Findings(),
              ElementsAre("RULE_HARQ_PROCESS_BUSY trace.dl_dcis[1]"));
  EXPECT_THAT(scenario.Trace("dl_dcis { slot: 2 k1: 8 }").Findings(), IsEmpty());
}

}  // namespace
}  // namespace harq::testing
