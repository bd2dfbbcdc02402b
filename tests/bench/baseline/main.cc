// What a server costs with no oracle in it. It parses each request of `harq load`'s default
// workload as harq-server does, and serializes a prepared answer. It serves until it is killed.
#include <grpcpp/grpcpp.h>

#include <atomic>
#include <iostream>

#include "client/cli/load/workload.h"
#include "harq/v1/service.grpc.pb.h"
#include "server/tuning.h"
#include "server/wire.h"

namespace harq::bench {
namespace {

constexpr int kBatchSize = 256;

using Generated = v1::HarqOracleService;

class Baseline final : public Generated::WithRawCallbackMethod_Evaluate<
                           Generated::WithRawCallbackMethod_EvaluateBatch<Generated::Service>> {
 public:
  explicit Baseline(v1::EvaluateBatchResponse answers) : answers_(std::move(answers)) {}

  // The answers go out in turn: not each to its own request, but the same bytes in all.
  grpc::ServerUnaryReactor* Evaluate(grpc::CallbackServerContext* call, const grpc::ByteBuffer* in,
                                     grpc::ByteBuffer* out) override {
    const auto turn = static_cast<int>(calls_++ % kBatchSize);
    return Reply<v1::EvaluateRequest>(*call, *in, answers_.results(turn).response(), *out);
  }

  grpc::ServerUnaryReactor* EvaluateBatch(grpc::CallbackServerContext* call,
                                          const grpc::ByteBuffer* in,
                                          grpc::ByteBuffer* out) override {
    return Reply<v1::EvaluateBatchRequest>(*call, *in, answers_, *out);
  }

 private:
  template <typename Request>
  static grpc::ServerUnaryReactor* Reply(grpc::CallbackServerContext& call,
                                         const grpc::ByteBuffer& in,
                                         const google::protobuf::Message& answer,
                                         grpc::ByteBuffer& out) {
    server::StackArena arena;
    const absl::Status parsed =
        server::Parse(server::BytesOf(server::Flatten(in)), "request", arena.Make<Request>());
    server::Serialize(answer, out);
    grpc::ServerUnaryReactor* reactor = call.DefaultReactor();
    reactor->Finish(server::ToGrpc(parsed));
    return reactor;
  }

  const v1::EvaluateBatchResponse answers_;
  std::atomic<uint32_t> calls_ = 0;
};

int Serve() {
  server::TuneProcess();
  v1::EvaluateRequest scenario;
  *scenario.mutable_rrc() = cli::TypicalContext();
  scenario.mutable_options()->set_detail(v1::DETAIL_BITS);
  const auto workload = cli::MakeWorkload(scenario, cli::LoadMode::kBatch, kBatchSize, /*seed=*/0);
  v1::EvaluateBatchResponse answers;
  if (!workload.ok() || !answers.ParseFromString(workload->exchanges.front().answer)) return 1;

  Baseline service(std::move(answers));
  grpc::ServerBuilder builder;
  int port = 0;
  builder.AddListeningPort("127.0.0.1:0", grpc::InsecureServerCredentials(), &port);
  builder.RegisterService(&service);
  const std::unique_ptr<grpc::Server> running = builder.BuildAndStart();
  if (running == nullptr) return 1;
  std::cout << "baseline: gRPC on 127.0.0.1:" << port << '\n' << std::flush;
  running->Wait();
  return 0;
}

}  // namespace
}  // namespace harq::bench

int main() { return harq::bench::Serve(); }
