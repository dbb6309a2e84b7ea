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

// Takes one side's half of a step, which is number step of its block.
template <bool rows>
__device__ __forceinline__ void halpern(const char *matrix, long long tiles, int shift,
                                        const Model &model, const double *summaries,
                                        const double *operand, double *state, const double *anchor,
                                        const double *scalars, double step) {
  const double count = scalars[scalarAt(kCount, shift)] + step + rows;
  const double weight = count / (count + 1);
  const double length = scalars[scalarAt(rows ? kSigma : kTau, shift)];
  forEachRow(
      matrix, 0, tiles, shift, operand, Product{},
      [&](Place p) {
        return HalpernElement{model.summarised<!rows>(summaries, p), state[p.at],
                              __ldcs(anchor + p.at)};
      },
      [&](long long at, const HalpernElement &e, double product) {
        if (rows) {
          const double next = rowStep(e.model, e.state, product, length);
          state[at] = towardsAnchor(2 * next - e.state, e.anchor, weight);
        } else {
          const double x = towardsAnchor(e.state, e.anchor, weight);
          state[at] = 2 * columnStep(e.model, x, product, length) - x;
        }
      });
}

#define HALPERN(name, rows, fixedShift)                                                            \
  KERNEL_FOR(4)                                                                                    \
  name(const char *matrix, long long tiles, long long shift, const double *modelVectors,           \
       long long elements, const double *summaries, const double *operand, double *state,          \
       const double *anchor, const double *scalars, double step) {                                 \
    halpern<rows>(matrix, tiles, fixedShift, {modelVectors, elements}, summaries, operand, state,  \
                  anchor, scalars, step);                                                          \
  }

HALPERN(halpern_columns, false, shift)
HALPERN(halpern_rows, true, shift)
HALPERN(halpern_columns_1, false, 0)
HALPERN(halpern_rows_1, true, 0)
