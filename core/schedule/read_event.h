// The steps that reading a downlink and an uplink event have in common.
#ifndef CORE_SCHEDULE_READ_EVENT_H_
#define CORE_SCHEDULE_READ_EVENT_H_

#include <type_traits>

#include "absl/status/statusor.h"
#include "core/config/read_bwp.h"
#include "core/refusal.h"
#include "core/schedule/schedule.h"
#include "harq/v1/trace.pb.h"

namespace harq {

// These take the path of the event, and name the field themselves.
absl::StatusOr<const Cell*> ReadCellIndex(const FieldPath& path, const Context& context,
                                          uint32_t index);
absl::StatusOr<const Bwp*> ReadBwpId(const FieldPath& path, const Cell& cell, uint32_t id);
absl::StatusOr<Symbols> ReadStartAndLength(const FieldPath& path, uint32_t start, uint32_t length,
                                           int min_length, Numerology numerology);
absl::Status ReadFormat(const FieldPath& path, v1::DciFormat format, bool coreset0, Event& event);
absl::Status ReadPurpose(const FieldPath& path, v1::DciPurpose purpose, Event& event);
absl::Status ReadRow(const FieldPath& path, uint32_t tdra_row, const Options& options,
                     Event& event);

// Adds one SPS or configured-grant index to event.configs; `path` is that of the field.
absl::Status ReadConfigIndex(const FieldPath& path, uint32_t index, Event& event);

// For a DCI that names no index: the only one, else its HARQ process field. TS 38.213 10.2.
absl::Status InferConfigIndex(const FieldPath& path, Event& event);

const PeriodicConfig& ConfigOf(const Event& event);

// Sets `usable`, and the HARQ process of a periodic event, once the slots are known.
void ResolveTransmissions(const Options& options, Event& event);

// Sets the priority and the CORESET pool. A periodic event takes its priority from its
// configuration later.
absl::Status ReadLane(const FieldPath& path, uint32_t priority, uint32_t pool, Event& event);

absl::Status ResolvePdcchCell(const FieldPath& path, const Context& context, Event& event);

// TS 38.214 5.1.2.1 and 6.1.2.1, once the row is known.
inline void ResolveFirstSlot(const Context& context, Event& event) {
  const Numerology& from = event.pdcch_numerology();
  const Numerology& to = event.numerology();
  event.first_slot = (event.pdcch_slot << to.mu >> from.mu) + event.row.first.slot_offset;
  if (from.origin != to.origin)
    event.first_slot += FloorDiv(from.origin - to.origin, to.ticks_per_slot());
  if (event.uplink) event.first_slot += context.KOffsetIn(to);
}

// Slots in a response are 32 bits wide.
absl::Status CheckSlotFits(const FieldPath& path, Slot slot);

// Reads the fields that DlDci and UlDci share, up to the slot of the first PDSCH or PUSCH.
template <typename Dci>
absl::Status ReadDci(const FieldPath& path, const Dci& dci, const Schedule& schedule,
                     Event& event) {
  HARQ_RETURN_IF_ERROR(CheckNoUnknownField(path, dci));
  event.uplink = std::is_same_v<Dci, v1::UlDci>;
  HARQ_ASSIGN_OR_RETURN(event.cell, ReadCellIndex(path, schedule.context, dci.cell()));
  HARQ_RETURN_IF_ERROR(ReadFormat(path, dci.format(), dci.coreset0(), event));
  if (dci.purpose() != v1::DCI_PURPOSE_UNSPECIFIED) {
    HARQ_RETURN_IF_ERROR(ReadPurpose(path, dci.purpose(), event));
  }
  HARQ_RETURN_IF_ERROR(CheckRange(path.Field("harq_process"), dci.harq_process(), 0, 31));
  event.harq_process = static_cast<uint8_t>(dci.harq_process());
  event.missed = dci.missed();

  HARQ_RETURN_IF_ERROR(ResolvePdcchCell(path, schedule.context, event));
  const Numerology& pdcch = event.pdcch_numerology();
  HARQ_RETURN_IF_ERROR(CheckRange(path.Field("pdcch_symbols"), dci.pdcch_symbols(), 0, 3));
  const int duration = std::max(static_cast<int>(dci.pdcch_symbols()), 1);
  HARQ_RETURN_IF_ERROR(
      CheckRange(path.Field("symbol"), dci.symbol(), 0, pdcch.symbols_per_slot() - duration));
  event.pdcch_slot = dci.slot();
  event.pdcch_symbols = {static_cast<uint8_t>(dci.symbol()), static_cast<uint8_t>(duration)};
  event.pdcch = pdcch.SpanOf(event.pdcch_slot, event.pdcch_symbols);

  if (dci.has_bwp_id()) {
    HARQ_ASSIGN_OR_RETURN(event.bwp, ReadBwpId(path, *event.cell, dci.bwp_id()));
  } else {
    event.bwp = &schedule.bwps.Active(*event.cell, event.uplink, event.pdcch.start);
  }
  HARQ_RETURN_IF_ERROR(ReadRow(path, dci.tdra_row(), schedule.options, event));
  ResolveFirstSlot(schedule.context, event);
  return ReadLane(path, dci.priority(), dci.coreset_pool(), event);
}

}  // namespace harq

#endif  // CORE_SCHEDULE_READ_EVENT_H_
