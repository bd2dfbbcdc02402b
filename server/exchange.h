// One request and its answer, from gRPC's buffer to gRPC's buffer, with their memory counted.
#ifndef SERVER_EXCHANGE_H_
#define SERVER_EXCHANGE_H_

#include <atomic>
#include <string_view>

#include "core/oracle.h"
#include "server/admission.h"
#include "server/wire.h"

namespace harq::server {

class Exchange {
 public:
  // All three must outlive it.
  Exchange(const grpc::ByteBuffer& in, Ticket& ticket, const Poll& poll);

  // From here on the ticket holds just the two buffers.
  ~Exchange();

  template <typename Message>
  Message& Make() {
    return arena_.Make<Message>();
  }

  absl::Status Read(google::protobuf::Message& request);
  absl::Status Write(const google::protobuf::Message& answer, grpc::ByteBuffer& out);

  // For a request that is read and answered part by part. Of these, ReadPart and Keep may be used
  // from several threads at once; what they and Wire return lasts as long as the exchange.
  std::string_view Wire();
  absl::Status ReadPart(std::string_view wire, const char* name, google::protobuf::Message& part);
  std::string_view Keep(const google::protobuf::Message& part);
  std::string_view Keep(std::string_view wire);
  absl::Status Write(absl::Span<const std::string_view> parts, grpc::ByteBuffer& out);

  // The caller's poll, which also stops work that has outgrown the server's memory.
  const Poll& poll() const { return counting_poll_; }

 private:
  absl::Status HoldWith(int64_t more_bytes);
  absl::Status HoldAnswer(size_t bytes);

  const grpc::ByteBuffer& in_;
  Ticket& ticket_;
  const Poll counting_poll_;
  grpc::Slice wire_;
  std::atomic<int64_t> parsing_bytes_ = 0;  // what the parts that are being parsed will take
  int64_t answer_bytes_ = 0;
  StackArena arena_;
};

}  // namespace harq::server

#endif  // SERVER_EXCHANGE_H_
