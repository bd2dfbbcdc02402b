// How long a UE may take, TS 38.214 5.3 and 6.4. What the context leaves open is taken at the
// value that needs the least time.
#ifndef CORE_SCHEDULE_PROCESSING_TIME_H_
#define CORE_SCHEDULE_PROCESSING_TIME_H_

#include <optional>

#include "core/schedule/schedule.h"

namespace harq {

// Real time in the unit Tc of TS 38.211 4.1, with the longer cyclic prefix of every half ms.
using Tc = int64_t;

Tc SymbolStart(Numerology numerology, Slot slot, int symbol);

// A time that the UE needs from the end of a reception.
struct Processing {
  Tc from = 0;
  Tc duration = 0;
  int mu = 0;  // the numerology whose symbols it is counted in
  const char* clause = "";

  // What is left of the time until an uplink symbol of `cell`, once the timing advance is off.
  Tc Available(const Cell& cell, Slot slot, int symbol) const;
  double InSymbols(Tc time) const;
  Tick InTicks() const;
};

// T_proc,1 of one PDSCH.
Processing PdschProcessing(const Options& options, const Transmission& pdsch, Numerology uplink,
                           int extra_symbols = 0);

// The wait before HARQ-ACK on `uplink`; `extra_symbols` is 1 for multiplexing into a PUSCH. Empty
// where the standard sets none, or nothing is received.
std::optional<Processing> FeedbackProcessing(const Options& options, const Assignment& assignment,
                                             Numerology uplink, int extra_symbols = 0);

// The wait before a grant's first PUSCH; with `n2_only`, without d2,1.
Processing PuschPreparation(const Options& options, const Grant& grant, const Allocation& pusch,
                            bool n2_only = false);

// The time until the last symbol of a slot or sub-slot, where a PUCCH starts at the latest.
Tc AvailableBeforePucch(const Processing& processing, const Context& context,
                        const ReportId& report);

// Whether DCI 1_0 may use `k1` beside the other formats' lists; always so under Type-2.
bool FitsType1K1Set(const Context& context, const Assignment& assignment, int k1);

// Whether `k1`, if configured, leaves the UE its time and lands where it can transmit.
bool IsLegalK1(const Schedule& schedule, const Assignment& assignment, int k1);

std::optional<int> EarliestK1(const Schedule& schedule, const Assignment& assignment);

}  // namespace harq

#endif  // CORE_SCHEDULE_PROCESSING_TIME_H_
