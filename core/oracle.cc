#include "core/oracle.h"

#include <algorithm>

#include "core/config/compile.h"
#include "core/config/read_options.h"
#include "core/generate/generate.h"
#include "core/refusal.h"
#include "core/response/evaluation.h"
#include "core/response/event_results.h"
#include "core/response/layout.h"
#include "core/response/variant_effects.h"
#include "core/schedule/read_downlink.h"
#include "core/schedule/read_switches.h"
#include "core/schedule/read_trace.h"
#include "core/schedule/read_uplink.h"

namespace harq {

struct CompiledContext {
  void PrepareModels() {
    models[0] = std::make_unique<ModelDcis>(context);
    if (context.secondary != nullptr) models[1] = std::make_unique<ModelDcis>(*context.secondary);
  }

  Context context;
  std::array<std::unique_ptr<const ModelDcis>, 2> models;  // by group; may be null
};

namespace {

// For a single trace, models repay their making from about so many DCIs for each cell.
constexpr int kDcisToRepayModels = 16;

absl::Status EvaluateGroup(const Context& group, const ModelDcis* models, const v1::Trace& trace,
                           const Options& options, WorkMeter& meter,
                           v1::EvaluateResponse& response) {
  if (!meter.Spend(trace.dl_dcis_size())) return meter.status();
  Schedule schedule(group, options);
  HARQ_RETURN_IF_ERROR(ReadTrace(trace, schedule, models));
  return WriteEvaluation(schedule, meter, response);
}

// The groups are independent (TS 38.213 9), and only their reports have to be interleaved.
absl::Status EvaluateGroups(const CompiledContext& compiled, const v1::Trace& trace,
                            const Options& options, WorkMeter& meter,
                            v1::EvaluateResponse& response) {
  const Context& context = compiled.context;
  const auto& models = compiled.models;
  HARQ_RETURN_IF_ERROR(EvaluateGroup(context, models[0].get(), trace, options, meter, response));
  if (context.secondary == nullptr) return absl::OkStatus();
  HARQ_RETURN_IF_ERROR(
      EvaluateGroup(*context.secondary, models[1].get(), trace, options, meter, response));
  const auto start = [&](const v1::Report* it) {
    return (it->secondary_group() ? *context.secondary : context)
        .pucch()
        .numerology()
        .StartOf(it->slot());
  };
  auto& reports = *response.mutable_reports();
  std::stable_sort(reports.pointer_begin(), reports.pointer_end(),
                   [&](const v1::Report* a, const v1::Report* b) { return start(a) < start(b); });
  return absl::OkStatus();
}

absl::Status EvaluateTrace(const CompiledContext& compiled, const v1::Trace& trace,
                           const v1::Options& raw_options, v1::EvaluateResponse& response,
                           const Poll& poll) {
  HARQ_ASSIGN_OR_RETURN(const Options options, ReadOptions(raw_options, compiled.context));
  WorkMeter meter(poll);
  const auto evaluate = [&](const Options& how, v1::EvaluateResponse& answer) {
    return EvaluateGroups(compiled, trace, how, meter, answer);
  };
  absl::Status status = evaluate(options, response);
  if (status.ok() && options.full_detail) {
    WriteVariantEffects(compiled.context, options, evaluate, response);
    status = meter.status();
  }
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
  auto compiled = std::make_shared<CompiledContext>();
  HARQ_RETURN_IF_ERROR(CompileContext(rrc, compiled->context));
  compiled->PrepareModels();
  return Oracle(std::move(compiled));
}

absl::Status Oracle::Evaluate(const v1::Trace& trace, const v1::Options& options,
                              v1::EvaluateResponse& response, const Poll& poll) const {
  response.Clear();
  return EvaluateTrace(*context_, trace, options, response, poll);
}

absl::Status Evaluate(const v1::EvaluateRequest& request, v1::EvaluateResponse& response,
                      const Poll& poll) {
  response.Clear();
  CompiledContext compiled;
  HARQ_RETURN_IF_ERROR(CompileContextOf(request, compiled.context));
  if (request.trace().dl_dcis_size() >= kDcisToRepayModels * request.rrc().cells_size())
    compiled.PrepareModels();
  return EvaluateTrace(compiled, request.trace(), request.options(), response, poll);
}

absl::Status ResolveGrant(const v1::ResolveGrantRequest& request,
                          v1::ResolveGrantResponse& response) {
  response.Clear();
  Context context;
  HARQ_RETURN_IF_ERROR(CompileContextOf(request, context));
  HARQ_ASSIGN_OR_RETURN(const Options options, ReadOptions(request.options(), context));
  const uint32_t cell = request.has_dl_dci() ? request.dl_dci().cell() : request.ul_dci().cell();
  Schedule schedule(context.Handles(cell) ? context : *context.secondary, options);
  if (request.has_dl_dci()) {
    std::vector<Assignment> cells(1 + FollowersOf(request.dl_dci()));
    HARQ_RETURN_IF_ERROR(ReadDlDci(FieldPath("dl_dci"), request.dl_dci(), schedule, cells[0]));
    WriteDlDci(schedule, cells[0], *response.mutable_dl_dci());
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
                            v1::GetType1LayoutResponse& response, const Poll& poll) {
  response.Clear();
  Context context;
  HARQ_RETURN_IF_ERROR(CompileContextOf(request, context));
  if (request.secondary_group() && context.secondary == nullptr)
    return Invalid(FieldPath("secondary_group"), "needs rrc.secondary_group");
  const Context& group = request.secondary_group() ? *context.secondary : context;
  HARQ_RETURN_IF_ERROR(
      CheckRange(FieldPath("priority"), request.priority(), 0, group.priorities - 1));
  const CodebookConfig& codebook = group.codebooks[request.priority()];
  HARQ_RETURN_IF_ERROR(
      CheckRange(FieldPath("subslot"), request.subslot(), 0, codebook.subslots - 1));
  if (!codebook.semi_static) {
    const absl::Status refusal =
        Invalid(FieldPath(request.priority() == 0 ? "rrc.codebook" : "rrc.high_priority.codebook"),
                "only CODEBOOK_SEMI_STATIC has a fixed layout");
    return group.is_secondary ? InSecondaryGroup(refusal) : refusal;
  }
  const ReportId report{request.slot(), static_cast<uint8_t>(request.priority()), 0,
                        static_cast<uint8_t>(request.subslot())};
  HARQ_ASSIGN_OR_RETURN(const Options options, ReadOptions(request.options(), context));
  HARQ_RETURN_IF_ERROR(CheckEnum(FieldPath("channel"), request.channel(), v1::Channel_IsValid));
  v1::Trace switches;
  *switches.mutable_bwp_switches() = request.bwp_switches();
  Schedule schedule(group, options);
  HARQ_RETURN_IF_ERROR(ReadSwitches(FieldPath("request"), switches, schedule));
  WorkMeter meter(poll);
  const Channel channel =
      request.channel() == v1::CHANNEL_PUSCH ? Channel::kPusch : Channel::kPucch;
  absl::Status status = WriteLayout(schedule, report, channel, meter, response);
  if (!status.ok()) response.Clear();
  return status;
}

absl::Status GenerateTrace(const v1::GenerateTraceRequest& request,
                           v1::GenerateTraceResponse& response, const Poll& poll) {
  response.Clear();
  Context context;
  HARQ_RETURN_IF_ERROR(CompileContextOf(request, context));
  WorkMeter meter(poll);
  absl::Status status = GenerateTraffic(context, request.traffic(), meter, response);
  if (status.ok() && context.secondary != nullptr) {
    v1::Traffic legal = request.traffic();
    legal.clear_violation();
    legal.set_seed(~legal.seed());
    status = GenerateTraffic(*context.secondary, legal, meter, response);
  }
  if (!status.ok()) response.Clear();
  return status;
}

}  // namespace harq
