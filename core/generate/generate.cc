#include "core/generate/generate.h"

#include <cmath>

#include "core/generate/feature_sabotage.h"
#include "core/generate/legal.h"
#include "core/generate/scheduler.h"
#include "core/generate/violation.h"
#include "core/refusal.h"
#include "core/request_limits.h"
#include "core/schedule/read_trace.h"

namespace harq {
namespace {

absl::Status ReadTraffic(const Context& context, v1::Traffic& traffic) {
  const FieldPath path("traffic");
  HARQ_RETURN_IF_ERROR(CheckNoUnknownField(path, traffic));
  HARQ_RETURN_IF_ERROR(CheckEnum(path.Field("violation"), traffic.violation(), v1::Rule_IsValid));
  if (traffic.slots() == 0) traffic.set_slots(40);
  if (!traffic.has_load()) traffic.set_load(0.7);
  if (!traffic.has_uplink_load()) traffic.set_uplink_load(0.2);
  for (const auto& [name, share] : {std::pair("load", traffic.load()),
                                    {"uplink_load", traffic.uplink_load()},
                                    {"bler", traffic.bler()},
                                    {"dci_miss_rate", traffic.dci_miss_rate()},
                                    {"fallback_rate", traffic.fallback_rate()}}) {
    if (!(share >= 0 && share <= 1)) return Invalid(path.Field(name), share, " is outside 0 to 1");
  }
  int64_t cell_slots = 0;
  for (const Cell& cell : context.cells) {
    cell_slots += int64_t{traffic.slots()}
                  << std::max(cell.downlink().numerology().mu - context.pucch().numerology().mu, 0);
  }
  if (cell_slots <= kMaxGeneratedSlots) return absl::OkStatus();
  return TooLarge(path.Field("slots"), "makes ", cell_slots, " slots over all cells; the limit is ",
                  kMaxGeneratedSlots);
}

using Flags = google::protobuf::RepeatedField<bool>;

void DrawBlock(const Assignment& assignment, double bler, Random& random, Flags& blocks,
               Flags* cbgs) {
  if (!assignment.cbg_based) {
    for (int i = 0; i < assignment.table_slivs; ++i) blocks.Add(!random.Chance(bler));
    return;
  }
  // The groups fail independently, and together as often as a TB does.
  const int count = assignment.cell->max_cbgs[assignment.priority];
  for (int i = 0; i < count; ++i) cbgs->Add(!random.Chance(1 - std::pow(1 - bler, 1.0 / count)));
}

// Draws the CRC results and the missed DCIs. Returns the first PUCCH slot after all that the trace
// does.
absl::StatusOr<Slot> DrawOutcomes(const Context& context, const v1::Traffic& traffic,
                                  double miss_rate, Random& random, v1::Trace& trace) {
  const double bler = traffic.bler();
  const bool needs_ndi = traffic.violation() == v1::RULE_ONE_SHOT_REQUEST &&
                         std::any_of(context.type3.begin(), context.type3.end(),
                                     [](const Type3Config& it) { return it.ndi; });
  Schedule schedule(context, {});
  HARQ_RETURN_IF_ERROR(ReadTrace(trace, schedule));
  const Numerology& pucch = context.pucch().numerology();
  Slot last = 0;
  for (const Assignment& assignment : schedule.assignments) {
    if (assignment.report.has_slot()) last = std::max(last, assignment.report.slot);
    if (!assignment.has_dci()) {
      DrawBlock(assignment, bler, random,
                *trace.mutable_sps_pdschs(assignment.index)->mutable_tb1_ok(), nullptr);
      continue;
    }
    v1::DlDci& dci = *trace.mutable_dl_dcis(assignment.index);
    if (random.Chance(miss_rate)) dci.set_missed(true);
    if (assignment.count == 0) continue;
    DrawBlock(assignment, bler, random, *dci.mutable_tb1_ok(), dci.mutable_tb1_cbg_ok());
    if (assignment.format == DciFormat::k1_1 && assignment.bwp->max_codewords == 2 &&
        !assignment.is_periodic() && random.Chance(0.5)) {
      DrawBlock(assignment, bler, random, *dci.mutable_tb2_ok(), dci.mutable_tb2_cbg_ok());
    }
    if (needs_ndi) FillInNdi(dci, assignment.table_slivs);
  }
  for (const Grant& grant : schedule.grants) {
    if (grant.count > 0) last = std::max(last, pucch.SlotAt(grant.ConfiguredSpan().end));
    if (random.Chance(miss_rate)) trace.mutable_ul_dcis(grant.index)->set_missed(true);
  }
  return last + 1;
}

// Appends legal traffic, and returns the slot from which more can follow without meeting it.
absl::StatusOr<Slot> AppendTraffic(const Context& context, const v1::Traffic& traffic, Slot first,
                                   Slot slots, Random& random, WorkMeter& meter, v1::Trace& trace) {
  if (!meter.Spend(slots * std::ssize(context.cells))) return meter.status();
  v1::Trace part = ScheduleTraffic(context, traffic, first, first + slots, random);
  HARQ_RETURN_IF_ERROR(MakeLegal(context, part, meter));
  HARQ_ASSIGN_OR_RETURN(const Slot end,
                        DrawOutcomes(context, traffic, traffic.dci_miss_rate(), random, part));
  HARQ_RETURN_IF_ERROR(AppendLegally(context, std::move(part), trace));
  return std::max(end, first + slots);
}

}  // namespace

absl::Status GenerateTraffic(const Context& context, v1::Traffic traffic, WorkMeter& meter,
                             v1::GenerateTraceResponse& response) {
  HARQ_RETURN_IF_ERROR(ReadTraffic(context, traffic));
  Random random(traffic.seed());
  v1::Trace& trace = *response.mutable_trace();
  if (traffic.violation() == v1::RULE_UNSPECIFIED) {
    return AppendTraffic(context, traffic, 0, traffic.slots(), random, meter, trace).status();
  }

  const int before = random.Below(traffic.slots());
  HARQ_ASSIGN_OR_RETURN(const Slot start,
                        AppendTraffic(context, traffic, 0, before, random, meter, trace));
  HARQ_ASSIGN_OR_RETURN(v1::Trace burst,
                        BurstWithViolation(context, traffic, start, random, meter));
  HARQ_ASSIGN_OR_RETURN(const Slot end, DrawOutcomes(context, traffic, 0, random, burst));
  HARQ_ASSIGN_OR_RETURN(const std::vector<v1::Finding> planted, FindingsOf(context, burst, meter));
  HARQ_RETURN_IF_ERROR(AppendLegally(context, burst, trace));
  // A change of BWP or of SPS, or an open K1, would reach into what follows, so nothing does then.
  const bool lasting =
      !burst.bwp_switches().empty() ||
      std::any_of(burst.dl_dcis().begin(), burst.dl_dcis().end(), [](const v1::DlDci& it) {
        return it.k1() == kInapplicableK1 || it.purpose() == v1::DCI_PURPOSE_SPS_ACTIVATION ||
               it.purpose() == v1::DCI_PURPOSE_SPS_RELEASE;
      });
  if (!lasting) {
    HARQ_RETURN_IF_ERROR(
        AppendTraffic(context, traffic, end, traffic.slots() - before, random, meter, trace)
            .status());
  }
  HARQ_ASSIGN_OR_RETURN(const std::vector<v1::Finding> findings, FindingsOf(context, trace, meter));
  for (const v1::Finding& finding : findings) {
    // Missed DCIs elsewhere draw warnings of their own.
    const auto same = [&](const v1::Finding& it) {
      return it.rule() == finding.rule() &&
             (finding.rule() != v1::RULE_SIZE_MISMATCH || it.message() == finding.message());
    };
    if (finding.severity() == v1::SEVERITY_ERROR ||
        std::any_of(planted.begin(), planted.end(), same))
      *response.add_findings() = finding;
  }
  return absl::OkStatus();
}

}  // namespace harq
