// A trace resolved to slots and symbols: what the codebooks are built from.
#ifndef TESTS_REFERENCE_SCHEDULE_H_
#define TESTS_REFERENCE_SCHEDULE_H_

#include <array>
#include <compare>
#include <optional>
#include <set>
#include <vector>

#include "harq/v1/trace.pb.h"
#include "tests/reference/config.h"
#include "tests/reference/slot_format.h"

namespace harq::reference {

// The UE lacks the DCIs that it missed; the gNB assumes that it has them all.
enum class View : uint8_t { kUe, kGnb };

// A PDSCH or a PUSCH with its repetitions.
struct Transmission {
  Slot slot = 0;
  Sliv sliv;
  int repetitions = 1;
  std::set<Slot> valid_slots;  // The repetitions that the slot format allows.
  std::optional<int> harq_process;

  bool skipped() const { return valid_slots.empty(); }
  Slot last_slot() const { return slot + repetitions - 1; }
};

struct Pdsch : Transmission {
  std::array<bool, 2> decoded = {false, false};  // By transport block.
  bool displaced = false;                        // SPS only: a scheduled PDSCH took its place.
  std::optional<int> bundling_group;
  std::array<bool, 2> ndi = {false, false};
  int id = 0;  // Unique in the schedule, and the same in both views.

  bool received() const { return !skipped() && !displaced; }
};

struct ReportId {
  Slot n = 0;  // A UL slot of the priority's codebook.
  int priority = 0;
  int pool = 0;  // 0 unless feedback is separate.

  auto operator<=>(const ReportId&) const = default;
};

// What a DCI says of PDSCH groups, TS 38.213 9.1.3.3, and what follows from the DCIs before it.
struct GroupFields {
  bool present = false;
  int g = 0;
  std::optional<int> h;  // Taken from another DCI where the fields are not present.
  bool q = false;
  std::optional<int> other_h;
  std::optional<int> other_total_dai;
  std::array<int, 2> toggles = {0, 0};  // Of each group's NFI, this DCI's included.
};

// Whatever asks for HARQ-ACK: a DL DCI, a further cell of a DCI 1_3, or an SPS PDSCH.
struct Reception {
  // An SPS activation is kSps with `has_dci`. kRequest asks for a codebook and has no bit.
  enum Kind : uint8_t { kScheduled, kSps, kSpsRelease, kTciUpdate, kDormancy, kRequest };

  Kind kind = kScheduled;
  uint32_t cell = 0;
  v1::DciFormat format = v1::DCI_FORMAT_1_1;
  Slot feedback_slot = 0;
  int priority = 0;
  int pool = 0;         // coresetPoolIndex if there is a feedback mode, else 0.
  int report_pool = 0;  // The same if that mode is separate, else 0.
  // False if the DCI is missed or the SPS PDSCH is excluded from the codebook.
  bool answered = true;
  bool disabled = false;      // By downlinkHARQ-FeedbackDisabled.
  bool inapplicable = false;  // Of its K1.
  bool pending = false;       // No DCI has given it a slot instead.
  bool unsettled = false;     // The clause does not say whether the slot that it was given holds.

  bool has_dci = true;
  bool detected = true;
  // The monitoring occasion; for SPS that of its activation, if the trace has it.
  std::optional<Time> occasion;
  Slot pdcch_slot = 0;  // In the slots of `cell`.
  int dci = -1;         // The place in trace.dl_dcis.
  bool co_scheduled = false;
  int sub_codebook = 0;
  int T_D = 4;
  std::optional<int> counter_dai;  // Raw fields, one less than the standard's V.
  std::optional<int> total_dai;
  GroupFields group;
  std::optional<uint32_t> type3_index;  // Of a one-shot request.
  std::optional<Slot> retransmit;       // Slot m of clause 9.1.5.
  std::optional<int> delta_PRI;
  int n_CCE = 0;
  int N_CCE = 0;

  std::vector<Pdsch> pdschs;
  int transport_blocks = 1;
  std::array<std::vector<bool>, 2> cbgs;  // HARQ-ACK by transport block; empty if TB-based.
  int cbgs_received = 0;

  std::set<uint32_t> sps_indexes;
  Sliv stand_in;  // Without PDSCH: the symbols that place it in a Type-1 codebook.

  ReportId report() const { return {feedback_slot, priority, report_pool}; }
  bool IsFor(const ReportId& id) const { return !pending && report() == id; }
  // Whether the DAI of a Type-2 codebook counts it.
  bool counted() const { return kind != kSps && kind != kRequest && !disabled && !co_scheduled; }
};

struct Pusch : Transmission {
  bool cancelled = false;
};

// A UL DCI or a configured-grant PUSCH.
struct Grant {
  uint32_t cell = 0;
  bool configured = false;  // True of an activation too.
  bool detected = true;
  std::optional<Time> occasion;  // Of a dynamic grant.
  std::vector<int> dai;          // Raw fields.
  std::vector<int> second_group_dai;
  int priority = 0;
  std::vector<Pusch> puschs;
};

struct Schedule {
  std::vector<Reception> receptions;  // trace.dl_dcis, trace.sps_pdschs, the co-scheduled.
  std::vector<Grant> grants;          // trace.ul_dcis, then trace.cg_puschs.
  std::vector<v1::ProcessState> initial_processes;
};

Schedule Resolve(const Config& config, const v1::Trace& trace, View view);

// The steps of Resolve, in its order.
std::vector<Reception> ResolveReceptions(const Config& config, const v1::Trace& trace, View view);
void ApplySpsRules(const Config& config, std::vector<Reception>& receptions);
void GiveSlotsToPending(const Config& config, std::vector<Reception>& receptions);
void AssignOtherNfi(const Config& config, std::vector<Reception>& receptions);
void FollowNfi(const Config& config, std::vector<Reception>& receptions);
void AssignDai(const Config& config, std::vector<Reception>& receptions);
std::vector<Grant> ResolveGrants(const Config& config, const v1::Trace& trace, View view);

// Whether DCI `a` is counted before DCI `b`, TS 38.213 9.1.3.1.
bool CountedBefore(const Reception& a, const Reception& b);

// Pointers to the receptions that `wanted` accepts, in that order.
template <typename List, typename Predicate>
auto InCountingOrder(List& receptions, Predicate wanted) {
  std::vector<decltype(&receptions.front())> chosen;
  for (auto& r : receptions) {
    if (wanted(r)) chosen.push_back(&r);
  }
  std::sort(chosen.begin(), chosen.end(),
            [](const Reception* a, const Reception* b) { return CountedBefore(*a, *b); });
  return chosen;
}

// From the first symbol of the first repetition to the last of the last.
inline Span SpanOf(const Config& config, uint32_t c, const Pdsch& pdsch) {
  return {SymbolSpan(config.Downlink(c), pdsch.slot, pdsch.sliv).begin,
          SymbolSpan(config.Downlink(c), pdsch.last_slot(), pdsch.sliv).end};
}

// Whether two transmissions of one cell share a symbol of `slot`.
inline bool CollideIn(Slot slot, const Transmission& a, const Transmission& b) {
  return a.valid_slots.contains(slot) && b.valid_slots.contains(slot) &&
         a.sliv.S < b.sliv.S + b.sliv.L && b.sliv.S < a.sliv.S + a.sliv.L;
}

// TS 38.214 5.1 and 6.1: a skipped transmission takes no process.
template <typename T>
void NumberHarqProcesses(uint32_t first, int processes, std::vector<T>& transmissions) {
  int next = static_cast<int>(first);
  for (Transmission& transmission : transmissions) {
    if (transmission.skipped()) continue;
    transmission.harq_process = next;
    next = (next + 1) % processes;
  }
}

}  // namespace harq::reference

#endif  // TESTS_REFERENCE_SCHEDULE_H_
