// The attempts of backend.PDHG, accepted or rejected on the device.
//
// An accepted trial point stays where it is, marked as pending. The kernels of
// the next attempt read it from there and commit it as they pass, so acceptance
// costs no pass of its own; pdhg_commit does so after the last attempt.
#pragma once

#include "fold.cuh"
#include "model.cuh"
#include "reduce.cuh"

// The rows of a block's table of scalars: backend.Stepper, then whether the
// trial point is pending and the size of the step that led to it.
enum StepperScalar { kSize, kWeight, kAttempts, kAccepted, kSizeSum, kPending, kPendingSize };

enum AttemptSum { kMoveX, kMoveY, kInteraction, kAttemptSums };

// What pdhg_rows does with the sums of an attempt.
enum Judging { kAdaptive, kConstant, kByHost };

struct PDHGElement {
  Coordinate model;
  double z, sum, product;
};

// The twin of backend.Stepper.Decide.
__device__ __forceinline__ void judge(double *stepper, int shift, const double *sums,
                                      bool constant) {
  auto scalar = [&](StepperScalar row) -> double & { return stepper[scalarAt(row, shift)]; };
  const double size = scalar(kSize), weight = scalar(kWeight), attempts = ++scalar(kAttempts);
  bool accepted = true;
  if (!constant && sums[kInteraction] != 0) {
    const double limit =
        (weight * sums[kMoveX] + sums[kMoveY] / weight) / (2 * fabs(sums[kInteraction]));
    const double age = log(attempts + 1);
    accepted = size <= limit;
    scalar(kSize) = smaller((1 - exp(-0.3 * age)) * limit, (1 + exp(-0.6 * age)) * size);
  }
  if (accepted) {
    scalar(kAccepted)++;
    scalar(kSizeSum) += size;
  }
  scalar(kPending) = accepted;
  scalar(kPendingSize) = size;
}

// The product for the pieces of split columns, with each member's current y.
KERNEL_FOR(4)
pdhg_pieces(const char *matrix, long long from, long long to, long long shift, double *result,
            const double *y, const double *trialY, const double *stepper) {
  const bool pending = stepper[scalarAt(kPending, shift)] != 0;
  foldInto(result, matrix, from, to, shift, pending ? trialY : y, Product{});
}

// Takes the trial step in x, and publishes each block's share of kMoveX.
KERNEL_FOR(3)
pdhg_columns(const char *matrix, long long tiles, long long shift, const double *modelVectors,
             long long elements, const double *summaries, const double *y, const double *trialY,
             double *x, double *trialX, double *sumX, const double *stepper, double *moves) {
  const Model model{modelVectors, elements};
  const bool pending = stepper[scalarAt(kPending, shift)] != 0;
  const double pendingSize = stepper[scalarAt(kPendingSize, shift)];
  const double tau = stepper[scalarAt(kSize, shift)] / stepper[scalarAt(kWeight, shift)];
  Totals<1> move;
  forEachRow(
      matrix, 0, tiles, shift, pending ? trialY : y, Product{},
      [&](Place p) {
        return PDHGElement{model.summarised(true, summaries, p), (pending ? trialX : x)[p.at],
                           sumX[p.at], 0};
      },
      [&](long long at, const PDHGElement &e, double product) {
        if (pending) {
          x[at] = e.z;
          sumX[at] = e.sum + pendingSize * e.z;
        }
        const double next = columnStep(e.model, e.z, product, tau);
        trialX[at] = next;
        move.add(0, (next - e.z) * (next - e.z) / e.model.metric);
      });
  move.joinBlock(shift);
  move.publish(moves, shift);
}

// Takes the trial step in y. The last block then judges the attempt, or with
// kByHost stores its sums in result.
KERNEL_FOR(3)
pdhg_rows(const char *matrix, long long tiles, long long shift, const double *modelVectors,
          long long elements, const double *summaries, const double *trialX, double *y,
          double *trialY, double *sumY, double *ax, double *trialAX, double *stepper,
          const double *moves, long long columnBlocks, long long judging, double *partials,
          unsigned *ticket, double *result) {
  const Model model{modelVectors, elements};
  const bool pending = stepper[scalarAt(kPending, shift)] != 0;
  const double pendingSize = stepper[scalarAt(kPendingSize, shift)];
  const double sigma = stepper[scalarAt(kSize, shift)] * stepper[scalarAt(kWeight, shift)];
  Totals<kAttemptSums> sums;
  forEachRow(
      matrix, 0, tiles, shift, trialX, Product{},
      [&](Place p) {
        return PDHGElement{model.summarised(false, summaries, p), (pending ? trialY : y)[p.at],
                           sumY[p.at], (pending ? trialAX : ax)[p.at]};
      },
      [&](long long at, const PDHGElement &e, double product) {
        if (pending) {
          y[at] = e.z;
          ax[at] = e.product;
          sumY[at] = e.sum + pendingSize * e.z;
        }
        const double next = rowStep(e.model, e.z, 2 * product - e.product, sigma);
        trialY[at] = next;
        trialAX[at] = product;
        sums.add(kMoveY, (next - e.z) * (next - e.z) / e.model.metric);
        sums.add(kInteraction, (next - e.z) * (product - e.product));
      });
  forEachElement(columnBlocks << shift, [&](long long at) { sums.add(kMoveX, moves[at]); });
  if (!sums.joinGrid(partials, ticket, shift)) {
    return;
  }
  if (judging == kByHost) {
    sums.store(result, shift);
  } else if (threadIdx.x < 1u << shift) {
    judge(stepper, shift, sums.v, judging == kConstant);
  }
}

// Commits one vector of the pending trial points. The sum may be null.
KERNEL pdhg_commit(long long elements, long long shift, double *z, const double *trial, double *sum,
                   const double *stepper) {
  if (stepper[scalarAt(kPending, shift)] == 0) {
    return;
  }
  const double size = stepper[scalarAt(kPendingSize, shift)];
  forEachElement(elements, [&](long long at) {
    const double value = trial[at];
    z[at] = value;
    if (sum != nullptr) {
      sum[at] += size * value;
    }
  });
}
