#include "tests/reference/type1_occasions.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <set>

#include "tests/reference/tables.h"

namespace harq::reference {
namespace {

using K1Set = std::set<int, std::greater<>>;

// A row of R: one SLIV, and the row of the table that it came from.
struct Candidate {
  Sliv sliv;
  int delta_K0 = 0;  // Slots from this SLIV to the last one of `row`.
  Row row;
  bool of_dci_1_2 = false;
};

// What the pseudo-code starts from, for one cell and one report.
struct Inputs {
  const Config& config;
  const v1::Cell& cell;
  const v1::Bwp& bwp;
  Slot n_U;   // Less K_offset.
  K1Set K_1;  // As configured, before K_1,T replaces it.
  int N_repeat_max;
};

// Item a).
K1Set SlotTimingValues(const Config& config, const v1::Cell& cell, const v1::Bwp& bwp, Time time) {
  const bool dormant = cell.has_dormant_bwp_id() && cell.dormant_bwp_id() == bwp.id();
  std::vector<v1::DciFormat> formats;
  for (const v1::DciFormat format : {v1::DCI_FORMAT_1_1, v1::DCI_FORMAT_1_2, v1::DCI_FORMAT_1_3}) {
    if (!dormant && Monitors(bwp, format)) formats.push_back(format);
  }
  if (formats.empty()) formats.push_back(v1::DCI_FORMAT_1_0);
  K1Set K_1;
  for (const v1::DciFormat format : formats) {
    for (const int k : config.K1List(format, time)) K_1.insert(k);
  }
  K_1.erase(-1);
  return K_1;
}

// Item b). Each row stands by its last SLIV, which is R_T under time domain bundling.
std::vector<Candidate> Rows(const v1::Cell& cell, const v1::Bwp& bwp) {
  std::vector<Candidate> R;
  const auto add = [&](v1::DciFormat format, bool coreset0) {
    for (const Row& row : PdschTable(cell, bwp, format, coreset0)) {
      R.push_back({row.back().sliv, 0, row, format == v1::DCI_FORMAT_1_2});
    }
  };
  for (const v1::DciFormat format :
       {v1::DCI_FORMAT_1_0, v1::DCI_FORMAT_1_1, v1::DCI_FORMAT_1_2, v1::DCI_FORMAT_1_3}) {
    if (Monitors(bwp, format)) add(format, false);
  }
  if (bwp.monitors_coreset0()) add(v1::DCI_FORMAT_1_0, true);
  return R;
}

// Clause 9.1.2.
int MaxRepetitions(const v1::Bwp& bwp) {
  for (const auto* list : {&bwp.pdsch_rows(), &bwp.pdsch_rows_dci_1_2()}) {
    for (const v1::PdschAllocation& pdsch : *list) {
      if (pdsch.repetition_number() != 0) return 1;
    }
  }
  int N = Or(bwp.aggregation_factor(), 1);
  for (const v1::SpsConfig& sps : bwp.sps()) N = std::max(N, Or(sps.aggregation_factor(), 1));
  return N;
}

// Replaces R by R_T and K_1 by K_1,T. Rows of one SLIV come through unchanged.
void Decompose(int mu_UL, int mu_DL, std::vector<Candidate>& R, K1Set& K_1) {
  std::vector<Candidate> R_T;
  K1Set K_1_T;
  for (const Candidate& r : R) {
    for (const Entry& p : r.row) {
      const int delta_K0 = r.row.back().K - p.K;
      R_T.push_back({p.sliv, delta_K0, r.row, r.of_dci_1_2});
      const double ul_slots = std::ldexp(delta_K0, mu_UL - mu_DL);
      for (const int k : K_1) {
        K_1_T.insert(k + static_cast<int>(std::ceil(ul_slots)));
        K_1_T.insert(k + static_cast<int>(std::floor(ul_slots)));
      }
    }
  }
  R = R_T;
  K_1 = K_1_T;
}

bool OnUplink(const Inputs& in, Slot slot, Sliv sliv) {
  return HasUplinkSymbol(in.cell, in.config.Downlink(in.cell.index()), slot, sliv);
}

bool EveryRepetitionOnUplink(const Inputs& in, Slot slot, Sliv sliv) {
  for (Slot n = slot - in.N_repeat_max + 1; n <= slot; ++n) {
    if (!OnUplink(in, n, sliv)) return false;
  }
  return true;
}

bool CanBeAnswered(const Inputs& in, Slot slot, const Candidate& r) {
  const Slot n = in.config.LastUlSlot(in.cell.index(), slot + r.delta_K0);
  return in.K_1.contains(static_cast<int>(in.n_U - n));
}

bool EndsInACandidateSubslot(const Inputs& in, Slot slot, Sliv sliv) {
  const Time end = SymbolSpan(in.config.Downlink(in.cell.index()), slot, sliv).end;
  return in.K_1.contains(static_cast<int>(in.n_U - in.config.UlSlotAt(end - 1)));
}

bool IsRemoved(const Inputs& in, Slot slot, const Candidate& r) {
  if (in.config.has_subslots() && !EndsInACandidateSubslot(in, slot, r.sliv)) return true;
  if (!in.cell.type1_time_bundling()) {
    return EveryRepetitionOnUplink(in, slot, r.sliv) ||
           (!in.bwp.multi_pdsch_rows().empty() && !CanBeAnswered(in, slot, r));
  }
  for (const Entry& d : r.row) {
    if (!OnUplink(in, slot - (r.row.back().K - d.K), d.sliv)) return false;
  }
  return !r.of_dci_1_2 || EveryRepetitionOnUplink(in, slot, r.sliv);
}

bool OneOccasionPerSlot(const Inputs& in) {
  if (in.cell.has_type1_multiple_pdschs_per_slot())
    return !in.cell.type1_multiple_pdschs_per_slot();
  return !in.config.rrc().ue().multiple_pdschs_per_slot();
}

void AddOccasionsOfSlot(const Inputs& in, Slot slot, const std::vector<Candidate>& rows,
                        std::vector<Occasion>& M_A_c) {
  std::vector<Sliv> R;
  for (const Candidate& r : rows) {
    if (!IsRemoved(in, slot, r)) R.push_back(r.sliv);
  }
  if (OneOccasionPerSlot(in) && !R.empty()) {
    M_A_c.push_back({slot, true, {}});
    return;
  }
  while (!R.empty()) {
    int m = 13;
    for (const Sliv r : R) m = std::min(m, r.S + r.L - 1);
    Occasion j = {slot, false, {}};
    for (auto r = R.begin(); r != R.end();) {
      if (r->S <= m) {
        j.rows.push_back(*r);
        r = R.erase(r);
      } else {
        ++r;
      }
    }
    M_A_c.push_back(j);
  }
}

}  // namespace

bool BeforeBwpChange(const Config& config, uint32_t c, Slot slot, Slot n_U) {
  const std::vector<BwpChange> changes = config.ChangesUpTo(c, n_U);
  return std::any_of(changes.begin(), changes.end(), [&](const BwpChange& change) {
    return SlotStart(config.Downlink(c), slot) < change.time;
  });
}

std::vector<Occasion> CandidateOccasions(const Config& config, uint32_t c, Slot n_U) {
  const int mu_UL = config.Pucch().mu;
  const Numerology downlink = config.Downlink(c);
  const int mu_DL = downlink.mu;
  const Time time = config.UlSpan(n_U).begin;
  const v1::Cell& cell = config.cell(c);
  const v1::Bwp& bwp = config.DlBwp(c, time);

  K1Set K_1 = SlotTimingValues(config, cell, bwp, time);
  std::vector<Candidate> R = Rows(cell, bwp);
  const Inputs in = {
      config, cell, bwp, n_U - config.KOffset(config.Pucch()), K_1, MaxRepetitions(bwp)};
  if (!cell.type1_time_bundling()) Decompose(mu_UL, mu_DL, R, K_1);

  std::vector<Occasion> M_A_c;
  std::optional<Span> before;  // UL slot n_U - K_1,k-1.
  for (const int K_1_k : K_1) {
    const Slot shifted = in.n_U - K_1_k + SlotAt(mu_UL, -downlink.offset);
    if (!config.has_subslots() && Mod(shifted + 1, 1 << std::max(mu_UL - mu_DL, 0)) != 0) continue;
    const Span ul_slot = config.UlSpan(in.n_U - K_1_k);
    const Slot n_0_k = SlotAt(downlink, ul_slot.begin);
    const Slot N_k = config.has_subslots() ? SlotAt(downlink, ul_slot.end - 1) - n_0_k + 1
                                           : 1 << std::max(mu_DL - mu_UL, 0);
    for (int n_D = 0; n_D < N_k; ++n_D) {
      if (BeforeBwpChange(config, c, n_0_k + n_D, n_U)) continue;
      if (before && Overlap(*before, SlotSpan(downlink, n_0_k + n_D))) continue;
      AddOccasionsOfSlot(in, n_0_k + n_D, R, M_A_c);
    }
    if (config.has_subslots()) before = ul_slot;
  }
  return M_A_c;
}

}  // namespace harq::reference
