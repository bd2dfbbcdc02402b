// PDSCH groups and the inapplicable K1, TS 38.213 9.1.3 and 9.1.3.3.
#include "tests/support/scenario.h"

namespace harq::testing {
namespace {

Scenario Grouped(const std::string& rrc = "") {
  return Scenario::Type2().Rrc(
      "codebook: CODEBOOK_ENHANCED_DYNAMIC dl_data_to_ul_ack: [-1, 2, 3, 4] " + rrc);
}

constexpr const char* kTwoInGroup0 =
    "dl_dcis { slot: 0 k1: 4 } dl_dcis { slot: 1 k1: 3 harq_process: 1 tb1_ok: false }";

TEST(EnhancedType2, AGroupIsSentAgainUntilItsNfiChanges) {
  const Scenario scenario = Grouped()
                                .Trace(kTwoInGroup0)
                                .Trace(
                                    "dl_dcis { slot: 5 k1: 4 harq_process: 2 } dl_dcis { slot: 10 "
                                    "k1: 4 group { nfi: 1 } }");
  EXPECT_EQ(scenario.Bits(), "4:10 9:101 14:1");
  EXPECT_EQ(scenario.Answer().dl_dcis(2).counter_dai(), 2);
  EXPECT_EQ(scenario.Answer().dl_dcis(3).counter_dai(), 0);
  EXPECT_THAT(scenario.Findings(), IsEmpty());
}

TEST(EnhancedType2, Group0ComesFirstWhicheverIsScheduled) {
  const Scenario scenario =
      Grouped()
          .Trace(kTwoInGroup0)
          .Trace("dl_dcis { slot: 5 k1: 4 harq_process: 2 group { index: 1 request_both: true } }");
  EXPECT_EQ(scenario.Bits(), "4:10 9:101");
  EXPECT_EQ(scenario.Answer().reports(1).explanation(2).pdsch_group(), 1);
  EXPECT_EQ(scenario.Answer().reports(1).power_control_bits(), 3);
}

TEST(EnhancedType2, TheOtherGroupsTotalDaiRevealsItsLastDci) {
  const std::string trace =
      "dl_dcis { slot: 0 k1: 4 } dl_dcis { slot: 1 k1: 3 harq_process: 1 missed: true } "
      "dl_dcis { slot: 5 k1: 4 harq_process: 2 group { index: 1 request_both: true } }";
  EXPECT_EQ(Grouped().Trace(trace).Bits(), "4:1 9:11");
  EXPECT_EQ(Grouped("nfi_total_dai_included: true").Trace(trace).Bits(), "4:1 9:101");
  EXPECT_EQ(
      Grouped("nfi_total_dai_included: true").Trace(trace).Answer().dl_dcis(2).other_total_dai(),
      1);
}

TEST(EnhancedType2, TheOtherGroupsNfiShowsThatAllItsNewDcisWereMissed) {
  EXPECT_EQ(
      Grouped("nfi_total_dai_included: true")
          .Trace(kTwoInGroup0)
          .Trace("dl_dcis { slot: 5 k1: 4 group { nfi: 1 } missed: true } "
                 "dl_dcis { slot: 6 k1: 3 harq_process: 2 group { index: 1 request_both: true } }")
          .Bits(),
      "4:10 9:01");
}

TEST(EnhancedType2, Dci10JoinsGroup0OnlyBesideADciWithAnNfi) {
  const Scenario scenario =
      Grouped()
          .Trace(kTwoInGroup0)
          .Trace("dl_dcis { slot: 5 k1: 4 harq_process: 2 format: DCI_FORMAT_1_0 }");
  EXPECT_EQ(scenario.Bits(), "4:10 9:1");
  EXPECT_EQ(scenario.Trace("dl_dcis { slot: 6 k1: 3 harq_process: 3 }").Bits(), "4:10 9:1011");
}

TEST(EnhancedType2, TheUlDaiClosesOneGroupOrEach) {
  const std::string trace =
      "dl_dcis { slot: 0 k1: 4 } dl_dcis { slot: 0 symbol: 1 cell: 1 k1: 4 group { index: 1 "
      "request_both: true } }";
  const Scenario one =
      Grouped().AddCell().Trace(trace).Trace("ul_dcis { slot: 0 symbol: 2 dai: 1 }");
  EXPECT_EQ(one.Bits(), "4:101");
  EXPECT_THAT(one.Findings(), ElementsAre("RULE_UL_DAI trace.ul_dcis[0]"));
  EXPECT_EQ(Grouped("ul_total_dai_included: true")
                .AddCell()
                .Trace(trace)
                .Trace("ul_dcis { slot: 0 symbol: 2 dai: 0 second_group_dai: 2 }")
                .Bits(),
            "4:1100");
}

TEST(EnhancedType2, TheLastDciMustRequestEveryGroupThatIsDue) {
  const Scenario scenario = Grouped().Trace(
      "dl_dcis { slot: 0 k1: 4 } dl_dcis { slot: 1 k1: 3 harq_process: 1 tb1_ok: false group { "
      "index: 1 } }");
  EXPECT_EQ(scenario.Bits(), "4:0");
  EXPECT_THAT(scenario.Findings(), ElementsAre("RULE_PDSCH_GROUP trace.dl_dcis[1]"));
}

TEST(EnhancedType2, AWrongTotalDaiOfTheOtherGroupIsAFinding) {
  EXPECT_THAT(
      Grouped("nfi_total_dai_included: true")
          .Trace(kTwoInGroup0)
          .Trace("dl_dcis { slot: 5 k1: 4 harq_process: 2 group { index: 1 other_total_dai: 0 } }")
          .Findings(),
      ElementsAre("RULE_TOTAL_DAI trace.dl_dcis[2]"));
}

TEST(InapplicableK1, WaitsForADciThatReportsItsGroup) {
  const Scenario scenario =
      Grouped()
          .Trace(
              "dl_dcis { slot: 0 k1: -1 tb1_ok: false } dl_dcis { slot: 1 k1: 3 cell: 1 group { "
              "index: 1 } } dl_dcis { slot: 5 k1: 4 harq_process: 1 }")
          .AddCell();
  EXPECT_EQ(scenario.Bits(), "4:1 9:01");
  EXPECT_EQ(scenario.Answer().dl_dcis(0).feedback_slot(), 9);
}

TEST(InapplicableK1, AUeThatMissesTheSecondDciTakesTheNextOnesSlot) {
  const Scenario scenario = Scenario::Type2()
                                .Rrc("dl_data_to_ul_ack: [-1, 4]")
                                .Trace(
                                    "dl_dcis { slot: 0 k1: -1 } "
                                    "dl_dcis { slot: 1 k1: 4 harq_process: 1 missed: true } "
                                    "dl_dcis { slot: 6 k1: 4 harq_process: 2 }");
  // Both of the UE's DCIs have counter DAI 0, so it reads a wrap between them.
  EXPECT_EQ(scenario.Bits(), "5: 10:10001");
  EXPECT_EQ(scenario.Answer().reports(0).gnb_size(), 2);
  EXPECT_EQ(scenario.Answer().reports(1).gnb_size(), 1);
}

TEST(InapplicableK1, MustNotOvertakeSps) {
  const std::string trace =
      "dl_dcis { slot: 0 k1: -1 } sps_pdschs { slot: 1 k1: 2 } dl_dcis { slot: 2 k1: 4 "
      "harq_process: 1 }";
  EXPECT_EQ(Scenario::Type2().Bwp(kSps).Trace(trace).Bits(), "3:1 6:1");
  EXPECT_THAT(Grouped().Bwp(kSps).Trace(trace).Refusal(),
              StartsWith("UNIMPLEMENTED: trace.dl_dcis[0]"));
}

TEST(EnhancedType2, RefusalsNameTheField) {
  EXPECT_THAT(Scenario::Type2().Trace("dl_dcis { k1: 4 group {} }").Refusal(),
              HasSubstr("trace.dl_dcis[0].group"));
  EXPECT_THAT(Grouped().Trace("dl_dcis { k1: 4 group { other_nfi: 1 } }").Refusal(),
              HasSubstr("trace.dl_dcis[0].group.other_nfi"));
  EXPECT_THAT(Grouped("ul_total_dai_included: true").Trace("ul_dcis { dai: 0 }").Refusal(),
              HasSubstr("trace.ul_dcis[0].second_group_dai"));
  EXPECT_THAT(Scenario::Type2().Rrc("nfi_total_dai_included: true").Refusal(),
              HasSubstr("rrc.nfi_total_dai_included"));
}

}  // namespace
}  // namespace harq::testing
