// Which channel carries the HARQ-ACK of a slot, TS 38.213 9.
#ifndef TESTS_REFERENCE_MULTIPLEXING_H_
#define TESTS_REFERENCE_MULTIPLEXING_H_

#include <optional>
#include <vector>

#include "tests/reference/codebook.h"
#include "tests/reference/config.h"

namespace harq::reference {

// `has_pucch`: the UE has HARQ-ACK of its own for slot n. `resource`: its PUCCH, if known.
Carrier ChooseCarrier(const Config& config, const std::vector<Grant>& grants, Slot n,
                      bool has_pucch, std::optional<Span> resource = std::nullopt);

// Each repetition of each PUSCH that the UE sends for `grant`.
std::vector<Span> SentSpans(const Config& config, const Grant& grant);

}  // namespace harq::reference

#endif  // TESTS_REFERENCE_MULTIPLEXING_H_
