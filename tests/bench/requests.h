// The requests that the benchmarks share.
#ifndef TESTS_BENCH_REQUESTS_H_
#define TESTS_BENCH_REQUESTS_H_

#include "absl/status/status.h"
#include "harq/v1/service.pb.h"

namespace harq::bench {

// Type-2 on FDD cells: each has a DCI in 8 slots, with its DAI, and one report answers them all.
v1::EvaluateRequest Type2Report(int cells);

// Type-1 on 4 TDD cells with 8 K1 values and the 16 rows of default table A: 80 busy slots.
v1::EvaluateRequest Type1Reports();

// Type-2 on 4 TDD cells with UL grants, failed blocks and missed DCIs: about `dcis` DCIs in all.
v1::EvaluateRequest LongTrace(int dcis);

// Every downlink slot of 4 TDD cells, under Type-2 and whatever the three text protos add.
v1::EvaluateRequest EightySlots(const char* rrc, const char* each_cell, const char* each_bwp,
                                double uplink_load = 0);

// What `harq load --mode batch` sends by default.
v1::EvaluateBatchRequest LoadBatch();

int DciCount(const v1::Trace& trace);

// Ends the program, as the time of a refusal would pass for a good result.
void Require(const absl::Status& status);

}  // namespace harq::bench

#endif  // TESTS_BENCH_REQUESTS_H_
