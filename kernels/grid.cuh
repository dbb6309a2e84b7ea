// How threads map onto vectors.
//
// A vector holds 2^shift members for each entry, side by side; one member's
// value of one entry is an element. The width divides the size of a warp, so a
// thread meets the same member in every round of a loop over the grid.
#pragma once

constexpr int kWarpBits = 5, kWarp = 1 << kWarpBits;
constexpr int kBlock = 256;
constexpr unsigned kAllLanes = 0xffffffffu;

#define KERNEL extern "C" __global__ void __launch_bounds__(kBlock)
// A kernel that leaves registers for so many blocks on a multiprocessor.
#define KERNEL_FOR(blocks) extern "C" __global__ void __launch_bounds__(kBlock, blocks)

__device__ __forceinline__ long long threadInGrid() {
  return static_cast<long long>(blockIdx.x) * kBlock + threadIdx.x;
}

__device__ __forceinline__ long long threadsInGrid() {
  return static_cast<long long>(gridDim.x) * kBlock;
}

__device__ __forceinline__ long long warpInGrid() { return threadInGrid() / kWarp; }

__device__ __forceinline__ long long warpsInGrid() { return threadsInGrid() / kWarp; }

__device__ __forceinline__ int laneInWarp() { return threadIdx.x % kWarp; }

__device__ __forceinline__ int ownMember(int shift) { return threadIdx.x & ((1 << shift) - 1); }

// The thread's own value in the given row of a table with a column for each member.
__device__ __forceinline__ int scalarAt(int row, int shift) {
  return (row << shift) + ownMember(shift);
}

__device__ __forceinline__ bool holdsOwnMember(const unsigned long long *members, int shift) {
  return *members >> ownMember(shift) & 1;
}

template <class Visit>
__device__ __forceinline__ void forEachElement(long long count, Visit visit) {
  for (long long at = threadInGrid(); at < count; at += threadsInGrid()) {
    visit(at);
  }
}

// All lanes of a warp visit the same tasks.
template <class Visit> __device__ __forceinline__ void forEachWarp(long long tasks, Visit visit) {
#pragma unroll 1
  for (long long task = warpInGrid(); task < tasks; task += warpsInGrid()) {
    visit(task);
  }
}

// Every lane must call it, and gets the result.
__device__ __forceinline__ int leastInWarp(int value) {
  for (int distance = kWarp / 2; distance > 0; distance /= 2) {
    value = min(value, __shfl_xor_sync(kAllLanes, value, distance));
  }
  return value;
}

__device__ __forceinline__ void copyEitherWay(double &to, double &from, bool back) {
  if (back) {
    from = to;
  } else {
    to = from;
  }
}

__device__ __forceinline__ void storeIfWanted(double *vector, long long at, double value) {
  if (vector != nullptr) {
    vector[at] = value;
  }
}

// Unlike fmax and fmin these keep a NaN, so that the solver sees a failure.
__device__ __forceinline__ double larger(double a, double b) { return a > b || a != a ? a : b; }
__device__ __forceinline__ double smaller(double a, double b) { return a < b || a != a ? a : b; }

// Keeps a NaN in v, with two comparisons: on most GPUs each is as slow as a product.
__device__ __forceinline__ double clamped(double v, double lower, double upper) {
  const double raised = v < lower ? lower : v;
  return raised > upper ? upper : raised;
}

// These are long and serve only scaling. As calls they keep the module quick to compile.
__device__ __noinline__ double power(double v, double exponent) { return exp(exponent * log(v)); }
__device__ __noinline__ double logarithm(double v) { return log(v); }

// |v|^exponent. It is exact for the exponents 0 and 1, and otherwise good enough for a scale.
__device__ __forceinline__ double magnitudeTo(double v, double exponent) {
  return exponent == 1 ? fabs(v) : exponent == 0 ? 1 : power(fabs(v), exponent);
}

__device__ __forceinline__ bool bounded(double bound) {
  return fabs(bound) <= 1.7976931348623157e308;
}
