// UL DCIs and configured grants to PUSCHs (TS 38.214 6.1, TS 38.321 5.4.1).
#include <map>

#include "tests/reference/schedule.h"
#include "tests/reference/tables.h"

namespace harq::reference {
namespace {

Pusch Place(const Config& config, uint32_t c, Slot slot, Sliv sliv, int repetitions) {
  Pusch pusch;
  pusch.slot = slot;
  pusch.sliv = sliv;
  pusch.repetitions = repetitions;
  for (Slot n = slot; n <= pusch.last_slot(); ++n) {
    if (!HasDownlinkOrSsbSymbol(config.cell(c), config.Uplink(c), n, sliv)) {
      pusch.valid_slots.insert(n);
    }
  }
  return pusch;
}

const v1::Bwp& BwpOf(const Config& config, const v1::UlDci& dci) {
  if (dci.has_bwp_id()) return config.Bwp(dci.cell(), dci.bwp_id());
  return config.UlBwp(dci.cell(), config.Occasion(dci));
}

// TS 38.213 10.2.
uint32_t CgIndex(const v1::Bwp& bwp, const v1::UlDci& dci) {
  if (dci.has_cg_index()) return dci.cg_index();
  return bwp.configured_grants_size() == 1 ? bwp.configured_grants(0).index() : dci.harq_process();
}

void NumberCgProcess(const v1::Bwp& bwp, Numerology uplink, uint32_t index, Pusch& pusch) {
  const int64_t symbol = SinceSfnWrap(uplink.mu, pusch.slot) * uplink.symbols + pusch.sliv.S;
  for (const v1::ConfiguredGrantConfig& cg : bwp.configured_grants()) {
    if (cg.index() != index || pusch.skipped()) continue;
    pusch.harq_process = static_cast<int>(symbol / cg.period_symbols() % cg.harq_processes() +
                                          cg.harq_process_offset());
  }
}

int CgPriority(const v1::Bwp& bwp, uint32_t index) {
  for (const v1::ConfiguredGrantConfig& cg : bwp.configured_grants()) {
    if (cg.index() == index) return static_cast<int>(cg.priority());
  }
  return 0;
}

Grant FromDci(const Config& config, const v1::UlDci& dci, View view) {
  const uint32_t c = dci.cell();
  Grant grant;
  grant.cell = c;
  grant.detected = view == View::kGnb || !dci.missed();
  if (dci.purpose() == v1::DCI_PURPOSE_CG_RELEASE) return grant;

  const v1::Bwp& bwp = BwpOf(config, dci);
  const Table table = PuschTable(bwp, config.Uplink(c), FormatOf(dci), dci.coreset0());
  grant.configured = dci.purpose() == v1::DCI_PURPOSE_CG_ACTIVATION;
  const bool aggregated =
      !grant.configured && FormatOf(dci) != v1::DCI_FORMAT_0_0 && LongestRow(table) == 1;
  for (const Entry& entry : table.at(dci.tdra_row())) {
    grant.puschs.push_back(Place(config, c, config.UlSlotOf(dci) + entry.K, entry.sliv,
                                 aggregated ? Or(bwp.pusch_aggregation_factor(), 1) : 1));
  }
  if (grant.configured) {
    NumberCgProcess(bwp, config.Uplink(c), CgIndex(bwp, dci), grant.puschs.front());
    grant.priority = CgPriority(bwp, CgIndex(bwp, dci));
    return grant;
  }
  grant.occasion = config.Occasion(dci);
  grant.priority = static_cast<int>(dci.priority());
  grant.second_group_dai.assign(dci.second_group_dai().begin(), dci.second_group_dai().end());
  grant.dai.assign(dci.dai().begin(), dci.dai().end());
  NumberHarqProcesses(dci.harq_process(), Or(config.cell(c).ul_harq_processes(), 16), grant.puschs);
  return grant;
}

// Replays the activations and releases before `time`. Before any, the grant is active.
bool IsActive(const Config& config, const v1::Trace& trace, const v1::CgPusch& cg, Time time,
              View view) {
  std::map<Time, bool> states;
  for (const v1::UlDci& dci : trace.ul_dcis()) {
    if (dci.cell() != cg.cell() || config.Occasion(dci) >= time) continue;
    if (CgIndex(BwpOf(config, dci), dci) != cg.cg_index()) continue;
    const bool detected = view == View::kGnb || !dci.missed();
    const Time occasion = config.Occasion(dci);
    if (dci.purpose() == v1::DCI_PURPOSE_CG_ACTIVATION) states[occasion] = detected;
    if (dci.purpose() == v1::DCI_PURPOSE_CG_RELEASE && detected) states[occasion] = false;
  }
  return states.empty() || states.rbegin()->second;
}

Grant FromCg(const Config& config, const v1::Trace& trace, const v1::CgPusch& cg, View view) {
  const uint32_t c = cg.cell();
  const Sliv sliv = {static_cast<int>(cg.start()), static_cast<int>(cg.length())};
  const Time time = SymbolStart(config.Uplink(c), cg.slot(), sliv.S);
  Grant grant;
  grant.cell = c;
  grant.configured = true;
  grant.priority = CgPriority(config.UlBwp(c, time), cg.cg_index());
  Pusch& pusch = grant.puschs.emplace_back(Place(config, c, cg.slot(), sliv, 1));
  pusch.cancelled = !IsActive(config, trace, cg, time, view);
  NumberCgProcess(config.UlBwp(c, time), config.Uplink(c), cg.cg_index(), pusch);
  return grant;
}

bool GrantedOver(const std::vector<Grant>& grants, uint32_t c, const Pusch& configured) {
  for (const Grant& grant : grants) {
    if (grant.configured || !grant.detected || grant.cell != c) continue;
    for (const Pusch& pusch : grant.puschs) {
      if (CollideIn(configured.slot, pusch, configured)) return true;
    }
  }
  return false;
}

}  // namespace

std::vector<Grant> ResolveGrants(const Config& config, const v1::Trace& trace, View view) {
  std::vector<Grant> grants;
  grants.reserve(trace.ul_dcis_size() + trace.cg_puschs_size());
  for (const v1::UlDci& dci : trace.ul_dcis()) grants.push_back(FromDci(config, dci, view));
  for (const v1::CgPusch& cg : trace.cg_puschs()) grants.push_back(FromCg(config, trace, cg, view));
  for (Grant& grant : grants) {
    if (!grant.configured) continue;
    Pusch& pusch = grant.puschs.front();
    if (GrantedOver(grants, grant.cell, pusch)) pusch.cancelled = true;
  }
  return grants;
}

}  // namespace harq::reference
