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

// A backend.Elementwise. Whatever the kind does not use may be null, as may skip.
struct Elementwise {
  long long kind;
  const double *modelVectors;
  long long n;
  double *result;
  const double *a, *b, *alphas, *betas;
  const unsigned long long *skip;
};

__device__ __forceinline__ void apply(const Elementwise &op, bool rows, int shift) {
  if (op.skip != nullptr && holdsOwnMember(op.skip, shift)) {
    return;
  }
  const long long kind = op.kind, n = op.n;
  const Model model{op.modelVectors, n};
  const double *a = op.a, *b = op.b;
  const double alpha = op.alphas != nullptr ? op.alphas[ownMember(shift)] : 0;
  const double beta = op.betas != nullptr ? op.betas[ownMember(shift)] : 0;
  switch (kind) {
  case kFill:
    return assign(op.result, n, [&](long long) { return alpha; });
  case kCopy:
    return assign(op.result, n, [&](long long at) { return a[at]; });
  case kCombine:
    return assign(op.result, n, [&](long long at) { return alpha * a[at] + beta * b[at]; });
  case kMultiply:
    return assign(op.result, n, [&](long long at) { return a[at] * b[at]; });
  case kDivide:
    return assign(op.result, n, [&](long long at) { return b[at] == 0 ? a[at] : a[at] / b[at]; });
  case kPower:
    return assign(op.result, n, [&](long long at) { return magnitudeTo(a[at], alpha); });
  case kExp:
    return assign(op.result, n, [&](long long at) { return exp(alpha * a[at]); });
  case kClamp:
    return assign(op.result, n, [&](long long at) { return clamped(a[at], alpha, beta); });
  case kProject:
  case kCone:
    return assign(op.result, n,
                  [&](long long at) { return projected(model, rows, kind == kCone, at, a[at]); });
  case kStep:
    return assign(op.result, n, [&](long long at) {
      return rows ? rowStep(model.row(at), a[at], b[at], alpha)
                  : columnStep(model.column(at), a[at], b[at], alpha);
    });
  case kRoom:
    return assign(op.result, n, [&](long long at) {
      return roomOf(a[at], model.get(kLower, at), model.get(kUpper, at), alpha);
    });
  }
}

#define ELEMENTWISE_PARAMETERS(s)                                                                  \
  long long kind##s, const double *model##s, long long n##s, double *result##s,                    \
      const double *a##s, const double *b##s, const double *alphas##s, const double *betas##s,     \
      const unsigned long long *skip##s
#define ELEMENTWISE(s)                                                                             \
  Elementwise { kind##s, model##s, n##s, result##s, a##s, b##s, alphas##s, betas##s, skip##s }

// Runs an operation on the columns and one on the rows. Either may be all zeros, for none.
KERNEL map(ELEMENTWISE_PARAMETERS(0), ELEMENTWISE_PARAMETERS(1), long long shift) {
#pragma unroll 1
  for (int rows = 0; rows < 2; rows++) {
    apply(rows ? ELEMENTWISE(1) : ELEMENTWISE(0), rows, shift);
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
