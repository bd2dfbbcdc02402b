#include "tests/reference/tables.h"

#include <algorithm>
#include <array>

namespace harq::reference {
namespace {

using PdschList = google::protobuf::RepeatedPtrField<v1::PdschAllocation>;
using PuschList = google::protobuf::RepeatedPtrField<v1::PuschRow>;
using DefaultTable = std::array<Sliv, 16>;

// clang-format off
// Tables 5.1.2.1.1-2 and -3, for dmrs-TypeA-Position 2 and 3.
constexpr DefaultTable kPdschNormal2 = {{
    {2, 12}, {2, 10}, {2, 9}, {2, 7}, {2, 5}, {9, 4}, {4, 4}, {5, 7},
    {5, 2}, {9, 2}, {12, 2}, {1, 13}, {1, 6}, {2, 4}, {4, 7}, {8, 4}}};
constexpr DefaultTable kPdschNormal3 = {{
    {3, 11}, {3, 9}, {3, 8}, {3, 6}, {3, 4}, {10, 4}, {6, 4}, {5, 7},
    {5, 2}, {9, 2}, {12, 2}, {1, 13}, {1, 6}, {2, 4}, {4, 7}, {8, 4}}};
constexpr DefaultTable kPdschExtended2 = {{
    {2, 6}, {2, 10}, {2, 9}, {2, 7}, {2, 5}, {6, 4}, {4, 4}, {5, 6},
    {5, 2}, {9, 2}, {10, 2}, {1, 11}, {1, 6}, {2, 4}, {4, 6}, {8, 4}}};
constexpr DefaultTable kPdschExtended3 = {{
    {3, 5}, {3, 9}, {3, 8}, {3, 6}, {3, 4}, {8, 2}, {6, 4}, {5, 6},
    {5, 2}, {9, 2}, {10, 2}, {1, 11}, {1, 6}, {2, 4}, {4, 6}, {8, 4}}};
// Tables 6.1.2.1.1-2 and -3.
constexpr DefaultTable kPuschNormal = {{
    {0, 14}, {0, 12}, {0, 10}, {2, 10}, {4, 10}, {4, 8}, {4, 6}, {0, 14},
    {0, 12}, {0, 10}, {0, 14}, {0, 12}, {0, 10}, {8, 6}, {0, 14}, {0, 10}}};
constexpr DefaultTable kPuschExtended = {{
    {0, 8}, {0, 12}, {0, 10}, {2, 10}, {4, 4}, {4, 8}, {4, 6}, {0, 8},
    {0, 12}, {0, 10}, {0, 6}, {0, 12}, {0, 10}, {8, 4}, {0, 8}, {0, 10}}};
// clang-format on
constexpr std::array<int, 16> kK2PastJ = {0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 2, 2, 2, 0, 3, 3};
// Table 6.1.2.1.1-4 by mu; no BWP has mu 4.
constexpr std::array<int, 7> kJ = {1, 1, 2, 3, 0, 11, 21};

template <typename Allocation>
Sliv SlivOf(const Allocation& allocation) {
  for (int S = 0; allocation.has_sliv() && S < 14; ++S) {
    for (int L = 1; S + L <= 14; ++L) {
      if (Encode({S, L}) == allocation.sliv()) return {S, L};
    }
  }
  return {static_cast<int>(allocation.start()), static_cast<int>(allocation.length())};
}

Entry EntryOf(const v1::PdschAllocation& pdsch) {
  return {static_cast<int>(pdsch.k0()), SlivOf(pdsch), static_cast<int>(pdsch.repetition_number())};
}

Table TableOf(const PdschList& list) {
  Table table;
  for (const v1::PdschAllocation& pdsch : list) table.push_back({EntryOf(pdsch)});
  return table;
}

bool HasTypeAOnSymbol3(const PdschList& list) {
  return std::any_of(list.begin(), list.end(), [](const v1::PdschAllocation& pdsch) {
    return pdsch.mapping() == v1::MAPPING_TYPE_A && SlivOf(pdsch).S == 3;
  });
}

bool DmrsOnSymbol3(const v1::Cell& cell) {
  if (cell.dmrs_type_a_position() != 0) return cell.dmrs_type_a_position() == 3;
  bool found = false;
  for (const v1::Bwp& bwp : cell.bwps()) {
    found |= HasTypeAOnSymbol3(bwp.pdsch_rows()) || HasTypeAOnSymbol3(bwp.common_pdsch_rows()) ||
             HasTypeAOnSymbol3(bwp.pdsch_rows_dci_1_2());
    for (const auto& row : bwp.multi_pdsch_rows()) found |= HasTypeAOnSymbol3(row.pdschs());
  }
  return found;
}

Table DefaultPdschTable(const v1::Cell& cell, const v1::Bwp& bwp) {
  const bool late = DmrsOnSymbol3(cell);
  const DefaultTable& normal = late ? kPdschNormal3 : kPdschNormal2;
  const DefaultTable& extended = late ? kPdschExtended3 : kPdschExtended2;
  Table table;
  for (const Sliv sliv : bwp.extended_cp() ? extended : normal) table.push_back({{0, sliv}});
  return table;
}

Table TableOf(const PuschList& list, int j) {
  Table table;
  for (const v1::PuschRow& given : list) {
    Row& row = table.emplace_back();
    for (const v1::PuschAllocation& pusch : given.puschs()) {
      Entry entry = {j, SlivOf(pusch)};
      if (pusch.has_k2()) {
        entry.K = static_cast<int>(pusch.k2());
      } else if (!row.empty()) {
        const Entry& before = row.back();
        entry.K = entry.sliv.S >= before.sliv.S + before.sliv.L ? before.K : before.K + 1;
      }
      row.push_back(entry);
    }
  }
  return table;
}

}  // namespace

Table PdschTable(const v1::Cell& cell, const v1::Bwp& bwp, v1::DciFormat format, bool coreset0) {
  if (format == v1::DCI_FORMAT_1_1 && !bwp.multi_pdsch_rows().empty()) {
    Table table;
    for (const v1::MultiPdschRow& given : bwp.multi_pdsch_rows()) {
      Row& row = table.emplace_back();
      for (const v1::PdschAllocation& pdsch : given.pdschs()) row.push_back(EntryOf(pdsch));
    }
    return table;
  }
  if (format == v1::DCI_FORMAT_1_2 && !bwp.pdsch_rows_dci_1_2().empty()) {
    return TableOf(bwp.pdsch_rows_dci_1_2());
  }
  if (!coreset0 && !bwp.pdsch_rows().empty()) return TableOf(bwp.pdsch_rows());
  if (!bwp.common_pdsch_rows().empty()) return TableOf(bwp.common_pdsch_rows());
  return DefaultPdschTable(cell, bwp);
}

Table PuschTable(const v1::Bwp& bwp, Numerology uplink, v1::DciFormat format, bool coreset0) {
  const int j = kJ.at(uplink.mu);
  if (format == v1::DCI_FORMAT_0_2 && !bwp.pusch_rows_dci_0_2().empty()) {
    return TableOf(bwp.pusch_rows_dci_0_2(), j);
  }
  if (!coreset0 && !bwp.pusch_rows().empty()) {
    Table table = TableOf(bwp.pusch_rows(), j);
    if (format == v1::DCI_FORMAT_0_1 || LongestRow(table) == 1) return table;
  }
  if (!bwp.common_pusch_rows().empty()) return TableOf(bwp.common_pusch_rows(), j);
  const DefaultTable& slivs = uplink.symbols == 12 ? kPuschExtended : kPuschNormal;
  Table table;
  for (size_t i = 0; i < slivs.size(); ++i) table.push_back({{j + kK2PastJ[i], slivs[i]}});
  return table;
}

int LongestRow(const Table& table) {
  size_t longest = 0;
  for (const Row& row : table) longest = std::max(longest, row.size());
  return static_cast<int>(longest);
}

uint32_t Encode(Sliv sliv) {
  if (sliv.L - 1 <= 7) return 14 * (sliv.L - 1) + sliv.S;
  return 14 * (14 - sliv.L + 1) + (14 - 1 - sliv.S);
}

}  // namespace harq::reference
