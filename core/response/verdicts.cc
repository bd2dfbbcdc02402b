#include "core/response/verdicts.h"

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "core/verdict/verdict.h"

namespace harq {
namespace {

static_assert(static_cast<int>(CauseKind::kUnexplained) == v1::CAUSE_KIND_UNEXPLAINED);
static_assert(static_cast<int>(Feedback::kDtx) == v1::FEEDBACK_DTX);

std::string Describe(const v1::Cause& cause) {
  const std::string missed =
      cause.missed_dcis().empty()
          ? ""
          : absl::StrCat("the UE missed DCI ", absl::StrJoin(cause.missed_dcis(), ", "));
  switch (cause.kind()) {
    case v1::CAUSE_KIND_MISSED_DCIS: return missed.empty() ? "the UE detected every DCI" : missed;
    case v1::CAUSE_KIND_REVERSED_BITS: return "the bits are in reverse order";
    case v1::CAUSE_KIND_DIFFERENT_CRC:
      return absl::StrCat("the UE's CRC results differ from the trace's",
                          missed.empty() ? "" : ", and ", missed);
    case v1::CAUSE_KIND_OTHER_SLOT:
      return absl::StrCat("the right bits are in the wrong slot; see slot ", cause.other_slot());
    case v1::CAUSE_KIND_NO_REPORT:
      return absl::StrCat("no report was seen: it was lost", missed.empty() ? "" : ", or ", missed);
    default: return "no missed DCI, CRC result, order or slot gives these bits";
  }
}

void WriteCause(const Cause& cause, v1::Cause& out) {
  out.set_kind(static_cast<v1::CauseKind>(cause.kind));
  for (const Assignment* dci : cause.missed) out.add_missed_dcis(dci->index);
  if (cause.other_slot) out.set_other_slot(*cause.other_slot);
  out.set_search_cut_short(cause.search_cut_short);
  out.set_text(Describe(out));
}

void WriteBlock(const BlockFeedback& block, v1::ProcessFeedback& out) {
  const Assignment& assignment = *block.assignment;
  out.set_cell(assignment.cell->index);
  out.set_harq_process(assignment.ProcessOf(block.pdsch));
  out.set_transport_block(block.block + 1);
  out.set_feedback(static_cast<v1::Feedback>(block.feedback));
  if (assignment.has_dci()) {
    out.set_dl_dci(assignment.index);
  } else if (assignment.is_periodic()) {
    out.set_sps_pdsch(assignment.index);
  }
}

}  // namespace

void WriteVerdicts(const Schedule& schedule, absl::Span<v1::Report* const> reports,
                   WorkMeter& meter) {
  std::vector<std::string_view> expected;
  expected.reserve(reports.size());
  for (const v1::Report* report : reports) {
    expected.push_back(report == nullptr ? std::string_view() : report->bits());
  }
  Judge judge(schedule, expected, meter);
  for (size_t i = 0; i < reports.size(); ++i) {
    const FeedbackSlot& slot = schedule.feedback_slots[i];
    if (slot.observed == nullptr) continue;
    if (!meter.Spend(std::ssize(slot.all) + reports[i]->gnb_size())) return;
    const Verdict verdict = judge.Run(slot);
    v1::Verdict& out = *reports[i]->mutable_verdict();
    out.set_matches(verdict.differing_positions.empty());
    out.mutable_observed_bits()->assign(slot.observed->bits);
    out.mutable_differing_positions()->Add(verdict.differing_positions.begin(),
                                           verdict.differing_positions.end());
    if (verdict.cause) WriteCause(*verdict.cause, *out.mutable_best_cause());

    for (const BlockFeedback& block : verdict.blocks) WriteBlock(block, *out.add_processes());
  }
}

}  // namespace harq
