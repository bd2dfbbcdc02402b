#include "server/service.h"

#include "core/import/rrc_state.h"
#include "core/oracle.h"
#include "core/refusal.h"
#include "harq/v1/service.grpc.pb.h"
#include "server/batch.h"
#include "server/stream.h"
#include "server/wire.h"

namespace harq::server {
namespace {

using Generated = v1::HarqOracleService;
using RawService = Generated::WithRawCallbackMethod_Evaluate<
    Generated::WithRawCallbackMethod_EvaluateBatch<Generated::WithRawCallbackMethod_EvaluateStream<
        Generated::WithRawCallbackMethod_GenerateTrace<
            Generated::WithRawCallbackMethod_ResolveGrant<
                Generated::WithRawCallbackMethod_GetType1Layout<
                    Generated::WithRawCallbackMethod_ImportRrc<Generated::Service>>>>>>>;

class Service final : public RawService {
 public:
  using Call = grpc::CallbackServerContext;
  using Buffer = grpc::ByteBuffer;
  using Reactor = grpc::ServerUnaryReactor;

  explicit Service(Metrics& metrics) : dispatcher_(metrics) {}

  Reactor* Evaluate(Call* call, const Buffer* in, Buffer* out) override {
    return Unary<v1::EvaluateRequest, v1::EvaluateResponse>(
        Method::kEvaluate, call, in, out, [this](auto& request, auto& response, auto& poll) {
          HARQ_RETURN_IF_ERROR(harq::Evaluate(request, response, poll));
          dispatcher_.metrics().CountAnswer(response);
          return absl::OkStatus();
        });
  }

  Reactor* EvaluateBatch(Call* call, const Buffer* in, Buffer* out) override {
    return Unary<v1::EvaluateBatchRequest, v1::EvaluateBatchResponse>(
        Method::kEvaluateBatch, call, in, out, [this](auto& request, auto& response, auto& poll) {
          return server::EvaluateBatch(dispatcher_, request, response, poll);
        });
  }

  StreamReactor* EvaluateStream(Call* call) override { return StartStream(dispatcher_, *call); }

  Reactor* GenerateTrace(Call* call, const Buffer* in, Buffer* out) override {
    return Unary<v1::GenerateTraceRequest, v1::GenerateTraceResponse>(
        Method::kGenerateTrace, call, in, out, &harq::GenerateTrace);
  }

  Reactor* ResolveGrant(Call* call, const Buffer* in, Buffer* out) override {
    return Unary<v1::ResolveGrantRequest, v1::ResolveGrantResponse>(
        Method::kResolveGrant, call, in, out, [](auto& request, auto& response, auto& /*poll*/) {
          return harq::ResolveGrant(request, response);
        });
  }

  Reactor* GetType1Layout(Call* call, const Buffer* in, Buffer* out) override {
    return Unary<v1::GetType1LayoutRequest, v1::GetType1LayoutResponse>(
        Method::kGetType1Layout, call, in, out, &harq::GetType1Layout);
  }

  Reactor* ImportRrc(Call* call, const Buffer* in, Buffer* out) override {
    return Unary<v1::ImportRrcRequest, v1::ImportRrcResponse>(
        Method::kImportRrc, call, in, out, [](auto& request, auto& response, auto& /*poll*/) {
          return harq::ImportRrc(request, response);
        });
  }

 private:
  template <typename Request, typename Response, typename Answer>
  Reactor* Unary(Method method, Call* call, const Buffer* in, Buffer* out, Answer answer) {
    Reactor* reactor = call->DefaultReactor();
    const auto work = [in, out, answer](const Poll& poll) {
      StackArena arena;
      auto& request = arena.Make<Request>();
      auto& response = arena.Make<Response>();
      HARQ_RETURN_IF_ERROR(Parse(*in, request));
      HARQ_RETURN_IF_ERROR(answer(request, response, poll));
      Serialize(response, *out);
      return absl::OkStatus();
    };
    dispatcher_.Run(method, *call, in->Length(), work,
                    [reactor](const absl::Status& status) { reactor->Finish(ToGrpc(status)); });
    return reactor;
  }

  Dispatcher dispatcher_;
};

}  // namespace

std::unique_ptr<grpc::Service> NewService(Metrics& metrics) {
  return std::make_unique<Service>(metrics);
}

}  // namespace harq::server
