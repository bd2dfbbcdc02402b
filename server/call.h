// gRPC's context of a call, with the call's ticket. gRPC keeps it until the answer has left, so an
// answer that nobody reads stays counted.
#ifndef SERVER_CALL_H_
#define SERVER_CALL_H_

#include <grpcpp/generic/async_generic_service.h>
#include <grpcpp/server_context.h>

#include "server/admission.h"

namespace harq::server {

class Call final : public grpc::CallbackServerContext {
 public:
  explicit Call(Admission& admission) : ticket_(admission) {}

  // For a server that has a CallAllocator.
  static Call& Of(grpc::CallbackServerContext* context) { return *static_cast<Call*>(context); }

  Ticket& ticket() { return ticket_; }

 private:
  Ticket ticket_;
};

class CallAllocator final : public grpc::ContextAllocator {
 public:
  explicit CallAllocator(Admission& admission) : admission_(admission) {}

  grpc::CallbackServerContext* NewCallbackServerContext() override { return new Call(admission_); }
  // For a call to an unknown method. gRPC releases that context too, even one that is its own.
  grpc::GenericCallbackServerContext* NewGenericCallbackServerContext() override {
    return new grpc::GenericCallbackServerContext();
  }
  void Release(grpc::GenericCallbackServerContext* context) override { delete context; }
  void Release(grpc::CallbackServerContext* context) override { delete context; }

 private:
  Admission& admission_;
};

}  // namespace harq::server

#endif  // SERVER_CALL_H_
