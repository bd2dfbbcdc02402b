#include "core/schedule/read_uplink.h"

#include <algorithm>

#include "core/schedule/read_event.h"
#include "core/schedule/special_fields.h"

namespace harq {
namespace {

// TS 38.214 6.1.2.1.
int RepetitionsOf(const Grant& grant) {
  const bool multi_pusch_table =
      grant.format == DciFormat::k0_1 && grant.bwp->max_puschs_per_row > 1;
  if (grant.is_periodic() || grant.format == DciFormat::k0_0 || multi_pusch_table) return 1;
  return grant.bwp->pusch_aggregation_factor;
}

absl::Status ResolveSlots(const FieldPath& path, const Schedule& schedule, Grant& grant) {
  if (grant.count == 0) return absl::OkStatus();
  grant.repetitions = static_cast<uint8_t>(RepetitionsOf(grant));
  ResolveTransmissions(schedule.options, grant);
  HARQ_RETURN_IF_ERROR(CheckSlotFits(
      path,
      std::min(grant.first_slot, FirstOverlappingSlot(grant.first_slot, grant.numerology(),
                                                      schedule.context.pucch().numerology()))));
  const Slot last = grant.LastSlotOf(grant.count - 1);
  return CheckSlotFits(path,
                       std::max(last, LastOverlappingSlot(last, grant.numerology(),
                                                          schedule.context.pucch().numerology())));
}

absl::Status ReadDaiFields(const FieldPath& path, const char* name,
                           const google::protobuf::RepeatedField<uint32_t>& values,
                           const Context& context, const Grant& grant, std::array<Dai, 2>& dai) {
  if (grant.format == DciFormat::k0_0)
    return Invalid(path.Field(name), "DCI 0_0 has no DAI (TS 38.212 7.3.1.1.1)");
  const int priority = std::min<int>(grant.priority, context.priorities - 1);
  const CodebookConfig& codebook = context.codebooks[priority];
  const int fields = codebook.WidthsOn(Channel::kPusch).second > 0 ? 2 : 1;
  // Multi-PDSCH tables of single SLIVs leave the second sub-codebook empty, and its DAI optional.
  const auto fills_second = [&](const Cell& cell) {
    return cell.max_cbgs[priority] > 0 || context.SetOf(cell) != nullptr ||
           (cell.has_multi_pdsch_field() && cell.max_pdschs_per_row > 1);
  };
  if (values.size() > fields || values.empty() ||
      (values.size() < fields &&
       std::any_of(context.cells.begin(), context.cells.end(), fills_second))) {
    return Invalid(path.Field(name), "has ", values.size(), " values; give ", fields,
                   ", one for each sub-codebook, or none (TS 38.212 7.3.1.1.2)");
  }
  for (int i = 0; i < values.size(); ++i) {
    HARQ_RETURN_IF_ERROR(
        CheckRange(path.Field(name, i), values[i], 0, codebook.semi_static ? 1 : 3));
    // The first PUSCH of a configured grant is, like the later ones, not scheduled by a DCI.
    if (!grant.is_periodic()) dai[i] = static_cast<Dai>(values[i]);
  }
  return absl::OkStatus();
}

absl::Status ReadDai(const FieldPath& path, const v1::UlDci& dci, const Context& context,
                     Grant& grant) {
  if (dci.dai().empty() && dci.second_group_dai().empty()) return absl::OkStatus();
  HARQ_RETURN_IF_ERROR(ReadDaiFields(path, "dai", dci.dai(), context, grant, grant.dai));
  const bool both_groups = context.ul_total_dai_included && grant.format == DciFormat::k0_1;
  if (both_groups == dci.second_group_dai().empty()) {
    return Invalid(
        path.Field("second_group_dai"),
        "goes with the dai of DCI 0_1 if, and only if, rrc.ul_total_dai_included is set");
  }
  if (!both_groups) return absl::OkStatus();
  return ReadDaiFields(path, "second_group_dai", dci.second_group_dai(), context, grant,
                       grant.second_group_dai);
}

}  // namespace

absl::Status ReadUlDci(const FieldPath& path, const v1::UlDci& dci, Schedule& schedule,
                       Grant& grant) {
  HARQ_RETURN_IF_ERROR(ReadDci(path, dci, schedule, grant));
  if (grant.purpose == Purpose::kActivation || grant.purpose == Purpose::kRelease) {
    HARQ_RETURN_IF_ERROR(dci.has_cg_index()
                             ? ReadConfigIndex(path.Field("cg_index"), dci.cg_index(), grant)
                             : InferConfigIndex(path, grant));
  } else if (dci.has_cg_index()) {
    return Invalid(path.Field("cg_index"), "belongs to a configured-grant activation or release");
  }
  if (dci.has_fields()) {
    HARQ_RETURN_IF_ERROR(ReadSpecialFields(path.Field("fields"), dci.fields(), schedule, grant));
  }
  HARQ_RETURN_IF_ERROR(ResolveSlots(path, schedule, grant));
  return ReadDai(path, dci, schedule.context, grant);
}

absl::Status ReadCgPusch(const FieldPath& path, const v1::CgPusch& pusch, const Schedule& schedule,
                         Grant& grant) {
  HARQ_RETURN_IF_ERROR(CheckNoUnknownField(path, pusch));
  grant.uplink = true;
  grant.purpose = Purpose::kConfigured;
  HARQ_ASSIGN_OR_RETURN(grant.cell, ReadCellIndex(path, schedule.context, pusch.cell()));
  const Numerology& numerology = grant.cell->uplink().numerology();
  grant.pdcch_cell = grant.cell;
  grant.first_slot = pusch.slot();
  grant.bwp = &schedule.bwps.Active(*grant.cell, true, numerology.StartOf(grant.first_slot));
  HARQ_RETURN_IF_ERROR(ReadConfigIndex(path.Field("cg_index"), pusch.cg_index(), grant));
  HARQ_ASSIGN_OR_RETURN(grant.row.first.symbols,
                        ReadStartAndLength(path, pusch.start(), pusch.length(), 1, numerology));
  grant.count = grant.row.count = 1;
  return ResolveSlots(path, schedule, grant);
}

}  // namespace harq
