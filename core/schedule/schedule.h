// A trace after validation, grouped by the slot in which HARQ-ACK is due.
#ifndef CORE_SCHEDULE_SCHEDULE_H_
#define CORE_SCHEDULE_SCHEDULE_H_

#include <algorithm>
#include <array>
#include <map>
#include <string>
#include <tuple>
#include <vector>

#include "absl/container/inlined_vector.h"
#include "absl/types/span.h"
#include "core/config/options.h"
#include "core/schedule/bwp_timeline.h"
#include "core/schedule/events.h"
#include "core/schedule/feedback_order.h"

namespace harq {

using Assignments = absl::Span<const Assignment* const>;

// A PUSCH that overlaps the slot or sub-slot of a report.
struct OverlappingPusch {
  ReportId report;
  const Grant* grant = nullptr;
  Slot slot = 0;  // in the PUSCH's own numerology
  Symbols symbols;
  bool dai_alone_applies = false;  // with no HARQ-ACK of its own, the UE may follow the DAI here

  TimeSpan span() const { return grant->numerology().SpanOf(slot, symbols); }
};

enum class Cancellation : uint8_t { kNo, kPossible, kCertain };

struct FeedbackSlot : ReportId {
  Assignments all;                  // the four lists below, in a row
  std::array<Assignments, 2> dcis;  // by sub-codebook, in the order that the DAI counts them
  Assignments sps;                  // activations included; by cell, configuration and slot
  Assignments others;               // what no DAI counts and is no SPS bit
  absl::Span<const OverlappingPusch> puschs;  // the one that TS 38.213 9 prefers first
  const Observation* observed = nullptr;
  bool has_request = false;
  bool events_differ_by_side = false;          // any of its assignments or PUSCHs
  std::array<Cancellation, 2> cancellation{};  // by Side; set by FollowReports
};

// A PDSCH in the life of its HARQ process.
struct ProcessUse {
  int process;  // the cell's position x 32 + the ID
  Tick end;
  const Assignment* assignment;
  int item;
};

// A special field that does not have the value that the DCI's purpose needs.
struct WrongField {
  const Event* event;
  std::string description;
  const char* clause;
};

// Its parts point into each other, so it is neither copied nor moved.
struct Schedule {
  Schedule(const Context& context, const Options& options) : context(context), options(options) {}
  Schedule(const Schedule&) = delete;
  Schedule& operator=(const Schedule&) = delete;

  const Context& context;
  const Options options;
  BwpTimeline bwps;
  absl::InlinedVector<Assignment, 16> assignments;  // trace.dl_dcis, then trace.sps_pdschs
  std::vector<Grant> grants;                        // trace.ul_dcis, then trace.cg_puschs
  std::vector<Broadcast> broadcasts;
  std::vector<Observation> observations;  // by report
  std::vector<WrongField> wrong_fields;
  bool connected = true;
  bool crc_unknown = false;
  bool has_sps = false;  // if false, no assignment is periodic
  bool has_sps_release = false;
  bool has_inapplicable_k1 = false;

  // By key; every report that has an assignment, a PUSCH with a DAI, or an observation.
  absl::InlinedVector<FeedbackSlot, 8> feedback_slots;

  // Null if nothing is due there.
  const FeedbackSlot* Find(const ReportId& id) const {
    const auto* const found =
        std::partition_point(feedback_slots.begin(), feedback_slots.end(),
                             [&](const FeedbackSlot& it) { return it.key() < id.key(); });
    return found != feedback_slots.end() && found->key() == id.key() ? found : nullptr;
  }

  // With PDSCH groups: by pool and group, the DCIs that belong to it or give its NFI, in the order
  // that the DAI counts them.
  std::vector<std::array<std::vector<const Assignment*>, 2>> group_dcis;  // else empty

  // With a one-shot request: by process and time. FollowReports adds the key of the first report
  // that each PDSCH was in.
  std::vector<ProcessUse> process_uses;
  std::map<std::tuple<const Assignment*, int, Side>, int64_t> first_reports;

  std::vector<Assignment> initial_states;
  std::vector<Assignment> twins;

  // What the spans of feedback_slots point into.
  FeedbackOrder feedback_order;
  std::vector<OverlappingPusch> overlapping_puschs;
};

}  // namespace harq

#endif  // CORE_SCHEDULE_SCHEDULE_H_
