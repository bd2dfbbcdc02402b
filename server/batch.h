// EvaluateBatch.
#ifndef SERVER_BATCH_H_
#define SERVER_BATCH_H_

#include "server/dispatcher.h"

namespace harq::server {

// A batch that outlasts a millisecond is shared with idle workers.
absl::Status EvaluateBatch(Dispatcher& dispatcher, const v1::EvaluateBatchRequest& request,
                           v1::EvaluateBatchResponse& response, const Poll& poll);

}  // namespace harq::server

#endif  // SERVER_BATCH_H_
