#include "client/cli/check/window.h"

#include <re2/re2.h>

#include <algorithm>

#include "client/cli/print_evaluation.h"
#include "client/cli/table.h"
#include "core/refusal.h"

namespace harq::cli {
namespace {

constexpr int kMaxDrawnWindows = 8;

const RE2& EventPath() {
  static const RE2 path(R"(((?:trace\.)?(dl|ul)_dcis\[(\d+)\]))");
  return path;
}

// The rules that a DCI missing from the log would seem to break.
bool DependsOnCount(v1::Rule rule) {
  return rule == v1::RULE_COUNTER_DAI || rule == v1::RULE_TOTAL_DAI || rule == v1::RULE_UL_DAI ||
         rule == v1::RULE_SIZE_MISMATCH;
}

class WindowJudge {
 public:
  WindowJudge(const Window& window, SlotRange range, Judgement& judgement)
      : window_(window), range_(range), slots_(judgement.slots), response_(judgement.response) {}

  void Run() {
    for (int i = 0; i < response_.dl_dcis_size(); ++i) {
      const int64_t slot = response_.dl_dcis(i).feedback_slot();
      if (range_.Contains(slot)) ++slots_[{slot}].dcis;
    }
    for (v1::Report& report : *response_.mutable_reports()) {
      const ReportFate fate = range_.Contains(report.slot()) ? FateOf(report) : ReportFate::kNone;
      if (fate != ReportFate::kNone) slots_[ReportPlace::Of(report)].fate = fate;
      if (fate == ReportFate::kMismatched) {
        slots_[ReportPlace::Of(report)].problems.push_back(Mismatch(report));
      } else if (report.has_verdict() && !report.verdict().matches()) {
        report.clear_verdict();
      }
    }
    auto& findings = *response_.mutable_findings();
    findings.erase(std::remove_if(findings.begin(), findings.end(),
                                  [&](const v1::Finding& it) { return !Blame(it); }),
                   findings.end());
    for (const Problem& misfit : window_.misfits) {
      if (range_.Contains(misfit.slot)) slots_[{misfit.slot}].problems.push_back(misfit);
    }
  }

 private:
  bool IsIncomplete(int64_t slot) const {
    return std::any_of(window_.incomplete.begin(), window_.incomplete.end(),
                       [&](const SlotRange& it) { return it.Contains(slot); });
  }

  ReportFate FateOf(const v1::Report& report) const {
    const auto seen = window_.observed.find(ReportPlace::Of(report));
    if (seen == window_.observed.end()) {
      if (report.bits().empty()) return ReportFate::kNone;
      if (report.slot() >= window_.reports_end) return ReportFate::kAtEdge;
    } else {
      const ObservedOrigin& origin = seen->second;
      const v1::Verdict& verdict = report.verdict();
      if (origin.not_detected) {
        const bool expected = origin.size_known
                                  ? verdict.observed_bits().size() == report.gnb_size()
                                  : report.gnb_size() > 0;
        if (expected) return ReportFate::kNotDetected;
      } else if (verdict.matches() ||
                 (origin.order == BitOrder::kEither &&
                  verdict.best_cause().kind() == v1::CAUSE_KIND_REVERSED_BITS)) {
        return ReportFate::kMatched;
      }
    }
    return IsIncomplete(report.slot()) ? ReportFate::kAtEdge : ReportFate::kMismatched;
  }

  // The line of the last DCI that points to the slot, or of the grant of its PUSCH.
  int64_t LineThatAsksFor(uint32_t slot) const {
    for (int i = response_.dl_dcis_size(); i-- > 0;) {
      if (response_.dl_dcis(i).feedback_slot() == slot) return window_.dl_lines[i];
    }
    for (int i = 0; i < response_.ul_dcis_size(); ++i) {
      if (PuschSlot(i) == slot) return window_.ul_lines[i];
    }
    return 0;
  }

  int64_t PuschSlot(int dci) const {
    const auto& puschs = response_.ul_dcis(dci).puschs();
    return puschs.empty() ? window_.trace.ul_dcis(dci).slot() : puschs[0].slot();
  }

  Problem Mismatch(const v1::Report& report) const {
    const std::string due = report.bits().empty() ? "no HARQ-ACK"
                            : window_.trace.crc_unknown()
                                ? Counted(std::ssize(report.bits()), "bit")
                                : report.bits();
    const std::string start = absl::StrCat("slot ", PlaceOfReport(report), " should have ", due);
    const auto seen = window_.observed.find(ReportPlace::Of(report));
    if (seen == window_.observed.end()) {
      return {ProblemKind::kMismatch, LineThatAsksFor(report.slot()), report.slot(),
              v1::CauseKind_Name(v1::CAUSE_KIND_NO_REPORT), start + ", and the log has none there"};
    }
    const v1::Verdict& verdict = report.verdict();
    if (seen->second.not_detected) {
      return {ProblemKind::kMismatch, seen->second.line, report.slot(),
              v1::CauseKind_Name(v1::CAUSE_KIND_UNEXPLAINED),
              absl::StrCat(start, ", and the gNB listened for ",
                           Counted(std::ssize(verdict.observed_bits()), "bit"))};
    }
    return {ProblemKind::kMismatch, seen->second.line, report.slot(),
            v1::CauseKind_Name(verdict.best_cause().kind()),
            absl::StrCat(start, ", and has \"", verdict.observed_bits(), "\". ",
                         WithLines(verdict.best_cause().text(), window_))};
  }

  // Adds the finding to its slot, unless it is outside the range or the log's own gap explains it.
  bool Blame(const v1::Finding& finding) {
    int64_t slot = std::max<int64_t>(range_.first, 0);
    int64_t line = 0;
    std::string link;
    int index = 0;
    if (RE2::PartialMatch(finding.path(), EventPath(), nullptr, &link, &index)) {
      slot = link == "dl" ? response_.dl_dcis(index).feedback_slot() : PuschSlot(index);
      line = (link == "dl" ? window_.dl_lines : window_.ul_lines)[index];
    }
    const bool counts = DependsOnCount(finding.rule());
    if (!range_.Contains(slot) || (counts && IsIncomplete(slot))) return false;
    // A UE does not log the DCIs that it missed.
    const bool error = finding.severity() == v1::SEVERITY_ERROR && !(counts && window_.from_ue);
    slots_[{slot}].problems.push_back({error ? ProblemKind::kError : ProblemKind::kWarning, line,
                                       slot, v1::Rule_Name(finding.rule()),
                                       WithLines(finding.message(), window_), finding.clause()});
    return true;
  }

  const Window& window_;
  SlotRange range_;
  std::map<ReportPlace, SlotOutcome>& slots_;
  v1::EvaluateResponse& response_;
};

void DrawWindow(int rnti, const v1::RrcContext& rrc, const Window& window,
                const v1::EvaluateResponse& response, CheckResult& result) {
  v1::EvaluateRequest request;
  *request.mutable_rrc() = rrc;
  *request.mutable_trace() = window.trace;
  std::map<std::string, std::string> origins;
  for (const auto& [list, lines] :
       {std::pair("dl", &window.dl_lines), std::pair("ul", &window.ul_lines)}) {
    for (size_t i = 0; i < lines->size(); ++i) {
      origins[absl::StrCat("trace.", list, "_dcis[", i, "]")] = absl::StrCat("line ", (*lines)[i]);
    }
  }
  const std::string from =
      window.dl_lines.empty() ? "" : absl::StrCat(", from line ", window.dl_lines[0]);
  if (result.picture.Add(RntiName(rnti) + from, request, response, origins).ok()) ++result.drawn;
}

}  // namespace

bool SlotOutcome::HasFault() const {
  return std::any_of(problems.begin(), problems.end(),
                     [](const Problem& it) { return it.kind != ProblemKind::kWarning; });
}

absl::StatusOr<Judgement> Judge(const Oracle& oracle, const Window& window, SlotRange range) {
  Judgement judgement;
  HARQ_RETURN_IF_ERROR(oracle.Evaluate(window.trace, {}, judgement.response));
  WindowJudge(window, range, judgement).Run();
  return judgement;
}

void Record(int rnti, const v1::RrcContext& rrc, const Window& window, Judgement& judgement,
            CheckResult& result) {
  if (judgement.slots.empty()) return;
  UeResult& ue = result.ues[rnti];
  bool fault = false;
  for (auto& [slot, outcome] : judgement.slots) {
    fault = fault || outcome.HasFault();
    ue.dcis += outcome.dcis;
    ++ue.reports[static_cast<size_t>(outcome.fate)];
    for (Problem& problem : outcome.problems) result.AddProblem(rnti, std::move(problem));
  }
  if (result.draw && result.drawn < (fault ? kMaxDrawnWindows : 1)) {
    DrawWindow(rnti, rrc, window, judgement.response, result);
  }
}

std::string WithLines(std::string message, const Window& window) {
  re2::StringPiece path;
  std::string link;
  size_t index = 0;
  while (RE2::PartialMatch(message, EventPath(), &path, &link, &index)) {
    const std::vector<int64_t>& lines = link == "dl" ? window.dl_lines : window.ul_lines;
    if (index >= lines.size()) break;
    const size_t start = path.data() - message.data();
    if (message[start + path.size()] == '.') message.replace(start + path.size(), 1, ", ");
    message.replace(start, path.size(), absl::StrCat("line ", lines[index]));
  }
  return message;
}

}  // namespace harq::cli
