// An EvaluateBatchRequest taken apart but not parsed, so that each trace can be parsed in its turn
// into memory that the one before it has left in the cache.
#ifndef SERVER_BATCH_PARTS_H_
#define SERVER_BATCH_PARTS_H_

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace harq::server {

struct BatchParts {
  std::string shared;                    // the request without its traces
  std::vector<std::string_view> traces;  // in the request; kMaxBatchItems at most
  int trace_count = 0;                   // of all
};

// Empty if `wire` is not a sequence of fields.
std::optional<BatchParts> SplitBatch(std::string_view wire);

}  // namespace harq::server

#endif  // SERVER_BATCH_PARTS_H_
