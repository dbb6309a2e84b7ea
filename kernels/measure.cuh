// The reductions of the backend interface. Each writes a table with a row for
// each total and a column for each member.
#pragma once

#include "model.cuh"
#include "reduce.cuh"

// In the order of backend.Weight.
enum Weight { kUnweighted, kByMetric, kOverMetric };

// Runs a backend.Inner, in which b and d may be null.
KERNEL inner(const double *modelVectors, long long elements, const double *a, const double *b,
             const double *c, const double *d, long long weight, long long shift, double *partials,
             unsigned *ticket, double *result) {
  const Model model{modelVectors, elements};
  Totals<1> total;
  forEachElement(elements, [&](long long at) {
    const double term = (a[at] - (b != nullptr ? b[at] : 0)) * (c[at] - (d != nullptr ? d[at] : 0));
    const double metric = weight == kUnweighted ? 1 : model.get(kMetric, at);
    total.add(0, weight == kOverMetric ? term / metric : term * metric);
  });
  total.finish(partials, ticket, shift, result);
}

KERNEL largest(long long elements, const double *v, long long shift, double *partials,
               unsigned *ticket, double *result) {
  Totals<1, 1> total;
  forEachElement(elements, [&](long long at) { total.add(0, fabs(v[at])); });
  total.finish(partials, ticket, shift, result);
}

// A product in which zero outweighs an infinite factor.
__device__ __forceinline__ double priced(double multiplier, double price) {
  return multiplier == 0 ? 0 : multiplier * price;
}

enum ResidualTotal {
  kObjective,
  kPrimalResidual,
  kRowObjective,
  kFiniteResidual,
  kFiniteObjective,
  kActiveResidual,
  kActiveObjective,
  kResidualTotals
};

template <class Sums>
__device__ __forceinline__ void addColumnResiduals(Sums &totals, const Coordinate &c, double x,
                                                   double aty) {
  const double gradient = c.cost - aty;
  const double bound = calledOn(gradient, c.lower, c.upper);
  const bool finite = bounded(bound), active = x == bound;
  totals.add(kObjective, c.cost * x);
  totals.add(kFiniteResidual, finite ? 0 : gradient * gradient);
  totals.add(kFiniteObjective, finite ? priced(gradient, bound) : 0);
  totals.add(kActiveResidual, active ? 0 : gradient * gradient);
  totals.add(kActiveObjective, active ? priced(gradient, bound) : 0);
}

template <class Sums>
__device__ __forceinline__ void addRowResiduals(Sums &totals, const Coordinate &c, double y,
                                                double ax) {
  const double excess = ax - clamped(ax, c.lower, c.upper);
  totals.add(kPrimalResidual, excess * excess);
  totals.add(kRowObjective, priced(y, calledOn(y, c.lower, c.upper)));
}

KERNEL residuals(const double *columnVectors, long long columnElements, const double *x,
                 const double *aty, const double *rowVectors, long long rowElements,
                 const double *y, const double *ax, long long shift, double *partials,
                 unsigned *ticket, double *result) {
  const Model columns{columnVectors, columnElements}, rows{rowVectors, rowElements};
  Totals<kResidualTotals> totals;
  forEachElement(columnElements, [&](long long at) {
    addColumnResiduals(totals, columns.column(at), x[at], aty[at]);
  });
  forEachElement(rowElements,
                 [&](long long at) { addRowResiduals(totals, rows.row(at), y[at], ax[at]); });
  totals.finish(partials, ticket, shift, result);
}

// The last two are maxima.
enum ViolationTotal {
  kFinitePriced,
  kActivePriced,
  kFiniteLargest,
  kActiveLargest,
  kViolationTotals
};

// The rows of a table of scalars for the violations.
enum StrictScalar { kFloor, kCeiling, kRounding };

// Adds to the totals of a backend.Violations, which start at number first.
template <int first, class Sums>
__device__ __forceinline__ void addViolations(Sums &totals, bool rows, const Coordinate &c,
                                              double z, double product, double size,
                                              const double *strict, int shift) {
  const double floor = strict[scalarAt(kFloor, shift)], ceiling = strict[scalarAt(kCeiling, shift)];
  const double gradient = c.cost - product, bound = calledOn(gradient, c.lower, c.upper);
  const double violation = fabs(rows ? product - clamped(product, c.lower, c.upper) : gradient);
  const double priced = violation * fabs(z);
  const double relative = violation / (floor + fabs(c.cost) + smaller(size, ceiling));
  const bool finite = rows || !bounded(bound), active = !rows && z != bound;
  totals.add(first + kFinitePriced, finite ? priced : 0);
  totals.add(first + kFiniteLargest, finite ? relative : 0);
  totals.add(first + kActivePriced, active ? priced : 0);
  totals.add(first + kActiveLargest, active ? relative : 0);
}

KERNEL violations(const double *modelVectors, long long elements, long long rows, const double *z,
                  const double *product, const double *sizes, const double *strict, long long shift,
                  double *partials, unsigned *ticket, double *result) {
  const Model model{modelVectors, elements};
  Totals<kViolationTotals, 2> totals;
  forEachElement(elements, [&](long long at) {
    addViolations<0>(totals, rows, rows ? model.row(at) : model.column(at), z[at], product[at],
                     sizes[at], strict, shift);
  });
  totals.finish(partials, ticket, shift, result);
}

KERNEL rays(const double *columnVectors, long long columnElements, const double *x,
            const double *aty, const double *rowVectors, long long rowElements, const double *y,
            const double *ax, long long shift, double *partials, unsigned *ticket, double *result) {
  enum {
    kPrimalObjective,
    kPrimalMagnitude,
    kDualObjective,
    kDualMagnitude,
    kPrimalViolation,
    kDualViolation,
    kTotals
  };
  const Model columns{columnVectors, columnElements}, rows{rowVectors, rowElements};
  Totals<kTotals, 2> totals;
  forEachElement(columnElements, [&](long long at) {
    const Coordinate c = columns.column(at);
    const double reduced = -aty[at], bound = calledOn(reduced, c.lower, c.upper);
    const double primal = -c.cost * x[at], dual = bounded(bound) ? reduced * bound : 0;
    totals.add(kPrimalObjective, primal);
    totals.add(kPrimalMagnitude, fabs(primal));
    totals.add(kDualObjective, dual);
    totals.add(kDualMagnitude, fabs(dual));
    totals.add(kDualViolation, bounded(bound) ? 0 : fabs(reduced));
  });
  forEachElement(rowElements, [&](long long at) {
    const Coordinate c = rows.row(at);
    const double dual = priced(y[at], calledOn(y[at], c.lower, c.upper));
    totals.add(kDualObjective, dual);
    totals.add(kDualMagnitude, fabs(dual));
    totals.add(kPrimalViolation, fabs(blocked(ax[at], c.lower, c.upper)));
  });
  totals.finish(partials, ticket, shift, result);
}

// The lengths are a table of two rows: tau, then sigma.
KERNEL trust_region(const double *columnVectors, long long columnElements, const double *x,
                    const double *aty, const double *rowVectors, long long rowElements,
                    const double *y, const double *ax, const double *lengths, long long shift,
                    double *partials, unsigned *ticket, double *result) {
  enum { kFreeX, kFreeY, kHeldX, kHeldY, kGainX, kGainY, kTotals };
  const Model columns{columnVectors, columnElements}, rows{rowVectors, rowElements};
  const double tau = lengths[scalarAt(0, shift)], sigma = lengths[scalarAt(1, shift)];
  Totals<kTotals> totals;
  forEachElement(columnElements, [&](long long at) {
    const Coordinate c = columns.column(at);
    const double next = columnStep(c, x[at], aty[at], tau), move = next - x[at];
    const double distance = move * move / c.metric;
    const bool held = next == c.lower || next == c.upper;
    totals.add(kFreeX, held ? 0 : distance);
    totals.add(kHeldX, held ? distance : 0);
    totals.add(kGainX, (aty[at] - c.cost) * move);
  });
  forEachElement(rowElements, [&](long long at) {
    const Coordinate c = rows.row(at);
    const double next = rowStep(c, y[at], ax[at], sigma), move = next - y[at];
    const double distance = move * move / c.metric;
    totals.add(kFreeY, next == 0 ? 0 : distance);
    totals.add(kHeldY, next == 0 ? distance : 0);
    totals.add(kGainY, priced(larger(next, 0) - larger(y[at], 0), c.lower - ax[at]) +
                           priced(smaller(next, 0) - smaller(y[at], 0), c.upper - ax[at]));
  });
  totals.finish(partials, ticket, shift, result);
}
