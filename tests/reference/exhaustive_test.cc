// The core against the reference on every point of some small spaces.
#include <google/protobuf/text_format.h>
#include <gtest/gtest.h>

#include <array>
#include <string>

#include "tests/reference/compare.h"

namespace harq::reference {
namespace {

constexpr int kReportSlot = 20;

template <typename Message>
Message Parse(const std::string& text) {
  Message message;
  EXPECT_TRUE(google::protobuf::TextFormat::ParseFromString(text, &message)) << text;
  return message;
}

struct OutcomeSpace {
  const char* name;
  v1::Codebook codebook;
  int cells;
  bool pusch;
  v1::DciFormat format = v1::DCI_FORMAT_1_1;  // 1_2 has a counter of one bit.
};

// `count` DCIs, filling one occasion after another, all answered in one slot.
v1::EvaluateRequest Burst(const OutcomeSpace& space, int count) {
  auto request = Parse<v1::EvaluateRequest>("rrc { dl_data_to_ul_ack: [1, 2, 3, 4, 5, 6, 7, 8] }");
  request.mutable_rrc()->set_codebook(space.codebook);
  for (int c = 0; c < space.cells; ++c) {
    v1::Cell& cell = *request.mutable_rrc()->add_cells();
    cell = Parse<v1::Cell>("bwps { scs_khz: 30 pdsch_rows { start: 2 length: 12 } }");
    cell.set_index(c);
    cell.mutable_bwps(0)->add_dci_formats(space.format);
    if (space.format == v1::DCI_FORMAT_1_2) cell.mutable_bwps(0)->set_dai_bits_dci_1_2(1);
  }
  for (int i = 0; i < count; ++i) {
    v1::DlDci& dci = *request.mutable_trace()->add_dl_dcis();
    dci.set_cell(i % space.cells);
    dci.set_format(space.format);
    dci.set_k1(8 - i / space.cells);
    dci.set_slot(kReportSlot - dci.k1());
    dci.set_harq_process(i);
    dci.add_tb1_ok(true);
  }
  if (space.pusch) {
    v1::UlDci& grant = *request.mutable_trace()->add_ul_dcis();
    grant.set_slot(kReportSlot - 1);
    grant.add_dai(space.codebook == v1::CODEBOOK_DYNAMIC ? (count - 1) % 4 : 1);
  }
  return request;
}

class EveryOutcome : public testing::TestWithParam<OutcomeSpace> {};

TEST_P(EveryOutcome, OfUpToEightDcis) {
  int patterns = 1;
  for (int count = 1; count <= 8; ++count) {
    v1::EvaluateRequest request = Burst(GetParam(), count);
    patterns *= 3;
    for (int pattern = 0; pattern < patterns; ++pattern) {
      int digits = pattern;  // In base 3: missed, NACK, ACK.
      for (v1::DlDci& dci : *request.mutable_trace()->mutable_dl_dcis()) {
        dci.set_missed(digits % 3 == 0);
        dci.set_tb1_ok(0, digits % 3 != 1);
        digits /= 3;
      }
      ASSERT_TRUE(CoreAgrees(request));
    }
  }
}

constexpr auto kOutcomeSpaces = std::to_array<OutcomeSpace>({
    {"Type2Pucch", v1::CODEBOOK_DYNAMIC, 1, false},
    {"Type2Pusch", v1::CODEBOOK_DYNAMIC, 1, true},
    {"Type2PucchThreeCells", v1::CODEBOOK_DYNAMIC, 3, false},
    {"Type2PuschThreeCells", v1::CODEBOOK_DYNAMIC, 3, true},
    {"Type2PucchOneBitDai", v1::CODEBOOK_DYNAMIC, 1, false, v1::DCI_FORMAT_1_2},
    {"Type2PuschOneBitDai", v1::CODEBOOK_DYNAMIC, 1, true, v1::DCI_FORMAT_1_2},
    {"Type1Pucch", v1::CODEBOOK_SEMI_STATIC, 1, false},
    {"Type1PucchFallback", v1::CODEBOOK_SEMI_STATIC, 1, false, v1::DCI_FORMAT_1_0},
    {"Type1PuschTwoCells", v1::CODEBOOK_SEMI_STATIC, 2, true},
});

INSTANTIATE_TEST_SUITE_P(, EveryOutcome, testing::ValuesIn(kOutcomeSpaces),
                         [](const auto& info) { return info.param.name; });

struct LayoutSpace {
  const char* name;
  int dl_khz;
  int pucch_khz;
  const char* cell = "";  // More fields of the cell.
  const char* bwp = "";   // And of its BWP.
};

// All repeat within 5 ms.
constexpr std::array kPatterns = {
    R"(reference_scs_khz: 15
       pattern1 { period_ms: 5 downlink_slots: 3 downlink_symbols: 6
                  uplink_slots: 1 uplink_symbols: 4 })",
    R"(reference_scs_khz: 15
       pattern1 { period_ms: 3 downlink_slots: 1 downlink_symbols: 10
                  uplink_slots: 1 uplink_symbols: 2 }
       pattern2 { period_ms: 2 downlink_slots: 1 uplink_symbols: 9 })",
    R"(reference_scs_khz: 15
       pattern1 { period_ms: 5 downlink_slots: 1 uplink_slots: 2 }
       dedicated_slots { slot_index: 1 downlink_symbols: 3 uplink_symbols: 7 })",
};
constexpr std::array kK1Values = {0, 1, 2, 4, 7};
constexpr int kRows = 3;
constexpr const char* kSingleRows = R"(
    pdsch_rows { start: 2 length: 12 }
    pdsch_rows { start: 2 length: 4 }
    pdsch_rows { k0: 1 start: 8 length: 2 })";
constexpr const char* kMultiRows = R"(
    multi_pdsch_rows { pdschs { start: 2 length: 4 } }
    multi_pdsch_rows { pdschs { start: 0 length: 5 } pdschs { k0: 1 start: 7 length: 7 } }
    multi_pdsch_rows { pdschs { start: 2 length: 3 } pdschs { start: 9 length: 2 }
                       pdschs { k0: 3 start: 0 length: 14 } })";
constexpr const char* kSeveral = "type1_multiple_pdschs_per_slot: true";

v1::RrcContext ContextOf(const LayoutSpace& space, const std::string& pattern, unsigned subset) {
  auto rrc = Parse<v1::RrcContext>("codebook: CODEBOOK_SEMI_STATIC cells { tdd {" + pattern + "} " +
                                   space.cell + " bwps {" + kSingleRows + " " + space.bwp + "} }");
  rrc.set_pucch_scs_khz(space.pucch_khz);
  rrc.mutable_cells(0)->mutable_bwps(0)->set_scs_khz(space.dl_khz);
  for (size_t i = 0; i < kK1Values.size(); ++i) {
    if ((subset >> i & 1U) != 0) rrc.add_dl_data_to_ul_ack(kK1Values[i]);
  }
  return rrc;
}

// One decoded DCI in each slot of a period: its ACKs show where the row and K1 lie in a codebook.
v1::Trace Sweep(const LayoutSpace& space, int row, int k1) {
  v1::Trace trace;
  const int period = 5 * space.dl_khz / 15;
  for (int slot = 0; slot < period; ++slot) {
    v1::DlDci& dci = *trace.add_dl_dcis();
    dci.set_slot(4 * period + slot);
    dci.set_tdra_row(row);
    dci.set_k1(k1);
  }
  // Under a faster uplink no K1 reaches some slots, so a UL DAI asks for their codebooks.
  for (int k2_past_j = 0; space.pucch_khz > space.dl_khz && k2_past_j < 2; ++k2_past_j) {
    for (int slot = 0; slot < period; ++slot) {
      v1::UlDci& grant = *trace.add_ul_dcis();
      grant.set_slot(8 * period + slot);
      grant.set_tdra_row(7 * k2_past_j);
      grant.add_dai(1);
    }
  }
  return trace;
}

class EveryK1Subset : public testing::TestWithParam<LayoutSpace> {};

TEST_P(EveryK1Subset, InEverySlot) {
  v1::EvaluateRequest request;
  for (const char* pattern : kPatterns) {
    for (unsigned subset = 1; subset < 1U << kK1Values.size(); ++subset) {
      *request.mutable_rrc() = ContextOf(GetParam(), pattern, subset);
      for (const int k1 : request.rrc().dl_data_to_ul_ack()) {
        for (int row = 0; row < kRows; ++row) {
          *request.mutable_trace() = Sweep(GetParam(), row, k1);
          ASSERT_TRUE(CoreAgrees(request));
        }
      }
    }
  }
}

constexpr auto kLayoutSpaces = std::to_array<LayoutSpace>({
    {"OnePdschPerSlot", 30, 30},
    {"SeveralPdschsPerSlot", 30, 30, kSeveral},
    {"Aggregation", 15, 15, kSeveral, "aggregation_factor: 2"},
    {"FasterDownlink", 60, 15, kSeveral},
    {"FasterUplink", 15, 30, kSeveral},
    {"MultiPdsch", 15, 15, "", kMultiRows},
    {"MultiPdschSeveralPerSlot", 15, 15, kSeveral, kMultiRows},
    {"MultiPdschFasterDownlink", 30, 15, kSeveral, kMultiRows},
    {"MultiPdschFasterUplink", 15, 30, kSeveral, kMultiRows},
    {"MultiPdschBundled", 15, 15, "type1_time_bundling: true", kMultiRows},
});

INSTANTIATE_TEST_SUITE_P(, EveryK1Subset, testing::ValuesIn(kLayoutSpaces),
                         [](const auto& info) { return info.param.name; });

}  // namespace
}  // namespace harq::reference
