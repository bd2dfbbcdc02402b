// The dynamic codebook. Expected bits are worked from TS 38.213 9.1.3.
#include "absl/strings/str_cat.h"
#include "tests/support/scenario.h"

namespace harq::testing {
namespace {

// One DCI a slot from slot 0, all answered in slot 8: A decoded, N failed, - missed.
std::string Dcis(const std::string& outcomes, const std::string& more = "") {
  std::string trace;
  for (int i = 0; i < std::ssize(outcomes); ++i) {
    absl::StrAppend(&trace, "dl_dcis { slot: ", i, " k1: ", 8 - i, " harq_process: ", i, " ", more,
                    outcomes[i] == 'N' ? " tb1_ok: false" : "",
                    outcomes[i] == '-' ? " missed: true" : "", " } ");
  }
  return trace;
}

std::string BitsOf(const Scenario& scenario, const std::string& trace) {
  return scenario.Trace(trace).OnlyReport().bits();
}

int PowerOf(const Scenario& scenario, const std::string& trace) {
  const v1::Report report = scenario.Trace(trace).OnlyReport();
  return report.has_power_control_bits() ? static_cast<int>(report.power_control_bits()) : -1;
}

TEST(Type2, CounterDaiRevealsUpToThreeMissesInARow) {
  const Scenario scenario = Scenario::Type2();
  EXPECT_EQ(BitsOf(scenario, Dcis("ANAAN")), "10110");
  EXPECT_EQ(BitsOf(scenario, Dcis("A---A")), "10001");
  EXPECT_EQ(BitsOf(scenario, Dcis("A----A")), "11");
  EXPECT_EQ(BitsOf(scenario, Dcis("--")), "");
  const v1::Report report = scenario.Trace(Dcis("AN-")).OnlyReport();
  EXPECT_EQ(report.bits(), "10");
  EXPECT_EQ(report.gnb_size(), 3);
}

TEST(Type2, OneBitCounterRevealsOneMiss) {
  const Scenario scenario = Scenario::Type2().Bwp("dai_bits_dci_1_2: 1");
  const std::string format = "format: DCI_FORMAT_1_2";
  EXPECT_EQ(BitsOf(scenario, Dcis("A-ANA", format)), "10101");
  EXPECT_EQ(BitsOf(scenario, Dcis("A--A", format)), "11");
  // The UL DAI has two bits all the same: 3 counted, and a value of 1 means 5.
  EXPECT_EQ(BitsOf(scenario, Dcis("AAA--", format) + "ul_dcis { slot: 4 dai: 0 }"), "11100");
}

TEST(Type2, AWrongCounterIsTakenAsSent) {
  EXPECT_THAT(Scenario::Type2().Trace("dl_dcis { k1: 4 counter_dai: 1 }").Explanation(),
              ElementsAre("the DAI counts a DCI here, and the trace has none",
                          "DCI 0, cell 0, HARQ 0: decoded"));
}

TEST(Type2, OrderIsOccasionThenCellThenPdschStart) {
  const Scenario scenario = Scenario::Type2()
                                .Bwp(kHalfSlots)
                                .AddCell("index: 5")
                                .Trace(
                                    "dl_dcis { symbol: 7 k1: 4 tdra_row: 1 } dl_dcis { cell: 5 k1: "
                                    "4 } dl_dcis { k1: 4 tdra_row: 1 } dl_dcis { k1: 4 }");
  const v1::EvaluateResponse response = scenario.Answer();
  std::vector<std::string> dai;
  for (const v1::DlDciResult& dci : response.dl_dcis())
    dai.push_back(absl::StrCat(dci.counter_dai(), "/", dci.total_dai()));
  EXPECT_THAT(dai, ElementsAre("3/3", "2/2", "1/2", "0/2"));
}

TEST(Type2, OccasionsOfDifferentNumerologiesMeetInTime) {
  // Symbol 7 of slot 0 at 15 kHz starts with slot 1 at 30 kHz.
  const Scenario scenario = Scenario::Type2().AddCell().Bwp("scs_khz: 15").Bwp(kHalfSlots);
  EXPECT_EQ(
      BitsOf(
          scenario,
          "dl_dcis { slot: 1 k1: 4 } dl_dcis { cell: 1 symbol: 7 tdra_row: 1 k1: 4 missed: true }"),
      "10");
}

TEST(Type2, TotalDaiRevealsAMissAtTheEndOnlyIfADciHasIt) {
  const Scenario scenario =
      Scenario::Type2().AddCell().Trace("dl_dcis { cell: 1 k1: 4 missed: true }");
  EXPECT_EQ(BitsOf(scenario, "dl_dcis { k1: 4 }"), "10");
  EXPECT_EQ(BitsOf(scenario, "dl_dcis { k1: 4 format: DCI_FORMAT_1_0 }"), "1");
}

TEST(Type2, ThirtyTwoCells) {
  Scenario scenario = Scenario::Type2().Bwp("max_codewords: 2");
  std::string trace;
  std::string bits;
  for (int cell = 0; cell < 32; ++cell) {
    if (cell > 0) scenario = scenario.AddCell();
    absl::StrAppend(&trace, "dl_dcis { k1: 5 cell: ", cell,
                    " } dl_dcis { slot: 1 k1: 4 tb1_ok: false cell: ", cell, " } ");
    bits += "10";
  }
  EXPECT_EQ(BitsOf(scenario, trace), bits + std::string(64, '0'));
}

TEST(Type2, TwoCodewordsOnAnyBwpDoubleEveryField) {
  const Scenario scenario = Scenario::Type2().AddCell().AddBwp("max_codewords: 2");
  EXPECT_EQ(BitsOf(scenario, Dcis("A-A")), "100010");
  EXPECT_THAT(
      scenario.Trace(Dcis("A")).Explanation(),
      ElementsAre("DCI 0, cell 0, HARQ 0: decoded", "DCI 0, cell 0, HARQ 0, TB 2: no second TB"));
}

TEST(Type2, SpatialBundlingIsSetForEachChannel) {
  const Scenario scenario = Scenario::Type2()
                                .Bwp("max_codewords: 2")
                                .Rrc("spatial_bundling_pucch: true")
                                .Trace(
                                    "dl_dcis { k1: 6 tb2_ok: false } dl_dcis { slot: 1 k1: 5 "
                                    "tb2_ok: true } dl_dcis { slot: 2 k1: 4 }");
  EXPECT_EQ(BitsOf(scenario, ""), "011");
  EXPECT_EQ(BitsOf(scenario, "ul_dcis { slot: 2 }"), "101110");
}

TEST(Type2Cbg, SecondSubCodebookIsAsWideAsTheWidestCell) {
  const Scenario scenario =
      Scenario::Type2().Cell("max_cbgs: 2").Bwp("max_codewords: 2").AddCell("max_cbgs: 6");
  // DCI 1_0 is in the first sub-codebook, with two bits; then 6 bits for each DCI 1_1.
  EXPECT_EQ(BitsOf(scenario,
                   "dl_dcis { k1: 5 tb1_cbg_ok: true tb2_cbg_ok: [false, true] } "
                   "dl_dcis { cell: 1 k1: 5 tb1_cbg_ok: [true, false, true] } "
                   "dl_dcis { slot: 1 k1: 4 format: DCI_FORMAT_1_0 }"),
            "10"
            "100100"
            "101000");
}

TEST(Type2Cbg, OutcomesOfTheBlockAndItsGroups) {
  const Scenario scenario = Scenario::Type2().Cell("max_cbgs: 4");
  EXPECT_EQ(BitsOf(scenario, "dl_dcis { k1: 4 }"), "1111");
  EXPECT_EQ(BitsOf(scenario, "dl_dcis { k1: 4 tb1_ok: false tb1_cbg_ok: [true, true, true] }"),
            "0000");
  EXPECT_THAT(scenario.Trace("dl_dcis { k1: 4 tb1_cbg_ok: [true, false, true] }").Explanation(),
              ElementsAre("DCI 0, cell 0, HARQ 0, CBG 0: decoded",
                          "DCI 0, cell 0, HARQ 0, CBG 1: CRC failed",
                          "DCI 0, cell 0, HARQ 0, CBG 2: decoded", "DCI 0, cell 0: padding"));
}

// Slots 0 to 3 of DDDSU: the last PDSCH is on uplink symbols.
constexpr const char* kFourTwoBlocks =
    "dl_dcis { k1: 6 tdra_row: 2 tb1_ok: [true, true, true, false] tb2_ok: [false, true, true, "
    "false] }";

Scenario MultiPdsch() {
  return Scenario::Type2().Cell(kDddsu).Bwp(kMultiPdsch).Bwp("max_codewords: 2");
}

TEST(Type2MultiPdsch, FourForms) {
  const std::string spatial = "spatial_bundling_pucch: true";
  EXPECT_EQ(BitsOf(MultiPdsch(), kFourTwoBlocks),
            "1110"
            "0110");
  EXPECT_EQ(BitsOf(MultiPdsch().Rrc(spatial), kFourTwoBlocks), "0110");
  EXPECT_EQ(BitsOf(MultiPdsch().Cell("bundling_groups: 2"), kFourTwoBlocks),
            "11"
            "01");
  EXPECT_EQ(BitsOf(MultiPdsch().Cell("bundling_groups: 2").Rrc(spatial), kFourTwoBlocks), "01");
}

TEST(Type2MultiPdsch, ShortRowsArePadded) {
  const std::string two =
      "dl_dcis { k1: 3 tdra_row: 1 tb1_ok: [false, true] tb2_ok: [true, true] }";
  EXPECT_EQ(BitsOf(MultiPdsch(), two),
            "01"
            "11"
            "0000");
  EXPECT_EQ(BitsOf(MultiPdsch().Cell("bundling_groups: 4"), two),
            "0100"
            "1100");
}

TEST(Type2MultiPdsch, AGroupOfSkippedPdschsIsNack) {
  const Scenario scenario =
      Scenario::Type2().Cell(kDddsu).Bwp(kMultiPdsch).Cell("bundling_groups: 2");
  EXPECT_THAT(scenario.Trace("dl_dcis { slot: 1 k1: 5 tdra_row: 2 }").Explanation(),
              ElementsAre("DCI 0, cell 0, group 0, PDSCH 0+1, HARQ 0+1: decoded",
                          "DCI 0, cell 0, group 1, PDSCH 2+3: on uplink symbols"));
}

TEST(Type2MultiPdsch, SinglePdschsAndOneGroupUseTheFirstSubCodebook) {
  const Scenario scenario =
      Scenario::Type2()
          .Bwp(kMultiPdsch)
          .Trace("dl_dcis { k1: 5 tdra_row: 1 tb1_ok: [true, false] } dl_dcis { slot: 2 k1: 4 }");
  EXPECT_EQ(BitsOf(scenario, ""),
            "1"
            "1000");
  EXPECT_EQ(BitsOf(scenario.Cell("bundling_groups: 1"), ""), "01");
}

TEST(Type2MultiPdsch, ExplanationHasTheFields) {
  const v1::Report report =
      MultiPdsch().Cell("bundling_groups: 2").Trace(kFourTwoBlocks).OnlyReport();
  v1::BitExplanation expected;
  Merge(
      "position: 3 ack: true reason: BIT_REASON_DECODED dl_dci: 0 cell: 0 pdschs: [2, 3] "
      "harq_processes: 2 "
      "transport_blocks: 2 bundling_group: 1 sub_codebook: 1 clause: 'TS 38.213 9.1.3.1' "
      "text: 'DCI 0, cell 0, group 1, PDSCH 2+3, HARQ 2, TB 2: decoded (skipped PDSCH left out)'",
      expected);
  ASSERT_EQ(report.explanation_size(), 4);
  EXPECT_EQ(report.explanation(3).DebugString(), expected.DebugString());
}

TEST(Type2, DcisWithoutPdschAreAck) {
  const Scenario scenario = Scenario::Type2().Bwp(kSps).Trace(
      "dl_dcis { k1: 6 purpose: DCI_PURPOSE_SPS_RELEASE } "
      "dl_dcis { slot: 1 k1: 5 purpose: DCI_PURPOSE_SCELL_DORMANCY missed: true } "
      "dl_dcis { slot: 2 k1: 4 purpose: DCI_PURPOSE_TCI_UPDATE }");
  EXPECT_THAT(scenario.Explanation(), ElementsAre("DCI 0 (SPS release), cell 0: DCI detected",
                                                  "DCI 1 (SCell dormancy), cell 0: DCI missed",
                                                  "DCI 2 (TCI update), cell 0: DCI detected"));
  EXPECT_EQ(BitsOf(scenario.Bwp("max_codewords: 2"), ""), "100010");
  EXPECT_EQ(BitsOf(scenario.Cell("max_cbgs: 4"), ""), "101");
}

TEST(Type2Pusch, UlDaiGivesTheSize) {
  const Scenario scenario = Scenario::Type2();
  EXPECT_EQ(BitsOf(scenario, Dcis("AN-") + "ul_dcis { slot: 4 dai: 2 }"), "100");
  EXPECT_EQ(BitsOf(scenario, Dcis("AAA--") + "ul_dcis { slot: 4 dai: 0 }"), "11100");
  EXPECT_EQ(BitsOf(scenario, Dcis("AN-") + "ul_dcis { slot: 4 }"), "10");
  EXPECT_EQ(BitsOf(scenario, Dcis("--") + "ul_dcis { slot: 4 dai: 1 }"), "00");
  const v1::Report none = scenario.Trace(Dcis("----") + "ul_dcis { slot: 4 dai: 3 }").OnlyReport();
  EXPECT_EQ(none.bits(), "");
  EXPECT_EQ(none.channel(), v1::CHANNEL_PUSCH);
  EXPECT_EQ(scenario.Trace("ul_dcis { dai: 3 }").Bits(), "");
}

TEST(Type2Pusch, EachSubCodebookHasItsField) {
  const Scenario scenario = Scenario::Type2().Cell("max_cbgs: 2");
  EXPECT_EQ(BitsOf(scenario, Dcis("A-") + "ul_dcis { slot: 4 dai: [0, 1] }"),
            "0"
            "1100");
  EXPECT_EQ(BitsOf(scenario, Dcis("A") + "ul_dcis { slot: 4 dai: [3, 0] }"), "11");
  EXPECT_EQ(
      BitsOf(Scenario::Type2().Bwp(kMultiPdsch), Dcis("A") + "ul_dcis { slot: 4 dai: [0, 0] }"),
      "1"
      "0000");
}

TEST(Type2Pusch, AMissedGrantLeavesTheBitsOnPucch) {
  const v1::Report report =
      Scenario::Type2().Trace(Dcis("A-") + "ul_dcis { slot: 4 dai: 1 missed: true }").OnlyReport();
  EXPECT_EQ(report.channel(), v1::CHANNEL_PUCCH);
  EXPECT_EQ(report.bits(), "1");
}

TEST(Type2Pusch, ScheduledBeforeConfiguredThenTheLowestCell) {
  const Scenario scenario = Scenario::Type2()
                                .Bwp("configured_grants { period_symbols: 14 harq_processes: 1 }")
                                .AddCell()
                                .AddCell()
                                .Trace(Dcis("A") + "cg_puschs { slot: 8 length: 14 }");
  EXPECT_EQ(scenario.OnlyReport().channel(), v1::CHANNEL_PUSCH);
  EXPECT_EQ(
      BitsOf(scenario, "ul_dcis { cell: 2 slot: 4 dai: 2 } ul_dcis { cell: 1 slot: 4 dai: 1 }"),
      "10");
}

TEST(Type2Pusch, WithNoDciAUlDaiCountsOnALonePuschOnly) {
  const Scenario two =
      Scenario::Type2().AddCell().Trace("ul_dcis { dai: 3 } ul_dcis { cell: 1 dai: 1 }");
  EXPECT_EQ(two.Bits(), "");
  EXPECT_EQ(two.Rrc("ue { harq_ack_on_pusch_without_pucch: true }").Bits(), "4:00");
  const Scenario repeated =
      Scenario::Type2().Bwp("pusch_aggregation_factor: 4").Trace("ul_dcis { slot: 2 dai: 1 }");
  EXPECT_EQ(repeated.Trace(Dcis("A-")).Bits(), "8:10");
}

TEST(Type2Pusch, APuschOfALowerSpacingOverlapsTwoSlots) {
  // Slot 4 at 15 kHz is slots 8 and 9 of the PUCCH.
  const Scenario scenario =
      Scenario::Type2().AddCell().Bwp("scs_khz: 15").Trace("ul_dcis { cell: 1 dai: 1 }");
  EXPECT_EQ(scenario.Trace("dl_dcis { slot: 1 k1: 8 }").Bits(), "9:10");
}

TEST(Type2BwpSwitch, DropsWhatCameBeforeTheChange) {
  const Scenario scenario = Scenario::Type2()
                                .AddBwp("pdsch_rows { k0: 2 sliv: 40 }")
                                .AddCell()
                                .Trace("dl_dcis { k1: 8 } dl_dcis { cell: 1 k1: 8 }");
  const Scenario by_dci = scenario.Trace("dl_dcis { slot: 1 k1: 5 bwp_id: 1 harq_process: 1 }");
  EXPECT_THAT(by_dci.Explanation(),
              ElementsAre("DCI 0, cell 0, HARQ 0: dropped by a BWP change",
                          "DCI 1, cell 1, HARQ 0: decoded", "DCI 2, cell 0, HARQ 1: decoded"));
  EXPECT_EQ(BitsOf(scenario, "bwp_switches { slot: 8 bwp_id: 1 link: LINK_DOWNLINK }"), "01");
  EXPECT_EQ(BitsOf(scenario, "bwp_switches { slot: 8 bwp_id: 1 link: LINK_UPLINK }"), "");
  EXPECT_EQ(BitsOf(scenario, "bwp_switches { slot: 9 bwp_id: 1 }"), "11");
}

TEST(Type2PowerControl, CountsWhatWasReceivedAndWhatTheDaiShowsMissing) {
  EXPECT_EQ(PowerOf(Scenario::Type2(), Dcis("A-N-")), 3);
  // Two one-TB PDSCHs, and two bits for the missed DCI.
  EXPECT_EQ(PowerOf(Scenario::Type2().Bwp("max_codewords: 2"), Dcis("A-N")), 4);
  EXPECT_EQ(PowerOf(Scenario::Type2().Bwp("max_codewords: 2"), Dcis("AAAAAA")), -1);
  EXPECT_EQ(PowerOf(Scenario::Type2(), Dcis("A") + "ul_dcis { slot: 4 }"), -1);
  EXPECT_EQ(PowerOf(Scenario::Type2().Bwp(kSps), Dcis("A") + "sps_pdschs { slot: 2 k1: 6 }"), 2);
}

TEST(Type2PowerControl, CbgsAndGroups) {
  const Scenario cbgs = Scenario::Type2().Cell("max_cbgs: 4");
  EXPECT_EQ(PowerOf(cbgs, Dcis("-A", "tb1_cbg_ok: [true, true, true]")), 4 + 3);
  EXPECT_EQ(PowerOf(cbgs, Dcis("A", "cbgs_sent: 1")), 1);
  EXPECT_EQ(PowerOf(MultiPdsch(), kFourTwoBlocks), 6);
  EXPECT_EQ(PowerOf(MultiPdsch().Rrc("spatial_bundling_pucch: true"), kFourTwoBlocks), 3);
  EXPECT_EQ(PowerOf(MultiPdsch().Cell("bundling_groups: 2"), kFourTwoBlocks), 4);
  EXPECT_EQ(PowerOf(MultiPdsch().Cell("bundling_groups: 1"), kFourTwoBlocks), 2);
}

}  // namespace
}  // namespace harq::testing
