#include "client/cli/check/log_checker.h"

#include "client/cli/check/log_fields.h"

namespace harq::cli {
namespace {

constexpr int64_t kWindowFrames = 256;
constexpr int64_t kSettlingFrames = kMaxLagFrames + 2;  // until no line can add to a slot

// Far more than a UE can have in one window, so only time that stands still gets here.
constexpr size_t kMaxTrackSize = 200'000;

}  // namespace

LogChecker::LogChecker(LogConfigs configs, CheckResult& result)
    : result_(result),
      configs_(std::move(configs)),
      splitter_([this](const LogEntry& entry) { AddEntry(entry); }) {}

void LogChecker::AddEntry(const LogEntry& entry) {
  parsed_.events.clear();
  parsed_.problem.clear();
  parsed_.has_rrc = parsed_.from_ue = false;
  parsed_.rrc_ue.reset();
  const bool known =
      !entry.layer.empty() && (ParseSrsue(entry, parsed_) || ParseSrsranGnb(entry, parsed_) ||
                               ParseAmarisoft(entry, parsed_));
  if (!known && MentionsChannel(entry.header)) parsed_.problem = "it is in no known dialect";
  if (parsed_.has_rrc) {
    parsed_.problem =
        std::string(configs_.AddMessage(entry, parsed_.rrc_ue, clock_.newest()).message());
  }
  if (!parsed_.problem.empty()) {
    result_.SkipLine(entry.line, parsed_.problem, entry.text);
    // The line may have been any UE's DCI or report.
    if (!parsed_.has_rrc) {
      for (auto& [key, track] : tracks_) track.DoubtAround(clock_.newest());
    }
    return;
  }
  for (const LogEvent& event : parsed_.events) AddEvent(entry, event);
}

void LogChecker::AddEvent(const LogEntry& entry, const LogEvent& event) {
  const bool broadcast = event.kind == EventKind::kBroadcast;
  const LogConfigs::Current& current =
      configs_.Of(broadcast ? std::nullopt : std::optional(event.ue));
  const int slots_per_frame = current.config.ok() ? (*current.config)->slots_per_frame : 0;
  if (!event.frame && slots_per_frame == 0) {
    CountUnchecked(event, current.config.status());
    return;
  }
  const int sfn = event.frame ? *event.frame : event.slot / slots_per_frame % 1024;
  const int slot_in_frame = event.frame ? event.slot : event.slot % slots_per_frame;
  if (slots_per_frame != 0 && slot_in_frame >= slots_per_frame) {
    result_.SkipLine(event.line,
                     absl::StrCat("the context has ", slots_per_frame,
                                  " slots a frame, and this is slot ", slot_in_frame),
                     entry.text);
    return;
  }
  const int64_t frame = clock_.Unwrap(sfn, TimeOfDay(entry.time));
  NoteStart(event, frame, slot_in_frame);
  if (frame - kSettlingFrames >= judged_frames_ + kWindowFrames) JudgeUpTo(frame - kSettlingFrames);
  if (broadcast || frame < 0) return;
  if (!current.config.ok()) {
    CountUnchecked(event, current.config.status());
    return;
  }
  const int64_t slot = frame * slots_per_frame + slot_in_frame;
  if (slot > std::numeric_limits<uint32_t>::max()) {
    CountUnchecked(event, absl::ResourceExhaustedError("the log spans more than 2^32 slots"));
    return;
  }
  UeTrack& track = TrackOf(event, slots_per_frame, slot);
  track.Configure(*current.config, current.since_frame * slots_per_frame);
  track.Add(event, slot);
  if (track.size() > kMaxTrackSize) EndTrack({event.ue, event.rnti});
}

// Uplink lines lag, so the first downlink line tells, if it comes within two frames.
void LogChecker::NoteStart(const LogEvent& event, int64_t frame, int slot_in_frame) {
  if (downlink_seen_) return;
  if (!start_) start_ = {frame + 2, slot_in_frame};
  downlink_seen_ = event.kind != EventKind::kPucch && event.kind != EventKind::kPusch;
  if (!downlink_seen_) return;
  start_ = std::min(*start_, {frame, slot_in_frame});
  for (auto& [key, track] : tracks_) {
    track.set_blind_until(start_->first * track.slots_per_frame() + start_->second);
  }
}

void LogChecker::CountUnchecked(const LogEvent& event, const absl::Status& reason) {
  if (event.kind == EventKind::kBroadcast) return;
  EndTrack({event.ue, event.rnti});
  if (event.kind == EventKind::kPdsch) interrupted_.insert(event.rnti);
  if (event.ack.empty()) return;
  UeResult& ue = result_.ues[event.rnti];
  ++ue.reports[static_cast<size_t>(ReportFate::kUnchecked)];
  if (ue.refusal.empty()) ue.refusal = std::string(reason.message());
}

UeTrack& LogChecker::TrackOf(const LogEvent& event, int slots_per_frame, int64_t slot) {
  const TrackKey key(event.ue, event.rnti);
  if (const auto known = tracks_.find(key); known != tracks_.end()) {
    if (known->second.slots_per_frame() == slots_per_frame) return known->second;
    EndTrack(key);
  }
  const int64_t blind_until =
      interrupted_.erase(event.rnti) > 0 ? slot : start_->first * slots_per_frame + start_->second;
  return tracks_.try_emplace(key, event.rnti, parsed_.from_ue, blind_until, result_).first->second;
}

void LogChecker::EndTrack(const TrackKey& key) {
  const auto track = tracks_.find(key);
  if (track == tracks_.end()) return;
  track->second.JudgeFrames({judged_frames_, kEndOfTime});
  tracks_.erase(track);
  interrupted_.insert(key.second);
}

void LogChecker::JudgeUpTo(int64_t frame) {
  for (auto& [key, track] : tracks_) track.JudgeFrames({judged_frames_, frame});
  std::erase_if(tracks_, [](const auto& it) { return it.second.size() == 0; });
  judged_frames_ = frame;
}

void LogChecker::Finish() {
  splitter_.Finish();
  JudgeUpTo(kEndOfTime);
}

}  // namespace harq::cli
