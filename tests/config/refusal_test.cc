// Every context that cannot be right is refused, and the message starts with the field.
#include "tests/support/scenario.h"

namespace harq::testing {
namespace {

struct Case {
  const char* text;
  const char* field;
};

void ExpectInvalid(const Scenario& scenario, const std::string& path) {
  EXPECT_THAT(scenario.Refusal(), StartsWith("INVALID_ARGUMENT: " + path + ": "));
}

TEST(ContextRefusal, GroupFields) {
  for (const Case& it : std::vector<Case>{
           {"codebook: 9", "codebook"},
           {"dl_data_to_ul_ack: [1, 2, 3, 4, 5, 6, 7, 8, 9]", "dl_data_to_ul_ack"},
           {"dl_data_to_ul_ack: [4, 32]", "dl_data_to_ul_ack[1]"},
           {"dl_data_to_ul_ack_dci_1_2: -2", "dl_data_to_ul_ack_dci_1_2[0]"},
           {"pucch_scs_khz: 240", "pucch_scs_khz"},
           {"ue { max_pdschs_per_slot: 2 }", "ue.max_pdschs_per_slot"},
           {"ue { multiple_pdschs_per_slot: true max_pdschs_per_slot: 3 }",
            "ue.max_pdschs_per_slot"},
           {"cells { bwps { scs_khz: 15 } }", "cells[1].index"},
           {"cells { index: 1 }", "cells[1].bwps"},
       }) {
    ExpectInvalid(Scenario::Type2().Rrc(it.text), std::string("rrc.") + it.field);
  }
}

TEST(ContextRefusal, CellFields) {
  for (const Case& it : std::vector<Case>{
           {"index: 32", "index"},
           {"dl_harq_processes: 9", "dl_harq_processes"},
           {"ul_harq_processes: 8", "ul_harq_processes"},
           {"max_cbgs: 3", "max_cbgs"},
           {"bundling_groups: 3", "bundling_groups"},
           {"dmrs_type_a_position: 4", "dmrs_type_a_position"},
           {"timing_advance_us: nan", "timing_advance_us"},
           {"frequency_range: FREQUENCY_RANGE_FR2", "frequency_range"},
           {"deactivated: true", "deactivated"},
           {"active_bwp_id: 2", "active_bwp_id"},
           {"bwps { scs_khz: 30 }", "bwps[1].id"},
           {"ssb { positions_in_burst: '1000' }", "ssb.pattern"},
           {"ssb { pattern: SSB_PATTERN_CASE_D positions_in_burst: '1000' }",
            "ssb.positions_in_burst"},
           {"ssb { pattern: SSB_PATTERN_CASE_C positions_in_burst: '1000' offset_ms: 5 }",
            "ssb.offset_ms"},
           {"tdd { reference_scs_khz: 30 }", "tdd.pattern1"},
           {"tdd { reference_scs_khz: 30 pattern1 { period_ms: 7 } }", "tdd.pattern1.period_ms"},
           {"tdd { reference_scs_khz: 15 pattern1 { period_ms: 2.5 } }", "tdd.pattern1.period_ms"},
           {"tdd { reference_scs_khz: 30 pattern1 { period_ms: 3 } }", "tdd.pattern1.period_ms"},
           {"tdd { reference_scs_khz: 30 pattern1 { period_ms: 5 } pattern2 { period_ms: 2 } }",
            "tdd.pattern2.period_ms"},
           {"tdd { reference_scs_khz: 30 pattern1 { period_ms: 0.5 downlink_symbols: 8 "
            "uplink_symbols: 7 } }",
            "tdd.pattern1"},
           {"tdd { reference_scs_khz: 60 pattern1 { period_ms: 5 } }", "bwps[0].scs_khz"},
       }) {
    ExpectInvalid(Scenario::Type2().Cell(it.text), std::string("rrc.cells[0].") + it.field);
  }
}

TEST(ContextRefusal, DedicatedSlots) {
  const Scenario tdd = Scenario::Type2().Cell(kDddsu);
  const std::string path = "rrc.cells[0].tdd.dedicated_slots";
  ExpectInvalid(tdd.Cell("tdd { dedicated_slots { slot_index: 5 } }"), path + "[0].slot_index");
  ExpectInvalid(tdd.Cell("tdd { dedicated_slots { slot_index: 3 uplink_symbols: 5 } }"),
                path + "[0]");
  ExpectInvalid(tdd.Cell("tdd { dedicated_slots {} dedicated_slots {} }"), path + "[1].slot_index");
}

TEST(ContextRefusal, BwpFields) {
  for (const Case& it : std::vector<Case>{
           {"id: 5", "id"},
           {"scs_khz: 240", "scs_khz"},
           {"extended_cp: true", "extended_cp"},
           {"max_codewords: 3", "max_codewords"},
           {"aggregation_factor: 3", "aggregation_factor"},
           {"aggregation_factor: 2 pdsch_rows { sliv: 40 repetition_number: 2 }",
            "aggregation_factor"},
           {"dci_formats: DCI_FORMAT_0_1", "dci_formats"},
           {"dci_formats: DCI_FORMAT_UNSPECIFIED", "dci_formats[0]"},
           {"dci_formats: 77", "dci_formats[0]"},
           {"dci_formats: DCI_FORMAT_1_1 monitors_coreset0: true", "monitors_coreset0"},
           {"dai_bits_dci_1_2: 4", "dai_bits_dci_1_2"},
           {"pdsch_rows {}", "pdsch_rows[0]"},
           {"pdsch_rows { sliv: 105 }", "pdsch_rows[0].sliv"},
           {"pdsch_rows { sliv: 40 length: 13 }", "pdsch_rows[0]"},
           {"pdsch_rows { start: 4294967295 length: 2 }", "pdsch_rows[0]"},
           {"pdsch_rows { start: 4 length: 4 mapping: MAPPING_TYPE_A }", "pdsch_rows[0]"},
           {"pdsch_rows { length: 14 mapping: MAPPING_TYPE_B }", "pdsch_rows[0]"},
           {"pdsch_rows { sliv: 40 k0: 33 }", "pdsch_rows[0].k0"},
           {"common_pdsch_rows { sliv: 40 repetition_number: 2 }",
            "common_pdsch_rows[0].repetition_number"},
           {"multi_pdsch_rows {}", "multi_pdsch_rows[0].pdschs"},
           {"multi_pdsch_rows { pdschs { sliv: 40 } pdschs { sliv: 40 } }",
            "multi_pdsch_rows[0].pdschs[1]"},
           {"multi_pdsch_rows { pdschs { sliv: 40 repetition_number: 2 } pdschs { k0: 1 sliv: 40 } "
            "}",
            "multi_pdsch_rows[0]"},
           {"pusch_rows { puschs { start: 1 length: 8 mapping: MAPPING_TYPE_A } }",
            "pusch_rows[0].puschs[0]"},
           {"common_pusch_rows { puschs { length: 7 } puschs { start: 7 length: 7 } }",
            "common_pusch_rows[0].puschs"},
           {"sps { period_ms: 0.3 harq_processes: 1 }", "sps[0].period_ms"},
           {"sps { period_ms: 10 }", "sps[0].harq_processes"},
           {"sps { period_ms: 10 harq_processes: 4 harq_process_offset: 13 }",
            "sps[0].harq_process_offset"},
           {"sps { period_ms: 1 harq_processes: 1 aggregation_factor: 4 }",
            "sps[0].aggregation_factor"},
           {"sps { period_ms: 10 harq_processes: 1 } sps { period_ms: 20 harq_processes: 1 }",
            "sps[1].index"},
           {"configured_grants { period_symbols: 15 harq_processes: 1 }",
            "configured_grants[0].period_symbols"},
           {"search_spaces { period_slots: 4 offset: 4 }", "search_spaces[0].offset"},
       }) {
    ExpectInvalid(Scenario::Type2().Bwp(it.text), std::string("rrc.cells[0].bwps[0].") + it.field);
  }
  ExpectInvalid(Scenario::Type2().AddCell().Bwp("dl_data_to_ul_ack: 4"),
                "rrc.cells[1].bwps[0].dl_data_to_ul_ack");
  ExpectInvalid(Scenario::Type2().AddCell("dormant_bwp_id: 1"), "rrc.cells[1].dormant_bwp_id");
  ExpectInvalid(Scenario::Type2().Rrc("pucch_scs_khz: 15").Cell(kDddsu), "rrc.pucch_scs_khz");
}

TEST(ContextRefusal, WhatRrcForbidsBesideCbgs) {
  const Scenario cbgs = Scenario::Type2().Cell("max_cbgs: 6");
  for (const Scenario& scenario :
       {cbgs.Rrc("spatial_bundling_pusch: true"), cbgs.AddBwp("scs_khz: 480"),
        cbgs.Bwp(kMultiPdsch), cbgs.AddCell().Bwp(kMultiPdsch), cbgs.Bwp("max_codewords: 2")}) {
    ExpectInvalid(scenario, "rrc.cells[0].max_cbgs");
    EXPECT_THAT(scenario.Refusal(), HasSubstr("TS 38.331"));
  }
  EXPECT_EQ(Scenario::Type1().Cell("max_cbgs: 6").AddCell().Bwp(kMultiPdsch).Refusal(), "OK");
}

TEST(ContextRefusal, Type1NeedsAK1List) {
  v1::EvaluateRequest request = Scenario::Type1().Request();
  request.mutable_rrc()->clear_dl_data_to_ul_ack();
  v1::EvaluateResponse response;
  EXPECT_THAT(Evaluate(request, response).ToString(),
              StartsWith("INVALID_ARGUMENT: rrc.dl_data_to_ul_ack: "));
}

TEST(ContextRefusal, AFieldOfANewerApi) {
  v1::EvaluateRequest request = Scenario::Type2().Request();
  v1::Bwp& bwp = *request.mutable_rrc()->mutable_cells(0)->mutable_bwps(0);
  v1::Bwp::GetReflection()->MutableUnknownFields(&bwp)->AddVarint(900, 1);
  v1::EvaluateResponse response;
  EXPECT_THAT(Evaluate(request, response).ToString(),
              StartsWith("INVALID_ARGUMENT: rrc.cells[0].bwps[0]: has field number 900"));
}

TEST(ContextRefusal, SaysWhatIsAllowed) {
  EXPECT_THAT(Scenario::Type2().Bwp("scs_khz: 45").Refusal(),
              HasSubstr("45 is not one of 15, 30, 60, 120, 480, 960"));
}

}  // namespace
}  // namespace harq::testing
