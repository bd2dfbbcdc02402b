#include "core/config/read_carriers.h"

#include <algorithm>
#include <bit>

namespace harq {
namespace {

absl::Status ReadSchedulingCell(const FieldPath& path, const v1::RrcContext& rrc,
                                const Context& context, Cell& cell) {
  const v1::Cell& config = rrc.cells(cell.request_index);
  cell.scheduling_position = cell.position;
  if (!config.has_scheduling_cell() || config.scheduling_cell() == config.index())
    return absl::OkStatus();
  if (cell.is_primary()) return NotModelled(path, "an SCell that schedules the primary cell");
  HARQ_ASSIGN_OR_RETURN(const Cell* scheduling,
                        FindConfiguredCell(path, context, config.scheduling_cell()));
  const v1::Cell& other = rrc.cells(scheduling->request_index);
  if (other.has_scheduling_cell() && other.scheduling_cell() != other.index()) {
    return Invalid(path, "cell ", other.index(),
                   " has no PDCCH: it is scheduled by another itself");
  }
  cell.scheduling_position = scheduling->position;
  return absl::OkStatus();
}

// Unaligned carriers still share the boundaries of the shorter slot.
absl::Status CheckSlotsAligned(const FieldPath& path, const Context& context, const Cell& cell) {
  const Numerology& own = cell.downlink().numerology();
  if (own.origin % std::min(own.ticks_per_slot(), context.pucch().numerology().ticks_per_slot()) ==
      0)
    return absl::OkStatus();
  return Invalid(
      path,
      "is no whole number of slots on either this cell or the PUCCH (TS 38.331 ca-SlotOffset)");
}

absl::StatusOr<uint32_t> ReadCellMask(const FieldPath& path,
                                      const google::protobuf::RepeatedField<uint32_t>& indexes,
                                      int fewest, const Context& context) {
  HARQ_RETURN_IF_ERROR(CheckCount(path.Field("cells"), indexes.size(), fewest, 4));
  uint32_t mask = 0;
  for (int i = 0; i < indexes.size(); ++i) {
    HARQ_ASSIGN_OR_RETURN(const Cell* cell,
                          FindConfiguredCell(path.Field("cells", i), context, indexes[i]));
    if ((mask >> cell->position & 1) != 0)
      return Invalid(path.Field("cells", i), indexes[i], " is given twice");
    mask |= 1U << cell->position;
  }
  return mask;
}

absl::Status ReadCellSet(const FieldPath& path, const v1::CellSet& config, Context& context) {
  HARQ_RETURN_IF_ERROR(CheckNoUnknownField(path, config));
  CellSet set;
  HARQ_ASSIGN_OR_RETURN(
      const Cell* scheduling,
      FindConfiguredCell(path.Field("scheduling_cell"), context, config.scheduling_cell()));
  set.scheduling_position = scheduling->position;
  HARQ_ASSIGN_OR_RETURN(set.cells, ReadCellMask(path, config.cells(), 2, context));
  for (const CellSet& other : context.cell_sets) {
    if ((other.cells & set.cells) != 0)
      return Invalid(path.Field("cells"), "shares a cell with another set");
  }
  if ((set.cells & 1) != 0 && !scheduling->is_primary()) {
    return Invalid(
        path.Field("scheduling_cell"),
        "an SCell's set cannot hold the primary cell (TS 38.331 mc-DCI-SetOfCellsToAddModList)");
  }
  HARQ_RETURN_IF_ERROR(CheckCount(path.Field("combinations"), config.combinations_size(), 0, 16));
  for (int i = 0; i < config.combinations_size(); ++i) {
    const FieldPath entry = path.Field("combinations", i);
    HARQ_RETURN_IF_ERROR(CheckNoUnknownField(entry, config.combinations(i)));
    HARQ_ASSIGN_OR_RETURN(const uint32_t mask,
                          ReadCellMask(entry, config.combinations(i).cells(), 1, context));
    if ((mask & ~set.cells) != 0)
      return Invalid(entry.Field("cells"), "has a cell that is not in the set");
    set.combinations.push_back(mask);
  }
  context.cell_sets.push_back(std::move(set));
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<const Cell*> FindConfiguredCell(const FieldPath& path, const Context& context,
                                               uint32_t index) {
  if (const Cell* cell = context.FindCell(index)) return cell;
  return Invalid(path, index, " is not the index of one of this group's cells");
}

absl::StatusOr<int32_t> ReadSlotOffset(const FieldPath& path, const v1::Cell& config,
                                       bool primary) {
  if (config.slot_offset() == 0) return 0;
  if (primary)
    return Invalid(path.Field("slot_offset"),
                   "applies to SCells, and the lowest index is the primary cell");
  const uint32_t scs_khz = config.slot_offset_scs_khz();
  HARQ_RETURN_IF_ERROR(CheckOneOf(path.Field("slot_offset_scs_khz"), scs_khz, {15, 30, 60, 120}));
  const int slots_per_ms = static_cast<int>(scs_khz / 15);
  const int limit = slots_per_ms * 5 / 2;
  HARQ_RETURN_IF_ERROR(CheckRange(path.Field("slot_offset"), config.slot_offset(), -limit, limit));
  return static_cast<int32_t>(config.slot_offset() * kTicksPerMs / slots_per_ms);
}

bool IsInCellSet(const v1::RrcContext& rrc, uint32_t index) {
  return std::any_of(rrc.cell_sets().begin(), rrc.cell_sets().end(), [&](const v1::CellSet& set) {
    return std::find(set.cells().begin(), set.cells().end(), index) != set.cells().end();
  });
}

absl::Status ReadCarriers(const FieldPath& path, const v1::RrcContext& rrc, Context& context) {
  for (Cell& cell : context.cells) {
    const FieldPath cell_path = path.Field("cells", cell.request_index);
    HARQ_RETURN_IF_ERROR(
        ReadSchedulingCell(cell_path.Field("scheduling_cell"), rrc, context, cell));
    HARQ_RETURN_IF_ERROR(CheckSlotsAligned(cell_path.Field("slot_offset"), context, cell));
  }
  HARQ_RETURN_IF_ERROR(CheckCount(path.Field("cell_sets"), rrc.cell_sets_size(), 0, 4));
  for (int i = 0; i < rrc.cell_sets_size(); ++i) {
    HARQ_RETURN_IF_ERROR(ReadCellSet(path.Field("cell_sets", i), rrc.cell_sets(i), context));
  }
  return absl::OkStatus();
}

}  // namespace harq
