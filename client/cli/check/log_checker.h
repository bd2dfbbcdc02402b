// Judges a log as its lines arrive, in memory that does not grow with its length.
#ifndef CLIENT_CLI_CHECK_LOG_CHECKER_H_
#define CLIENT_CLI_CHECK_LOG_CHECKER_H_

#include <set>

#include "client/cli/check/entry_splitter.h"
#include "client/cli/check/frame_clock.h"
#include "client/cli/check/log_configs.h"
#include "client/cli/check/ue_track.h"

namespace harq::cli {

class LogChecker {
 public:
  LogChecker(LogConfigs configs, CheckResult& result);
  LogChecker(const LogChecker&) = delete;
  LogChecker& operator=(const LogChecker&) = delete;

  void AddLine(std::string_view line) { splitter_.AddLine(line); }
  void Finish();

 private:
  using TrackKey = std::pair<int, int>;  // LogEvent's ue and rnti

  void AddEntry(const LogEntry& entry);
  void AddEvent(const LogEntry& entry, const LogEvent& event);
  void NoteStart(const LogEvent& event, int64_t frame, int slot_in_frame);
  void CountUnchecked(const LogEvent& event, const absl::Status& reason);
  UeTrack& TrackOf(const LogEvent& event, int slots_per_frame, int64_t slot);
  void EndTrack(const TrackKey& key);
  void JudgeUpTo(int64_t frame);

  CheckResult& result_;
  LogConfigs configs_;
  EntrySplitter splitter_;
  ParsedEntry parsed_;
  FrameClock clock_;
  std::map<TrackKey, UeTrack> tracks_;
  std::set<int> interrupted_;  // RNTIs whose last DCIs went unchecked
  int64_t judged_frames_ = 0;

  // Where the log's view of the downlink starts: a frame and a slot in it.
  std::optional<std::pair<int64_t, int>> start_;
  bool downlink_seen_ = false;
};

}  // namespace harq::cli

#endif  // CLIENT_CLI_CHECK_LOG_CHECKER_H_
