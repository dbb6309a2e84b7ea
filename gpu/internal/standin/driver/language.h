// The part of CUDA C++ that the kernels use, for a host compiler.
//
// Kernels are compiled with -fsanitize=thread, which makes the compiler call
// access.cc before each load and store.
#pragma once

#include "runtime.h"

#include <math.h>

#define STANDIN_KERNEL(name) static const bool enrolled_##name = standin::Host<name>::enrol(#name);

#define STANDIN_TEXT(line) #line
#define STANDIN_SITE(line) __FILE__ ":" STANDIN_TEXT(line)

#define __global__
#define __device__
#define __forceinline__ inline __attribute__((always_inline))
#define __launch_bounds__(...)
// One block runs at a time, and access.cc forgets the variable between blocks.
#define __shared__ static
#define threadIdx (standin::place<standin::kThread>())
#define blockIdx (standin::place<standin::kBlock>())
#define blockDim (standin::place<standin::kBlockSize>())
#define gridDim (standin::place<standin::kGridSize>())
#define __syncthreads() standin::barrier(STANDIN_SITE(__LINE__))

inline void __threadfence() { standin::fence(); }

inline unsigned atomicInc(unsigned *counter, unsigned limit) {
  return standin::increment(counter, limit);
}

template <class T> inline T __shfl_xor_sync(unsigned mask, T value, int distance) {
  return standin::recast<T>(
      standin::shuffle(mask, standin::recast<unsigned long long>(value), distance));
}

template <class T> inline T __ldg(const T *address) {
  return standin::recast<T>(standin::loadGlobal<sizeof(T), true>(address));
}

template <class T> inline T __ldcs(const T *address) {
  return standin::recast<T>(standin::loadGlobal<sizeof(T), false>(address));
}

template <class T> inline T __ldcg(const T *address) { return __ldcs(address); }

namespace standin {

// The device's pow, exp and log are not correctly rounded. So these miss by one
// place, either way, except at the special values that NVIDIA documents as exact.
inline double inexact(double exact) {
  if (exact == 1 || !isnormal(exact)) {
    return exact;
  }
  return nextafter(exact, recast<unsigned long long>(exact) & 2 ? INFINITY : -INFINITY);
}

} // namespace standin

#define pow(x, y) standin::inexact(pow(x, y))
#define exp(x) standin::inexact(exp(x))
#define log(x) standin::inexact(log(x))
