// Two codebooks by priority, and sub-slots. TS 38.213 9, 9.1 and 9.2.3.
#include "tests/support/scenario.h"

namespace harq::testing {
namespace {

Scenario TwoPriorities(const std::string& high = "") {
  return Scenario::Type2().Rrc(
      "high_priority { codebook: CODEBOOK_DYNAMIC dl_data_to_ul_ack: [2, 3, 4, 5] " + high + " }");
}

// Indicator 0 is on symbols 0 and 1, and indicator 1 on symbols 5 and 6.
std::string EarlyAndLate(const std::string& field) {
  return field +
         " { resources { id: 0 length: 2 } resources { id: 1 start: 5 length: 2 } resource_sets { "
         "resources: [0, 1] } }";
}

TEST(Priorities, EachHasItsOwnCountAndCodebookType) {
  const Scenario scenario = TwoPriorities("codebook: CODEBOOK_SEMI_STATIC")
                                .Trace(
                                    "dl_dcis { slot: 0 k1: 4 priority: 1 } "
                                    "dl_dcis { slot: 1 k1: 4 harq_process: 1 } dl_dcis { slot: 2 "
                                    "k1: 3 harq_process: 2 tb1_ok: false }");
  EXPECT_EQ(scenario.Bits(), "4h:0100 5:10");
  EXPECT_THAT(scenario.Findings(), IsEmpty());
}

TEST(Priorities, SpsHasThatOfItsConfiguration) {
  EXPECT_EQ(
      TwoPriorities()
          .Bwp("sps { period_ms: 10 harq_processes: 1 priority: 1 }")
          .Trace(
              "sps_pdschs { slot: 0 k1: 4 } "
              "dl_dcis { slot: 5 k1: 4 format: DCI_FORMAT_1_0 purpose: DCI_PURPOSE_SPS_RELEASE }")
          .Bits(),
      "4h:1 9h:1");
}

TEST(Priorities, EachHasItsOwnCbgs) {
  EXPECT_EQ(
      TwoPriorities()
          .Cell("max_cbgs: 4 high_priority_max_cbgs: 0")
          .Trace("dl_dcis { slot: 0 k1: 4 priority: 1 } dl_dcis { slot: 1 k1: 4 harq_process: 1 }")
          .Bits(),
      "4h:1 5:1111");
}

TEST(Priorities, AnOverlapCancelsTheLowerOne) {
  const Scenario scenario = TwoPriorities()
                                .Bwp(EarlyAndLate("pucch"))
                                .Bwp(EarlyAndLate("high_priority_pucch"))
                                .Trace("dl_dcis { slot: 0 k1: 4 pucch_resource_indicator: 1 }");
  const auto with = [&](const std::string& fields) {
    return scenario.Trace("dl_dcis { slot: 1 k1: 3 harq_process: 1 priority: 1 " + fields + " }");
  };
  EXPECT_EQ(with("pucch_resource_indicator: 0").Bits(), "4h:1 4:1");
  EXPECT_THAT(with("pucch_resource_indicator: 0").Findings(), IsEmpty());
  EXPECT_EQ(with("pucch_resource_indicator: 1").Bits(), "4h:1 4:");
  EXPECT_TRUE(with("pucch_resource_indicator: 1").Answer().reports(1).cancelled());
  EXPECT_EQ(with("pucch_resource_indicator: 1 missed: true").Bits(), "4h: 4:1");
  EXPECT_EQ(with("").Bits(), "4h:1 4:1");
  EXPECT_THAT(with("").Findings(), ElementsAre("RULE_PRIORITY_OVERLAP trace.dl_dcis[0]?"));
}

TEST(Priorities, APuschCarriesItsOwnPriorityAndCancelsTheLower) {
  const v1::EvaluateResponse response =
      TwoPriorities()
          .Trace(
              "dl_dcis { slot: 0 k1: 4 } dl_dcis { slot: 1 k1: 3 harq_process: 1 priority: 1 } "
              "ul_dcis { slot: 0 priority: 1 }")
          .Answer();
  EXPECT_EQ(response.reports(0).channel(), v1::CHANNEL_PUSCH);
  EXPECT_TRUE(response.reports(1).cancelled());
}

TEST(Priorities, Type3RecoversWhatWasCancelled) {
  EXPECT_EQ(TwoPriorities()
                .Rrc("one_shot_feedback {}")
                .Cell("dl_harq_processes: 2")
                .Trace("dl_dcis { slot: 0 k1: 4 } ul_dcis { slot: 0 priority: 1 } "
                       "dl_dcis { slot: 6 k1: 3 purpose: DCI_PURPOSE_ONE_SHOT_REQUEST }")
                .Bits(),
            "4: 9:10");
}

TEST(Subslots, K1CountsFromTheSubslotInWhichThePdschEnds) {
  const Scenario scenario =
      Scenario::Type2()
          .Rrc("subslot_symbols: 7 ue { multiple_pdschs_per_slot: true }")
          .Bwp(kHalfSlots)
          .Trace(
              "dl_dcis { slot: 0 k1: 4 } dl_dcis { slot: 0 symbol: 7 tdra_row: 1 k1: 4 "
              "harq_process: 1 tb1_ok: false } dl_dcis { slot: 1 k1: 3 harq_process: 2 }");
  EXPECT_EQ(scenario.Bits(), "2.0:1 2.1:01");
  EXPECT_EQ(scenario.Answer().dl_dcis(1).feedback_subslot(), 1);
  EXPECT_THAT(scenario.Findings(), IsEmpty());
}

TEST(Subslots, Type1KeepsTheRowsThatEndWhereAK1LeadsFrom) {
  // From sub-slot 6, K1 4 reaches the first half of slot 1, and 5 and 6 both halves of slot 0.
  const Scenario scenario = Scenario::Type1()
                                .Rrc(
                                    "subslot_symbols: 7 dl_data_to_ul_ack: [4, 5, 6] ue { "
                                    "multiple_pdschs_per_slot: true }")
                                .Bwp(kHalfSlots);
  EXPECT_EQ(scenario.Trace("dl_dcis { slot: 0 symbol: 7 tdra_row: 1 k1: 5 }").Bits(), "3.0:010");
  const v1::GetType1LayoutResponse layout = scenario.Layout(3);
  ASSERT_EQ(layout.pruned_rows_size(), 2);
  EXPECT_EQ(layout.pruned_rows(0).reason(), v1::PRUNE_REASON_OTHER_SUBSLOT);
}

TEST(Subslots, APuschCarriesOnlyWhatItOverlaps) {
  const auto channel = [](const char* k1) {
    return Scenario::Type2()
        .Rrc("subslot_symbols: 7")
        .Bwp("pusch_rows { puschs { k2: 4 length: 7 } }")
        .Trace(std::string("ul_dcis { slot: 0 } dl_dcis { slot: 0 k1: ") + k1 + " }")
        .OnlyReport()
        .channel();
  };
  EXPECT_EQ(channel("7"), v1::CHANNEL_PUSCH);
  EXPECT_EQ(channel("8"), v1::CHANNEL_PUCCH);
}

TEST(Priorities, RefusalsNameTheField) {
  EXPECT_THAT(Scenario::Type2().Trace("dl_dcis { k1: 4 priority: 1 }").Refusal(),
              HasSubstr("trace.dl_dcis[0].priority: needs rrc.high_priority"));
  EXPECT_THAT(
      TwoPriorities().Trace("dl_dcis { k1: 4 priority: 1 format: DCI_FORMAT_1_0 }").Refusal(),
      HasSubstr("trace.dl_dcis[0].priority"));
  EXPECT_THAT(TwoPriorities("subslot_symbols: 6").Refusal(),
              HasSubstr("rrc.high_priority.subslot_symbols"));
  EXPECT_THAT(Scenario::Type2().Trace("observed { subslot: 1 }").Refusal(),
              HasSubstr("trace.observed[0].subslot"));
  EXPECT_THAT(Scenario::Type2().Rrc("subslot_symbols: 7 k_offset_ms: 1").Refusal(),
              StartsWith("UNIMPLEMENTED: rrc.k_offset_ms"));
}

}  // namespace
}  // namespace harq::testing
