#include "server/exchange.h"

#include <span>

#include "core/refusal.h"
#include "server/parsed_size.h"
#include "server/wire.h"

namespace harq::server {
namespace {

// The estimate costs about as much as parsing, and a smaller request cannot take much.
constexpr size_t kMaxUnestimatedBytes = 256 << 10;

google::protobuf::ArenaOptions StartingIn(std::span<char> block) {
  google::protobuf::ArenaOptions options;
  options.initial_block = block.data();
  options.initial_block_size = block.size();
  options.start_block_size = options.max_block_size = 64 << 10;
  return options;
}

}  // namespace

Exchange::Exchange(const grpc::ByteBuffer& in, Ticket& ticket, const Poll& poll)
    : in_(in),
      ticket_(ticket),
      counting_poll_([this, &poll] {
        HARQ_RETURN_IF_ERROR(poll());
        return HoldWith(0);
      }),
      arena_(StartingIn(block_)) {}

Exchange::~Exchange() {
  ticket_.Hold(static_cast<int64_t>(in_.Length()) + answer_bytes_).IgnoreError();
}

absl::Status Exchange::Read(google::protobuf::Message& request) {
  grpc::Slice slice;
  const bool whole = in_.TrySingleSlice(&slice).ok() || in_.DumpToSingleSlice(&slice).ok();
  const std::string_view wire(reinterpret_cast<const char*>(slice.begin()), slice.size());
  if (wire.size() > kMaxUnestimatedBytes) {
    HARQ_RETURN_IF_ERROR(
        HoldWith(std::ssize(wire) + EstimateParsedSize(wire, *request.GetDescriptor())));
  }
  if (whole && request.ParseFromArray(wire.data(), static_cast<int>(wire.size()))) {
    return absl::OkStatus();
  }
  return Invalid(FieldPath("request"), "is not a well-formed ", request.GetTypeName());
}

absl::Status Exchange::Write(const google::protobuf::Message& answer, grpc::ByteBuffer& out) {
  const auto bytes = static_cast<int64_t>(answer.ByteSizeLong());
  // Twice, because the text of the answer is also on the heap, where the arena does not count it.
  HARQ_RETURN_IF_ERROR(HoldWith(2 * bytes));
  answer_bytes_ = bytes;
  Serialize(answer, bytes, out);
  return absl::OkStatus();
}

absl::Status Exchange::HoldWith(int64_t more_bytes) {
  return ticket_.Hold(static_cast<int64_t>(in_.Length() + arena_.SpaceAllocated()) + more_bytes);
}

}  // namespace harq::server
