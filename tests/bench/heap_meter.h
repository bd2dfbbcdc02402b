// Counts what goes through operator new, which heap_meter.cc replaces for the whole program.
#ifndef TESTS_BENCH_HEAP_METER_H_
#define TESTS_BENCH_HEAP_METER_H_

#include <cstdint>

#include "absl/functional/function_ref.h"

namespace harq::bench {

struct HeapUse {
  int64_t allocations = 0;
  int64_t peak_bytes = 0;  // above what was held at the start
};

// Sees the calling thread only.
HeapUse MeasureHeap(absl::FunctionRef<void()> work);

}  // namespace harq::bench

#endif  // TESTS_BENCH_HEAP_METER_H_
