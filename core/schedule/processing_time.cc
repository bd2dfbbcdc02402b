#include "core/schedule/processing_time.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace harq {
namespace {

constexpr Tc kTcPerMs = 1'966'080;

constexpr Tc SymbolLength(int mu) { return (2048 + 144) * Tc{64} >> mu; }

// Symbols by mu; 0 where a table has no entry.
using SymbolTable = std::array<double, kMaxMu + 1>;

constexpr SymbolTable kN1 = {8, 10, 17, 20, 0, 80, 160};  // TS 38.214 table 5.3-1
constexpr SymbolTable kN1AdditionalDmrs = {13, 13, 20, 24, 0, 96, 192};
constexpr SymbolTable kN1Capability2 = {3, 4.5, 9};              // table 5.3-2
constexpr SymbolTable kN2 = {10, 12, 23, 36, 0, 144, 288};       // table 6.4-1
constexpr SymbolTable kN2Capability2 = {5, 5.5, 11};             // table 6.4-2
constexpr SymbolTable kRelease = {10, 12, 22, 25, 0, 100, 200};  // TS 38.213 10.2
constexpr SymbolTable kReleaseCapability2 = {5, 5.5, 11};
constexpr SymbolTable kDormancy = {14, 16, 27, 31, 0, 124, 248};  // TS 38.213 10.3
constexpr SymbolTable kDormancyCapability2 = {7, 7.5, 15};

// VARIANT_PROPOSED_CAPABILITY_2.
constexpr SymbolTable kProposedN1 = {4, 6, 12};
constexpr SymbolTable kProposedN1AdditionalDmrs = {13, 13, 17};
constexpr SymbolTable kProposedN2 = {5.5, 6, 12};

// Capability 2 exists up to 60 kHz, and there in FR1 only.
bool HasCapability2(bool enabled, const Cell& cell, int mu) {
  return enabled && mu <= 2 && !cell.fr2;
}

Processing Wait(Tc from, double symbols, int mu, const char* clause) {
  return {from, std::llround(symbols * static_cast<double>(SymbolLength(mu))), mu, clause};
}

const Processing& Later(const Processing& a, const Processing& b) {
  return b.from + b.duration > a.from + a.duration ? b : a;
}

Tc PdcchEnd(const Event& dci) {
  return SymbolStart(dci.pdcch_numerology(), dci.pdcch_slot, dci.pdcch_symbols.end());
}

// d1,1.
int ShortPdschSymbols(const Transmission& pdsch, bool capability_2) {
  const Event& dci = *pdsch.event;
  const Symbols symbols = pdsch.symbols;
  if (!dci.row[pdsch.item].type_b) return std::max(7 - (symbols.end() - 1), 0);
  if (symbols.length >= 7) return 0;
  const bool same_slot = dci.has_dci() && dci.has_aligned_pdcch() && dci.pdcch_slot == pdsch.slot;
  const int overlap =
      same_slot ? std::popcount(static_cast<unsigned>(dci.pdcch_symbols.mask() & symbols.mask()))
                : 0;
  if (capability_2) {
    const bool inside_long_coreset = same_slot && symbols.length == 2 &&
                                     dci.pdcch_symbols.length == 3 &&
                                     dci.pdcch_symbols.start == symbols.start;
    return inside_long_coreset ? 3 : overlap;
  }
  if (symbols.length >= 4) return 7 - symbols.length;
  return 3 + (symbols.length == 3 ? std::min(overlap, 1) : overlap);
}

Processing PdschProcessingAt(const Options& options, const Transmission& pdsch, int mu,
                             int extra_symbols) {
  const Event& event = *pdsch.event;
  const Bwp& bwp = *event.bwp;
  const bool additional = bwp.additional_dmrs > 0;
  const bool enabled = HasCapability2(event.cell->pdsch_capability_2, *event.cell, mu);
  // Table 5.3-2 has no column for additional DM-RS, which therefore means capability 1.
  const bool capability_2 = enabled && !additional;
  double n1 = capability_2 ? kN1Capability2[mu] : kN1[mu];
  if (additional) n1 = mu == 0 && bwp.additional_dmrs_at_symbol_12 ? 14 : kN1AdditionalDmrs[mu];
  if (enabled && options.Has(Variant::kProposedCapability2) && pdsch.symbols.length >= 7) {
    n1 = (additional ? kProposedN1AdditionalDmrs : kProposedN1)[mu];
  }
  const bool spared =
      options.Has(Variant::kNoTwoSymbolIncrease) && !capability_2 && pdsch.symbols.length == 2;
  return Wait(SymbolStart(event.numerology(), pdsch.slot, pdsch.symbols.end()),
              n1 + (spared ? 0 : ShortPdschSymbols(pdsch, capability_2)) + extra_symbols, mu,
              "TS 38.214 5.3");
}

}  // namespace

Tc SymbolStart(Numerology numerology, Slot slot, int symbol) {
  const int64_t index = slot * numerology.symbols_per_slot() + symbol;
  const Tc origin = numerology.origin == 0 ? 0 : numerology.origin * kTcPerMs / kTicksPerMs;
  if (numerology.extended_cp) return origin + index * (kTcPerMs / 48);
  const int64_t per_half_ms = int64_t{7} << numerology.mu;
  return origin + index * SymbolLength(numerology.mu) +
         (index + per_half_ms - 1) / per_half_ms * 1024;
}

Tc Processing::Available(const Cell& cell, Slot slot, int symbol) const {
  const Tc advance = std::llround(cell.timing_advance_us * kTcPerMs / 1000);
  return SymbolStart(cell.uplink().numerology(), slot, symbol) - advance - from;
}

double Processing::InSymbols(Tc time) const {
  return std::floor(static_cast<double>(time) / static_cast<double>(SymbolLength(mu)) * 10) / 10;
}

Tick Processing::InTicks() const { return duration * kTicksPerMs / kTcPerMs; }

Processing PdschProcessing(const Options& options, const Transmission& pdsch, Numerology uplink,
                           int extra_symbols) {
  const Event& event = *pdsch.event;
  Processing wait = PdschProcessingAt(options, pdsch, event.numerology().mu, extra_symbols);
  for (const int mu : {uplink.mu, event.pdcch_numerology().mu}) {
    if (mu != event.numerology().mu)
      wait = Later(wait, PdschProcessingAt(options, pdsch, mu, extra_symbols));
  }
  return wait;
}

std::optional<Processing> FeedbackProcessing(const Options& options, const Assignment& assignment,
                                             Numerology uplink, int extra_symbols) {
  if (assignment.purpose == Purpose::kRelease || assignment.purpose == Purpose::kDormancy ||
      assignment.purpose == Purpose::kOneShotRequest) {
    const int mu = std::min(assignment.pdcch_numerology().mu, uplink.mu);
    const bool fast = assignment.cell->pdsch_capability_2 && mu <= 2;
    const bool release = assignment.purpose != Purpose::kDormancy;  // 9.1.4 borrows its times
    const SymbolTable& usual = release ? kRelease : kDormancy;
    const SymbolTable& quick = release ? kReleaseCapability2 : kDormancyCapability2;
    return Wait(PdcchEnd(assignment), (fast ? quick : usual)[mu] + extra_symbols, mu,
                release ? "TS 38.213 10.2" : "TS 38.213 10.3");
  }
  if (assignment.follows_other_dmrs) extra_symbols += options.dmrs_change_symbols;
  std::optional<Processing> longest;
  ForEachTransmission(assignment, [&](const Transmission& pdsch) {
    const Processing wait = PdschProcessing(options, pdsch, uplink, extra_symbols);
    longest = longest ? Later(*longest, wait) : wait;
  });
  return longest;
}

Processing PuschPreparation(const Options& options, const Grant& grant, const Allocation& pusch,
                            bool n2_only) {
  // A type A PUSCH starts at symbol 0, before its first DM-RS.
  const bool data_first = !n2_only && (!pusch.type_b || grant.bwp->pusch_data_on_first_symbol);
  const bool proposed = options.Has(Variant::kProposedCapability2) && pusch.symbols.length >= 7;
  const SymbolTable& capability_2 = proposed ? kProposedN2 : kN2Capability2;
  const auto wait = [&](int mu) {
    const bool fast = HasCapability2(grant.cell->pusch_capability_2, *grant.cell, mu);
    return Wait(PdcchEnd(grant), (fast ? capability_2 : kN2)[mu] + (data_first ? 1 : 0), mu,
                "TS 38.214 6.4");
  };
  return Later(wait(grant.pdcch_numerology().mu), wait(grant.numerology().mu));
}

Tc AvailableBeforePucch(const Processing& processing, const Context& context,
                        const ReportId& report) {
  return processing.Available(context.primary(), report.slot, SymbolsOf(context, report).end() - 1);
}

// TS 38.213 9.1.2.1: DCI 1_0 keeps to the values that it shares with the cell's K1 set.
bool FitsType1K1Set(const Context& context, const Assignment& assignment, int k1) {
  if (!context.codebooks[assignment.priority].semi_static || assignment.format != DciFormat::k1_0)
    return true;
  bool only_dci_1_0 = true;
  for (const DciFormat format : {DciFormat::k1_1, DciFormat::k1_2, DciFormat::k1_3}) {
    if (!assignment.bwp->Monitors(format)) continue;
    only_dci_1_0 = false;
    const absl::Span<const int8_t> values =
        assignment.pucch_bwp->K1Values(format, assignment.priority);
    if (std::find(values.begin(), values.end(), k1) != values.end()) return true;
  }
  return only_dci_1_0;
}

namespace {

bool LeavesTime(const Context& context, const Assignment& assignment,
                const std::optional<Processing>& wait, int k1) {
  const ReportId report = MovedTo(context, assignment.report, assignment.k1_origin + k1);
  return k1 != kInapplicableK1 && !IsWhollyDownlink(context, report) &&
         FitsType1K1Set(context, assignment, k1) &&
         (!wait || AvailableBeforePucch(*wait, context, report) >= wait->duration);
}

// Over all the cells of a DCI 1_3.
std::optional<Processing> DciProcessing(const Schedule& schedule, const Assignment& dci) {
  std::optional<Processing> longest;
  for (const Assignment& it : dci.leader().cells()) {
    const std::optional<Processing> wait =
        FeedbackProcessing(schedule.options, it, schedule.context.pucch().numerology());
    if (wait) longest = longest ? Later(*longest, *wait) : *wait;
  }
  return longest;
}

}  // namespace

bool IsLegalK1(const Schedule& schedule, const Assignment& assignment, int k1) {
  return LeavesTime(schedule.context, assignment, DciProcessing(schedule, assignment), k1);
}

std::optional<int> EarliestK1(const Schedule& schedule, const Assignment& assignment) {
  const std::optional<Processing> wait = DciProcessing(schedule, assignment);
  std::optional<int> earliest;
  for (const int8_t k1 : assignment.pucch_bwp->K1Values(assignment.format, assignment.priority)) {
    if ((!earliest || k1 < *earliest) && LeavesTime(schedule.context, assignment, wait, k1))
      earliest = k1;
  }
  return earliest;
}

}  // namespace harq
