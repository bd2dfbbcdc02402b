#include "core/config/combinations.h"

#include <algorithm>

namespace harq {
namespace {

// The conditions that TS 38.331 puts on codeBlockGroupTransmission.
absl::Status CheckCbgs(const FieldPath& path, const Context& context, const Cell& cell,
                       int priority) {
  const auto forbidden = [&](const char* other) {
    return Invalid(path, "CBGs cannot be configured with ", other,
                   " (TS 38.331 codeBlockGroupTransmission)");
  };
  if (context.BundlesSpatially(Channel::kPucch) || context.BundlesSpatially(Channel::kPusch)) {
    return forbidden("spatial_bundling_pucch or spatial_bundling_pusch");
  }
  for (const Bwp& bwp : cell.bwps) {
    if (bwp.downlink.numerology().is_480_or_960_khz()) return forbidden("a 480 or 960 kHz BWP");
  }
  for (const Cell& other : context.cells) {
    if (other.max_pdschs_per_row <= 1) continue;
    if (&other == &cell) return forbidden("multi_pdsch_rows of several PDSCHs");
    if (!context.codebooks[priority].semi_static) {
      return forbidden("multi_pdsch_rows of several PDSCHs on any cell of a dynamic codebook");
    }
  }
  if (cell.max_codewords == 2 && cell.max_cbgs[priority] > 4) {
    return Invalid(path, cell.max_cbgs[priority],
                   " is more than the 4 that two codewords allow (TS 38.331 "
                   "maxCodeBlockGroupsPerTransportBlock)");
  }
  const bool in_type3 = std::any_of(context.type3.begin(), context.type3.end(),
                                    [](const Type3Config& it) { return it.cbg; });
  if (in_type3 && cell.max_cbgs[0] != cell.max_cbgs[context.priorities - 1]) {
    return Invalid(path,
                   "must be the same for both priorities if Type-3 reports CBGs (TS 38.213 9.1.4)");
  }
  return absl::OkStatus();
}

absl::Status CheckType1Cell(const FieldPath& path, const Context& context, const Cell& cell,
                            int priority) {
  // The codebook is made of the K1 lists, so it cannot do without them.
  for (const DciFormat format : {DciFormat::k1_1, DciFormat::k1_2, DciFormat::k1_3}) {
    if (cell.first_active_bwp().Monitors(format) &&
        context.primary().first_active_bwp().K1Values(format, priority).empty()) {
      return Invalid(FieldPath(priority == 0 ? "rrc.dl_data_to_ul_ack"
                                             : "rrc.high_priority.dl_data_to_ul_ack"),
                     "a semi-static codebook needs it: cell ", cell.index, " monitors DCI ",
                     NameOf(format));
    }
  }
  if (context.codebooks[priority].subslots > 1 && cell.max_pdschs_per_row > 1) {
    return NotModelled(
        path.Field("bwps"),
        "multi_pdsch_rows of several PDSCHs in a semi-static codebook with sub-slots");
  }
  return absl::OkStatus();
}

// SPS may be answered on any uplink BWP of the primary cell, unless TDD links it to its own.
absl::Status CheckSpsFeedback(const FieldPath& path, const Context& context,
                              absl::Span<const Bwp> pucch_bwps, const PeriodicConfig& sps) {
  if (sps.priority >= context.priorities)
    return Invalid(path.Field("priority"), "needs rrc.high_priority");
  if (!sps.pucch_resource) return absl::OkStatus();
  const int symbols =
      context.pucch().numerology().symbols_per_slot() / context.codebooks[sps.priority].subslots;
  bool any_config = false;
  for (const Bwp& bwp : pucch_bwps) {
    const PucchConfig* pucch = bwp.pucch[sps.priority].get();
    if (pucch == nullptr) continue;
    any_config = true;
    const PucchResource* resource = pucch->Find(*sps.pucch_resource);
    if (resource != nullptr && resource->format < 2 && resource->symbols.end() <= symbols)
      return absl::OkStatus();
  }
  if (!any_config) return absl::OkStatus();
  return Invalid(path.Field("pucch_resource"), *sps.pucch_resource,
                 " is not the id of a resource of format 0 or 1 that fits its slot or sub-slot");
}

// What DCI 1_3 cannot stand beside, as far as it shows on one cell.
const char* ObstacleToCellSets(const Context& context, const Cell& cell) {
  if (context.pdsch_groups) return "PDSCH groups";
  if (cell.max_cbgs[0] > 0 || cell.max_cbgs[context.priorities - 1] > 0) return "CBGs";
  if (cell.max_pdschs_per_row > 0) return "multi_pdsch_rows";
  if (cell.feedback_disabled != 0) return "disabled feedback";
  const bool two_pools = std::any_of(cell.bwps.begin(), cell.bwps.end(),
                                     [](const Bwp& it) { return it.coreset_pools > 1; });
  return two_pools ? "two CORESET pools" : nullptr;
}

absl::Status CheckCellCombinations(const FieldPath& path, const Context& context,
                                   const Cell& cell) {
  for (int priority = 0; priority < context.priorities; ++priority) {
    if (cell.max_cbgs[priority] > 0) {
      HARQ_RETURN_IF_ERROR(
          CheckCbgs(path.Field(priority == 0 ? "max_cbgs" : "high_priority_max_cbgs"), context,
                    cell, priority));
    }
    if (context.codebooks[priority].semi_static)
      HARQ_RETURN_IF_ERROR(CheckType1Cell(path, context, cell, priority));
  }
  if (cell.feedback_disabled != 0 && cell.max_pdschs_per_row > 1) {
    return NotModelled(path.Field("feedback_disabled_processes"),
                       "disabled feedback beside rows of several PDSCHs");
  }
  for (int b = 0; b < std::ssize(cell.bwps); ++b) {
    const FieldPath bwp_path = path.Field("bwps", b);
    const absl::Span<const Bwp> pucch_bwps = cell.is_primary() && cell.tdd
                                                 ? absl::MakeConstSpan(&cell.bwps[b], 1)
                                                 : absl::MakeConstSpan(context.primary().bwps);
    for (int i = 0; i < std::ssize(cell.bwps[b].sps); ++i) {
      HARQ_RETURN_IF_ERROR(
          CheckSpsFeedback(bwp_path.Field("sps", i), context, pucch_bwps, cell.bwps[b].sps[i]));
    }
  }
  const char* obstacle = context.cell_sets.empty() ? nullptr : ObstacleToCellSets(context, cell);
  return obstacle == nullptr ? absl::OkStatus()
                             : NotModelled(FieldPath("rrc.cell_sets"), "DCI 1_3 beside ", obstacle);
}

}  // namespace

absl::Status CheckCombinations(const FieldPath& path, const Context& context) {
  const bool subslots = context.HasSubslots();
  if (context.pool_feedback == PoolFeedback::kSeparate && (subslots || context.priorities > 1)) {
    return Invalid(path.Field("feedback_mode"),
                   "separate feedback excludes sub-slots and a second priority (TS 38.213 9)");
  }
  if (subslots && context.k_offset_ms > 0)
    return NotModelled(path.Field("k_offset_ms"), "K_offset with sub-slots");
  for (const Cell& cell : context.cells) {
    HARQ_RETURN_IF_ERROR(
        CheckCellCombinations(path.Field("cells", cell.request_index), context, cell));
  }
  return absl::OkStatus();
}

}  // namespace harq
