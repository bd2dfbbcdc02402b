#include "core/verdict/verdict.h"

#include <algorithm>

#include "core/verdict/missed_search.h"

namespace harq {
namespace {

// How many reports on either side can be the one that the bits belong to.
constexpr int kNeighbours = 8;

bool IsReadByGnb(Reason reason) {
  return reason != Reason::kSpsCancelled && reason != Reason::kFeedbackDisabled &&
         reason != Reason::kAlreadyReported && reason != Reason::kNdi;
}

// A block is ACK only if every bit that covers it is.
std::vector<BlockFeedback> ReadAsGnb(const Codebook& gnb, std::string_view observed) {
  const bool readable = gnb.size() == std::ssize(observed);
  std::vector<BlockFeedback> blocks;
  for (int position = 0; position < gnb.size(); ++position) {
    const BitSource& source = gnb.sources()[position];
    if (source.assignment == nullptr || !IsReadByGnb(source.reason)) continue;
    const Assignment& assignment = *source.assignment;
    Feedback feedback = Feedback::kDtx;
    if (readable) feedback = observed[position] == '1' ? Feedback::kAck : Feedback::kNack;
    for (int pdsch = 0; pdsch < assignment.count; ++pdsch) {
      if ((source.cover.pdschs >> pdsch & 1) == 0 || !assignment.IsValid(pdsch)) continue;
      for (int block = 0; block < assignment.block_count; ++block) {
        if ((source.cover.blocks >> block & 1) == 0) continue;
        // The CBG bits of a block, or its repeats, follow each other.
        if (source.cover.cbg > 0 || source.cover.repeat) {
          blocks.back().feedback = std::max(blocks.back().feedback, feedback);
        } else {
          blocks.push_back({&assignment, pdsch, block, feedback});
        }
      }
    }
  }
  return blocks;
}

}  // namespace

Verdict Judge::Run(const FeedbackSlot& slot) {
  reporter_.MoveTo(slot);
  reporter_.Build(View(Side::kUe), ue_);
  reporter_.Build(View(Side::kGnb), gnb_);
  const std::string_view observed = slot.observed->bits;
  const int observed_size = static_cast<int>(observed.size());
  const Match match = reporter_.schedule().crc_unknown ? Match::kAnyCrc : Match::kExact;

  Verdict verdict;
  for (int i = 0; i < std::max(ue_.size(), observed_size); ++i) {
    if (i >= std::min(ue_.size(), observed_size) || !BitFits(ue_, observed, i, match)) {
      verdict.differing_positions.push_back(i);
    }
  }
  if (!verdict.differing_positions.empty() && reporter_.schedule().options.find_causes) {
    verdict.cause = FindCause(observed);
  }
  if (reporter_.schedule().options.full_detail) verdict.blocks = ReadAsGnb(gnb_, observed);
  return verdict;
}

Cause Judge::FindCause(std::string_view observed) {
  const Match match = reporter_.schedule().crc_unknown ? Match::kAnyCrc : Match::kExact;
  const std::optional<Slot> other_slot = FindOtherSlot(observed);
  Cause cause;
  const auto is = [&](CauseKind kind) {
    cause.kind = kind;
    if (kind == CauseKind::kOtherSlot) cause.other_slot = other_slot;
    return cause;
  };
  const auto search = [&](Match how) {
    MissedSearch found = FindMissedDcis(reporter_, gnb_, observed, how, steps_left_, meter_);
    cause.search_cut_short |= found.cut_short;
    if (found.missed) cause.missed = *found.missed;
    return found.missed.has_value();
  };

  if ((observed.empty() || ue_.size() == 0) && other_slot) return is(CauseKind::kOtherSlot);
  if (observed.empty()) {
    for (const Assignment* it : reporter_.slot().all) {
      if (it->has_dci() && it->behind_leader == 0 && !it->IsHiddenFrom(Side::kUe))
        cause.missed.push_back(it);
    }
    std::sort(cause.missed.begin(), cause.missed.end());
    Codebook all_missed(false);
    reporter_.Build(View::Missing(reporter_.slot(), cause.missed), all_missed);
    if (all_missed.size() > 0) cause.missed.clear();
    return is(CauseKind::kNoReport);
  }
  if (search(match)) return is(CauseKind::kMissedDcis);
  if (Fits(ue_, std::string(observed.rbegin(), observed.rend()), match)) {
    return is(CauseKind::kReversedBits);
  }
  if (Fits(ue_, observed, Match::kAnyCrc)) return is(CauseKind::kDifferentCrc);
  if (other_slot) return is(CauseKind::kOtherSlot);
  if (match == Match::kExact && search(Match::kAnyCrc)) return is(CauseKind::kDifferentCrc);
  return is(CauseKind::kUnexplained);
}

// The nearest slot that lacks its own bits and either is owed the ones seen here, or has the ones
// that are due here.
std::optional<Slot> Judge::FindOtherSlot(std::string_view observed) const {
  const Schedule& schedule = reporter_.schedule();
  const auto same = [&](std::string_view a, std::string_view b) {
    return schedule.crc_unknown ? a.size() == b.size() : a == b;
  };
  const auto here = &reporter_.slot() - schedule.feedback_slots.data();
  for (int distance = 1; distance <= kNeighbours; ++distance) {
    for (const auto there : {here - distance, here + distance}) {
      if (there < 0 || there >= std::ssize(expected_)) continue;
      const FeedbackSlot& other = schedule.feedback_slots[there];
      const std::string_view seen = other.observed == nullptr ? "" : other.observed->bits;
      if (same(seen, expected_[there])) continue;
      if ((!observed.empty() && same(observed, expected_[there])) ||
          (!seen.empty() && same(seen, expected_[here]))) {
        return other.slot;
      }
    }
  }
  return std::nullopt;
}

}  // namespace harq
