#include "server/wire.h"

namespace harq::server {

void Serialize(const google::protobuf::Message& message, size_t bytes, grpc::ByteBuffer& buffer) {
  grpc::Slice slice(bytes);
  message.SerializeWithCachedSizesToArray(const_cast<uint8_t*>(slice.begin()));
  grpc::ByteBuffer whole(&slice, 1);
  buffer.Swap(&whole);
}

void WriteRefusal(const absl::Status& status, v1::Refusal& refusal) {
  refusal.set_code(absl::StatusCodeToString(status.code()));
  refusal.set_message(std::string(status.message()));
}

}  // namespace harq::server
