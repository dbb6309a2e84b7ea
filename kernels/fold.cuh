// Products and the other folds of backend.MatVec. Run on the tiles of the pieces,
// the same kernels prepare the split rows for a pass over the matrix.
#pragma once

#include "matrix.cuh"

// In the order of backend.MatVecKind.
enum FoldKind { kProduct, kPowerSum, kLogSum, kMaxEntry, kPatternSum };

// The rule of the folds that scaling uses. Padding comes as a = v = 0.
struct Magnitudes {
  long long kind;
  double parameter; // the exponent or the cutoff

  __device__ __forceinline__ double add(double total, double a, double v) const {
    if (a == 0) {
      return total;
    }
    switch (kind) {
    case kPowerSum:
      return total + magnitudeTo(a, parameter) * v;
    case kLogSum:
      return total + ((fabs(a) < parameter ? 0 : logarithm(fabs(a))) + v);
    case kPatternSum:
      return fabs(a) < parameter ? total : total + v;
    default:
      return larger(total, fabs(a) * v);
    }
  }

  __device__ __forceinline__ double join(double a, double b) const {
    return kind == kMaxEntry ? larger(a, b) : a + b;
  }
};

template <class Rule>
__device__ __forceinline__ void foldInto(double *result, const char *matrix, long long from,
                                         long long to, int shift, const double *operand,
                                         Rule rule) {
  forEachRow(
      matrix, from, to, shift, operand, rule, [](Place) { return 0; },
      [&](long long at, int, double total) { result[at] = total; });
}

KERNEL_FOR(4)
product(const char *matrix, long long from, long long to, long long shift, double *result,
        const double *operand) {
  foldInto(result, matrix, from, to, shift, operand, Product{});
}

KERNEL_FOR(4)
product_1(const char *matrix, long long from, long long to, long long, double *result,
          const double *operand) {
  foldInto(result, matrix, from, to, 0, operand, Product{});
}

KERNEL_FOR(3)
fold(const char *matrix, long long from, long long to, long long shift, double *result,
     const double *operand, long long kind, double parameter) {
  foldInto(result, matrix, from, to, shift, operand, Magnitudes{kind, parameter});
}
