#include "tests/reference/type1.h"

#include <algorithm>

#include "tests/reference/type1_occasions.h"

namespace harq::reference {
namespace {

// What one occasion answers: a PDSCH, a bundle of them, or a DCI that has none.
struct Answer {
  const Reception* r = nullptr;
  std::vector<Pdsch> pdschs;
  Slot slot = 0;
  Sliv sliv;
};

bool AfterGrant(const Carrier& carrier, const Reception& r) {
  return carrier.grant && r.occasion && *r.occasion > *carrier.grant;
}

// Decides who gets an occasion that two receptions share.
bool GoesFirst(const Reception* a, const Reception* b) {
  if ((a->kind == Reception::kSps) != (b->kind == Reception::kSps))
    return b->kind == Reception::kSps;
  if (a->has_dci != b->has_dci) return a->has_dci;
  return a->has_dci ? CountedBefore(*a, *b) : a->sps_indexes < b->sps_indexes;
}

std::vector<Answer> AnswersOf(const v1::Cell& cell, Receptions receptions) {
  std::sort(receptions.begin(), receptions.end(), GoesFirst);
  std::vector<Answer> answers;
  for (const Reception* r : receptions) {
    if (r->cell != cell.index()) continue;
    if (r->pdschs.empty()) {
      answers.push_back({r, {}, r->pdcch_slot, r->stand_in});
    } else if (cell.type1_time_bundling() && r->pdschs.size() > 1) {
      answers.push_back({r, r->pdschs, r->pdschs.back().slot, r->pdschs.back().sliv});
    } else {
      for (const Pdsch& p : r->pdschs) answers.push_back({r, {p}, p.last_slot(), p.sliv});
    }
  }
  // What lies wholly on uplink symbols is no reception, and leaves the occasion to others.
  std::erase_if(answers, [](const Answer& a) {
    return !a.pdschs.empty() && std::all_of(a.pdschs.begin(), a.pdschs.end(),
                                            [](const Pdsch& p) { return p.skipped(); });
  });
  return answers;
}

const Answer* AnswerAt(const Occasion& m, const std::vector<Answer>& answers) {
  for (const Answer& a : answers) {
    if (a.slot != m.slot) continue;
    if (m.whole_slot || std::find(m.rows.begin(), m.rows.end(), a.sliv) != m.rows.end()) return &a;
  }
  return nullptr;
}

// The body of the loop over m; `a` is null where nothing was received.
Bits BitsOfOccasion(const Answer* a, int N_TB, int N_CBG, bool spatial_bundling) {
  const auto ack = [&](int t) { return Bit(a != nullptr && Ack(*a->r, a->pdschs, t)); };
  if (!spatial_bundling && N_CBG == 0 && N_TB == 2) return {ack(0), ack(1)};
  if (spatial_bundling && N_TB == 2) {
    return {Bit(a != nullptr && SpatiallyBundledAck(*a->r, a->pdschs))};
  }
  if (N_CBG == 0) return {ack(0)};
  if (a != nullptr && !a->r->cbgs[0].empty()) return CbgBits(*a->r, N_TB, N_CBG);
  Bits o;
  for (int t = 0; t < N_TB; ++t) o.append(N_CBG, ack(t));
  return o;
}

void AppendCell(const Config& config, const Carrier& carrier, const v1::Cell& cell,
                const Receptions& receptions, Codebook& codebook) {
  const std::vector<Occasion> M_A_c = CandidateOccasions(config, cell.index(), carrier.slot);
  const std::vector<Answer> answers = AnswersOf(cell, receptions);
  const v1::Bwp& bwp = config.DlBwp(cell.index(), config.UlSpan(carrier.slot).begin);
  const int N_TB = Or(bwp.max_codewords(), 1);
  const int N_CBG = config.MaxCbgs(cell);
  const bool counted_twice = config.joint() && HasPool(bwp, 0) && HasPool(bwp, 1);
  const bool lone_cbg_occasion =
      N_CBG > 0 && !counted_twice && config.cells().size() == 1 && M_A_c.size() == 1;
  for (const Occasion& m : M_A_c) {
    const Answer* a = AnswerAt(m, answers);
    Bits o = BitsOfOccasion(a, N_TB, N_CBG, carrier.spatial_bundling);
    if (a != nullptr) {
      if (lone_cbg_occasion && a->r->cbgs[0].empty()) o.resize(1);
      if (AfterGrant(carrier, *a->r)) {
        o.assign(o.size(), '0');
      } else {
        NoteReported(a->pdschs, codebook);
        codebook.n_harq_ack += Received(*a->r, a->pdschs, carrier.spatial_bundling);
      }
    }
    codebook.o += o;
  }
}

// Clause 9.1.2.1.
Codebook WholeCodebook(const Config& config, const Carrier& carrier, const Receptions& receptions) {
  Codebook codebook;
  if (!config.joint()) {
    for (const auto& [c, cell] : config.cells()) {
      AppendCell(config, carrier, *cell, receptions, codebook);
    }
    return codebook;
  }
  for (const int pool : {0, 1}) {  // The sets S_0 and S_1.
    Receptions of_pool = receptions;
    std::erase_if(of_pool, [&](const Reception* r) { return r->pool != pool; });
    for (const auto& [c, cell] : config.cells()) {
      if (!HasPool(config.DlBwp(c, config.UlSpan(carrier.slot).begin), pool)) continue;
      AppendCell(config, carrier, *cell, of_pool, codebook);
    }
  }
  return codebook;
}

// The three cases of clause 9.1.2.
std::optional<Codebook> Fallback(const Config& config, const Carrier& carrier,
                                 const Receptions& receptions) {
  if (std::all_of(receptions.begin(), receptions.end(),
                  [](const Reception* r) { return r->kind == Reception::kSps; })) {
    std::vector<Reception> copies;
    for (const Reception* r : receptions) {
      Reception& copy = copies.emplace_back(*r);
      if (AfterGrant(carrier, copy)) copy.pdschs.front().displaced = true;
    }
    Receptions sps;
    for (const Reception& copy : copies) sps.push_back(&copy);
    Codebook codebook = SpsCodebook(sps);
    for (const Reception* r : receptions) {
      if (AfterGrant(carrier, *r)) std::erase(codebook.reported, r->pdschs.front().id);
    }
    return codebook;
  }
  const Reception& r = *receptions.front();
  if (receptions.size() > 1 || r.format != v1::DCI_FORMAT_1_0 || r.counter_dai != 0) return {};
  if (r.kind != Reception::kSpsRelease && r.cell != config.primary()) return {};
  Codebook codebook;
  codebook.o += Bit(Ack(r, r.pdschs, 0) && !AfterGrant(carrier, r));
  if (AfterGrant(carrier, r)) return codebook;
  codebook.n_harq_ack = Received(r, r.pdschs, false);
  NoteReported(r.pdschs, codebook);
  return codebook;
}

}  // namespace

bool Type1Drops(const Config& config, const Reception& r) {
  const Slot n_D = r.pdschs.empty() ? r.pdcch_slot : r.pdschs.back().last_slot();
  return BeforeBwpChange(config, r.cell, n_D, r.feedback_slot);
}

Codebook Type1Codebook(const Config& config, const Carrier& carrier, const Receptions& receptions) {
  // Clause 9.1.2.2: a UL DAI of 1 rules the fallback out, and one of 0 all but the fallback.
  const bool has_dai = !carrier.ul_dai.empty();
  if (has_dai && carrier.ul_dai[0] == 1) return WholeCodebook(config, carrier, receptions);
  if (receptions.empty()) return {};
  if (std::optional<Codebook> fallback = Fallback(config, carrier, receptions)) return *fallback;
  return has_dai ? Codebook{} : WholeCodebook(config, carrier, receptions);
}

}  // namespace harq::reference
