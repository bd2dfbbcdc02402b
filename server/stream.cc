#include "server/stream.h"

#include "core/refusal.h"
#include "server/wire.h"

namespace harq::server {
namespace {

// Reads a message only when the answer before it has been written, so a client that does not read
// is held back by HTTP/2 flow control and cannot grow the server.
class Stream final : public StreamReactor {
 public:
  Stream(Dispatcher& dispatcher, grpc::CallbackServerContext& call)
      : dispatcher_(dispatcher), call_(call) {
    StartRead(&in_);
  }

  void OnReadDone(bool ok) override {
    if (!ok) return Finish(grpc::Status::OK);
    dispatcher_.Run(
        Method::kEvaluateStream, call_, in_.Length(),
        [this](const Poll& poll) { return Answer(poll); },
        [this](const absl::Status& status) { Reply(status); });
  }

  void OnWriteDone(bool ok) override {
    if (!ok) return Finish(grpc::Status::CANCELLED);
    out_.Clear();
    StartRead(&in_);
  }

  void OnDone() override { delete this; }

 private:
  absl::Status Answer(const Poll& poll) {
    StackArena arena;
    auto& request = arena.Make<v1::EvaluateStreamRequest>();
    HARQ_RETURN_IF_ERROR(Parse(in_, request));
    if (request.has_rrc()) {
      oracle_ = Oracle::Compile(request.rrc());
      HARQ_RETURN_IF_ERROR(oracle_.status());
    }
    HARQ_RETURN_IF_ERROR(CheckNoUnknownField(FieldPath("request"), request));
    // An older context would give answers that look right and are not.
    if (!oracle_.ok())
      return Invalid(FieldPath("rrc"),
                     "is required: this stream has none, or its last was refused");
    auto& response = arena.Make<v1::EvaluateStreamResponse>();
    HARQ_RETURN_IF_ERROR(
        oracle_->Evaluate(request.trace(), request.options(), *response.mutable_response(), poll));
    dispatcher_.metrics().CountAnswer(response.response());
    Serialize(response, out_);
    return absl::OkStatus();
  }

  void Reply(const absl::Status& status) {
    in_.Clear();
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
  grpc::CallbackServerContext& call_;
  absl::StatusOr<Oracle> oracle_;
  grpc::ByteBuffer in_;
  grpc::ByteBuffer out_;
};

}  // namespace

StreamReactor* StartStream(Dispatcher& dispatcher, grpc::CallbackServerContext& call) {
  return new Stream(dispatcher, call);
}

}  // namespace harq::server
