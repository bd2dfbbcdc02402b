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
  explicit Occupants(int occasions) : occupants_(occasions), taken_(occasions / 64 + 1, 0) {}

  void Offer(unsigned occasion, const Occupant& rival) {
    if (!IsTaken(occasion) || Outranks(rival, occupants_[occasion])) occupants_[occasion] = rival;
    taken_[occasion / 64] |= uint64_t{1} << occasion % 64;
  }

  // Calls `visit` with each occasion from `first` up to `end` that has an occupant.
  template <typename Visit>
  void ForEachTaken(unsigned first, unsigned end, Visit visit) const {
    for (; first < end; first = (first / 64 + 1) * 64) {
      uint64_t rest = taken_[first / 64] >> first % 64;
      if (end - first < 64) rest &= (uint64_t{1} << (end - first)) - 1;
      for (; rest != 0; rest &= rest - 1) visit(static_cast<int>(first) + std::countr_zero(rest));
    }
  }

  bool IsTaken(unsigned occasion) const {
    return (taken_[occasion / 64] >> occasion % 64 & 1) != 0;
  }
  const Occupant& operator[](int occasion) const { return occupants_[occasion]; }

 private:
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

void AppendField(const Occupant& occupant, FieldShape shape, const Place& place, const View& view,
                 Codebook& codebook) {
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
  occupants.ForEachTaken(next, end, [&](int taken) {
    codebook.AppendUnused((taken - next) * shape.width, place);
    AppendField(occupants[taken], shape, place, view, codebook);
    next = taken + 1;
  });
  codebook.AppendUnused((end - next) * shape.width, place);
}

[[gnu::flatten, gnu::noinline]] void AppendFields(const Context& context, const FeedbackSlot& slot,
                                                  const Type1Layout& layout, const View& view,
                                                  Codebook& codebook) {
  Occupants occupants(layout.occasions());
  FindOccupants(slot, layout, view, codebook.with_sources(), occupants);
  for (const Type1Layout::CellPart& part : layout.parts()) {
    FieldShape shape = Type1Layout::ShapeOf(part, context.BundlesSpatially(codebook.channel()));
    // With one cell and one occasion, a reception without CBGs is not repeated for each CBG.
    if (context.cells.size() == 1 && layout.occasions() == 1 && part.max_cbgs > 0 &&
        occupants.IsTaken(0) && occupants[0].claim > Claim::kExplanation &&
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

// The bare bits of the usual report, straight into machine words: the fields have one width, and
// each answers the one PDSCH of one DCI. For any other it returns false, and has written nothing.
[[gnu::flatten]] bool AppendWords(const Context& context, const FeedbackSlot& slot,
                                  const Type1Layout& layout, const View& view, Codebook& codebook) {
  constexpr int kWords = 4;
  const bool spatial = context.BundlesSpatially(codebook.channel());
  const int width = spatial ? std::min(layout.common_width(), 1) : layout.common_width();
  const int size = layout.occasions() * width;
  if (codebook.with_sources() || slot.dcis[0].size() != slot.all.size() || size == 0 ||
      size > 64 * kWords)
    return false;
  const Grant* const grant = codebook.grant();
  std::array<uint64_t, kWords> words{};
  std::array<uint64_t, kWords> taken{};
  int received = 0;
  for (const Assignment* dci : slot.dcis[0]) {
    if (dci->count != 1 || dci->usable == 0 || IsAfterGrant(*dci, grant)) return false;
    if (!view.Answers(*dci)) continue;
    const std::optional<int> occasion =
        layout.Locate(*dci->cell, dci->counted_pool, dci->LastSlotOf(0), dci->SymbolsOf(0));
    if (!occasion) continue;
    const unsigned position = *occasion * width;
    if ((taken[position / 64] >> position % 64 & 1) != 0) return false;
    taken[position / 64] |= uint64_t{1} << position % 64;
    words[position / 64] |= uint64_t{WholeField(*dci, spatial)} << position % 64;
    received += WholeFieldReceived(*dci, spatial);
  }
  for (int written = 0; written < size; written += 64)
    codebook.AppendWord(words[written / 64], std::min(size - written, 64),
                        std::exchange(received, 0));
  return true;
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
  } else if (content == Type1Content::kFull && ul_dai != 0 &&
             !AppendWords(context, slot, layout, view, codebook)) {
    AppendFields(context, slot, layout, view, codebook);
  }
}

}  // namespace harq
