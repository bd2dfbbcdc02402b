// One self-contained HTML page that draws evaluations.
#ifndef CLIENT_CLI_PICTURE_PICTURE_H_
#define CLIENT_CLI_PICTURE_PICTURE_H_

#include <map>
#include <string>
#include <vector>

#include "absl/status/status.h"
#include "harq/v1/service.pb.h"

namespace harq::cli {

class Picture {
 public:
  // `response` is the answer to `request` in full detail. `origins` can say where in the user's
  // file an event came from, by its path.
  absl::Status Add(const std::string& title, const v1::EvaluateRequest& request,
                   const v1::EvaluateResponse& response,
                   const std::map<std::string, std::string>& origins = {});

  bool empty() const { return sections_.empty(); }

  // "-" is standard output.
  absl::Status Write(const std::string& path) const;

 private:
  std::vector<std::string> sections_;  // JSON
};

}  // namespace harq::cli

#endif  // CLIENT_CLI_PICTURE_PICTURE_H_
