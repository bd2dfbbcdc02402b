#include "core/schedule/bwp_loss.h"

namespace harq {
namespace {

struct BwpLoss {
  bool downlink = false;
  bool uplink = false;
};

[[gnu::noinline]] BwpLoss BwpLossOf(const Schedule& schedule, const Assignment& assignment,
                                    const ReportId& id) {
  const Context& context = schedule.context;
  const Tick report = WindowOf(context, id).start;
  const BwpChange* downlink = schedule.bwps.LastChange(*assignment.cell, false, report);
  const BwpChange* uplink = schedule.bwps.LastChange(context.primary(), true, report);
  if (downlink == nullptr && uplink == nullptr) return {};
  Tick time = assignment.pdcch.start;
  if (context.codebooks[assignment.priority].semi_static) {
    if (schedule.options.Has(Variant::kType1AllBwps)) return {};
    time = assignment.numerology().StartOf(assignment.count == 0
                                               ? assignment.SlotOfPdcch()
                                               : assignment.LastSlotOf(assignment.count - 1));
  } else if (assignment.is_periodic() || (downlink != nullptr && downlink->trigger == time &&
                                          assignment.leader().followers == 0)) {
    return {};
  } else if (downlink != nullptr && downlink->trigger == time) {
    downlink = nullptr;
  }
  return {downlink != nullptr && downlink->start > time, uplink != nullptr && uplink->start > time};
}

}  // namespace

bool IsLostToBwpSwitch(const Schedule& schedule, const Assignment& assignment, const ReportId& id) {
  const BwpLoss loss = BwpLossOf(schedule, assignment, id);
  return loss.downlink || loss.uplink;
}

void ResolveBwpLoss(const Schedule& schedule, Assignment& assignment) {
  if (schedule.bwps.empty() || !assignment.report.has_slot()) return;
  const BwpLoss loss = BwpLossOf(schedule, assignment, assignment.report);
  // The field of a DCI 1_3 stays, with NACK for the cell that changed.
  const bool keeps_field = assignment.leader().followers > 0 &&
                           !schedule.context.codebooks[assignment.priority].semi_static;
  assignment.nacked_by_bwp_switch = keeps_field && loss.downlink;
  assignment.lost_to_bwp_switch = loss.uplink || (loss.downlink && !keeps_field);
}

}  // namespace harq
