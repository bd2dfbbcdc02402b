// EvaluateBatch.
#ifndef SERVER_BATCH_H_
#define SERVER_BATCH_H_

#include "server/dispatcher.h"
#include "server/exchange.h"

namespace harq::server {

// A batch that outlasts a millisecond is shared with idle workers.
absl::Status EvaluateBatch(Dispatcher& dispatcher, Exchange& exchange, grpc::ByteBuffer& out);

}  // namespace harq::server

#endif  // SERVER_BATCH_H_
