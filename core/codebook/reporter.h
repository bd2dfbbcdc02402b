// The one way to a codebook: the UE's, the gNB's and every supposed one come from here.
#ifndef CORE_CODEBOOK_REPORTER_H_
#define CORE_CODEBOOK_REPORTER_H_

#include "core/codebook/codebook.h"
#include "core/codebook/type1_layouts.h"
#include "core/codebook/view.h"

namespace harq {

const Assignment* LastOneShotRequest(const FeedbackSlot& slot, const View& view);

class Reporter {
 public:
  explicit Reporter(const Schedule& schedule)
      : schedule_(schedule),
        first_pucch_bwp_(schedule.context.primary().first_active_bwp()),
        type1_layouts_(schedule) {}

  // Turns to another slot, which must outlive the calls that follow.
  void MoveTo(const FeedbackSlot& slot);

  // Replaces `codebook` with what a UE sends in the slot, if it detected what `view` says.
  void Build(const View& view, Codebook& codebook) const;

  // The same, had nothing of a higher priority cancelled it.
  void BuildUncancelled(const View& view, Codebook& codebook) const;

  // Whether the UE has a PUCCH before a PUSCH takes its place or TS 38.213 11.1 drops it.
  bool HasPucch(const View& view) const;

  // Whether the UE's codebook can differ from the gNB's at all.
  bool SidesMayDiffer() const {
    return slot_->events_differ_by_side || slot_->has_request ||
           slot_->cancellation[0] != slot_->cancellation[1] || schedule_.context.pdsch_groups ||
           !schedule_.twins.empty();
  }

  const Schedule& schedule() const { return schedule_; }
  const FeedbackSlot& slot() const { return *slot_; }
  const PucchConfig* resources() const { return resources_; }
  const Type1Layout& type1_layout() const { return type1_layouts_.current(); }

 private:
  bool IsPrompted(const View& view) const;
  const OverlappingPusch* ChoosePusch(const View& view) const;
  bool BuildByResource(const View& view, Codebook& codebook) const;
  void Compose(const View& view, const OverlappingPusch* pusch, Codebook& codebook) const;
  void AppendRetransmission(const View& view, Codebook& codebook) const;

  const Schedule& schedule_;
  const Bwp& first_pucch_bwp_;
  const FeedbackSlot* slot_ = nullptr;
  const PucchConfig* resources_ = nullptr;
  Type1Layouts type1_layouts_;
};

}  // namespace harq

#endif  // CORE_CODEBOOK_REPORTER_H_
