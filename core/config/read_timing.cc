#include "core/config/read_timing.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>

namespace harq {
namespace {

absl::Status AppendPattern(const FieldPath& path, const v1::TddPattern& pattern, TddPeriod& tdd) {
  HARQ_RETURN_IF_ERROR(CheckNoUnknownField(path, pattern));
  constexpr std::array kPeriodsMs = {0.5, 0.625, 1.0, 1.25, 2.0, 2.5, 3.0, 4.0, 5.0, 10.0};
  const double period_ms = pattern.period_ms();
  if (std::find(kPeriodsMs.begin(), kPeriodsMs.end(), period_ms) == kPeriodsMs.end()) {
    return Invalid(path.Field("period_ms"), period_ms,
                   " is not one of 0.5, 0.625, 1, 1.25, 2, 2.5, 3, 4, 5, 10");
  }
  const double exact_slots = period_ms * (1 << tdd.reference.mu);
  if (exact_slots != std::floor(exact_slots) || exact_slots > 320) {
    return Invalid(path.Field("period_ms"), period_ms, " ms is ", exact_slots, " slots at ",
                   tdd.reference.scs_khz(),
                   " kHz; it must be a whole number, up to 320 (TS 38.213 11.1)");
  }
  HARQ_RETURN_IF_ERROR(CheckRange(path.Field("downlink_slots"), pattern.downlink_slots(), 0, 320));
  HARQ_RETURN_IF_ERROR(CheckRange(path.Field("uplink_slots"), pattern.uplink_slots(), 0, 320));
  HARQ_RETURN_IF_ERROR(
      CheckRange(path.Field("downlink_symbols"), pattern.downlink_symbols(), 0, 13));
  HARQ_RETURN_IF_ERROR(CheckRange(path.Field("uplink_symbols"), pattern.uplink_symbols(), 0, 13));

  const int slots = static_cast<int>(exact_slots);
  const int downlink = static_cast<int>(pattern.downlink_slots() * 14 + pattern.downlink_symbols());
  const int uplink = static_cast<int>(pattern.uplink_slots() * 14 + pattern.uplink_symbols());
  if (downlink + uplink > slots * 14) {
    return Invalid(path, downlink, " downlink and ", uplink, " uplink symbols do not fit the ",
                   slots * 14, " symbols of the period");
  }
  for (int slot = 0; slot < slots; ++slot) {
    tdd.slots.push_back({std::clamp(downlink - slot * 14, 0, 14),
                         std::clamp(uplink - (slots - 1 - slot) * 14, 0, 14)});
  }
  return absl::OkStatus();
}

absl::Status ApplyDedicatedSlot(const FieldPath& path, const v1::TddSlot& dedicated,
                                TddPeriod& tdd) {
  HARQ_RETURN_IF_ERROR(CheckNoUnknownField(path, dedicated));
  HARQ_RETURN_IF_ERROR(
      CheckRange(path.Field("slot_index"), dedicated.slot_index(), 0, std::ssize(tdd.slots) - 1));
  HARQ_RETURN_IF_ERROR(
      CheckRange(path.Field("downlink_symbols"), dedicated.downlink_symbols(), 0, 14));
  HARQ_RETURN_IF_ERROR(CheckRange(path.Field("uplink_symbols"), dedicated.uplink_symbols(), 0,
                                  14 - dedicated.downlink_symbols()));
  ReferenceSlot& slot = tdd.slots[dedicated.slot_index()];
  slot.downlink_symbols =
      std::max(slot.downlink_symbols, static_cast<int>(dedicated.downlink_symbols()));
  slot.uplink_symbols = std::max(slot.uplink_symbols, static_cast<int>(dedicated.uplink_symbols()));
  if (slot.downlink_symbols + slot.uplink_symbols > 14) {
    return Invalid(path,
                   "reverses a symbol of the common pattern; only flexible symbols can be "
                   "overridden (TS 38.213 11.1)");
  }
  return absl::OkStatus();
}

// One case of TS 38.213 4.1: blocks start at first_symbols + group_symbols x n.
struct SsbCase {
  int mu;
  int group_symbols;
  int blocks_per_group;
  std::array<int, 8> first_symbols;
  int groups_between_gaps;  // cases D and E leave out every fifth n
};

constexpr std::array<SsbCase, 7> kSsbCases = {{{0, 14, 2, {2, 8}, 64},
                                               {1, 28, 4, {4, 8, 16, 20}, 64},
                                               {1, 14, 2, {2, 8}, 64},
                                               {3, 28, 4, {4, 8, 16, 20}, 4},
                                               {4, 56, 8, {8, 12, 16, 20, 32, 36, 40, 44}, 4},
                                               {5, 14, 2, {2, 9}, 64},
                                               {6, 14, 2, {2, 9}, 64}}};

}  // namespace

absl::StatusOr<Numerology> ReadNumerology(const FieldPath& path, uint32_t scs_khz) {
  HARQ_RETURN_IF_ERROR(CheckOneOf(path, scs_khz, {15, 30, 60, 120, 480, 960}));
  return Numerology{std::countr_zero(scs_khz / 15)};
}

absl::StatusOr<TddPeriod> ReadTdd(const FieldPath& path, const v1::Tdd& tdd) {
  HARQ_RETURN_IF_ERROR(CheckNoUnknownField(path, tdd));
  TddPeriod period;
  HARQ_ASSIGN_OR_RETURN(period.reference,
                        ReadNumerology(path.Field("reference_scs_khz"), tdd.reference_scs_khz()));
  if (!tdd.has_pattern1()) return Invalid(path.Field("pattern1"), "is required");
  HARQ_RETURN_IF_ERROR(AppendPattern(path.Field("pattern1"), tdd.pattern1(), period));
  if (tdd.has_pattern2()) {
    HARQ_RETURN_IF_ERROR(AppendPattern(path.Field("pattern2"), tdd.pattern2(), period));
  }
  if ((20 << period.reference.mu) % period.slots.size() != 0) {
    return Invalid(path.Field(tdd.has_pattern2() ? "pattern2" : "pattern1").Field("period_ms"),
                   "the whole period, ", tdd.pattern1().period_ms() + tdd.pattern2().period_ms(),
                   " ms, must divide 20 ms (TS 38.213 11.1)");
  }
  std::vector<bool> overridden(tdd.dedicated_slots().empty() ? 0 : period.slots.size());
  for (int i = 0; i < tdd.dedicated_slots_size(); ++i) {
    const FieldPath slot_path = path.Field("dedicated_slots", i);
    HARQ_RETURN_IF_ERROR(ApplyDedicatedSlot(slot_path, tdd.dedicated_slots(i), period));
    const uint32_t index = tdd.dedicated_slots(i).slot_index();
    if (overridden[index]) return Invalid(slot_path.Field("slot_index"), index, " is given twice");
    overridden[index] = true;
  }
  return period;
}

absl::StatusOr<SsbBurst> ReadSsb(const FieldPath& path, const v1::Ssb& ssb) {
  HARQ_RETURN_IF_ERROR(CheckNoUnknownField(path, ssb));
  if (ssb.pattern() < v1::SSB_PATTERN_CASE_A || ssb.pattern() > v1::SSB_PATTERN_CASE_G) {
    return Invalid(path.Field("pattern"), "must be SSB_PATTERN_CASE_A to SSB_PATTERN_CASE_G");
  }
  const SsbCase& layout = kSsbCases[ssb.pattern() - v1::SSB_PATTERN_CASE_A];
  const std::string& bitmap = ssb.positions_in_burst();
  const bool fr1 = layout.mu <= 1;
  if (bitmap.find_first_not_of("01") != std::string::npos ||
      (fr1 ? bitmap.size() != 4 && bitmap.size() != 8 : bitmap.size() != 64)) {
    return Invalid(path.Field("positions_in_burst"), "must be ", fr1 ? "4 or 8" : "64",
                   " characters, each 0 or 1");
  }
  HARQ_RETURN_IF_ERROR(
      CheckZeroOrOneOf(path.Field("period_ms"), ssb.period_ms(), {5, 10, 20, 40, 80, 160}));
  const uint32_t period_ms = std::max(ssb.period_ms(), 5U);
  if (ssb.offset_ms() % 5 != 0 || ssb.offset_ms() >= period_ms) {
    return Invalid(path.Field("offset_ms"), "must be a multiple of 5 below ", period_ms);
  }

  SsbBurst burst{.period = period_ms * kTicksPerMs, .blocks = {}};
  const Tick symbol = Numerology{layout.mu}.ticks_per_symbol();
  for (int block = 0; block < std::ssize(bitmap); ++block) {
    if (bitmap[block] == '0') continue;
    const int group = block / layout.blocks_per_group;
    const int first_symbol = layout.first_symbols[block % layout.blocks_per_group] +
                             layout.group_symbols * (group + group / layout.groups_between_gaps);
    const Tick start = ssb.offset_ms() * kTicksPerMs + first_symbol * symbol;
    burst.blocks.push_back({start, start + 4 * symbol});
  }
  return burst;
}

}  // namespace harq
