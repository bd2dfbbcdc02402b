#include "core/codebook/type2.h"

#include "core/codebook/sps.h"
#include "core/codebook/type2_walk.h"

namespace harq {

void AppendType2(const Schedule& schedule, const FeedbackSlot& slot, const View& view,
                 Codebook& codebook) {
  const Grant* grant = codebook.grant();
  const bool has_sps =
      !slot.sps.empty() && std::any_of(slot.sps.begin(), slot.sps.end(),
                                       [&](const Assignment* sps) { return view.Answers(*sps); });
  const auto append = [&](uint8_t index) {
    SubCodebook sub{.dcis = slot.dcis[index], .index = index, .closing = {}};
    if (grant != nullptr && grant->dai[index] != kNoDai)
      sub.closing = {grant->dai[index], true, index == 1 || !has_sps};
    AppendSubCodebook(schedule, slot, sub, view, codebook);
  };
  append(0);
  if (has_sps) AppendSpsBits(slot.sps, view, "TS 38.213 9.1.3.1", nullptr, codebook);
  if (schedule.context.codebooks[slot.priority].WidthsOn(codebook.channel()).second > 0) append(1);
}

}  // namespace harq
