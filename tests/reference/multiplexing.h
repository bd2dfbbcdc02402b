// Which channel carries the HARQ-ACK of a slot, TS 38.213 9.
#ifndef TESTS_REFERENCE_MULTIPLEXING_H_
#define TESTS_REFERENCE_MULTIPLEXING_H_

#include <set>
#include <vector>

#include "tests/reference/codebook.h"
#include "tests/reference/config.h"

namespace harq::reference {

// `has_pucch`: the UE has HARQ-ACK of its own for slot n.
Carrier ChooseCarrier(const Config& config, const std::vector<Grant>& grants, Slot n,
                      bool has_pucch);

// The PUCCH slots that a PUSCH of `grant` overlaps in its slot `slot`.
std::set<Slot> PucchSlotsOf(const Config& config, const Grant& grant, const Pusch& pusch,
                            Slot slot);

}  // namespace harq::reference

#endif  // TESTS_REFERENCE_MULTIPLEXING_H_
