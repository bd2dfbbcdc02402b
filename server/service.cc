#include "server/service.h"

#include "core/import/rrc_state.h"
#include "core/oracle.h"
#include "core/refusal.h"
#include "harq/v1/service.grpc.pb.h"
#include "server/batch.h"
#include "server/exchange.h"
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
  using Context = grpc::CallbackServerContext;
  using Buffer = grpc::ByteBuffer;
  using Reactor = grpc::ServerUnaryReactor;

  Service(grpc::ServerBuilder& builder, const Capacity& capacity, Metrics& metrics)
      : admission_(capacity, metrics), dispatcher_(metrics) {
    builder.SetContextAllocator(std::make_unique<CallAllocator>(admission_));
    builder.RegisterService(this);
  }

  Reactor* Evaluate(Context* call, const Buffer* in, Buffer* out) override {
    return Unary<v1::EvaluateRequest, v1::EvaluateResponse>(
        Method::kEvaluate, call, in, out, [this](auto& request, auto& response, auto& poll) {
          HARQ_RETURN_IF_ERROR(harq::Evaluate(request, response, poll));
          dispatcher_.metrics().CountAnswer(response);
          return absl::OkStatus();
        });
  }

  Reactor* EvaluateBatch(Context* call, const Buffer* in, Buffer* out) override {
    return Serve(Method::kEvaluateBatch, call, in, [this, out](Exchange& exchange) {
      return server::EvaluateBatch(dispatcher_, exchange, *out);
    });
  }

  StreamReactor* EvaluateStream(Context* call) override {
    return StartStream(dispatcher_, Call::Of(call));
  }

  Reactor* GenerateTrace(Context* call, const Buffer* in, Buffer* out) override {
    return Unary<v1::GenerateTraceRequest, v1::GenerateTraceResponse>(
        Method::kGenerateTrace, call, in, out, &harq::GenerateTrace);
  }

  Reactor* ResolveGrant(Context* call, const Buffer* in, Buffer* out) override {
    return Unary<v1::ResolveGrantRequest, v1::ResolveGrantResponse>(
        Method::kResolveGrant, call, in, out, [](auto& request, auto& response, auto& /*poll*/) {
          return harq::ResolveGrant(request, response);
        });
  }

  Reactor* GetType1Layout(Context* call, const Buffer* in, Buffer* out) override {
    return Unary<v1::GetType1LayoutRequest, v1::GetType1LayoutResponse>(
        Method::kGetType1Layout, call, in, out, &harq::GetType1Layout);
  }

  Reactor* ImportRrc(Context* call, const Buffer* in, Buffer* out) override {
    return Unary<v1::ImportRrcRequest, v1::ImportRrcResponse>(
        Method::kImportRrc, call, in, out, [](auto& request, auto& response, auto& /*poll*/) {
          return harq::ImportRrc(request, response);
        });
  }

 private:
  template <typename Request, typename Response, typename Answer>
  Reactor* Unary(Method method, Context* context, const Buffer* in, Buffer* out, Answer answer) {
    return Serve(method, context, in, [out, answer](Exchange& exchange) {
      auto& request = exchange.Make<Request>();
      auto& response = exchange.Make<Response>();
      HARQ_RETURN_IF_ERROR(exchange.Read(request));
      HARQ_RETURN_IF_ERROR(answer(request, response, exchange.poll()));
      return exchange.Write(response, *out);
    });
  }

  template <typename Handler>
  Reactor* Serve(Method method, Context* context, const Buffer* in, Handler handler) {
    Call& call = Call::Of(context);
    Reactor* reactor = call.DefaultReactor();
    if (const absl::Status admitted = dispatcher_.Admit(method, call); !admitted.ok()) {
      reactor->Finish(ToGrpc(admitted));
      return reactor;
    }
    const auto work = [&call, in, handler](const Poll& poll) {
      Exchange exchange(*in, call.ticket(), poll);
      return handler(exchange);
    };
    dispatcher_.Run(method, call, in->Length(), work,
                    [reactor](const absl::Status& status) { reactor->Finish(ToGrpc(status)); });
    return reactor;
  }

  Admission admission_;
  Dispatcher dispatcher_;
};

}  // namespace

std::unique_ptr<grpc::Service> AddService(grpc::ServerBuilder& builder, const Capacity& capacity,
                                          Metrics& metrics) {
  return std::make_unique<Service>(builder, capacity, metrics);
}

}  // namespace harq::server
