// Processing times at their boundaries, worked from TS 38.214 5.3 and 6.4.
#include "absl/strings/str_cat.h"
#include "tests/support/scenario.h"

namespace harq::testing {
namespace {

bool Breaks(const Scenario& scenario, v1::Rule rule) {
  const v1::EvaluateResponse response = scenario.Answer();
  return std::any_of(response.findings().begin(), response.findings().end(),
                     [&](const v1::Finding& it) {
                       return it.rule() == rule && it.severity() == v1::SEVERITY_ERROR;
                     });
}

// The whole symbols that the UE needs, found by advancing the timing until the rule breaks.
// `available` is what the schedule leaves with no advance.
int SymbolsNeeded(const Scenario& scenario, v1::Rule rule, int scs_khz, int available) {
  const double symbol_us = 2192 / 30.72 * 15 / scs_khz;
  int advance = 0;
  while (advance <= available &&
         !Breaks(scenario.Cell(absl::StrCat("timing_advance_us: ", advance * symbol_us * 0.9999)),
                 rule)) {
    ++advance;
  }
  return available - advance + 1;
}

// With a PDSCH that ends at symbol `last` of slot 0, and a PUCCH on the last symbol of slot k1.
int N1(const Scenario& scenario, int scs_khz, int k1, int last = 13, const std::string& dci = "") {
  return SymbolsNeeded(scenario.Bwp(absl::StrCat("scs_khz: ", scs_khz))
                           .Trace(absl::StrCat("dl_dcis { k1: ", k1, " ", dci, " }")),
                       v1::RULE_PDSCH_PROCESSING_TIME, scs_khz, 14 * k1 + 12 - last);
}

int N2(const Scenario& scenario, int scs_khz, int k2, const std::string& mapping = "B") {
  const std::string bwp =
      absl::StrCat("scs_khz: ", scs_khz, " pusch_rows { puschs { length: 14 k2: ", k2,
                   " mapping: MAPPING_TYPE_", mapping, " } }");
  return SymbolsNeeded(scenario.Bwp(bwp).Trace("ul_dcis {}"), v1::RULE_PUSCH_PREPARATION_TIME,
                       scs_khz, 14 * k2 - 1);
}

TEST(ProcessingTime, N1ForCapability1) {
  const Scenario plain = Scenario::Type2();
  const Scenario additional = plain.Bwp("dmrs_additional_position: 2");
  struct Row {
    int scs_khz, k1, plain, additional;
  };
  for (const Row& row : std::vector<Row>{{15, 2, 8, 13},
                                         {30, 2, 10, 13},
                                         {60, 2, 17, 20},
                                         {120, 2, 20, 24},
                                         {480, 7, 80, 96},
                                         {960, 14, 160, 192}}) {
    EXPECT_EQ(N1(plain, row.scs_khz, row.k1), row.plain);
    EXPECT_EQ(N1(additional, row.scs_khz, row.k1), row.additional);
  }
  EXPECT_EQ(N1(plain.Bwp("additional_dmrs_at_symbol_12: true"), 15, 2), 14);
}

TEST(ProcessingTime, N1ForCapability2) {
  const Scenario fast = Scenario::Type2().Cell("pdsch_capability_2: true");
  EXPECT_EQ(N1(fast, 15, 2), 3);
  EXPECT_EQ(N1(fast, 30, 2), 5);  // 4.5
  EXPECT_EQ(N1(fast, 60, 2), 9);
  EXPECT_EQ(N1(fast.Cell("frequency_range: FREQUENCY_RANGE_FR2"), 60, 2), 17);
  EXPECT_EQ(N1(fast.Bwp("dmrs_additional_position: 1"), 30, 2), 13);
}

TEST(ProcessingTime, ShortPdschsTakeLonger) {
  const auto extra = [](bool fast, const std::string& mapping, int start, int length,
                        const std::string& dci = "") {
    const Scenario scenario = Scenario::Type2()
                                  .Cell(fast ? "pdsch_capability_2: true" : "")
                                  .Bwp(absl::StrCat("pdsch_rows { mapping: MAPPING_TYPE_", mapping,
                                                    " start: ", start, " length: ", length, " }"));
    return N1(scenario, 15, 2, start + length - 1, dci) - (fast ? 3 : 8);
  };
  EXPECT_EQ(extra(false, "A", 1, 4), 3);
  EXPECT_EQ(extra(false, "A", 1, 7), 0);
  EXPECT_EQ(extra(false, "B", 4, 7), 0);
  EXPECT_EQ(extra(false, "B", 4, 5), 2);
  EXPECT_EQ(extra(false, "B", 4, 3), 3);
  EXPECT_EQ(extra(false, "B", 0, 3, "pdcch_symbols: 2"), 4);
  EXPECT_EQ(extra(false, "B", 0, 2, "pdcch_symbols: 2"), 5);
  EXPECT_EQ(extra(true, "B", 4, 4), 0);
  EXPECT_EQ(extra(true, "B", 1, 4, "pdcch_symbols: 3"), 2);
  EXPECT_EQ(extra(true, "B", 0, 2, "pdcch_symbols: 3"), 3);
}

TEST(ProcessingTime, TheSlowerNumerologyDecides) {
  // 8 symbols of 15 kHz are longer than 20 of 120 kHz. Slot 7 ends with PUCCH slot 0.
  const Scenario scenario = Scenario::Type2()
                                .Bwp("scs_khz: 120")
                                .Rrc("pucch_scs_khz: 15")
                                .Trace("dl_dcis { slot: 7 k1: 1 }");
  EXPECT_EQ(SymbolsNeeded(scenario, v1::RULE_PDSCH_PROCESSING_TIME, 15, 13), 8);
}

TEST(ProcessingTime, DcisWithoutPdschCountFromThePdcch) {
  const Scenario fast = Scenario::Type2().Cell("pdsch_capability_2: true");
  EXPECT_EQ(N1(Scenario::Type2(), 30, 1, 0, "purpose: DCI_PURPOSE_SPS_RELEASE"), 12);
  EXPECT_EQ(N1(fast, 15, 1, 0, "purpose: DCI_PURPOSE_SPS_RELEASE"), 5);
  EXPECT_EQ(N1(Scenario::Type2(), 30, 1, 0, "purpose: DCI_PURPOSE_SCELL_DORMANCY"), 16);
  EXPECT_EQ(N1(fast, 15, 1, 0, "purpose: DCI_PURPOSE_SCELL_DORMANCY"), 7);
}

TEST(ProcessingTime, ExtendedCpCountsInNormalSymbols) {
  // 17 normal symbols are 14.6 extended ones; the PDSCH ends 4 or 3 before slot 1, whose last
  // starts at 11.
  const Scenario scenario = Scenario::Type2().WithoutDefaultRows().Bwp(
      "scs_khz: 60 extended_cp: true pdsch_rows { length: 8 } pdsch_rows { length: 9 }");
  EXPECT_FALSE(Breaks(scenario.Trace("dl_dcis { k1: 1 }"), v1::RULE_PDSCH_PROCESSING_TIME));
  EXPECT_TRUE(
      Breaks(scenario.Trace("dl_dcis { k1: 1 tdra_row: 1 }"), v1::RULE_PDSCH_PROCESSING_TIME));
}

TEST(ProcessingTime, EarliestK1IsConfiguredInTimeAndOnAnUplinkSlot) {
  const auto earliest = [](const Scenario& scenario) {
    const v1::DlDciResult dci = scenario.Trace("dl_dcis { k1: 1 }").Answer().dl_dcis(0);
    return dci.has_earliest_k1() ? static_cast<int>(dci.earliest_k1()) : -1;
  };
  EXPECT_EQ(earliest(Scenario::Type2()), 1);
  EXPECT_EQ(earliest(Scenario::Type2().Cell(kDddsu)), 3);
  EXPECT_EQ(earliest(Scenario::Type2().Bwp("scs_khz: 480")), 6);
  EXPECT_EQ(earliest(Scenario::Type2().Bwp("scs_khz: 960")), -1);
}

TEST(ProcessingTime, APuschThatStartsTooSoonForItsHarqAckIsAWarning) {
  const Scenario scenario = Scenario::Type2()
                                .Bwp(
                                    "pusch_rows { puschs { k2: 1 start: 10 length: 4 } } "
                                    "pusch_rows { puschs { k2: 1 start: 11 length: 3 } }")
                                .Trace("dl_dcis { k1: 1 }");
  EXPECT_THAT(scenario.Trace("ul_dcis {}").Findings(),
              ElementsAre("RULE_PDSCH_PROCESSING_TIME trace.dl_dcis[0]?"));
  EXPECT_THAT(scenario.Trace("ul_dcis { tdra_row: 1 }").Findings(), IsEmpty());
}

TEST(PreparationTime, N2) {
  const Scenario plain = Scenario::Type2();
  struct Row {
    int scs_khz, k2, symbols;
  };
  for (const Row& row : std::vector<Row>{
           {15, 1, 10}, {30, 1, 12}, {60, 2, 23}, {120, 3, 36}, {480, 11, 144}, {960, 21, 288}}) {
    EXPECT_EQ(N2(plain, row.scs_khz, row.k2), row.symbols);
  }
  const Scenario fast = plain.Cell("pusch_capability_2: true");
  EXPECT_EQ(N2(fast, 15, 1), 5);
  EXPECT_EQ(N2(fast, 30, 1), 6);  // 5.5
  EXPECT_EQ(N2(fast, 60, 1), 11);
}

TEST(PreparationTime, DataOnTheFirstSymbolAddsOne) {
  EXPECT_EQ(N2(Scenario::Type2(), 15, 1, "A"), 11);
  EXPECT_EQ(N2(Scenario::Type2().Bwp("pusch_data_on_first_symbol: true"), 15, 1), 11);
}

}  // namespace
}  // namespace harq::testing
