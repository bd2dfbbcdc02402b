#include "core/response/explanation.h"

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"

namespace harq {
namespace {

static_assert(static_cast<int>(Reason::kNdi) == v1::BitReason_MAX);

const char* WordsFor(Reason reason) {
  switch (reason) {
    case Reason::kDecoded: return "decoded";
    case Reason::kFailed: return "CRC failed";
    case Reason::kDciMissed: return "DCI missed";
    case Reason::kOnUplinkSymbols: return "on uplink symbols";
    case Reason::kPadding: return "padding";
    case Reason::kNoSecondBlock: return "no second TB";
    case Reason::kDciDetected: return "DCI detected";
    case Reason::kNothingScheduled: return "nothing scheduled";
    case Reason::kAfterUlGrant: return "scheduled after the UL grant";
    case Reason::kBwpSwitched: return "dropped by a BWP change";
    case Reason::kFeedbackDisabled: return "feedback disabled";
    case Reason::kAlreadyReported: return "reported before";
    case Reason::kNdi: return "new data indicator";
    case Reason::kSpsCancelled: return "displaced by a scheduled PDSCH";
  }
  return "";
}

const char* WordsFor(Purpose purpose) {
  switch (purpose) {
    case Purpose::kActivation: return " (SPS activation)";
    case Purpose::kRelease: return " (SPS release)";
    case Purpose::kDormancy: return " (SCell dormancy)";
    case Purpose::kTciUpdate: return " (TCI update)";
    default: return "";
  }
}

void WriteSubject(const Assignment& assignment, const Cover& cover, v1::BitExplanation& bit) {
  if (assignment.has_dci()) {
    bit.set_dl_dci(assignment.index);
  } else if (assignment.is_periodic()) {
    bit.set_sps_pdsch(assignment.index);
  } else {
    bit.set_initial_process(assignment.index);
  }
  bit.set_cell(assignment.cell->index);
  bit.set_coreset_pool(assignment.pool);
  for (int pdsch = 0; pdsch < assignment.count; ++pdsch) {
    if ((cover.pdschs >> pdsch & 1) == 0) continue;
    bit.add_pdschs(pdsch + assignment.behind_leader);
    if (assignment.IsValid(pdsch)) bit.add_harq_processes(assignment.ProcessOf(pdsch));
  }
  const int blocks = cover.blocks == 3 && assignment.block_count == 1 ? 1 : cover.blocks;
  for (int block = 0; block < 2 && assignment.count > 0; ++block) {
    if ((blocks >> block & 1) != 0) bit.add_transport_blocks(block + 1);
  }
  if (cover.cbg >= 0) bit.set_cbg(cover.cbg);
  if (cover.group >= 0) bit.set_bundling_group(cover.group);
}

// Such as "DCI 2, cell 0, group 1, PDSCH 2+3, HARQ 5: decoded (skipped PDSCH left out)".
void Describe(const BitSource& source, const v1::BitExplanation& bit, std::string& text) {
  text.clear();
  const auto add = [&](const auto&... parts) {
    absl::StrAppend(&text, text.empty() ? "" : ", ", parts...);
  };
  const Assignment* assignment = source.assignment;
  if (bit.has_initial_process()) {
    add("initial state ", bit.initial_process());
  } else if (assignment != nullptr) {
    add(assignment->has_dci() ? "DCI " : "SPS PDSCH ", assignment->index,
        WordsFor(assignment->purpose));
  }
  if (bit.has_cell()) add("cell ", bit.cell());
  if (bit.coreset_pool() != 0) add("pool 1");
  if (bit.has_pdsch_group() && !text.empty()) add("PDSCH group ", bit.pdsch_group());
  if (bit.has_occasion_slot()) add("slot ", bit.occasion_slot());
  if (bit.has_bundling_group()) add("group ", bit.bundling_group());
  if (assignment != nullptr && assignment->count > 1 && !bit.pdschs().empty()) {
    add("PDSCH ", absl::StrJoin(bit.pdschs(), "+"));
  }
  if (!bit.harq_processes().empty()) add("HARQ ", absl::StrJoin(bit.harq_processes(), "+"));
  if (assignment != nullptr && !bit.transport_blocks().empty() &&
      (assignment->block_count == 2 || bit.transport_blocks(0) == 2)) {
    add("TB ", absl::StrJoin(bit.transport_blocks(), "+"));
  }
  if (bit.has_cbg()) add("CBG ", bit.cbg());
  if (text.empty()) return add("the DAI counts a DCI here, and the trace has none");

  const bool discarded =
      source.reason == Reason::kDciMissed && assignment != nullptr && assignment->discarded;
  absl::StrAppend(&text, ": ", discarded ? "DCI not valid" : WordsFor(source.reason));
  if (IsReceived(source.reason) && bit.harq_processes_size() < bit.pdschs_size()) {
    absl::StrAppend(&text, " (skipped PDSCH left out)");
  }
  if (source.cover.repeat && IsReceived(source.reason)) absl::StrAppend(&text, " (repeated)");
}

}  // namespace

uint32_t WrapSlot(Slot slot, const Cell& cell) {
  return static_cast<uint32_t>(
      slot >= 0 ? slot : FloorMod(slot, cell.downlink().numerology().slots_per_sfn_cycle()));
}

void WriteExplanation(const Codebook& codebook, v1::Report& report) {
  report.mutable_explanation()->Reserve(codebook.size());
  std::string text;  // grows once, and each bit gets a copy with no room to spare
  for (int position = 0; position < codebook.size(); ++position) {
    const BitSource& source = codebook.sources()[position];
    v1::BitExplanation& bit = *report.add_explanation();
    bit.set_position(position);
    bit.set_ack(codebook.bits()[position]);
    bit.set_reason(static_cast<v1::BitReason>(source.reason));
    bit.set_sub_codebook(source.place.sub_codebook);
    const Place& place = source.place;
    bit.set_coreset_pool(place.pool);
    if (place.pdsch_group >= 0) bit.set_pdsch_group(place.pdsch_group);
    if (place.cell != nullptr) bit.set_cell(place.cell->index);
    if (place.cell != nullptr && place.process < 0)
      bit.set_occasion_slot(WrapSlot(place.occasion_slot, *place.cell));
    if (source.assignment != nullptr) WriteSubject(*source.assignment, source.cover, bit);
    if (place.process >= 0 && bit.harq_processes().empty()) bit.add_harq_processes(place.process);
    if (source.reason == Reason::kAfterUlGrant) {
      bit.set_clause("TS 38.213 9.1.2.2");
    } else {
      bit.set_clause(bit.has_cbg() && place.process < 0 ? "TS 38.213 9.1.1" : source.place.clause);
    }
    Describe(source, bit, text);
    if (position >= codebook.size() - codebook.retransmitted_bits) text += " (retransmitted)";
    bit.set_text(text);
  }
}

}  // namespace harq
