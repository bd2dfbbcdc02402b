// The gNB of srsRAN and OCUDU: "[PHY ] [I] [ 519.7] PDSCH: rnti=0x4601 ...".
#include <algorithm>

#include "client/cli/check/log_fields.h"
#include "core/import/rrc_tree.h"

namespace harq::cli {
namespace {

// Until that day, srsRAN printed the HARQ-ACK bits of a PUSCH last first.
constexpr std::string_view kPuschOrderFixed = "2025-03-25";

void OrderPuschBits(std::string_view time, LogEvent& event) {
  const size_t day_end = time.rfind('T');
  if (day_end != time.npos && day_end >= 10 && time.substr(day_end - 10, 10) < kPuschOrderFixed) {
    std::reverse(event.ack.begin(), event.ack.end());
  } else {
    event.order = BitOrder::kEither;  // an old build may have written it
  }
}

void ReadSrsranAllocation(const LogFields& fields, LogEvent& event) {
  event.grant.harq_process = fields.Number("h_id=", 31);
  event.grant.k1 = fields.Number("k1=", 127);
  if (const auto symbols = fields.Pair("symb=")) {
    event.grant.start = symbols->first;
    event.grant.length = symbols->second - symbols->first;
  }
  if (event.kind != EventKind::kPdsch) return;
  if (!event.grant.harq_process && !event.grant.k1) {
    event.kind = EventKind::kBroadcast;
  } else if (!event.grant.harq_process || !event.grant.k1) {
    fields.Reject(event.grant.k1 ? "h_id=" : "k1=");
  }
}

void AddSrsranEvent(const LogEntry& entry, std::string_view text, LogEvent event,
                    ParsedEntry& parsed) {
  const LogFields fields(text, parsed.problem);
  event.rnti = event.ue = fields.Required("rnti=", 0xFFFF);
  if (event.kind == EventKind::kDlDci) {
    fields.ReadFormat("format=", event);
    event.grant.harq_process = fields.Number("h_id=", 31);
    event.grant.row = fields.Number("tdra_idx=", 63);
    event.grant.dai = fields.Number("dai=", 3);
  } else if (event.kind != EventKind::kPucch) {
    ReadSrsranAllocation(fields, event);
  }
  if (event.kind == EventKind::kPucch || event.kind == EventKind::kPusch) event.ack = fields.Ack();
  if (event.kind == EventKind::kPusch) OrderPuschBits(entry.time, event);
  if (IsBroadcastRnti(event.rnti)) event.kind = EventKind::kBroadcast;
  parsed.events.push_back(std::move(event));
}

// At debug level the scheduler lists a slot's decisions; only there is the DAI.
void ReadSchedulerDecisions(const LogEntry& entry, LogEvent event, ParsedEntry& parsed) {
  for (std::string_view rest = entry.body; !rest.empty();) {
    const std::string_view line = TakeLine(rest);
    ++event.line;
    const bool dci = line.find("- DL PDCCH:") != line.npos || line.find("- UL PDCCH:") != line.npos;
    if (!dci && line.find("- UE PDSCH:") == line.npos) continue;
    event.kind = dci ? EventKind::kDlDci : EventKind::kPdsch;
    AddSrsranEvent(entry, line, event, parsed);
  }
}

}  // namespace

bool ParseSrsranGnb(const LogEntry& entry, ParsedEntry& parsed) {
  std::string_view rest = entry.header;
  const std::string_view level = TakeWord(rest);
  if (level.size() != 3 || level[0] != '[' || level[2] != ']') return false;
  const bool scheduler = entry.layer == "SCHED";
  if (!scheduler && entry.layer.find("PHY") == entry.layer.npos) {
    parsed.has_rrc = rest.find("SIB1 cell=") != rest.npos ||
                     (entry.layer == "RRC" && rest.find("Containerized") != rest.npos);
    if (const size_t at = rest.find("rnti=0x"); parsed.has_rrc && at != rest.npos) {
      parsed.rrc_ue = ToNumber(rest.substr(at + 5, rest.find_first_of(":, ", at) - at - 5));
    }
    return true;
  }
  if (scheduler ? entry.body.empty() : !MentionsChannel(rest)) return true;

  LogEvent event;
  event.line = entry.line;
  const size_t open = rest.find('[');
  const size_t close = rest.find(']');
  if (open >= close || close == rest.npos ||
      !ReadFrameAndSlot(Trimmed(rest.substr(open + 1, close - open - 1)), event)) {
    if (!scheduler || MentionsChannel(entry.body)) parsed.problem = "expected [SFN.slot]";
    return true;
  }
  rest.remove_prefix(close + 1);
  if (scheduler) {
    ReadSchedulerDecisions(entry, event, parsed);
  } else if (const std::optional<EventKind> channel = ChannelOf(TakeWord(rest))) {
    event.kind = *channel;
    AddSrsranEvent(entry, rest, event, parsed);
  } else {
    parsed.problem = "expected a channel after the slot";
  }
  return true;
}

}  // namespace harq::cli
