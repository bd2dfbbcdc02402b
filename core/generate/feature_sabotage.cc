#include "core/generate/feature_sabotage.h"

#include <algorithm>

#include "core/schedule/read_trace.h"

namespace harq {
namespace {

class FeatureSaboteur {
 public:
  // `schedule` is that of the trace as it is now, which has DL DCIs.
  FeatureSaboteur(const Schedule& schedule, Random& random, v1::Trace& trace)
      : schedule_(schedule),
        random_(random),
        trace_(trace),
        victim_(schedule.assignments[random.Below(trace.dl_dcis_size())]) {}

  void IndicateResources() {
    if (random_.Chance(0.5)) Crowd();
    const int indicator = random_.Below(1 << random_.Below(4));
    for (const Assignment& it : schedule_.assignments) {
      if (it.has_dci()) DciOf(it).set_pucch_resource_indicator(indicator);
    }
    DciOf(victim_).set_pucch_resource_indicator(random_.Below(1 << random_.Below(4)));
    // Where every indicator names a resource, only a missed DCI parts the UE from the gNB.
    if (random_.Chance(0.2)) DciOf(victim_).set_missed(true);
  }

  void RaisePriority() {
    const absl::Span<const int8_t> k1_values = victim_.pucch_bwp->K1Values(victim_.format, 1);
    if (schedule_.context.priorities > 1 && !k1_values.empty() && random_.Chance(0.7)) {
      DciOf(victim_).set_priority(1);
      DciOf(victim_).set_k1(k1_values[random_.Below(std::ssize(k1_values))]);
    } else if (!trace_.ul_dcis().empty()) {
      trace_.mutable_ul_dcis(random_.Below(trace_.ul_dcis_size()))->set_priority(1);
    }
  }

  void RequestOneShot() {
    const std::vector<Type3Config>& forms = schedule_.context.type3;
    if (forms.empty()) return;
    const Type3Config& form = forms[random_.Below(std::ssize(forms))];
    // A Type-3 codebook of all processes lacks only the bit of a DCI that has no PDSCH.
    if (random_.Chance(0.5)) AddCopy(v1::DCI_PURPOSE_TCI_UPDATE);
    DciOf(victim_).set_one_shot_request(true);
    DciOf(victim_).set_enhanced_type3_index(form.index);
    for (const Assignment& it : schedule_.assignments) {
      if (form.ndi && it.has_dci()) FillInNdi(DciOf(it), it.table_slivs);
    }
  }

  // No further back than the burst's start, as the traffic before it may have a report anywhere.
  void RequestRetransmission() {
    AddCopy(v1::DCI_PURPOSE_CODEBOOK_RETRANSMISSION)
        .set_retransmission_offset(2 - random_.Below(10));
  }

  void MixGroups() {
    if (random_.Chance(0.5)) Crowd();
    DciOf(victim_).mutable_group()->set_index(1);
  }

  void LeaveK1Open() { DciOf(victim_).set_k1(kInapplicableK1); }

 private:
  v1::DlDci& DciOf(const Assignment& it) { return *trace_.mutable_dl_dcis(it.index); }

  // Beside the victim, and for the same report.
  v1::DlDci& AddCopy(v1::DciPurpose purpose) {
    v1::DlDci& copy = *trace_.add_dl_dcis() = DciOf(victim_);
    copy.set_purpose(purpose);
    copy.set_symbol(1 + random_.Below(2));
    copy.set_k1(static_cast<int>(victim_.k1 + victim_.LastSlotOf(victim_.count - 1) -
                                 victim_.SlotOfPdcch()));
    return copy;
  }

  // Points the earlier DCIs that can reach it at the victim's report.
  void Crowd() {
    for (const Assignment& it : schedule_.assignments) {
      const int64_t k1 = victim_.k1_origin + victim_.k1 - it.k1_origin;
      if (!it.has_dci() || k1 <= it.k1) continue;
      const absl::Span<const int8_t> values = it.pucch_bwp->K1Values(it.format, it.priority);
      if (std::find(values.begin(), values.end(), k1) != values.end())
        DciOf(it).set_k1(static_cast<int>(k1));
    }
  }

  const Schedule& schedule_;
  Random& random_;
  v1::Trace& trace_;
  const Assignment& victim_;
};

using Sabotage = void (FeatureSaboteur::*)();

Sabotage SabotageFor(v1::Rule rule) {
  switch (rule) {
    case v1::RULE_PUCCH_RESOURCE:
    case v1::RULE_PUCCH_PAYLOAD: return &FeatureSaboteur::IndicateResources;
    case v1::RULE_PRIORITY_OVERLAP: return &FeatureSaboteur::RaisePriority;
    case v1::RULE_ONE_SHOT_REQUEST: return &FeatureSaboteur::RequestOneShot;
    case v1::RULE_CODEBOOK_RETRANSMISSION: return &FeatureSaboteur::RequestRetransmission;
    case v1::RULE_PDSCH_GROUP: return &FeatureSaboteur::MixGroups;
    case v1::RULE_FEEDBACK_PENDING: return &FeatureSaboteur::LeaveK1Open;
    default: return nullptr;
  }
}

}  // namespace

bool SabotageFeature(v1::Rule rule, const Context& context, Random& random, v1::Trace& trace) {
  const Sabotage sabotage = SabotageFor(rule);
  if (sabotage == nullptr) return false;
  Schedule schedule(context, {});
  if (!trace.dl_dcis().empty() && ReadTrace(trace, schedule).ok())
    (FeatureSaboteur(schedule, random, trace).*sabotage)();
  return true;
}

void FillInNdi(v1::DlDci& dci, int slivs) {
  if (dci.purpose() != v1::DCI_PURPOSE_UNSPECIFIED) return;
  dci.mutable_tb1_ndi()->Resize(slivs, false);
  if (!dci.tb2_ok().empty() || !dci.tb2_cbg_ok().empty())
    dci.mutable_tb2_ndi()->Resize(slivs, false);
}

}  // namespace harq
