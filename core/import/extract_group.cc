// One PUCCH group and its serving cells.
#include <algorithm>

#include "core/import/extract.h"

namespace harq {
namespace {

void ExtractCbgs(const RrcField& pdsch, bool two_priorities, const std::string& path,
                 v1::Cell& cell) {
  const auto count = [](const RrcField& it) {
    return it["maxCodeBlockGroupsPerTransportBlock"].Count("n2 n4 n6 n8");
  };
  const std::vector<RrcField> listed = pdsch["pdsch-CodeBlockGroupTransmissionList-r16"].Items();
  if (listed.empty()) {
    if (const RrcField both = pdsch["codeBlockGroupTransmission"]) cell.set_max_cbgs(count(both));
    return;
  }
  cell.set_max_cbgs(count(listed[0]));
  if (!two_priorities) return;
  cell.set_high_priority_max_cbgs(listed.size() > 1 ? count(listed[1]) : 0);
  if (listed.size() == 1) {
    pdsch.extraction().Assume(path + ".high_priority_max_cbgs",
                              "0, as pdsch-CodeBlockGroupTransmissionList has one entry");
  }
}

// After the BWPs. RRC has the exception for SPS on each of them, and it matters only beside SPS.
void ExtractDisabledFeedback(const CellFields& fields, v1::Cell& cell) {
  const RrcField bitmap =
      fields.dedicated["pdsch-ServingCellConfig.downlinkHARQ-FeedbackDisabled-r17"];
  if (!bitmap) return;
  const std::string bits = bitmap.Bits(32);
  const uint32_t processes = cell.dl_harq_processes() == 0 ? 8 : cell.dl_harq_processes();
  for (uint32_t process = 0; process < processes; ++process) {
    if (bits[process] == '1') cell.add_feedback_disabled_processes(process);
  }
  std::optional<bool> known;
  for (const v1::Bwp& bwp : cell.bwps()) {
    if (bwp.sps().empty()) continue;
    const RrcField field =
        fields.bwps.at(bwp.id()).downlink["harq-FeedbackEnablingforSPSactive-r17"];
    const bool enabled = field && field.Boolean();
    if (known.value_or(enabled) != enabled) field.NotModelled("a value that differs between BWPs");
    known = enabled;
  }
  cell.set_feedback_for_sps_activation(known.value_or(false));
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
  if (const RrcField modes = pusch["uplinkHARQ-mode-r17"];
      modes && modes.Bits(32).find('0') < std::max(cell.ul_harq_processes(), 16U)) {
    modes.NotModelled("uplink HARQ mode B");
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

void ExtractActiveBwp(const CellFields& fields, const std::string& path, v1::Cell& cell) {
  Extraction& extraction = fields.dedicated.extraction();
  const RrcField uplink = fields.dedicated["uplinkConfig.firstActiveUplinkBWP-Id"];
  if (uplink && uplink.Integer(0, 4) != fields.active_id) {
    uplink.NotModelled("starting on an uplink BWP with another id than the downlink BWP's");
  }
  if (fields.dedicated["firstActiveDownlinkBWP-Id"]) {
    cell.set_active_bwp_id(fields.active_id);
  } else {
    extraction.Assume(path + ".active_bwp_id",
                      "the initial BWP, as firstActiveDownlinkBWP-Id is absent");
  }
  if (fields.active_bwp() == nullptr) {
    extraction.Miss(path + ".bwps",
                    absl::StrCat("BWP ", fields.active_id, ", which is the active one"));
  }
}

void ExtractCell(const CellGroupFields& group, const CellFields& fields, v1::RrcContext& rrc) {
  Extraction& extraction = fields.common.extraction();
  const bool primary = rrc.cells().empty();
  const std::string path = absl::StrCat(group.path, ".cells[", rrc.cells_size(), "]");
  if (!primary) {
    extraction.Assume(path + ".deactivated",
                      "false: MAC activates an SCell, and RRC does not show it");
  }
  v1::Cell& cell = *rrc.add_cells();
  cell.set_index(fields.index);
  ExtractHarq(fields.dedicated, path, cell);
  ExtractCbgs(fields.dedicated["pdsch-ServingCellConfig"], rrc.has_high_priority(), path, cell);
  ExtractActiveBwp(fields, path, cell);
  const Scheduling scheduling = ExtractCarrier(group, fields, rrc, cell);
  const RrcField dai_bits = group.physical["downlinkAssignmentIndexDCI-1-2-r16"];
  for (const auto& [id, parts] : fields.bwps) {
    const std::string bwp_path = absl::StrCat(path, ".bwps[", cell.bwps_size(), "]");
    v1::Bwp& bwp = *cell.add_bwps();
    ExtractBwp(parts, bwp_path, bwp);
    ExtractMonitoring(parts, scheduling, bwp_path, bwp);
    if (std::count(bwp.dci_formats().begin(), bwp.dci_formats().end(), v1::DCI_FORMAT_1_2) > 0) {
      bwp.set_dai_bits_dci_1_2(dai_bits ? dai_bits.Count("n1 n2 n4") : 0);
    }
    if (id != fields.active_id) continue;
    const RrcField spacing = parts.uplink_common["genericParameters.subcarrierSpacing"];
    if (spacing && primary) {
      rrc.set_pucch_scs_khz(spacing.Count(kSubcarrierSpacings));
    } else if (spacing && spacing.Count(kSubcarrierSpacings) != bwp.scs_khz()) {
      spacing.NotModelled("an SCell whose uplink has another spacing than its downlink");
    } else if (primary) {
      extraction.Assume(group.path + ".pucch_scs_khz",
                        "that of the downlink, as the uplink's is absent");
    }
  }
  ExtractDisabledFeedback(fields, cell);
  ExtractTiming(fields.common, fields.dedicated, path, cell);
}

}  // namespace

void ExtractGroup(const CellGroupFields& group, v1::RrcContext& rrc) {
  ExtractCodebooks(group, rrc);
  ExtractCellSets(group, rrc);
  for (const CellFields& cell : group.cells) ExtractCell(group, cell, rrc);
  ExtractPucch(group, rrc);
  ExtractRequestedCodebooks(group, rrc);
  group.physical.extraction().Assume(group.path + ".ue",
                                     "no optional capability; UE capabilities are not imported");
}

}  // namespace harq
