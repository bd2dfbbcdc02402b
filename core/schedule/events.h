// The events of a trace after validation.
#ifndef CORE_SCHEDULE_EVENTS_H_
#define CORE_SCHEDULE_EVENTS_H_

#include <array>
#include <bit>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "core/config/context.h"
#include "core/schedule/report_id.h"

namespace harq {

enum class Purpose : uint8_t {
  kData,
  kActivation,  // of SPS or a configured grant, with its first transmission
  kRelease,
  kRetransmission,
  kDormancy,
  kTciUpdate,
  kOneShotRequest,
  kCodebookRetransmission,
  kInitialState,  // a PDSCH from before the trace
  kConfigured,    // an SPS PDSCH or configured-grant PUSCH: there is no DCI
};

// Whose idea of the trace: the gNB takes every DCI as detected.
enum class Side : uint8_t { kUe, kGnb };

// What becomes of an SPS PDSCH or a configured-grant PUSCH.
enum class Fate : uint8_t {
  kKept,
  kCancelled,  // a dynamic transmission took its place
  kAbsent,     // not active, not usable, or outranked by another SPS PDSCH
};

// Bit i is PDSCH i of a row.
using PdschMask = uint8_t;

// What an event takes from a row of a table, in less than half the room.
struct EventRow {
  EventRow() = default;
  explicit EventRow(const Row& row)
      : later(row.count > 1 ? &row.allocations[1] : nullptr),
        first(row.first()),
        count(row.count),
        repetition_number(row.repetition_number) {}

  const Allocation* later = nullptr;  // in the table
  Allocation first;
  uint8_t count = 0;
  uint8_t repetition_number = 0;

  const Allocation& operator[](int i) const { return i == 0 ? first : later[i - 1]; }

  bool operator==(const EventRow&) const = default;
};

// A DCI with what it schedules, or a configured transmission; in either direction.
struct Event {
  int index = 0;  // in its list of the trace
  bool uplink = false;
  Purpose purpose = Purpose::kData;
  DciFormat format = DciFormat::k1_1;
  bool missed = false;
  bool discarded = false;  // fails the validation of TS 38.213 10.2, so the UE ignores it
  bool coreset0 = false;
  uint8_t priority = 0;
  uint8_t pool = 0;
  Symbols pdcch_symbols;
  Slot pdcch_slot = 0;
  TimeSpan pdcch;
  const Cell* cell = nullptr;
  const Cell* pdcch_cell = nullptr;
  const Bwp* bwp = nullptr;

  // Allocation i lies in first_slot + its offset from the row's first. A DCI that schedules
  // nothing still has its row, which places it in a Type-1 codebook.
  EventRow row;
  Slot first_slot = 0;
  uint8_t count = 0;        // PDSCHs or PUSCHs scheduled
  uint8_t repetitions = 1;  // above 1 only where count is 1
  uint16_t usable = 0;      // a bit for each PDSCH or repetition that TDD lets through
  uint8_t harq_process = 0;

  // For the variants on retransmissions of several SLIVs.
  uint8_t table_slivs = 0;  // in the table's row, of which `row` may be one
  uint8_t first_sliv = 0;
  PdschMask unowned = 0;  // has a process of no SPS or configured-grant configuration

  // For SPS and configured grants.
  const Event* activation = nullptr;
  uint16_t configs = 0;         // a bit for each index that the event belongs or applies to
  std::array<Fate, 2> fates{};  // by Side

  bool has_dci() const { return purpose < Purpose::kInitialState; }
  bool is_periodic() const {
    return purpose == Purpose::kActivation || purpose == Purpose::kConfigured;
  }
  bool DetectedBy(Side side) const { return side == Side::kGnb || !(missed || discarded); }
  Fate FateFor(Side side) const { return fates[static_cast<int>(side)]; }
  bool DiffersBySide() const { return !DetectedBy(Side::kUe) || fates[0] != fates[1]; }
  int config_index() const { return std::countr_zero(configs); }

  const SlotGrid& grid() const { return uplink ? bwp->uplink : bwp->downlink; }
  const Numerology& numerology() const { return grid().numerology(); }
  const Numerology& pdcch_numerology() const { return pdcch_cell->downlink().numerology(); }
  bool has_aligned_pdcch() const { return pdcch_numerology() == cell->downlink().numerology(); }

  // The DL slot of the scheduled cell in which the PDCCH ends.
  Slot SlotOfPdcch() const { return cell->downlink().numerology().SlotAt(pdcch.end - 1); }

  int harq_processes() const { return uplink ? cell->ul_harq_processes : cell->dl_harq_processes; }

  PdschMask all() const { return static_cast<PdschMask>((1 << count) - 1); }
  PdschMask valid() const { return static_cast<PdschMask>(repetitions > 1 ? usable != 0 : usable); }
  bool IsValid(int i) const { return (valid() >> i & 1) != 0; }
  Symbols SymbolsOf(int i) const { return row[i].symbols; }
  Slot SlotOf(int i) const { return first_slot + row[i].slot_offset - row.first.slot_offset; }
  Slot LastSlotOf(int i) const { return SlotOf(i) + repetitions - 1; }

  // From the first to the last configured symbol, skipped or not.
  TimeSpan ConfiguredSpan() const {
    return {numerology().StartOf(first_slot, SymbolsOf(0).start),
            numerology().StartOf(LastSlotOf(count - 1), SymbolsOf(count - 1).end())};
  }

  // TS 38.214 5.1 and 6.1: the ID moves on by one for each valid PDSCH or PUSCH.
  int ProcessOf(int i) const {
    const int before = std::popcount(static_cast<unsigned>((valid() | unowned) & ((1 << i) - 1)));
    return before == 0 ? harq_process : (harq_process + before) % harq_processes();
  }

  // "trace.dl_dcis[3]".
  std::string Path() const;

  bool operator==(const Event&) const = default;
};

// One slot's worth of an event on the air.
struct Transmission {
  const Event* event;
  Slot slot;
  Symbols symbols;
  uint8_t item;  // which PDSCH or PUSCH of the row
  uint8_t bit;   // in Event::usable
  uint8_t cell_position;

  TimeSpan span() const { return event->numerology().SpanOf(slot, symbols); }
};

inline Transmission TransmissionAt(const Event& event, int bit) {
  const int item = event.repetitions > 1 ? 0 : bit;
  return {&event,
          event.SlotOf(item) + bit - item,
          event.SymbolsOf(item),
          static_cast<uint8_t>(item),
          static_cast<uint8_t>(bit),
          static_cast<uint8_t>(event.cell->position)};
}

// Calls `visit` with each usable Transmission, in time order.
template <typename Visit>
void ForEachTransmission(const Event& event, Visit visit) {
  for (unsigned rest = event.usable; rest != 0; rest &= rest - 1)
    visit(TransmissionAt(event, std::countr_zero(rest)));
}

// The CRC results of one transport block position.
struct BlockOutcome {
  PdschMask decoded = 0;
  uint8_t cbg_count = 0;
  uint8_t cbgs_decoded = 0;  // a bit for each CBG
  PdschMask ndi = 0;

  bool operator==(const BlockOutcome&) const = default;
};

// A DAI field; negative where there is none.
using Dai = int8_t;
inline constexpr Dai kNoDai = -1;

// The fields of TS 38.213 9.1.3.3.
struct GroupFields {
  uint8_t index = 0;
  bool request_both = false;
  std::array<int8_t, 2> nfi = {-1, -1};         // by group; negative where the DCI gives none
  std::array<int8_t, 2> report_nfi = {-1, -1};  // by Side: what its report gives for group 0
  Dai other_total_dai = kNoDai;
  Dai right_other_total_dai = kNoDai;

  bool given() const { return nfi[index] >= 0; }

  bool operator==(const GroupFields&) const = default;
};

struct PucchFields {
  int8_t indicator = -1;  // negative: unknown
  uint8_t first_cce = 0;
  uint8_t coreset_cces = 0;

  bool operator==(const PucchFields&) const = default;
};

// A downlink event. A DCI 1_3 is one for each of its cells, in a row, led by the lowest cell's.
struct Assignment : Event {
  int k1 = 0;
  ReportId report;                 // as the gNB has it
  int64_t k1_origin = 0;           // the unit that a K1 of 0 gives
  const Bwp* pucch_bwp = nullptr;  // whose K1 lists apply
  int64_t list_key = 0;            // orders the reports, and the lists of each

  // Whether it has a field in a Type-1 or Type-2 codebook.
  bool has_feedback = true;
  bool feedback_disabled = false;
  bool lost_to_bwp_switch = false;
  bool nacked_by_bwp_switch = false;  // one cell of a DCI 1_3

  PdschMask bundled = 0;             // what is dealt out to the bundling groups
  bool follows_other_dmrs = false;   // set under the variant only
  uint8_t counted_pool = 0;          // its pool, under joint feedback
  uint8_t counted_transmission = 0;  // the bit of `usable` whose start CountedAt gives

  uint8_t block_count = 1;
  std::array<BlockOutcome, 2> blocks{};
  uint8_t blocks_received = 0;  // a bit for each TB, over all valid PDSCHs together
  uint8_t blocks_acked = 0;
  bool ndi_known = true;
  bool cbg_based = false;
  uint8_t cbgs_sent = 0;  // 0: all

  uint8_t sub_codebook = 0;
  uint8_t counter_dai_bits = 0;
  bool has_total_dai = false;
  Dai counter_dai = kNoDai;
  Dai total_dai = kNoDai;
  Dai right_counter_dai = kNoDai;
  Dai right_total_dai = kNoDai;

  uint8_t followers = 0;
  uint8_t behind_leader = 0;
  int8_t type3 = -1;  // in Context::type3, if it makes a one-shot request
  int8_t retransmission_offset = 0;
  GroupFields group;
  PucchFields pucch;

  // With an inapplicable K1 the UE may choose another report than the gNB. A twin then stands in
  // that report, and each of the two is hidden from the other's Side, by a bit.
  uint8_t hidden = 0;
  uint8_t counted_by = 0;  // a bit for each Side whose walk of its own report reads it
  const Assignment* twin = nullptr;

  // Bit i is set if the SCell at position i is to be active. TS 38.213 10.3.
  std::optional<uint32_t> dormancy_bitmap;

  // Orders the DCIs of one cell and occasion. TS 38.213 9.1.3.1.
  Tick CountedAt() const {
    return count == 0 ? -1 : TransmissionAt(*this, counted_transmission).span().start;
  }

  const Assignment& leader() const { return *(this - behind_leader); }
  // Of a leader: itself and its followers.
  absl::Span<const Assignment> cells() const { return {this, followers + size_t{1}}; }
  absl::Span<Assignment> cells() { return {this, followers + size_t{1}}; }
  bool IsHiddenFrom(Side side) const { return (hidden >> static_cast<int>(side) & 1) != 0; }
  bool is_request() const { return type3 >= 0 || purpose == Purpose::kCodebookRetransmission; }

  // Whether its K1 names a report, even if it has no field there.
  bool points_at_report() const {
    return k1 != kInapplicableK1 && behind_leader == 0 &&
           (has_feedback || feedback_disabled || is_request());
  }

  bool operator==(const Assignment&) const = default;
};

// An uplink event.
struct Grant : Event {
  std::array<Dai, 2> dai = {kNoDai, kNoDai};  // by sub-codebook
  std::array<Dai, 2> second_group_dai = {kNoDai, kNoDai};

  bool has_dai() const { return dai[0] != kNoDai; }
};

enum class Rnti : uint8_t { kSi, kPaging, kRandomAccess, kTemporary };

struct Broadcast {
  int index = 0;
  const Cell* cell = nullptr;
  Slot slot = 0;
  Symbols symbols;
  Rnti rnti = Rnti::kSi;
  bool triggered_by_paging = false;
};

struct Observation {
  int index = 0;
  ReportId report;
  std::string_view bits;  // of '0' and '1', in the request
};

}  // namespace harq

#endif  // CORE_SCHEDULE_EVENTS_H_
