#include "client/cli/health_command.h"

#include <grpcpp/generic/generic_stub.h>
#include <grpcpp/impl/codegen/proto_utils.h>

#include <future>
#include <iostream>

#include "client/cli/channel.h"
#include "grpc/health/v1/health.pb.h"

namespace harq::cli {

ExitStatus RunHealth(const HealthFlags& flags) {
  using Request = grpc::health::v1::HealthCheckRequest;
  using Response = grpc::health::v1::HealthCheckResponse;
  grpc::TemplatedGenericStub<Request, Response> stub(OpenChannel(flags.connection));
  grpc::ClientContext call;
  SetDeadline(flags.connection, call);
  Request request;
  request.set_service("harq.v1.HarqOracleService");
  Response response;
  // Shared, as the callback may still be inside it when the wait ends.
  const auto done = std::make_shared<std::promise<grpc::Status>>();
  std::future<grpc::Status> ended = done->get_future();
  stub.UnaryCall(&call, "/grpc.health.v1.Health/Check", {}, &request, &response,
                 [done](const grpc::Status& status) { done->set_value(status); });
  const absl::Status status = FromGrpc(flags.connection, ended.get());
  if (!status.ok()) return Fail(status);
  std::cout << Response::ServingStatus_Name(response.status()) << '\n';
  return response.status() == Response::SERVING ? ExitStatus::kFine : ExitStatus::kFault;
}

}  // namespace harq::cli
