#include "core/response/event_results.h"

#include "core/codebook/bundling.h"
#include "core/schedule/processing_time.h"

namespace harq {
namespace {

static_assert(static_cast<int>(Decoding::kNotExpected) == v1::DECODING_NOT_EXPECTED);

// PdschResult and PuschResult have these fields in common.
template <typename Result>
void WriteItem(const Event& event, int item, Result& result) {
  result.set_slot(event.SlotOf(item));
  result.set_skipped(!event.IsValid(item));
  if (event.IsValid(item)) result.set_harq_process(event.ProcessOf(item));
  result.set_start(event.SymbolsOf(item).start);
  result.set_length(event.SymbolsOf(item).length);
  result.set_repetitions(event.repetitions);
}

// The other PUCCH group's events may lie between, and are written before or after.
template <typename Item, typename Result>
Result& ResultOf(const Item& event, google::protobuf::RepeatedPtrField<Result>& results) {
  while (results.size() <= event.index) results.Add();
  return results[event.index];
}

template <typename Result>
void WriteFeedbackSlot(const Context& context, const ReportId& report, Result& result) {
  if (!report.has_slot()) return;
  result.set_feedback_slot(report.slot);
  if (context.codebooks[report.priority].subslots > 1) result.set_feedback_subslot(report.subslot);
}

void WritePusch(const Grant& grant, int item, v1::PuschResult& result) {
  WriteItem(grant, item, result);
  result.set_cancelled(grant.IsValid(item) && grant.FateFor(Side::kUe) != Fate::kKept);
}

}  // namespace

void WriteDlDci(const Schedule& schedule, const Assignment& dci, v1::DlDciResult& result) {
  const Context& context = schedule.context;
  WriteFeedbackSlot(context, dci.report, result);
  result.set_feedback_pending(!dci.report.has_slot());
  result.set_k1(dci.k1);
  result.set_sub_codebook(dci.sub_codebook);
  if (const std::optional<int> k1 = EarliestK1(schedule, dci)) result.set_earliest_k1(*k1);
  const bool semi_static = context.codebooks[dci.priority].semi_static;
  for (const Assignment& it : dci.cells()) {
    for (int i = 0; i < it.count; ++i) {
      v1::PdschResult& pdsch = *result.add_pdschs();
      WriteItem(it, i, pdsch);
      if (it.format == DciFormat::k1_3) pdsch.set_cell(it.cell->index);
      const std::optional<int> group = semi_static ? std::nullopt : GroupOfPdsch(it, i);
      if (group) pdsch.set_bundling_group(*group);
    }
  }
  for (size_t position = 1; dci.dormancy_bitmap && position < context.cells.size(); ++position) {
    v1::ScellDormancy& scell = *result.add_scell_dormancy();
    scell.set_cell(context.cells[position].index);
    scell.set_dormant((*dci.dormancy_bitmap >> position & 1) == 0);
  }
}

void WriteUlDci(const Grant& dci, v1::UlDciResult& result) {
  for (int i = 0; i < dci.count; ++i) WritePusch(dci, i, *result.add_puschs());
}

void WriteEventResults(const Schedule& schedule, const Collisions& collisions,
                       v1::EvaluateResponse& response) {
  for (const Assignment& assignment : schedule.assignments) {
    const auto decoding = [&](int pdsch) {
      return static_cast<v1::Decoding>(collisions.OfPdsch(assignment, pdsch));
    };
    if (!assignment.has_dci()) {
      v1::SpsPdschResult& result = ResultOf(assignment, *response.mutable_sps_pdschs());
      WriteFeedbackSlot(schedule.context, assignment.report, result);
      WriteItem(assignment, 0, *result.mutable_pdsch());
      result.mutable_pdsch()->set_decoding(decoding(0));
      continue;
    }
    v1::DlDciResult& result = ResultOf(assignment, *response.mutable_dl_dcis());
    if (assignment.behind_leader > 0) {
      result.mutable_pdschs(assignment.behind_leader)->set_decoding(decoding(0));
      continue;
    }
    WriteDlDci(schedule, assignment, result);
    if (assignment.group.right_other_total_dai != kNoDai)
      result.set_other_total_dai(assignment.group.other_total_dai);
    if (assignment.right_counter_dai != kNoDai) result.set_counter_dai(assignment.counter_dai);
    if (assignment.right_total_dai != kNoDai) result.set_total_dai(assignment.total_dai);
    for (int i = 0; i < assignment.count; ++i) result.mutable_pdschs(i)->set_decoding(decoding(i));
  }
  for (const Grant& grant : schedule.grants) {
    if (grant.has_dci()) {
      WriteUlDci(grant, ResultOf(grant, *response.mutable_ul_dcis()));
    } else {
      WritePusch(grant, 0, ResultOf(grant, *response.mutable_cg_puschs()));
    }
  }
  for (const Broadcast& broadcast : schedule.broadcasts) {
    ResultOf(broadcast, *response.mutable_broadcast_pdschs())
        .set_decoding(static_cast<v1::Decoding>(collisions.OfBroadcast(broadcast)));
  }
}

}  // namespace harq
