// CellGroupConfig and its serving cells.
#include <algorithm>
#include <map>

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

void ExtractHarq(const RrcField& dedicated, const std::string& path, v1::Cell& cell) {
  Extraction& extraction = dedicated.extraction();
  const RrcField pdsch = dedicated["pdsch-ServingCellConfig"];
  const RrcField pusch = dedicated["uplinkConfig.pusch-ServingCellConfig"];
  if (pdsch["nrofHARQ-ProcessesForPDSCH-v1700"]) {
    cell.set_dl_harq_processes(32);
  } else if (const RrcField count = pdsch["nrofHARQ-ProcessesForPDSCH"]) {
    cell.set_dl_harq_processes(count.Count("n2 n4 n6 n10 n12 n16"));
  } else {
    extraction.Assume(path + ".dl_harq_processes", "8, as nrofHARQ-ProcessesForPDSCH is absent");
  }
  if (pusch["nrofHARQ-ProcessesForPUSCH-r17"]) {
    cell.set_ul_harq_processes(32);
  } else {
    extraction.Assume(path + ".ul_harq_processes", "16, as nrofHARQ-ProcessesForPUSCH is absent");
  }
  if (const RrcField groups = pdsch["codeBlockGroupTransmission"]) {
    cell.set_max_cbgs(groups["maxCodeBlockGroupsPerTransportBlock"].Count("n2 n4 n6 n8"));
  }
  if (const RrcField on = pdsch["processingType2Enabled"])
    cell.set_pdsch_capability_2(on.Boolean());
  if (const RrcField on = pusch["processingType2Enabled"])
    cell.set_pusch_capability_2(on.Boolean());
  if (const RrcField groups = dedicated["nrofHARQ-BundlingGroups-r17"]) {
    cell.set_bundling_groups(groups.Count("n1 n2 n4"));
  }
  if (dedicated["timeDomainHARQ-BundlingType1-r17"]) cell.set_type1_time_bundling(true);
  if (const RrcField several = dedicated["multiPDSCH-PerSlotType1-CB-r17"]) {
    cell.set_type1_multiple_pdschs_per_slot(several.Index("enabled disabled") == 0);
  }
  if (const RrcField id = dedicated["dormantBWP-Config-r16.dormantBWP-Id-r16"]) {
    cell.set_dormant_bwp_id(id.Integer(0, 4));
  }
}

int ActiveBwp(const RrcField& dedicated, const std::string& path, v1::Cell& cell) {
  const RrcField downlink = dedicated["firstActiveDownlinkBWP-Id"];
  const RrcField uplink = dedicated["uplinkConfig.firstActiveUplinkBWP-Id"];
  const int id = downlink ? downlink.Integer(0, 4) : 0;
  if (uplink && uplink.Integer(0, 4) != id) {
    uplink.NotModelled("starting on an uplink BWP with another id than the downlink BWP's");
  }
  if (downlink) {
    cell.set_active_bwp_id(id);
  } else {
    dedicated.extraction().Assume(path + ".active_bwp_id",
                                  "the initial BWP, as firstActiveDownlinkBWP-Id is absent");
  }
  return id;
}

// The active BWP's K1 lists become the group's; another BWP keeps a list only if it differs.
void HoistK1Lists(const v1::Bwp& active, v1::Cell& cell, v1::RrcContext& rrc) {
  *rrc.mutable_dl_data_to_ul_ack() = active.dl_data_to_ul_ack();
  *rrc.mutable_dl_data_to_ul_ack_dci_1_2() = active.dl_data_to_ul_ack_dci_1_2();
  const auto clear_if_same = [](const auto& shared, auto& own) {
    if (std::equal(shared.begin(), shared.end(), own.begin(), own.end())) own.Clear();
  };
  for (v1::Bwp& bwp : *cell.mutable_bwps()) {
    clear_if_same(rrc.dl_data_to_ul_ack(), *bwp.mutable_dl_data_to_ul_ack());
    clear_if_same(rrc.dl_data_to_ul_ack_dci_1_2(), *bwp.mutable_dl_data_to_ul_ack_dci_1_2());
  }
}

void ExtractCell(int index, const RrcField& common, const RrcField& dedicated,
                 v1::RrcContext& rrc) {
  Extraction& extraction = common.extraction();
  const bool primary = rrc.cells().empty();
  const std::string path = absl::StrCat("rrc.cells[", rrc.cells_size(), "]");
  v1::Cell& cell = *rrc.add_cells();
  cell.set_index(index);
  ExtractHarq(dedicated, path, cell);
  const int active_id = ActiveBwp(dedicated, path, cell);
  const v1::Bwp* active = nullptr;
  for (const auto& [id, fields] : ListBwps(common, dedicated)) {
    const std::string bwp_path = absl::StrCat(path, ".bwps[", cell.bwps_size(), "]");
    v1::Bwp& bwp = *cell.add_bwps();
    ExtractBwp(fields, bwp_path, bwp);
    if (!primary && fields.uplink["pucch-Config"]) {
      fields.uplink["pucch-Config"].NotModelled("a second PUCCH group");
    }
    if (id != active_id) continue;
    active = &bwp;
    const RrcField spacing = fields.uplink_common["genericParameters.subcarrierSpacing"];
    if (spacing && primary) {
      rrc.set_pucch_scs_khz(spacing.Count(kSubcarrierSpacings));
    } else if (spacing && spacing.Count(kSubcarrierSpacings) != bwp.scs_khz()) {
      spacing.NotModelled("an SCell whose uplink has another spacing than its downlink");
    } else if (primary) {
      extraction.Assume("rrc.pucch_scs_khz", "that of the downlink, as the uplink's is absent");
    }
  }
  if (active == nullptr) {
    extraction.Miss(path + ".bwps", absl::StrCat("BWP ", active_id, ", which is the active one"));
  } else if (primary) {
    HoistK1Lists(*active, cell, rrc);
  }
  ExtractTiming(common, dedicated, path, cell);
}

void ExtractCodebook(const RrcField& physical, v1::RrcContext& rrc) {
  if (const RrcField codebook = physical["pdsch-HARQ-ACK-Codebook"]) {
    rrc.set_codebook(codebook.Index("semiStatic dynamic") == 0 ? v1::CODEBOOK_SEMI_STATIC
                                                               : v1::CODEBOOK_DYNAMIC);
  } else {
    physical.extraction().Miss("rrc.codebook", "pdsch-HARQ-ACK-Codebook, which RRCSetup carries");
  }
  if (physical["harq-ACK-SpatialBundlingPUCCH"]) rrc.set_spatial_bundling_pucch(true);
  if (physical["harq-ACK-SpatialBundlingPUSCH"]) rrc.set_spatial_bundling_pusch(true);
  if (physical["pdsch-HARQ-ACK-OneShotFeedback-r16"]) rrc.mutable_one_shot_feedback();

  const RrcField dai_bits = physical["downlinkAssignmentIndexDCI-1-2-r16"];
  for (v1::Cell& cell : *rrc.mutable_cells()) {
    for (v1::Bwp& bwp : *cell.mutable_bwps()) {
      if (std::count(bwp.dci_formats().begin(), bwp.dci_formats().end(), v1::DCI_FORMAT_1_2) > 0) {
        bwp.set_dai_bits_dci_1_2(dai_bits ? dai_bits.Count("n1 n2 n4") : 0);
      }
    }
  }
}

}  // namespace

void ExtractGroup(const RrcField& sib1, const RrcField& group, v1::RrcContext& rrc) {
  Extraction& extraction = group.extraction();
  const RrcField special = group["spCellConfig"];
  const RrcField synced = special["reconfigurationWithSync.spCellConfigCommon"];
  ScreenUnmodelled(group);
  if (!synced) ScreenUnmodelled(sib1);

  const int primary = special["servCellIndex"] ? special["servCellIndex"].Integer(0, 31) : 0;
  ExtractCell(primary, synced ? synced : sib1, special["spCellConfigDedicated"], rrc);
  std::map<int, RrcField> secondaries;
  for (const RrcField& entry : group["sCellToAddModList"].Items()) {
    secondaries.emplace(entry["sCellIndex"].Integer(1, 31), entry);
  }
  for (const auto& [index, entry] : secondaries) {
    if (index <= primary) entry["sCellIndex"].NotModelled("an SCell index below the PSCell's");
    extraction.Assume(absl::StrCat("rrc.cells[", rrc.cells_size(), "].deactivated"),
                      "false: MAC activates an SCell, and RRC does not show it");
    ExtractCell(index, entry["sCellConfigCommon"], entry["sCellConfigDedicated"], rrc);
  }
  ExtractCodebook(group["physicalCellGroupConfig"], rrc);
  if (rrc.dl_data_to_ul_ack().empty()) {
    extraction.Assume("rrc.dl_data_to_ul_ack", "none, which serves DCI 1_0 only");
  }
  extraction.Assume("rrc.ue", "no optional capability; UE capabilities are not imported");
}

}  // namespace harq
