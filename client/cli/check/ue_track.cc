#include "client/cli/check/ue_track.h"

#include <algorithm>

namespace harq::cli {
namespace {

// No DCI is further from its report: K0 and K1 are at most 128 each.
constexpr int64_t kSurroundingSlots = 256;

// A log shows when a configuration was sent, not when the UE took it on (TS 38.331 12).
constexpr int kChangeoverFrames = 5;

constexpr size_t kMaxJoinDistance = 40;  // grants; K2 is at most 32 slots below 480 kHz

template <typename Value>
void Overlay(const std::optional<Value>& newer, std::optional<Value>& known) {
  if (newer) known = newer;
}

// Adds a line to the latest grant that `belongs`, or else to a new one.
template <typename Predicate>
void JoinGrant(const LogEvent& event, int64_t slot, Predicate belongs,
               std::vector<LoggedGrant>& grants) {
  const Grant& told = event.grant;
  const auto oldest = grants.rbegin() + std::min(grants.size(), kMaxJoinDistance);
  const auto found = std::find_if(grants.rbegin(), oldest, [&](const LoggedGrant& it) {
    const std::optional<int>& process = it.grant.harq_process;
    return belongs(it) && (!process || !told.harq_process || process == told.harq_process);
  });
  LoggedGrant& logged = found != oldest ? *found : grants.emplace_back();
  const bool dci = event.kind == EventKind::kDlDci || event.kind == EventKind::kUlDci;
  if (logged.line == 0 || (dci && !logged.dci_slot)) logged.line = event.line;
  (dci ? logged.dci_slot : logged.data_slot) = slot;
  Grant& known = logged.grant;
  if (dci) known.format = told.format;
  for (const auto field : {&Grant::row, &Grant::start, &Grant::length, &Grant::harq_process,
                           &Grant::k1, &Grant::timing_indicator, &Grant::dai}) {
    Overlay(told.*field, known.*field);
  }
  Overlay(told.decoded, known.decoded);
  known.two_blocks = known.two_blocks || told.two_blocks;
}

}  // namespace

void UeTrack::Configure(const std::shared_ptr<const UeConfig>& config, int64_t slot) {
  if (epochs_.empty() || epochs_.back().config != config) epochs_.push_back({config, slot});
}

void UeTrack::Add(const LogEvent& event, int64_t slot) {
  const UeConfig& config = *epochs_.back().config;
  const bool uplink = event.kind == EventKind::kUlDci || event.kind == EventKind::kPusch;
  // The PHY and the scheduler may each log one DCI, and their lines come in any order.
  const auto has_this_dci = [&](const LoggedGrant& it) {
    return it.dci_slot ? it.dci_slot == slot : it.data_slot == slot && !uplink;
  };
  const auto has_this_data = [&](const LoggedGrant& it) {
    if (it.data_slot) return it.data_slot == slot;
    const int64_t offset = slot - *it.dci_slot;
    if (offset < 0 || (!uplink && offset > config.max_k0)) return false;
    if (!uplink && offset == 0) return true;
    Grant joined = event.grant;
    joined.row = it.grant.row;
    const TableRow* row = config.FindRow(it.grant.format, joined, offset);
    return row != nullptr && row->slot_offset == offset;
  };
  std::vector<LoggedGrant>& grants = uplink ? uplinks_ : downlinks_;
  if (event.kind == EventKind::kDlDci || event.kind == EventKind::kUlDci) {
    JoinGrant(event, slot, has_this_dci, grants);
  } else if (event.kind != EventKind::kPucch) {
    JoinGrant(event, slot, has_this_data, grants);
  }
  if (event.kind == EventKind::kPucch || event.kind == EventKind::kPusch) AddFeedback(event, slot);
}

void UeTrack::DoubtAround(int64_t frame) {
  const UeConfig& config = *epochs_.back().config;
  const SlotRange near{(frame - 1) * slots_per_frame(),
                       (frame + 2) * slots_per_frame() + config.max_k0 + config.max_k1};
  if (doubted_.empty() || doubted_.back().end < near.first) doubted_.push_back(near);
  doubted_.back().end = near.end;
}

void UeTrack::AddFeedback(const LogEvent& event, int64_t slot) {
  last_uplink_slot_ = std::max(last_uplink_slot_, slot);
  if (event.ack.empty()) return;
  const bool not_detected = event.ack.find_first_of("2-") != event.ack.npos;
  // With an SR opportunity the gNB listens on two resources, and the UE sends on one.
  const auto earlier = feedback_.find(slot);
  if (earlier != feedback_.end() && not_detected) return;
  std::string bits = not_detected ? std::string(event.ack.size(), '0') : event.ack;
  feedback_[slot] = {std::move(bits), {event.line, not_detected, event.ack != "-", event.order}};
}

Window UeTrack::WindowUnder(const UeConfig& config) const {
  Window window;
  window.from_ue = from_ue_;
  window.incomplete = doubted_;
  window.reports_end = last_uplink_slot_;
  window.trace.set_crc_unknown(!from_ue_);
  for (const LoggedGrant& logged : downlinks_) PlaceDownlink(config, logged, window);
  for (const LoggedGrant& logged : uplinks_) PlaceUplink(config, logged, window);
  for (const auto& [slot, feedback] : feedback_) {
    v1::Observed& observed = *window.trace.add_observed();
    observed.set_slot(slot);
    observed.set_bits(feedback.bits);
    window.observed.emplace_hint(window.observed.end(), ReportPlace{slot}, feedback.origin);
  }
  int max_k1 = config.max_k1;
  for (const v1::DlDci& dci : window.trace.dl_dcis()) max_k1 = std::max(max_k1, dci.k1());
  window.incomplete.push_back({0, blind_until_ + config.max_k0 + (max_k1 > 0 ? max_k1 : 8) + 1});
  return window;
}

void UeTrack::JudgeEpoch(size_t epoch, SlotRange range) {
  const UeConfig& config = *epochs_[epoch].config;
  const Window window = WindowUnder(config);
  absl::StatusOr<Judgement> judgement = Judge(config.oracle, window, range);
  if (!judgement.ok()) {
    UeResult& ue = result_.ues[rnti_];
    ue.reports[static_cast<size_t>(ReportFate::kUnchecked)] +=
        std::distance(feedback_.lower_bound(range.first), feedback_.lower_bound(range.end));
    if (ue.refusal.empty())
      ue.refusal = WithLines(std::string(judgement.status().message()), window);
    return;
  }
  // During a changeover, a slot that is right under the configuration before is right.
  for (size_t later = epoch; later > 0; --later) {
    const int64_t end = epochs_[later].first_slot + kChangeoverFrames * config.slots_per_frame;
    if (end <= range.first) break;
    const UeConfig& earlier = *epochs_[later - 1].config;
    auto other =
        Judge(earlier.oracle, WindowUnder(earlier), {range.first, std::min(end, range.end)});
    for (auto& [place, outcome] : judgement->slots) {
      if (!other.ok() || place.slot >= end) break;
      const SlotOutcome& before = other->slots[place];
      const bool better = outcome.HasFault() || (outcome.fate == ReportFate::kAtEdge &&
                                                 before.fate == ReportFate::kMatched);
      if (better && !before.HasFault()) outcome = before;
    }
  }
  Record(rnti_, config.rrc, window, *judgement, result_);
}

void UeTrack::JudgeFrames(SlotRange frames) {
  const int64_t first = frames.first * slots_per_frame();
  const int64_t end = frames.end == kEndOfTime ? kEndOfTime : frames.end * slots_per_frame();
  for (size_t i = 0; i < epochs_.size(); ++i) {
    const SlotRange range{i == 0 ? first : std::max(first, epochs_[i].first_slot),
                          i + 1 == epochs_.size() ? end : std::min(end, epochs_[i + 1].first_slot)};
    if (range.first < range.end) JudgeEpoch(i, range);
  }
  const int64_t keep_from = end - kSurroundingSlots;
  const auto is_old = [&](const LoggedGrant& it) { return it.first_slot() < keep_from; };
  std::erase_if(downlinks_, is_old);
  std::erase_if(uplinks_, is_old);
  std::erase_if(doubted_, [&](const SlotRange& it) { return it.end < keep_from; });
  feedback_.erase(feedback_.begin(), feedback_.lower_bound(keep_from));
  while (epochs_.size() > 1 &&
         epochs_[1].first_slot + kChangeoverFrames * slots_per_frame() < end) {
    epochs_.erase(epochs_.begin());
  }
}

}  // namespace harq::cli
