#include "core/codebook/reporter.h"

#include <algorithm>

#include "core/codebook/type1.h"
#include "core/codebook/type2.h"

namespace harq {
namespace {

// Whether a DAI tells a UE that detected no DL DCI to send HARQ-ACK. It does so on a lone PUSCH
// only: one of several from the same DCI carries what a PUCCH would have (TS 38.213 9).
bool AsksForFeedback(const Context& context, const Grant& grant) {
  const Dai none = context.semi_static ? 0 : 3;
  return grant.count == 1 && grant.repetitions == 1 &&
         std::any_of(grant.dai.begin(), grant.dai.end(),
                     [&](Dai dai) { return dai != kNoDai && dai != none; });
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
  const bool has_feedback =
      context.semi_static ? ContentOf(*slot_, view) != Type1Content::kNothing
                          : std::any_of(slot_->all.begin(), slot_->all.end(),
                                        [&](const Assignment* it) { return view.Answers(*it); });
  if (has_feedback) return preferred;
  if (!context.ue.harq_ack_on_pusch_without_pucch &&
      std::count_if(puschs.begin(), puschs.end(), sent) > 1) {
    return nullptr;
  }
  const OverlappingPusch* asking = std::find_if(puschs.begin(), puschs.end(), [&](const auto& it) {
    return sent(it) && AsksForFeedback(context, *it.grant);
  });
  return asking == puschs.end() ? nullptr : asking;
}

void Reporter::Build(const View& view, Codebook& codebook) const {
  const Context& context = schedule_.context;
  codebook.Start(context.semi_static ? CodebookType::kType1 : CodebookType::kType2,
                 ChoosePusch(view));
  // A DCI must not point at a downlink slot. SPS may, and then goes unanswered (TS 38.213 11.1).
  if (!slot_->sps.empty() && slot_->sps.size() == slot_->all.size() &&
      context.pucch().IsWhollyDownlink(slot_->slot)) {
    codebook.pusch = nullptr;
    return;
  }
  if (context.semi_static) {
    AppendType1(context, *slot_, type1_layout_, view, codebook);
  } else {
    AppendType2(schedule_, *slot_, view, codebook);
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
