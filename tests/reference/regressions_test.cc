// Cases in which the comparison with the reference found the core wrong, worked from the text.
#include <google/protobuf/text_format.h>
#include <gtest/gtest.h>

#include <string>

#include "core/oracle.h"

namespace harq::reference {
namespace {

v1::EvaluateResponse AnswerToText(const std::string& text) {
  v1::EvaluateRequest request;
  EXPECT_TRUE(google::protobuf::TextFormat::ParseFromString(text, &request)) << text;
  v1::EvaluateResponse response;
  EXPECT_EQ(harq::Evaluate(request, response), absl::OkStatus());
  return response;
}

// Block 0 of case C takes symbols 2 to 5 of slot 10, where the report of the SPS PDSCH is due.
std::string SpsWithPucchOnSymbol(int symbol) {
  return R"(
      rrc {
        codebook: CODEBOOK_DYNAMIC
        cells {
          tdd { reference_scs_khz: 30 pattern1 { period_ms: 5 } }
          ssb { pattern: SSB_PATTERN_CASE_C positions_in_burst: "1000" }
          bwps {
            scs_khz: 30
            sps { period_ms: 10 harq_processes: 1 pucch_resource: 0 }
            pucch { resource_sets { resources: 0 } resources { length: 1 start: )" +
         std::to_string(symbol) + R"( } }
          }
        }
      }
      trace { sps_pdschs { slot: 6 k1: 4 } })";
}

// TS 38.213 11.1.
TEST(Regressions, APucchForSpsIsNotSentOnAnSsb) {
  const v1::EvaluateResponse on_block = AnswerToText(SpsWithPucchOnSymbol(5));
  ASSERT_EQ(on_block.reports_size(), 1);
  EXPECT_EQ(on_block.reports(0).bits(), "");
  const v1::EvaluateResponse after_block = AnswerToText(SpsWithPucchOnSymbol(6));
  ASSERT_EQ(after_block.reports_size(), 1);
  EXPECT_EQ(after_block.reports(0).bits(), "1");
}

// Pool 0 has no HARQ-ACK in slot 6, so the PUSCH carries one codebook: the one bit of pool 1.
TEST(Regressions, ADciWithoutFeedbackDoesNotDrawTheUlDai) {
  const v1::EvaluateResponse response = AnswerToText(R"(
      rrc {
        codebook: CODEBOOK_DYNAMIC
        feedback_mode: FEEDBACK_MODE_SEPARATE
        cells { feedback_disabled_processes: 0 bwps { scs_khz: 15 coreset_pools: [0, 1] } }
      }
      trace {
        dl_dcis { slot: 1 k1: 5 harq_process: 0 }
        dl_dcis { slot: 2 k1: 4 harq_process: 1 coreset_pool: 1 }
        ul_dcis { slot: 5 dai: 0 }
      })");
  ASSERT_EQ(response.reports_size(), 2);
  EXPECT_EQ(response.reports(0).bits(), "");
  EXPECT_EQ(response.reports(1).bits(), "1");
}

// TS 38.213 9 cancels "before or after" the channels of priority 1 are multiplexed. The PUSCH of
// priority 0 fills slot 6, so it overlaps the PUCCH of priority 1 wherever that is.
TEST(Regressions, APucchThatAPuschReplacesStillCancels) {
  const v1::EvaluateResponse response = AnswerToText(R"(
      rrc {
        codebook: CODEBOOK_DYNAMIC
        high_priority { codebook: CODEBOOK_DYNAMIC }
        cells { bwps { scs_khz: 15 } }
        cells { index: 1 bwps { scs_khz: 15 } }
      }
      trace {
        dl_dcis { slot: 1 k1: 5 }
        dl_dcis { slot: 2 k1: 4 harq_process: 1 priority: 1 }
        ul_dcis { slot: 5 priority: 1 }
        ul_dcis { slot: 5 cell: 1 }
      })");
  ASSERT_EQ(response.reports_size(), 2);
  EXPECT_EQ(response.reports(0).bits(), "1");
  EXPECT_TRUE(response.reports(1).cancelled());
}

// Each cell has one occasion. That of cell 1 goes to the earlier DCI, whose PDSCH there failed.
TEST(Regressions, AnEarlierDci13KeepsASharedType1Occasion) {
  const v1::EvaluateResponse response = AnswerToText(R"(
      rrc {
        codebook: CODEBOOK_SEMI_STATIC
        dl_data_to_ul_ack: 4
        cells { bwps { scs_khz: 15 dci_formats: [DCI_FORMAT_1_1, DCI_FORMAT_1_3] } }
        cells { index: 1 bwps { scs_khz: 15 dci_formats: [DCI_FORMAT_1_1, DCI_FORMAT_1_3] } }
        cell_sets { cells: [0, 1] }
      }
      trace {
        dl_dcis { slot: 2 k1: 4 format: DCI_FORMAT_1_3 co_scheduled { cell: 1 tb1_ok: false } }
        dl_dcis { slot: 2 k1: 4 symbol: 1 cell: 1 harq_process: 1 }
      })");
  ASSERT_EQ(response.reports_size(), 1);
  EXPECT_EQ(response.reports(0).bits(), "10");
}

// The UL BWP changes in slot 4, which drops the PDSCH of slot 2 and keeps that of slot 5. Each cell
// has the one occasion of slot 5.
TEST(Regressions, AFurtherCellAloneCallsForAType1Codebook) {
  const v1::EvaluateResponse response = AnswerToText(R"(
      rrc {
        codebook: CODEBOOK_SEMI_STATIC
        dl_data_to_ul_ack: 4
        cells { bwps { scs_khz: 15 } bwps { id: 1 scs_khz: 15 } }
        cells { index: 1 bwps { scs_khz: 15 dci_formats: DCI_FORMAT_1_3 } }
        cells {
          index: 2
          bwps { scs_khz: 15 dci_formats: DCI_FORMAT_1_3 pdsch_rows { k0: 3 length: 14 } }
        }
        cell_sets { cells: [1, 2] }
      }
      trace {
        dl_dcis { cell: 1 slot: 2 k1: 4 format: DCI_FORMAT_1_3 co_scheduled { cell: 2 } }
        bwp_switches { slot: 4 bwp_id: 1 link: LINK_UPLINK }
      })");
  ASSERT_EQ(response.reports_size(), 1);
  EXPECT_EQ(response.reports(0).bits(), "001");
}

// TS 38.213 9.1.3.3: group 0 is requested, so its UL DAI of 4 gives four NACKs before the bit of
// group 1. The UE cannot know that it missed a DCI of group 0.
TEST(Regressions, AMissedDciDoesNotEmptyARequestedGroup) {
  const v1::EvaluateResponse response = AnswerToText(R"(
      rrc { codebook: CODEBOOK_ENHANCED_DYNAMIC cells { bwps { scs_khz: 15 } } }
      trace {
        dl_dcis { slot: 1 k1: 5 harq_process: 0 group { index: 1 request_both: true } }
        dl_dcis { slot: 2 k1: 4 harq_process: 1 group { request_both: true } missed: true }
        ul_dcis { slot: 5 dai: 3 }
      })");
  ASSERT_EQ(response.reports_size(), 1);
  EXPECT_EQ(response.reports(0).bits(), "00001");
}

// The SCell changes its BWP as sub-slot 1 of slot 4 starts, so a report in that sub-slot loses the
// earlier DCI: TS 38.213 9.1.3.1.
TEST(Regressions, ABwpChangeWithinASlotCountsForItsLaterSubslots) {
  const v1::EvaluateResponse response = AnswerToText(R"(
      rrc {
        codebook: CODEBOOK_DYNAMIC
        subslot_symbols: 7
        cells { bwps { scs_khz: 15 } }
        cells { index: 1 bwps { scs_khz: 30 } bwps { id: 1 scs_khz: 30 } }
      }
      trace {
        dl_dcis { cell: 1 slot: 4 k1: 5 }
        bwp_switches { cell: 1 slot: 9 bwp_id: 1 }
      })");
  ASSERT_EQ(response.reports_size(), 1);
  EXPECT_EQ(response.reports(0).subslot(), 1);
  EXPECT_EQ(response.reports(0).bits(), "");
}

// SPS is due in sub-slot 0 of slot 6 and the second DCI in sub-slot 1, which is later than
// TS 38.213 9.1.3 allows.
TEST(Regressions, SpsInAnEarlierSubslotKeepsAnInapplicableK1Pending) {
  const v1::EvaluateResponse response = AnswerToText(R"(
      rrc {
        codebook: CODEBOOK_DYNAMIC
        subslot_symbols: 7
        dl_data_to_ul_ack: [6, 7, -1]
        cells { bwps { scs_khz: 15 sps { period_ms: 10 harq_processes: 1 } } }
      }
      trace {
        dl_dcis { slot: 1 k1: -1 harq_process: 1 }
        sps_pdschs { slot: 2 k1: 7 }
        dl_dcis { slot: 3 k1: 6 harq_process: 2 }
      })");
  ASSERT_EQ(response.dl_dcis_size(), 2);
  EXPECT_TRUE(response.dl_dcis(0).feedback_pending());
}

}  // namespace
}  // namespace harq::reference
