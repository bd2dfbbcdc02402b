#include "tests/reference/feedback.h"

#include <algorithm>
#include <tuple>

#include "tests/reference/multiplexing.h"
#include "tests/reference/pucch.h"
#include "tests/reference/type1.h"
#include "tests/reference/type2.h"
#include "tests/reference/type2_groups.h"
#include "tests/reference/type3.h"

namespace harq::reference {
namespace {

// What points to one report.
struct Demand {
  Receptions all;  // Whatever can select the PUCCH resource.
  Receptions due;  // Those of them that have bits in a Type-1 or Type-2 codebook.
  std::optional<uint32_t> type3_index;
  std::optional<Slot> retransmit;

  bool any() const { return !due.empty() || type3_index || retransmit; }
};

Demand DemandFor(const Config& config, const Schedule& schedule, const ReportId& id) {
  const auto drops = config.type1() ? Type1Drops : Type2Drops;
  Demand demand;
  for (const Reception* r : InCountingOrder(
           schedule.receptions, [&](const Reception& r) { return r.IsFor(id) && r.answered; })) {
    if (r->type3_index) demand.type3_index = r->type3_index;
    if (r->retransmit) demand.retransmit = r->retransmit;
    const bool dropped = drops(config, *r);
    if (!dropped || r->type3_index || r->retransmit) demand.all.push_back(r);
    if (!dropped && !r->disabled && r->kind != Reception::kRequest) demand.due.push_back(r);
  }
  return demand;
}

// Clause 9.1.5.
Codebook FirstCodebook(const Demand& demand, const ReportId& id, const Feedbacks& earlier) {
  if (demand.type3_index || !demand.retransmit || *demand.retransmit >= id.n) return {};
  const auto m = earlier.find({*demand.retransmit, id.priority, id.pool});
  return m == earlier.end() || m->second.type3_index ? Codebook{} : m->second.codebook;
}

Codebook OwnCodebook(const Config& config, const Schedule& schedule, int pool,
                     const Carrier& carrier, const Demand& demand) {
  if (demand.type3_index) return Type3Codebook(config, carrier, schedule, *demand.type3_index, {});
  if (config.has_groups())
    return EnhancedType2Codebook(config, carrier, schedule, pool, demand.due);
  return (config.type1() ? Type1Codebook : Type2Codebook)(config, carrier, demand.due);
}

// A PUSCH over several reports gives its DAI to those that the gNB awaits, else to the first.
bool FollowsLoneDai(const Config& config, const Schedule& gnb, const ReportId& id, Span pusch) {
  if (DemandFor(config, gnb, id).any()) return true;
  if (id.pool != 0 || config.UlSlotAt(pusch.begin) != id.n) return false;
  for (Slot n = id.n; n <= config.UlSlotAt(pusch.end - 1); ++n) {
    for (const int pool : {0, 1}) {
      if (DemandFor(config, gnb, {n, id.priority, pool}).any()) return false;
    }
  }
  return true;
}

// TS 38.213 11.1: a PUCCH for SPS alone gives way to downlink symbols.
bool YieldsToDownlink(const Config& config, Slot n, const Demand& demand,
                      const Feedback& feedback) {
  if (demand.type3_index || demand.retransmit ||
      !std::all_of(demand.due.begin(), demand.due.end(),
                   [](const Reception* r) { return r->kind == Reception::kSps; })) {
    return false;
  }
  const v1::Cell& cell = config.cell(config.primary());
  if (feedback.resource) {
    return HasDownlinkOrSsbSymbol(cell, config.Pucch(), config.WholeSlot(n),
                                  SymbolsOf(*feedback.pucch));
  }
  return IsAllDownlink(cell, config.Pucch(), config.WholeSlot(n), config.UlSymbols(n));
}

Feedback FeedbackIn(const Config& config, const Schedule& schedule, const Schedule& gnb,
                    const ReportId& id, const Feedbacks& earlier) {
  const Demand demand = DemandFor(config, schedule, id);
  const Codebook first = FirstCodebook(demand, id, earlier);
  const auto build = [&](const Carrier& carrier) {
    Codebook codebook = OwnCodebook(config, schedule, id.pool, carrier, demand);
    Append(first, codebook);
    return codebook;
  };

  Feedback feedback;
  feedback.type3_index = demand.type3_index;
  feedback.retransmitted_bits = static_cast<int>(first.o.size());
  feedback.codebook = build(ChooseCarrier(config, {}, id.n, true));
  feedback.has_pucch = !feedback.codebook.o.empty();
  if (feedback.has_pucch) {
    feedback.pucch =
        SelectPucch(config, id.n, static_cast<int>(feedback.codebook.o.size()), demand.all);
  }
  if (feedback.pucch && feedback.pucch->has_resource()) {
    feedback.resource =
        SymbolSpan(config.Pucch(), config.WholeSlot(id.n), SymbolsOf(*feedback.pucch));
  }

  Carrier& carrier = feedback.carrier;
  carrier = ChooseCarrier(config, schedule.grants, id.n, demand.any(), feedback.resource);
  if (!carrier.pusch) {
    if (YieldsToDownlink(config, id.n, demand, feedback)) feedback.codebook = {};
  } else if (demand.any() || FollowsLoneDai(config, gnb, id, carrier.span)) {
    feedback.codebook = build(carrier);
  }
  return feedback;
}

}  // namespace

std::set<ReportId> PointedTo(const Schedule& schedule) {
  std::set<ReportId> ids;
  for (const Reception& r : schedule.receptions) {
    if (!r.pending) ids.insert(r.report());
  }
  return ids;
}

std::vector<ReportId> PossibleReports(const Config& config, const Schedule& schedule) {
  std::set<ReportId> ids = PointedTo(schedule);
  for (const Grant& grant : schedule.grants) {
    if (grant.dai.empty()) continue;
    for (const Span span : SentSpans(config, grant)) {
      ids.insert({config.Of(grant.priority).UlSlotAt(span.begin), grant.priority, 0});
    }
  }
  const auto key = [&](const ReportId& id) {
    return std::tuple(config.Of(id.priority).WholeSlot(id.n), -id.priority, id.pool, id.n);
  };
  std::vector<ReportId> sorted(ids.begin(), ids.end());
  std::sort(sorted.begin(), sorted.end(),
            [&](const ReportId& a, const ReportId& b) { return key(a) < key(b); });
  return sorted;
}

Feedbacks FeedbacksOf(const Config& config, const Schedule& schedule, const Schedule& gnb,
                      const std::vector<ReportId>& ids) {
  Feedbacks feedbacks;
  for (const ReportId& id : ids) {
    feedbacks[id] = FeedbackIn(config.Of(id.priority), schedule, gnb, id, feedbacks);
  }
  CancelLowPriority(config, schedule, feedbacks);
  // Only now is it known what was sent. That changes the values of Type-3, but no size.
  std::set<int> reported;
  for (const ReportId& id : ids) {
    Feedback& feedback = feedbacks.at(id);
    if (feedback.type3_index) {
      feedback.codebook = Type3Codebook(config.Of(id.priority), feedback.carrier, schedule,
                                        *feedback.type3_index, reported);
    }
    if (feedback.cancelled) continue;
    reported.insert(feedback.codebook.reported.begin(), feedback.codebook.reported.end());
  }
  return feedbacks;
}

}  // namespace harq::reference
