// Answers and statuses in the forms that gRPC sends.
#ifndef SERVER_WIRE_H_
#define SERVER_WIRE_H_

#include <grpcpp/support/byte_buffer.h>

#include "absl/status/status.h"
#include "harq/v1/service.pb.h"

namespace harq::server {

// `bytes` is what ByteSizeLong has just given.
void Serialize(const google::protobuf::Message& message, size_t bytes, grpc::ByteBuffer& buffer);

// Whether the status is about the request, rather than about the call being given up.
inline bool IsRefusal(const absl::Status& status) {
  return absl::IsInvalidArgument(status) || absl::IsUnimplemented(status) ||
         absl::IsResourceExhausted(status);
}

inline grpc::Status ToGrpc(const absl::Status& status) {
  return {static_cast<grpc::StatusCode>(status.code()), std::string(status.message())};
}

void WriteRefusal(const absl::Status& status, v1::Refusal& refusal);

}  // namespace harq::server

#endif  // SERVER_WIRE_H_
