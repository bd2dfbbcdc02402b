#include "core/import/dump_scanner.h"

#include <re2/re2.h>

#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "core/import/text_decoder.h"
#include "core/refusal.h"

namespace harq {
namespace {

constexpr RE2::CannedOptions kBytes = RE2::Latin1;

re2::StringPiece ToPiece(std::string_view text) { return {text.data(), text.size()}; }

// The length of the braced text that `text` starts with; all of it if the braces never close.
size_t BracedLength(std::string_view text) {
  int64_t depth = 0;
  bool in_string = false;
  for (size_t i = 0; i < text.size(); ++i) {
    if (in_string) {
      in_string = text[i] != '"' && text[i] != '\n';
      if (text[i] == '\\') ++i;
    } else if (text[i] == '"') {
      in_string = true;
    } else if (text[i] == '{') {
      ++depth;
    } else if (text[i] == '}' && --depth == 0) {
      return i + 1;
    }
  }
  return text.size();
}

// The bytes of a line such as "0010:  05 21 09 a0  .!..", or empty.
std::string DumpLineDigits(std::string_view line) {
  static const RE2 dump_line(R"(^\s*[0-9a-fA-F]{3,7}0(?::\s+|\s\s+)((?:[0-9a-fA-F]{2}(?: |$)){1,8})"
                             R"((?: ?(?:[0-9a-fA-F]{2}(?: |$)){1,8})?))",
                             kBytes);
  std::string bytes;
  return RE2::PartialMatch(ToPiece(line), dump_line, &bytes) ? HexDigits(bytes) : "";
}

// The type of the hex dump under an Amarisoft header, if the message can carry a configuration.
UperType AnnouncedType(std::string_view line) {
  static const RE2 header(
      R"((?i)\[RRC\] +DL .* (BCCH|CCCH|DCCH)-NR: (?:SIB1|RRC (?:setup|reconfiguration|resume))\s*$)",
      kBytes);
  std::string channel;
  if (!RE2::PartialMatch(ToPiece(line), header, &channel)) return UperType::kUnknown;
  if (channel == "BCCH") return UperType::kBcchDlSch;
  return channel == "CCCH" ? UperType::kDlCcch : UperType::kDlDcch;
}

class DumpScanner {
 public:
  DumpScanner(const RrcBlock& dump, const std::function<absl::Status(DumpItem&)>& visit)
      : rest_(dump.text), line_(dump.first_line), visit_(visit) {}

  absl::Status Scan() {
    while (!rest_.empty()) HARQ_RETURN_IF_ERROR(ScanLine());
    HARQ_RETURN_IF_ERROR(VisitAnnounced());
    // Beside a decoded message, hex that nothing announces is its twin or another layer's data.
    if (found_) return absl::OkStatus();
    for (DumpItem& item : bare_hex_) {
      constexpr size_t kFewestDigits = 16;  // less is a number or a word
      if (item.hex.size() >= kFewestDigits) HARQ_RETURN_IF_ERROR(visit_(item));
    }
    return absl::OkStatus();
  }

 private:
  absl::Status ScanLine() {
    static const RE2 xer_root(
        R"(<((?:[A-Z][\w-]*)?(?:CH[-_]Message|CellGroupConfig|RRC(?:Reconfiguration|Setup|Resume))"
        R"(|SIB1)[\w-]*)(?: [^<>]*)?>)",
        kBytes);
    static const RE2 details_root(
        R"(\s*(?:NR Radio Resource Control \(RRC\) protocol|(?:DL-[CD]CCH|BCCH-DL-SCH)-Message)"
        R"(|CellGroupConfig|RRCReconfiguration|SIB1)\s*)",
        kBytes);
    static const RE2 opening(R"((?:^\s*\[?\s*|[:=]\s*\[?\s*)(\{)|(\{)\s*(?:"|$))", kBytes);

    if (rest_.data() >= line_end_)
      line_end_ = rest_.data() + rest_.substr(0, rest_.find('\n')).size();
    const std::string_view line = rest_.substr(0, line_end_ - rest_.data());
    if (TakeHex(line)) return absl::OkStatus();
    re2::StringPiece root;
    re2::StringPiece other;
    if (RE2::PartialMatch(ToPiece(line), opening, &root, &other)) {
      Take((root.empty() ? other : root).data() - rest_.data());
      return TakeBraces();
    }
    HARQ_RETURN_IF_ERROR(VisitAnnounced());
    if (RE2::PartialMatch(ToPiece(line), xer_root, &root)) {
      Take(root.data() - 1 - rest_.data());
      return TakeXer(std::string(root));
    }
    if (RE2::FullMatch(ToPiece(line), details_root)) {
      const RrcBlock block = Take(IndentedLength());
      const bool nested = block.text.find('\n') + 1 < block.text.size();
      if (!nested) return absl::OkStatus();
      if (rest_.starts_with("[Malformed Packet") ||
          absl::StrContains(ToAbsl(block.text), "[Malformed")) {
        return LineError(block.first_line, "Wireshark found this message malformed");
      }
      return Visit(ReadWiresharkText(block));
    }
    announced_.type = AnnouncedType(line);
    announced_.line = line_;
    Take(line.size() + 1);
    return absl::OkStatus();
  }

  bool TakeHex(std::string_view line) {
    std::string digits = DumpLineDigits(line);
    const bool has_offset = !digits.empty();
    if (!has_offset) digits = HexDigits(line);
    if (digits.empty()) {
      wrap_width_ = 0;
      return false;
    }
    if (announced_.type != UperType::kUnknown) {
      announced_.hex += digits;
    } else {
      // A message runs on while its lines are as wide as its first, up to the usual wrapping.
      constexpr size_t kWidestWrap = 128;
      const std::string_view start = Trimmed(line);
      const bool restarts =
          has_offset && absl::ascii_isxdigit(start[start.find_first_not_of('0')]) == 0;
      if (restarts || digits.size() > wrap_width_) {
        bare_hex_.emplace_back().line = line_;
        wrap_width_ = digits.size() <= kWidestWrap ? digits.size() : 0;
      } else if (digits.size() < wrap_width_) {
        wrap_width_ = 0;
      }
      bare_hex_.back().hex += digits;
    }
    Take(line.size() + 1);
    return true;
  }

  absl::Status TakeBraces() {
    static const RE2 relevant("(?i)cellGroup|ConfigCommon|rrcSetup|fullConfig|SIB1|ntn.Config",
                              kBytes);
    static const RE2 decoded("criticalExtensions|cellAccessRelatedInfo", kBytes);
    static const RE2 json_start(R"(^\{\s*(?:"|//|/\*))", kBytes);
    const RrcBlock block = Take(BracedLength(rest_));
    if (RE2::PartialMatch(ToPiece(block.text), decoded)) announced_ = {};
    if (!announced_.hex.empty()) return VisitAnnounced();
    if (!RE2::PartialMatch(ToPiece(block.text), relevant)) return absl::OkStatus();
    return Visit(RE2::PartialMatch(ToPiece(block.text), json_start) ? ReadRrcJson(block)
                                                                    : ReadValueNotation(block));
  }

  absl::Status TakeXer(const std::string& root) {
    const std::string closing = absl::StrCat("</", root, ">");
    const size_t end = rest_.find(closing);
    if (end == rest_.npos)
      return LineError(line_, "<", root, "> is never closed; is the file cut?");
    return Visit(ReadXer(Take(end + closing.size())));
  }

  // Up to the next line that is indented no further than the first.
  size_t IndentedLength() const {
    std::string_view after = rest_;
    const size_t indent = TakeLine(after).find_first_not_of(" \t");
    size_t length = rest_.size() - after.size();
    while (!after.empty()) {
      const size_t next_indent = TakeLine(after).find_first_not_of(" \t");
      if (next_indent <= indent) break;
      if (next_indent != after.npos) length = rest_.size() - after.size();
    }
    return length;
  }

  RrcBlock Take(size_t length) {
    const RrcBlock block{rest_.substr(0, length), line_};
    line_ += std::count(block.text.begin(), block.text.end(), '\n');
    rest_.remove_prefix(block.text.size());
    return block;
  }

  absl::Status Visit(absl::StatusOr<RrcNode> tree) {
    if (!tree.ok()) return tree.status();
    found_ = true;
    DumpItem item;
    item.tree = *std::move(tree);
    return visit_(item);
  }

  absl::Status VisitAnnounced() {
    DumpItem item = std::exchange(announced_, {});
    if (item.hex.empty()) return absl::OkStatus();
    found_ = true;
    return visit_(item);
  }

  std::string_view rest_;
  const char* line_end_ = rest_.data();
  int64_t line_;
  const std::function<absl::Status(DumpItem&)>& visit_;
  DumpItem announced_;
  std::vector<DumpItem> bare_hex_;
  size_t wrap_width_ = 0;  // in digits; 0 once the last bare message has ended
  bool found_ = false;
};

}  // namespace

absl::StatusOr<std::string> CleanDump(std::string_view bytes) {
  static const RE2 colour(R"(\x1b\[[0-9;]*[A-Za-z])", kBytes);
  // A time of day after any date, as in ISO 8601 or syslog, or a count of seconds.
  static const RE2 timestamp(
      R"((?m)^\[?(?:(?:[\d/.-]{8,10}[T _]|[^\s<{"]{3,9} +\d\d? )?\d\d?:\d\d:\d\d(?:[.,]\d+)?)"
      R"((?:Z|[+-]\d\d:?\d\d)?| *\d+\.\d{3,})(?:\]:? ?|:?[ \t]|$))",
      kBytes);
  if (bytes.size() > kMaxRrcFileBytes) {
    return absl::ResourceExhaustedError(
        absl::StrCat("is larger than ", kMaxRrcFileBytes >> 20, " MiB; cut out the RRC messages"));
  }
  std::string text;
  HARQ_RETURN_IF_ERROR(TextDecoder().Decode(bytes, /*last=*/true, text));
  if (text.find('\n') == text.npos) std::replace(text.begin(), text.end(), '\r', '\n');
  std::erase(text, '\r');
  static const RE2 no_break_space("\xC2\xA0", kBytes);  // from a web page or a mail
  RE2::GlobalReplace(&text, no_break_space, " ");
  RE2::GlobalReplace(&text, colour, "");
  RE2::GlobalReplace(&text, timestamp, "");
  return text;
}

absl::Status ScanDump(const RrcBlock& dump, const std::function<absl::Status(DumpItem&)>& visit) {
  return DumpScanner(dump, visit).Scan();
}

std::string HexDigits(std::string_view text) {
  std::string digits;
  for (size_t i = 0; i < text.size(); ++i) {
    if (text.substr(i, 2) == "0x") {
      ++i;
    } else if (absl::ascii_isxdigit(text[i])) {
      digits += text[i];
    } else if (!absl::ascii_isspace(text[i]) && text[i] != ':' && text[i] != ',') {
      return "";
    }
  }
  return digits;
}

}  // namespace harq
