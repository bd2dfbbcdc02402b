#include "client/cli/backend.h"

#include <grpcpp/grpcpp.h>

#include "client/cli/channel.h"
#include "core/oracle.h"
#include "harq/v1/service.grpc.pb.h"

namespace harq::cli {
namespace {

class InProcess final : public Backend {
 public:
  absl::Status Call(const v1::EvaluateRequest& request, v1::EvaluateResponse& response) override {
    return Evaluate(request, response);
  }
  absl::Status Call(const v1::GetType1LayoutRequest& request,
                    v1::GetType1LayoutResponse& response) override {
    return GetType1Layout(request, response);
  }
  absl::Status Call(const v1::GenerateTraceRequest& request,
                    v1::GenerateTraceResponse& response) override {
    return GenerateTrace(request, response);
  }
};

class Remote final : public Backend {
 public:
  explicit Remote(Connection connection)
      : connection_(std::move(connection)),
        stub_(v1::HarqOracleService::NewStub(OpenChannel(connection_))) {}

  absl::Status Call(const v1::EvaluateRequest& request, v1::EvaluateResponse& response) override {
    return Send(&Stub::Evaluate, request, response);
  }
  absl::Status Call(const v1::GetType1LayoutRequest& request,
                    v1::GetType1LayoutResponse& response) override {
    return Send(&Stub::GetType1Layout, request, response);
  }
  absl::Status Call(const v1::GenerateTraceRequest& request,
                    v1::GenerateTraceResponse& response) override {
    return Send(&Stub::GenerateTrace, request, response);
  }

 private:
  using Stub = v1::HarqOracleService::Stub;

  template <typename Method, typename Request, typename Response>
  absl::Status Send(Method method, const Request& request, Response& response) {
    grpc::ClientContext context;
    SetDeadline(connection_, context);
    return FromGrpc(connection_, ((*stub_).*method)(&context, request, &response));
  }

  Connection connection_;
  std::unique_ptr<Stub> stub_;
};

}  // namespace

std::unique_ptr<Backend> Backend::Open(const Connection& connection) {
  if (connection.server.empty()) return std::make_unique<InProcess>();
  return std::make_unique<Remote>(connection);
}

}  // namespace harq::cli
