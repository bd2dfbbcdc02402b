// Builds requests from text protos, so that a test states only what it is about.
#ifndef TESTS_SUPPORT_SCENARIO_H_
#define TESTS_SUPPORT_SCENARIO_H_

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "core/oracle.h"

namespace harq::testing {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::StartsWith;

// DDDSU at 30 kHz; the special slot has 10 downlink, 2 flexible and 2 uplink symbols.
inline constexpr const char* kDddsu =
    "tdd { reference_scs_khz: 30 pattern1 { period_ms: 2.5 downlink_slots: 3 downlink_symbols: 10 "
    "uplink_slots: 1 uplink_symbols: 2 } }";

// Row 0 has one PDSCH, row 1 two and row 2 four, each on symbols 1 to 13 of consecutive slots.
inline constexpr const char* kMultiPdsch =
    "multi_pdsch_rows { pdschs { sliv: 40 } } "
    "multi_pdsch_rows { pdschs { sliv: 40 } pdschs { k0: 1 sliv: 40 } } "
    "multi_pdsch_rows { pdschs { sliv: 40 } pdschs { k0: 1 sliv: 40 } pdschs { k0: 2 sliv: 40 } "
    "                   pdschs { k0: 3 sliv: 40 } }";

// Row 0 is symbols 1 to 6, row 1 symbols 7 to 13, row 2 both.
inline constexpr const char* kHalfSlots =
    "pdsch_rows { start: 1 length: 6 } pdsch_rows { start: 7 length: 7 } pdsch_rows { sliv: 40 }";

inline constexpr const char* kSps =
    "sps { period_ms: 10 harq_processes: 2 harq_process_offset: 14 }";

// What is left out becomes: K1 1 to 8, one FDD cell with 16 processes, one 30 kHz BWP, one PDSCH
// row on symbols 1 to 13, and one whole-slot PUSCH row with K2 4. Each call returns a copy.
class Scenario {
 public:
  static Scenario Type1();
  static Scenario Type2();

  Scenario Rrc(const std::string& text) const;
  Scenario Cell(const std::string& text) const;          // adds to the last cell
  Scenario Bwp(const std::string& text) const;           // adds to its last BWP
  Scenario AddCell(const std::string& text = "") const;  // with the next index, unless given
  Scenario AddBwp(const std::string& text = "") const;   // with the next id
  Scenario Options(const std::string& text) const;
  Scenario Trace(const std::string& text) const;
  Scenario WithoutDefaultRows() const;

  v1::EvaluateRequest Request() const;

  // These fail the test on a refusal.
  v1::EvaluateResponse Answer() const;
  v1::Report OnlyReport() const;
  // Of every report: "4:10 9:1". After the slot come ".sub-slot", "h" for priority 1, "p" for pool
  // 1 and "s" for the secondary group.
  std::string Bits() const;
  std::vector<std::string> Findings() const;  // "RULE_UL_DAI trace.ul_dcis[0]"; warnings end in "?"
  std::vector<std::string> Explanation() const;  // the texts of the only report
  v1::GetType1LayoutResponse Layout(uint32_t slot) const;

  std::string Refusal() const;  // "INVALID_ARGUMENT: rrc.codebook: ..."

 private:
  Scenario() = default;

  v1::EvaluateRequest request_;
  bool default_rows_ = true;
};

// Fails the test if `text` does not parse.
void Merge(const std::string& text, google::protobuf::Message& message);

}  // namespace harq::testing

#endif  // TESTS_SUPPORT_SCENARIO_H_
