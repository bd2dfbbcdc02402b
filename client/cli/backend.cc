#include "client/cli/backend.h"

#include <grpcpp/grpcpp.h>

#include "absl/strings/str_cat.h"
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
};

class Remote final : public Backend {
 public:
  explicit Remote(Connection connection) : connection_(std::move(connection)) {
    grpc::ChannelArguments arguments;
    arguments.SetMaxReceiveMessageSize(-1);
    stub_ = v1::HarqOracleService::NewStub(grpc::CreateCustomChannel(
        connection_.server, grpc::InsecureChannelCredentials(), arguments));
  }

  absl::Status Call(const v1::EvaluateRequest& request, v1::EvaluateResponse& response) override {
    return Send(&Stub::Evaluate, request, response);
  }
  absl::Status Call(const v1::GetType1LayoutRequest& request,
                    v1::GetType1LayoutResponse& response) override {
    return Send(&Stub::GetType1Layout, request, response);
  }

 private:
  using Stub = v1::HarqOracleService::Stub;

  template <typename Method, typename Request, typename Response>
  absl::Status Send(Method method, const Request& request, Response& response) {
    grpc::ClientContext context;
    context.set_deadline(
        std::chrono::system_clock::now() +
        std::chrono::milliseconds(std::llround(connection_.timeout_seconds * 1000)));
    const grpc::Status status = ((*stub_).*method)(&context, request, &response);
    if (status.error_code() == grpc::StatusCode::UNAVAILABLE) {
      return absl::UnavailableError(absl::StrCat("no server answers at ", connection_.server, " (",
                                                 status.error_message(), ")"));
    }
    return {static_cast<absl::StatusCode>(status.error_code()), status.error_message()};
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
