#include "core/codebook/type1.h"

#include <utility>

#include "absl/container/fixed_array.h"
#include "core/codebook/sps.h"
#include "core/schedule/counting.h"

namespace harq {
namespace {

bool AllowsFallback(const Assignment& dci) {
  return dci.format == DciFormat::k1_0 && dci.counter_dai == 0 &&
         (dci.purpose == Purpose::kRelease || dci.cell->is_primary());
}

// What the UE has to report in a slot, before any UL DAI has its say.
enum class Type1Content : uint8_t { kNothing, kFallback, kFull };

Type1Content ContentOf(const FeedbackSlot& slot, const View& view) {
  const Assignment* only_dci = nullptr;
  for (const Assignment* dci : slot.dcis[0]) {
    if (!view.Answers(*dci)) continue;
    if (only_dci != nullptr || !AllowsFallback(*dci)) return Type1Content::kFull;
    only_dci = dci;
  }
  // A BWP change can leave a DCI 1_3 only its further cells.
  if (std::any_of(slot.others.begin(), slot.others.end(),
                  [&](const Assignment* it) { return it->behind_leader > 0 && view.Answers(*it); }))
    return Type1Content::kFull;
  const bool has_sps = std::any_of(slot.sps.begin(), slot.sps.end(),
                                   [&](const Assignment* sps) { return view.Answers(*sps); });
  if (only_dci != nullptr && has_sps) return Type1Content::kFull;
  return only_dci != nullptr || has_sps ? Type1Content::kFallback : Type1Content::kNothing;
}

void AppendFallback(const FeedbackSlot& slot, const View& view, Codebook& codebook) {
  constexpr const char* kClause = "TS 38.213 9.1.2";
  codebook.type = CodebookType::kType1Fallback;
  for (const Assignment* dci : slot.dcis[0]) {
    if (!view.Answers(*dci)) continue;
    codebook.Append(*dci, {}, {.clause = kClause}, ForcedNack(*dci, view, codebook.grant()));
  }
  AppendSpsBits(slot.sps, view, kClause, codebook.grant(), codebook);
}

// Who gets an occasion that several receptions point to. The lowest claim changes no bit; it
// only says why the occasion is NACK.
enum class Claim : uint8_t { kExplanation, kSps, kDci };

struct Occupant {
  const Assignment* assignment;
  PdschMask pdschs;
  Claim claim;
};

// The further cells of a DCI 1_3 are listed last, and so must be ranked against an equal claim.
bool Outranks(const Occupant& rival, const Occupant& holder) {
  if (rival.claim != holder.claim) return rival.claim > holder.claim;
  return rival.claim == Claim::kDci && rival.assignment->behind_leader > 0 &&
         (holder.assignment->is_periodic() || IsCountedFirst(rival.assignment, holder.assignment));
}

// By occasion. Most occasions have none, and cost a bit each.
class Occupants {
 public:
  explicit Occupants(int occasions) : occupants_(occasions), taken_(occasions / 64 + 1, 0) {
    Take(occasions);  // ends every search
  }

  void Offer(int occasion, const Occupant& rival) {
    if (!Take(occasion) || Outranks(rival, occupants_[occasion])) occupants_[occasion] = rival;
  }

  // The first occasion from `from` on that has an occupant, or else the number of occasions.
  int Next(unsigned from) const {
    uint64_t later = taken_[from / 64] >> from % 64;
    while (later == 0) {
      from = (from / 64 + 1) * 64;
      later = taken_[from / 64];
    }
    return static_cast<int>(from) + std::countr_zero(later);
  }

  const Occupant& operator[](int occasion) const { return occupants_[occasion]; }

 private:
  // Whether it was taken before.
  bool Take(unsigned occasion) {
    const uint64_t bit = uint64_t{1} << occasion % 64;
    return (std::exchange(taken_[occasion / 64], taken_[occasion / 64] | bit) & bit) != 0;
  }

  absl::FixedArray<Occupant, 256> occupants_;  // not initialised
  absl::FixedArray<uint64_t, 5> taken_;
};

void FindOccupants(const FeedbackSlot& slot, const Type1Layout& layout, const View& view,
                   bool explain, Occupants& occupants) {
  for (const Assignment* assignment : slot.all) {
    if (assignment->lost_to_bwp_switch || assignment->k1 == kInapplicableK1) continue;
    const bool answered = view.Answers(*assignment);
    if (!answered && !(explain && assignment->has_dci())) continue;
    ForEachType1Reception(*assignment, [&](const Type1Reception& reception) {
      Claim claim = assignment->has_dci() ? Claim::kDci : Claim::kSps;
      const bool skipped = assignment->count > 0 && (reception.pdschs & assignment->valid()) == 0;
      if (!answered || skipped) claim = Claim::kExplanation;
      const std::optional<int> occasion = layout.Locate(*assignment->cell, assignment->counted_pool,
                                                        reception.slot, reception.symbols);
      if (occasion) occupants.Offer(*occasion, {assignment, reception.pdschs, claim});
    });
  }
}

[[gnu::noinline]] void AppendField(const Occupant& occupant, FieldShape shape, const Place& place,
                                   const View& view, Codebook& codebook) {
  const Assignment& assignment = *occupant.assignment;
  shape.pdschs = occupant.pdschs;
  if (assignment.cbg_based) shape.unit = FieldShape::Unit::kCbg;
  const bool missed = assignment.has_dci() && !view.Detects(assignment);
  codebook.Append(assignment, shape, place,
                  missed ? Reason::kDciMissed : ForcedNack(assignment, view, codebook.grant()));
}

// The occasions from `next` up to `end`, which have one shape and one place.
void AppendOccasions(const Occupants& occupants, int next, int end, FieldShape shape,
                     const Place& place, const View& view, Codebook& codebook) {
  const bool bare =
      !codebook.with_sources() && codebook.pusch == nullptr && shape.bits_per_block == 1;
  for (int taken = occupants.Next(next); taken < end; taken = occupants.Next(next)) {
    codebook.AppendUnused((taken - next) * shape.width, place);
    next = taken + 1;
    const Occupant& occupant = occupants[taken];
    const Assignment& assignment = *occupant.assignment;
    if (bare && assignment.count == 1 && !assignment.is_periodic() &&
        occupant.claim == Claim::kDci) {
      codebook.AppendWord(WholeField(assignment, shape.spatial), shape.width,
                          WholeFieldReceived(assignment, shape.spatial));
    } else {
      AppendField(occupant, shape, place, view, codebook);
    }
  }
  codebook.AppendUnused((end - next) * shape.width, place);
}

[[gnu::flatten]] void AppendFull(const Context& context, const FeedbackSlot& slot,
                                 const Type1Layout& layout, const View& view, Codebook& codebook) {
  Occupants occupants(layout.occasions());
  FindOccupants(slot, layout, view, codebook.with_sources(), occupants);
  for (const Type1Layout::CellPart& part : layout.parts()) {
    FieldShape shape = Type1Layout::ShapeOf(part, context.BundlesSpatially(codebook.channel()));
    // With one cell and one occasion, a reception without CBGs is not repeated for each CBG.
    if (context.cells.size() == 1 && layout.occasions() == 1 && part.max_cbgs > 0 &&
        occupants.Next(0) == 0 && occupants[0].claim > Claim::kExplanation &&
        !occupants[0].assignment->cbg_based) {
      shape = {};
    }
    if (!codebook.with_sources()) {
      AppendOccasions(occupants, part.first_occasion, part.end_occasion, shape, {}, view, codebook);
      continue;
    }
    for (const Type1Layout::CandidateSlot& candidate : layout.SlotsOf(part)) {
      const Place place{.clause = "TS 38.213 9.1.2.1",
                        .pool = part.pool,
                        .cell = part.cell,
                        .occasion_slot = candidate.slot};
      AppendOccasions(occupants, candidate.first_occasion,
                      candidate.first_occasion + candidate.occasions(), shape, place, view,
                      codebook);
    }
  }
}

}  // namespace

[[gnu::noinline]] void AppendType1(const Context& context, const FeedbackSlot& slot,
                                   const Type1Layout& layout, const View& view,
                                   Codebook& codebook) {
  Type1Content content = ContentOf(slot, view);
  // TS 38.213 9.1.2.2: a UL DAI of 1 asks for the whole codebook, and 0 for the fallback at most.
  const Dai ul_dai = codebook.grant() == nullptr ? kNoDai : codebook.grant()->dai[0];
  if (ul_dai == 1) content = Type1Content::kFull;
  if (content == Type1Content::kFallback) {
    AppendFallback(slot, view, codebook);
  } else if (content == Type1Content::kFull && ul_dai != 0) {
    AppendFull(context, slot, layout, view, codebook);
  }
}

}  // namespace harq
