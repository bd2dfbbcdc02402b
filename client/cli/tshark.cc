#include "client/cli/tshark.h"

#include <algorithm>
#include <array>

#include "absl/strings/escaping.h"
#include "absl/strings/match.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "client/cli/process.h"
#include "core/refusal.h"

namespace harq::cli {
namespace {

struct Dissector {
  UperType type;
  const char* flag;
  const char* name;
};

constexpr auto kDissectors = std::to_array<Dissector>({
    {UperType::kBcchDlSch, "bcch-dl-sch", "nr-rrc.bcch.dl.sch"},
    {UperType::kDlCcch, "dl-ccch", "nr-rrc.dl.ccch"},
    {UperType::kDlDcch, "dl-dcch", "nr-rrc.dl.dcch"},
    {UperType::kReconfiguration, "reconfiguration", "nr-rrc.rrc_reconf"},
    {UperType::kCellGroupConfig, "cell-group", "nr-rrc.cellgroupconfig_msg"},
});

absl::StatusOr<std::string> RunTshark(std::string_view capture, std::vector<std::string> options) {
  options.insert(options.begin(), {"tshark", "-n", "-r", "-", "-V"});
  absl::StatusOr<std::string> text = RunProgram(std::move(options), capture);
  if (!absl::IsNotFound(text.status())) return text;
  return absl::FailedPreconditionError(
      "hex and captures are decoded by tshark, which is not on the PATH; install it with "
      "`sudo apt-get install tshark`, or your system's Wireshark package");
}

void AppendBigEndian(uint32_t value, int bytes, std::string& out) {
  while (bytes-- > 0) out += static_cast<char>(value >> (8 * bytes));
}

// A pcap of "exported PDUs": one packet for each dissector, which it names in a tag.
std::string CaptureOf(const std::string& message, const std::vector<Dissector>& dissectors) {
  constexpr uint32_t kExportedPduLink = 252;
  constexpr uint32_t kDissectorNameTag = 12;
  std::string capture;
  for (const uint32_t word : {0xA1B2C3D4U, 0x00020004U, 0U, 0U, 1U << 18, kExportedPduLink}) {
    AppendBigEndian(word, 4, capture);
  }
  for (const Dissector& dissector : dissectors) {
    std::string name = dissector.name;
    name.resize((name.size() + 3) / 4 * 4);
    const auto size = static_cast<uint32_t>(4 + name.size() + 4 + message.size());
    for (const uint32_t word : {0U, 0U, size, size}) AppendBigEndian(word, 4, capture);
    AppendBigEndian(kDissectorNameTag, 2, capture);
    AppendBigEndian(name.size(), 2, capture);
    capture += name;
    AppendBigEndian(0, 4, capture);
    capture += message;
  }
  return capture;
}

// A BCCH-DL-SCH-Message is a SIB1 after the two bits 01.
std::string AsBcchMessage(const std::string& sib1) {
  std::string message;
  unsigned carried = 1;
  for (const unsigned char byte : sib1 + '\0') {
    message += static_cast<char>(carried << 6 | byte >> 2);
    carried = byte & 3;
  }
  return message;
}

// Most bytes decode as something under most types, so a guess must also hold a configuration.
bool HoldsConfiguration(const std::string& text) {
  return absl::StrContains(text, " servingCellConfigCommon\n") ||
         absl::StrContains(text, " ntn-Config-r17\n") ||
         (absl::StrContains(text, " cellGroupId: ") &&
          (absl::StrContains(text, " spCellConfig\n") || absl::StrContains(text, " sCellTo") ||
           absl::StrContains(text, " physicalCellGroupConfig\n")));
}

// Nearly any bytes start a CellGroupConfig that ends after a few of them. A real one has fields of
// a few bits throughout, so it prints more lines than it has bytes before its padding.
bool ExplainsAllBytes(const std::string& text, const std::string& message) {
  const auto lines = static_cast<size_t>(std::count(text.begin(), text.end(), '\n'));
  return lines > message.find_last_not_of('\0');
}

bool IsMalformed(const std::string& text) {
  return absl::StrContains(text, "Malformed") || absl::StrContains(text, "[Dissector bug") ||
         absl::StrContains(text, "something unknown here");
}

absl::StatusOr<std::string> DecodeUper(UperType type, const std::string& hex) {
  std::string message = absl::HexStringToBytes(hex);
  if (type == UperType::kSib1) {
    message = AsBcchMessage(message);
    type = UperType::kBcchDlSch;
  }
  const bool guessing = type == UperType::kUnknown;
  std::vector<Dissector> tried;
  std::copy_if(kDissectors.begin(), kDissectors.end(), std::back_inserter(tried),
               [&](const Dissector& it) { return guessing || it.type == type; });
  HARQ_ASSIGN_OR_RETURN(const std::string text, RunTshark(CaptureOf(message, tried), {}));
  const std::vector<std::string> packets = absl::StrSplit(text, "\nFrame ");
  std::vector<std::string> fitting;
  std::string decoded;
  for (size_t i = 0; i < std::min(packets.size(), tried.size()); ++i) {
    if (IsMalformed(packets[i]) || (guessing && !HoldsConfiguration(packets[i]))) continue;
    // Some dissectors print the message with no protocol line above it.
    const size_t start = packets[i].find("\nNR Radio Resource Control");
    std::string tree = packets[i].substr(start == std::string::npos ? 0 : start);
    const bool any_bytes_fit = guessing && tried[i].type == UperType::kCellGroupConfig;
    if (any_bytes_fit && !ExplainsAllBytes(tree, message)) continue;
    fitting.emplace_back(tried[i].flag);
    decoded = std::move(tree);
  }
  if (fitting.size() == 1) return decoded;
  if (fitting.size() > 1) {
    return absl::InvalidArgumentError(absl::StrCat("the hex decodes as ",
                                                   absl::StrJoin(fitting, " and as "),
                                                   "; say which with --message-type"));
  }
  return absl::InvalidArgumentError(
      guessing ? "the hex is no well-formed SIB1, RRCSetup, RRCReconfiguration or CellGroupConfig"
               : absl::StrCat("the hex is no well-formed ", tried[0].flag, " message"));
}

}  // namespace

const std::map<std::string, UperType>& UperTypesByName() {
  static const auto types = [] {
    std::map<std::string, UperType> named = {{"sib1", UperType::kSib1}};
    for (const Dissector& dissector : kDissectors) named[dissector.flag] = dissector.type;
    return named;
  }();
  return types;
}

UperDecoder TsharkDecoder(UperType stated) {
  // A gNB sends most UEs the same bytes, and tshark is slow to start.
  using Cache = std::map<std::pair<UperType, std::string>, absl::StatusOr<std::string>>;
  return [stated, cache = std::make_shared<Cache>()](UperType type, const std::string& hex) {
    constexpr size_t kMaxCached = 64;
    const Cache::key_type key(type == UperType::kUnknown ? stated : type, hex);
    if (const auto known = cache->find(key); known != cache->end()) return known->second;
    if (cache->size() == kMaxCached) cache->clear();
    return (*cache)[key] = DecodeUper(key.first, hex);
  };
}

bool IsCapture(std::string_view bytes) {
  constexpr auto kMagics = std::to_array<std::string_view>(
      {"\xA1\xB2\xC3\xD4", "\xD4\xC3\xB2\xA1", "\xA1\xB2\x3C\x4D", "\x4D\x3C\xB2\xA1", "\n\r\r\n"});
  return std::find(kMagics.begin(), kMagics.end(), bytes.substr(0, 4)) != kMagics.end();
}

absl::StatusOr<std::string> DecodeCapture(std::string_view bytes) {
  // srsRAN and OpenAirInterface wrap MAC PDUs in UDP; srsRAN uses the user link types.
  return RunTshark(bytes,
                   {"--enable-heuristic", "mac_nr_udp", "--enable-heuristic", "rlc_nr_udp", "-o",
                    R"(uat:user_dlts:"User 2 (DLT=149))"
                    R"(","udp","0","","0","")",
                    "-o",
                    R"(uat:user_dlts:"User 7 (DLT=154))"
                    R"(","f1ap","0","","0","")",
                    "-Y", "nr-rrc.cellGroupId || nr-rrc.servingCellConfigCommon_element"});
}

}  // namespace harq::cli
