// The operations around a block of Halpern steps. Each kernel takes one side.
#pragma once

#include "halpern.cuh"
#include "measure.cuh"

// Runs half of a backend.MeasuredStep. Next, move, product and ax may be null.
KERNEL_FOR(3)
measured_step(const char *matrix, long long tiles, long long shift, const double *modelVectors,
              long long elements, const double *summaries, long long rows, const double *operand,
              double *state, const double *anchor, const double *scalars, double *next,
              double *move, double *product, const double *ax, double *partials, unsigned *ticket,
              double *result) {
  enum { kMove, kInteraction, kTotals };
  Totals<kTotals> totals;
  halpern(rows, matrix, tiles, shift, {modelVectors, elements}, summaries, operand, state, anchor,
          scalars, 0, [&](long long at, double from, double to, double fresh, double metric) {
            storeIfWanted(next, at, to);
            storeIfWanted(move, at, to - from);
            storeIfWanted(product, at, fresh);
            totals.add(kMove, (to - from) * (to - from) / metric);
            totals.add(kInteraction, ax != nullptr ? (to - from) * (fresh - ax[at]) : 0);
          });
  totals.finish(partials, ticket, shift, result);
}

// The rule of a product with the matrix and the operand, or with their magnitudes.
struct SignedOrNot : Product {
  bool magnitudes;

  __device__ __forceinline__ double add(double total, double a, double v) const {
    const double term = a * v;
    return total + (magnitudes ? fabs(term) : term);
  }
};

// The totals of check: those of residuals, these, and those of violations.
enum CheckTotal { kChange = kResidualTotals, kMoved, kPointSize, kViolations };

// Runs one side of a backend.Check: first the columns, which leave their Room in room for the
// rows. Move and unit may be null. So may limits, which is a table of StrictScalar,
// to leave out the violations. For those, the pieces' sums of magnitudes follow their others.
KERNEL_FOR(2)
check(const char *matrix, long long tiles, long long shift, const double *modelVectors,
      long long elements, const double *summaries, long long rows, long long pieces,
      const double *operand, const double *z, double *product, const double *move,
      const double *anchor, const double *unit, const double *limits, double *room,
      double *partials, unsigned *ticket, double *result) {
  const Model model{modelVectors, elements};
  const bool strict = limits != nullptr;
  Totals<kViolations + kViolationTotals, 2> totals;
  forEachWarp(tiles, [&](long long t) {
    Tile tile = reinterpret_cast<const Tile *>(matrix)[t];
    // The second fold finds the tile in the cache.
    double fresh = 0, size = 0;
#pragma unroll 1
    for (int fold = 0; fold <= strict; fold++) {
      const double *from = (fold && rows ? room : operand) + ownMember(shift);
      size = foldRow(matrix, tile, shift, from, SignedOrNot{{}, fold > 0});
      fresh = fold ? fresh : size;
      tile.values += tile.format == kPieceSums ? 8 * pieces << shift : 0;
    }
    if (!isOwner(tile, shift)) {
      return;
    }
    const Place p = placeIn(tile, t, shift);
    const Coordinate c = model.summarised(!rows, summaries, p);
    const double own = z[p.at];
    if (move != nullptr) {
      totals.add(kChange, move[p.at] * (fresh - product[p.at]));
    }
    product[p.at] = fresh;
    if (rows) {
      addRowResiduals(totals, c, own, fresh);
    } else {
      addColumnResiduals(totals, c, own, fresh);
    }
    if (unit != nullptr) {
      totals.add(kMoved, fabs(own - anchor[p.at]) * unit[p.at]);
      totals.add(kPointSize, fabs(own) * unit[p.at]);
    }
    if (strict) {
      addViolations<kViolations>(totals, rows, c, own, fresh, size, limits, shift);
    }
    if (strict && !rows) {
      room[p.at] = roomOf(own, c.lower, c.upper, limits[scalarAt(kRounding, shift)]);
    }
  });
  totals.finish(partials, ticket, shift, result);
}

// The product of the magnitudes of the matrix and the operand, for tiles [from, to). If there
// are weights, it runs one side of a backend.Precondition instead.
KERNEL_FOR(4)
magnitudes(const char *matrix, long long from, long long to, long long shift, double *result,
           const double *operand, const double *weights, const unsigned long long *members) {
  const bool wanted = weights == nullptr || holdsOwnMember(members, shift);
  forEachRow(
      matrix, from, to, shift, operand, SignedOrNot{{}, true},
      [&](Place p) { return weights != nullptr ? weights[p.at] : 0; },
      [&](long long at, double weight, double total) {
        if (wanted) {
          result[at] = weights == nullptr ? total : total == 0 ? weight : weight / total;
        }
      });
}

// Runs one side of a backend.Restart. Estimate may be null.
KERNEL restart(long long elements, long long shift, const unsigned long long *members,
               const double *z, double *state, double *anchor, const unsigned long long *adapting,
               double *estimate, const double *unit, double *weights, const double *shares,
               double keep, double least) {
  const bool restarts = holdsOwnMember(members, shift), adapts = holdsOwnMember(adapting, shift);
  const double share = shares[ownMember(shift)];
  forEachElement(elements, [&](long long at) {
    const double own = z[at];
    if (estimate != nullptr) {
      double blend = estimate[at];
      if (adapts) {
        blend = larger(keep * blend + share * fabs(own - anchor[at]) * unit[at], least);
        estimate[at] = blend;
      }
      weights[at] = blend / unit[at];
    }
    if (restarts) {
      state[at] = anchor[at] = own;
    }
  });
}
