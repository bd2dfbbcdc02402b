// SPS and configured grants in a report. Expected bits are worked from TS 38.213 9.1
// and 38.214 5.1.
#include "tests/support/scenario.h"

namespace harq::testing {
namespace {

constexpr const char* kSecondSps =
    "sps { index: 1 period_ms: 10 harq_processes: 2 harq_process_offset: 12 }";

TEST(Sps, BitsFollowTheDcisByCellThenConfigurationThenSlot) {
  const Scenario scenario =
      Scenario::Type2()
          .Bwp(kSps)
          .Bwp(kSecondSps)
          .Bwp("max_codewords: 2")
          .AddCell()
          .Bwp(kSps)
          .Trace(
              "sps_pdschs { cell: 1 k1: 8 } sps_pdschs { sps_index: 1 k1: 8 tb1_ok: false } "
              "sps_pdschs { slot: 2 k1: 6 } "
              "sps_pdschs { slot: 1 k1: 7 tb1_ok: false } dl_dcis { slot: 3 k1: 5 }");
  EXPECT_EQ(scenario.Bits(),
            "8:10"
            "0101");
}

TEST(Sps, BitsEndTheFirstSubCodebook) {
  EXPECT_EQ(Scenario::Type2()
                .Cell("max_cbgs: 2")
                .Bwp(kSps)
                .Trace("dl_dcis { k1: 5 } sps_pdschs { slot: 1 k1: 4 tb1_ok: false }")
                .Bits(),
            "5:011");
}

TEST(Sps, AUlDaiOfFourCountsWhenThereIsSps) {
  EXPECT_EQ(Scenario::Type2().Bwp(kSps).Trace("sps_pdschs { k1: 4 } ul_dcis { dai: 3 }").Bits(),
            "4:00001");
}

TEST(Sps, AnActivationIsNotCountedByTheDai) {
  const Scenario scenario = Scenario::Type2().Bwp(kSps).Trace(
      "dl_dcis { k1: 5 purpose: DCI_PURPOSE_SPS_ACTIVATION tb1_ok: false } dl_dcis { slot: 1 k1: 4 "
      "}");
  EXPECT_EQ(scenario.Bits(), "5:10");
  EXPECT_FALSE(scenario.Answer().dl_dcis(0).has_counter_dai());
  EXPECT_EQ(scenario.Answer().dl_dcis(1).counter_dai(), 0);
}

TEST(Sps, AMissedActivationSilencesItsPdschs) {
  const v1::EvaluateResponse response =
      Scenario::Type2()
          .Bwp(kSps)
          .Trace(
              "dl_dcis { k1: 4 purpose: DCI_PURPOSE_SPS_ACTIVATION missed: true } sps_pdschs { "
              "slot: 20 k1: 4 } "
              "dl_dcis { slot: 40 k1: 4 purpose: DCI_PURPOSE_SPS_ACTIVATION } sps_pdschs { slot: "
              "60 k1: 4 }")
          .Answer();
  std::vector<std::string> bits;
  for (const v1::Report& report : response.reports()) {
    bits.push_back(report.bits());
    EXPECT_EQ(report.gnb_size(), 1);
  }
  EXPECT_THAT(bits, ElementsAre("", "", "1", "1"));
}

TEST(Sps, AReleaseReplacesThePdschOfItsSlotAndEndsTheRest) {
  const Scenario scenario = Scenario::Type2().Bwp(kSps).Trace(
      "sps_pdschs { k1: 4 tb1_ok: false } sps_pdschs { slot: 20 k1: 4 tb1_ok: false }");
  EXPECT_EQ(scenario.Trace("dl_dcis { k1: 4 purpose: DCI_PURPOSE_SPS_RELEASE }").Bits(), "4:1 24:");
  EXPECT_EQ(
      scenario.Trace("dl_dcis { k1: 4 purpose: DCI_PURPOSE_SPS_RELEASE missed: true }").Bits(),
      "4:0 24:0");
}

TEST(Sps, OneReleaseCanEndSeveralConfigurations) {
  const Scenario scenario =
      Scenario::Type2()
          .Bwp(kSps)
          .Bwp(kSecondSps)
          .Trace("sps_pdschs { slot: 9 k1: 5 } sps_pdschs { sps_index: 1 slot: 10 k1: 4 }");
  EXPECT_EQ(
      scenario.Trace("dl_dcis { k1: 4 purpose: DCI_PURPOSE_SPS_RELEASE harq_process: 1 }").Bits(),
      "4:1 14:1");
  EXPECT_EQ(scenario.Trace("dl_dcis { k1: 4 purpose: DCI_PURPOSE_SPS_RELEASE sps_indexes: [0, 1] }")
                .Bits(),
            "4:1 14:");
}

TEST(Sps, NoBitOnUplinkSymbolsOrInADownlinkSlot) {
  const Scenario scenario = Scenario::Type2().Cell(kDddsu).Bwp(kSps);
  EXPECT_EQ(scenario.Trace("sps_pdschs { slot: 3 k1: 6 }").Bits(), "9:");
  EXPECT_EQ(scenario.Trace("sps_pdschs { k1: 5 }").Bits(), "5:");
}

TEST(Sps, TheLowestIndexWinsUpToWhatTheUeTakes) {
  const Scenario scenario = Scenario::Type2()
                                .Bwp(kHalfSlots)
                                .Bwp(kSps)
                                .Bwp(kSecondSps)
                                .Trace("sps_pdschs { k1: 4 tdra_row: 1 tb1_ok: false }");
  const Scenario capable = scenario.Rrc("ue { multiple_pdschs_per_slot: true }");
  EXPECT_EQ(scenario.Trace("sps_pdschs { sps_index: 1 k1: 4 }").Bits(), "4:0");
  EXPECT_EQ(capable.Trace("sps_pdschs { sps_index: 1 k1: 4 }").Bits(), "4:01");
  EXPECT_EQ(capable.Trace("sps_pdschs { sps_index: 1 k1: 4 tdra_row: 2 }").Bits(), "4:0");
}

TEST(Sps, HasItsOwnAggregation) {
  const Scenario scenario = Scenario::Type2().Bwp(
      "aggregation_factor: 2 sps { period_ms: 10 harq_processes: 1 aggregation_factor: 4 }");
  EXPECT_EQ(scenario.Trace("sps_pdschs { k1: 4 }").Bits(), "7:1");
  EXPECT_EQ(scenario.Trace("sps_pdschs { k1: 4 format: DCI_FORMAT_1_0 }").Bits(), "4:1");
}

TEST(Collision, AScheduledPdschDisplacesSpsOnlyIfItIsValidAndDetected) {
  const Scenario scenario = Scenario::Type2().Cell(kDddsu).Bwp(kSps).Bwp(
      "multi_pdsch_rows { pdschs { start: 1 length: 6 } } "
      "multi_pdsch_rows { pdschs { k0: 2 sliv: 40 } pdschs { k0: 3 sliv: 40 } }");
  const Scenario in_slot_2 = scenario.Trace("sps_pdschs { slot: 2 k1: 7 }");
  EXPECT_EQ(in_slot_2.Trace("dl_dcis { k1: 6 tdra_row: 1 }").Explanation()[0],
            "SPS PDSCH 0, cell 0, HARQ 14: displaced by a scheduled PDSCH");
  EXPECT_EQ(in_slot_2.Trace("dl_dcis { k1: 6 tdra_row: 1 missed: true }").Bits(), "9:1");
  // The DCI's PDSCH in slot 3 meets uplink symbols, and the shorter SPS PDSCH does not.
  EXPECT_EQ(scenario.Trace("sps_pdschs { slot: 3 k1: 6 } dl_dcis { k1: 6 tdra_row: 1 }").Bits(),
            "9:1"
            "10");
}

TEST(Collision, AnInvalidPuschCancelsNothingAndCarriesNothing) {
  const Scenario scenario =
      Scenario::Type2()
          .Cell(kDddsu)
          .Bwp(
              "configured_grants { period_symbols: 14 harq_processes: 1 } pusch_rows { puschs { "
              "k2: 3 length: 14 } puschs { length: 14 } }")
          .Trace("ul_dcis { dai: 1 } dl_dcis { k1: 3 }");
  EXPECT_EQ(scenario.OnlyReport().channel(), v1::CHANNEL_PUCCH);
  const v1::EvaluateResponse response =
      scenario.Trace("cg_puschs { slot: 3 start: 12 length: 2 } cg_puschs { slot: 4 length: 14 }")
          .Answer();
  EXPECT_FALSE(response.cg_puschs(0).cancelled());
  EXPECT_TRUE(response.cg_puschs(1).cancelled());
  EXPECT_EQ(response.reports(0).channel(), v1::CHANNEL_PUSCH);
  EXPECT_EQ(response.reports(0).bits(), "1");
}

TEST(Collision, AReleasedConfiguredGrantCarriesNothing) {
  const Scenario scenario = Scenario::Type2()
                                .Bwp("configured_grants { period_symbols: 14 harq_processes: 1 }")
                                .Trace(
                                    "dl_dcis { k1: 4 } cg_puschs { slot: 4 length: 14 } ul_dcis { "
                                    "purpose: DCI_PURPOSE_CG_RELEASE cg_index: 0 }");
  EXPECT_EQ(scenario.OnlyReport().channel(), v1::CHANNEL_PUCCH);
}

}  // namespace
}  // namespace harq::testing
