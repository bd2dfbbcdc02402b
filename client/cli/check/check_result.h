// What harq check found. Its size is bounded, however long the log.
#ifndef CLIENT_CLI_CHECK_CHECK_RESULT_H_
#define CLIENT_CLI_CHECK_CHECK_RESULT_H_

#include <array>
#include <map>
#include <ostream>
#include <string>
#include <vector>

#include "client/cli/exit_status.h"
#include "client/cli/picture/picture.h"

namespace harq::cli {

inline constexpr int kMaxListedProblems = 1000;
inline constexpr size_t kMaxListedLines = 20;

enum class ProblemKind : uint8_t { kMismatch, kError, kWarning };

struct Problem {
  ProblemKind kind;
  int64_t line;
  int64_t slot;
  std::string rule;  // a Rule or a CauseKind, by name
  std::string message;
  std::string clause = {};
};

// What became of one slot's report.
enum class ReportFate : uint8_t { kNone, kMatched, kMismatched, kNotDetected, kAtEdge, kUnchecked };

struct UeResult {
  int64_t count(ReportFate fate) const { return reports[static_cast<size_t>(fate)]; }

  int64_t dcis = 0;
  std::array<int64_t, 6> reports = {};  // by ReportFate
  int64_t errors = 0;
  int64_t warnings = 0;
  std::string refusal;  // the first reason why a report went unchecked
  std::vector<Problem> problems;
};

struct SkippedLine {
  int64_t line;
  std::string reason;
  std::string text;
};

struct CheckResult {
  void AddProblem(int rnti, Problem problem);
  void SkipLine(int64_t line, const std::string& reason, std::string_view text);

  // Not OK if nothing could be checked.
  absl::Status Coverage() const;
  bool HasFault() const;

  std::map<int, UeResult> ues;  // by RNTI
  int64_t problem_count = 0;
  int64_t skipped_line_count = 0;
  std::vector<SkippedLine> skipped_lines;
  bool dcis_suffice = false;  // a trace with no reports is still checked against the rules

  // For --html: the first stretch of the log, and the first few with a fault.
  bool draw = false;
  int drawn = 0;
  Picture picture;
};

void PrintCheck(const CheckResult& result, std::ostream& out);
std::string CheckToJson(const CheckResult& result);
std::string RntiName(int rnti);

}  // namespace harq::cli

#endif  // CLIENT_CLI_CHECK_CHECK_RESULT_H_
