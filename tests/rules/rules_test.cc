// Each rule, broken and nearly broken. A finding that ends in ? is a warning.
#include "tests/support/scenario.h"

namespace harq::testing {
namespace {

// `broken` draws just `finding`, and `kept` draws none.
void ExpectRule(const Scenario& scenario, const std::string& broken, const std::string& kept,
                const std::string& finding) {
  EXPECT_THAT(scenario.Trace(broken).Findings(), ElementsAre(finding)) << broken;
  EXPECT_THAT(scenario.Trace(kept).Findings(), IsEmpty()) << kept;
}

Scenario Capable() {
  return Scenario::Type2().Rrc(
      "ue { multiple_pdschs_per_slot: true multiple_dcis_per_occasion: true }");
}

constexpr const char* kGrant =
    "configured_grants { period_symbols: 14 harq_processes: 1 harq_process_offset: 15 }";
constexpr const char* kUplinkRows =
    "pusch_rows { puschs { k2: 4 length: 7 } } pusch_rows { puschs { k2: 4 start: 7 length: 7 } } "
    "pusch_rows { puschs { k2: 4 start: 6 length: 7 } } pusch_rows { puschs { k2: 6 length: 14 } } "
    "pusch_rows { puschs { k2: 3 length: 14 } puschs { k2: 5 length: 14 } }";

TEST(Rules, CounterDai) {
  const Scenario scenario = Scenario::Type2().Trace("dl_dcis { k1: 5 missed: true }");
  const std::string second = "dl_dcis { slot: 1 k1: 4 harq_process: 1 counter_dai: ";
  ExpectRule(scenario, second + "2 }", second + "1 }", "RULE_COUNTER_DAI trace.dl_dcis[1]");
  EXPECT_THAT(scenario.Trace(second + "2 }").Answer().findings(0).message(),
              HasSubstr("is 2 and must be 1"));
  EXPECT_THAT(
      Scenario::Type1().Trace("dl_dcis { k1: 4 format: DCI_FORMAT_1_0 counter_dai: 3 }").Findings(),
      IsEmpty());
}

TEST(Rules, TotalDai) {
  ExpectRule(Scenario::Type2().AddCell().Trace("dl_dcis { cell: 1 k1: 4 }"),
             "dl_dcis { k1: 4 total_dai: 0 }", "dl_dcis { k1: 4 total_dai: 1 }",
             "RULE_TOTAL_DAI trace.dl_dcis[1]");
}

TEST(Rules, UlDai) {
  const std::string finding = "RULE_UL_DAI trace.ul_dcis[0]";
  ExpectRule(Scenario::Type2().Trace("dl_dcis { k1: 4 }"), "ul_dcis { dai: 1 }",
             "ul_dcis { dai: 0 }", finding);
  ExpectRule(Scenario::Type2(), "ul_dcis { dai: 0 }", "ul_dcis { dai: 3 }", finding);
  ExpectRule(Scenario::Type2().Cell("max_cbgs: 2").Trace("dl_dcis { k1: 4 }"),
             "ul_dcis { dai: [3, 3] }", "ul_dcis { dai: [3, 0] }", finding);
  ExpectRule(Scenario::Type2().Bwp("pusch_aggregation_factor: 2").Trace("dl_dcis { k1: 4 }"),
             "ul_dcis { dai: 1 }", "ul_dcis { dai: 0 }", finding + "?");
  ExpectRule(Scenario::Type1().Trace("ul_dcis { dai: 0 }"), "dl_dcis { k1: 4 }",
             "dl_dcis { k1: 4 format: DCI_FORMAT_1_0 }", finding);
}

TEST(Rules, K1NotConfigured) {
  const std::string finding = "RULE_K1_NOT_CONFIGURED trace.dl_dcis[0]";
  const std::string list = "dl_data_to_ul_ack: [4, 9]";
  const std::string fallback = "dl_dcis { format: DCI_FORMAT_1_0 k1: ";
  ExpectRule(Scenario::Type2().Rrc(list), "dl_dcis { k1: 5 }", "dl_dcis { k1: 9 }", finding);
  ExpectRule(Scenario::Type2().Rrc(list), fallback + "9 }", fallback + "5 }", finding);
  ExpectRule(Scenario::Type1().Rrc(list), fallback + "5 }", fallback + "4 }", finding);
}

TEST(Rules, WithNoK1ListOnlyAValueThatNoListCouldHoldIsWrong) {
  const auto findings = [](const std::string& k1) {
    v1::EvaluateRequest request = Scenario::Type2().Trace("dl_dcis { k1: " + k1 + " }").Request();
    request.mutable_rrc()->clear_dl_data_to_ul_ack();
    v1::EvaluateResponse response;
    EXPECT_TRUE(Evaluate(request, response).ok());
    return response.findings_size();
  };
  EXPECT_EQ(findings("31"), 0);
  EXPECT_EQ(findings("32"), 1);
}

TEST(Rules, FeedbackNotUplink) {
  const Scenario scenario = Scenario::Type2().Cell(kDddsu).Bwp(kSps);
  ExpectRule(scenario, "dl_dcis { k1: 2 }", "dl_dcis { k1: 3 }",
             "RULE_FEEDBACK_NOT_UPLINK trace.dl_dcis[0]");
  ExpectRule(scenario, "sps_pdschs { k1: 2 }", "sps_pdschs { k1: 3 }",
             "RULE_FEEDBACK_NOT_UPLINK trace.sps_pdschs[0]?");
}

TEST(Rules, DlAfterUlGrant) {
  ExpectRule(Scenario::Type2().Trace("ul_dcis { slot: 1 dai: 0 }"), "dl_dcis { slot: 2 k1: 3 }",
             "dl_dcis { slot: 1 k1: 4 }", "RULE_DL_AFTER_UL_GRANT trace.dl_dcis[0]");
}

TEST(Rules, SizeMismatch) {
  ExpectRule(Scenario::Type2(),
             "dl_dcis { k1: 5 } dl_dcis { slot: 1 k1: 4 harq_process: 1 missed: true }",
             "dl_dcis { k1: 5 missed: true } dl_dcis { slot: 1 k1: 4 harq_process: 1 }",
             "RULE_SIZE_MISMATCH trace.dl_dcis[1]?");
  ExpectRule(Scenario::Type1(), "ul_dcis { dai: 1 missed: true }", "ul_dcis { dai: 1 }",
             "RULE_SIZE_MISMATCH trace.ul_dcis[0]?");
}

TEST(Rules, NoValidPdschOrPusch) {
  const Scenario scenario = Scenario::Type2().Cell(kDddsu).Bwp(kMultiPdsch).Bwp(kUplinkRows);
  ExpectRule(scenario, "dl_dcis { slot: 3 k1: 5 tdra_row: 1 }",
             "dl_dcis { slot: 2 k1: 6 tdra_row: 1 }", "RULE_PDSCH_ON_UPLINK trace.dl_dcis[0]");
  ExpectRule(scenario, "ul_dcis { tdra_row: 4 }", "ul_dcis { slot: 1 tdra_row: 4 }",
             "RULE_PUSCH_ON_DOWNLINK trace.ul_dcis[0]");
}

TEST(Rules, Overlap) {
  ExpectRule(Capable().Bwp(kHalfSlots).Trace("dl_dcis { k1: 4 tdra_row: 1 }"),
             "dl_dcis { k1: 4 tdra_row: 2 harq_process: 1 }", "dl_dcis { k1: 4 harq_process: 1 }",
             "RULE_PDSCH_OVERLAP trace.dl_dcis[0]");
  ExpectRule(Capable().Bwp(kUplinkRows).Trace("ul_dcis {}"),
             "ul_dcis { tdra_row: 2 harq_process: 1 }", "ul_dcis { tdra_row: 1 harq_process: 1 }",
             "RULE_PUSCH_OVERLAP trace.ul_dcis[1]");
}

TEST(Rules, DisplacingAConfiguredTransmissionNeedsNotice) {
  // The SPS PDSCH starts at symbol 15, counted from slot 0: 14 symbols after a PDCCH of one.
  ExpectRule(Scenario::Type2()
                 .Bwp("pdsch_rows { k0: 1 sliv: 40 }")
                 .Bwp(kSps)
                 .Trace("sps_pdschs { slot: 1 k1: 4 }"),
             "dl_dcis { k1: 4 pdcch_symbols: 2 }", "dl_dcis { k1: 4 }",
             "RULE_PDSCH_OVERLAP trace.dl_dcis[0]");
  // N2 is 12 symbols before the configured PUSCH, which starts 7 before the scheduled one.
  ExpectRule(Scenario::Type2()
                 .Bwp(kGrant)
                 .Bwp("pusch_rows { puschs { k2: 1 start: 7 length: 7 } }")
                 .Trace("cg_puschs { slot: 1 length: 14 }"),
             "ul_dcis { pdcch_symbols: 3 }", "ul_dcis { pdcch_symbols: 2 }",
             "RULE_PUSCH_OVERLAP trace.ul_dcis[0]");
}

TEST(Rules, SpanOverlap) {
  const Scenario scenario =
      Capable()
          .Bwp(kUplinkRows)
          .Bwp(
              "multi_pdsch_rows { pdschs { sliv: 40 } pdschs { k0: 2 sliv: 40 } } "
              "multi_pdsch_rows { pdschs { k0: 1 sliv: 40 } } multi_pdsch_rows { pdschs { k0: 3 "
              "sliv: 40 } }");
  ExpectRule(scenario.Trace("dl_dcis { k1: 5 }"), "dl_dcis { k1: 6 tdra_row: 1 harq_process: 2 }",
             "dl_dcis { k1: 4 tdra_row: 2 harq_process: 2 }",
             "RULE_PDSCH_SPAN_OVERLAP trace.dl_dcis[1]");
  ExpectRule(scenario.Trace("ul_dcis { tdra_row: 4 }"), "ul_dcis { harq_process: 2 }",
             "ul_dcis { tdra_row: 3 harq_process: 2 }", "RULE_PUSCH_SPAN_OVERLAP trace.ul_dcis[1]");
}

TEST(Rules, PdschsPerSlot) {
  const std::string two =
      "dl_dcis { k1: 8 } dl_dcis { symbol: 7 k1: 8 tdra_row: 1 harq_process: 1 }";
  const std::string finding = "RULE_PDSCHS_PER_SLOT trace.dl_dcis[1]";
  EXPECT_THAT(Scenario::Type2().Bwp(kHalfSlots).Trace(two).Findings(), ElementsAre(finding));
  EXPECT_THAT(Capable().Bwp(kHalfSlots).Bwp("scs_khz: 120").Trace(two).Findings(), IsEmpty());
  EXPECT_THAT(Capable().Bwp(kHalfSlots).Bwp("scs_khz: 480").Trace(two).Findings(),
              ElementsAre(finding));
  const Scenario thirds = Capable()
                              .Bwp(kSps)
                              .Bwp(
                                  "pdsch_rows { length: 4 } pdsch_rows { start: 7 length: 4 } "
                                  "pdsch_rows { start: 12 length: 2 }")
                              .Trace(two + "sps_pdschs { k1: 8 tdra_row: 2 }");
  EXPECT_THAT(thirds.Rrc("ue { max_pdschs_per_slot: 2 }").Findings(), ElementsAre(finding));
  EXPECT_THAT(thirds.Rrc("ue { max_pdschs_per_slot: 4 }").Findings(), IsEmpty());
}

TEST(Rules, PuschsPerSlot) {
  const Scenario scenario =
      Scenario::Type2()
          .Bwp("pusch_rows { puschs { k2: 30 length: 7 } puschs { start: 7 length: 7 } }")
          .Trace("ul_dcis {}");
  EXPECT_THAT(scenario.Bwp("scs_khz: 960").Findings(),
              ElementsAre("RULE_PUSCHS_PER_SLOT trace.ul_dcis[0]"));
  EXPECT_THAT(scenario.Bwp("scs_khz: 120").Findings(), IsEmpty());
}

TEST(Rules, HarqProcessRange) {
  const Scenario scenario = Scenario::Type2().Cell("dl_harq_processes: 10");
  ExpectRule(scenario, "dl_dcis { k1: 4 harq_process: 10 }", "dl_dcis { k1: 4 harq_process: 9 }",
             "RULE_HARQ_PROCESS_RANGE trace.dl_dcis[0]");
  ExpectRule(scenario, "ul_dcis { harq_process: 16 }", "ul_dcis { harq_process: 15 }",
             "RULE_UL_HARQ_PROCESS_RANGE trace.ul_dcis[0]");
}

TEST(Rules, HarqProcessBusy) {
  // In slot 4 itself a PUCCH on symbol 0 could be over before a PDSCH from symbol 1.
  const std::string finding = "RULE_HARQ_PROCESS_BUSY trace.dl_dcis[1]";
  const Scenario held = Scenario::Type2().Trace("dl_dcis { k1: 4 }");
  ExpectRule(held, "dl_dcis { slot: 3 k1: 4 }", "dl_dcis { slot: 4 k1: 4 }", finding);
  ExpectRule(held.AddCell(), "dl_dcis { slot: 1 k1: 4 }", "dl_dcis { cell: 1 slot: 1 k1: 4 }",
             finding);
  // In a special slot the PUCCH comes after the downlink symbols.
  ExpectRule(Scenario::Type2().Cell(kDddsu).Bwp(kHalfSlots).Trace("dl_dcis { k1: 3 }"),
             "dl_dcis { slot: 3 k1: 6 }", "dl_dcis { slot: 5 k1: 4 }", finding);
  ExpectRule(
      Scenario::Type2().Bwp(kMultiPdsch).Trace("dl_dcis { k1: 4 tdra_row: 1 harq_process: 15 }"),
      "dl_dcis { slot: 2 k1: 4 }", "dl_dcis { slot: 2 k1: 4 harq_process: 1 }", finding);
}

TEST(Rules, UlHarqProcessBusy) {
  ExpectRule(Scenario::Type2().Trace("ul_dcis {}"), "ul_dcis { slot: 4 }", "ul_dcis { slot: 5 }",
             "RULE_UL_HARQ_PROCESS_BUSY trace.ul_dcis[1]");
}

TEST(Rules, OutOfOrder) {
  ExpectRule(
      Scenario::Type2().Trace("dl_dcis { k1: 6 }"), "dl_dcis { slot: 1 k1: 4 harq_process: 1 }",
      "dl_dcis { slot: 1 k1: 5 harq_process: 1 }", "RULE_OUT_OF_ORDER_FEEDBACK trace.dl_dcis[1]");
  ExpectRule(Scenario::Type2()
                 .Bwp("pdsch_rows { sliv: 40 } pdsch_rows { sliv: 40 k0: 2 }")
                 .Trace("dl_dcis { k1: 5 tdra_row: 1 }"),
             "dl_dcis { slot: 1 k1: 6 harq_process: 1 }",
             "dl_dcis { slot: 3 k1: 4 harq_process: 1 }",
             "RULE_OUT_OF_ORDER_PDSCH trace.dl_dcis[1]");
  ExpectRule(Scenario::Type2().Bwp(kUplinkRows).Trace("ul_dcis { tdra_row: 3 }"),
             "ul_dcis { slot: 1 harq_process: 1 }", "ul_dcis { slot: 3 harq_process: 1 }",
             "RULE_OUT_OF_ORDER_PUSCH trace.ul_dcis[1]");
}

TEST(Rules, ASkippedPdschHoldsNoPlaceInTheOrder) {
  const Scenario scenario = Scenario::Type2().Cell(kDddsu).Bwp(kHalfSlots).Bwp(kMultiPdsch);
  EXPECT_THAT(scenario
                  .Trace("dl_dcis { slot: 2 k1: 6 tdra_row: 1 } dl_dcis { slot: 3 k1: 6 format: "
                         "DCI_FORMAT_1_0 harq_process: 1 }")
                  .Findings(),
              IsEmpty());
}

TEST(Rules, SingleSlivRequired) {
  const Scenario scenario =
      Scenario::Type2().Bwp(kMultiPdsch).Bwp(kSps).Bwp(kUplinkRows).Bwp(kGrant);
  for (const std::string purpose :
       {"SPS_ACTIVATION", "SPS_RELEASE", "SPS_RETRANSMISSION", "TCI_UPDATE"}) {
    const std::string dci = "dl_dcis { k1: 4 purpose: DCI_PURPOSE_" + purpose;
    EXPECT_THAT(scenario.Trace(dci + " tdra_row: 1 }").Findings(),
                ::testing::Contains("RULE_SINGLE_SLIV_REQUIRED trace.dl_dcis[0]"));
    EXPECT_THAT(scenario.Trace(dci + " }").Findings(), IsEmpty());
  }
  for (const std::string purpose : {"CG_ACTIVATION", "CG_RELEASE", "CG_RETRANSMISSION"}) {
    const std::string dci = "ul_dcis { purpose: DCI_PURPOSE_" + purpose;
    ExpectRule(scenario, dci + " tdra_row: 4 }", dci + " }",
               "RULE_SINGLE_SLIV_REQUIRED trace.ul_dcis[0]");
  }
  EXPECT_THAT(scenario.Trace("dl_dcis { k1: 4 tdra_row: 1 purpose: DCI_PURPOSE_SCELL_DORMANCY }")
                  .Findings(),
              IsEmpty());
}

TEST(Rules, SpecialFields) {
  // The second DCI keeps the size right while the first is discarded.
  const Scenario scenario = Scenario::Type2()
                                .Bwp(kSps)
                                .Bwp(kGrant)
                                .Bwp("pdsch_resource_allocation: RESOURCE_ALLOCATION_TYPE_0")
                                .Trace("dl_dcis { slot: 1 k1: 4 harq_process: 1 }");
  const std::string finding = "RULE_SPECIAL_FIELDS trace.dl_dcis[1]";
  const std::string release = "dl_dcis { k1: 5 purpose: DCI_PURPOSE_SPS_RELEASE ";
  const std::string zeros = "frequency_assignment: FREQUENCY_ASSIGNMENT_ALL_ZEROS";
  const std::string ones = "frequency_assignment: FREQUENCY_ASSIGNMENT_ALL_ONES";
  const std::string valid = release + "fields { mcs: 31 ndi: 0 rv: 0 " + zeros + " } }";
  for (const std::string& wrong :
       std::vector<std::string>{"fields { mcs: 30 }", "fields { ndi: 1 }", "fields { rv: 2 }",
                                "harq_process: 3 fields {}", "fields { " + ones + " }"}) {
    ExpectRule(scenario, release + wrong + " }", valid, finding);
    EXPECT_EQ(scenario.Trace(release + wrong + " }").Explanation()[0],
              "DCI 1 (SPS release), cell 0: DCI not valid");
  }
  ExpectRule(scenario, release + "format: DCI_FORMAT_1_0 fields { " + zeros + " } }",
             release + "format: DCI_FORMAT_1_0 fields { " + ones + " } }", finding);
  const std::string tci = "dl_dcis { k1: 5 purpose: DCI_PURPOSE_TCI_UPDATE fields { mcs: 31 rv: ";
  ExpectRule(scenario, tci + "0 } }", tci + "3 } }", finding);
  const std::string again =
      "dl_dcis { k1: 5 purpose: DCI_PURPOSE_SPS_RETRANSMISSION fields { ndi: ";
  ExpectRule(scenario, again + "0 } }", again + "1 } }", finding);
  const std::string uplink = "ul_dcis { purpose: DCI_PURPOSE_CG_RELEASE fields { ";
  ExpectRule(scenario, uplink + "frequency_assignment: FREQUENCY_ASSIGNMENT_OTHER } }",
             uplink + ones + " } }", "RULE_SPECIAL_FIELDS trace.ul_dcis[0]");
}

TEST(Rules, WithSeveralConfigurationsTheProcessFieldNamesTheActivatedOne) {
  const Scenario scenario = Scenario::Type2().Bwp(kGrant).Bwp(
      "configured_grants { index: 3 period_symbols: 14 harq_processes: 1 }");
  const std::string dci =
      "ul_dcis { purpose: DCI_PURPOSE_CG_ACTIVATION cg_index: 3 fields {} harq_process: ";
  ExpectRule(scenario, dci + "0 }", dci + "3 }", "RULE_SPECIAL_FIELDS trace.ul_dcis[0]");
}

TEST(Rules, DcisPerOccasion) {
  const std::string rows = "pdsch_rows { sliv: 40 } pdsch_rows { sliv: 40 k0: 1 }";
  const std::string two = "dl_dcis { k1: 5 } dl_dcis { k1: 4 tdra_row: 1 harq_process: 1 }";
  EXPECT_THAT(Scenario::Type2().Bwp(rows).Trace(two).Findings(),
              ElementsAre("RULE_DCIS_PER_OCCASION trace.dl_dcis[1]"));
  EXPECT_THAT(Capable().Bwp(rows).Trace(two).Findings(), IsEmpty());
}

TEST(Rules, DciNotMonitored) {
  const std::string finding = "RULE_DCI_NOT_MONITORED trace.dl_dcis[0]";
  ExpectRule(Scenario::Type2(), "dl_dcis { k1: 4 format: DCI_FORMAT_1_2 }", "dl_dcis { k1: 4 }",
             finding);
  ExpectRule(Scenario::Type2().Bwp("search_spaces { period_slots: 4 offset: 1 duration_slots: 2 }"),
             "dl_dcis { slot: 7 k1: 4 }", "dl_dcis { slot: 6 k1: 4 }", finding);
  ExpectRule(Scenario::Type2().AddCell("deactivated: true"), "dl_dcis { cell: 1 k1: 4 }",
             "dl_dcis { k1: 4 }", finding);
  ExpectRule(Scenario::Type2()
                 .AddCell("dormant_bwp_id: 1")
                 .AddBwp()
                 .Trace("bwp_switches { cell: 1 slot: 9 bwp_id: 1 }"),
             "dl_dcis { cell: 1 slot: 9 k1: 4 }", "dl_dcis { cell: 1 slot: 4 k1: 4 }", finding);
  ExpectRule(
      Scenario::Type2().Cell(kDddsu).Bwp(kUplinkRows), "ul_dcis { slot: 3 symbol: 12 tdra_row: 3 }",
      "ul_dcis { slot: 3 symbol: 11 tdra_row: 3 }", "RULE_DCI_NOT_MONITORED trace.ul_dcis[0]");
}

TEST(Rules, Type1Occasion) {
  // With repetition_number the row is pruned by its last slot alone.
  ExpectRule(Scenario::Type1().Cell(kDddsu).Bwp("pdsch_rows { sliv: 40 repetition_number: 2 }"),
             "dl_dcis { slot: 2 k1: 6 }", "dl_dcis { slot: 1 k1: 7 }",
             "RULE_TYPE1_OCCASION trace.dl_dcis[0]");
  const Scenario one_a_slot = Scenario::Type1()
                                  .Rrc("ue { multiple_pdschs_per_slot: true }")
                                  .Cell("type1_multiple_pdschs_per_slot: false")
                                  .Bwp(kHalfSlots)
                                  .Trace("dl_dcis { k1: 4 }");
  ExpectRule(one_a_slot, "dl_dcis { k1: 4 tdra_row: 1 harq_process: 1 }",
             "dl_dcis { k1: 5 tdra_row: 1 harq_process: 1 }",
             "RULE_TYPE1_OCCASION trace.dl_dcis[1]");
}

TEST(Rules, FeedbackLostToBwpSwitch) {
  ExpectRule(Scenario::Type2().AddBwp().Trace("dl_dcis { k1: 4 }"),
             "bwp_switches { slot: 4 bwp_id: 1 }", "bwp_switches { slot: 5 bwp_id: 1 }",
             "RULE_FEEDBACK_LOST_TO_BWP_SWITCH trace.dl_dcis[0]?");
}

TEST(Rules, PdcchAfterPdsch) {
  const Scenario scenario = Scenario::Type2().Bwp(kHalfSlots);
  const std::string finding = "RULE_PDCCH_AFTER_PDSCH trace.dl_dcis[0]";
  ExpectRule(scenario, "dl_dcis { k1: 4 symbol: 2 pdcch_symbols: 2 }",
             "dl_dcis { k1: 4 symbol: 2 }", finding);
  ExpectRule(scenario, "dl_dcis { k1: 4 tdra_row: 1 symbol: 8 }",
             "dl_dcis { k1: 4 tdra_row: 1 symbol: 7 }", finding);
}

TEST(Rules, SpsReleaseTiming) {
  const Scenario scenario =
      Scenario::Type2().Bwp(kHalfSlots).Bwp(kSps).Trace("sps_pdschs { k1: 4 }");
  const std::string release = "dl_dcis { purpose: DCI_PURPOSE_SPS_RELEASE ";
  const std::string finding = "RULE_SPS_RELEASE_TIMING trace.dl_dcis[0]";
  ExpectRule(scenario, release + "k1: 5 }", release + "k1: 4 }", finding);
  ExpectRule(scenario, release + "k1: 4 symbol: 7 }", release + "k1: 4 symbol: 6 }", finding);
  ExpectRule(scenario.Bwp("aggregation_factor: 2"), release + "slot: 1 k1: 4 }",
             release + "k1: 5 }", finding);
}

TEST(Rules, ReportsSharePusch) {
  // The PUSCH at 15 kHz covers slots 8 and 9 of the PUCCH.
  const Scenario scenario = Scenario::Type2()
                                .Rrc("dl_data_to_ul_ack: [8, 9, 10]")
                                .AddCell()
                                .Bwp("scs_khz: 15")
                                .Trace("ul_dcis { cell: 1 } dl_dcis { k1: 8 }");
  ExpectRule(scenario, "dl_dcis { cell: 1 k1: 8 }", "dl_dcis { cell: 1 k1: 9 }",
             "RULE_REPORTS_SHARE_PUSCH trace.ul_dcis[0]");
}

}  // namespace
}  // namespace harq::testing
