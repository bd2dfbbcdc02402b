#include "core/config/context.h"

#include <algorithm>
#include <numeric>

namespace harq {

const char* NameOf(DciFormat format) {
  return std::array{"1_0", "1_1", "1_2", "1_3", "0_0", "0_1", "0_2"}[static_cast<int>(format)];
}

absl::Span<const int8_t> FallbackK1Values(Numerology pucch) {
  static constexpr std::array<int8_t, 8> kUpTo120Khz = {1, 2, 3, 4, 5, 6, 7, 8};
  static constexpr std::array<int8_t, 8> k480Khz = {7, 8, 12, 16, 20, 24, 28, 32};
  static constexpr std::array<int8_t, 8> k960Khz = {13, 16, 24, 32, 40, 48, 56, 64};
  if (pucch.mu <= 3) return kUpTo120Khz;
  return pucch.mu == 5 ? k480Khz : k960Khz;
}

bool Bwp::MonitorsSlot(Slot slot) const {
  const Slot in_sfn_cycle = FloorMod(slot, downlink.numerology().slots_per_sfn_cycle());
  return search_spaces.empty() ||
         std::any_of(search_spaces.begin(), search_spaces.end(), [&](const SearchSpace& space) {
           return FloorMod(in_sfn_cycle - space.offset, space.period_slots) < space.duration_slots;
         });
}

Table Bwp::TableFor(DciFormat format, bool coreset0) const {
  if (format >= DciFormat::k0_0) {
    if (format == DciFormat::k0_2 && !pusch_rows_dci_0_2.empty()) return pusch_rows_dci_0_2;
    const bool dedicated_applies = format == DciFormat::k0_1 || max_puschs_per_row == 1;
    if (!coreset0 && !pusch_rows.empty() && dedicated_applies) return pusch_rows;
    if (!common_pusch_rows.empty()) return common_pusch_rows;
    return DefaultPuschTable(uplink.numerology());
  }
  if (format == DciFormat::k1_1 && !multi_pdsch_rows.empty()) return multi_pdsch_rows;
  if (format == DciFormat::k1_2 && !pdsch_rows_dci_1_2.empty()) return pdsch_rows_dci_1_2;
  if (!coreset0 && !pdsch_rows.empty()) return pdsch_rows;
  if (!common_pdsch_rows.empty()) return common_pdsch_rows;
  return DefaultPdschTable(downlink.numerology().extended_cp, dmrs_at_symbol_3);
}

absl::Span<const int8_t> Bwp::K1Values(DciFormat format, int priority) const {
  if (format == DciFormat::k1_0) return FallbackK1Values(uplink.numerology());
  return (format == DciFormat::k1_2 ? k1_dci_1_2 : k1_dci_1_1)[priority];
}

const CellSet* Context::SetOf(const Cell& cell) const {
  for (const CellSet& set : cell_sets) {
    if ((set.cells >> cell.position & 1) != 0) return &set;
  }
  return nullptr;
}

int Context::Period() const {
  Tick period = pucch().numerology().ticks_per_slot();
  for (const Cell& cell : cells) {
    const SlotGrid& grid = cell.downlink();
    period = std::lcm(period, grid.period_slots() * grid.numerology().ticks_per_slot());
  }
  return static_cast<int>(period / pucch().numerology().ticks_per_slot());
}

const Bwp* Cell::FindBwp(uint32_t id) const {
  for (const Bwp& bwp : bwps) {
    if (static_cast<uint32_t>(bwp.id) == id) return &bwp;
  }
  return nullptr;
}

}  // namespace harq
