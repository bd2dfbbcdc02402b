#include "tests/reference/schedule.h"

namespace harq::reference {

Schedule Resolve(const Config& config, const v1::Trace& trace, View view) {
  Schedule schedule = {ResolveReceptions(config, trace, view),
                       ResolveGrants(config, trace, view),
                       {trace.initial_processes().begin(), trace.initial_processes().end()}};
  std::vector<Reception>& receptions = schedule.receptions;
  ApplySpsRules(config, receptions);
  GiveSlotsToPending(config, receptions);
  if (view == View::kGnb) {
    AssignOtherNfi(config, receptions);
    FollowNfi(config, receptions);
    AssignDai(config, receptions);
    return schedule;
  }
  // The UE reads the fields that the gNB filled in by its own view.
  const Schedule gnb = Resolve(config, trace, View::kGnb);
  for (size_t i = 0; i < receptions.size(); ++i) {
    const Reception& sent = gnb.receptions[i];
    receptions[i].counter_dai = sent.counter_dai;
    receptions[i].total_dai = sent.total_dai;
    receptions[i].group.other_h = sent.group.other_h;
    receptions[i].group.other_total_dai = sent.group.other_total_dai;
  }
  FollowNfi(config, receptions);
  return schedule;
}

}  // namespace harq::reference
