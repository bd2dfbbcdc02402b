#include "core/response/evaluation.h"

#include "core/codebook/history.h"
#include "core/refusal.h"
#include "core/request_limits.h"
#include "core/response/event_results.h"
#include "core/response/explanation.h"
#include "core/response/verdicts.h"
#include "core/rules/rules.h"

namespace harq {
namespace {

static_assert(static_cast<int>(Rule::kFeedbackPending) == v1::Rule_MAX);
static_assert(static_cast<int>(CodebookType::kType3) == v1::CodebookType_MAX);

// TS 38.213 7.2.1 uses n_HARQ-ACK up to this payload.
constexpr int kMaxPowerControlPayload = 11;

void WritePucch(const PucchChoice& pucch, v1::SelectedPucch& out) {
  if (pucch.set != nullptr) out.set_resource_set(pucch.set->id);
  if (pucch.resource == nullptr) return;
  out.set_resource(pucch.resource->id);
  out.set_format(pucch.resource->format);
  out.set_start(pucch.symbols.start);
  out.set_length(pucch.symbols.length);
}

void WriteReport(const Context& context, const ReportId& id, const Codebook& ue, int gnb_size,
                 v1::Report& report) {
  report.set_slot(id.slot);
  report.set_priority(id.priority);
  if (context.codebooks[id.priority].subslots > 1) report.set_subslot(id.subslot);
  if (context.pool_feedback == PoolFeedback::kSeparate) report.set_coreset_pool(id.pool);
  report.set_secondary_group(context.is_secondary);
  report.set_cancelled(ue.cancelled);
  report.set_retransmitted_bits(ue.retransmitted_bits);
  if (ue.pucch.attempted) WritePucch(ue.pucch, *report.mutable_pucch());
  report.set_channel(ue.channel() == Channel::kPucch ? v1::CHANNEL_PUCCH : v1::CHANNEL_PUSCH);
  report.set_codebook_type(static_cast<v1::CodebookType>(ue.type));
  ue.bits().Print(*report.mutable_bits());
  report.set_gnb_size(gnb_size);
  if (ue.channel() == Channel::kPucch && ue.size() > 0 && ue.size() <= kMaxPowerControlPayload) {
    report.set_power_control_bits(ue.power_control_bits);
  }
  if (ue.with_sources()) WriteExplanation(ue, report);
}

// A long trace outgrows the cache, and between two reports the processor loses track of it.
void PrefetchNextReport(const Schedule& schedule, const FeedbackSlot& slot) {
  constexpr size_t kCacheLine = 64;
  if (&slot == &schedule.feedback_slots.back()) return;
  for (const Assignment* it : (&slot)[1].all) {
    for (size_t byte = 0; byte < sizeof(Assignment); byte += kCacheLine)
      __builtin_prefetch(reinterpret_cast<const char*>(it) + byte);
  }
}

void CheckEvents(const Schedule& schedule, Findings& findings) {
  CheckEachEvent(schedule, findings);
  OnAir downlink = ListDownlink(schedule);
  OnAir uplink = ListUplink(schedule);
  CheckOverlaps(schedule, downlink.transmissions, uplink.transmissions, findings);
  CheckOrder(schedule, std::move(downlink.uses), std::move(uplink.uses), findings);
}

void WriteFindings(Findings& findings, v1::EvaluateResponse& response) {
  for (Finding& finding : findings.TakeSorted()) {
    v1::Finding& out = *response.add_findings();
    out.set_rule(static_cast<v1::Rule>(finding.rule));
    out.set_severity(static_cast<v1::Severity>(finding.severity));
    out.set_message(std::move(finding.message));
    out.set_clause(finding.clause);
    out.set_path(finding.event->Path());
  }
}

}  // namespace

absl::Status WriteEvaluation(Schedule& schedule, WorkMeter& meter, v1::EvaluateResponse& response) {
  const Options& options = schedule.options;
  const int64_t layout_steps = Type1Layout::StepsPerBuild(schedule);
  if (layout_steps * std::ssize(schedule.feedback_slots) > kMaxType1Steps) {
    return TooLarge(FieldPath("trace"), "its Type-1 codebooks take more than ", kMaxType1Steps,
                    " steps to lay out; split it");
  }
  FollowReports(schedule, meter);
  Reporter reporter(schedule);
  Codebook ue(options.full_detail && options.explain);
  Codebook gnb_if_different(false);
  Findings findings;
  ReportRules report_rules(findings);
  std::vector<v1::Report*> observed_reports;
  const int64_t max_bits =
      MaxBits(ue.with_sources(), std::ssize(schedule.assignments) + std::ssize(schedule.grants));
  int64_t bits = 0;

  for (const FeedbackSlot& slot : schedule.feedback_slots) {
    if (options.full_detail) PrefetchNextReport(schedule, slot);
    reporter.MoveTo(slot);
    reporter.Build(View(Side::kUe), ue);
    const bool may_differ = reporter.SidesMayDiffer();
    if (may_differ) reporter.Build(View(Side::kGnb), gnb_if_different);
    const Codebook& gnb = may_differ ? gnb_if_different : ue;

    const int64_t observed_size = slot.observed == nullptr ? 0 : std::ssize(slot.observed->bits);
    bits += std::max<int64_t>({ue.size(), gnb.size(), observed_size});
    if (bits > max_bits) {
      return TooLarge(FieldPath("trace"), "its reports have more than ", max_bits,
                      " bits, the limit at its length; split it",
                      ue.with_sources() ? ", or ask for DETAIL_BITS" : "");
    }
    if (!meter.Spend(layout_steps + std::ssize(slot.all) + gnb.size()) ||
        !meter.LookBack(ue.look_back_steps + gnb.look_back_steps))
      return meter.status();
    v1::Report* report = nullptr;
    if (!slot.all.empty() || ue.size() > 0 || slot.observed != nullptr) {
      report = response.add_reports();
      WriteReport(schedule.context, slot, ue, gnb.size(), *report);
    }
    if (!schedule.observations.empty()) observed_reports.push_back(report);
    if (options.full_detail) report_rules.Check(reporter, ue, gnb);
  }

  if (!schedule.observations.empty()) WriteVerdicts(schedule, observed_reports, meter);
  if (options.full_detail && meter.status().ok()) {
    CheckEvents(schedule, findings);
    WriteEventResults(schedule, Collisions(schedule, findings), response);
    WriteFindings(findings, response);
  }
  return meter.status();
}

}  // namespace harq
