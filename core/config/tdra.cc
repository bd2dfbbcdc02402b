#include "core/config/tdra.h"

#include <algorithm>

namespace harq {
namespace {

using DefaultTable = std::array<Row, 16>;
using DefaultRows = std::array<Allocation, 16>;

constexpr Allocation A(uint8_t start, uint8_t length, uint8_t offset = 0) {
  return {offset, {start, length}, false};
}
constexpr Allocation B(uint8_t start, uint8_t length) { return {0, {start, length}, true}; }

constexpr DefaultTable MakeTable(const DefaultRows& rows, int extra_offset = 0) {
  DefaultTable table{};
  for (size_t i = 0; i < rows.size(); ++i) {
    table[i].allocations[0] = rows[i];
    table[i].allocations[0].slot_offset += extra_offset;
    table[i].count = 1;
  }
  return table;
}

// clang-format off
// TS 38.214 tables 5.1.2.1.1-2 and -3, by cyclic prefix and then dmrs-TypeA-Position.
constexpr std::array<DefaultTable, 4> kPdschTables = {
    MakeTable({A(2, 12), A(2, 10), A(2, 9), A(2, 7), A(2, 5), B(9, 4), B(4, 4), B(5, 7),
               B(5, 2), B(9, 2), B(12, 2), A(1, 13), A(1, 6), A(2, 4), B(4, 7), B(8, 4)}),
    MakeTable({A(3, 11), A(3, 9), A(3, 8), A(3, 6), A(3, 4), B(10, 4), B(6, 4), B(5, 7),
               B(5, 2), B(9, 2), B(12, 2), A(1, 13), A(1, 6), A(2, 4), B(4, 7), B(8, 4)}),
    MakeTable({A(2, 6), A(2, 10), A(2, 9), A(2, 7), A(2, 5), B(6, 4), B(4, 4), B(5, 6),
               B(5, 2), B(9, 2), B(10, 2), A(1, 11), A(1, 6), A(2, 4), B(4, 6), B(8, 4)}),
    MakeTable({A(3, 5), A(3, 9), A(3, 8), A(3, 6), A(3, 4), B(8, 2), B(6, 4), B(5, 6),
               B(5, 2), B(9, 2), B(10, 2), A(1, 11), A(1, 6), A(2, 4), B(4, 6), B(8, 4)})};

// TS 38.214 tables 6.1.2.1.1-2 and -3, with K2 less j.
constexpr DefaultRows kPuschRows = {
    A(0, 14), A(0, 12), A(0, 10), B(2, 10), B(4, 10), B(4, 8), B(4, 6), A(0, 14, 1),
    A(0, 12, 1), A(0, 10, 1), A(0, 14, 2), A(0, 12, 2), A(0, 10, 2), B(8, 6), A(0, 14, 3),
    A(0, 10, 3)};
constexpr DefaultRows kExtendedPuschRows = {
    A(0, 8), A(0, 12), A(0, 10), B(2, 10), B(4, 4), B(4, 8), B(4, 6), A(0, 8, 1),
    A(0, 12, 1), A(0, 10, 1), A(0, 6, 2), A(0, 12, 2), A(0, 10, 2), B(8, 4), A(0, 8, 3),
    A(0, 10, 3)};
// clang-format on

constexpr auto kPuschTables = [] {
  std::array<DefaultTable, kMaxMu + 1> tables{};
  for (int mu = 0; mu <= kMaxMu; ++mu) tables[mu] = MakeTable(kPuschRows, DefaultK2(mu));
  return tables;
}();
constexpr DefaultTable kExtendedPuschTable = MakeTable(kExtendedPuschRows, DefaultK2(2));

}  // namespace

int LongestRow(Table table) {
  int longest = 0;
  for (const Row& row : table) longest = std::max<int>(longest, row.count);
  return longest;
}

std::optional<Symbols> DecodeSliv(uint32_t sliv) {
  // The values 0 to 104 number the 105 allocations that fit a slot, one each.
  if (sliv > 104) return std::nullopt;
  const auto quotient = static_cast<uint8_t>(sliv / 14);
  const auto rest = static_cast<uint8_t>(sliv % 14);
  if (quotient + rest < 14) return Symbols{rest, static_cast<uint8_t>(quotient + 1)};
  return Symbols{static_cast<uint8_t>(13 - rest), static_cast<uint8_t>(15 - quotient)};
}

Table DefaultPdschTable(bool extended_cp, bool dmrs_at_symbol_3) {
  return kPdschTables[(extended_cp ? 2 : 0) + (dmrs_at_symbol_3 ? 1 : 0)];
}

Table DefaultPuschTable(Numerology numerology) {
  return numerology.extended_cp ? kExtendedPuschTable : kPuschTables[numerology.mu];
}

}  // namespace harq
