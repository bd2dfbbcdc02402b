#include "core/config/type1_entries.h"

#include <algorithm>

namespace harq {
namespace {

bool HasRepetitionNumber(Table table) {
  return std::any_of(table.begin(), table.end(),
                     [](const Row& row) { return row.repetition_number != 0; });
}

int MaxRepetitions(const Bwp& bwp) {
  if (HasRepetitionNumber(bwp.pdsch_rows) || HasRepetitionNumber(bwp.pdsch_rows_dci_1_2)) return 1;
  int repetitions = bwp.aggregation_factor;
  for (const PeriodicConfig& sps : bwp.sps) {
    repetitions = std::max(repetitions, sps.aggregation_factor);
  }
  return repetitions;
}

}  // namespace

void ListType1Entries(bool time_bundling, Bwp& bwp) {
  bwp.type1_repetitions = MaxRepetitions(bwp);
  const Row* dci_1_2_table =
      bwp.Monitors(DciFormat::k1_2) ? bwp.TableFor(DciFormat::k1_2, false).data() : nullptr;

  absl::InlinedVector<const Row*, 4> listed;
  const auto list = [&](DciFormat format, bool coreset0) {
    const Table table = bwp.TableFor(format, coreset0);
    if (!bwp.Monitors(format) || std::count(listed.begin(), listed.end(), table.data()) > 0) return;
    listed.push_back(table.data());
    bwp.type1_entries.reserve(bwp.type1_entries.size() + table.size());
    for (const Row& row : table) {
      for (int pdsch = time_bundling ? row.count - 1 : 0; pdsch < row.count; ++pdsch) {
        const Allocation& allocation = row.allocations[pdsch];
        bwp.type1_entries.push_back({
            .row = &row,
            .symbols = allocation.symbols,
            .slots_before_last =
                static_cast<uint8_t>(row.last().slot_offset - allocation.slot_offset),
            .row_index = static_cast<uint8_t>(&row - table.data()),
            .pdsch = static_cast<uint8_t>(pdsch),
            .format = format,
            .coreset0 = coreset0,
            .in_dci_1_2_table = table.data() == dci_1_2_table,
        });
      }
    }
  };
  for (const DciFormat format :
       {DciFormat::k1_1, DciFormat::k1_3, DciFormat::k1_2, DciFormat::k1_0}) {
    list(format, false);
  }
  if (bwp.monitors_coreset0) list(DciFormat::k1_0, true);

  if (bwp.max_pdschs_per_row > 1) {
    std::stable_sort(bwp.type1_entries.begin(), bwp.type1_entries.end(),
                     [](const Type1Entry& a, const Type1Entry& b) {
                       return a.slots_before_last < b.slots_before_last;
                     });
  }
  for (const Type1Entry& entry : bwp.type1_entries) bwp.type1_allocations.Add(entry.symbols);
  bwp.type1_occasion_ends = bwp.type1_allocations.OccasionEnds();
}

}  // namespace harq
