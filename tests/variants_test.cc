// The RAN1 proposals. A test's name gives the paper and the proposal, as docs/variants.md does.
#include "tests/support/scenario.h"

namespace harq::testing {
namespace {

Scenario Under(const Scenario& scenario, const std::string& variant) {
  return scenario.Options("variants: VARIANT_" + variant);
}

void ExpectBits(const Scenario& scenario, const std::string& variant, const std::string& standard,
                const std::string& proposed) {
  EXPECT_EQ(scenario.Bits(), standard);
  EXPECT_EQ(Under(scenario, variant).Bits(), proposed);
  const v1::EvaluateResponse response = Under(scenario, variant).Answer();
  ASSERT_EQ(response.effective_variants_size(), 1);
  EXPECT_EQ(v1::Variant_Name(response.effective_variants(0)), "VARIANT_" + variant);
}

void ExpectNewFinding(const Scenario& without, const Scenario& with, const std::string& finding) {
  EXPECT_THAT(without.Findings(), IsEmpty());
  EXPECT_THAT(with.Findings(), ElementsAre(finding));
}

// Slots 1 to 4 of DDDSU, of which 3 and 4 are skipped; the second PDSCH fails.
Scenario HalfSkipped() {
  return Scenario::Type2()
      .Cell(kDddsu)
      .Cell("bundling_groups: 2")
      .Bwp(kMultiPdsch)
      .Trace("dl_dcis { slot: 1 k1: 5 tdra_row: 2 tb1_ok: [true, false, true, true] }");
}

TEST(Variant, Paper000Proposal9GroupsValidPdschs) {
  ExpectBits(HalfSkipped(), "BUNDLE_VALID_PDSCHS", "9:00", "9:10");
  EXPECT_FALSE(Under(HalfSkipped(), "BUNDLE_VALID_PDSCHS")
                   .Answer()
                   .dl_dcis(0)
                   .pdschs(2)
                   .has_bundling_group());
}

// Processes 1, 2, 3 and 4, of which 2 belongs to no configuration; the last PDSCH fails.
Scenario Retransmission() {
  return Scenario::Type2()
      .Bwp(kMultiPdsch)
      .Bwp(
          "sps { period_ms: 10 harq_processes: 2 } sps { index: 1 period_ms: 10 harq_processes: 2 "
          "harq_process_offset: 3 }")
      .Trace(
          "dl_dcis { k1: 4 tdra_row: 2 harq_process: 1 purpose: DCI_PURPOSE_SPS_RETRANSMISSION "
          "tb1_ok: [true, true, true, false] }");
}

TEST(Variant, Paper000Proposal1Option2) {
  EXPECT_THAT(Under(Retransmission(), "MULTI_RETRANSMISSION_STRICT").Findings(),
              ElementsAre("RULE_RETRANSMISSION_PROCESS trace.dl_dcis[0]"));
  EXPECT_THAT(Under(Retransmission(), "MULTI_RETRANSMISSION_STRICT")
                  .Bwp("sps { index: 2 period_ms: 10 harq_processes: 3 }")
                  .Findings(),
              IsEmpty());
  ExpectBits(Retransmission(), "MULTI_RETRANSMISSION_SKIP", "7:1110", "7:1010");
  EXPECT_EQ(Under(Retransmission(), "MULTI_RETRANSMISSION_SKIP")
                .Answer()
                .dl_dcis(0)
                .pdschs(2)
                .harq_process(),
            3);
  ExpectBits(Retransmission(), "MULTI_RETRANSMISSION_FIRST_SLIV", "7:1110", "4:1");
  ExpectBits(Retransmission(), "MULTI_RETRANSMISSION_LAST_SLIV", "7:1110", "7:0");
  for (const char* variant : {"MULTI_RETRANSMISSION_SKIP", "MULTI_RETRANSMISSION_FIRST_SLIV",
                              "MULTI_RETRANSMISSION_LAST_SLIV"}) {
    EXPECT_THAT(Under(Retransmission(), variant).Findings(), IsEmpty());
  }
}

TEST(Variant, Paper000Proposal1Option2OnTheUplink) {
  const Scenario scenario =
      Scenario::Type2()
          .Bwp(
              "configured_grants { period_symbols: 14 harq_processes: 1 } pusch_rows { puschs { "
              "k2: 4 length: 14 } puschs { length: 14 } }")
          .Trace("ul_dcis { purpose: DCI_PURPOSE_CG_RETRANSMISSION }");
  EXPECT_THAT(Under(scenario, "MULTI_RETRANSMISSION_STRICT").Findings(),
              ElementsAre("RULE_RETRANSMISSION_PROCESS trace.ul_dcis[0]"));
  EXPECT_TRUE(Under(scenario, "MULTI_RETRANSMISSION_SKIP").Answer().ul_dcis(0).puschs(1).skipped());
  EXPECT_EQ(Under(scenario, "MULTI_RETRANSMISSION_LAST_SLIV").Answer().ul_dcis(0).puschs(0).slot(),
            5);
}

TEST(Variant, Paper000Proposal7RepeatsEveryRow) {
  const Scenario scenario = Scenario::Type1()
                                .Rrc("dl_data_to_ul_ack: [4, 6]")
                                .Cell(kDddsu)
                                .Cell("type1_time_bundling: true")
                                .Bwp("aggregation_factor: 2")
                                .Bwp(
                                    "multi_pdsch_rows { pdschs { sliv: 40 } } multi_pdsch_rows { "
                                    "pdschs { sliv: 40 } pdschs { k0: 5 sliv: 40 } }")
                                .Trace("dl_dcis { slot: 10 k1: 4 }");
  ExpectBits(scenario, "TYPE1_BUNDLING_REPEATS_EVERY_ROW", "14:1", "14:01");
}

TEST(Variant, Paper000Proposal12OrdersByTheFirstValidPdsch) {
  // Row 0 starts in slot 3, skipped, and goes on in slot 7; row 1 has slots 5 and 6.
  const Scenario scenario =
      Scenario::Type2()
          .Cell(kDddsu)
          .Bwp(
              "multi_pdsch_rows { pdschs { k0: 3 sliv: 40 } pdschs { k0: 7 sliv: 40 } } "
              "multi_pdsch_rows { pdschs { k0: 5 sliv: 40 } pdschs { k0: 6 sliv: 40 } }")
          .Trace("dl_dcis { k1: 2 } dl_dcis { k1: 3 tdra_row: 1 harq_process: 1 }");
  ExpectBits(scenario, "ORDER_BY_FIRST_VALID_PDSCH", "9:0111", "9:1101");
}

TEST(Variant, Paper000Proposal4CountsConfiguredTransmissions) {
  const Scenario scenario = Scenario::Type2()
                                .Rrc("ue { multiple_pdschs_per_slot: true }")
                                .Bwp("scs_khz: 480")
                                .Bwp(kHalfSlots)
                                .Bwp(kSps)
                                .Bwp(
                                    "configured_grants { period_symbols: 14 harq_processes: 1 } "
                                    "pusch_rows { puschs { k2: 11 length: 7 } }");
  const Scenario downlink = scenario.Trace("dl_dcis { k1: 8 } sps_pdschs { k1: 8 tdra_row: 1 }");
  ExpectNewFinding(downlink, Under(downlink, "ONE_PER_SLOT_COUNTS_CONFIGURED"),
                   "RULE_PDSCHS_PER_SLOT trace.dl_dcis[0]");
  const Scenario uplink = scenario.Trace("ul_dcis {} cg_puschs { slot: 11 start: 7 length: 7 }");
  ExpectNewFinding(uplink, Under(uplink, "ONE_PER_SLOT_COUNTS_CONFIGURED"),
                   "RULE_PUSCHS_PER_SLOT trace.ul_dcis[0]");
}

TEST(Variant, Paper000Proposal6RefusesATableOfSingleSlivs) {
  const Scenario scenario = Scenario::Type2().Bwp("multi_pdsch_rows { pdschs { sliv: 40 } }");
  EXPECT_EQ(scenario.Refusal(), "OK");
  EXPECT_THAT(Under(scenario, "MULTI_TABLE_NEEDS_MULTI_ROW").Refusal(),
              StartsWith("INVALID_ARGUMENT: rrc.cells[0].bwps[0].multi_pdsch_rows: "));
  EXPECT_EQ(Under(scenario, "MULTI_TABLE_NEEDS_MULTI_ROW").Bwp(kMultiPdsch).Refusal(), "OK");
}

TEST(Variant, Paper002Proposal31MergesK1) {
  // K1 8, then 4, then 3 to 0 together.
  const Scenario scenario =
      Scenario::Type1().Rrc("dl_data_to_ul_ack: [0, 1, 2, 3, 4, 8]").Bwp("aggregation_factor: 4");
  ExpectBits(
      scenario.Trace("dl_dcis { slot: 20 k1: 2 } dl_dcis { slot: 14 k1: 8 harq_process: 1 }"),
      "TYPE1_MERGE_AGGREGATED_K1", "25:100100", "25:101");
}

TEST(Variant, Paper002Proposal32AggregatesTheFallback) {
  ExpectBits(Scenario::Type1()
                 .Bwp("aggregation_factor: 4")
                 .Trace("dl_dcis { k1: 4 format: DCI_FORMAT_1_0 }"),
             "TYPE1_AGGREGATED_FALLBACK", "4:1", "7:1");
}

TEST(Variant, Paper002Proposal34UsesEveryTotalDai) {
  // Three cells in two occasions; the last two DCIs of the first and the first two of the second
  // are missed.
  const Scenario scenario = Scenario::Type2().AddCell().AddCell().Trace(
      "dl_dcis { k1: 8 } dl_dcis { cell: 1 k1: 8 missed: true } dl_dcis { cell: 2 k1: 8 missed: "
      "true } "
      "dl_dcis { slot: 1 k1: 7 missed: true } dl_dcis { slot: 1 cell: 1 k1: 7 missed: true } "
      "dl_dcis { slot: 1 cell: 2 k1: 7 }");
  ExpectBits(scenario.Trace("ul_dcis { slot: 4 dai: 1 }"), "JOINT_DAI_ON_PUSCH", "8:11",
             "8:100001");
  EXPECT_EQ(Under(scenario, "JOINT_DAI_ON_PUSCH").Bits(), "8:11");
}

TEST(Variant, Paper002Proposal22AddsTimeAfterAnotherDmrsPattern) {
  // The second PDSCH ends at symbol 7, has no room for more DM-RS, and has 20 symbols for N1 + d1,1
  // = 14.
  const auto after = [](const std::string& first, int symbols) {
    return Scenario::Type2()
        .Bwp(kHalfSlots)
        .Bwp("dmrs_additional_position: 3")
        .Trace("dl_dcis { " + first + " } dl_dcis { slot: 2 k1: 1 harq_process: 1 }")
        .Options("variants: VARIANT_DMRS_CHANGE_TIME dmrs_change_symbols: " +
                 std::to_string(symbols));
  };
  ExpectNewFinding(after("slot: 1 k1: 2 tdra_row: 2", 6), after("slot: 1 k1: 2 tdra_row: 2", 7),
                   "RULE_PDSCH_PROCESSING_TIME trace.dl_dcis[1]");
  EXPECT_THAT(after("slot: 1 k1: 2", 7).Findings(), IsEmpty());
  EXPECT_THAT(after("k1: 3 tdra_row: 2", 7).Findings(), IsEmpty());
}

TEST(Variant, Paper002Proposal24SparesTwoSymbols) {
  // 11 symbols are left: enough for N1 = 10, and not for 3 more.
  const Scenario scenario = Scenario::Type2()
                                .Rrc("dl_data_to_ul_ack: 0")
                                .Bwp("pdsch_rows { length: 2 }")
                                .Trace("dl_dcis { k1: 0 }");
  ExpectNewFinding(Under(scenario, "NO_TWO_SYMBOL_INCREASE"), scenario,
                   "RULE_PDSCH_PROCESSING_TIME trace.dl_dcis[0]");
}

TEST(Variant, Paper002Proposal25HasOtherCapability2Times) {
  // 5 symbols are left for N1 = 4.5 or 6, and at 60 kHz 11 for N2 = 11 or 12.
  const Scenario downlink = Scenario::Type2()
                                .Rrc("dl_data_to_ul_ack: 0")
                                .Cell("pdsch_capability_2: true")
                                .Bwp("pdsch_rows { length: 8 }")
                                .Trace("dl_dcis { k1: 0 }");
  ExpectNewFinding(downlink, Under(downlink, "PROPOSED_CAPABILITY_2"),
                   "RULE_PDSCH_PROCESSING_TIME trace.dl_dcis[0]");
  const Scenario uplink =
      Scenario::Type2()
          .Cell("pusch_capability_2: true")
          .Bwp("scs_khz: 60 pusch_rows { puschs { k2: 1 length: 14 mapping: MAPPING_TYPE_B } }")
          .Trace("ul_dcis { pdcch_symbols: 3 }");
  ExpectNewFinding(uplink, Under(uplink, "PROPOSED_CAPABILITY_2"),
                   "RULE_PUSCH_PREPARATION_TIME trace.ul_dcis[0]");
}

TEST(Variant, Paper002Proposal21RanksBroadcasts) {
  const auto optional = [](const Scenario& scenario, const std::string& si) {
    const v1::EvaluateResponse response =
        scenario
            .Trace("rrc_state: RRC_STATE_IDLE broadcast_pdschs { length: 4 rnti: RNTI_SI " + si +
                   " } broadcast_pdschs { length: 4 rnti: RNTI_P } broadcast_pdschs { length: 4 "
                   "rnti: RNTI_TC }")
            .Answer();
    std::string flags;
    for (const auto& it : response.broadcast_pdschs())
      flags += it.decoding() == v1::DECODING_OPTIONAL ? '1' : '0';
    return flags;
  };
  EXPECT_EQ(optional(Scenario::Type2(), ""), "111");
  EXPECT_EQ(optional(Under(Scenario::Type2(), "IDLE_BROADCAST_PRIORITY"), ""), "100");
  EXPECT_EQ(
      optional(Under(Scenario::Type2(), "IDLE_BROADCAST_PRIORITY"), "triggered_by_paging: true"),
      "001");
}

TEST(Variant, Paper002Proposal23DropsUnicastBesideSi) {
  const Scenario scenario = Scenario::Type2().Trace(
      "dl_dcis { k1: 4 } broadcast_pdschs { length: 4 rnti: RNTI_SI triggered_by_paging: true }");
  ExpectNewFinding(scenario, Under(scenario, "NO_SIMULTANEOUS_SI"),
                   "RULE_BROADCAST_COLLISION trace.dl_dcis[0]?");
}

TEST(Variant, Paper004Proposal1AndPaper002Proposal33PruneUnmonitoredSlots) {
  const Scenario scenario = Scenario::Type1()
                                .Rrc("dl_data_to_ul_ack: [4, 5, 6, 7]")
                                .Bwp("search_spaces { period_slots: 4 }")
                                .AddBwp("search_spaces { period_slots: 4 offset: 2 }")
                                .Trace("dl_dcis { slot: 8 k1: 7 }");
  ExpectBits(scenario, "TYPE1_PRUNE_UNMONITORED", "15:1000", "15:1");
  ExpectBits(scenario, "TYPE1_PRUNE_UNMONITORED_ALL_BWPS", "15:1000", "15:10");
  EXPECT_EQ(Under(scenario, "TYPE1_PRUNE_UNMONITORED").Layout(15).pruned_rows(0).reason(),
            v1::PRUNE_REASON_NO_PDCCH_OCCASION);
  // With K0 1, slot 10 would need a PDCCH in the uplink slot 9.
  const Scenario tdd = Scenario::Type1()
                           .Rrc("dl_data_to_ul_ack: [3, 4]")
                           .Cell(kDddsu)
                           .Bwp("pdsch_rows { k0: 1 sliv: 40 }");
  ExpectBits(tdd.Trace("dl_dcis { slot: 10 k1: 3 }"), "TYPE1_PRUNE_UNMONITORED", "14:01", "14:1");
}

TEST(Variant, Paper004Proposal2CoversAllBwps) {
  const Scenario scenario = Scenario::Type1()
                                .Rrc("dl_data_to_ul_ack: [4, 6]")
                                .AddBwp("max_codewords: 2 dl_data_to_ul_ack: 5")
                                .Trace("dl_dcis { slot: 8 k1: 6 }");
  ExpectBits(scenario, "TYPE1_ALL_BWPS", "14:10", "14:100000");
  ExpectBits(scenario.Trace("bwp_switches { slot: 9 bwp_id: 1 }"), "TYPE1_ALL_BWPS",
             "14:", "14:100000");
}

TEST(Variant, ThoseThatConflictOrDoNotFitAreRefused) {
  EXPECT_THAT(
      Under(Under(Scenario::Type2(), "MULTI_RETRANSMISSION_SKIP"), "MULTI_RETRANSMISSION_STRICT")
          .Refusal(),
      StartsWith("INVALID_ARGUMENT: options.variants: "));
  EXPECT_THAT(Under(Scenario::Type2(), "UNSPECIFIED").Refusal(),
              StartsWith("INVALID_ARGUMENT: options.variants[0]: "));
  EXPECT_THAT(Under(Scenario::Type2(), "DMRS_CHANGE_TIME").Refusal(),
              StartsWith("INVALID_ARGUMENT: options.dmrs_change_symbols: "));
  EXPECT_THAT(Under(Scenario::Type1().AddBwp("scs_khz: 60"), "TYPE1_ALL_BWPS").Refusal(),
              StartsWith("UNIMPLEMENTED: rrc.cells[0].bwps[1].scs_khz: "));
  EXPECT_THAT(Under(Scenario::Type1().Bwp(kMultiPdsch).Bwp("aggregation_factor: 2"),
                    "TYPE1_MERGE_AGGREGATED_K1")
                  .Refusal(),
              StartsWith("UNIMPLEMENTED: "));
}

TEST(Variant, OneThatChangesNothingIsNotNamed) {
  EXPECT_THAT(Under(Under(HalfSkipped(), "JOINT_DAI_ON_PUSCH"), "BUNDLE_VALID_PDSCHS")
                  .Answer()
                  .effective_variants(),
              ElementsAre(v1::VARIANT_BUNDLE_VALID_PDSCHS));
}

TEST(Variant, AVerdictNamesOneThatExplainsTheBits) {
  EXPECT_THAT(HalfSkipped()
                  .Trace("observed { slot: 9 bits: '10' }")
                  .OnlyReport()
                  .verdict()
                  .explaining_variants(),
              ElementsAre(v1::VARIANT_BUNDLE_VALID_PDSCHS));
  EXPECT_THAT(HalfSkipped()
                  .Trace("observed { slot: 9 bits: '01' }")
                  .OnlyReport()
                  .verdict()
                  .explaining_variants(),
              IsEmpty());
}

TEST(Adopted, Paper000Proposal1Option1AndProposal3NeedOneSliv) {
  EXPECT_THAT(Retransmission().Findings(),
              ElementsAre("RULE_SINGLE_SLIV_REQUIRED trace.dl_dcis[0]"));
  EXPECT_THAT(Scenario::Type2()
                  .Bwp(kMultiPdsch)
                  .Trace("dl_dcis { k1: 4 tdra_row: 1 purpose: DCI_PURPOSE_TCI_UPDATE }")
                  .Findings(),
              ElementsAre("RULE_SINGLE_SLIV_REQUIRED trace.dl_dcis[0]"));
}

TEST(Adopted, Paper000Proposal2WidensNdiForDormancy) {
  // The sixth SCell has the first bit of the NDI, which is a leading 0 once the field has four.
  Scenario scenario = Scenario::Type2().Bwp(kMultiPdsch);
  for (int i = 0; i < 6; ++i) scenario = scenario.AddCell();
  const std::string dci =
      "dl_dcis { k1: 4 purpose: DCI_PURPOSE_SCELL_DORMANCY fields { mcs: 0 ndi: 1 } tdra_row: ";
  EXPECT_FALSE(scenario.Trace(dci + "0 }").Answer().dl_dcis(0).scell_dormancy(5).dormant());
  EXPECT_TRUE(scenario.Trace(dci + "1 }").Answer().dl_dcis(0).scell_dormancy(5).dormant());
}

TEST(Adopted, Paper000Proposal5ResolvesTddFirst) {
  const Scenario scenario = Scenario::Type2()
                                .Cell(kDddsu)
                                .Bwp(kSps)
                                .Bwp(kHalfSlots)
                                .Bwp(kMultiPdsch)
                                .Trace(
                                    "dl_dcis { slot: 2 k1: 6 tdra_row: 1 } sps_pdschs { slot: 3 "
                                    "k1: 6 format: DCI_FORMAT_1_0 }");
  EXPECT_EQ(scenario.Answer().sps_pdschs(0).pdsch().decoding(), v1::DECODING_REQUIRED);
  EXPECT_THAT(scenario.Findings(), IsEmpty());
}

TEST(Adopted, Paper000Proposal11CountsGroupsForPower) {
  EXPECT_EQ(HalfSkipped().OnlyReport().power_control_bits(), 1);
}

TEST(Adopted, Paper000Proposal13WrapsAt8And16) {
  const v1::EvaluateResponse response =
      Scenario::Type2()
          .Cell("dl_harq_processes: 0")
          .Bwp(kMultiPdsch)
          .Bwp("pusch_rows { puschs { k2: 6 length: 14 } puschs { length: 14 } }")
          .Trace("dl_dcis { k1: 4 tdra_row: 1 harq_process: 7 } ul_dcis { harq_process: 15 }")
          .Answer();
  EXPECT_EQ(response.dl_dcis(0).pdschs(1).harq_process(), 0);
  EXPECT_EQ(response.ul_dcis(0).puschs(1).harq_process(), 0);
}

TEST(Adopted, Paper001NacksAnInvalidPdsch) {
  EXPECT_EQ(HalfSkipped().Cell("bundling_groups: 0").Bits(), "9:1000");
}

TEST(Adopted, Paper003Proposal1CountsNoTbTwice) {
  EXPECT_EQ(Scenario::Type1()
                .Rrc("dl_data_to_ul_ack: 4")
                .Cell("max_cbgs: 4")
                .Trace("dl_dcis { k1: 4 tb1_cbg_ok: [true, true, true] }")
                .OnlyReport()
                .power_control_bits(),
            3);
}

TEST(Adopted, Paper003Proposal2CountsMissedDcisForPower) {
  const Scenario scenario =
      Scenario::Type2()
          .Bwp("max_codewords: 2")
          .Trace("dl_dcis { k1: 5 missed: true } dl_dcis { slot: 1 k1: 4 harq_process: 1 }");
  EXPECT_EQ(scenario.OnlyReport().power_control_bits(), 2 + 1);
}

TEST(Adopted, Paper003Proposal3NacksAfterTheGrantAtTheSameSize) {
  EXPECT_EQ(
      Scenario::Type1()
          .Rrc("dl_data_to_ul_ack: [3, 4]")
          .Trace("dl_dcis { k1: 4 } ul_dcis { dai: 1 } dl_dcis { slot: 1 k1: 3 harq_process: 1 }")
          .Bits(),
      "4:10");
}

TEST(Adopted, Paper004Proposal3FallsBack) {
  EXPECT_EQ(Scenario::Type1().Trace("dl_dcis { k1: 4 format: DCI_FORMAT_1_0 }").Bits(), "4:1");
}

TEST(Adopted, Paper004Proposal4CountsSeveralDcisInAnOccasion) {
  EXPECT_EQ(
      Scenario::Type2()
          .Bwp(kHalfSlots)
          .Trace("dl_dcis { k1: 4 tdra_row: 1 } dl_dcis { k1: 4 harq_process: 1 tb1_ok: false }")
          .Bits(),
      "4:01");
}

TEST(Adopted, Paper004Proposal5HasTwoBitsForAnyBwp) {
  EXPECT_EQ(Scenario::Type2()
                .AddBwp("max_codewords: 2")
                .Trace("dl_dcis { k1: 4 format: DCI_FORMAT_1_0 }")
                .Bits(),
            "4:10");
}

}  // namespace
}  // namespace harq::testing
