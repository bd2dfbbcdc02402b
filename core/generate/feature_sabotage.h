// Random changes to a legal burst that bring in what generated traffic does not use by itself.
#ifndef CORE_GENERATE_FEATURE_SABOTAGE_H_
#define CORE_GENERATE_FEATURE_SABOTAGE_H_

#include "core/config/context.h"
#include "core/generate/random.h"
#include "harq/v1/report.pb.h"
#include "harq/v1/trace.pb.h"

namespace harq {

// Makes one try at breaking `rule`, which may fail or make the trace invalid. False, with nothing
// changed or drawn, if the rule needs no such feature.
bool SabotageFeature(v1::Rule rule, const Context& context, Random& random, v1::Trace& trace);

// Gives a data DCI the new data indicators that a Type-3 codebook with NDI needs.
void FillInNdi(v1::DlDci& dci, int slivs);

}  // namespace harq

#endif  // CORE_GENERATE_FEATURE_SABOTAGE_H_
