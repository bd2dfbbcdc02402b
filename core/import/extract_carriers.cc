// How the cells of a group relate: who schedules whom, and how their slots are shifted.
#include <algorithm>

#include "core/import/extract.h"

namespace harq {
namespace {

void ExtractCellSet(const RrcField& field, v1::CellSet& set) {
  const RrcField list = field["scheduledCellListDCI-1-3-r18"];
  if (!list) return list.Invalid("is required and absent");
  for (const RrcField& cell : list.Items()) set.add_cells(cell.Integer(0, 31));
  // A combination counts the cells by rising index.
  std::sort(set.mutable_cells()->begin(), set.mutable_cells()->end());
  if (set.cells().empty()) return;
  for (const RrcField& row : field["scheduledCellComboListDCI-1-3-r18"].Items()) {
    v1::CellCombination& combination = *set.add_combinations();
    for (const RrcField& position : row.Items()) {
      combination.add_cells(set.cells(position.Integer(0, set.cells_size() - 1)));
    }
  }
}

void ExtractSlotOffset(const RrcField& choice, bool has_pucch, v1::Cell& cell) {
  for (const int scs_khz : {15, 30, 60, 120}) {
    const RrcField slots = choice[absl::StrCat("refSCS", scs_khz, "kHz")];
    if (!slots) continue;
    const int limit = scs_khz / 6;  // 2.5 ms
    cell.set_slot_offset(slots.Integer(-limit, limit));
    if (cell.slot_offset() == 0) return;
    cell.set_slot_offset_scs_khz(scs_khz);
    if (has_pucch) choice.NotModelled("a slot offset on the cell that has the PUCCH");
    return;
  }
  choice.Invalid("does not show its reference spacing, such as refSCS30KHz");
}

}  // namespace

void ExtractCellSets(const CellGroupFields& group, v1::RrcContext& rrc) {
  for (const CellFields& cell : group.cells) {
    for (const RrcField& field : cell.dedicated["mc-DCI-SetOfCellsToAddModList-r18"].Items()) {
      v1::CellSet& set = *rrc.add_cell_sets();
      set.set_scheduling_cell(cell.index);
      ExtractCellSet(field, set);
    }
  }
}

Scheduling ExtractCarrier(const CellGroupFields& group, const CellFields& fields,
                          const v1::RrcContext& rrc, v1::Cell& cell) {
  const bool has_pucch = &fields == group.cells.data();
  if (const RrcField offset = fields.dedicated["ca-SlotOffset-r16"]) {
    ExtractSlotOffset(offset, has_pucch, cell);
  }
  Scheduling scheduling;
  for (const v1::CellSet& set : rrc.cell_sets()) {
    scheduling.in_cell_set |= std::count(set.cells().begin(), set.cells().end(), cell.index()) > 0;
  }
  const RrcField id =
      fields.dedicated["crossCarrierSchedulingConfig.schedulingCellInfo.other.schedulingCellId"];
  if (!id) return scheduling;
  if (has_pucch) id.NotModelled("cross-carrier scheduling of the cell that has the PUCCH");
  const int index = id.Integer(0, 31);
  cell.set_scheduling_cell(index);
  for (const CellFields& other : group.cells) {
    if (other.index == index && &other != &fields) scheduling.other_cell = &other;
  }
  if (scheduling.other_cell == nullptr) {
    id.Invalid(absl::StrCat(index, " is not another cell of the same PUCCH group"));
  }
  return scheduling;
}

}  // namespace harq
