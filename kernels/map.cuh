// Operations that compute each element by itself.
#pragma once

#include "model.cuh"

// In the order of backend.ElementwiseKind.
enum MapKind {
  kFill,
  kCopy,
  kCombine,
  kMultiply,
  kDivide,
  kPower,
  kExp,
  kClamp,
  kProject,
  kCone,
  kStep,
  kRoom,
};

__device__ __forceinline__ double projected(const Model &model, bool rows, bool cone, long long at,
                                            double a) {
  const double lower = model.get(kLower, at), upper = model.get(kUpper, at);
  if (rows) {
    return bounded(calledOn(a, lower, upper)) || a != a ? a : 0;
  }
  if (cone) {
    return bounded(a < 0 ? lower : upper) && a == a ? 0 : a;
  }
  return clamped(a, lower, upper);
}

template <class Value>
__device__ __forceinline__ void assign(double *result, long long elements, Value value) {
  forEachElement(elements, [&](long long at) { result[at] = value(at); });
}

// Runs a backend.Elementwise. Whatever the kind does not use may be null, as may skip.
extern "C" __global__ void __launch_bounds__(kBlock)
    map(long long kind, const double *modelVectors, long long n, long long rows, long long shift,
        double *result, const double *a, const double *b, const double *alphas, const double *betas,
        const unsigned long long *skip) {
  const int member = ownMember(shift);
  if (skip != nullptr && *skip >> member & 1) {
    return;
  }
  const Model model{modelVectors, n};
  const double alpha = alphas != nullptr ? alphas[member] : 0;
  const double beta = betas != nullptr ? betas[member] : 0;
  switch (kind) {
  case kFill:
    return assign(result, n, [&](long long) { return alpha; });
  case kCopy:
    return assign(result, n, [&](long long at) { return a[at]; });
  case kCombine:
    return assign(result, n, [&](long long at) { return alpha * a[at] + beta * b[at]; });
  case kMultiply:
    return assign(result, n, [&](long long at) { return a[at] * b[at]; });
  case kDivide:
    return assign(result, n, [&](long long at) { return b[at] == 0 ? a[at] : a[at] / b[at]; });
  case kPower:
    return assign(result, n, [&](long long at) { return magnitudeTo(a[at], alpha); });
  case kExp:
    return assign(result, n, [&](long long at) { return exp(alpha * a[at]); });
  case kClamp:
    return assign(result, n, [&](long long at) { return clamped(a[at], alpha, beta); });
  case kProject:
  case kCone:
    return assign(result, n,
                  [&](long long at) { return projected(model, rows, kind == kCone, at, a[at]); });
  case kStep:
    return assign(result, n, [&](long long at) {
      return rows ? rowStep(model.row(at), a[at], b[at], alpha)
                  : columnStep(model.column(at), a[at], b[at], alpha);
    });
  case kRoom:
    return assign(result, n, [&](long long at) {
      const double inside = smaller(a[at] - model.get(kLower, at), model.get(kUpper, at) - a[at]);
      return smaller(fabs(a[at]), inside) + alpha * fabs(a[at]);
    });
  }
}

// Copies one member of count places of a vector from the staged values, or back to them. Those
// are in the order of the model, from its entry first on.
KERNEL transfer(long long count, long long shift, const int *order, long long first, double *vector,
                double *staged, long long back) {
  forEachElement(count, [&](long long place) {
    copyEitherWay(vector[place << shift], staged[order[place] - first], back);
  });
}
