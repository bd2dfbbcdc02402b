// Slots, symbols and HARQ process IDs. Expected values are worked from TS 38.213, 38.214
// and 38.321.
#include "absl/strings/str_cat.h"
#include "tests/support/scenario.h"

namespace harq::testing {
namespace {

// "3:x 4:7" is a skipped item in slot 3 and process 7 in slot 4.
template <typename Items>
std::string Processes(const Items& items) {
  std::string text;
  for (const auto& it : items) {
    EXPECT_NE(it.skipped(), it.has_harq_process());
    absl::StrAppend(&text, text.empty() ? "" : " ", it.slot(), ":",
                    it.skipped() ? "x" : absl::StrCat(it.harq_process()));
  }
  return text;
}

v1::DlDciResult Downlink(const Scenario& scenario, const std::string& dci) {
  const v1::EvaluateResponse response = scenario.Trace("dl_dcis {" + dci + "}").Answer();
  return response.dl_dcis().empty() ? v1::DlDciResult() : *response.dl_dcis().rbegin();
}

std::string Pdschs(const Scenario& scenario, const std::string& dci) {
  return Processes(Downlink(scenario, dci).pdschs());
}

v1::UlDciResult Uplink(const Scenario& scenario, const std::string& dci) {
  const v1::EvaluateResponse response = scenario.Trace("ul_dcis {" + dci + "}").Answer();
  return response.ul_dcis().empty() ? v1::UlDciResult() : response.ul_dcis(0);
}

std::string Puschs(const Scenario& scenario, const std::string& dci) {
  return Processes(Uplink(scenario, dci).puschs());
}

std::string SymbolsOf(const Scenario& scenario, const std::string& dci) {
  const v1::DlDciResult result = Downlink(scenario, "k1: 4 " + dci);
  return result.pdschs().empty()
             ? ""
             : absl::StrCat(result.pdschs(0).start(), "+", result.pdschs(0).length());
}

TEST(Sliv, EveryAllocationSurvivesTheStandardsEncoding) {
  for (int start = 0; start < 14; ++start) {
    for (int length = 1; start + length <= 14; ++length) {
      const int sliv = length <= 8 ? 14 * (length - 1) + start : 14 * (15 - length) + 13 - start;
      const v1::UlDciResult result = Uplink(
          Scenario::Type2().Bwp(absl::StrCat("pusch_rows { puschs { sliv: ", sliv, " } }")), "");
      ASSERT_EQ(result.puschs_size(), 1);
      EXPECT_EQ(result.puschs(0).start(), start);
      EXPECT_EQ(result.puschs(0).length(), length);
    }
  }
}

TEST(Tables, DefaultTableAFollowsDmrsPositionAndCyclicPrefix) {
  const Scenario bare = Scenario::Type2().WithoutDefaultRows();
  EXPECT_EQ(SymbolsOf(bare, "tdra_row: 0"), "2+12");
  EXPECT_EQ(SymbolsOf(bare, "tdra_row: 10"), "12+2");
  EXPECT_EQ(SymbolsOf(bare.Cell("dmrs_type_a_position: 3"), "tdra_row: 5"), "10+4");
  const Scenario extended = bare.Bwp("scs_khz: 60 extended_cp: true");
  EXPECT_EQ(SymbolsOf(extended, "tdra_row: 11"), "1+11");
  EXPECT_EQ(SymbolsOf(extended.Cell("dmrs_type_a_position: 3"), "tdra_row: 5"), "8+2");
}

TEST(Tables, DefaultPuschTableAddsJ) {
  const Scenario bare = Scenario::Type2().WithoutDefaultRows();
  EXPECT_EQ(Puschs(bare, "tdra_row: 14"), "4:0");
  EXPECT_EQ(Puschs(bare.Bwp("scs_khz: 960"), "tdra_row: 7"), "22:0");
  EXPECT_EQ(Uplink(bare.Bwp("scs_khz: 60 extended_cp: true"), "tdra_row: 10").puschs(0).length(),
            6);
}

TEST(Tables, EachFormatHasItsOwn) {
  const Scenario scenario = Scenario::Type2().Bwp(
      "common_pdsch_rows { start: 2 length: 3 } pdsch_rows { start: 2 length: 4 } "
      "multi_pdsch_rows { pdschs { start: 2 length: 5 } } pdsch_rows_dci_1_2 { start: 2 length: 6 "
      "}");
  EXPECT_EQ(SymbolsOf(scenario, "format: DCI_FORMAT_1_0 coreset0: true"), "2+3");
  EXPECT_EQ(SymbolsOf(scenario, "format: DCI_FORMAT_1_0"), "2+4");
  EXPECT_EQ(SymbolsOf(scenario, "format: DCI_FORMAT_1_1"), "2+5");
  EXPECT_EQ(SymbolsOf(scenario, "format: DCI_FORMAT_1_2"), "2+6");
}

TEST(Tables, AMultiPuschTableServesDci01Only) {
  const Scenario scenario = Scenario::Type2().Bwp(
      "pusch_rows { puschs { k2: 4 length: 7 } puschs { start: 7 length: 7 } puschs { length: 14 } "
      "} "
      "common_pusch_rows { puschs { k2: 6 length: 14 } } pusch_rows_dci_0_2 { puschs { k2: 7 "
      "length: 14 } }");
  EXPECT_EQ(Puschs(scenario, "harq_process: 15"), "4:15 4:0 5:1");
  EXPECT_EQ(Puschs(scenario, "format: DCI_FORMAT_0_0"), "6:0");
  EXPECT_EQ(Puschs(scenario, "format: DCI_FORMAT_0_2"), "7:0");
}

TEST(FeedbackSlot, TimingIndicatorIndexesTheFormatsList) {
  const Scenario scenario =
      Scenario::Type2().Rrc("dl_data_to_ul_ack: [9, 4, 9] dl_data_to_ul_ack_dci_1_2: [2, 11]");
  EXPECT_EQ(Downlink(scenario, "timing_indicator: 1").feedback_slot(), 4);
  EXPECT_EQ(Downlink(scenario, "timing_indicator: 1 format: DCI_FORMAT_1_2").feedback_slot(), 11);
  const std::string fallback = "timing_indicator: 2 format: DCI_FORMAT_1_0";
  EXPECT_EQ(Downlink(scenario, fallback).k1(), 3);
  EXPECT_EQ(Downlink(scenario.Bwp("scs_khz: 480"), fallback).k1(), 12);
  EXPECT_EQ(Downlink(scenario.Bwp("scs_khz: 960"), fallback).k1(), 24);
  EXPECT_EQ(Downlink(scenario.Bwp("scs_khz: 960").Rrc("pucch_scs_khz: 120"), fallback).k1(), 3);
}

TEST(FeedbackSlot, CountsFromTheLastOverlappingPucchSlot) {
  const Scenario scenario =
      Scenario::Type2().AddCell().Bwp("scs_khz: 15").AddCell().Bwp("scs_khz: 120");
  EXPECT_EQ(Downlink(scenario, "cell: 1 slot: 5 k1: 4").feedback_slot(), 11 + 4);
  EXPECT_EQ(Downlink(scenario, "cell: 2 slot: 23 k1: 4").feedback_slot(), 5 + 4);
  EXPECT_EQ(Downlink(scenario.Rrc("pucch_scs_khz: 15"), "slot: 7 k1: 4").feedback_slot(), 3 + 4);
  EXPECT_EQ(Puschs(scenario.Rrc("pucch_scs_khz: 15"), "slot: 7"), "7:0");
}

TEST(FeedbackSlot, CountsFromTheLastRepetition) {
  const Scenario aggregated = Scenario::Type2().Bwp("aggregation_factor: 4");
  EXPECT_EQ(Downlink(aggregated, "k1: 4").feedback_slot(), 7);
  EXPECT_EQ(Downlink(aggregated, "k1: 4 format: DCI_FORMAT_1_0").feedback_slot(), 4);
  EXPECT_EQ(Downlink(aggregated.Bwp(kMultiPdsch), "k1: 4").feedback_slot(), 4);
  EXPECT_EQ(Downlink(aggregated.Bwp(kMultiPdsch), "k1: 4 format: DCI_FORMAT_1_2").feedback_slot(),
            7);
  const Scenario repeated =
      Scenario::Type2().Bwp("pdsch_rows { sliv: 40 k0: 1 repetition_number: 3 }");
  EXPECT_EQ(Downlink(repeated, "k1: 4").feedback_slot(), 7);
}

TEST(FeedbackSlot, ADciWithoutPdschCountsFromItsPdcch) {
  const Scenario scenario =
      Scenario::Type2().Bwp("pdsch_rows { sliv: 40 k0: 2 } aggregation_factor: 2");
  EXPECT_EQ(Downlink(scenario, "slot: 1 k1: 4 purpose: DCI_PURPOSE_TCI_UPDATE").feedback_slot(), 5);
}

TEST(DownlinkProcesses, SkipUplinkSymbolsAndWrap) {
  const Scenario scenario = Scenario::Type2().Cell(kDddsu).Bwp(kMultiPdsch);
  const std::string row = " k1: 4 tdra_row: 2 ";
  EXPECT_EQ(Pdschs(scenario, "slot: 2 harq_process: 15" + row), "2:15 3:x 4:x 5:0");
  EXPECT_EQ(Pdschs(scenario, "slot: 3 harq_process: 4" + row), "3:x 4:x 5:4 6:5");
  EXPECT_EQ(Pdschs(scenario.Cell("dl_harq_processes: 0"), "harq_process: 6" + row),
            "0:6 1:7 2:0 3:x");
  EXPECT_EQ(Pdschs(scenario.Cell("dl_harq_processes: 32"), "harq_process: 30" + row),
            "0:30 1:31 2:0 3:x");
}

TEST(DownlinkProcesses, AnAggregatedPdschIsSkippedOnlyIfEveryRepetitionIs) {
  const Scenario scenario = Scenario::Type2().Cell(kDddsu).Bwp("aggregation_factor: 2");
  EXPECT_EQ(Pdschs(scenario, "slot: 3 k1: 5"), "3:x");
  EXPECT_EQ(Pdschs(scenario, "slot: 4 k1: 4"), "4:0");
}

TEST(Tdd, SecondPatternFollowsTheFirst) {
  // DDDSU then DDSUU.
  const Scenario scenario = Scenario::Type2()
                                .Cell(kDddsu)
                                .Bwp(kMultiPdsch)
                                .Cell(
                                    "tdd { pattern2 { period_ms: 2.5 downlink_slots: 2 "
                                    "downlink_symbols: 10 uplink_slots: 2 uplink_symbols: 2 } }");
  EXPECT_EQ(Pdschs(scenario, "slot: 15 k1: 1 tdra_row: 2"), "15:0 16:1 17:x 18:x");
  EXPECT_EQ(Pdschs(scenario, "slot: 20 k1: 1 tdra_row: 2"), "20:0 21:1 22:2 23:x");
}

TEST(Tdd, DedicatedSlotsTakeFlexibleSymbols) {
  const Scenario scenario =
      Scenario::Type2().Cell(kDddsu).Bwp("pdsch_rows { start: 1 length: 11 }");
  EXPECT_EQ(Pdschs(scenario, "slot: 3 k1: 6"), "3:0");
  EXPECT_EQ(Pdschs(scenario.Cell("tdd { dedicated_slots { slot_index: 3 uplink_symbols: 3 } }"),
                   "slot: 3 k1: 6"),
            "3:x");
}

TEST(Tdd, AReferenceSymbolSpansSeveralAtAHigherSpacing) {
  // The special slot is slots 6 and 7 at 60 kHz, and its 2 uplink symbols become 4.
  const Scenario scenario = Scenario::Type2().Cell(kDddsu).Bwp(
      "scs_khz: 60 pdsch_rows { length: 10 } pdsch_rows { length: 11 }");
  EXPECT_EQ(Pdschs(scenario, "slot: 6 k1: 2 tdra_row: 1"), "6:0");
  EXPECT_EQ(Pdschs(scenario, "slot: 7 k1: 2 tdra_row: 0"), "7:0");
  EXPECT_EQ(Pdschs(scenario, "slot: 7 k1: 2 tdra_row: 1"), "7:x");
}

TEST(Tdd, AnExtendedSymbolOnTheBoundaryIsFlexible) {
  // Uplink starts at 10/14 of slot 7, inside symbol 8 of 12.
  const Scenario scenario = Scenario::Type2().WithoutDefaultRows().Cell(kDddsu).Bwp(
      "scs_khz: 60 extended_cp: true pdsch_rows { length: 9 } pdsch_rows { length: 10 }");
  EXPECT_EQ(Pdschs(scenario, "slot: 7 k1: 2 tdra_row: 0"), "7:0");
  EXPECT_EQ(Pdschs(scenario, "slot: 7 k1: 2 tdra_row: 1"), "7:x");
}

constexpr const char* kFourPuschs =
    "pusch_rows { puschs { k2: 2 length: 14 } puschs { length: 14 } puschs { length: 14 } puschs { "
    "length: 14 } }";

TEST(UplinkProcesses, SkipDownlinkSymbolsAndWrap) {
  const Scenario scenario = Scenario::Type2()
                                .Bwp(kFourPuschs)
                                .Cell(
                                    "tdd { reference_scs_khz: 30 pattern1 { period_ms: 2 "
                                    "downlink_slots: 1 uplink_slots: 2 } }");
  EXPECT_EQ(Puschs(scenario, "harq_process: 15"), "2:15 3:0 4:x 5:1");
  EXPECT_EQ(Puschs(scenario.Cell("ul_harq_processes: 32"), "harq_process: 15"),
            "2:15 3:16 4:x 5:17");
}

TEST(UplinkProcesses, SkipSsbOnTddOnly) {
  // Case C: block 6 is on symbols 2 to 5 of slot 3.
  const Scenario fdd =
      Scenario::Type2()
          .Bwp(kFourPuschs)
          .Cell("ssb { pattern: SSB_PATTERN_CASE_C positions_in_burst: '00000010' period_ms: 20 }");
  const Scenario flexible = fdd.Cell("tdd { reference_scs_khz: 30 pattern1 { period_ms: 5 } }");
  EXPECT_EQ(Puschs(fdd, ""), "2:0 3:1 4:2 5:3");
  EXPECT_EQ(Puschs(flexible, ""), "2:0 3:x 4:1 5:2");
  EXPECT_EQ(Puschs(flexible, "slot: 10"), "12:0 13:1 14:2 15:3");
  EXPECT_EQ(Puschs(flexible, "slot: 40"), "42:0 43:x 44:1 45:2");
  EXPECT_EQ(Puschs(flexible.Cell("ssb { offset_ms: 5 }"), "slot: 10"), "12:0 13:x 14:1 15:2");
}

TEST(UplinkProcesses, SsbCaseDLeavesOutEveryFifthPair) {
  // Block 16 is the first with n = 5: symbol 144, which is in slot 10.
  const Scenario scenario = Scenario::Type2()
                                .Bwp("scs_khz: 120")
                                .Bwp(kFourPuschs)
                                .Cell(
                                    "tdd { reference_scs_khz: 120 pattern1 { period_ms: 5 } } ssb "
                                    "{ pattern: SSB_PATTERN_CASE_D positions_in_burst: '" +
                                    std::string(16, '0') + "1" + std::string(47, '0') + "' }");
  EXPECT_EQ(Puschs(scenario, "slot: 6"), "8:0 9:1 10:x 11:2");
}

TEST(PeriodicProcesses, SpsCountsPeriodsFromSfnZero) {
  const auto process = [](int slot) {
    // 64 slots a period; the SFN cycle is 20480 slots, 320 periods.
    const Scenario scenario =
        Scenario::Type2().Bwp("sps { period_ms: 32 harq_processes: 3 harq_process_offset: 4 }");
    return scenario.Trace(absl::StrCat("sps_pdschs { k1: 4 slot: ", slot, " }"))
        .Answer()
        .sps_pdschs(0)
        .pdsch()
        .harq_process();
  };
  EXPECT_EQ(process(63), 4);
  EXPECT_EQ(process(64), 5);
  EXPECT_EQ(process(191), 6);
  EXPECT_EQ(process(20479), 4 + 319 % 3);
  EXPECT_EQ(process(20480), 4);
  EXPECT_EQ(
      Pdschs(Scenario::Type2().Bwp(kSps), "slot: 21 k1: 4 purpose: DCI_PURPOSE_SPS_ACTIVATION"),
      "21:15");
}

TEST(PeriodicProcesses, ConfiguredGrantsCountSymbols) {
  const Scenario scenario = Scenario::Type2().Bwp(
      "configured_grants { period_symbols: 7 harq_processes: 5 harq_process_offset: 2 }");
  EXPECT_EQ(
      Processes(
          scenario.Trace("cg_puschs { slot: 3 length: 7 } cg_puschs { slot: 3 start: 7 length: 7 }")
              .Answer()
              .cg_puschs()),
      "3:3 3:4");
  EXPECT_EQ(Puschs(scenario, "purpose: DCI_PURPOSE_CG_ACTIVATION"), "4:5");
  EXPECT_EQ(Puschs(scenario, "purpose: DCI_PURPOSE_CG_RELEASE"), "");
}

TEST(BwpSwitch, ChangesTablesAndK1List) {
  const Scenario scenario =
      Scenario::Type2().AddBwp("pdsch_rows { k0: 2 start: 2 length: 5 } dl_data_to_ul_ack: 6");
  EXPECT_EQ(SymbolsOf(scenario.Cell("active_bwp_id: 1"), ""), "2+5");
  const Scenario switched = scenario.Trace("bwp_switches { slot: 10 bwp_id: 1 }");
  EXPECT_EQ(Downlink(switched, "slot: 9 timing_indicator: 0").feedback_slot(), 10);
  EXPECT_EQ(Downlink(switched, "slot: 10 timing_indicator: 0").feedback_slot(), 18);
  // On FDD a DL DCI leaves the uplink BWP, and so the K1 list, as it is.
  const Scenario by_dci = scenario.Trace("dl_dcis { k1: 4 bwp_id: 1 }");
  EXPECT_EQ(Downlink(by_dci, "slot: 3 timing_indicator: 0").feedback_slot(), 6);
  EXPECT_EQ(Downlink(scenario.Cell(kDddsu), "bwp_id: 1 timing_indicator: 0").feedback_slot(), 8);
  EXPECT_EQ(Downlink(scenario.Trace("ul_dcis { bwp_id: 1 }"), "slot: 4 timing_indicator: 0")
                .feedback_slot(),
            10);
}

TEST(Dormancy, BitmapRunsThroughTheFields) {
  Scenario scenario = Scenario::Type2().Bwp(kMultiPdsch);
  for (int i = 0; i < 17; ++i) scenario = scenario.AddCell();
  const auto bitmap = [&](const std::string& dci) {
    const v1::DlDciResult result =
        Downlink(scenario, "k1: 4 purpose: DCI_PURPOSE_SCELL_DORMANCY " + dci);
    std::string bits;
    for (const v1::ScellDormancy& scell : result.scell_dormancy())
      bits += scell.dormant() ? '0' : '1';
    return bits;
  };
  const std::string fields =
      " harq_process: 9 fields { mcs: 22 ndi: 1 rv: 2 antenna_ports: 3 dmrs_sequence_init: 1 }";
  EXPECT_EQ(bitmap("tdra_row: 0" + fields),
            "10110"
            "1"
            "10"
            "1001"
            "0011"
            "1");
  // A row of several SLIVs widens NDI and RV to the longest row's 4 bits.
  EXPECT_EQ(bitmap("tdra_row: 1" + fields),
            "10110"
            "0001"
            "0010"
            "1001");
  EXPECT_THAT(
      scenario.Trace("dl_dcis { k1: 4 purpose: DCI_PURPOSE_SCELL_DORMANCY fields { mcs: 1 } }")
          .Refusal(),
      HasSubstr("fields.ndi: is needed"));
  EXPECT_THAT(scenario.AddCell()
                  .Trace("dl_dcis { k1: 4 purpose: DCI_PURPOSE_SCELL_DORMANCY" + fields + "}")
                  .Refusal(),
              HasSubstr("17 dormancy bits for 18 SCells"));
}

}  // namespace
}  // namespace harq::testing
