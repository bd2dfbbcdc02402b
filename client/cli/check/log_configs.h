// Which configuration each UE of a log has: that of --rrc, until the log's own RRC changes it.
#ifndef CLIENT_CLI_CHECK_LOG_CONFIGS_H_
#define CLIENT_CLI_CHECK_LOG_CONFIGS_H_

#include "client/cli/check/ue_config.h"
#include "client/cli/rrc_files.h"

namespace harq::cli {

class LogConfigs {
 public:
  struct Current {
    absl::StatusOr<std::shared_ptr<const UeConfig>> config = absl::UnknownError("not compiled");
    int64_t since_frame = 0;
  };

  LogConfigs(RrcSource source, UperDecoder decoder);

  // A message that names no UE is for every UE that has had none of its own. After a failure, the
  // UEs that the message may have been for have no configuration.
  absl::Status AddMessage(const LogEntry& entry, std::optional<int> ue, int64_t frame);

  const Current& Of(std::optional<int> ue);

 private:
  struct Holder {
    RrcSource source;
    Current current;
    absl::Status broken = {};
    int64_t last_use = 0;
  };

  void Refresh(Holder& holder, int64_t frame);

  UperDecoder decoder_;
  Holder shared_;
  std::map<int, Holder> own_;
  std::map<std::string, std::shared_ptr<const UeConfig>> compiled_;  // by serialised context
  std::string last_sib1_;
  int64_t uses_ = 0;
};

}  // namespace harq::cli

#endif  // CLIENT_CLI_CHECK_LOG_CONFIGS_H_
