#include "core/codebook/reporter.h"

#include <algorithm>

#include "core/codebook/type1.h"
#include "core/codebook/type2.h"

namespace harq {
namespace {

bool SignalsFeedback(const Context& context, const Grant& grant) {
  const Dai none = context.semi_static ? 0 : 3;
  return std::any_of(grant.dai.begin(), grant.dai.end(),
                     [&](Dai dai) { return dai != kNoDai && dai != none; });
}

// A DCI must not point at a downlink slot. SPS may, and then has no PUCCH (TS 38.213 11.1).
bool IsSpsAloneInDownlinkSlot(const Context& context, const FeedbackSlot& slot, const View& view) {
  return !slot.sps.empty() && context.pucch().IsWhollyDownlink(slot.slot) &&
         std::none_of(slot.all.begin(), slot.all.end(), [&](const Assignment* it) {
           return !it->is_periodic() && view.Answers(*it);
         });
}

}  // namespace

void Reporter::MoveTo(const FeedbackSlot& slot) {
  slot_ = &slot;
  if (schedule_.context.semi_static) {
    type1_layout_.Build(schedule_, slot.slot);
  }
}

// With no HARQ-ACK of its own the UE has no PUCCH to overlap, and TS 38.213 9 has it follow a DAI
// only on the slot's single PUSCH, or with a capability.
const OverlappingPusch* Reporter::ChoosePusch(const View& view) const {
  const auto sent = [&](const OverlappingPusch& it) { return view.Sends(*it.grant); };
  const absl::Span<const OverlappingPusch> puschs = slot_->puschs;
  const OverlappingPusch* preferred = std::find_if(puschs.begin(), puschs.end(), sent);
  if (preferred == puschs.end()) return nullptr;
  const Context& context = schedule_.context;
  const bool has_feedback = std::any_of(slot_->all.begin(), slot_->all.end(),
                                        [&](const Assignment* it) { return view.Answers(*it); });
  if (has_feedback) return preferred;
  if (!context.ue.harq_ack_on_pusch_without_pucch &&
      std::count_if(puschs.begin(), puschs.end(), sent) > 1) {
    return nullptr;
  }
  // Only a DAI that signals nothing takes a PUSCH out of the candidates.
  const OverlappingPusch* chosen = std::find_if(puschs.begin(), puschs.end(), [&](const auto& it) {
    return sent(it) && (!it.grant->has_dai() || SignalsFeedback(context, *it.grant));
  });
  return chosen != puschs.end() && chosen->dai_alone_applies ? chosen : nullptr;
}

void Reporter::Build(const View& view, Codebook& codebook) const {
  const Context& context = schedule_.context;
  codebook.Start(context.semi_static ? CodebookType::kType1 : CodebookType::kType2,
                 ChoosePusch(view));
  if (codebook.pusch != nullptr || !IsSpsAloneInDownlinkSlot(context, *slot_, view)) {
    if (context.semi_static) {
      AppendType1(context, *slot_, type1_layout_, view, codebook);
    } else {
      AppendType2(schedule_, *slot_, view, codebook);
    }
  }
  // An empty report still names the channel that its bits would have taken.
  if (codebook.size() == 0 && codebook.pusch == nullptr) {
    const auto* sent = std::find_if(slot_->puschs.begin(), slot_->puschs.end(),
                                    [&](const auto& it) { return view.Sends(*it.grant); });
    if (sent != slot_->puschs.end()) codebook.pusch = sent;
  }
}

bool Reporter::SidesMayDiffer() const {
  const auto differs = [](const Event& event) {
    return !event.DetectedBy(Side::kUe) || event.FateFor(Side::kUe) != event.FateFor(Side::kGnb);
  };
  return std::any_of(slot_->all.begin(), slot_->all.end(),
                     [&](const Assignment* it) { return differs(*it); }) ||
         std::any_of(slot_->puschs.begin(), slot_->puschs.end(),
                     [&](const OverlappingPusch& it) { return differs(*it.grant); });
}

}  // namespace harq
