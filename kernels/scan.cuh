// Prefix sums, with which the set-up kernels turn counts into offsets. A thread takes
// a run of values. The host applies the two kernels to the runs' sums in turn, until
// one run is left.
#pragma once

#include "grid.cuh"

constexpr int kScanRun = 64;

template <class Visit> __device__ __forceinline__ void forEachRun(long long count, Visit visit) {
  forEachElement((count + kScanRun - 1) / kScanRun, [&](long long run) {
    visit(run, run * kScanRun, min(run * kScanRun + kScanRun, count));
  });
}

KERNEL scan_sum(const long long *values, long long count, long long *sums) {
  forEachRun(count, [&](long long run, long long from, long long to) {
    long long sum = 0;
    for (long long at = from; at < to; at++) {
      sum += values[at];
    }
    sums[run] = sum;
  });
}

// Replaces each value by the sum of those before it. Offsets is the same for the sums
// of the runs, or null for a single run.
KERNEL scan_spread(long long *values, long long count, const long long *offsets) {
  forEachRun(count, [&](long long run, long long from, long long to) {
    long long sum = offsets != nullptr ? offsets[run] : 0;
    for (long long at = from; at < to; at++) {
      const long long value = values[at];
      values[at] = sum;
      sum += value;
    }
  });
}
