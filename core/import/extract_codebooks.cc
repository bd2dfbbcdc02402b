// PhysicalCellGroupConfig: the codebooks of one PUCCH group.
#include <algorithm>

#include "core/import/extract.h"

namespace harq {
namespace {

v1::Codebook CodebookNamedBy(const RrcField& field) {
  return field.Index("semiStatic dynamic") == 0 ? v1::CODEBOOK_SEMI_STATIC : v1::CODEBOOK_DYNAMIC;
}

// By the order of precedence in TS 38.331's descriptions of these fields.
void ExtractCodebookKinds(const CellGroupFields& group, v1::RrcContext& rrc) {
  const RrcField& physical = group.physical;
  const RrcField list = physical["pdsch-HARQ-ACK-CodebookList-r16"];
  const RrcField own = physical["pdsch-HARQ-ACK-Codebook-secondaryPUCCHgroup-r16"];
  const RrcField enhanced = physical["pdsch-HARQ-ACK-Codebook-r16"];
  if (list) {
    const std::vector<RrcField> entries = list.Items();
    if (entries.empty() || entries.size() > 2) return list.Invalid("needs one or two entries");
    if (enhanced) enhanced.NotModelled("the enhanced dynamic codebook beside a list of codebooks");
    rrc.set_codebook(CodebookNamedBy(entries[0]));
    if (entries.size() == 2) rrc.mutable_high_priority()->set_codebook(CodebookNamedBy(entries[1]));
  } else if (group.of_pucch_scell && own) {
    rrc.set_codebook(CodebookNamedBy(own));
  } else if (enhanced) {
    rrc.set_codebook(v1::CODEBOOK_ENHANCED_DYNAMIC);
    if (physical["nfi-TotalDAI-Included-r16"]) rrc.set_nfi_total_dai_included(true);
    if (physical["ul-TotalDAI-Included-r16"]) rrc.set_ul_total_dai_included(true);
  } else if (const RrcField codebook = physical["pdsch-HARQ-ACK-Codebook"]) {
    rrc.set_codebook(CodebookNamedBy(codebook));
  } else {
    physical.extraction().Miss(group.path + ".codebook",
                               "pdsch-HARQ-ACK-Codebook, which RRCSetup carries");
  }
}

bool BundlesSpatiallyOn(const CellGroupFields& group, const char* channel) {
  const std::string name = absl::StrCat("harq-ACK-SpatialBundling", channel);
  const RrcField own = group.physical[name + "-secondaryPUCCHgroup-r16"];
  if (group.of_pucch_scell && own) return own.Index("enabled disabled") == 0;
  return static_cast<bool>(group.physical[name]);
}

// DCI 1_2 and 1_3 have their switches in the cells.
bool AnyCellHas(const CellGroupFields& group, std::string_view name_start) {
  return std::any_of(group.cells.begin(), group.cells.end(), [&](const CellFields& it) {
    return it.dedicated.FindBelow(name_start).has_value();
  });
}

std::vector<uint32_t> MarkedProcesses(const RrcField& bitmap, size_t width, const v1::Cell& cell,
                                      const std::string& path) {
  const std::string bits = bitmap.Bits(width);
  const uint32_t configured = cell.dl_harq_processes() == 0 ? 8 : cell.dl_harq_processes();
  if (bits.find('1', configured) != bits.npos) {
    bitmap.extraction().Assume(path, "a bit for a HARQ process that the cell lacks means nothing");
  }
  std::vector<uint32_t> processes;
  for (uint32_t process = 0; process < std::min<size_t>(configured, width); ++process) {
    if (bits[process] == '1') processes.push_back(process);
  }
  return processes;
}

// TS 38.213 9.1.4: an entry for each of the group's cells in index order, and process 0 leftmost.
void ExtractType3Cells(const RrcField& field, const v1::RrcContext& rrc, const std::string& path,
                       v1::EnhancedType3& form) {
  const RrcField wide = field["perHARQ-Ext-r17"];
  const RrcField per_cell = field["applicable-r17.perCC"];
  const RrcField list = per_cell ? per_cell : wide ? wide : field["applicable-r17.perHARQ"];
  if (!list) return field["applicable-r17"].Invalid("shows neither perCC nor perHARQ");
  const size_t width = wide ? 32 : 16;
  int position = -1;
  for (const RrcField& entry : list.Items()) {
    ++position;
    if (per_cell ? entry.Integer(0, 1) == 0 : entry.Bits(width).find('1') == std::string::npos) {
      continue;
    }
    if (position >= rrc.cells_size()) {
      return entry.Invalid(
          absl::StrCat("is past the group's last cell; it has ", rrc.cells_size()));
    }
    v1::Type3Cell cell;
    cell.set_cell(rrc.cells(position).index());
    if (!per_cell) {
      const std::vector processes = MarkedProcesses(entry, width, rrc.cells(position), path);
      if (processes.empty()) continue;  // an empty list would stand for all of them
      cell.mutable_harq_processes()->Add(processes.begin(), processes.end());
    }
    *form.add_cells() = std::move(cell);
  }
}

void ExtractType3(const CellGroupFields& group, v1::RrcContext& rrc) {
  const RrcField& physical = group.physical;
  const RrcField forms =
      physical[group.of_pucch_scell ? "pdsch-HARQ-ACK-EnhType3SecondaryToAddModList-r17"
                                    : "pdsch-HARQ-ACK-EnhType3ToAddModList-r17"];
  if (!forms && !physical["pdsch-HARQ-ACK-OneShotFeedback-r16"] &&
      !AnyCellHas(group, "pdsch-HARQ-ACK-OneShotFeedbackDCI-")) {
    return;
  }
  v1::OneShotFeedback& one_shot = *rrc.mutable_one_shot_feedback();
  if (physical["pdsch-HARQ-ACK-OneShotFeedbackNDI-r16"]) one_shot.set_ndi(true);
  if (physical["pdsch-HARQ-ACK-OneShotFeedbackCBG-r16"]) one_shot.set_cbg(true);
  for (const RrcField& field : forms.Items()) {
    v1::EnhancedType3& form = *one_shot.add_enhanced();
    form.set_index(field["pdsch-HARQ-ACK-EnhType3Index-r17"].Integer(0, 7));
    if (field["pdsch-HARQ-ACK-EnhType3NDI-r17"]) form.set_ndi(true);
    if (field["pdsch-HARQ-ACK-EnhType3CBG-r17"]) form.set_cbg(true);
    ExtractType3Cells(field, rrc, group.path + ".one_shot_feedback.enhanced", form);
  }
}

}  // namespace

void ExtractCodebooks(const CellGroupFields& group, v1::RrcContext& rrc) {
  ExtractCodebookKinds(group, rrc);
  rrc.set_spatial_bundling_pucch(BundlesSpatiallyOn(group, "PUCCH"));
  rrc.set_spatial_bundling_pusch(BundlesSpatiallyOn(group, "PUSCH"));
  if (const RrcField mode = group.physical["ackNackFeedbackMode-r16"]) {
    rrc.set_feedback_mode(mode.Index("joint separate") == 0 ? v1::FEEDBACK_MODE_JOINT
                                                            : v1::FEEDBACK_MODE_SEPARATE);
  }
  if (rrc.has_high_priority()) return;
  // The context would not show that a DCI can raise its priority.
  for (const CellFields& cell : group.cells) {
    if (const auto indicator = cell.dedicated.FindBelow("priorityIndicatorDCI-")) {
      indicator->NotModelled("a priority indicator without a second codebook");
    }
  }
}

void ExtractRequestedCodebooks(const CellGroupFields& group, v1::RrcContext& rrc) {
  ExtractType3(group, rrc);
  rrc.set_codebook_retransmission(
      group.physical[group.of_pucch_scell ? "pdsch-HARQ-ACK-RetxSecondaryPUCCHgroup-r17"
                                          : "pdsch-HARQ-ACK-Retx-r17"] ||
      AnyCellHas(group, "pdsch-HARQ-ACK-RetxDCI-"));
}

}  // namespace harq
