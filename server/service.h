// harq.v1.HarqOracleService on gRPC's callback API.
#ifndef SERVER_SERVICE_H_
#define SERVER_SERVICE_H_

#include <grpcpp/impl/service_type.h>
#include <grpcpp/server_builder.h>

#include <memory>

#include "server/admission.h"
#include "server/metrics.h"

namespace harq::server {

// `metrics` must outlive the service, and the service the server that `builder` makes.
std::unique_ptr<grpc::Service> AddService(grpc::ServerBuilder& builder, const Capacity& capacity,
                                          Metrics& metrics);

}  // namespace harq::server

#endif  // SERVER_SERVICE_H_
