// A plain, slow second implementation of the oracle, for the core to be compared with. It follows
// the pseudo-code of TS 38.213 9.1 with its letters, takes the readings of docs/coverage.md, and
// must share no code with core/.
//
// A request goes through Config (config.h), Resolve (schedule.h), ChooseCarrier (multiplexing.h)
// and one codebook procedure (type1.h, type2.h), once as the UE sees it and once as the gNB does.
// A procedure sees only a Carrier and its Receptions: another codebook type is another procedure,
// and priorities, TRPs and sub-slots are finer ways to share the receptions out among carriers.
#ifndef TESTS_REFERENCE_REFERENCE_H_
#define TESTS_REFERENCE_REFERENCE_H_

#include "harq/v1/service.pb.h"

namespace harq::reference {

// Gives the reports and the per-event results that decide them. `request` must be valid; its
// options, observed bits, raw DCI fields and broadcast PDSCHs are ignored.
v1::EvaluateResponse Evaluate(const v1::EvaluateRequest& request);

}  // namespace harq::reference

#endif  // TESTS_REFERENCE_REFERENCE_H_
