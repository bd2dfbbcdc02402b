#include "core/schedule/read_downlink.h"

#include <algorithm>

#include "core/schedule/bwp_loss.h"
#include "core/schedule/read_event.h"
#include "core/schedule/read_outcomes.h"
#include "core/schedule/read_requests.h"
#include "core/schedule/special_fields.h"

namespace harq {
namespace {

// TS 38.214 5.1.2.1. DCI 1_0 has neither aggregation nor the fields that repetitionNumber needs.
int RepetitionsOf(const Schedule& schedule, const Assignment& assignment) {
  if (assignment.count != 1) return 1;
  if (assignment.format == DciFormat::k1_0) {
    const bool aggregated = schedule.options.Has(Variant::kType1AggregatedFallback) &&
                            schedule.context.codebooks[assignment.priority].semi_static;
    return aggregated ? assignment.bwp->aggregation_factor : 1;
  }
  if (assignment.row.repetition_number != 0) return assignment.row.repetition_number;
  if (assignment.is_periodic() && ConfigOf(assignment).aggregation_factor != 0) {
    return ConfigOf(assignment).aggregation_factor;
  }
  const bool multi_pdsch_table =
      assignment.format == DciFormat::k1_1 && assignment.bwp->max_pdschs_per_row > 1;
  return multi_pdsch_table ? 1 : assignment.bwp->aggregation_factor;
}

void ResolvePdschs(const Schedule& schedule, Assignment& assignment) {
  assignment.repetitions = static_cast<uint8_t>(RepetitionsOf(schedule, assignment));
  ResolveTransmissions(schedule.options, assignment);
  assignment.bundled =
      schedule.options.Has(Variant::kBundleValidPdschs) ? assignment.valid() : assignment.all();
  // By default the first PDSCH decides, skipped or not.
  if (schedule.options.Has(Variant::kOrderByFirstValidPdsch) && assignment.usable != 0)
    assignment.counted_transmission = static_cast<uint8_t>(std::countr_zero(assignment.usable));
}

// TS 38.213 9.2.3: K1 counts from the last PUCCH slot that overlaps the last DL slot, or from the
// sub-slot in which the reception ends.
int64_t K1OriginOf(const Context& context, const Assignment& assignment) {
  const bool has_pdsch = assignment.count > 0;
  if (context.codebooks[assignment.priority].subslots > 1) {
    return UnitAt(context, assignment.priority,
                  (has_pdsch ? assignment.ConfiguredSpan() : assignment.pdcch).end - 1);
  }
  const Numerology& pucch = context.pucch().numerology();
  return context.KOffsetIn(pucch) +
         (has_pdsch
              ? LastOverlappingSlot(assignment.LastSlotOf(assignment.count - 1),
                                    assignment.numerology(), pucch)
              : LastOverlappingSlot(assignment.pdcch_slot, assignment.pdcch_numerology(), pucch));
}

// Whether it has a field in a Type-1 or Type-2 codebook. TS 38.213 9, 9.1, 9.1.2 and 9.1.3.
void ResolveHasFeedback(const Context& context, Assignment& assignment) {
  const Cell& cell = *assignment.cell;
  assignment.feedback_disabled =
      assignment.count > 0 && (cell.feedback_disabled >> assignment.harq_process & 1) != 0 &&
      !(assignment.purpose == Purpose::kActivation && cell.feedback_for_sps_activation);
  const bool not_in_type1 =
      assignment.purpose == Purpose::kDormancy || assignment.k1 == kInapplicableK1;
  assignment.has_feedback = !assignment.feedback_disabled &&
                            assignment.purpose != Purpose::kOneShotRequest &&
                            assignment.purpose != Purpose::kCodebookRetransmission &&
                            !(context.codebooks[assignment.priority].semi_static && not_in_type1);
}

absl::Status ResolveReport(const FieldPath& path, const Schedule& schedule, int64_t k1_origin,
                           Assignment& assignment) {
  const Context& context = schedule.context;
  ResolveHasFeedback(context, assignment);
  assignment.k1_origin = k1_origin;
  if (context.pool_feedback == PoolFeedback::kJoint) assignment.counted_pool = assignment.pool;
  ReportId& report = assignment.report;
  report.slot = kNoSlot;
  report.priority = assignment.priority;
  if (context.pool_feedback == PoolFeedback::kSeparate) report.pool = assignment.pool;
  if (assignment.count > 0) {
    HARQ_RETURN_IF_ERROR(CheckSlotFits(path, assignment.first_slot));
    HARQ_RETURN_IF_ERROR(CheckSlotFits(path, assignment.LastSlotOf(assignment.count - 1)));
  }
  if (assignment.k1 == kInapplicableK1) return absl::OkStatus();
  MoveTo(context, k1_origin + assignment.k1, report);
  ResolveBwpLoss(schedule, assignment);
  return CheckSlotFits(path, report.slot);
}

absl::Status ReadK1Value(const FieldPath& path, int32_t k1, Assignment& assignment) {
  assignment.k1 = k1;
  const bool may_be_inapplicable =
      assignment.format != DciFormat::k1_0 && !assignment.is_periodic();
  return CheckRange(path.Field("k1"), k1, may_be_inapplicable ? kInapplicableK1 : 0, 127);
}

absl::Status ReadK1(const FieldPath& path, const v1::DlDci& dci, const Schedule& schedule,
                    Assignment& assignment) {
  // On a TDD primary cell, a DCI that changes the DL BWP changes the PUCCH's BWP with it.
  const Cell& cell = *assignment.cell;
  assignment.pucch_bwp =
      cell.is_primary() && cell.tdd
          ? assignment.bwp
          : &schedule.bwps.Active(schedule.context.primary(), true, assignment.pdcch.start);
  if (dci.has_k1()) return ReadK1Value(path, dci.k1(), assignment);
  if (!dci.has_timing_indicator()) return Invalid(path, "needs k1 or timing_indicator");
  const absl::Span<const int8_t> values =
      assignment.pucch_bwp->K1Values(assignment.format, assignment.priority);
  if (dci.timing_indicator() >= values.size()) {
    return Invalid(path.Field("timing_indicator"), dci.timing_indicator(), " is past the ",
                   values.size(), " K1 values that DCI ", NameOf(assignment.format),
                   " has (rrc.dl_data_to_ul_ack)");
  }
  return ReadK1Value(path, values[dci.timing_indicator()], assignment);
}

// Which DAI fields the DCI has (TS 38.212 7.3.1.2), and which sub-codebook they count.
absl::Status ResolveDaiFields(const FieldPath& path, const Context& context,
                              Assignment& assignment) {
  if (context.codebooks[assignment.priority].semi_static) {
    assignment.counter_dai_bits = assignment.format == DciFormat::k1_0 ? 2 : 0;
    return absl::OkStatus();
  }
  const bool two_pools = context.pool_feedback == PoolFeedback::kJoint &&
                         assignment.bwp->coreset_pools == 3 && !context.pdsch_groups;
  int bits =
      assignment.format != DciFormat::k1_0 && (context.cells.size() > 1 || two_pools) ? 4 : 2;
  if (assignment.format == DciFormat::k1_2) bits = assignment.bwp->dai_bits_dci_1_2.value_or(bits);
  if (bits == 0 && !assignment.is_periodic() && assignment.has_feedback) {
    return Invalid(path.Field("format"),
                   "with dai_bits_dci_1_2 0, DCI 1_2 has no counter DAI and so no place in a "
                   "dynamic codebook (TS 38.213 9.1.3)");
  }
  assignment.counter_dai_bits = static_cast<uint8_t>(std::min(bits, 2));
  assignment.has_total_dai = bits == 4;
  assignment.sub_codebook = SubCodebookOf(context, assignment);
  return absl::OkStatus();
}

absl::Status ReadDai(const FieldPath& path, const v1::DlDci& dci, Assignment& assignment) {
  if (dci.has_counter_dai()) {
    if (assignment.counter_dai_bits == 0) {
      return Invalid(path.Field("counter_dai"), "DCI ", NameOf(assignment.format),
                     " has no counter DAI under this codebook (TS 38.212 7.3.1.2)");
    }
    HARQ_RETURN_IF_ERROR(CheckRange(path.Field("counter_dai"), dci.counter_dai(), 0,
                                    (1 << assignment.counter_dai_bits) - 1));
    assignment.counter_dai = static_cast<Dai>(dci.counter_dai());
  }
  if (dci.has_total_dai()) {
    if (!assignment.has_total_dai) {
      return Invalid(path.Field("total_dai"),
                     "a total DAI needs a format other than 1_0, and a dynamic codebook with "
                     "several cells or joint feedback (TS 38.212 7.3.1.2)");
    }
    HARQ_RETURN_IF_ERROR(CheckRange(path.Field("total_dai"), dci.total_dai(), 0, 3));
    assignment.total_dai = static_cast<Dai>(dci.total_dai());
  }
  return absl::OkStatus();
}

absl::Status ReadSpsIndexes(const FieldPath& path, const v1::DlDci& dci, Assignment& assignment) {
  const bool activation = assignment.purpose == Purpose::kActivation;
  if (!activation && assignment.purpose != Purpose::kRelease) {
    if (dci.sps_indexes().empty()) return absl::OkStatus();
    return Invalid(path.Field("sps_indexes"), "belongs to an SPS activation or release");
  }
  if (dci.sps_indexes().empty()) return InferConfigIndex(path, assignment);
  HARQ_RETURN_IF_ERROR(
      CheckCount(path.Field("sps_indexes"), dci.sps_indexes_size(), 1, activation ? 1 : 8));
  for (int i = 0; i < dci.sps_indexes_size(); ++i) {
    HARQ_RETURN_IF_ERROR(
        ReadConfigIndex(path.Field("sps_indexes", i), dci.sps_indexes(i), assignment));
  }
  return absl::OkStatus();
}

absl::Status CheckCanBeAnswered(const FieldPath& path, const v1::DlDci& dci, const Context& context,
                                const Assignment& assignment) {
  if (assignment.priority >= context.priorities)
    return Invalid(path.Field("priority"), "needs rrc.high_priority");
  if (assignment.count == 0 && !assignment.has_aligned_pdcch() &&
      context.codebooks[assignment.priority].semi_static && !assignment.is_request()) {
    return NotModelled(
        path.Field("purpose"),
        "under Type-1, a DCI without PDSCH from a cell of another numerology or offset");
  }
  if (assignment.format == DciFormat::k1_3 && dci.has_bwp_id())
    return NotModelled(path.Field("bwp_id"), "a BWP switch by DCI 1_3");
  return absl::OkStatus();
}

absl::Status ReadFollower(const FieldPath& path, const v1::CoScheduledPdsch& pdsch,
                          const Schedule& schedule, Assignment& follower) {
  const Assignment& before = *(&follower - 1);
  HARQ_RETURN_IF_ERROR(CheckNoUnknownField(path, pdsch));
  HARQ_ASSIGN_OR_RETURN(follower.cell, ReadCellIndex(path, schedule.context, pdsch.cell()));
  if (follower.cell <= before.cell ||
      schedule.context.SetOf(*follower.cell) != schedule.context.SetOf(*before.cell)) {
    return Invalid(path.Field("cell"), pdsch.cell(),
                   " must be a further cell of the same set, above the DCI's own");
  }
  HARQ_RETURN_IF_ERROR(CheckRange(path.Field("harq_process"), pdsch.harq_process(), 0, 31));
  follower.harq_process = static_cast<uint8_t>(pdsch.harq_process());
  follower.bwp = &schedule.bwps.Active(*follower.cell, false, follower.pdcch.start);
  HARQ_RETURN_IF_ERROR(ReadRow(path, pdsch.tdra_row(), schedule.options, follower));
  ResolveFirstSlot(schedule.context, follower);
  ResolvePdschs(schedule, follower);
  return ReadOutcomes(path, pdsch, follower);
}

// The followers start as copies of a leader that has no PDSCH resolved yet.
[[gnu::noinline]] absl::Status ReadFollowers(const FieldPath& path, const v1::DlDci& dci,
                                             const Schedule& schedule, Assignment& leader) {
  if (leader.format != DciFormat::k1_3)
    return Invalid(path.Field("co_scheduled"), "needs DCI_FORMAT_1_3");
  HARQ_RETURN_IF_ERROR(CheckCount(path.Field("co_scheduled"), dci.co_scheduled_size(), 0, 3));
  absl::InlinedVector<int, 3> order;
  for (int i = 0; i < dci.co_scheduled_size(); ++i) order.push_back(i);
  std::stable_sort(order.begin(), order.end(), [&](int a, int b) {
    return dci.co_scheduled(a).cell() < dci.co_scheduled(b).cell();
  });
  uint32_t cells = 1U << leader.cell->position;
  for (const int i : order) {
    Assignment& follower = (&leader)[leader.followers + 1] = leader;
    follower.behind_leader = ++leader.followers;
    follower.followers = 0;
    follower.type3 = -1;
    HARQ_RETURN_IF_ERROR(
        ReadFollower(path.Field("co_scheduled", i), dci.co_scheduled(i), schedule, follower));
    cells |= 1U << follower.cell->position;
  }
  const std::vector<uint32_t>& allowed = schedule.context.SetOf(*leader.cell)->combinations;
  if (allowed.empty() || std::find(allowed.begin(), allowed.end(), cells) != allowed.end())
    return absl::OkStatus();
  return Invalid(path.Field("co_scheduled"),
                 "the DCI's cells are none of the combinations of their set");
}

}  // namespace

uint8_t SubCodebookOf(const Context& context, const Assignment& dci) {
  if (context.codebooks[dci.priority].semi_static) return 0;
  const bool multi_pdsch = dci.count > 1 && dci.cell->has_multi_pdsch_field();
  return dci.cbg_based || multi_pdsch || dci.followers > 0 ? 1 : 0;
}

// Every step is inlined but those marked as rare.
[[gnu::flatten]] absl::Status ReadDlDci(const FieldPath& path, const v1::DlDci& dci,
                                        Schedule& schedule, Assignment& assignment) {
  const Context& context = schedule.context;
  HARQ_RETURN_IF_ERROR(ReadDci(path, dci, schedule, assignment));
  HARQ_RETURN_IF_ERROR(ReadSpsIndexes(path, dci, assignment));
  if (dci.has_fields()) {
    HARQ_RETURN_IF_ERROR(
        ReadSpecialFields(path.Field("fields"), dci.fields(), schedule, assignment));
    if (assignment.purpose == Purpose::kDormancy) {
      HARQ_ASSIGN_OR_RETURN(
          assignment.dormancy_bitmap,
          ReadDormancyBitmap(path.Field("fields"), dci.fields(), context, assignment));
    }
  }
  HARQ_RETURN_IF_ERROR(ReadK1(path, dci, schedule, assignment));
  HARQ_RETURN_IF_ERROR(ReadReportFields(path, dci, context, assignment));
  HARQ_RETURN_IF_ERROR(CheckCanBeAnswered(path, dci, context, assignment));
  if (assignment.format == DciFormat::k1_3 || !dci.co_scheduled().empty()) {
    HARQ_RETURN_IF_ERROR(ReadFollowers(path, dci, schedule, assignment));
  }
  ResolvePdschs(schedule, assignment);
  const absl::Span<Assignment> cells = assignment.cells();
  int64_t k1_origin = K1OriginOf(context, assignment);
  for (const Assignment& it : cells.subspan(1))
    k1_origin = std::max(k1_origin, K1OriginOf(context, it));
  for (Assignment& it : cells) HARQ_RETURN_IF_ERROR(ResolveReport(path, schedule, k1_origin, it));
  HARQ_RETURN_IF_ERROR(ReadOutcomes(path, dci, assignment));
  HARQ_RETURN_IF_ERROR(ResolveDaiFields(path, context, assignment));
  return ReadDai(path, dci, assignment);
}

absl::Status ReadSpsPdsch(const FieldPath& path, const v1::SpsPdsch& pdsch,
                          const Schedule& schedule, Assignment& assignment) {
  const Context& context = schedule.context;
  HARQ_RETURN_IF_ERROR(CheckNoUnknownField(path, pdsch));
  assignment.purpose = Purpose::kConfigured;
  HARQ_ASSIGN_OR_RETURN(assignment.cell, ReadCellIndex(path, context, pdsch.cell()));
  HARQ_RETURN_IF_ERROR(ReadFormat(path, pdsch.format(), pdsch.coreset0(), assignment));
  if (assignment.format == DciFormat::k1_3)
    return Invalid(path.Field("format"), "DCI 1_3 cannot activate SPS");
  assignment.pdcch_cell = &context.cells[assignment.cell->scheduling_position];
  assignment.first_slot = pdsch.slot();
  const Tick start = assignment.cell->downlink().numerology().StartOf(assignment.first_slot);
  assignment.bwp = &schedule.bwps.Active(*assignment.cell, false, start);
  assignment.pucch_bwp = &schedule.bwps.Active(context.primary(), true, start);
  HARQ_RETURN_IF_ERROR(ReadLane(path, 0, pdsch.coreset_pool(), assignment));
  HARQ_RETURN_IF_ERROR(ReadConfigIndex(path.Field("sps_index"), pdsch.sps_index(), assignment));
  HARQ_RETURN_IF_ERROR(ReadRow(path, pdsch.tdra_row(), schedule.options, assignment));
  if (assignment.row.count > 1) {
    return Invalid(path.Field("tdra_row"), "has ", assignment.row.count,
                   " SLIVs; only a row of one can activate SPS (TS 38.213 10.2)");
  }
  if (!pdsch.has_k1()) return Invalid(path.Field("k1"), "is required");
  HARQ_RETURN_IF_ERROR(ReadK1Value(path, pdsch.k1(), assignment));
  ResolvePdschs(schedule, assignment);
  HARQ_RETURN_IF_ERROR(ResolveReport(path, schedule, K1OriginOf(context, assignment), assignment));
  return ReadOutcomes(path, pdsch, assignment);
}

}  // namespace harq
