// The recent events of one UE, joined into DCIs and judged a window at a time.
#ifndef CLIENT_CLI_CHECK_UE_TRACK_H_
#define CLIENT_CLI_CHECK_UE_TRACK_H_

#include "client/cli/check/ue_config.h"
#include "client/cli/check/window.h"

namespace harq::cli {

// A DCI and its PDSCH or PUSCH, of which the log may have shown only one.
struct LoggedGrant {
  Grant grant;
  int64_t line = 0;
  std::optional<int64_t> dci_slot;
  std::optional<int64_t> data_slot;

  int64_t first_slot() const { return dci_slot ? *dci_slot : *data_slot; }
};

class UeTrack {
 public:
  // DCIs up to slot `blind_until` may be missing from the log.
  UeTrack(int rnti, bool from_ue, int64_t blind_until, CheckResult& result)
      : rnti_(rnti), from_ue_(from_ue), blind_until_(blind_until), result_(result) {}

  // The configuration was sent in `slot`. All of a track's have one numerology.
  void Configure(const std::shared_ptr<const UeConfig>& config, int64_t slot);

  void Add(const LogEvent& event, int64_t slot);

  // A line near this frame was not understood, so a report nearby may lack a DCI or its own line.
  void DoubtAround(int64_t frame);
  void set_blind_until(int64_t slot) { blind_until_ = slot; }

  // Judges the reports of `frames`, and forgets what no later one needs.
  void JudgeFrames(SlotRange frames);

  int slots_per_frame() const { return epochs_.back().config->slots_per_frame; }
  size_t size() const { return downlinks_.size() + uplinks_.size() + feedback_.size(); }

 private:
  struct Epoch {
    std::shared_ptr<const UeConfig> config;
    int64_t first_slot;
  };
  struct Feedback {
    std::string bits;
    ObservedOrigin origin;
  };

  void AddFeedback(const LogEvent& event, int64_t slot);
  Window WindowUnder(const UeConfig& config) const;
  void JudgeEpoch(size_t epoch, SlotRange range);

  int rnti_;
  bool from_ue_;
  int64_t blind_until_;
  CheckResult& result_;
  std::vector<Epoch> epochs_;
  std::vector<LoggedGrant> downlinks_;
  std::vector<LoggedGrant> uplinks_;
  std::map<int64_t, Feedback> feedback_;
  std::vector<SlotRange> doubted_;
  int64_t last_uplink_slot_ = -1;
};

// Each adds the DCI to the window, or says there why it could not.
void PlaceDownlink(const UeConfig& config, const LoggedGrant& logged, Window& window);
void PlaceUplink(const UeConfig& config, const LoggedGrant& logged, Window& window);

}  // namespace harq::cli

#endif  // CLIENT_CLI_CHECK_UE_TRACK_H_
