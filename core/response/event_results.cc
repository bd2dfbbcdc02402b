#include "core/response/event_results.h"

#include "core/codebook/bundling.h"
#include "core/rules/processing_time.h"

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

void WritePusch(const Grant& grant, int item, v1::PuschResult& result) {
  WriteItem(grant, item, result);
  result.set_cancelled(grant.IsValid(item) && grant.FateFor(Side::kUe) != Fate::kKept);
}

}  // namespace

void WriteDlDci(const Schedule& schedule, const Assignment& dci, v1::DlDciResult& result) {
  const Context& context = schedule.context;
  result.set_feedback_slot(dci.feedback_slot);
  result.set_k1(dci.k1);
  result.set_sub_codebook(dci.sub_codebook);
  if (const std::optional<int> k1 = EarliestK1(schedule, dci)) result.set_earliest_k1(*k1);
  for (int i = 0; i < dci.count; ++i) {
    v1::PdschResult& pdsch = *result.add_pdschs();
    WriteItem(dci, i, pdsch);
    const std::optional<int> group = context.semi_static ? std::nullopt : GroupOfPdsch(dci, i);
    if (group) pdsch.set_bundling_group(*group);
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
      v1::SpsPdschResult& result = *response.add_sps_pdschs();
      result.set_feedback_slot(assignment.feedback_slot);
      WriteItem(assignment, 0, *result.mutable_pdsch());
      result.mutable_pdsch()->set_decoding(decoding(0));
      continue;
    }
    v1::DlDciResult& result = *response.add_dl_dcis();
    WriteDlDci(schedule, assignment, result);
    if (assignment.right_counter_dai != kNoDai) result.set_counter_dai(assignment.counter_dai);
    if (assignment.right_total_dai != kNoDai) result.set_total_dai(assignment.total_dai);
    for (int i = 0; i < assignment.count; ++i) result.mutable_pdschs(i)->set_decoding(decoding(i));
  }
  for (const Grant& grant : schedule.grants) {
    if (grant.has_dci()) {
      WriteUlDci(grant, *response.add_ul_dcis());
    } else {
      WritePusch(grant, 0, *response.add_cg_puschs());
    }
  }
  for (const Broadcast& broadcast : schedule.broadcasts) {
    response.add_broadcast_pdschs()->set_decoding(
        static_cast<v1::Decoding>(collisions.OfBroadcast(broadcast)));
  }
}

}  // namespace harq
