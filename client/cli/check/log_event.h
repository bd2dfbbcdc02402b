// What the lines of any scheduling log come down to.
#ifndef CLIENT_CLI_CHECK_LOG_EVENT_H_
#define CLIENT_CLI_CHECK_LOG_EVENT_H_

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "harq/v1/rrc.pb.h"

namespace harq::cli {

// What a log tells of one DCI and its allocation. Each line adds the fields that it has.
struct Grant {
  v1::DciFormat format = v1::DCI_FORMAT_UNSPECIFIED;
  std::optional<int> row, start, length, harq_process, k1, timing_indicator, dai;
  std::optional<bool> decoded;
  bool two_blocks = false;
};

enum class EventKind : uint8_t { kDlDci, kPdsch, kUlDci, kPusch, kPucch, kBroadcast };

enum class BitOrder : uint8_t { kAsPrinted, kEither };

struct LogEvent {
  EventKind kind = EventKind::kBroadcast;
  int64_t line = 0;
  std::optional<int> frame;  // without it, `slot` counts from SFN 0
  int slot = 0;
  int rnti = 0;
  int ue = 0;  // what RRC lines call the UE: its RNTI, or the gNB's own number for it
  Grant grant;
  // 0 and 1, and 2 for nothing detected. "-" is nothing detected, of an unknown size.
  std::string ack;
  BitOrder order = BitOrder::kAsPrinted;
};

// A line with a timestamp and a layer, and the lines that continue it.
struct LogEntry {
  std::string_view text;    // all of it
  std::string_view time;    // up to the layer's tag
  std::string_view layer;   // "PHY" of "[PHY   ]"
  std::string_view header;  // the first line, after the tag
  std::string_view body;    // the other lines
  int64_t line = 0;
};

struct ParsedEntry {
  std::vector<LogEvent> events;
  bool from_ue = false;  // the UE wrote it, so it has CRC results and lacks the DCIs it missed
  bool has_rrc = false;
  std::optional<int> rrc_ue;  // absent where the message names no UE
  std::string problem;        // why a relevant entry was not understood
};

// One parser for each dialect. Each returns false for an entry that is not in its dialect.
bool ParseAmarisoft(const LogEntry& entry, ParsedEntry& parsed);
bool ParseSrsranGnb(const LogEntry& entry, ParsedEntry& parsed);
bool ParseSrsue(const LogEntry& entry, ParsedEntry& parsed);

}  // namespace harq::cli

#endif  // CLIENT_CLI_CHECK_LOG_EVENT_H_
