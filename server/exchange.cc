#include "server/exchange.h"

#include <malloc.h>

#include "core/refusal.h"
#include "server/parsed_size.h"

namespace harq::server {
namespace {

// The estimate costs about as much as parsing, and a smaller request cannot take much.
constexpr size_t kMaxUnestimatedBytes = 256 << 10;
constexpr int64_t kMaxUntrimmedBytes = 32 << 20;

}  // namespace

Exchange::Exchange(const grpc::ByteBuffer& in, Ticket& ticket, const Poll& poll)
    : in_(in), ticket_(ticket), counting_poll_([this, &poll] {
        HARQ_RETURN_IF_ERROR(poll());
        return HoldWith(0);
      }) {}

Exchange::~Exchange() {
  // malloc keeps freed memory for the thread that used it, so each worker would keep its peak.
  if (arena_.bytes() > kMaxUntrimmedBytes) {
    arena_.Reset();
    malloc_trim(0);
  }
  ticket_.Hold(static_cast<int64_t>(in_.Length()) + answer_bytes_).IgnoreError();
}

absl::Status Exchange::Read(google::protobuf::Message& request) {
  grpc::Slice slice;
  if (in_.Length() <= kMaxUnestimatedBytes || !in_.DumpToSingleSlice(&slice).ok()) {
    return Parse(in_, request);
  }
  const std::string_view wire(reinterpret_cast<const char*>(slice.begin()), slice.size());
  HARQ_RETURN_IF_ERROR(
      HoldWith(std::ssize(wire) + EstimateParsedSize(wire, *request.GetDescriptor())));
  return Parse(grpc::ByteBuffer(&slice, 1), request);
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
  return ticket_.Hold(static_cast<int64_t>(in_.Length()) + arena_.bytes() + more_bytes);
}

}  // namespace harq::server
