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
  const Slot last = grant.LastSlotOf(grant.count - 1);
  return CheckSlotFits(path,
                       std::max(last, LastOverlappingSlot(last, grant.numerology(),
                                                          schedule.context.pucch().numerology())));
}

absl::Status ReadDai(const FieldPath& path, const v1::UlDci& dci, const Context& context,
                     Grant& grant) {
  if (dci.dai().empty()) return absl::OkStatus();
  if (grant.format == DciFormat::k0_0) {
    return Invalid(path.Field("dai"), "DCI 0_0 has no DAI (TS 38.212 7.3.1.1.1)");
  }
  const int fields = context.WidthsOn(Channel::kPusch).second > 0 ? 2 : 1;
  // Multi-PDSCH tables of single SLIVs leave the second sub-codebook empty, and its DAI optional.
  const auto fills_second = [](const Cell& cell) {
    return cell.max_cbgs > 0 || (cell.has_multi_pdsch_field() && cell.max_pdschs_per_row > 1);
  };
  if (dci.dai_size() > fields ||
      (dci.dai_size() < fields &&
       std::any_of(context.cells.begin(), context.cells.end(), fills_second))) {
    return Invalid(path.Field("dai"), "has ", dci.dai_size(), " values; give ", fields,
                   ", one for each sub-codebook, or none (TS 38.212 7.3.1.1.2)");
  }
  for (int i = 0; i < dci.dai_size(); ++i) {
    HARQ_RETURN_IF_ERROR(
        CheckRange(path.Field("dai", i), dci.dai(i), 0, context.semi_static ? 1 : 3));
    // The first PUSCH of a configured grant is, like the later ones, not scheduled by a DCI.
    if (!grant.is_periodic()) grant.dai[i] = static_cast<Dai>(dci.dai(i));
  }
  return absl::OkStatus();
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
  grant.first_slot = pusch.slot();
  grant.bwp = &schedule.bwps.Active(*grant.cell, true, numerology.StartOf(grant.first_slot));
  HARQ_RETURN_IF_ERROR(ReadConfigIndex(path.Field("cg_index"), pusch.cg_index(), grant));
  HARQ_ASSIGN_OR_RETURN(grant.row.allocations[0].symbols,
                        ReadStartAndLength(path, pusch.start(), pusch.length(), 1, numerology));
  grant.count = grant.row.count = 1;
  return ResolveSlots(path, schedule, grant);
}

}  // namespace harq
