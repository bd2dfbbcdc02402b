// Which DCIs count as detected while a codebook is built.
#ifndef CORE_CODEBOOK_VIEW_H_
#define CORE_CODEBOOK_VIEW_H_

#include <algorithm>

#include "core/schedule/schedule.h"

namespace harq {

class View {
 public:
  explicit View(Side side) : side_(side) {}

  // A UE that missed just these of a report's DCIs, whatever the trace says. They must be in the
  // order of their addresses, and outlive the view.
  static View Missing(const ReportId& report, Assignments missed) {
    View view(Side::kUe);
    view.supposed_ = true;
    view.report_key_ = report.key();
    view.missed_ = missed;
    return view;
  }

  Side side() const { return side_; }
  bool supposed() const { return supposed_; }

  // Whether the DCI was received at all.
  bool Hears(const Assignment& dci) const {
    if (!supposed_ || dci.report.key() != report_key_) return dci.DetectedBy(side_);
    return !dci.discarded && !std::binary_search(missed_.begin(), missed_.end(), &dci.leader());
  }

  // Whether it was received and is taken to belong to its report.
  bool Detects(const Assignment& dci) const { return !dci.IsHiddenFrom(side_) && Hears(dci); }

  Fate FateOf(const Assignment& sps) const {
    if (!supposed_ || !sps.has_dci()) return sps.FateFor(side_);
    return Detects(sps) ? sps.FateFor(Side::kGnb) : Fate::kAbsent;
  }

  // Whether the UE has HARQ-ACK for it.
  bool Answers(const Assignment& assignment) const {
    if (!assignment.has_feedback || assignment.lost_to_bwp_switch) return false;
    return assignment.is_periodic() ? FateOf(assignment) != Fate::kAbsent : Detects(assignment);
  }

  // Whether it gives the UE a report to send.
  bool IsPromptedBy(const Assignment& assignment) const {
    return Answers(assignment) || (assignment.is_request() && Detects(assignment));
  }

  bool Sends(const Grant& grant) const {
    return grant.is_periodic() ? grant.FateFor(side_) == Fate::kKept : grant.DetectedBy(side_);
  }

 private:
  Side side_;
  bool supposed_ = false;
  int64_t report_key_ = 0;
  Assignments missed_;
};

}  // namespace harq

#endif  // CORE_CODEBOOK_VIEW_H_
