// Observed bits against expected bits.
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "tests/support/scenario.h"

namespace harq::testing {
namespace {

// Slot 8 is due 1101.
Scenario FourDcis() {
  return Scenario::Type2().Trace(
      "dl_dcis { k1: 8 } dl_dcis { slot: 1 k1: 7 harq_process: 1 } "
      "dl_dcis { slot: 2 k1: 6 harq_process: 2 tb1_ok: false } dl_dcis { slot: 3 k1: 5 "
      "harq_process: 3 }");
}

v1::Verdict Judge(const Scenario& scenario, const std::string& bits, uint32_t slot = 8) {
  const v1::EvaluateResponse response =
      scenario.Trace(absl::StrCat("observed { slot: ", slot, " bits: '", bits, "' }")).Answer();
  for (const v1::Report& report : response.reports()) {
    if (report.slot() == slot) return report.verdict();
  }
  ADD_FAILURE() << "no report in slot " << slot;
  return {};
}

// "match", or the kind with the missed DCIs and the other slot.
std::string CauseOf(const Scenario& scenario, const std::string& bits, uint32_t slot = 8) {
  const v1::Verdict verdict = Judge(scenario, bits, slot);
  EXPECT_NE(verdict.matches(), verdict.has_best_cause());
  if (verdict.matches()) return "match";
  const v1::Cause& cause = verdict.best_cause();
  EXPECT_FALSE(cause.text().empty());
  std::string text = v1::CauseKind_Name(cause.kind()).substr(std::size("CAUSE_KIND"));
  for (const uint32_t dci : cause.missed_dcis()) absl::StrAppend(&text, " ", dci);
  if (cause.has_other_slot()) absl::StrAppend(&text, " @", cause.other_slot());
  return text;
}

std::string Reading(const v1::Verdict& verdict) {
  return absl::StrJoin(
      verdict.processes(), " ", [](std::string* out, const v1::ProcessFeedback& it) {
        absl::StrAppend(out, it.harq_process(), it.transport_block() == 2 ? "b" : "", ":",
                        std::string(1, "?AND"[it.feedback()]));
      });
}

TEST(Verdict, SimplestCause) {
  EXPECT_EQ(CauseOf(FourDcis(), "1101"), "match");
  EXPECT_EQ(CauseOf(FourDcis(), "110"), "MISSED_DCIS 3");
  EXPECT_EQ(CauseOf(FourDcis(), "0101"), "MISSED_DCIS 0");
  EXPECT_EQ(CauseOf(FourDcis(), "01"), "MISSED_DCIS 0 2 3");
  EXPECT_EQ(CauseOf(FourDcis(), "1011"), "REVERSED_BITS");
  EXPECT_EQ(CauseOf(FourDcis(), "1111"), "DIFFERENT_CRC");
  EXPECT_EQ(CauseOf(FourDcis(), "1100"), "DIFFERENT_CRC");
  EXPECT_EQ(CauseOf(FourDcis(), "111"), "DIFFERENT_CRC 3");
  EXPECT_EQ(CauseOf(FourDcis(), ""), "NO_REPORT 0 1 2 3");
  EXPECT_EQ(CauseOf(FourDcis(), "11010"), "UNEXPLAINED");
}

TEST(Verdict, ADciThatTheTraceCallsMissedWasDetected) {
  EXPECT_EQ(CauseOf(Scenario::Type2().Trace("dl_dcis { k1: 8 missed: true }"), "1"), "MISSED_DCIS");
}

TEST(Verdict, MissesCannotSilenceSps) {
  EXPECT_EQ(CauseOf(FourDcis().Bwp(kSps).Trace("sps_pdschs { slot: 4 k1: 4 }"), ""), "NO_REPORT");
}

TEST(Verdict, AMissedActivation) {
  EXPECT_EQ(CauseOf(Scenario::Type2().Bwp(kSps).Trace(
                        "dl_dcis { k1: 8 purpose: DCI_PURPOSE_SPS_ACTIVATION } dl_dcis { slot: 1 "
                        "k1: 7 tb1_ok: false }"),
                    "0"),
            "MISSED_DCIS 0");
}

TEST(Verdict, AMissCanMakeType1FallBack) {
  const Scenario scenario = Scenario::Type1().Trace(
      "dl_dcis { k1: 8 format: DCI_FORMAT_1_0 } dl_dcis { slot: 1 k1: 7 harq_process: 1 }");
  EXPECT_EQ(CauseOf(scenario, "1"), "MISSED_DCIS 1");
}

TEST(Verdict, TheRightBitsInAnotherSlot) {
  EXPECT_EQ(CauseOf(FourDcis(), "1101", 9), "OTHER_SLOT @8");
  EXPECT_EQ(CauseOf(FourDcis().Trace("observed { slot: 9 bits: '1101' }"), ""), "OTHER_SLOT @9");
  EXPECT_EQ(CauseOf(FourDcis().Trace("observed { slot: 8 bits: '1101' }"), "1101", 9),
            "UNEXPLAINED");
  EXPECT_EQ(CauseOf(FourDcis(), "", 9), "match");
}

TEST(Verdict, DifferingPositionsIncludeWhatOneSideLacks) {
  EXPECT_THAT(Judge(FourDcis(), "10").differing_positions(), ElementsAre(1, 2, 3));
}

TEST(Verdict, WithoutCrcResultsOnlySizeAndForcedBitsCount) {
  const Scenario log = Scenario::Type2()
                           .Bwp(kMultiPdsch)
                           .Trace(
                               "crc_unknown: true dl_dcis { k1: 7 tdra_row: 1 } dl_dcis { slot: 2 "
                               "k1: 5 tdra_row: 1 harq_process: 2 }");
  EXPECT_EQ(CauseOf(log, "01001000"), "match");
  EXPECT_EQ(CauseOf(log, "1000"), "MISSED_DCIS 1");
  EXPECT_EQ(CauseOf(log, "00110001"), "REVERSED_BITS");
  EXPECT_EQ(CauseOf(log, "11101100"), "UNEXPLAINED");
  const Scenario repeated =
      Scenario::Type1()
          .Rrc("dl_data_to_ul_ack: [7, 8]")
          .Cell("max_cbgs: 2")
          .Trace("crc_unknown: true dl_dcis { k1: 8 format: DCI_FORMAT_1_0 counter_dai: 1 }");
  EXPECT_EQ(CauseOf(repeated, "0000"), "match");
  EXPECT_EQ(CauseOf(repeated, "1000"), "UNEXPLAINED");
}

TEST(Verdict, TheGnbReadsEachProcess) {
  EXPECT_EQ(Reading(Judge(FourDcis(), "1001")), "0:A 1:N 2:N 3:A");
  EXPECT_EQ(Reading(Judge(FourDcis(), "110")), "0:D 1:D 2:D 3:D");
  const Scenario bundled =
      Scenario::Type2()
          .Cell("bundling_groups: 2")
          .Bwp(kMultiPdsch)
          .Bwp("max_codewords: 2")
          .Trace("dl_dcis { k1: 5 tdra_row: 2 tb2_ok: [true, true, true, true] }");
  EXPECT_EQ(Reading(Judge(bundled, "1001")), "0:A 1:A 2:N 3:N 0b:N 1b:N 2b:A 3b:A");
  const Scenario cbgs = Scenario::Type2()
                            .Cell("max_cbgs: 4")
                            .Trace("dl_dcis { k1: 8 tb1_cbg_ok: [true, true, true] }");
  EXPECT_EQ(Reading(Judge(cbgs, "1110")), "0:A");
  EXPECT_EQ(Reading(Judge(cbgs, "1010")), "0:N");
}

TEST(Verdict, TheSearchIsBounded) {
  Scenario scenario = Scenario::Type2();
  for (int cell = 1; cell < 32; ++cell) {
    scenario = scenario.AddCell().Trace(absl::StrCat("dl_dcis { k1: 8 cell: ", cell, " }"));
  }
  const v1::Cause cause = Judge(scenario, std::string(40, '1')).best_cause();
  EXPECT_EQ(cause.kind(), v1::CAUSE_KIND_UNEXPLAINED);
  EXPECT_TRUE(cause.search_cut_short());
}

}  // namespace
}  // namespace harq::testing
