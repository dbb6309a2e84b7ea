// Transposes compressed rows. The transpose holds no values: for each entry it has its
// source, which is its number in the matrix. Atomics put the sources in their columns in
// any order, and sorting them then makes the result the same in every run.
#pragma once

#include "grid.cuh"

// The number of runs that one pass of the sort merges.
constexpr int kMergedRuns = 8;

// The number of values in a sorted range that are below a key.
template <class T>
__device__ __forceinline__ long long countBelow(const T *values, long long count, long long key) {
  long long low = 0;
  while (low < count) {
    const long long middle = (low + count) >> 1;
    if (values[middle] < key) {
      low = middle + 1;
    } else {
      count = middle;
    }
  }
  return low;
}

// Advances each column's cursor by its number of entries. Unless sources is null, each
// entry is put where the cursor was.
KERNEL transpose_deal(const int *columns, long long entries, unsigned long long *cursors,
                      unsigned *sources) {
  forEachElement(entries, [&](long long entry) {
    const unsigned long long at = atomicAdd(cursors + columns[entry], 1ull);
    if (sources != nullptr) {
      sources[at] = entry;
    }
  });
}

// Merges each column's sorted runs of this length, which is a power of two. Each entry
// finds its own place, so a dense column is shared by as many threads as it has entries.
KERNEL transpose_merge(const int *columns, long long entries, const long long *starts,
                       long long run, const unsigned *sources, unsigned *merged) {
  forEachElement(entries, [&](long long entry) {
    const unsigned source = sources[entry];
    const long long start = starts[columns[source]], end = starts[columns[source] + 1];
    const long long first = start + ((entry - start) & -(kMergedRuns * run));
    const long long last = min(first + kMergedRuns * run, end);
    long long at = first;
#pragma unroll 1
    for (long long other = first; other < last; other += run) {
      const bool own = other <= entry && entry < other + run;
      at += own ? entry - other : countBelow(sources + other, min(run, last - other), source);
    }
    merged[at] = source;
  });
}

// Finds the row of each source, which is its column in the transpose.
KERNEL transpose_index(const unsigned *sources, long long entries, const long long *rowEnds,
                       long long rows, int *columns) {
  forEachElement(entries, [&](long long entry) {
    columns[entry] = countBelow(rowEnds, rows, sources[entry] + 1ll);
  });
}
