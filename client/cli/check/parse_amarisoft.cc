// Amarisoft's gNB: "[PHY] DL 003d 01 4644 729.16 PDCCH: ...", with the DCI's fields below it.
#include "client/cli/check/log_fields.h"

namespace harq::cli {
namespace {

void ReadAmarisoftDci(const LogFields& header, const LogFields& dci, LogEvent& event) {
  header.ReadFormat("dci=", event);
  Grant& grant = event.grant;
  grant.row = dci.Number("time_domain_rsc=", 63);
  grant.harq_process = dci.Number("harq_process=", 31);
  grant.dai = dci.Number("dai=", 3);
  grant.k1 = header.Number("k1=", 127);
  grant.timing_indicator = dci.Number("harq_feedback_timing=", 7);
}

void ReadAmarisoftAllocation(const LogFields& header, LogEvent& event) {
  Grant& grant = event.grant;
  grant.harq_process = header.Required("harq=", 31);
  if (const auto symbols = header.Pair("symb=")) std::tie(grant.start, grant.length) = *symbols;
  if (event.kind != EventKind::kPdsch) return;
  grant.k1 = header.Number("k1=", 127);
  grant.two_blocks = header.Text("CW1:").has_value();
}

}  // namespace

bool ParseAmarisoft(const LogEntry& entry, ParsedEntry& parsed) {
  std::string_view rest = entry.header;
  const std::string_view direction = TakeWord(rest);
  if (direction != "DL" && direction != "UL") return false;
  const std::optional<int> ue = ToNumber(TakeWord(rest), 16);
  if (entry.layer == "RRC") {
    parsed.has_rrc = direction == "DL" && rest.find("-NR:") != rest.npos;
    parsed.rrc_ue = ue;
    return true;
  }
  if (entry.layer != "PHY" || !MentionsChannel(rest)) return true;

  LogEvent event;
  event.line = entry.line;
  TakeWord(rest);  // the gNB's number for the cell
  const std::string_view word = TakeWord(rest);
  const bool has_rnti = word.find('.') == word.npos;  // without that column the UE's number serves
  const std::optional<int> rnti = has_rnti ? ToNumber(word, 16) : ue;
  const bool timed = ReadFrameAndSlot(has_rnti ? TakeWord(rest) : word, event);
  const std::optional<EventKind> channel = ChannelOf(TakeWord(rest));
  if (!timed || !channel || (ue && (!rnti || *rnti > 0xFFFF))) {
    parsed.problem = "expected a UE, a cell, an RNTI, SFN.slot and a channel";
    return true;
  }
  if (ue && !IsBroadcastRnti(*rnti)) {
    event.kind = *channel;
    event.rnti = *rnti;
    event.ue = *ue;
    const LogFields header(rest, parsed.problem);
    if (event.kind == EventKind::kDlDci) {
      ReadAmarisoftDci(header, LogFields(entry.body, parsed.problem), event);
    } else if (event.kind != EventKind::kPucch) {
      ReadAmarisoftAllocation(header, event);
    }
    if (direction == "UL") event.ack = header.Ack();
  } else if (direction == "UL") {
    return true;
  }
  parsed.events.push_back(std::move(event));
  return true;
}

}  // namespace harq::cli
