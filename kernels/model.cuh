// The bounds, metric and costs of one side, and the projections that use them.
#pragma once

#include "matrix.cuh"

// The vectors of a side's model lie one after another in this order, each
// padded to a multiple of kWarp elements. The rows have no costs.
enum ModelVector { kLower, kUpper, kMetric, kCost, kModelVectors };

// Bit i of Tile::varies is set if vector i varies within the tile. Otherwise the
// tile's summary holds its one value. This further bit says that the bounds are
// equal throughout.
constexpr int kEqualities = 1 << kModelVectors;

// The model's values for one element.
struct Coordinate {
  double lower, upper, metric, cost;
};

struct Model {
  const double *vectors;
  long long elements;

  __device__ __forceinline__ const double *address(int vector, long long at) const {
    return vectors + vector * ((elements + kWarp - 1) & -static_cast<long long>(kWarp)) + at;
  }

  __device__ __forceinline__ double get(int vector, long long at) const {
    return *address(vector, at);
  }

  __device__ __forceinline__ Coordinate row(long long at) const {
    return {get(kLower, at), get(kUpper, at), get(kMetric, at), 0};
  }

  __device__ __forceinline__ Coordinate column(long long at) const {
    return {get(kLower, at), get(kUpper, at), get(kMetric, at), get(kCost, at)};
  }

  // Like row and column, but reads only the vectors that vary within the tile.
  // It chooses between addresses, so no load waits for another.
  __device__ __forceinline__ Coordinate summarised(bool costs, const double *summaries,
                                                   Place p) const {
    const double *summary = summaries + p.tile * kModelVectors;
    auto load = [&](int vector) {
      return __ldcs(p.varies >> vector & 1 ? address(vector, p.at) : summary + vector);
    };
    return {load(kLower), load(p.varies & kEqualities ? kLower : kUpper), load(kMetric),
            costs ? load(kCost) : 0};
  }
};

// Half of a PDHG step from x, where product is its entry of A'y.
__device__ __forceinline__ double columnStep(const Coordinate &c, double x, double product,
                                             double length) {
  return clamped(x - length * c.metric * (c.cost - product), c.lower, c.upper);
}

// Half of a PDHG step from y, where product is its entry of Ax.
__device__ __forceinline__ double rowStep(const Coordinate &c, double y, double product,
                                          double length) {
  const double step = length * c.metric;
  return clamped(y + step * (c.lower - product), 0, y + step * (c.upper - product));
}

// The bound that a multiplier of this sign calls on.
__device__ __forceinline__ double calledOn(double multiplier, double lower, double upper) {
  return multiplier > 0 ? lower : upper;
}

// The part of a change that a finite bound would stop.
__device__ __forceinline__ double blocked(double change, double lower, double upper) {
  return bounded(change < 0 ? lower : upper) || change != change ? change : 0;
}

// The twin of backend.Room.
__device__ __forceinline__ double roomOf(double v, double lower, double upper, double rounding) {
  return smaller(fabs(v), smaller(v - lower, upper - v)) + rounding * fabs(v);
}

// Sets Tile::varies and the summary of every tile, for a model of so many vectors.
KERNEL summarise(Tile *tiles, long long count, long long shift, const double *modelVectors,
                 long long elements, double *summaries, long long vectors) {
  const Model model{modelVectors, elements};
  const int lane = laneInWarp();
  forEachWarp(count, [&](long long t) {
    const long long first = static_cast<long long>(tiles[t].row) << shift;
    const long long at = lane >> shift < tiles[t].rows ? first + lane : first;
    int differs = model.get(kLower, at) != model.get(kUpper, at) ? kEqualities : 0;
    for (int i = 0; i < vectors; i++) {
      differs |= model.get(i, at) != model.get(i, first) ? 1 << i : 0;
    }
    for (int distance = kWarp / 2; distance > 0; distance /= 2) {
      differs |= __shfl_xor_sync(kAllLanes, differs, distance);
    }
    if (lane < vectors) {
      summaries[t * kModelVectors + lane] = model.get(lane, first);
    }
    if (lane == 0) {
      tiles[t].varies = differs ^ kEqualities;
    }
  });
}
