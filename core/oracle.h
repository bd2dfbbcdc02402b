// The front door of the core: given a UE's RRC context and what was scheduled, which HARQ-ACK bits
// the UE must send, in which slot, and why.
//
// Every call is right or refuses, with a message that starts with the path of a field:
//   kInvalidArgument    the request cannot be interpreted
//   kUnimplemented      it needs something that is not modelled
//   kResourceExhausted  it is past a limit
// A schedule that breaks the standard is no refusal; it is answered, with findings.
//
// Every call replaces its response, and leaves it empty on a refusal. Nothing here does I/O, starts
// a thread or keeps state, and everything may be called from any number of threads at once.
#ifndef CORE_ORACLE_H_
#define CORE_ORACLE_H_

#include <functional>
#include <memory>
#include <utility>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "harq/v1/service.pb.h"

namespace harq {

struct CompiledContext;

// Called now and then during long work, and never during short. Any status but OK ends the work
// and is returned.
using Poll = std::function<absl::Status()>;

// A validated context: compile it once and evaluate many traces. Copies are cheap and share it.
class Oracle {
 public:
  // Keeps no reference to `rrc`.
  static absl::StatusOr<Oracle> Compile(const v1::RrcContext& rrc);

  // Fastest when `response` is used again and again, as it then keeps its memory.
  absl::Status Evaluate(const v1::Trace& trace, const v1::Options& options,
                        v1::EvaluateResponse& response, const Poll& poll = {}) const;

 private:
  explicit Oracle(std::shared_ptr<const CompiledContext> context) : context_(std::move(context)) {}

  std::shared_ptr<const CompiledContext> context_;
};

// The RPCs of harq.v1.HarqOracleService that take one request, in process.
absl::Status Evaluate(const v1::EvaluateRequest& request, v1::EvaluateResponse& response,
                      const Poll& poll = {});
absl::Status ResolveGrant(const v1::ResolveGrantRequest& request,
                          v1::ResolveGrantResponse& response);
absl::Status GetType1Layout(const v1::GetType1LayoutRequest& request,
                            v1::GetType1LayoutResponse& response, const Poll& poll = {});
absl::Status GenerateTrace(const v1::GenerateTraceRequest& request,
                           v1::GenerateTraceResponse& response, const Poll& poll = {});

}  // namespace harq

#endif  // CORE_ORACLE_H_
