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
  absl::Status status = ReadPart(Wire(), "request", request);
  wire_ = {};
  return status;
}

absl::Status Exchange::Write(const google::protobuf::Message& answer, grpc::ByteBuffer& out) {
  const size_t bytes = answer.ByteSizeLong();
  HARQ_RETURN_IF_ERROR(HoldAnswer(bytes));
  Serialize(answer, bytes, out);
  return absl::OkStatus();
}

std::string_view Exchange::Wire() {
  wire_ = Flatten(in_);
  return BytesOf(wire_);
}

absl::Status Exchange::ReadPart(std::string_view wire, const char* name,
                                google::protobuf::Message& part) {
  if (wire.size() <= kMaxUnestimatedBytes) return Parse(wire, name, part);
  const int64_t estimate = EstimateParsedSize(wire, *part.GetDescriptor());
  parsing_bytes_ += estimate;
  absl::Status status = HoldWith(0);
  if (status.ok()) status = Parse(wire, name, part);
  parsing_bytes_ -= estimate;
  return status;
}

std::string_view Exchange::Keep(const google::protobuf::Message& part) {
  const size_t bytes = part.ByteSizeLong();
  char* const kept = arena_.Allocate(bytes);
  part.SerializeWithCachedSizesToArray(reinterpret_cast<uint8_t*>(kept));
  return {kept, bytes};
}

std::string_view Exchange::Keep(std::string_view wire) {
  char* const kept = arena_.Allocate(wire.size());
  return {kept, wire.copy(kept, wire.size())};
}

absl::Status Exchange::Write(absl::Span<const std::string_view> parts, grpc::ByteBuffer& out) {
  size_t bytes = 0;
  for (const std::string_view part : parts) bytes += part.size();
  HARQ_RETURN_IF_ERROR(HoldAnswer(bytes));
  Concatenate(parts, bytes, out);
  return absl::OkStatus();
}

absl::Status Exchange::HoldWith(int64_t more_bytes) {
  return ticket_.Hold(static_cast<int64_t>(in_.Length() + wire_.size()) + arena_.bytes() +
                      parsing_bytes_ + more_bytes);
}

absl::Status Exchange::HoldAnswer(size_t bytes) {
  // Twice, because the text of the answer is also on the heap, where the arena does not count it.
  HARQ_RETURN_IF_ERROR(HoldWith(2 * static_cast<int64_t>(bytes)));
  answer_bytes_ = static_cast<int64_t>(bytes);
  return absl::OkStatus();
}

}  // namespace harq::server
