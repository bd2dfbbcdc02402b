// Every trace that cannot be interpreted is refused, and the message starts with the field.
#include "tests/support/scenario.h"

namespace harq::testing {
namespace {

struct TraceCase {
  const char* text;
  const char* field;
};

void ExpectInvalid(const Scenario& scenario, const std::vector<TraceCase>& cases) {
  for (const TraceCase& it : cases) {
    EXPECT_THAT(scenario.Trace(it.text).Refusal(),
                StartsWith(std::string("INVALID_ARGUMENT: trace.") + it.field + ": "));
  }
}

TEST(TraceRefusal, DownlinkDcis) {
  ExpectInvalid(
      Scenario::Type2(),
      {
          {"dl_dcis {}", "dl_dcis[0]"},
          {"dl_dcis { k1: 4 } dl_dcis { k1: 4 cell: 1 }", "dl_dcis[1].cell"},
          {"dl_dcis { k1: 128 }", "dl_dcis[0].k1"},
          {"dl_dcis { timing_indicator: 8 }", "dl_dcis[0].timing_indicator"},
          {"dl_dcis { k1: 4 slot: 4294967293 }", "dl_dcis[0].slot"},
          {"dl_dcis { k1: 4 symbol: 13 pdcch_symbols: 2 }", "dl_dcis[0].symbol"},
          {"dl_dcis { k1: 4 format: DCI_FORMAT_0_1 }", "dl_dcis[0].format"},
          {"dl_dcis { k1: 4 coreset0: true }", "dl_dcis[0].coreset0"},
          {"dl_dcis { k1: 4 tdra_row: 1 }", "dl_dcis[0].tdra_row"},
          {"dl_dcis { k1: 4 harq_process: 32 }", "dl_dcis[0].harq_process"},
          {"dl_dcis { k1: 4 counter_dai: 4 }", "dl_dcis[0].counter_dai"},
          {"dl_dcis { k1: 4 total_dai: 0 }", "dl_dcis[0].total_dai"},
          {"dl_dcis { k1: 4 tb1_ok: [true, true] }", "dl_dcis[0].tb1_ok"},
          {"dl_dcis { k1: 4 tb2_ok: true }", "dl_dcis[0].tb2_ok"},
          {"dl_dcis { k1: 4 tb1_cbg_ok: true }", "dl_dcis[0].tb1_cbg_ok"},
          {"dl_dcis { k1: 4 cbgs_sent: 1 }", "dl_dcis[0].cbgs_sent"},
          {"dl_dcis { k1: 4 sps_indexes: 0 }", "dl_dcis[0].sps_indexes"},
          {"dl_dcis { k1: 4 bwp_id: 1 }", "dl_dcis[0].bwp_id"},
          {"dl_dcis { k1: 4 bwp_id: 0 format: DCI_FORMAT_1_0 }", "dl_dcis[0].bwp_id"},
          {"dl_dcis { k1: 4 fields { mcs: 32 } }", "dl_dcis[0].fields.mcs"},
          {"dl_dcis { k1: 4 purpose: DCI_PURPOSE_CG_RELEASE }", "dl_dcis[0].purpose"},
          {"dl_dcis { k1: 4 purpose: DCI_PURPOSE_SPS_ACTIVATION }", "dl_dcis[0].purpose"},
          {"dl_dcis { k1: 4 purpose: DCI_PURPOSE_TCI_UPDATE format: DCI_FORMAT_1_0 }",
           "dl_dcis[0].purpose"},
          {"dl_dcis { k1: 4 purpose: DCI_PURPOSE_SCELL_DORMANCY format: DCI_FORMAT_1_2 }",
           "dl_dcis[0].purpose"},
          {"dl_dcis { k1: 4 purpose: DCI_PURPOSE_TCI_UPDATE tb1_ok: true }", "dl_dcis[0].tb1_ok"},
      });
  ExpectInvalid(Scenario::Type1(),
                {{"dl_dcis { k1: 4 counter_dai: 0 }", "dl_dcis[0].counter_dai"}});
  ExpectInvalid(
      Scenario::Type2().Cell("max_cbgs: 2"),
      {
          {"dl_dcis { k1: 4 tb1_cbg_ok: [true, true, true] }", "dl_dcis[0].tb1_cbg_ok"},
          {"dl_dcis { k1: 4 tb1_ok: true tb1_cbg_ok: [true, false] }", "dl_dcis[0].tb1_cbg_ok"},
      });
}

TEST(TraceRefusal, CounterWidths) {
  ExpectInvalid(Scenario::Type2().Bwp("dai_bits_dci_1_2: 0"),
                {{"dl_dcis { k1: 4 format: DCI_FORMAT_1_2 }", "dl_dcis[0].format"}});
  ExpectInvalid(
      Scenario::Type2().Bwp("dai_bits_dci_1_2: 1"),
      {
          {"dl_dcis { k1: 4 format: DCI_FORMAT_1_2 counter_dai: 2 }", "dl_dcis[0].counter_dai"},
          {"dl_dcis { k1: 4 } dl_dcis { slot: 1 k1: 3 format: DCI_FORMAT_1_2 }", "dl_dcis[1]"},
      });
}

TEST(TraceRefusal, UplinkDcis) {
  ExpectInvalid(Scenario::Type2(),
                {
                    {"ul_dcis { dai: 4 }", "ul_dcis[0].dai[0]"},
                    {"ul_dcis { dai: [0, 0] }", "ul_dcis[0].dai"},
                    {"ul_dcis { dai: 0 format: DCI_FORMAT_0_0 }", "ul_dcis[0].dai"},
                    {"ul_dcis { cg_index: 0 }", "ul_dcis[0].cg_index"},
                    {"ul_dcis { purpose: DCI_PURPOSE_SPS_RELEASE }", "ul_dcis[0].purpose"},
                    {"cg_puschs { length: 14 }", "cg_puschs[0].cg_index"},
                });
  ExpectInvalid(Scenario::Type1(), {{"ul_dcis { dai: 2 }", "ul_dcis[0].dai[0]"}});
  ExpectInvalid(Scenario::Type2().Cell("max_cbgs: 2"), {{"ul_dcis { dai: 0 }", "ul_dcis[0].dai"}});
}

TEST(TraceRefusal, Sps) {
  ExpectInvalid(Scenario::Type2().Bwp(kSps).Bwp(kMultiPdsch),
                {
                    {"sps_pdschs {}", "sps_pdschs[0].k1"},
                    {"sps_pdschs { k1: 4 sps_index: 1 }", "sps_pdschs[0].sps_index"},
                    {"sps_pdschs { k1: 4 tdra_row: 1 }", "sps_pdschs[0].tdra_row"},
                    {"sps_pdschs { k1: 4 } dl_dcis { k1: 4 purpose: DCI_PURPOSE_SPS_ACTIVATION }",
                     "sps_pdschs[0]"},
                });
}

TEST(TraceRefusal, OtherLists) {
  ExpectInvalid(
      Scenario::Type2().AddBwp().AddCell("deactivated: true"),
      {
          {"observed { bits: '10x' }", "observed[0].bits"},
          {"observed { slot: 4 } observed { slot: 4 }", "observed[1].slot"},
          {"broadcast_pdschs { length: 4 }", "broadcast_pdschs[0].rnti"},
          {"broadcast_pdschs { length: 4 rnti: RNTI_TC }", "broadcast_pdschs[0].rnti"},
          {"broadcast_pdschs { start: 12 length: 4 rnti: RNTI_P }", "broadcast_pdschs[0].length"},
          {"broadcast_pdschs { length: 4 rnti: RNTI_P triggered_by_paging: true }",
           "broadcast_pdschs[0].triggered_by_paging"},
          {"bwp_switches { cell: 1 }", "bwp_switches[0].cell"},
          {"bwp_switches { slot: 3 bwp_id: 1 } dl_dcis { slot: 3 k1: 4 bwp_id: 0 }",
           "dl_dcis[0].bwp_id"},
      });
}

TEST(TraceRefusal, WhatIsNotModelledIsNamed) {
  const Scenario scenario = Scenario::Type2().Bwp(kSps).AddBwp().AddBwp("scs_khz: 60");
  for (const TraceCase& it : std::vector<TraceCase>{
           {"bwp_switches { bwp_id: 2 }", "bwp_switches[0].bwp_id"},
           {"dl_dcis { k1: 4 bwp_id: 1 missed: true }", "dl_dcis[0].bwp_id"},
           {"dl_dcis { k1: 4 bwp_id: 1 purpose: DCI_PURPOSE_TCI_UPDATE }", "dl_dcis[0].bwp_id"},
           {"sps_pdschs { k1: 4 } dl_dcis { slot: 9 k1: 4 purpose: DCI_PURPOSE_SPS_ACTIVATION "
            "missed: true }",
            "dl_dcis[0]"},
           {"rrc_state: RRC_STATE_INACTIVE dl_dcis { k1: 4 }", "rrc_state"},
       }) {
    EXPECT_THAT(scenario.Trace(it.text).Refusal(),
                StartsWith(std::string("UNIMPLEMENTED: trace.") + it.field + ": "));
  }
}

}  // namespace
}  // namespace harq::testing
