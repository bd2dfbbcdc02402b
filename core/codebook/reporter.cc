#include "core/codebook/reporter.h"

#include <algorithm>

#include "core/codebook/enhanced_type2.h"
#include "core/codebook/pucch_choice.h"
#include "core/codebook/type1.h"
#include "core/codebook/type2.h"
#include "core/codebook/type3.h"
#include "core/schedule/read_requests.h"

namespace harq {
namespace {

bool SignalsFeedback(const Context& context, const Grant& grant) {
  const Dai none = context.codebooks[grant.priority].semi_static ? 0 : 3;
  const auto signals = [&](Dai dai) { return dai != kNoDai && dai != none; };
  return std::any_of(grant.dai.begin(), grant.dai.end(), signals) ||
         std::any_of(grant.second_group_dai.begin(), grant.second_group_dai.end(), signals);
}

// A DCI must not point at downlink symbols. SPS may, and then has no PUCCH (TS 38.213 11.1).
[[gnu::noinline]] bool IsSpsAlone(const FeedbackSlot& slot, const View& view) {
  return !slot.sps.empty() &&
         std::none_of(slot.all.begin(), slot.all.end(), [&](const Assignment* it) {
           return (!it->is_periodic() || it->is_request()) && view.IsPromptedBy(*it);
         });
}

}  // namespace

const Assignment* LastOneShotRequest(const FeedbackSlot& slot, const View& view) {
  if (!slot.has_request) return nullptr;
  return LastDci(slot, view, [](const Assignment& it) { return it.type3 >= 0; });
}

void Reporter::MoveTo(const FeedbackSlot& slot) {
  const Context& context = schedule_.context;
  slot_ = &slot;
  const Bwp& pucch_bwp =
      schedule_.bwps.empty()
          ? first_pucch_bwp_
          : schedule_.bwps.Active(context.primary(), true, WindowOf(context, slot).start);
  resources_ = pucch_bwp.pucch[slot.priority].get();
  if (context.codebooks[slot.priority].semi_static) type1_layouts_.MoveTo(slot);
}

bool Reporter::IsPrompted(const View& view) const {
  return std::any_of(slot_->all.begin(), slot_->all.end(),
                     [&](const Assignment* it) { return view.IsPromptedBy(*it); });
}

// With no HARQ-ACK of its own the UE has no PUCCH to overlap, and TS 38.213 9 has it follow a DAI
// only on the slot's single PUSCH, or with a capability.
[[gnu::noinline]] const OverlappingPusch* Reporter::ChoosePusch(const View& view) const {
  const auto sent = [&](const OverlappingPusch& it) { return view.Sends(*it.grant); };
  const absl::Span<const OverlappingPusch> puschs = slot_->puschs;
  const OverlappingPusch* preferred = std::find_if(puschs.begin(), puschs.end(), sent);
  if (preferred == puschs.end()) return nullptr;
  const Context& context = schedule_.context;
  if (IsPrompted(view)) return preferred;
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

// TS 38.213 9.1.5.
[[gnu::noinline]] void Reporter::AppendRetransmission(const View& view, Codebook& codebook) const {
  const Assignment* request = LastDci(*slot_, view, [](const Assignment& it) {
    return it.purpose == Purpose::kCodebookRetransmission;
  });
  if (request == nullptr) return;
  const FeedbackSlot* earlier = schedule_.Find(RetransmittedReport(schedule_.context, *request));
  if (earlier == nullptr || earlier->key() >= slot_->key() ||
      LastOneShotRequest(*earlier, view) != nullptr)
    return;
  Reporter reporter(schedule_);
  reporter.MoveTo(*earlier);
  Codebook first(codebook.with_sources());
  reporter.BuildUncancelled(view, first);
  codebook.AppendRetransmitted(first);
  codebook.look_back_steps += first.look_back_steps + first.size() + std::ssize(earlier->all) +
                              std::ssize(earlier->puschs) + Type1Layout::StepsPerBuild(schedule_);
}

void Reporter::Compose(const View& view, const OverlappingPusch* pusch, Codebook& codebook) const {
  const Context& context = schedule_.context;
  if (const Assignment* request = LastOneShotRequest(*slot_, view)) {
    codebook.Start(CodebookType::kType3, pusch);
    return AppendType3(schedule_, *slot_, context.type3[request->type3], view, codebook);
  }
  if (context.codebooks[slot_->priority].semi_static) {
    codebook.Start(CodebookType::kType1, pusch);
    AppendType1(context, *slot_, type1_layout(), view, codebook);
  } else if (context.pdsch_groups) {
    codebook.Start(CodebookType::kType2Enhanced, pusch);
    AppendEnhancedType2(schedule_, *slot_, view, codebook);
  } else {
    codebook.Start(CodebookType::kType2, pusch);
    AppendType2(schedule_, *slot_, view, codebook);
  }
  if (slot_->has_request) AppendRetransmission(view, codebook);
}

// False if the trace does not determine the resource.
[[gnu::noinline]] bool Reporter::BuildByResource(const View& view, Codebook& codebook) const {
  const Context& context = schedule_.context;
  if (!IsPrompted(view)) return false;
  Compose(view, nullptr, codebook);
  if (codebook.size() > 0)
    codebook.pucch = ChoosePucch(context, *resources_, *slot_, view, codebook.size());
  if (codebook.pucch.resource == nullptr) return false;
  const TimeSpan span = context.pucch().numerology().SpanOf(slot_->slot, codebook.pucch.symbols);
  const auto* pusch =
      std::find_if(slot_->puschs.begin(), slot_->puschs.end(), [&](const OverlappingPusch& it) {
        return view.Sends(*it.grant) && it.span().Overlaps(span);
      });
  if (pusch != slot_->puschs.end()) {
    Compose(view, pusch, codebook);
  } else if (((context.pucch().DownlinkSymbols(slot_->slot) & codebook.pucch.symbols.mask()) != 0 ||
              context.primary().ssb.Overlaps(span)) &&
             IsSpsAlone(*slot_, view)) {
    codebook.Start(codebook.type, nullptr);
  }
  return true;
}

void Reporter::BuildUncancelled(const View& view, Codebook& codebook) const {
  codebook.look_back_steps = 0;
  if (codebook.pucch.attempted) codebook.pucch = {};
  if (resources_ != nullptr && BuildByResource(view, codebook)) return;
  Compose(view, slot_->puschs.empty() ? nullptr : ChoosePusch(view), codebook);
  if (codebook.pusch != nullptr) return;
  if (!slot_->sps.empty() && IsWhollyDownlink(schedule_.context, *slot_) &&
      IsSpsAlone(*slot_, view)) {
    codebook.Start(
        codebook.type == CodebookType::kType1Fallback ? CodebookType::kType1 : codebook.type,
        nullptr);
  }
  if (codebook.size() > 0) return;
  // An empty report still names the channel that its bits would have taken.
  const auto* sent = std::find_if(slot_->puschs.begin(), slot_->puschs.end(),
                                  [&](const auto& it) { return view.Sends(*it.grant); });
  if (sent != slot_->puschs.end()) codebook.pusch = sent;
}

// The plain Type-2 path is inlined whole: a report of one DCI would otherwise go mostly on calls.
[[gnu::flatten]] void Reporter::Build(const View& view, Codebook& codebook) const {
  BuildUncancelled(view, codebook);
  if (slot_->cancellation[static_cast<int>(view.side())] != Cancellation::kCertain) return;
  codebook.Start(codebook.type, codebook.pusch);
  codebook.cancelled = true;
}

bool Reporter::HasPucch(const View& view) const {
  if (!IsPrompted(view)) return false;
  Codebook codebook(false);
  Compose(view, nullptr, codebook);
  return codebook.size() > 0;
}

}  // namespace harq
