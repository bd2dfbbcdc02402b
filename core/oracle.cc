#include "core/oracle.h"

#include "core/config/compile.h"
#include "core/config/read_options.h"
#include "core/refusal.h"
#include "core/response/evaluation.h"
#include "core/response/event_results.h"
#include "core/response/layout.h"
#include "core/schedule/read_downlink.h"
#include "core/schedule/read_switches.h"
#include "core/schedule/read_trace.h"
#include "core/schedule/read_uplink.h"

namespace harq {
namespace {

absl::Status EvaluateTrace(const Context& context, const v1::Trace& trace,
                           const v1::Options& raw_options, v1::EvaluateResponse& response) {
  HARQ_ASSIGN_OR_RETURN(const Options options, ReadOptions(raw_options));
  Schedule schedule(context);
  HARQ_RETURN_IF_ERROR(ReadTrace(trace, schedule));
  absl::Status status = WriteEvaluation(schedule, options, response);
  if (!status.ok()) response.Clear();
  return status;
}

template <typename Request>
absl::Status CompileContextOf(const Request& request, Context& context) {
  HARQ_RETURN_IF_ERROR(CheckNoUnknownField(FieldPath("request"), request));
  if (!request.has_rrc()) return Invalid(FieldPath("rrc"), "is required");
  return CompileContext(request.rrc(), context);
}

}  // namespace

absl::StatusOr<Oracle> Oracle::Compile(const v1::RrcContext& rrc) {
  auto context = std::make_shared<Context>();
  HARQ_RETURN_IF_ERROR(CompileContext(rrc, *context));
  return Oracle(std::move(context));
}

absl::Status Oracle::Evaluate(const v1::Trace& trace, const v1::Options& options,
                              v1::EvaluateResponse& response) const {
  response.Clear();
  return EvaluateTrace(*context_, trace, options, response);
}

absl::Status Evaluate(const v1::EvaluateRequest& request, v1::EvaluateResponse& response) {
  response.Clear();
  Context context;
  HARQ_RETURN_IF_ERROR(CompileContextOf(request, context));
  return EvaluateTrace(context, request.trace(), request.options(), response);
}

absl::Status ResolveGrant(const v1::ResolveGrantRequest& request,
                          v1::ResolveGrantResponse& response) {
  response.Clear();
  Context context;
  HARQ_RETURN_IF_ERROR(CompileContextOf(request, context));
  HARQ_RETURN_IF_ERROR(ReadOptions(request.options()).status());
  Schedule schedule(context);
  if (request.has_dl_dci()) {
    Assignment dci;
    HARQ_RETURN_IF_ERROR(ReadDlDci(FieldPath("dl_dci"), request.dl_dci(), schedule, dci));
    WriteDlDci(context, dci, *response.mutable_dl_dci());
  } else if (request.has_ul_dci()) {
    Grant dci;
    HARQ_RETURN_IF_ERROR(ReadUlDci(FieldPath("ul_dci"), request.ul_dci(), schedule, dci));
    WriteUlDci(dci, *response.mutable_ul_dci());
  } else {
    return Invalid(FieldPath("request"), "needs dl_dci or ul_dci");
  }
  return absl::OkStatus();
}

absl::Status GetType1Layout(const v1::GetType1LayoutRequest& request,
                            v1::GetType1LayoutResponse& response) {
  response.Clear();
  Context context;
  HARQ_RETURN_IF_ERROR(CompileContextOf(request, context));
  if (!context.semi_static) {
    return Invalid(FieldPath("rrc.codebook"), "only CODEBOOK_SEMI_STATIC has a fixed layout");
  }
  HARQ_RETURN_IF_ERROR(ReadOptions(request.options()).status());
  HARQ_RETURN_IF_ERROR(CheckEnum(FieldPath("channel"), request.channel(), v1::Channel_IsValid));
  v1::Trace switches;
  *switches.mutable_bwp_switches() = request.bwp_switches();
  Schedule schedule(context);
  HARQ_RETURN_IF_ERROR(ReadSwitches(FieldPath("request"), switches, schedule));
  return WriteLayout(schedule, request.slot(),
                     request.channel() == v1::CHANNEL_PUSCH ? Channel::kPusch : Channel::kPucch,
                     response);
}

}  // namespace harq
