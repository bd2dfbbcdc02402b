#include "core/schedule/periodic.h"

#include <algorithm>
#include <bitset>
#include <tuple>

#include "core/refusal.h"
#include "core/schedule/transmissions.h"

namespace harq {
namespace {

constexpr std::array kSides = {Side::kUe, Side::kGnb};

Fate& FateOf(Event& event, Side side) { return event.fates[static_cast<int>(side)]; }

// One event in the life of one configuration.
struct Step {
  int config;  // cell and index in one number
  Tick time;
  Event* event;
};

// The last transmission of a configuration that starts before `time`; null if there is none.
const Step* LastBefore(absl::Span<const Step> life, Tick time) {
  const Step* next = std::partition_point(life.begin(), life.end(),
                                          [&](const Step& step) { return step.time < time; });
  return next == life.begin() ? nullptr : next - 1;
}

// Returns when an SPS release takes effect. It takes a PDSCH of its own slot with it if both are
// answered in one report (TS 38.213 9.1). In a Type-1 codebook it sits where the PDSCH of its
// lowest configuration would (9.1.2.1), so it borrows that PDSCH's symbols.
Tick PlaceRelease(Assignment& release, int index, absl::Span<const Step> life) {
  const Tick start = release.numerology().StartOf(release.SlotOfPdcch());
  const Tick end = release.numerology().StartOf(release.SlotOfPdcch() + 1);
  const Step* last = LastBefore(life, end);
  if (last == nullptr) return end - 1;
  const auto& pdsch = static_cast<const Assignment&>(*last->event);
  if (index == release.config_index()) release.row.first.symbols = pdsch.SymbolsOf(0);
  return last->time >= start && pdsch.report.key() == release.report.key() ? start - 1 : end - 1;
}

Tick PlaceRelease(Grant& release, int /*index*/, absl::Span<const Step> /*life*/) {
  return release.pdcch.start;
}

bool IsEarlier(const Step& a, const Step& b) {
  return std::tuple(a.config, a.time, a.event->purpose, a.event->missed) <
         std::tuple(b.config, b.time, b.event->purpose, b.event->missed);
}

template <typename Events>
std::vector<Step> ListSteps(Events& events) {
  const auto config_of = [](const Event& event, int index) {
    return event.cell->position * 16 + index;
  };
  std::vector<Step> steps;
  for (Event& event : events) {
    if (!event.is_periodic()) continue;
    steps.push_back({config_of(event, event.config_index()), event.ConfiguredSpan().start, &event});
  }
  std::sort(steps.begin(), steps.end(), IsEarlier);
  const auto transmissions = std::ssize(steps);
  for (auto& event : events) {
    if (event.purpose != Purpose::kRelease) continue;
    for (unsigned rest = event.configs; rest != 0; rest &= rest - 1) {
      const int index = std::countr_zero(rest);
      const Step key{config_of(event, index), 0, &event};
      const auto [first, last] =
          std::equal_range(steps.data(), steps.data() + transmissions, key,
                           [](const Step& a, const Step& b) { return a.config < b.config; });
      steps.push_back(
          {key.config, PlaceRelease(event, index, absl::MakeConstSpan(first, last)), &event});
    }
  }
  std::sort(steps.begin(), steps.end(), IsEarlier);
  return steps;
}

// Follows one configuration through its activations and releases.
class Life {
 public:
  absl::Status Follow(const Step& step) {
    Event& event = *step.event;
    if (event.purpose == Purpose::kRelease) {
      for (const Side side : kSides) {
        if (event.DetectedBy(side)) active_[static_cast<int>(side)] = false;
      }
      return absl::OkStatus();
    }
    if (last_ != nullptr && last_->ConfiguredSpan().start == step.time) {
      return Invalid(FieldPath(event.Path().c_str()), "is the same transmission as ",
                     last_->Path());
    }
    if (event.purpose == Purpose::kActivation) {
      if (!event.DetectedBy(Side::kUe) && last_ != nullptr && active_[0]) {
        return NotModelled(FieldPath(event.Path().c_str()),
                           "a lost re-activation, which leaves the UE on the old occasions,");
      }
      activation_ = &event;
      for (const Side side : kSides) active_[static_cast<int>(side)] = event.DetectedBy(side);
    }
    event.activation = activation_;
    for (const Side side : kSides) {
      if (!active_[static_cast<int>(side)] || event.usable == 0)
        FateOf(event, side) = Fate::kAbsent;
    }
    last_ = &event;
    return absl::OkStatus();
  }

 private:
  // By Side. A trace may begin after the activation, so a configuration starts out active.
  std::array<bool, 2> active_ = {true, true};
  const Event* activation_ = nullptr;
  const Event* last_ = nullptr;
};

absl::Status FollowLives(const std::vector<Step>& steps) {
  Life life;
  for (size_t i = 0; i < steps.size(); ++i) {
    if (i > 0 && steps[i].config != steps[i - 1].config) life = Life();
    HARQ_RETURN_IF_ERROR(life.Follow(steps[i]));
  }
  return absl::OkStatus();
}

// TS 38.214 5.1: among the SPS PDSCHs of a slot the lowest index wins, up to the number that the
// UE takes, and a scheduled PDSCH displaces what it overlaps. A PUSCH does the latter too (6.1).
// An aggregated PDSCH gets the best fate of its repetitions.
template <typename Events>
void ResolveOverlaps(const std::vector<Transmission>& transmissions, Side side, int max_per_slot,
                     Events& events) {
  // The PUSCH of an activation is a configured one (TS 38.321 5.4.1).
  const auto is_scheduled = [](const Event& it) {
    return it.has_dci() && !(it.uplink && it.is_periodic());
  };
  std::vector<Fate> best(events.size(), Fate::kAbsent);
  ForEachRun(transmissions, InSameSlot, [&](absl::Span<const Transmission> slot) {
    SymbolMask scheduled = 0;
    SymbolMask chosen = 0;
    int chosen_count = 0;
    for (const Transmission& it : slot) {
      if (is_scheduled(*it.event) && it.event->DetectedBy(side)) scheduled |= it.symbols.mask();
    }
    for (const Transmission& transmission : slot) {
      const auto& event = static_cast<const typename Events::value_type&>(*transmission.event);
      const SymbolMask symbols = transmission.symbols.mask();
      if (is_scheduled(event) || event.FateFor(side) == Fate::kAbsent) continue;
      if (!event.uplink && ((chosen & symbols) != 0 || chosen_count == max_per_slot)) continue;
      chosen |= symbols;
      ++chosen_count;
      Fate& fate = best[&event - events.data()];
      fate = std::min(fate, (scheduled & symbols) != 0 ? Fate::kCancelled : Fate::kKept);
    }
  });
  for (size_t i = 0; i < events.size(); ++i) {
    if (!is_scheduled(events[i])) FateOf(events[i], side) = best[i];
  }
}

// The transmissions in each slot that has a periodic one, and in a few others: most slots have
// none, and need no sorting.
template <typename Events>
std::vector<Transmission> ListNearPeriodic(const Events& events) {
  std::bitset<4096> has_periodic;
  const auto hash = [&](const Transmission& it) {
    return static_cast<size_t>(it.slot * 33 + it.cell_position) % has_periodic.size();
  };
  for (const Event& event : events) {
    if (!event.is_periodic()) continue;
    ForEachTransmission(event, [&](const Transmission& it) { has_periodic[hash(it)] = true; });
  }
  return ListTransmissions(events,
                           [&](const Transmission& it) { return has_periodic.test(hash(it)); });
}

template <typename Events>
absl::Status Resolve(Events& events, int max_per_slot) {
  HARQ_RETURN_IF_ERROR(FollowLives(ListSteps(events)));
  const std::vector<Transmission> transmissions = ListNearPeriodic(events);
  for (const Side side : kSides) ResolveOverlaps(transmissions, side, max_per_slot, events);
  return absl::OkStatus();
}

}  // namespace

absl::Status ResolvePeriodicEvents(Schedule& schedule) {
  const int max_per_slot = schedule.context.ue.max_pdschs_per_slot;
  if (schedule.has_sps) HARQ_RETURN_IF_ERROR(Resolve(schedule.assignments, max_per_slot));
  const bool has_configured_grant = std::any_of(schedule.grants.begin(), schedule.grants.end(),
                                                [](const Grant& it) { return it.is_periodic(); });
  return has_configured_grant ? Resolve(schedule.grants, max_per_slot) : absl::OkStatus();
}

}  // namespace harq
