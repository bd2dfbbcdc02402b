#include "tests/reference/type2.h"

#include <algorithm>
#include <map>

#include "tests/reference/type2_fields.h"

namespace harq::reference {
namespace {

// The DCIs of each monitoring occasion m, in the order of the loop over c.
using Occasions = std::map<std::optional<Time>, Receptions>;

Occasions OccasionsOf(Receptions receptions, int sub_codebook) {
  std::erase_if(receptions, [&](const Reception* r) {
    return !r->counted() || r->sub_codebook != sub_codebook;
  });
  std::sort(receptions.begin(), receptions.end(),
            [](const Reception* a, const Reception* b) { return CountedBefore(*a, *b); });
  Occasions M;
  for (const Reception* r : receptions) M[r->occasion].push_back(r);
  return M;
}

// V_T-DAI,m: it belongs to the occasion, so it also covers the DCIs that lack the field.
std::optional<int> TotalDai(const Receptions& m) {
  std::optional<int> V_T_DAI;
  for (const Reception* r : m) {
    if (r->total_dai) V_T_DAI = *r->total_dai + 1;
  }
  return V_T_DAI;
}

Receptions CellsOf(const Reception& dci, const Receptions& receptions) {
  Receptions cells = {&dci};
  for (const Reception* r : receptions) {
    if (r->co_scheduled && r->dci == dci.dci) cells.push_back(r);
  }
  return cells;
}

}  // namespace

// The pseudo-code of 9.1.3.1, with N bits where it has one or two.
Codebook SubCodebook(const Config& config, const Carrier& carrier, const Receptions& receptions,
                     int sub_codebook, std::optional<int> V_UL_T_DAI, std::optional<int> V_DAI) {
  const Occasions M = OccasionsOf(receptions, sub_codebook);
  const int N = FieldWidth(config, sub_codebook, carrier.spatial_bundling);
  Codebook codebook;
  int j = 0;
  int V_temp = 0;
  int V_temp2 = 0;
  int T_D = 4;
  std::map<int, char> V_s;  // With the value of each position.
  int U_DAI = 0;
  int N_received = 0;
  for (const auto& [time, m] : M) {
    const std::optional<int> V_T_DAI = TotalDai(m);
    for (const Reception* r : m) {
      T_D = r->T_D;
      const int V_C_DAI = r->counter_dai.value_or(0) + 1;
      if (V_C_DAI <= V_temp) j = j + 1;
      V_temp = V_C_DAI;
      V_temp2 = V_T_DAI.value_or(V_C_DAI);
      const Codebook field = Field(config, CellsOf(*r, receptions), carrier.spatial_bundling);
      for (int i = 0; i < N; ++i) V_s[N * T_D * j + N * (V_C_DAI - 1) + i] = field.o.at(i);
      codebook.reported.insert(codebook.reported.end(), field.reported.begin(),
                               field.reported.end());
      U_DAI += 1;
      N_received += field.n_harq_ack;
    }
  }
  if (V_DAI) V_temp2 = *V_DAI;
  const int V_DAI_m_last = V_temp2;

  if (V_UL_T_DAI) V_temp2 = *V_UL_T_DAI;
  V_temp = (j % (4 / T_D)) * (4 / T_D) + V_temp;
  if (!V_UL_T_DAI && T_D == 2) V_temp2 = V_temp;
  j = j * T_D / 4;
  if (V_temp2 < V_temp) j = j + 1;
  const int O_ACK = N * (4 * j + V_temp2);

  for (int i = 0; i < O_ACK; ++i) codebook.o += V_s.contains(i) ? V_s.at(i) : '0';
  codebook.n_harq_ack = static_cast<int>(Mod(V_DAI_m_last - U_DAI, T_D)) * N + N_received;
  return codebook;
}

bool HasDci(const Receptions& receptions, int sub_codebook) {
  return !OccasionsOf(receptions, sub_codebook).empty();
}

bool Type2Drops(const Config& config, const Reception& r) {
  return Type2DropsFrom(config, r, r.feedback_slot);
}

bool Type2DropsFrom(const Config& config, const Reception& r, Slot n) {
  if (r.kind == Reception::kSps) return false;
  bool before_dl_change = false;
  bool before_ul_change = false;
  bool triggered_in_m = false;
  for (const BwpChange& change : config.ChangesUpTo(r.cell, n)) {
    const bool downlink = change.cell == r.cell && change.downlink;
    if (downlink && change.trigger == r.occasion) {
      triggered_in_m = true;
    } else if (r.occasion < change.time) {
      (downlink ? before_dl_change : before_ul_change) = true;
    }
  }
  return before_dl_change || (before_ul_change && !triggered_in_m);
}

int SubCodebookCount(const Config& config) { return FieldWidth(config, 1, false) > 0 ? 2 : 1; }

Codebook Type2Codebook(const Config& config, const Carrier& carrier, const Receptions& receptions) {
  Codebook codebook;
  for (int sub = 0; sub < SubCodebookCount(config); ++sub) {
    const Codebook sps = sub == 0 ? SpsCodebook(receptions) : Codebook{};
    std::optional<int> V_UL_T_DAI;
    if (sub < std::ssize(carrier.ul_dai)) V_UL_T_DAI = carrier.ul_dai[sub] + 1;
    if (V_UL_T_DAI == 4 && !HasDci(receptions, sub) && sps.o.empty()) continue;  // 9.1.3.2.
    Append(SubCodebook(config, carrier, receptions, sub, V_UL_T_DAI, std::nullopt), codebook);
    Append(sps, codebook);
  }
  return codebook;
}

}  // namespace harq::reference
