#include "server/wire.h"

#include <malloc.h>

#include "absl/strings/str_cat.h"

namespace harq::server {

void KeepFreedArenas() {
  // Setting one threshold stops malloc from adapting the other.
  mallopt(M_TRIM_THRESHOLD, 4 << 20);  // NOLINT(concurrency-mt-unsafe)
  mallopt(M_MMAP_THRESHOLD, 1 << 20);  // NOLINT(concurrency-mt-unsafe)
}

absl::Status Parse(const grpc::ByteBuffer& buffer, google::protobuf::Message& message) {
  grpc::Slice slice;
  if ((buffer.TrySingleSlice(&slice).ok() || buffer.DumpToSingleSlice(&slice).ok()) &&
      message.ParseFromArray(slice.begin(), static_cast<int>(slice.size()))) {
    return absl::OkStatus();
  }
  return absl::InvalidArgumentError(
      absl::StrCat("request: is not a well-formed ", message.GetTypeName()));
}

void Serialize(const google::protobuf::Message& message, grpc::ByteBuffer& buffer) {
  Serialize(message, message.ByteSizeLong(), buffer);
}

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
