#include "server/service.h"

#include <type_traits>

#include "core/import/rrc_state.h"
#include "core/oracle.h"
#include "harq/v1/service.grpc.pb.h"

namespace harq::server {
namespace {

class Service final : public v1::HarqOracleService::CallbackService {
 public:
  explicit Service(Metrics& metrics) : metrics_(metrics) {}

  grpc::ServerUnaryReactor* Evaluate(grpc::CallbackServerContext* context,
                                     const v1::EvaluateRequest* request,
                                     v1::EvaluateResponse* response) override {
    return Answer(Method::kEvaluate, harq::Evaluate, context, *request, *response);
  }

  grpc::ServerUnaryReactor* ResolveGrant(grpc::CallbackServerContext* context,
                                         const v1::ResolveGrantRequest* request,
                                         v1::ResolveGrantResponse* response) override {
    return Answer(Method::kResolveGrant, harq::ResolveGrant, context, *request, *response);
  }

  grpc::ServerUnaryReactor* GetType1Layout(grpc::CallbackServerContext* context,
                                           const v1::GetType1LayoutRequest* request,
                                           v1::GetType1LayoutResponse* response) override {
    return Answer(Method::kGetType1Layout, harq::GetType1Layout, context, *request, *response);
  }

  grpc::ServerUnaryReactor* ImportRrc(grpc::CallbackServerContext* context,
                                      const v1::ImportRrcRequest* request,
                                      v1::ImportRrcResponse* response) override {
    return Answer(Method::kImportRrc, harq::ImportRrc, context, *request, *response);
  }

 private:
  template <typename Request, typename Response>
  grpc::ServerUnaryReactor* Answer(Method method, absl::Status (*answer)(const Request&, Response&),
                                   grpc::CallbackServerContext* context, const Request& request,
                                   Response& response) {
    const auto start = std::chrono::steady_clock::now();
    const absl::Status status = answer(request, response);
    metrics_.CountRefusal(status);
    if constexpr (std::is_same_v<Response, v1::EvaluateResponse>) metrics_.CountAnswer(response);
    metrics_.CountCall(method, status.code(), std::chrono::steady_clock::now() - start);
    grpc::ServerUnaryReactor* reactor = context->DefaultReactor();
    reactor->Finish({static_cast<grpc::StatusCode>(status.code()), std::string(status.message())});
    return reactor;
  }

  Metrics& metrics_;
};

}  // namespace

std::unique_ptr<grpc::Service> NewService(Metrics& metrics) {
  return std::make_unique<Service>(metrics);
}

}  // namespace harq::server
