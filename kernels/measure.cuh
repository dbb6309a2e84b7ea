// The reductions of the backend interface. Each writes a table with a row for
// each total and a column for each member.
#pragma once

#include "model.cuh"
#include "reduce.cuh"

// In the order of backend.Weight.
enum Weight { kUnweighted, kByMetric, kOverMetric };

// Runs a backend.Inner, in which b and d may be null.
extern "C" __global__ void __launch_bounds__(kBlock)
    inner(const double *modelVectors, long long elements, const double *a, const double *b,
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

extern "C" __global__ void __launch_bounds__(kBlock)
    largest(long long elements, const double *v, long long shift, double *partials,
            unsigned *ticket, double *result) {
  Totals<1, 1> total;
  forEachElement(elements, [&](long long at) { total.add(0, fabs(v[at])); });
  total.finish(partials, ticket, shift, result);
}

// A product in which zero outweighs an infinite factor.
__device__ __forceinline__ double priced(double multiplier, double price) {
  return multiplier == 0 ? 0 : multiplier * price;
}

extern "C" __global__ void __launch_bounds__(kBlock)
    residuals(const double *columnVectors, long long columnElements, const double *x,
              const double *aty, const double *rowVectors, long long rowElements, const double *y,
              const double *ax, long long shift, double *partials, unsigned *ticket,
              double *result) {
  enum {
    kObjective,
    kPrimalResidual,
    kRowObjective,
    kFiniteResidual,
    kFiniteObjective,
    kActiveResidual,
    kActiveObjective,
    kTotals
  };
  const Model columns{columnVectors, columnElements}, rows{rowVectors, rowElements};
  Totals<kTotals> totals;
  forEachElement(columnElements, [&](long long at) {
    const Coordinate c = columns.column(at);
    const double gradient = c.cost - aty[at];
    const double bound = calledOn(gradient, c.lower, c.upper);
    const bool finite = bounded(bound), active = x[at] == bound;
    totals.add(kObjective, c.cost * x[at]);
    totals.add(kFiniteResidual, finite ? 0 : gradient * gradient);
    totals.add(kFiniteObjective, finite ? priced(gradient, bound) : 0);
    totals.add(kActiveResidual, active ? 0 : gradient * gradient);
    totals.add(kActiveObjective, active ? priced(gradient, bound) : 0);
  });
  forEachElement(rowElements, [&](long long at) {
    const Coordinate c = rows.row(at);
    const double excess = ax[at] - clamped(ax[at], c.lower, c.upper);
    totals.add(kPrimalResidual, excess * excess);
    totals.add(kRowObjective, priced(y[at], calledOn(y[at], c.lower, c.upper)));
  });
  totals.finish(partials, ticket, shift, result);
}

// Runs a backend.Violations. The limits are a table of two rows: Floor, then Ceiling.
extern "C" __global__ void __launch_bounds__(kBlock)
    violations(const double *modelVectors, long long elements, long long rows, const double *z,
               const double *product, const double *sizes, const double *limits, long long shift,
               double *partials, unsigned *ticket, double *result) {
  enum { kFinitePriced, kActivePriced, kFiniteLargest, kActiveLargest, kTotals };
  const Model model{modelVectors, elements};
  const double floor = limits[scalarAt(0, shift)], ceiling = limits[scalarAt(1, shift)];
  Totals<kTotals, 2> totals;
  forEachElement(elements, [&](long long at) {
    const Coordinate c = rows ? model.row(at) : model.column(at);
    const double gradient = c.cost - product[at], bound = calledOn(gradient, c.lower, c.upper);
    const double violation =
        fabs(rows ? product[at] - clamped(product[at], c.lower, c.upper) : gradient);
    const double priced = violation * fabs(z[at]);
    const double relative = violation / (floor + fabs(c.cost) + smaller(sizes[at], ceiling));
    const bool finite = rows || !bounded(bound), active = !rows && z[at] != bound;
    totals.add(kFinitePriced, finite ? priced : 0);
    totals.add(kFiniteLargest, finite ? relative : 0);
    totals.add(kActivePriced, active ? priced : 0);
    totals.add(kActiveLargest, active ? relative : 0);
  });
  totals.finish(partials, ticket, shift, result);
}

extern "C" __global__ void __launch_bounds__(kBlock)
    rays(const double *columnVectors, long long columnElements, const double *x, const double *aty,
         const double *rowVectors, long long rowElements, const double *y, const double *ax,
         long long shift, double *partials, unsigned *ticket, double *result) {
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
extern "C" __global__ void __launch_bounds__(kBlock)
    trust_region(const double *columnVectors, long long columnElements, const double *x,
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
