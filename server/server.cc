#include "server/server.h"

#include <grpcpp/ext/proto_server_reflection_plugin.h>
#include <grpcpp/grpcpp.h>
#include <prometheus/exposer.h>

#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "core/refusal.h"
#include "server/service.h"

namespace harq::server {
namespace {

constexpr int kMaxRequestBytes = 32 << 20;
constexpr std::chrono::seconds kDrainTime(10);

absl::StatusOr<std::string> HostOf(const char* flag, const std::string& address) {
  const size_t colon = address.rfind(':');
  uint32_t port = 0;
  if (colon == std::string::npos || colon == 0 ||
      !absl::SimpleAtoi(address.substr(colon + 1), &port) || port > 65535) {
    return absl::InvalidArgumentError(
        absl::StrCat(flag, " must be HOST:PORT, with a port up to 65535"));
  }
  return address.substr(0, colon);
}

absl::Status CannotListen(const char* flag, const std::string& address) {
  return absl::UnavailableError(absl::StrCat("cannot listen on ", address, " (", flag,
                                             "): the port is in use, or the host is not this one"));
}

void SetTransportLimits(const Capacity& capacity, grpc::ServerBuilder& builder) {
  builder.SetMaxReceiveMessageSize(kMaxRequestBytes);
  // Bounds the messages that are still arriving, which no handler has seen. It is above the
  // handlers' limit, whose refusal says more than gRPC's.
  grpc::ResourceQuota quota;
  quota.Resize((static_cast<size_t>(capacity.max_memory_mib) << 20) + size_t{4} * kMaxRequestBytes);
  builder.SetResourceQuota(quota);
  // gRPC would inflate a message before it looks at its size.
  builder.SetCompressionAlgorithmSupportStatus(GRPC_COMPRESS_DEFLATE, false);
  builder.SetCompressionAlgorithmSupportStatus(GRPC_COMPRESS_GZIP, false);
  // A peer that has vanished must not keep its calls for the two hours of gRPC's default.
  builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_TIME_MS, 300'000);
}

class RunningServer final : public Server {
 public:
  absl::Status ServeMetrics(const std::string& address) {
    const absl::StatusOr<std::string> host = HostOf("--metrics-listen", address);
    if (!host.ok()) return host.status();
    try {
      exposer_ = std::make_unique<prometheus::Exposer>(address);
    } catch (const std::exception&) {
      return CannotListen("--metrics-listen", address);
    }
    exposer_->RegisterCollectable(metrics_.registry());
    for (const char* page : {"/metrics", "/health"}) {
      exposer_->RegisterCollectable(metrics_.health_registry(), page);
    }
    metrics_address_ = absl::StrCat(*host, ":", exposer_->GetListeningPorts().front());
    return absl::OkStatus();
  }

  absl::Status ServeGrpc(const Settings& settings) {
    const absl::StatusOr<std::string> host = HostOf("--listen", settings.listen);
    if (!host.ok()) return host.status();
    HARQ_ASSIGN_OR_RETURN(const auto credentials, LoadCredentials(settings.tls));
    grpc::EnableDefaultHealthCheckService(true);
    grpc::reflection::InitProtoReflectionServerBuilderPlugin();
    grpc::ServerBuilder builder;
    // By default a second server would share the port in silence.
    builder.AddChannelArgument(GRPC_ARG_ALLOW_REUSEPORT, 0);
    SetTransportLimits(settings.capacity, builder);
    if (settings.max_connection_age_seconds > 0) {
      builder.AddChannelArgument(GRPC_ARG_MAX_CONNECTION_AGE_MS,
                                 settings.max_connection_age_seconds * 1000);
    }
    int port = 0;
    builder.AddListeningPort(settings.listen, credentials, &port);
    service_ = AddService(builder, settings.capacity, metrics_);
    server_ = builder.BuildAndStart();
    if (server_ == nullptr) return CannotListen("--listen", settings.listen);
    server_->GetHealthCheckService()->SetServingStatus("harq.v1.HarqOracleService", true);
    metrics_.SetServing(true);
    address_ = absl::StrCat(*host, ":", port);
    return absl::OkStatus();
  }

  ~RunningServer() override {
    if (server_ != nullptr) server_->Shutdown(std::chrono::system_clock::now() + kDrainTime);
  }

  void AnnounceShutdown() override {
    server_->GetHealthCheckService()->Shutdown();
    metrics_.SetServing(false);
  }

  std::string address() const override { return address_; }
  std::string metrics_address() const override { return metrics_address_; }

 private:
  Metrics metrics_;
  std::unique_ptr<prometheus::Exposer> exposer_;
  std::unique_ptr<grpc::Service> service_;
  std::unique_ptr<grpc::Server> server_;
  std::string address_;
  std::string metrics_address_;
};

}  // namespace

absl::StatusOr<std::unique_ptr<Server>> Server::Start(const Settings& settings) {
  auto server = std::make_unique<RunningServer>();
  absl::Status status = server->ServeMetrics(settings.metrics_listen);
  if (status.ok()) status = server->ServeGrpc(settings);
  if (!status.ok()) return status;
  return server;
}

}  // namespace harq::server
