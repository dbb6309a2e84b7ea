// The two halves of a step of backend.Halpern.
#pragma once

#include "matrix.cuh"
#include "model.cuh"

// The rows of a block's table of scalars.
enum HalpernScalar { kCount, kTau, kSigma };

struct HalpernElement {
  Coordinate model;
  double state, anchor;
};

__device__ __forceinline__ double towardsAnchor(double value, double anchor, double weight) {
  return weight * value + (1 - weight) * anchor;
}

// Takes one side's half of a step, which is number step of its block. It shows each element's
// PDHG step to observe(at, from, to, product, metric).
template <class Observe>
__device__ __forceinline__ void halpern(bool rows, const char *matrix, long long tiles, int shift,
                                        const Model &model, const double *summaries,
                                        const double *operand, double *state, const double *anchor,
                                        const double *scalars, double step, Observe observe) {
  const double count = scalars[scalarAt(kCount, shift)] + step + rows;
  const double weight = count / (count + 1);
  const double length = scalars[scalarAt(rows ? kSigma : kTau, shift)];
  forEachRow(
      matrix, 0, tiles, shift, operand, Product{},
      [&](Place p) {
        return HalpernElement{model.summarised(!rows, summaries, p), state[p.at],
                              __ldcs(anchor + p.at)};
      },
      [&](long long at, const HalpernElement &e, double product) {
        const double from = rows ? e.state : towardsAnchor(e.state, e.anchor, weight);
        const double to = rows ? rowStep(e.model, from, product, length)
                               : columnStep(e.model, from, product, length);
        state[at] = rows ? towardsAnchor(2 * to - from, e.anchor, weight) : 2 * to - from;
        observe(at, from, to, product, e.model.metric);
      });
}

struct Unobserved {
  __device__ __forceinline__ void operator()(long long, double, double, double, double) const {}
};

#define HALPERN(name, rows, fixedShift)                                                            \
  KERNEL_FOR(4)                                                                                    \
  name(const char *matrix, long long tiles, long long shift, const double *modelVectors,           \
       long long elements, const double *summaries, const double *operand, double *state,          \
       const double *anchor, const double *scalars, double step) {                                 \
    halpern(rows, matrix, tiles, fixedShift, {modelVectors, elements}, summaries, operand, state,  \
            anchor, scalars, step, Unobserved{});                                                  \
  }

HALPERN(halpern_columns, false, shift)
HALPERN(halpern_rows, true, shift)
HALPERN(halpern_columns_1, false, 0)
HALPERN(halpern_rows_1, true, 0)
