#include "server/wire.h"

#include <cstring>

#include "absl/strings/str_cat.h"

namespace harq::server {

grpc::Slice Flatten(const grpc::ByteBuffer& buffer) {
  grpc::Slice slice;
  if (buffer.TrySingleSlice(&slice).ok() || buffer.DumpToSingleSlice(&slice).ok()) return slice;
  // No message is the single byte 0, so a buffer that cannot be read is refused as malformed.
  return {"", 1};
}

absl::Status Malformed(const char* name, const google::protobuf::Message& message) {
  return absl::InvalidArgumentError(
      absl::StrCat(name, ": is not a well-formed ", message.GetTypeName()));
}

absl::Status Parse(std::string_view wire, const char* name, google::protobuf::Message& message) {
  return message.ParseFromArray(wire.data(), static_cast<int>(wire.size()))
             ? absl::OkStatus()
             : Malformed(name, message);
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

void Concatenate(absl::Span<const std::string_view> pieces, size_t bytes,
                 grpc::ByteBuffer& buffer) {
  grpc::Slice slice(bytes);
  auto* end = const_cast<uint8_t*>(slice.begin());
  for (const std::string_view piece : pieces) {
    std::memcpy(end, piece.data(), piece.size());
    end += piece.size();
  }
  grpc::ByteBuffer whole(&slice, 1);
  buffer.Swap(&whole);
}

void WriteRefusal(const absl::Status& status, v1::Refusal& refusal) {
  refusal.set_code(absl::StatusCodeToString(status.code()));
  refusal.set_message(std::string(status.message()));
}

}  // namespace harq::server
