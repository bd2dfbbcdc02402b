// Candidate occasions. Expected layouts are worked from TS 38.213 9.1.2.1.
#include "absl/strings/str_join.h"
#include "tests/support/scenario.h"

namespace harq::testing {
namespace {

// The slot of each occasion of the last cell.
std::string Slots(const Scenario& scenario, uint32_t slot) {
  const v1::GetType1LayoutResponse layout = scenario.Layout(slot);
  std::vector<uint32_t> slots;
  for (const v1::Type1Occasion& occasion : layout.occasions()) {
    if (occasion.cell() == layout.occasions().rbegin()->cell()) slots.push_back(occasion.slot());
  }
  return absl::StrJoin(slots, " ");
}

Scenario WithK1(const std::string& list) {
  return Scenario::Type1().Rrc("dl_data_to_ul_ack: " + list);
}

TEST(Type1Layout, K1SetFollowsTheMonitoredFormats) {
  const Scenario scenario = WithK1("[4, 10]").Rrc("dl_data_to_ul_ack_dci_1_2: [2, 4]");
  EXPECT_EQ(Slots(scenario, 70), "60 66");
  EXPECT_EQ(Slots(scenario.Bwp("dci_formats: DCI_FORMAT_1_2"), 70), "66 68");
  EXPECT_EQ(Slots(scenario.Bwp("dci_formats: [DCI_FORMAT_1_1, DCI_FORMAT_1_2]"), 70), "60 66 68");
  const Scenario fallback_only = scenario.Bwp("dci_formats: [DCI_FORMAT_1_0, DCI_FORMAT_0_0]");
  EXPECT_EQ(Slots(fallback_only, 70), "62 63 64 65 66 67 68 69");
  EXPECT_EQ(Slots(fallback_only.Bwp("scs_khz: 480"), 70), "38 42 46 50 54 58 62 63");
}

TEST(Type1Layout, DeactivatedAndDormantScellsKeepTheirBits) {
  const Scenario scenario = WithK1("4").AddCell().AddBwp("max_codewords: 2");
  EXPECT_EQ(scenario.Cell("deactivated: true active_bwp_id: 1").Layout(20).size(), 1 + 2);
  EXPECT_EQ(Slots(scenario.Cell("dormant_bwp_id: 0"), 20), "12 13 14 15 16 17 18 19");
}

TEST(Type1Layout, TheCommonTableCountsWhereDci10UsesIt) {
  const Scenario scenario =
      WithK1("4")
          .Rrc("ue { multiple_pdschs_per_slot: true }")
          .Bwp("pdsch_rows { start: 1 length: 6 } common_pdsch_rows { start: 8 length: 4 }");
  EXPECT_EQ(Slots(scenario, 9), "5");
  EXPECT_EQ(Slots(scenario.Bwp("monitors_coreset0: true"), 9), "5 5");
}

TEST(Type1Layout, DefaultTableAHasThreeOccasionsASlot) {
  // They close at symbols 5, 10 and 13.
  EXPECT_EQ(Slots(WithK1("4").Rrc("ue { multiple_pdschs_per_slot: true }").WithoutDefaultRows(), 9),
            "5 5 5");
}

TEST(Type1Layout, TddPrunesUnlessARepetitionFits) {
  const Scenario scenario = WithK1("[4, 5, 6, 7]").Cell(kDddsu);
  EXPECT_EQ(Slots(scenario, 14), "7 10");
  EXPECT_EQ(Slots(scenario.Bwp("aggregation_factor: 2"), 14), "7 8 10");
  EXPECT_EQ(
      Slots(scenario.Bwp("sps { period_ms: 10 harq_processes: 1 aggregation_factor: 4 }"), 14),
      "7 8 9 10");
  EXPECT_EQ(Slots(scenario.Bwp("pdsch_rows { sliv: 40 repetition_number: 4 }"), 14), "7 10");
}

TEST(Type1Layout, MixedNumerologyBothWays) {
  const Scenario scenario = WithK1("[3, 4, 6]").AddCell();
  EXPECT_EQ(Slots(scenario.Bwp("scs_khz: 60"), 10), "8 9 12 13 14 15");
  // Only odd PUCCH slots end a 15 kHz slot.
  EXPECT_EQ(Slots(scenario.Bwp("scs_khz: 15"), 10), "3");
  EXPECT_EQ(Slots(scenario.Bwp("scs_khz: 15"), 11), "2 3");
}

TEST(Type1Layout, MultiPdschKeepsOnlyWhatAConfiguredK1Reaches) {
  const std::string row = "multi_pdsch_rows { pdschs { sliv: 40 } pdschs { k0: 3 sliv: 40 } }";
  EXPECT_EQ(Slots(WithK1("[2, 4]").Bwp(row), 20), "13 15 16 18");
  // K1 4 reaches slots 32 and 33, so the row's first PDSCH is in 29 or 30, never in 28 or 31.
  EXPECT_EQ(Slots(WithK1("4").AddCell().Bwp("scs_khz: 60").Bwp(row), 20), "29 30 32 33");
}

TEST(Type1Layout, WithBundlingOnlyDci12RowsAreKeptByRepetitions) {
  const Scenario scenario =
      WithK1("6")
          .Cell(kDddsu)
          .Cell("type1_time_bundling: true")
          .Bwp(
              "aggregation_factor: 2 multi_pdsch_rows { pdschs { sliv: 40 } } "
              "multi_pdsch_rows { pdschs { sliv: 40 } pdschs { k0: 5 sliv: 40 } }");
  EXPECT_EQ(Slots(scenario, 14), "");
  EXPECT_EQ(Slots(scenario.Bwp("dci_formats: [DCI_FORMAT_1_1, DCI_FORMAT_1_2]"), 14), "8");
}

TEST(Type1Layout, LooksBackAcrossTheSfnWrap) { EXPECT_EQ(Slots(WithK1("[2, 6]"), 4), "20478 2"); }

TEST(Type1Layout, NamesRowsReasonsAndThePeriodsSizes) {
  const Scenario scenario =
      WithK1("[6, 7]")
          .Cell(kDddsu)
          .Bwp("pdsch_rows { start: 1 length: 6 } pdsch_rows { sliv: 40 }")
          .AddBwp("pdsch_rows { start: 1 length: 6 } pdsch_rows { sliv: 40 } max_codewords: 2")
          .Trace("bwp_switches { slot: 8 bwp_id: 1 }");
  v1::GetType1LayoutResponse expected;
  Merge(R"(size: 2
           occasions { slot: 8 bit_count: 2 rows { format: DCI_FORMAT_1_1 start: 1 length: 6 k1: 6 } }
           pruned_rows { slot: 7 reason: PRUNE_REASON_BEFORE_BWP_SWITCH
                         row { format: DCI_FORMAT_1_1 start: 1 length: 6 k1: 7 } }
           pruned_rows { slot: 7 reason: PRUNE_REASON_BEFORE_BWP_SWITCH
                         row { format: DCI_FORMAT_1_1 tdra_row: 1 start: 1 length: 13 k1: 7 } }
           pruned_rows { slot: 8 reason: PRUNE_REASON_UPLINK_SYMBOLS
                         row { format: DCI_FORMAT_1_1 tdra_row: 1 start: 1 length: 13 k1: 6 } }
           period_slots: 5 period_sizes { slot: 3 size: 2 } period_sizes { slot: 4 size: 2 })",
        expected);
  EXPECT_EQ(scenario.Layout(14).DebugString(), expected.DebugString());
}

}  // namespace
}  // namespace harq::testing
