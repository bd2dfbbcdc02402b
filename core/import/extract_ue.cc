// A UE's cell groups, parted into PUCCH groups, and the offset of NTN that they share.
#include <algorithm>

#include "core/import/extract.h"

namespace harq {
namespace {

// The initial BWP, if anything is known of it, and the added ones.
std::map<int, BwpFields> ListBwps(const RrcField& common, const RrcField& dedicated) {
  std::map<int, BwpFields> bwps;
  const BwpFields initial{
      0, common["downlinkConfigCommon.initialDownlinkBWP"], dedicated["initialDownlinkBWP"],
      common["uplinkConfigCommon.initialUplinkBWP"], dedicated["uplinkConfig.initialUplinkBWP"]};
  const RrcField absent = dedicated["uplinkConfig.uplinkBWP-ToAddModList.bwp-Id"];
  for (const RrcField& entry : dedicated["downlinkBWP-ToAddModList"].Items()) {
    const int id = entry["bwp-Id"].Integer(1, 4);
    bwps.emplace(id, BwpFields{id, entry["bwp-Common"], entry["bwp-Dedicated"], absent, absent});
  }
  if (initial.downlink_common || initial.downlink || initial.uplink || bwps.empty()) {
    bwps.emplace(0, initial);
  }
  for (const RrcField& entry : dedicated["uplinkConfig.uplinkBWP-ToAddModList"].Items()) {
    const auto twin = bwps.find(entry["bwp-Id"].Integer(1, 4));
    if (twin == bwps.end()) {
      entry.NotModelled("an uplink BWP without a downlink BWP of the same id");
      continue;
    }
    twin->second.uplink_common = entry["bwp-Common"];
    twin->second.uplink = entry["bwp-Dedicated"];
  }
  return bwps;
}

CellFields GatherCell(int index, const RrcField& common, const RrcField& dedicated) {
  const RrcField active = dedicated["firstActiveDownlinkBWP-Id"];
  return {index, common, dedicated, ListBwps(common, dedicated), active ? active.Integer(0, 4) : 0};
}

RrcField SyncedCommon(const RrcField& cell_group) {
  return cell_group["spCellConfig.reconfigurationWithSync.spCellConfigCommon"];
}

// The SpCell, then the SCells by index.
std::vector<CellFields> ListCells(const RrcField& sib1, const RrcField& cell_group) {
  const RrcField special = cell_group["spCellConfig"];
  const RrcField synced = SyncedCommon(cell_group);
  ScreenUnmodelled(cell_group);
  if (!synced) ScreenUnmodelled(sib1);
  const int primary = special["servCellIndex"] ? special["servCellIndex"].Integer(0, 31) : 0;
  std::vector cells = {
      GatherCell(primary, synced ? synced : sib1, special["spCellConfigDedicated"])};
  std::map<int, RrcField> secondaries;
  for (const RrcField& entry : cell_group["sCellToAddModList"].Items()) {
    secondaries.emplace(entry["sCellIndex"].Integer(1, 31), entry);
  }
  for (const auto& [index, entry] : secondaries) {
    if (index <= primary) entry["sCellIndex"].NotModelled("an SCell index below the PSCell's");
    cells.push_back(GatherCell(index, entry["sCellConfigCommon"], entry["sCellConfigDedicated"]));
  }
  return cells;
}

bool HasOwnPucch(const CellFields& cell) {
  return std::any_of(cell.bwps.begin(), cell.bwps.end(),
                     [](const auto& it) { return static_cast<bool>(PucchConfigOf(it.second, 0)); });
}

// Adds the SpCell's PUCCH group, and that of a PUCCH SCell if there is one.
void AddPucchGroups(const RrcField& sib1, const RrcField& cell_group,
                    std::vector<CellGroupFields>& groups) {
  const std::vector<CellFields> cells = ListCells(sib1, cell_group);
  const size_t first = groups.size();
  for (const CellFields& cell : cells) {
    const bool special = &cell == cells.data();
    if (special || HasOwnPucch(cell)) {
      if (groups.size() == 2) cell.dedicated.NotModelled("a third PUCCH group");
      groups.push_back({groups.empty() ? "rrc" : "rrc.secondary_group",
                        cell_group["physicalCellGroupConfig"],
                        !special,
                        {cell}});
      continue;
    }
    const RrcField named = cell.dedicated["pdsch-ServingCellConfig.pucch-Cell"];
    const int carrier = named ? named.Integer(0, 31) : cells[0].index;
    const auto group = std::find_if(groups.begin() + first, groups.end(),
                                    [&](const auto& it) { return it.cells[0].index == carrier; });
    if (group != groups.end()) {
      group->cells.push_back(cell);
    } else if (std::any_of(cells.begin(), cells.end(), [&](const CellFields& it) {
                 return it.index == carrier && HasOwnPucch(it);
               })) {
      named.NotModelled("a PUCCH SCell that does not have the lowest index of its group");
    } else {
      named.Invalid(absl::StrCat("cell ", carrier, " has no pucch-Config in these messages"));
    }
  }
}

uint32_t CellKOffset(const UeFields& fields, const RrcField& cell_group) {
  Extraction& extraction = cell_group.extraction();
  const RrcField synced = SyncedCommon(cell_group);
  const RrcField ntn = synced["ntn-Config-r17"] ? synced["ntn-Config-r17"] : fields.sib19_ntn;
  if (!ntn) {
    if (fields.ntn_cell && !synced) {
      extraction.Miss("rrc.k_offset_ms", "cellSpecificKoffset of this NTN cell, from its SIB19");
    }
    return 0;
  }
  extraction.Assume("rrc.k_offset_ms",
                    "cellSpecificKoffset alone: MAC gives the UE's differential offset");
  const RrcField offset = ntn["cellSpecificKoffset-r17"];
  return offset ? offset.Integer(1, 1023) : 0;
}

}  // namespace

void ExtractUe(const UeFields& fields, v1::RrcContext& rrc) {
  // An SCG stands alone where the master is LTE.
  const RrcField& first = fields.master || !fields.secondary ? fields.master : fields.secondary;
  std::vector<CellGroupFields> groups;
  AddPucchGroups(fields.sib1, first, groups);
  if (fields.master && fields.secondary) {
    const RrcField synced = SyncedCommon(fields.secondary);  // SIB1 is the master's
    if (synced["ntn-Config-r17"]) synced["ntn-Config-r17"].NotModelled("a non-terrestrial SCG");
    AddPucchGroups(synced, fields.secondary, groups);
  }
  rrc.set_k_offset_ms(CellKOffset(fields, first));
  ExtractGroup(groups[0], rrc);
  if (groups.size() == 1) return;
  if (groups[1].of_pucch_scell) rrc.mutable_secondary_group()->set_k_offset_ms(rrc.k_offset_ms());
  ExtractGroup(groups[1], *rrc.mutable_secondary_group());
}

}  // namespace harq
