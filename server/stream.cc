#include "server/stream.h"

#include "core/refusal.h"
#include "server/exchange.h"
#include "server/wire.h"

namespace harq::server {
namespace {

// Reads a message only when the answer before it has been written, so a client that does not read
// is held back by HTTP/2 flow control and cannot grow the server.
class Stream final : public StreamReactor {
 public:
  Stream(Dispatcher& dispatcher, Call& call) : dispatcher_(dispatcher), call_(call) {
    const absl::Status admitted = dispatcher.Admit(Method::kEvaluateStream, call);
    admitted.ok() ? StartRead(&in_) : Finish(ToGrpc(admitted));
  }

  void OnReadDone(bool ok) override {
    if (!ok) return Finish(grpc::Status::OK);
    parsed_ = false;
    dispatcher_.Run(
        Method::kEvaluateStream, call_, in_.Length(),
        [this](const Poll& poll) { return Answer(poll); },
        [this](const absl::Status& status) { Reply(status); });
  }

  void OnWriteDone(bool ok) override {
    if (!ok) return Finish(grpc::Status::CANCELLED);
    out_.Clear();
    call_.ticket().Hold(0).IgnoreError();
    StartRead(&in_);
  }

  void OnDone() override { delete this; }

 private:
  absl::Status Answer(const Poll& poll) {
    Exchange exchange(in_, call_.ticket(), poll);
    auto& request = exchange.Make<v1::EvaluateStreamRequest>();
    HARQ_RETURN_IF_ERROR(exchange.Read(request));
    parsed_ = true;
    if (request.has_rrc()) {
      oracle_ = Oracle::Compile(request.rrc());
      HARQ_RETURN_IF_ERROR(oracle_.status());
    }
    HARQ_RETURN_IF_ERROR(CheckNoUnknownField(FieldPath("request"), request));
    // An older context would give answers that look right and are not.
    if (!oracle_.ok())
      return Invalid(FieldPath("rrc"),
                     "is required: this stream has none, or its last was refused");
    auto& response = exchange.Make<v1::EvaluateStreamResponse>();
    HARQ_RETURN_IF_ERROR(oracle_->Evaluate(request.trace(), request.options(),
                                           *response.mutable_response(), exchange.poll()));
    HARQ_RETURN_IF_ERROR(exchange.Write(response, out_));
    dispatcher_.metrics().CountAnswer(response.response());
    return absl::OkStatus();
  }

  void Reply(const absl::Status& status) {
    in_.Clear();
    // A message that there was no room to read may have had a new context.
    if (!parsed_ && absl::IsResourceExhausted(status)) oracle_ = status;
    if (IsRefusal(status)) {
      v1::EvaluateStreamResponse response;
      WriteRefusal(status, *response.mutable_error());
      Serialize(response, out_);
    } else if (!status.ok()) {
      return Finish(ToGrpc(status));
    }
    StartWrite(&out_);
  }

  Dispatcher& dispatcher_;
  Call& call_;
  absl::StatusOr<Oracle> oracle_;
  bool parsed_ = false;  // of the message in hand
  grpc::ByteBuffer in_;
  grpc::ByteBuffer out_;
};

}  // namespace

StreamReactor* StartStream(Dispatcher& dispatcher, Call& call) {
  return new Stream(dispatcher, call);
}

}  // namespace harq::server
