// The RRC context after validation: plain, immutable, and safe to share between threads.
#ifndef CORE_CONFIG_CONTEXT_H_
#define CORE_CONFIG_CONTEXT_H_

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "absl/container/inlined_vector.h"
#include "absl/types/span.h"
#include "core/config/numerology.h"
#include "core/config/slot_grid.h"
#include "core/config/tdra.h"

namespace harq {

inline constexpr int kMaxCells = 32;

enum class DciFormat : uint8_t { k1_0, k1_1, k1_2, k0_0, k0_1, k0_2 };
const char* NameOf(DciFormat format);

enum class Channel : uint8_t { kPucch, kPusch };
enum class ResourceAllocation : uint8_t { kUnknown, kType0, kType1, kDynamicSwitch };

using K1List = absl::InlinedVector<int8_t, 8>;

// The K1 values of DCI 1_0, which RRC cannot change. TS 38.213 9.2.3.
absl::Span<const int8_t> FallbackK1Values(Numerology pucch);

// SPS-Config or ConfiguredGrantConfig.
struct PeriodicConfig {
  int index = 0;
  int period_symbols = 0;
  int harq_processes = 0;
  int harq_process_offset = 0;
  int aggregation_factor = 0;  // 0: the BWP's
};

struct SearchSpace {
  int period_slots = 1;
  int offset = 0;
  int duration_slots = 1;
};

// A member of the set R of TS 38.213 9.1.2.1: one SLIV of one row of a monitored table.
struct Type1Entry {
  const Row* row = nullptr;
  Symbols symbols;
  uint8_t slots_before_last = 0;  // delta K0
  uint8_t row_index = 0;
  uint8_t pdsch = 0;
  DciFormat format = DciFormat::k1_1;
  bool coreset0 = false;
  bool in_dci_1_2_table = false;
};

struct Bwp {
  Bwp() = default;
  // type1_entries points into the tables, whose storage a move keeps and a copy would not.
  Bwp(Bwp&&) noexcept = default;
  Bwp& operator=(Bwp&&) noexcept = default;

  int id = 0;
  SlotGrid downlink;
  SlotGrid uplink;
  bool dormant = false;
  int max_codewords = 1;
  int aggregation_factor = 1;
  int pusch_aggregation_factor = 1;
  std::optional<int> dai_bits_dci_1_2;

  uint8_t monitored_formats = 0;  // a bit for each DciFormat
  bool monitors_coreset0 = false;
  std::vector<SearchSpace> search_spaces;

  std::vector<Row> pdsch_rows;
  std::vector<Row> common_pdsch_rows;
  std::vector<Row> multi_pdsch_rows;
  std::vector<Row> pdsch_rows_dci_1_2;
  std::vector<Row> pusch_rows;
  std::vector<Row> common_pusch_rows;
  std::vector<Row> pusch_rows_dci_0_2;
  int max_pdschs_per_row = 0;  // of multi_pdsch_rows
  int max_puschs_per_row = 0;  // of pusch_rows
  bool dmrs_at_symbol_3 = false;

  std::vector<PeriodicConfig> sps;
  std::vector<PeriodicConfig> configured_grants;

  // Set on the primary cell only.
  K1List k1_dci_1_1;
  K1List k1_dci_1_2;

  int additional_dmrs = 0;  // dmrs-AdditionalPosition
  bool additional_dmrs_at_symbol_12 = false;
  bool pusch_data_on_first_symbol = false;
  ResourceAllocation pdsch_resource_allocation = ResourceAllocation::kUnknown;

  // Set for a semi-static codebook only. The entries are in order of slots_before_last.
  std::vector<Type1Entry> type1_entries;
  int type1_repetitions = 1;  // N_PDSCH^repeat,max of TS 38.213 9.1.2

  bool Monitors(DciFormat format) const {
    return (monitored_formats >> static_cast<int>(format) & 1) != 0;
  }
  bool MonitorsSlot(Slot slot) const;

  // TS 38.214 tables 5.1.2.1.1-1, -1A and 6.1.2.1.1-1 to -1B.
  Table TableFor(DciFormat format, bool coreset0) const;

  absl::Span<const int8_t> K1Values(DciFormat format) const;
};

struct Cell {
  int index = 0;
  int position = 0;       // in Context::cells
  int request_index = 0;  // in rrc.cells
  bool tdd = false;
  bool deactivated = false;
  bool fr2 = false;
  SsbBurst ssb;  // empty on FDD, whose uplink is another carrier
  int dl_harq_processes = 8;
  int ul_harq_processes = 16;
  int max_cbgs = 0;
  int bundling_groups = 0;
  bool type1_time_bundling = false;
  bool type1_multiple_pdschs_per_slot = false;
  bool pdsch_capability_2 = false;
  bool pusch_capability_2 = false;
  double timing_advance_us = 0;

  std::vector<Bwp> bwps;
  int first_active = 0;  // in bwps

  // The largest over the cell's BWPs, so that a Type-2 field keeps its width across a switch.
  int max_codewords = 1;
  int max_pdschs_per_row = 0;

  bool is_primary() const { return position == 0; }
  const Bwp& first_active_bwp() const { return bwps[first_active]; }
  const Bwp* FindBwp(uint32_t id) const;

  // A trace never switches to a BWP of another numerology, so these hold throughout.
  const SlotGrid& downlink() const { return first_active_bwp().downlink; }
  const SlotGrid& uplink() const { return first_active_bwp().uplink; }

  // One of the N_cells^DL,TBG of TS 38.213 9.1.3.1.
  bool has_multi_pdsch_field() const { return max_pdschs_per_row > 0 && bundling_groups != 1; }
};

struct UeCapabilities {
  int max_pdschs_per_slot = 1;
  bool multiple_dcis_per_occasion = false;
  bool harq_ack_on_pusch_without_pucch = false;
};

// What TS 38.213 9.1.3.1 derives for one channel.
struct Type2Widths {
  int first = 1;   // bits for each DCI of the first sub-codebook
  int second = 0;  // of the second; 0 when there is none
};

struct Context {
  bool semi_static = false;
  std::array<bool, 2> spatial_bundling{};  // by Channel
  std::array<Type2Widths, 2> type2_widths{};
  UeCapabilities ue;
  std::vector<Cell> cells;                    // by ascending index
  std::array<int8_t, kMaxCells> positions{};  // by ServCellIndex; -1 for none

  const Cell& primary() const { return cells.front(); }
  const SlotGrid& pucch() const { return primary().uplink(); }
  bool BundlesSpatially(Channel channel) const {
    return spatial_bundling[static_cast<int>(channel)];
  }
  Type2Widths WidthsOn(Channel channel) const { return type2_widths[static_cast<int>(channel)]; }
  const Cell* FindCell(uint32_t index) const {
    return index < kMaxCells && positions[index] >= 0 ? &cells[positions[index]] : nullptr;
  }
};

}  // namespace harq

#endif  // CORE_CONFIG_CONTEXT_H_
