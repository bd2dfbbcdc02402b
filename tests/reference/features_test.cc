// The core against the reference on random mixes of the features of docs/features.md.
#include <gtest/gtest.h>

#include <map>
#include <string>

#include "tests/reference/compare.h"
#include "tests/reference/feedback.h"
#include "tests/reference/random/scenario.h"
#include "tests/reference/reference.h"

namespace harq::reference {
namespace {

TEST(FeatureScenarios, CoreAgreesWithReference) {
  for (uint64_t seed = 0; seed < RandomCases(); ++seed) {
    ASSERT_TRUE(CoreAgrees(RandomFeatureScenario(seed))) << "seed " << seed;
  }
}

// How often each feature shaped a report that has bits; one that never did is there with 0.
using Uses = std::map<std::string, int>;

void CountReport(const Config& config, const ReportId& id, const Feedback& feedback, Uses& uses) {
  const v1::RrcContext& rrc = config.rrc();
  const v1::OneShotFeedback& one_shot = rrc.one_shot_feedback();
  const Carrier& carrier = feedback.carrier;
  const bool type3 = feedback.type3_index.has_value();
  const bool plain_type3 = type3 && one_shot.enhanced().empty();
  uses["Type-3 with NDI"] += plain_type3 && one_shot.ndi();
  uses["Type-3 without NDI"] += plain_type3 && !one_shot.ndi();
  uses["Type-3 with CBGs"] += plain_type3 && one_shot.cbg() && rrc.cells(0).max_cbgs() > 0;
  uses["Type-3 with spatial bundling"] += type3 && carrier.spatial_bundling;
  uses["Type-3 on PUSCH"] += type3 && carrier.pusch;
  uses["enhanced Type-3"] += type3 && !plain_type3;
  uses["retransmission"] += feedback.retransmitted_bits > 0;
  uses["retransmission after a second codebook"] +=
      feedback.retransmitted_bits > 0 &&
      feedback.retransmitted_bits < std::ssize(feedback.codebook.o);
  uses["cancelled PUCCH"] += feedback.cancelled && !carrier.pusch;
  uses["cancelled PUSCH"] += feedback.cancelled && carrier.pusch;
  uses["resource for SPS"] += feedback.resource && !feedback.pucch->has_resource_set();
  uses["PUSCH over a known resource"] += feedback.resource && carrier.pusch;
  for (const uint32_t set : {0, 1, 2, 3}) {
    uses["resource of set " + std::to_string(set)] += feedback.resource &&
                                                      feedback.pucch->has_resource_set() &&
                                                      feedback.pucch->resource_set() == set;
  }
  if (type3) return;
  const std::string type = config.type1() ? ", Type-1" : ", Type-2";
  uses["priority 1" + type] += id.priority == 1;
  uses["sub-slots" + type] += config.has_subslots();
  uses["separate feedback" + type] += id.pool == 1;
  uses["K_offset" + type] += rrc.k_offset_ms() > 0;
  uses["UL DAI of both groups"] += !carrier.second_group_dai.empty();
}

void CountReception(const Config& config, const ReportId& id, const Feedback& feedback,
                    const Reception& r, Uses& uses) {
  const std::string type = config.type1() ? ", Type-1" : ", Type-2";
  if (!feedback.type3_index) uses["disabled feedback" + type] += r.disabled && r.IsFor(id);
  if (r.pdschs.empty() || !Contains(feedback.codebook.reported, r.pdschs.front().id)) return;
  uses["Type-3 of a PDSCH due elsewhere"] += feedback.type3_index && !r.IsFor(id);
  if (feedback.type3_index || feedback.retransmitted_bits > 0) return;
  const v1::Cell& cell = config.cell(r.cell);
  uses["group 1"] += r.group.g == 1;
  uses["group reported again"] += r.group.h && !r.IsFor(id);
  uses["borrowed NFI"] += r.group.h && !r.group.present;
  uses["no NFI"] += config.has_groups() && r.counted() && !r.group.h;
  uses["total DAI of the other group"] += r.group.other_total_dai.has_value();
  uses["joint feedback" + type] += config.joint() && r.pool == 1;
  uses["cross-carrier" + type] += cell.has_scheduling_cell();
  uses["cross-carrier across numerologies"] +=
      cell.has_scheduling_cell() &&
      config.Downlink(cell.scheduling_cell()).mu != config.Downlink(r.cell).mu;
  uses["slot offset" + type] += cell.slot_offset() != 0;
  uses["DCI 1_3" + type] += r.co_scheduled;
}

void CountGroup(const v1::RrcContext& rrc, const v1::Trace& trace, Uses& uses) {
  const Config config(rrc, trace);
  const Schedule ue = Resolve(config, trace, View::kUe);
  const Schedule gnb = Resolve(config, trace, View::kGnb);
  for (const auto& [id, feedback] : FeedbacksOf(config, ue, gnb, PossibleReports(config, ue))) {
    if (feedback.codebook.o.empty()) continue;
    const Config own = config.Of(id.priority);
    CountReport(own, id, feedback, uses);
    for (const Reception& r : ue.receptions) CountReception(own, id, feedback, r, uses);
  }
  for (int i = 0; i < trace.dl_dcis_size(); ++i) {
    const Reception& r = ue.receptions[i];
    if (trace.dl_dcis(i).k1() != -1 || !r.detected) continue;
    uses["inapplicable K1 given a slot"] += !r.pending;
    uses["inapplicable K1 left pending"] += r.pending;
    uses["UE and gNB differ on that slot"] += r.report() != gnb.receptions[i].report();
  }
}

TEST(FeatureScenarios, UseEveryFeature) {
  Uses uses;
  for (uint64_t seed = 0; seed < 2000; ++seed) {
    const v1::EvaluateRequest request = RandomFeatureScenario(seed);
    CountGroup(request.rrc(), EventsOf(request.rrc(), request.trace()), uses);
    if (!request.rrc().has_secondary_group()) continue;
    const v1::EvaluateResponse response = reference::Evaluate(request);
    for (const v1::Report& report : response.reports()) {
      uses["secondary group"] += report.secondary_group() && !report.bits().empty();
    }
  }
  // A use is listed only once its loop has run.
  EXPECT_EQ(uses.size(), 46);
  for (const auto& [use, count] : uses) EXPECT_GE(count, 5) << use;
}

}  // namespace
}  // namespace harq::reference
