// Time domain resource allocation tables, TS 38.214 5.1.2.1 and 6.1.2.1.
#ifndef CORE_CONFIG_TDRA_H_
#define CORE_CONFIG_TDRA_H_

#include <array>
#include <cstdint>
#include <optional>

#include "absl/types/span.h"
#include "core/config/numerology.h"

namespace harq {

inline constexpr int kMaxSlivsPerRow = 8;

struct Allocation {
  uint8_t slot_offset = 0;  // K0 or K2
  Symbols symbols;
  bool type_b = false;

  bool operator==(const Allocation&) const = default;
};

// One to eight PDSCHs or PUSCHs, in time order.
struct Row {
  std::array<Allocation, kMaxSlivsPerRow> allocations{};
  uint8_t count = 0;
  uint8_t repetition_number = 0;

  const Allocation& first() const { return allocations[0]; }
  const Allocation& last() const { return allocations[count - 1]; }
};

using Table = absl::Span<const Row>;

// A set of allocations within a slot.
class SlivSet {
 public:
  void Add(Symbols symbols) { starts_[symbols.end() - 1] |= 1 << symbols.start; }
  bool Has(Symbols symbols) const { return (starts_[symbols.end() - 1] >> symbols.start & 1) != 0; }
  void Merge(const SlivSet& other) {
    for (int last = 0; last < kNormalSymbolsPerSlot; ++last) starts_[last] |= other.starts_[last];
  }

  // The last symbols m at which the pseudo-code closes an occasion: each time, the smallest one
  // among the allocations that start after the m before.
  SymbolMask OccasionEnds() const {
    SymbolMask ends = 0;
    int first_free = 0;
    for (int last = 0; last < kNormalSymbolsPerSlot; ++last) {
      if (starts_[last] >> first_free == 0) continue;
      ends |= 1 << last;
      first_free = last + 1;
    }
    return ends;
  }

 private:
  std::array<SymbolMask, 16> starts_{};  // by last symbol
};

// The largest number of SLIVs in a row; 0 for no rows.
int LongestRow(Table table);

// Empty if no S and L encode to `sliv`.
std::optional<Symbols> DecodeSliv(uint32_t sliv);

// j of TS 38.214 table 6.1.2.1.1-4.
constexpr int DefaultK2(int mu) { return std::array{1, 1, 2, 3, 0, 11, 21}[mu]; }

// The default tables A. Tables B and C serve only SI-RNTI and P-RNTI, which have no HARQ-ACK.
Table DefaultPdschTable(bool extended_cp, bool dmrs_at_symbol_3);
Table DefaultPuschTable(Numerology numerology);

}  // namespace harq

#endif  // CORE_CONFIG_TDRA_H_
