// A trace after validation, grouped by the slot in which HARQ-ACK is due.
#ifndef CORE_SCHEDULE_SCHEDULE_H_
#define CORE_SCHEDULE_SCHEDULE_H_

#include <array>
#include <string>
#include <vector>

#include "absl/types/span.h"
#include "core/config/options.h"
#include "core/schedule/bwp_timeline.h"
#include "core/schedule/events.h"

namespace harq {

using Assignments = absl::Span<const Assignment* const>;

// A PUSCH that overlaps a slot of the PUCCH.
struct OverlappingPusch {
  Slot feedback_slot = 0;
  const Grant* grant = nullptr;
  Slot slot = 0;  // in the PUSCH's own numerology
  Symbols symbols;
  bool dai_alone_applies = false;  // with no HARQ-ACK of its own, the UE may follow the DAI here
};

struct FeedbackSlot {
  Slot slot = 0;
  Assignments all;                  // the three lists below, in a row
  std::array<Assignments, 2> dcis;  // by sub-codebook, in the order that the DAI counts them
  Assignments sps;                  // activations included; by cell, configuration and slot
  absl::Span<const OverlappingPusch> puschs;  // the one that TS 38.213 9 prefers first
  const Observation* observed = nullptr;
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
  std::vector<Assignment> assignments;  // trace.dl_dcis, then trace.sps_pdschs
  std::vector<Grant> grants;            // trace.ul_dcis, then trace.cg_puschs
  std::vector<Broadcast> broadcasts;
  std::vector<Observation> observations;  // by slot
  std::vector<WrongField> wrong_fields;
  bool connected = true;
  bool crc_unknown = false;

  // By slot; every slot that has an assignment, a PUSCH with a DAI, or an observation.
  std::vector<FeedbackSlot> feedback_slots;

  // What the spans of feedback_slots point into.
  std::vector<Assignment*> feedback_order;
  std::vector<OverlappingPusch> overlapping_puschs;
};

}  // namespace harq

#endif  // CORE_SCHEDULE_SCHEDULE_H_
