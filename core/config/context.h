// The RRC context after validation: plain, immutable, and safe to share between threads.
#ifndef CORE_CONFIG_CONTEXT_H_
#define CORE_CONFIG_CONTEXT_H_

#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "absl/container/inlined_vector.h"
#include "absl/types/span.h"
#include "core/config/numerology.h"
#include "core/config/pucch.h"
#include "core/config/slot_grid.h"
#include "core/config/tdra.h"

namespace harq {

inline constexpr int kMaxCells = 32;

enum class DciFormat : uint8_t { k1_0, k1_1, k1_2, k1_3, k0_0, k0_1, k0_2 };
const char* NameOf(DciFormat format);

enum class Channel : uint8_t { kPucch, kPusch };
enum class ResourceAllocation : uint8_t { kUnknown, kType0, kType1, kDynamicSwitch };

inline constexpr int kInapplicableK1 = -1;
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
  int priority = 0;
  std::optional<int> pucch_resource;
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
  uint8_t coreset_pools = 1;  // a bit for each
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

  // Set on the primary cell only; by priority.
  std::array<K1List, 2> k1_dci_1_1;
  std::array<K1List, 2> k1_dci_1_2;
  std::array<std::unique_ptr<const PucchConfig>, 2> pucch;  // null: unknown

  int additional_dmrs = 0;  // dmrs-AdditionalPosition
  bool additional_dmrs_at_symbol_12 = false;
  bool pusch_data_on_first_symbol = false;
  ResourceAllocation pdsch_resource_allocation = ResourceAllocation::kUnknown;

  // Set for a semi-static codebook only. The entries are in order of slots_before_last.
  std::vector<Type1Entry> type1_entries;
  SlivSet type1_allocations;           // of all the entries
  SymbolMask type1_occasion_ends = 0;  // of those allocations
  int type1_repetitions = 1;           // N_PDSCH^repeat,max of TS 38.213 9.1.2

  bool Monitors(DciFormat format) const {
    return (monitored_formats >> static_cast<int>(format) & 1) != 0;
  }
  bool MonitorsSlot(Slot slot) const;

  // TS 38.214 tables 5.1.2.1.1-1, -1A and 6.1.2.1.1-1 to -1B.
  Table TableFor(DciFormat format, bool coreset0) const;

  absl::Span<const int8_t> K1Values(DciFormat format, int priority) const;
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
  std::array<uint8_t, 2> max_cbgs{};  // by priority
  int bundling_groups = 0;
  bool type1_time_bundling = false;
  bool type1_multiple_pdschs_per_slot = false;
  bool pdsch_capability_2 = false;
  bool pusch_capability_2 = false;
  double timing_advance_us = 0;
  int scheduling_position = 0;     // of the cell that has its PDCCH
  uint32_t feedback_disabled = 0;  // a bit for each HARQ process
  bool feedback_for_sps_activation = false;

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

// One entry of pdsch-HARQ-ACK-CodebookList.
struct CodebookConfig {
  bool semi_static = false;
  int subslots = 1;  // in a slot
  std::array<Type2Widths, 2> type2_widths{};

  Type2Widths WidthsOn(Channel channel) const { return type2_widths[static_cast<int>(channel)]; }
};

// One form of the Type-3 codebook.
struct Type3Config {
  int index = 0;
  bool ndi = false;
  bool cbg = false;
  std::array<uint32_t, kMaxCells> processes{};  // by cell position, a bit for each
};

// The cells of DCI 1_3. A mask has a bit for each cell position.
struct CellSet {
  int scheduling_position = 0;
  uint32_t cells = 0;
  std::vector<uint32_t> combinations;  // none: any
};

// The values are those of v1::FeedbackMode. With one CORESET pool it is always kNone.
enum class PoolFeedback : uint8_t { kNone, kJoint, kSeparate };

// One PUCCH group.
struct Context {
  std::array<CodebookConfig, 2> codebooks;  // by priority
  int priorities = 1;
  std::array<bool, 2> spatial_bundling{};  // by Channel
  bool pdsch_groups = false;
  bool nfi_total_dai_included = false;
  bool ul_total_dai_included = false;
  bool codebook_retransmission = false;
  PoolFeedback pool_feedback = PoolFeedback::kNone;
  int k_offset_ms = 0;
  std::vector<Type3Config> type3;
  std::vector<CellSet> cell_sets;
  UeCapabilities ue;
  std::vector<Cell> cells;                    // by ascending index
  std::array<int8_t, kMaxCells> positions{};  // by ServCellIndex; -1 for none

  std::unique_ptr<Context> secondary;
  bool is_secondary = false;

  const Cell& primary() const { return cells.front(); }
  const SlotGrid& pucch() const { return primary().uplink(); }
  bool BundlesSpatially(Channel channel) const {
    return spatial_bundling[static_cast<int>(channel)];
  }
  bool HasCodebook(bool semi_static) const {
    return codebooks[0].semi_static == semi_static ||
           codebooks[priorities - 1].semi_static == semi_static;
  }
  bool HasSubslots() const { return codebooks[0].subslots > 1 || codebooks[1].subslots > 1; }
  Slot KOffsetIn(Numerology numerology) const { return Slot{k_offset_ms} << numerology.mu; }
  const CellSet* SetOf(const Cell& cell) const;

  // In PUCCH slots: when the TDD patterns of all cells and their slot boundaries line up again.
  int Period() const;

  // Whether an event on the cell is this group's. An unknown cell is the first group's to refuse.
  bool Handles(uint32_t index) const {
    if (is_secondary) return FindCell(index) != nullptr;
    return secondary == nullptr || secondary->FindCell(index) == nullptr;
  }
  const Cell* FindCell(uint32_t index) const {
    return index < kMaxCells && positions[index] >= 0 ? &cells[positions[index]] : nullptr;
  }
};

}  // namespace harq

#endif  // CORE_CONFIG_CONTEXT_H_
