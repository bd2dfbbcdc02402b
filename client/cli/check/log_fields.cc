#include "client/cli/check/log_fields.h"

#include <algorithm>
#include <charconv>

#include "absl/strings/ascii.h"
#include "core/import/rrc_tree.h"

namespace harq::cli {
namespace {

bool IsBlank(char letter) { return static_cast<unsigned char>(letter) <= ' '; }

}  // namespace

std::string_view TakeWord(std::string_view& text) {
  const auto* start = std::find_if_not(text.begin(), text.end(), IsBlank);
  const auto* end = std::find_if(start, text.end(), IsBlank);
  text = {end, text.end()};
  return {start, end};
}

std::optional<int> ToNumber(std::string_view text, int base) {
  if (text.starts_with("0x")) {
    text.remove_prefix(2);
    base = 16;
  }
  int value = 0;
  const char* first = std::to_address(text.begin());
  const char* last = first + text.size();
  const auto [end, error] = std::from_chars(first, last, value, base);
  if (error != std::errc() || end != last || value < 0) return std::nullopt;
  return value;
}

bool ReadFrameAndSlot(std::string_view text, LogEvent& event) {
  const size_t dot = text.find('.');
  if (dot == text.npos) return false;
  const std::optional<int> slot = ToNumber(text.substr(dot + 1));
  event.frame = ToNumber(text.substr(0, dot));
  event.slot = slot.value_or(0);
  return slot && event.frame && *event.frame < 1024;
}

std::optional<EventKind> ChannelOf(std::string_view word) {
  if (word == "PDCCH:") return EventKind::kDlDci;
  if (word == "PDSCH:") return EventKind::kPdsch;
  if (word == "PUSCH:") return EventKind::kPusch;
  if (word == "PUCCH:") return EventKind::kPucch;
  return std::nullopt;
}

bool MentionsChannel(std::string_view text) {
  const size_t end = text.find("CH:");
  return end != text.npos && end >= 3 && ChannelOf(text.substr(end - 3, 6));
}

std::optional<std::string_view> LogFields::After(std::string_view key) const {
  for (size_t at = text_.find(key); at != text_.npos; at = text_.find(key, at + 1)) {
    if (at == 0 || IsBlank(text_[at - 1]) || text_[at - 1] == '-')
      return text_.substr(at + key.size());
  }
  return std::nullopt;
}

std::optional<std::string_view> LogFields::Text(std::string_view key) const {
  const std::optional<std::string_view> rest = After(key);
  if (!rest) return std::nullopt;
  const auto ends_value = [](char letter) { return IsBlank(letter) || letter == ','; };
  return std::string_view(rest->begin(), std::find_if(rest->begin(), rest->end(), ends_value));
}

std::optional<int> LogFields::Number(std::string_view key, int max) const {
  const std::optional<std::string_view> text = Text(key);
  if (!text) return std::nullopt;
  const std::optional<int> value = ToNumber(*text);
  if (value && *value <= max) return value;
  Reject(key);
  return std::nullopt;
}

int LogFields::Required(std::string_view key, int max) const {
  const std::optional<int> value = Number(key, max);
  if (!value) Reject(key);
  return value.value_or(0);
}

std::optional<std::pair<int, int>> LogFields::Pair(std::string_view key) const {
  std::string_view rest = After(key).value_or("");
  const auto take_number = [&] {
    rest.remove_prefix(std::min(rest.find_first_not_of("[(:,. "), rest.size()));
    const std::string_view digits = rest.substr(0, rest.find_first_not_of("0123456789"));
    rest.remove_prefix(digits.size());
    return ToNumber(digits);
  };
  const std::optional<int> first = take_number();
  const std::optional<int> second = take_number();
  if (first && second && *first <= 14 && *second <= 14) return std::pair(*first, *second);
  Reject(key);
  return std::nullopt;
}

void LogFields::ReadFormat(std::string_view key, LogEvent& event) const {
  const std::string_view name = Text(key).value_or("");
  if (name.size() != 3 || (name[0] != '0' && name[0] != '1') || name[2] < '0' || name[2] > '2') {
    Reject(key);
    return;
  }
  const bool downlink = name[0] == '1';
  event.kind = downlink ? EventKind::kDlDci : EventKind::kUlDci;
  event.grant.format = static_cast<v1::DciFormat>(
      (downlink ? v1::DCI_FORMAT_1_0 : v1::DCI_FORMAT_0_0) + (name[2] - '0'));
}

std::string LogFields::Ack() const {
  const std::optional<std::string_view> bits = Text("ack=");
  if (!bits) return "";
  if (*bits != "-" && (bits->empty() || bits->find_first_not_of("012") != bits->npos))
    Reject("ack=");
  return std::string(*bits);
}

void LogFields::Reject(std::string_view key) const {
  if (!problem_.empty()) return;
  const std::optional<std::string_view> value = Text(key);
  problem_ = value ? absl::StrCat(ToAbsl(key), Excerpt(*value), " is not understood")
                   : absl::StrCat(ToAbsl(key), " is missing");
}

}  // namespace harq::cli
