// Cross-carrier scheduling, slot offsets, a second group and DCI 1_3.
#include "tests/support/scenario.h"

namespace harq::testing {
namespace {

TEST(CrossCarrier, ThePdcchSlotIsThatOfTheSchedulingCell) {
  // Slot 3 at 30 kHz is slot 12 at 120 kHz. With K0 2 the PDSCH is in slot 14, within PUCCH slot 3.
  const Scenario scenario =
      Scenario::Type2()
          .AddCell("scheduling_cell: 0")
          .Bwp("scs_khz: 120 pdsch_rows { k0: 2 sliv: 40 } pdsch_rows { k0: 1 sliv: 40 }");
  const Scenario in_time = scenario.Trace("dl_dcis { cell: 1 slot: 3 k1: 4 }");
  EXPECT_EQ(in_time.Answer().dl_dcis(0).pdschs(0).slot(), 14);
  EXPECT_EQ(in_time.Bits(), "7:1");
  EXPECT_THAT(in_time.Findings(), IsEmpty());
  // Slot 13 starts 3.5 PDCCH symbols in; the PDCCH takes 1, and 5 more are needed.
  EXPECT_THAT(scenario.Trace("dl_dcis { cell: 1 slot: 3 k1: 4 tdra_row: 1 }").Findings(),
              ElementsAre("RULE_CROSS_CARRIER_TIME trace.dl_dcis[0]"));
}

TEST(SlotOffset, MovesTheCellsSlotsAgainstThePucch) {
  const std::string cell = "slot_offset: 2 slot_offset_scs_khz: 30";
  // The SCell's slot 0 is the primary cell's slot 2, so its DCI is the later of the two.
  EXPECT_EQ(Scenario::Type2()
                .AddCell(cell)
                .Trace("dl_dcis { cell: 1 slot: 0 k1: 3 tb1_ok: false } dl_dcis { slot: 1 k1: 4 }")
                .Bits(),
            "5:10");
  EXPECT_EQ(Scenario::Type1()
                .Rrc("dl_data_to_ul_ack: [3, 4]")
                .AddCell(cell)
                .Trace("dl_dcis { cell: 1 slot: 0 k1: 3 }")
                .Bits(),
            "5:0001");
  EXPECT_EQ(Scenario::Type2()
                .AddCell(cell + " scheduling_cell: 0")
                .Trace("dl_dcis { cell: 1 slot: 6 k1: 3 }")
                .Answer()
                .dl_dcis(0)
                .pdschs(0)
                .slot(),
            4);
}

TEST(SlotOffset, ShiftsTheTddPatternWithIt) {
  // For a report in slot 9, K1 3 and 4 reach the SCell's slots 5 and 4, and 4 is uplink.
  EXPECT_EQ(Scenario::Type1()
                .Rrc("dl_data_to_ul_ack: [3, 4]")
                .AddCell("slot_offset: 1 slot_offset_scs_khz: 30")
                .Cell(kDddsu)
                .Layout(9)
                .size(),
            3);
}

Scenario WithSecondGroup(const std::string& more = "") {
  return Scenario::Type2().Rrc(
      "secondary_group { codebook: CODEBOOK_SEMI_STATIC dl_data_to_ul_ack: [4, 8] cells { index: 5 "
      "bwps { scs_khz: 60 } " +
      more + " } }");
}

TEST(SecondaryGroup, HasItsOwnCodebookAndNumerology) {
  const Scenario scenario = WithSecondGroup().Trace(
      "dl_dcis { slot: 0 k1: 5 } dl_dcis { cell: 5 slot: 0 k1: 8 } dl_dcis { slot: 1 k1: 4 "
      "harq_process: 1 } "
      "observed { slot: 8 secondary_group: true bits: '10' }");
  EXPECT_EQ(scenario.Bits(), "8s:10 5:11");
  const v1::EvaluateResponse response = scenario.Answer();
  EXPECT_TRUE(response.reports(0).verdict().matches());
  EXPECT_EQ(response.dl_dcis(1).feedback_slot(), 8);
  EXPECT_EQ(response.dl_dcis(2).counter_dai(), 1);
  EXPECT_FALSE(response.dl_dcis(2).has_total_dai());
}

TEST(SecondaryGroup, RefusalsHaveItsPath) {
  EXPECT_THAT(WithSecondGroup("max_cbgs: 3").Refusal(),
              StartsWith("INVALID_ARGUMENT: rrc.secondary_group.cells[0].max_cbgs"));
  EXPECT_THAT(WithSecondGroup().AddCell("index: 5").Refusal(),
              HasSubstr("rrc.secondary_group.cells[0].index"));
  EXPECT_THAT(WithSecondGroup().Trace("dl_dcis { cell: 6 k1: 4 }").Refusal(),
              HasSubstr("trace.dl_dcis[0].cell"));
}

// Cell 1 has two codewords.
Scenario ThreeCellSet(const Scenario& base, const std::string& set = "") {
  return base.Rrc("cell_sets { cells: [0, 1, 2] " + set + " }")
      .AddCell()
      .Bwp("max_codewords: 2")
      .AddCell()
      .Bwp("pdsch_rows { sliv: 40 } pdsch_rows { k0: 1 sliv: 40 }");
}

constexpr const char* kOnCells1And2 =
    "dl_dcis { format: DCI_FORMAT_1_3 cell: 1 k1: 4 tb2_ok: false co_scheduled { cell: 2 "
    "harq_process: 7 } }";

TEST(MultiCellDci, HasASecondSubCodebookOfOneWidth) {
  const Scenario scenario = ThreeCellSet(Scenario::Type2())
                                .Trace(kOnCells1And2)
                                .Trace("dl_dcis { format: DCI_FORMAT_1_3 slot: 1 k1: 3 }");
  const v1::Report report = scenario.OnlyReport();
  EXPECT_EQ(report.bits(),
            "10"
            "1010");
  EXPECT_EQ(report.power_control_bits(), 4);
  EXPECT_EQ(report.explanation(4).text(), "DCI 0, cell 2, HARQ 7: decoded");
  EXPECT_EQ(scenario.Answer().dl_dcis(0).pdschs(1).cell(), 2);
  EXPECT_THAT(scenario.Findings(), IsEmpty());
}

TEST(MultiCellDci, SpatialBundlingAndCombinationsNarrowIt) {
  EXPECT_EQ(ThreeCellSet(Scenario::Type2().Rrc("spatial_bundling_pucch: true"))
                .Trace(kOnCells1And2)
                .Bits(),
            "4:010");
  EXPECT_EQ(ThreeCellSet(Scenario::Type2(),
                         "combinations { cells: [1, 2] } combinations { cells: [0, 2] }")
                .Trace(kOnCells1And2)
                .Bits(),
            "4:101");
}

TEST(MultiCellDci, AMissedOneIsNackThroughout) {
  EXPECT_EQ(
      ThreeCellSet(Scenario::Type2())
          .Trace("dl_dcis { format: DCI_FORMAT_1_3 k1: 4 missed: true co_scheduled { cell: 1 } } "
                 "dl_dcis { format: DCI_FORMAT_1_3 slot: 1 k1: 3 harq_process: 1 co_scheduled { "
                 "cell: 2 } }")
          .Bits(),
      "4:00001100");
}

TEST(MultiCellDci, K1CountsFromThePdschThatEndsLast) {
  EXPECT_EQ(
      ThreeCellSet(Scenario::Type1().Rrc("dl_data_to_ul_ack: [3, 4]"))
          .Trace("dl_dcis { format: DCI_FORMAT_1_3 k1: 3 co_scheduled { cell: 2 tdra_row: 1 } }")
          .Bits(),
      "4:10"
      "0000"
      "01");
}

TEST(MultiCellDci, RefusalsNameTheField) {
  EXPECT_THAT(Scenario::Type2().Trace("dl_dcis { format: DCI_FORMAT_1_3 k1: 4 }").Refusal(),
              HasSubstr("trace.dl_dcis[0].format"));
  EXPECT_THAT(
      ThreeCellSet(Scenario::Type2())
          .Trace("dl_dcis { format: DCI_FORMAT_1_3 cell: 1 k1: 4 co_scheduled { cell: 0 } }")
          .Refusal(),
      HasSubstr("trace.dl_dcis[0].co_scheduled[0].cell"));
  EXPECT_THAT(ThreeCellSet(Scenario::Type2(), "combinations { cells: [0, 1] }")
                  .Trace(kOnCells1And2)
                  .Refusal(),
              HasSubstr("trace.dl_dcis[0].co_scheduled"));
  EXPECT_THAT(ThreeCellSet(Scenario::Type2()).Cell("max_cbgs: 2").Refusal(),
              StartsWith("UNIMPLEMENTED: rrc.cell_sets"));
}

}  // namespace
}  // namespace harq::testing
