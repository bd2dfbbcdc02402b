#include "client/cli/check/check_command.h"

#include <unistd.h>

#include <filesystem>
#include <iostream>

#include "client/cli/check/dci_csv.h"
#include "client/cli/check/log_checker.h"
#include "client/cli/json.h"
#include "client/cli/line_reader.h"
#include "client/cli/tshark.h"
#include "core/refusal.h"

namespace harq::cli {
namespace {

constexpr int64_t kLastLineForCsvHeader = 20;  // below a title and notes

// On standard error, if that is a terminal.
class ProgressBar {
 public:
  explicit ProgressBar(const std::string& path) {
    std::error_code unknown;
    total_ = std::filesystem::file_size(path, unknown);
    if (unknown) total_ = 0;
  }
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar() {
    if (shown_ > 0) std::cerr << "\r\x1b[K";
  }

  void Advance(size_t bytes) {
    constexpr uintmax_t kStep = 8 << 20;
    constexpr uintmax_t kWidth = 40;
    done_ += bytes;
    if (done_ < shown_ + kStep || !terminal_) return;
    shown_ = done_;
    std::cerr << '\r';
    if (total_ > 0) {
      const uintmax_t filled = std::min(kWidth, done_ * kWidth / total_);
      std::cerr << '[' << std::string(filled, '#') << std::string(kWidth - filled, ' ') << "] ";
    }
    std::cerr << done_ / 1'000'000 << " MB" << std::flush;
  }

 private:
  const bool terminal_ = isatty(STDERR_FILENO) == 1;
  uintmax_t total_ = 0;
  uintmax_t done_ = 0;
  uintmax_t shown_ = 0;
};

// Old Macs and some spreadsheets end lines with CR alone, which LineReader leaves in its lines.
class AnyEndingLines {
 public:
  explicit AnyEndingLines(const std::string& path) : reader_(path) {}

  std::optional<std::string_view> Next() {
    if (rest_.empty()) {
      const std::optional<std::string_view> next = reader_.Next();
      if (!next) return std::nullopt;
      rest_ = *next;
    }
    // Past the first line a CR is no line ending, so that line numbers are an editor's.
    const std::string_view line =
        reader_.line_number() == 1 ? rest_.substr(0, rest_.find('\r')) : rest_;
    rest_.remove_prefix(std::min(line.size() + 1, rest_.size()));
    ++line_number_;
    return line;
  }

  int64_t line_number() const { return line_number_; }
  const absl::Status& status() const { return reader_.status(); }

 private:
  LineReader reader_;
  std::string_view rest_;
  int64_t line_number_ = 0;
};

absl::Status CheckCsv(DciCsv& csv, AnyEndingLines& lines, const RrcSource& source,
                      CheckResult& result) {
  if (!source.has_messages && source.written.cells().empty()) {
    return absl::InvalidArgumentError("a CSV needs --rrc");
  }
  HARQ_ASSIGN_OR_RETURN(const v1::RrcContext rrc, source.Complete());
  while (const std::optional<std::string_view> line = lines.Next()) {
    HARQ_RETURN_IF_ERROR(csv.AddRow(*line, lines.line_number()));
  }
  HARQ_RETURN_IF_ERROR(lines.status());
  return csv.Check(rrc, result);
}

absl::Status CheckFile(const CheckFlags& flags, const RrcSource& source, CheckResult& result) {
  AnyEndingLines lines(flags.file);
  ProgressBar progress(flags.file);
  LogChecker checker(LogConfigs(source, TsharkDecoder(UperType::kUnknown)), result);
  while (const std::optional<std::string_view> line = lines.Next()) {
    if (lines.line_number() <= kLastLineForCsvHeader) {
      if (auto csv = DciCsv::FromHeader(*line, lines.line_number()))
        return CheckCsv(*csv, lines, source, result);
    }
    checker.AddLine(*line);
    progress.Advance(line->size() + 1);
  }
  checker.Finish();
  return lines.status();
}

}  // namespace

ExitStatus RunCheck(const CheckFlags& flags) {
  const auto refuse = [&](const absl::Status& status, const std::string& where) {
    if (flags.json) std::cout << ToJson(status) << '\n';
    return Fail(status, where);
  };
  const absl::StatusOr<RrcSource> source = ReadRrcFiles(flags.rrc);
  if (!source.ok()) return refuse(source.status(), "");
  CheckResult result;
  result.draw = !flags.html.empty();
  if (const absl::Status status = CheckFile(flags, *source, result); !status.ok()) {
    return refuse(status, flags.file);
  }
  if (flags.json) {
    std::cout << CheckToJson(result) << '\n';
  } else {
    PrintCheck(result, flags.html == "-" ? std::cerr : std::cout);
  }
  if (const absl::Status status = result.Coverage(); !status.ok()) return Fail(status, flags.file);
  if (!result.picture.empty()) {
    const absl::Status written = result.picture.Write(flags.html);
    if (!written.ok()) return Fail(written, flags.html);
  }
  return result.HasFault() ? ExitStatus::kFault : ExitStatus::kFine;
}

}  // namespace harq::cli
