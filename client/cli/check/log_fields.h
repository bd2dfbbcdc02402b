// The words and key=value fields that all log dialects are made of.
#ifndef CLIENT_CLI_CHECK_LOG_FIELDS_H_
#define CLIENT_CLI_CHECK_LOG_FIELDS_H_

#include "client/cli/check/log_event.h"

namespace harq::cli {

// Removes the first word from `text` and returns it.
std::string_view TakeWord(std::string_view& text);

// All of `text` as a number of 0 or more, in `base` or after "0x".
std::optional<int> ToNumber(std::string_view text, int base = 10);

// Reads "730.10".
bool ReadFrameAndSlot(std::string_view text, LogEvent& event);

// "PDCCH:" gives kDlDci, whatever the direction of its DCI.
std::optional<EventKind> ChannelOf(std::string_view word);

bool MentionsChannel(std::string_view text);

// SI-RNTI, P-RNTI and the reserved values of TS 38.321 table 7.1-1.
inline bool IsBroadcastRnti(int rnti) { return rnti >= 0xFFF3; }

// A field that is there and cannot be read, or is required and not there, sets `problem`.
class LogFields {
 public:
  LogFields(std::string_view text, std::string& problem) : text_(text), problem_(problem) {}

  // `key` ends with "=". The value runs to the next space or comma.
  std::optional<std::string_view> Text(std::string_view key) const;
  std::optional<int> Number(std::string_view key, int max) const;
  int Required(std::string_view key, int max) const;

  // The two numbers of "1:13", "(1,13)", "[2, 14)" or "[2..14)".
  std::optional<std::pair<int, int>> Pair(std::string_view key) const;

  // Sets the format, and the kind by its direction.
  void ReadFormat(std::string_view key, LogEvent& event) const;

  // Empty if the line has no HARQ-ACK.
  std::string Ack() const;

  void Reject(std::string_view key) const;

 private:
  std::optional<std::string_view> After(std::string_view key) const;

  std::string_view text_;
  std::string& problem_;
};

}  // namespace harq::cli

#endif  // CLIENT_CLI_CHECK_LOG_FIELDS_H_
