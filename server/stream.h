// EvaluateStream.
#ifndef SERVER_STREAM_H_
#define SERVER_STREAM_H_

#include <grpcpp/support/server_callback.h>

#include "server/dispatcher.h"

namespace harq::server {

using StreamReactor = grpc::ServerBidiReactor<grpc::ByteBuffer, grpc::ByteBuffer>;

// The reactor deletes itself when the call is over.
StreamReactor* StartStream(Dispatcher& dispatcher, Call& call);

}  // namespace harq::server

#endif  // SERVER_STREAM_H_
