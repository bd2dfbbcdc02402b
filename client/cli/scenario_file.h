// Reads the requests of a scenario file.
#ifndef CLIENT_CLI_SCENARIO_FILE_H_
#define CLIENT_CLI_SCENARIO_FILE_H_

#include <functional>
#include <optional>
#include <string>

#include "absl/status/statusor.h"
#include "client/cli/rrc_files.h"
#include "harq/v1/service.pb.h"

namespace harq::cli {

struct Scenario {
  int64_t line = 0;  // where it starts
  absl::StatusOr<v1::EvaluateRequest> request;
};

// Calls `visit` as soon as each request is complete, a broken one included. Fails if the file
// cannot be read or holds none.
absl::Status ForEachScenario(const std::string& path, const std::function<void(Scenario&)>& visit);

// For a file that must hold just one request, or just an RrcContext. The context of --rrc takes the
// place of the file's own, and one of the two is enough. Empty after it has printed why.
std::optional<v1::EvaluateRequest> ReadScenarioOrComplain(const std::string& path,
                                                          const RrcFlags& rrc);

}  // namespace harq::cli

#endif  // CLIENT_CLI_SCENARIO_FILE_H_
