#include "tests/bench/heap_meter.h"

#include <malloc.h>

#include <algorithm>
#include <cstdlib>
#include <new>

namespace harq::bench {
namespace {

struct Tally {
  HeapUse use;
  int64_t held_bytes = 0;
};

// Null while code is timed, which then pays one test for each allocation.
thread_local Tally* running_tally = nullptr;

void* Allocate(size_t size) {
  void* block = std::malloc(std::max<size_t>(size, 1));
  if (block == nullptr) throw std::bad_alloc();
  if (Tally* tally = running_tally) {
    ++tally->use.allocations;
    tally->held_bytes += static_cast<int64_t>(malloc_usable_size(block));
    tally->use.peak_bytes = std::max(tally->use.peak_bytes, tally->held_bytes);
  }
  return block;
}

void Release(void* block) {
  if (Tally* tally = running_tally)
    tally->held_bytes -= static_cast<int64_t>(malloc_usable_size(block));
  std::free(block);
}

}  // namespace

HeapUse MeasureHeap(absl::FunctionRef<void()> work) {
  Tally tally;
  running_tally = &tally;
  work();
  running_tally = nullptr;
  return tally.use;
}

}  // namespace harq::bench

// The array and nothrow forms call these.
void* operator new(size_t size) { return harq::bench::Allocate(size); }
void operator delete(void* block) noexcept { harq::bench::Release(block); }
void operator delete(void* block, size_t /*size*/) noexcept { harq::bench::Release(block); }
