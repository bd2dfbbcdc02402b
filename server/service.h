// harq.v1.HarqOracleService on gRPC's callback API.
#ifndef SERVER_SERVICE_H_
#define SERVER_SERVICE_H_

#include <grpcpp/impl/service_type.h>

#include <memory>

#include "server/metrics.h"

namespace harq::server {

// `metrics` must outlive the service.
std::unique_ptr<grpc::Service> NewService(Metrics& metrics);

}  // namespace harq::server

#endif  // SERVER_SERVICE_H_
