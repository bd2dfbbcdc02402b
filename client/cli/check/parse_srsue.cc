// srsUE in NR mode: "[PHY0-NR] [I] [ 349] PDCCH: cc=0, c-rnti=0x4601 ...".
#include "client/cli/check/log_fields.h"
#include "core/import/rrc_tree.h"

namespace harq::cli {
namespace {

constexpr int kLargestSlotCounter = 1024 * 640;

void ReadSrsueFields(const LogFields& fields, LogEvent& event) {
  Grant& grant = event.grant;
  if (event.kind == EventKind::kDlDci) {
    fields.ReadFormat("dci=", event);
    grant.row = fields.Number("t_alloc=", 63);
    grant.harq_process = fields.Number("harq_id=", 31);
    grant.dai = fields.Number(fields.Text("dai1=") ? "dai1=" : "dai=", 3);
    grant.timing_indicator = fields.Number("harq_feedback=", 7);
    return;
  }
  if (event.kind != EventKind::kPucch) {
    grant.harq_process = fields.Number("pid=", 31);
    if (const auto symbols = fields.Pair("symb=")) {
      grant.start = symbols->first;
      grant.length = symbols->second - symbols->first + 1;
    }
  }
  if (event.kind == EventKind::kPdsch) {
    grant.decoded = fields.Text("CRC=") == "OK";
    if (!fields.Text("CRC=")) fields.Reject("CRC=");
    if (const auto due = fields.Number("ack_tti_tx=", kLargestSlotCounter); due >= event.slot) {
      grant.k1 = std::min(*due - event.slot, 127);
    }
  } else {
    event.slot = fields.Required("tti_tx=", kLargestSlotCounter);
    event.ack = fields.Ack();
  }
}

}  // namespace

bool ParseSrsue(const LogEntry& entry, ParsedEntry& parsed) {
  if (!entry.layer.starts_with("PHY") || !entry.layer.ends_with("-NR")) return false;
  std::string_view rest = entry.header;
  if (!MentionsChannel(rest)) return true;
  parsed.from_ue = true;
  TakeWord(rest);  // the level
  const size_t open = rest.find('[');
  const size_t close = rest.find(']');
  std::optional<int> slot;
  std::optional<EventKind> channel;
  if (open < close && close != rest.npos) {
    slot = ToNumber(Trimmed(rest.substr(open + 1, close - open - 1)));
    rest.remove_prefix(close + 1);
    channel = ChannelOf(TakeWord(rest));
  }
  if (!slot || !channel) {
    parsed.problem = "expected [slot] and a channel";
    return true;
  }
  LogEvent& event = parsed.events.emplace_back();
  event.line = entry.line;
  event.slot = *slot;
  const LogFields fields(rest, parsed.problem);
  if (fields.Text("si-rnti=") || fields.Text("ra-rnti=") || fields.Text("p-rnti=")) return true;
  event.kind = *channel;
  event.rnti = event.ue = fields.Required("rnti=", 0xFFFF);
  ReadSrsueFields(fields, event);
  return true;
}

}  // namespace harq::cli
