// A plain, slow second implementation of the oracle, for the core to be compared with. It follows
// the pseudo-code of TS 38.213 9.1 with its letters, takes the readings of docs/coverage.md and
// docs/features.md, and must share no code with core/.
//
// Each PUCCH group of a request goes through Config (config.h), Resolve (schedule.h) and
// FeedbacksOf (feedback.h), once as the UE sees it and once as the gNB does. FeedbacksOf shares the
// receptions out by slot, priority and pool, and for each report selects a PUCCH (pucch.h), a
// carrier (multiplexing.h) and a procedure (type1.h, type2.h, type2_groups.h, type3.h).
#ifndef TESTS_REFERENCE_REFERENCE_H_
#define TESTS_REFERENCE_REFERENCE_H_

#include "harq/v1/service.pb.h"

namespace harq::reference {

// Gives the reports and the per-event results that decide them. `request` must be valid; its
// options, observed bits, raw DCI fields and broadcast PDSCHs are ignored.
v1::EvaluateResponse Evaluate(const v1::EvaluateRequest& request);

// The events on the cells of one PUCCH group.
v1::Trace EventsOf(const v1::RrcContext& group, const v1::Trace& trace);

}  // namespace harq::reference

#endif  // TESTS_REFERENCE_REFERENCE_H_
