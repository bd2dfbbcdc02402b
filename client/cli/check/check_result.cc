#include "client/cli/check/check_result.h"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "absl/strings/str_format.h"
#include "client/cli/table.h"
#include "core/import/rrc_tree.h"

namespace harq::cli {
namespace {

const char* NameOfKind(ProblemKind kind) {
  if (kind == ProblemKind::kMismatch) return "mismatch";
  return kind == ProblemKind::kError ? "error" : "warning";
}

std::vector<Problem> InLineOrder(std::vector<Problem> problems) {
  std::stable_sort(problems.begin(), problems.end(),
                   [](const Problem& a, const Problem& b) { return a.line < b.line; });
  return problems;
}

void PrintUe(int rnti, const UeResult& ue, std::ostream& out) {
  out << RntiName(rnti) << ": " << Counted(ue.dcis, "DL DCI") << ", "
      << Counted(ue.count(ReportFate::kMatched), "report") << " matched";
  for (const auto& [fate, text] :
       {std::pair(ReportFate::kMismatched, " did not"),
        std::pair(ReportFate::kNotDetected, " not detected by the gNB"),
        std::pair(ReportFate::kAtEdge, " at an edge or a gap of the log"),
        std::pair(ReportFate::kUnchecked, " not checked")}) {
    if (ue.count(fate) > 0) out << ", " << ue.count(fate) << text;
  }
  out << '\n';
  if (!ue.refusal.empty()) out << "  not checked: " << Printable(ue.refusal) << '\n';
  for (const Problem& problem : InLineOrder(ue.problems)) {
    out << "  line " << problem.line << ": " << NameOfKind(problem.kind) << " " << problem.rule
        << ": " << Printable(problem.message)
        << (problem.clause.empty() ? "" : " (" + problem.clause + ")") << '\n';
  }
}

}  // namespace

void CheckResult::AddProblem(int rnti, Problem problem) {
  UeResult& ue = ues[rnti];
  if (problem.kind == ProblemKind::kError) ++ue.errors;
  if (problem.kind == ProblemKind::kWarning) ++ue.warnings;
  if (++problem_count <= kMaxListedProblems) ue.problems.push_back(std::move(problem));
}

void CheckResult::SkipLine(int64_t line, const std::string& reason, std::string_view text) {
  constexpr size_t kLongest = 200;
  ++skipped_line_count;
  if (skipped_lines.size() == kMaxListedLines) return;
  skipped_lines.push_back({line, reason, std::string(TakeLine(text).substr(0, kLongest))});
}

absl::Status CheckResult::Coverage() const {
  std::string reason;
  for (const auto& [rnti, ue] : ues) {
    if (ue.count(ReportFate::kMatched) + ue.count(ReportFate::kNotDetected) > 0 ||
        (dcis_suffice && ue.dcis > 0) || HasFault()) {
      return absl::OkStatus();
    }
    if (reason.empty()) reason = ue.refusal;
  }
  if (dcis_suffice) reason = "the CSV has no DCI";
  if (reason.empty()) reason = "no DCI has its HARQ-ACK in it; is PHY logging at info or debug?";
  return absl::InvalidArgumentError("nothing could be checked: " + reason);
}

bool CheckResult::HasFault() const {
  return std::any_of(ues.begin(), ues.end(), [](const auto& it) {
    return it.second.errors + it.second.count(ReportFate::kMismatched) > 0;
  });
}

std::string RntiName(int rnti) { return rnti == 0 ? "UE" : absl::StrFormat("RNTI 0x%04x", rnti); }

void PrintCheck(const CheckResult& result, std::ostream& out) {
  for (const auto& [rnti, ue] : result.ues) PrintUe(rnti, ue, out);
  if (result.problem_count > kMaxListedProblems) {
    out << result.problem_count - kMaxListedProblems << " more are counted and not listed\n";
  }
  if (result.skipped_line_count == 0) return;
  out << Counted(result.skipped_line_count, "line") << " not understood\n";
  for (const SkippedLine& skipped : result.skipped_lines) {
    out << "  line " << skipped.line << ": " << Printable(skipped.reason) << "\n    "
        << Printable(skipped.text) << '\n';
  }
}

std::string CheckToJson(const CheckResult& result) {
  using Json = nlohmann::ordered_json;
  Json ues = Json::array();
  for (const auto& [rnti, ue] : result.ues) {
    Json problems = Json::array();
    for (const Problem& it : InLineOrder(ue.problems)) {
      problems.push_back({{"line", it.line},
                          {"slot", it.slot},
                          {"kind", NameOfKind(it.kind)},
                          {"rule", it.rule},
                          {"message", it.message},
                          {"clause", it.clause}});
    }
    ues.push_back({{"rnti", rnti},
                   {"dl_dcis", ue.dcis},
                   {"matched", ue.count(ReportFate::kMatched)},
                   {"mismatched", ue.count(ReportFate::kMismatched)},
                   {"not_detected", ue.count(ReportFate::kNotDetected)},
                   {"at_edge", ue.count(ReportFate::kAtEdge)},
                   {"unchecked", ue.count(ReportFate::kUnchecked)},
                   {"unchecked_reason", ue.refusal},
                   {"errors", ue.errors},
                   {"warnings", ue.warnings},
                   {"problems", problems}});
  }
  Json lines = Json::array();
  for (const SkippedLine& it : result.skipped_lines) {
    lines.push_back({{"line", it.line}, {"reason", it.reason}, {"text", it.text}});
  }
  const Json all = {{"ues", ues},
                    {"not_understood", {{"count", result.skipped_line_count}, {"lines", lines}}}};
  return all.dump(-1, ' ', false, Json::error_handler_t::replace);
}

}  // namespace harq::cli
