#include "core/generate/violation.h"

#include <algorithm>

#include "core/generate/feature_sabotage.h"
#include "core/generate/legal.h"
#include "core/generate/scheduler.h"
#include "core/refusal.h"
#include "core/schedule/read_trace.h"

namespace harq {
namespace {

constexpr int kBursts = 40;
constexpr int kTriesPerBurst = 500;

// Once the rule is broken along with others, how long to look for a cleaner way.
constexpr int kTriesToImprove = 1500;

class Saboteur {
 public:
  Saboteur(const Context& context, Random& random, v1::Trace& trace)
      : context_(context), random_(random), trace_(trace) {}

  void Strike() {
    const int choice = random_.Below(20);
    if (choice < 11 && !trace_.dl_dcis().empty()) {
      Meddle(*trace_.mutable_dl_dcis());
    } else if (choice < 17 && !trace_.ul_dcis().empty()) {
      Meddle(*trace_.mutable_ul_dcis());
    } else if (!trace_.dl_dcis().empty()) {
      AddEventNear(*trace_.mutable_dl_dcis(random_.Below(trace_.dl_dcis_size())));
    }
    if (!FillInDai(context_, trace_).ok() || !random_.Chance(0.1)) return;
    if (random_.Chance(0.6) && !trace_.dl_dcis().empty()) {
      Miscount(*trace_.mutable_dl_dcis(random_.Below(trace_.dl_dcis_size())));
    } else if (!trace_.ul_dcis().empty()) {
      auto& dai = *trace_.mutable_ul_dcis(random_.Below(trace_.ul_dcis_size()))->mutable_dai();
      if (!dai.empty()) dai[random_.Below(dai.size())] ^= 1;
    }
  }

 private:
  // Changes one DCI, or a copy of it, in up to three ways.
  template <typename Dci>
  void Meddle(google::protobuf::RepeatedPtrField<Dci>& dcis) {
    Dci* dci = &dcis[random_.Below(dcis.size())];
    if (random_.Chance(0.4)) {
      const Dci original = *dci;
      *(dci = dcis.Add()) = original;
      dci->set_harq_process(random_.Below(16));
    }
    for (int changes = random_.Below(4); changes > 0; --changes) {
      const Cell& cell = *context_.FindCell(dci->cell());
      switch (random_.Below(10)) {
        case 0:
        case 1:
          dci->set_slot(dci->slot() + random_.Below(7) - std::min<uint32_t>(dci->slot(), 2));
          break;
        case 2:
          dci->set_symbol(random_.Below(cell.downlink().numerology().symbols_per_slot()));
          break;
        case 3:
        case 4: dci->set_tdra_row(random_.Below(1 << random_.Below(5))); break;
        case 5: dci->set_harq_process(random_.Below(32)); break;
        case 6:
          dci->set_purpose(static_cast<v1::DciPurpose>(random_.Below(v1::DciPurpose_ARRAYSIZE)));
          break;
        case 7:
          dci->set_cell(context_.cells[random_.Below(std::ssize(context_.cells))].index);
          break;
        default: Change(*dci); break;
      }
    }
    if (dci->purpose() != v1::DCI_PURPOSE_UNSPECIFIED && random_.Chance(0.3))
      dci->mutable_fields()->set_ndi(random_.Below(2));
  }

  void Change(v1::DlDci& dci) {
    switch (random_.Below(6)) {
      case 0: dci.set_missed(true); break;
      case 1:
        dci.set_format(static_cast<v1::DciFormat>(v1::DCI_FORMAT_1_0 + random_.Below(3)));
        break;
      case 2: dci.set_k1(random_.Below(40)); break;
      default: dci.set_k1(std::max(dci.k1() + random_.Below(11) - 5, 0)); break;
    }
  }

  void Change(v1::UlDci& dci) { dci.set_symbol(random_.Below(3)); }

  void Miscount(v1::DlDci& dci) {
    if (dci.has_total_dai() && random_.Chance(0.5)) {
      dci.set_total_dai(dci.total_dai() ^ 1);
    } else if (dci.has_counter_dai()) {
      dci.set_counter_dai(dci.counter_dai() ^ 1);
    }
  }

  void AddEventNear(v1::DlDci& dci) {
    const Cell& cell = *context_.FindCell(dci.cell());
    switch (random_.Below(4)) {
      case 0: {
        v1::BroadcastPdsch& broadcast = *trace_.add_broadcast_pdschs();
        broadcast.set_cell(cell.index);
        broadcast.set_slot(dci.slot());
        broadcast.set_start(2);
        broadcast.set_length(8);
        broadcast.set_rnti(v1::RNTI_RA);
        break;
      }
      case 1: {
        v1::BwpSwitch& bwp_switch = *trace_.add_bwp_switches();
        bwp_switch.set_cell(cell.index);
        bwp_switch.set_slot(dci.slot() + 1);
        bwp_switch.set_bwp_id(cell.bwps[random_.Below(std::ssize(cell.bwps))].id);
        // The new BWP may have no such SPS.
        auto& sps = *trace_.mutable_sps_pdschs();
        const auto is_later = [&](const v1::SpsPdsch& it) {
          return it.cell() == dci.cell() && it.slot() > dci.slot();
        };
        sps.erase(std::remove_if(sps.begin(), sps.end(), is_later), sps.end());
        break;
      }
      case 2: {
        v1::SpsPdsch& sps = *trace_.add_sps_pdschs();
        sps.set_cell(cell.index);
        sps.set_slot(dci.slot());
        sps.set_k1(dci.k1());
        dci.set_purpose(v1::DCI_PURPOSE_SPS_RELEASE);
        dci.set_tdra_row(0);
        Change(dci);
        break;
      }
      default: {
        v1::UlDci& grant = *trace_.add_ul_dcis();
        grant.set_cell(cell.index);
        grant.set_slot(dci.slot());
        grant.set_tdra_row(random_.Below(1 << random_.Below(5)));
        break;
      }
    }
  }

  const Context& context_;
  Random& random_;
  v1::Trace& trace_;
};

// In PUCCH slots: one TDD period and ten slots of the slowest cell, so that a grant on any cell can
// reach a PUSCH within the burst.
int BurstLength(const Context& context) {
  int slower = 0;
  for (const Cell& cell : context.cells)
    slower = std::max(slower, context.pucch().numerology().mu - cell.downlink().numerology().mu);
  return (10 << slower) + std::min(context.pucch().period_slots(), 40);
}

// After the SPS PDSCHs that come before the burst, this would be a lost re-activation, which is not
// modelled.
bool LosesAnActivation(const Context& context, const v1::Trace& burst) {
  Schedule schedule(context, {});
  return ReadTrace(burst, schedule).ok() &&
         std::any_of(schedule.assignments.begin(), schedule.assignments.end(),
                     [](const Assignment& it) {
                       return it.is_periodic() && it.has_dci() && !it.DetectedBy(Side::kUe);
                     });
}

}  // namespace

absl::StatusOr<v1::Trace> BurstWithViolation(const Context& context, const v1::Traffic& traffic,
                                             Slot first, Random& random, WorkMeter& meter) {
  v1::Traffic busy = traffic;
  v1::Trace burst;
  std::optional<v1::Trace> best;
  size_t fewest = std::numeric_limits<size_t>::max();
  int end = kBursts * kTriesPerBurst;
  for (int tried = 0; tried < end && fewest > 1; ++tried) {
    if (tried % kTriesPerBurst == 0) {
      // About as many DCIs whatever the number of cells.
      busy.set_load(
          std::min(0.2 * (1 + random.Below(4)), 3.0 / static_cast<double>(context.cells.size())));
      busy.set_uplink_load(0.3 * random.Below(4));
      burst = ScheduleTraffic(context, busy, first + 2, first + BurstLength(context), random);
      HARQ_RETURN_IF_ERROR(MakeLegal(context, burst, meter));
    }
    v1::Trace attempt = burst;
    if (SabotageFeature(traffic.violation(), context, random, attempt)) {
      FillInDai(context, attempt).IgnoreError();
    } else {
      Saboteur(context, random, attempt).Strike();
    }
    const auto findings = FindingsOf(context, attempt, meter);
    if (!meter.Spend(10 * attempt.dl_dcis_size())) return meter.status();
    if (!findings.ok() || findings->size() >= fewest ||
        std::none_of(findings->begin(), findings->end(),
                     [&](const v1::Finding& it) { return it.rule() == traffic.violation(); }) ||
        LosesAnActivation(context, attempt)) {
      continue;
    }
    if (!best) end = tried + kTriesToImprove;
    fewest = findings->size();
    best = std::move(attempt);
  }
  if (best) return *std::move(best);
  return Invalid(FieldPath("traffic.violation"), "no way to break ",
                 v1::Rule_Name(traffic.violation()),
                 " was found under this context; it may lack what the rule is about");
}

}  // namespace harq
