// Messages to and from gRPC's buffers. The handlers do this themselves, so that a large message is
// parsed on a worker, and a broken one is refused without ending its stream.
#ifndef SERVER_WIRE_H_
#define SERVER_WIRE_H_

#include <google/protobuf/arena.h>
#include <grpcpp/support/byte_buffer.h>

#include <array>
#include <string_view>

#include "absl/status/status.h"
#include "absl/types/span.h"
#include "harq/v1/service.pb.h"

namespace harq::server {

// An arena whose first block is on the stack, which holds a typical request and its answer.
class StackArena {
 public:
  StackArena() : arena_(Options(block_)) {}

  template <typename Message>
  Message& Make() {
    return *google::protobuf::Arena::CreateMessage<Message>(&arena_);
  }

  char* Allocate(size_t bytes) {
    return google::protobuf::Arena::CreateArray<char>(&arena_, bytes);
  }

  int64_t bytes() const { return static_cast<int64_t>(arena_.SpaceAllocated()); }
  void Reset() { arena_.Reset(); }

 private:
  using Block = std::array<char, 32 << 10>;

  static google::protobuf::ArenaOptions Options(Block& block) {
    google::protobuf::ArenaOptions options;
    options.initial_block = block.data();
    options.initial_block_size = block.size();
    options.start_block_size = options.max_block_size = 64 << 10;
    return options;
  }

  alignas(8) Block block_;
  google::protobuf::Arena arena_;
};

// The buffer's bytes in one piece; a copy unless they are so already.
grpc::Slice Flatten(const grpc::ByteBuffer& buffer);
inline std::string_view BytesOf(const grpc::Slice& slice) {
  return {reinterpret_cast<const char*>(slice.begin()), slice.size()};
}

// `name` is what a refusal calls the message.
absl::Status Malformed(const char* name, const google::protobuf::Message& message);
absl::Status Parse(std::string_view wire, const char* name, google::protobuf::Message& message);
void Serialize(const google::protobuf::Message& message, grpc::ByteBuffer& buffer);
// For a caller that has just had `bytes` from ByteSizeLong.
void Serialize(const google::protobuf::Message& message, size_t bytes, grpc::ByteBuffer& buffer);

void Concatenate(absl::Span<const std::string_view> pieces, size_t bytes, grpc::ByteBuffer& buffer);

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
