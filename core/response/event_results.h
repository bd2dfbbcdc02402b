// What each event of a trace resolves to.
#ifndef CORE_RESPONSE_EVENT_RESULTS_H_
#define CORE_RESPONSE_EVENT_RESULTS_H_

#include "core/rules/collisions.h"
#include "core/schedule/schedule.h"
#include "harq/v1/service.pb.h"

namespace harq {

// These write what follows from the DCI alone.
void WriteDlDci(const Schedule& schedule, const Assignment& dci, v1::DlDciResult& result);
void WriteUlDci(const Grant& dci, v1::UlDciResult& result);

void WriteEventResults(const Schedule& schedule, const Collisions& collisions,
                       v1::EvaluateResponse& response);

}  // namespace harq

#endif  // CORE_RESPONSE_EVENT_RESULTS_H_
