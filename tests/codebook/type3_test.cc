// The one-shot codebook, TS 38.213 9.1.4.
#include "tests/support/scenario.h"

namespace harq::testing {
namespace {

Scenario OneShot(const std::string& config = "") {
  return Scenario::Type2().Rrc("one_shot_feedback { " + config + " }").Cell("dl_harq_processes: 4");
}

constexpr const char* kRequestFor14 =
    "dl_dcis { slot: 10 k1: 4 purpose: DCI_PURPOSE_ONE_SHOT_REQUEST }";

TEST(Type3, HasABitForEachProcessInOrder) {
  const Scenario scenario = OneShot().Trace(
      "dl_dcis { slot: 0 k1: 4 harq_process: 2 } "
      "dl_dcis { slot: 1 k1: 3 harq_process: 0 tb1_ok: false } dl_dcis { slot: 2 k1: 2 "
      "harq_process: 3 one_shot_request: true }");
  const v1::Report report = scenario.OnlyReport();
  EXPECT_EQ(report.bits(), "0011");
  EXPECT_EQ(report.codebook_type(), v1::CODEBOOK_TYPE_3);
  EXPECT_EQ(report.power_control_bits(), 4);
  EXPECT_THAT(scenario.Explanation(),
              ElementsAre("DCI 1, cell 0, HARQ 0: CRC failed", "cell 0, HARQ 1: nothing scheduled",
                          "DCI 0, cell 0, HARQ 2: decoded", "DCI 2, cell 0, HARQ 3: decoded"));
  EXPECT_THAT(scenario.Findings(), IsEmpty());
}

TEST(Type3, WithoutNdiWhatWasReportedIsNack) {
  EXPECT_EQ(
      OneShot()
          .Trace(
              "dl_dcis { slot: 0 k1: 4 harq_process: 1 } dl_dcis { slot: 8 k1: 6 harq_process: 2 } "
              "dl_dcis { slot: 20 k1: 4 purpose: DCI_PURPOSE_ONE_SHOT_REQUEST }")
          .Trace(kRequestFor14)
          .Bits(),
      "4:1 14:0010 24:0000");
}

TEST(Type3, WithNdiEachResultIsRepeatedBesideItsNdi) {
  EXPECT_EQ(OneShot("ndi: true")
                .Trace("dl_dcis { slot: 0 k1: 4 harq_process: 1 tb1_ndi: true } "
                       "dl_dcis { slot: 1 k1: 3 harq_process: 3 tb1_ndi: true tb1_ok: false } "
                       "dl_dcis { slot: 2 k1: 2 tb1_ndi: false } "
                       "dl_dcis { slot: 6 k1: 8 harq_process: 1 tb1_ndi: false missed: true }")
                .Trace(kRequestFor14)
                .Bits(),
            "4:101 14:10110001");
}

TEST(Type3, StartsFromTheInitialState) {
  const Scenario scenario =
      OneShot()
          .Trace(kRequestFor14)
          .Trace(
              "initial_processes { harq_process: 0 blocks { decoded: true } } "
              "initial_processes { harq_process: 1 blocks { decoded: true } reported: true } "
              "initial_processes { harq_process: 3 blocks { decoded: true } } "
              "dl_dcis { slot: 8 k1: 6 harq_process: 3 tb1_ok: false }");
  EXPECT_EQ(scenario.Bits(), "14:1000");
  EXPECT_EQ(scenario.OnlyReport().explanation(1).reason(), v1::BIT_REASON_ALREADY_REPORTED);
  EXPECT_EQ(scenario.OnlyReport().explanation(1).initial_process(), 1);
}

TEST(Type3, CbgsAreRepeatedForAPdschWithoutThem) {
  EXPECT_EQ(OneShot("cbg: true")
                .Cell("dl_harq_processes: 2 max_cbgs: 4")
                .Trace(kRequestFor14)
                .Trace("dl_dcis { slot: 7 k1: 7 tb1_cbg_ok: [true, false, true] } dl_dcis { slot: "
                       "8 k1: 6 harq_process: 1 format: DCI_FORMAT_1_0 }")
                .Bits(),
            "14:10101111");
}

TEST(Type3, SpatialBundlingAppliesWithoutNdiOnly) {
  const auto bits = [](const char* config) {
    return OneShot(config)
        .Rrc("spatial_bundling_pucch: true")
        .Cell("dl_harq_processes: 2")
        .Bwp("max_codewords: 2")
        .Trace(kRequestFor14)
        .Trace(
            "dl_dcis { slot: 7 k1: 7 tb2_ok: false tb1_ndi: false tb2_ndi: true } dl_dcis { slot: "
            "8 k1: 6 harq_process: 1 tb1_ndi: true }")
        .Bits();
  };
  EXPECT_EQ(bits(""), "14:01");
  EXPECT_EQ(bits("ndi: true"), "14:10011100");
}

TEST(Type3, EnhancedReportsTheNamedSubset) {
  const Scenario scenario =
      OneShot(
          "enhanced { cells { cell: 1 } } enhanced { index: 3 cells { harq_processes: [3, 1] } "
          "cells { cell: 1 harq_processes: 0 } }")
          .AddCell("dl_harq_processes: 2")
          .Trace("dl_dcis { slot: 0 k1: 4 harq_process: 3 } dl_dcis { slot: 1 k1: 3 cell: 1 }");
  const Scenario third = scenario.Trace(
      "dl_dcis { slot: 2 k1: 2 purpose: DCI_PURPOSE_ONE_SHOT_REQUEST enhanced_type3_index: 3 }");
  EXPECT_EQ(third.Bits(), "4:011");
  EXPECT_THAT(third.Findings(), IsEmpty());
  const Scenario first =
      scenario.Trace("dl_dcis { slot: 2 k1: 2 purpose: DCI_PURPOSE_ONE_SHOT_REQUEST }");
  EXPECT_EQ(first.Bits(), "4:10");
  EXPECT_THAT(first.Findings(), ElementsAre("RULE_ONE_SHOT_REQUEST trace.dl_dcis[0]"));
}

TEST(Type3, NamesAMissedDciBehindANack) {
  EXPECT_EQ(OneShot()
                .Trace("dl_dcis { slot: 8 k1: 6 missed: true }")
                .Trace(kRequestFor14)
                .Explanation()[0],
            "DCI 0, cell 0, HARQ 0: DCI missed");
}

TEST(Type3, AMissedRequestLeavesTheUsualCodebook) {
  const v1::Report report = OneShot()
                                .Trace(
                                    "dl_dcis { slot: 0 k1: 4 } dl_dcis { slot: 1 k1: 3 purpose: "
                                    "DCI_PURPOSE_ONE_SHOT_REQUEST missed: true }")
                                .OnlyReport();
  EXPECT_EQ(report.bits(), "1");
  EXPECT_EQ(report.gnb_size(), 4);
}

TEST(Type3, APdschThatIsDueLaterCountsOnceItIsProcessed) {
  // N1 is 10 symbols, so the PDSCH of slot 12 is ready for slot 14 and that of slot 13 is not.
  EXPECT_EQ(OneShot()
                .Trace(kRequestFor14)
                .Trace("dl_dcis { slot: 12 k1: 8 } dl_dcis { slot: 13 k1: 7 harq_process: 1 }")
                .Bits(),
            "14:1000 20:11");
}

TEST(Type3, CollectsWhatAnInapplicableK1LeftUnderType1) {
  const Scenario scenario = Scenario::Type1()
                                .Rrc("dl_data_to_ul_ack: [-1, 4] one_shot_feedback {}")
                                .Cell("dl_harq_processes: 2")
                                .Trace("dl_dcis { slot: 0 timing_indicator: 0 harq_process: 1 }");
  EXPECT_THAT(scenario.Findings(), ElementsAre("RULE_FEEDBACK_PENDING trace.dl_dcis[0]?"));
  EXPECT_TRUE(scenario.Answer().dl_dcis(0).feedback_pending());
  EXPECT_EQ(scenario.Trace(kRequestFor14).Bits(), "14:01");
}

TEST(Type3, AVerdictFindsTheMissedRequest) {
  const v1::Cause cause = OneShot()
                              .Trace("dl_dcis { slot: 8 k1: 6 } observed { slot: 14 bits: '1' }")
                              .Trace(kRequestFor14)
                              .OnlyReport()
                              .verdict()
                              .best_cause();
  EXPECT_EQ(cause.kind(), v1::CAUSE_KIND_MISSED_DCIS);
  EXPECT_THAT(cause.missed_dcis(), ElementsAre(1));
}

TEST(Type3, RefusalsNameTheField) {
  EXPECT_THAT(
      Scenario::Type2().Trace(kRequestFor14).Refusal(),
      StartsWith("INVALID_ARGUMENT: trace.dl_dcis[0].purpose: needs rrc.one_shot_feedback"));
  EXPECT_THAT(OneShot("ndi: true").Trace("dl_dcis { k1: 4 one_shot_request: true }").Refusal(),
              HasSubstr("trace.dl_dcis[0]: needs tb1_ndi"));
  EXPECT_THAT(
      OneShot().Trace("dl_dcis { k1: 4 one_shot_request: true enhanced_type3_index: 1 }").Refusal(),
      HasSubstr("trace.dl_dcis[0].enhanced_type3_index"));
  EXPECT_THAT(
      OneShot().Trace("dl_dcis { k1: 4 one_shot_request: true format: DCI_FORMAT_1_0 }").Refusal(),
      HasSubstr("trace.dl_dcis[0].one_shot_request"));
  EXPECT_THAT(OneShot("enhanced { cells { harq_processes: 4 } }").Refusal(),
              HasSubstr("rrc.one_shot_feedback.enhanced[0].cells[0].harq_processes[0]"));
  EXPECT_THAT(
      OneShot().Trace("initial_processes { blocks {} } initial_processes { blocks {} }").Refusal(),
      HasSubstr("trace.initial_processes[1].harq_process"));
}

}  // namespace
}  // namespace harq::testing
