// Which time domain allocation table a DCI indexes (TS 38.214 5.1.2.1.1, 6.1.2.1.1).
#ifndef TESTS_REFERENCE_TABLES_H_
#define TESTS_REFERENCE_TABLES_H_

#include <vector>

#include "harq/v1/rrc.pb.h"
#include "tests/reference/slot_format.h"

namespace harq::reference {

struct Entry {
  int K = 0;  // K0 or K2.
  Sliv sliv;
  int repetition_number = 0;
};
using Row = std::vector<Entry>;
using Table = std::vector<Row>;

Table PdschTable(const v1::Cell& cell, const v1::Bwp& bwp, v1::DciFormat format, bool coreset0);
Table PuschTable(const v1::Bwp& bwp, Numerology uplink, v1::DciFormat format, bool coreset0);

// The most entries that any row has.
int LongestRow(const Table& table);

// The SLIV that stands for `sliv`, TS 38.214 5.1.2.1.
uint32_t Encode(Sliv sliv);

}  // namespace harq::reference

#endif  // TESTS_REFERENCE_TABLES_H_
