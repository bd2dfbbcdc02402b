#include "tests/reference/codebook.h"

#include <algorithm>
#include <map>
#include <tuple>

namespace harq::reference {

void Append(const Codebook& part, Codebook& whole) {
  whole.o += part.o;
  whole.n_harq_ack += part.n_harq_ack;
  whole.reported.insert(whole.reported.end(), part.reported.begin(), part.reported.end());
}

void NoteReported(const std::vector<Pdsch>& pdschs, Codebook& codebook) {
  for (const Pdsch& pdsch : pdschs) codebook.reported.push_back(pdsch.id);
}

bool Ack(const Reception& r, const std::vector<Pdsch>& pdschs, int t) {
  if (r.pdschs.empty()) return t == 0;  // A DCI without PDSCH is acknowledged as a first block.
  bool any = false;
  for (const Pdsch& pdsch : pdschs) {
    if (!pdsch.received()) continue;
    if (!pdsch.decoded.at(t)) return false;
    any = true;
  }
  return any;
}

bool SpatiallyBundledAck(const Reception& r, const std::vector<Pdsch>& pdschs) {
  return Ack(r, pdschs, 0) && (r.transport_blocks == 1 || Ack(r, pdschs, 1));
}

int Received(const Reception& r, const std::vector<Pdsch>& pdschs, bool spatial_bundling) {
  if (r.pdschs.empty()) return 1;
  if (std::none_of(pdschs.begin(), pdschs.end(), [](const Pdsch& p) { return p.received(); })) {
    return 0;
  }
  if (!r.cbgs[0].empty()) return r.cbgs_received;
  return spatial_bundling ? 1 : r.transport_blocks;
}

Bits CbgBits(const Reception& r, int N_TB, int N_CBG) {
  Bits o;
  for (int t = 0; t < N_TB; ++t) {
    Bits block;
    for (const bool ack : r.cbgs.at(t)) block += Bit(ack && r.pdschs.front().received());
    block.resize(N_CBG, '0');
    o += block;
  }
  return o;
}

Codebook SpsCodebook(const Receptions& receptions) {
  std::multimap<std::tuple<uint32_t, uint32_t, Slot>, const Reception*> by_c_s_n_D;
  for (const Reception* r : receptions) {
    if (r->kind != Reception::kSps) continue;
    by_c_s_n_D.emplace(std::tuple(r->cell, *r->sps_indexes.begin(), r->pdschs.front().last_slot()),
                       r);
  }
  Codebook codebook;
  for (const auto& [key, r] : by_c_s_n_D) {
    codebook.o += Bit(Ack(*r, r->pdschs, 0));
    codebook.n_harq_ack += Received(*r, r->pdschs, false);
    NoteReported(r->pdschs, codebook);
  }
  return codebook;
}

}  // namespace harq::reference
