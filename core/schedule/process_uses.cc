#include "core/schedule/process_uses.h"

#include <algorithm>
#include <limits>
#include <tuple>

#include "core/refusal.h"

namespace harq {

absl::Status ListProcessUses(Schedule& schedule) {
  bool requested = false;
  bool with_ndi = false;
  for (const Assignment& it : schedule.assignments) {
    requested |= it.type3 >= 0;
    with_ndi |= it.type3 >= 0 && schedule.context.type3[it.type3].ndi;
  }
  if (!requested) return absl::OkStatus();
  std::vector<ProcessUse>& uses = schedule.process_uses;
  for (const Assignment& state : schedule.initial_states) {
    uses.push_back({state.cell->position * 32 + state.harq_process,
                    std::numeric_limits<Tick>::min(), &state, 0});
  }
  for (const Assignment& it : schedule.assignments) {
    if (with_ndi && !it.ndi_known) {
      return Invalid(FieldPath(it.Path().c_str()),
                     "needs tb1_ndi, and tb2_ndi for a second TB, on each of its cells: the trace "
                     "requests a Type-3 codebook with NDI");
    }
    ForEachTransmission(it, [&](const Transmission& pdsch) {
      if (it.repetitions > 1 && !uses.empty() && uses.back().assignment == &it) uses.pop_back();
      uses.push_back(
          {it.cell->position * 32 + it.ProcessOf(pdsch.item), pdsch.span().end, &it, pdsch.item});
    });
  }
  // The rest of the key only keeps the order of the request from mattering.
  const auto key = [](const ProcessUse& it) {
    const Assignment& pdsch = *it.assignment;
    return std::tuple(it.process, it.end, pdsch.has_dci(), pdsch.pdcch.start, pdsch.pool,
                      pdsch.CountedAt(), pdsch.configs, pdsch.blocks_acked, pdsch.report.key());
  };
  std::sort(uses.begin(), uses.end(),
            [&](const ProcessUse& a, const ProcessUse& b) { return key(a) < key(b); });
  return absl::OkStatus();
}

}  // namespace harq
