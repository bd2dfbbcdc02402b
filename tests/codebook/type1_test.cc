// The semi-static codebook. Expected bits are worked from TS 38.213 9.1.2.
#include "tests/support/scenario.h"

namespace harq::testing {
namespace {

// Slot 14 has occasions for slots 8, 9 and 10.
Scenario ThreeSlots() { return Scenario::Type1().Rrc("dl_data_to_ul_ack: [4, 6, 5, 4]"); }

constexpr const char* kFallback = "dl_dcis { slot: 9 k1: 5 format: DCI_FORMAT_1_0 ";

TEST(Type1, OneBitForEachK1InDescendingOrder) {
  EXPECT_THAT(
      ThreeSlots()
          .Trace("dl_dcis { slot: 10 k1: 4 } dl_dcis { slot: 8 k1: 6 missed: true }")
          .Explanation(),
      ElementsAre("DCI 1, cell 0, slot 8, HARQ 0: DCI missed", "cell 0, slot 9: nothing scheduled",
                  "DCI 0, cell 0, slot 10, HARQ 0: decoded"));
}

TEST(Type1, APdschIsAnsweredOnlyInItsOwnSlot) {
  EXPECT_EQ(ThreeSlots()
                .Trace("dl_dcis { slot: 9 k1: 5 } dl_dcis { slot: 10 k1: 5 harq_process: 1 }")
                .Bits(),
            "14:010 15:010");
}

TEST(Type1, NothingDetectedIsNothingSent) {
  const v1::Report report =
      ThreeSlots().Trace("dl_dcis { slot: 9 k1: 5 missed: true }").OnlyReport();
  EXPECT_EQ(report.bits(), "");
  EXPECT_EQ(report.gnb_size(), 3);
}

TEST(Type1, CellsFollowEachOtherWithTheirOwnCodewords) {
  const Scenario scenario =
      ThreeSlots()
          .AddBwp("max_codewords: 2")
          .AddCell()
          .Bwp("max_codewords: 2")
          .Trace(
              "dl_dcis { slot: 8 k1: 6 } dl_dcis { cell: 1 slot: 9 k1: 5 tb1_ok: false tb2_ok: "
              "true } dl_dcis { cell: 1 slot: 10 k1: 4 }");
  EXPECT_EQ(scenario.Bits(),
            "14:100"
            "000110");
  EXPECT_EQ(scenario.OnlyReport().power_control_bits(), 4);
  EXPECT_EQ(scenario.Rrc("spatial_bundling_pucch: true").Bits(),
            "14:100"
            "001");
  EXPECT_EQ(scenario.Rrc("spatial_bundling_pucch: true").OnlyReport().power_control_bits(), 3);
}

TEST(Type1, SeveralPdschsASlot) {
  const Scenario scenario = Scenario::Type1()
                                .Rrc("dl_data_to_ul_ack: 4")
                                .Bwp(kHalfSlots)
                                .Trace("dl_dcis { k1: 4 tdra_row: 1 }");
  const Scenario capable = scenario.Rrc("ue { multiple_pdschs_per_slot: true }");
  EXPECT_EQ(scenario.Bits(), "4:1");
  EXPECT_EQ(capable.Bits(), "4:01");
  EXPECT_EQ(capable.Cell("type1_multiple_pdschs_per_slot: false").Bits(), "4:1");
  EXPECT_EQ(scenario.Cell("type1_multiple_pdschs_per_slot: true").Bits(), "4:01");
}

TEST(Type1, AnAggregatedPdschSitsAtItsLastSlot) {
  EXPECT_EQ(ThreeSlots().Bwp("aggregation_factor: 2").Trace("dl_dcis { slot: 8 k1: 5 }").Bits(),
            "14:010");
}

TEST(Type1Cbg, ATbBitIsRepeatedAndCountedOnce) {
  const Scenario scenario =
      ThreeSlots()
          .Cell("max_cbgs: 2")
          .Bwp(kSps)
          .Trace(
              "dl_dcis { slot: 8 k1: 6 tb1_cbg_ok: [false, true] } dl_dcis { slot: 9 k1: 5 format: "
              "DCI_FORMAT_1_0 } sps_pdschs { slot: 10 k1: 4 }");
  EXPECT_EQ(scenario.Bits(),
            "14:01"
            "11"
            "11");
  EXPECT_EQ(scenario.OnlyReport().power_control_bits(), 2 + 1 + 1);
  EXPECT_EQ(scenario.Bwp("max_codewords: 2").Bits(),
            "14:0100"
            "1100"
            "1100");
}

TEST(Type1Cbg, OneCellAndOneOccasionNeedNoRepeats) {
  const Scenario scenario = Scenario::Type1().Rrc("dl_data_to_ul_ack: 5").Cell("max_cbgs: 4");
  const std::string no_fallback = std::string(kFallback) + "counter_dai: 1 }";
  EXPECT_EQ(scenario.Trace(no_fallback).Bits(), "14:1");
  EXPECT_EQ(scenario.AddCell().Trace(no_fallback).Bits(), "14:11110");
  EXPECT_EQ(scenario.Trace("dl_dcis { slot: 9 k1: 5 }").Bits(), "14:1111");
}

TEST(Type1MultiPdsch, EachPdschHasItsOccasion) {
  // K1 4 reaches slot 10, and the longest row three slots further back.
  const Scenario scenario = Scenario::Type1().Rrc("dl_data_to_ul_ack: 4").Bwp(kMultiPdsch);
  EXPECT_EQ(
      scenario.Trace("dl_dcis { slot: 7 k1: 4 tdra_row: 2 tb1_ok: [true, false, true, true] }")
          .Bits(),
      "14:1011");
  EXPECT_EQ(scenario.Trace("dl_dcis { slot: 9 k1: 4 tdra_row: 1 }").Bits(), "14:0011");
  EXPECT_EQ(scenario.Cell(kDddsu)
                .Trace("dl_dcis { slot: 7 k1: 4 tdra_row: 2 tb1_ok: [false, true, true, true] }")
                .Bits(),
            "14:01");
}

TEST(Type1MultiPdsch, BundlingAndsTheValidPdschsAtTheLastSliv) {
  const Scenario scenario = ThreeSlots()
                                .Cell(kDddsu)
                                .Cell("type1_time_bundling: true")
                                .Bwp(kMultiPdsch)
                                .Bwp("max_codewords: 2");
  // Slots 6 to 9, of which 8 and 9 are skipped. Row 2 keeps an occasion in all three slots.
  const Scenario traced = scenario.Trace(
      "dl_dcis { slot: 6 k1: 5 tdra_row: 2 tb1_ok: [true, true, false, false] tb2_ok: [true, "
      "false, true, true] }");
  EXPECT_EQ(traced.Bits(),
            "14:00"
            "10"
            "00");
  EXPECT_EQ(traced.OnlyReport().power_control_bits(), 2);
  EXPECT_EQ(traced.Rrc("spatial_bundling_pucch: true").Bits(), "14:000");
}

TEST(Type1Fallback, NeedsALoneDci10WithCounterOneOnThePrimaryCell) {
  const Scenario scenario = ThreeSlots().Bwp(kSps).AddCell();
  const std::string dci = kFallback;
  const v1::Report report = scenario.Trace(dci + "}").OnlyReport();
  EXPECT_EQ(report.bits(), "1");
  EXPECT_EQ(report.codebook_type(), v1::CODEBOOK_TYPE_1_FALLBACK);
  EXPECT_EQ(scenario.Trace(dci + "counter_dai: 1 }").Bits(), "14:010000");
  EXPECT_EQ(scenario.Trace(dci + "cell: 1 }").Bits(), "14:000010");
  EXPECT_EQ(scenario.Trace(dci + "} sps_pdschs { slot: 8 k1: 6 }").Bits(), "14:110000");
  EXPECT_EQ(scenario.Trace(dci + "} dl_dcis { slot: 10 k1: 4 missed: true }").Bits(), "14:1");
  EXPECT_EQ(scenario.Trace(dci + "} dl_dcis { slot: 8 k1: 6 missed: true }").Bits(), "14:010000");
  EXPECT_EQ(scenario.Trace(dci + "cell: 1 purpose: DCI_PURPOSE_SPS_RELEASE }").Bits(), "14:1");
}

TEST(Type1Fallback, SpsAloneHasOneBitEach) {
  EXPECT_EQ(ThreeSlots()
                .Bwp(kSps)
                .Bwp("max_codewords: 2")
                .Trace("sps_pdschs { slot: 10 k1: 4 } sps_pdschs { slot: 8 k1: 6 tb1_ok: false }")
                .Bits(),
            "14:01");
}

TEST(Type1, ReleaseSitsWhereItsPdschWouldAndTciUpdateAtItsRow) {
  const Scenario scenario = Scenario::Type1()
                                .Rrc("dl_data_to_ul_ack: 4 ue { multiple_pdschs_per_slot: true }")
                                .Bwp(kHalfSlots)
                                .Bwp(kSps);
  EXPECT_EQ(scenario
                .Trace("sps_pdschs { k1: 4 tdra_row: 1 } dl_dcis { slot: 9 k1: 4 purpose: "
                       "DCI_PURPOSE_SPS_RELEASE }")
                .Bits(),
            "4:1 13:01");
  EXPECT_EQ(scenario.Trace("dl_dcis { k1: 4 tdra_row: 1 purpose: DCI_PURPOSE_TCI_UPDATE }").Bits(),
            "4:01");
  EXPECT_EQ(scenario.Trace("dl_dcis { k1: 4 purpose: DCI_PURPOSE_SCELL_DORMANCY }").Bits(), "4:");
}

TEST(Type1, AScheduledPdschTakesTheOccasionOfTheSpsThatItDisplaces) {
  const Scenario scenario = ThreeSlots().Bwp("pdsch_rows { sliv: 40 k0: 2 }").Bwp(kSps);
  EXPECT_EQ(scenario.Trace("sps_pdschs { slot: 9 k1: 5 } dl_dcis { slot: 7 k1: 5 }").Bits(),
            "14:010");
}

TEST(Type1Pusch, UlDaiSwitchesTheWholeCodebook) {
  const std::string fallback = std::string(kFallback) + "}";
  const std::string other = "dl_dcis { slot: 9 k1: 5 }";
  const Scenario on = ThreeSlots().Trace("ul_dcis { slot: 10 dai: 1 }");
  const Scenario off = ThreeSlots().Trace("ul_dcis { slot: 10 dai: 0 }");
  const Scenario absent = ThreeSlots().Trace("ul_dcis { slot: 10 }");
  EXPECT_EQ(on.Bits(), "14:000");
  EXPECT_EQ(on.Trace(fallback).Bits(), "14:010");
  EXPECT_EQ(off.Bits(), "");
  EXPECT_EQ(off.Trace(fallback).Bits(), "14:1");
  EXPECT_EQ(off.Trace(other).Bits(), "14:");
  EXPECT_EQ(absent.Trace(fallback).Bits(), "14:1");
  EXPECT_EQ(absent.Trace(other).Bits(), "14:010");
}

TEST(Type1Pusch, WhatComesAfterTheGrantIsNack) {
  const Scenario scenario = ThreeSlots()
                                .Bwp("pusch_rows { puschs { k2: 5 length: 14 } }")
                                .Bwp(kSps)
                                .Trace("ul_dcis { slot: 9 dai: 1 } dl_dcis { slot: 9 k1: 5 }");
  const v1::Report report =
      scenario.Trace("dl_dcis { slot: 10 k1: 4 harq_process: 1 }").OnlyReport();
  EXPECT_EQ(report.bits(), "010");
  EXPECT_EQ(report.explanation(2).reason(), v1::BIT_REASON_AFTER_UL_GRANT);
  EXPECT_EQ(scenario.Trace("sps_pdschs { slot: 10 k1: 4 }").Bits(), "14:011");
  EXPECT_EQ(scenario.Trace("dl_dcis { slot: 10 k1: 4 purpose: DCI_PURPOSE_SPS_ACTIVATION }").Bits(),
            "14:010");
}

TEST(Type1BwpSwitch, SlotsBeforeTheChangeHaveNoOccasion) {
  const Scenario scenario =
      ThreeSlots()
          .AddBwp("max_codewords: 2")
          .AddCell()
          .Trace("dl_dcis { slot: 8 k1: 6 } dl_dcis { slot: 10 k1: 4 harq_process: 1 }");
  EXPECT_EQ(scenario.Trace("bwp_switches { slot: 9 bwp_id: 1 link: LINK_DOWNLINK }").Bits(),
            "14:0010"
            "000");
  EXPECT_EQ(scenario.Trace("bwp_switches { slot: 9 bwp_id: 1 link: LINK_UPLINK }").Bits(),
            "14:01"
            "00");
}

}  // namespace
}  // namespace harq::testing
