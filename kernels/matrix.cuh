// The pass over a sparse matrix that every product shares.
//
// A matrix is one allocation, which cut.cuh and encode.cuh fill: tiles, dictionary, the
// sums of pieces, bases and entries. A tile is the work of one warp. The lanes form teams of one
// lane for each member, and team t takes entries t, t + teams, t + 2 teams...
// So a warp reads the entries consecutively, and a team reads the members of
// the operand consecutively.
#pragma once

#include "grid.cuh"

// How a tile stores an entry. A word holds the entry's column, less the base of
// its run of kWarp entries, above Tile::codeBits bits of its code: the place of
// its value in the dictionary. A word of all ones is padding.
enum Format {
  kPacked16,  // a 16-bit word
  kPlain16,   // a 16-bit word and a double
  kPacked32,  // a 32-bit word
  kCoded32,   // a 32-bit word; the 16-bit codes follow the last word
  kPlain32,   // a 32-bit word and a double
  kPieceSums, // no word; the values are the results for the pieces of a split row
};

struct alignas(16) Tile {
  long long words, values; // in bytes from the start of the matrix
  unsigned bases;          // in ints from the start of the matrix
  int entries;             // with padding
  int row;                 // the first row
  unsigned char rows;      // team t has row + t, unless there is one row, which all share
  unsigned char format, codeBits;
  unsigned char varies; // see model.cuh

  __device__ __forceinline__ bool plain() const { return format == kPlain16 || format == kPlain32; }
};

// An element of the result, with its tile.
struct Place {
  long long at, tile;
  int varies;
};

// The rule of a product. A rule adds an entry to a total, and joins two totals.
struct Product {
  __device__ __forceinline__ double add(double total, double a, double v) const {
    return fma(a, v, total);
  }
  __device__ __forceinline__ double join(double a, double b) const { return a + b; }
};

// The entries that a lane loads before it uses any, to hide the latency of memory.
constexpr int kInFlight = 4;

// Folds a team's entries of a tile. The operand points at the lane's own member.
// The matrix is read once, so it is streamed past the operand in the caches.
template <class Word, class Rule>
__device__ __forceinline__ double foldEntries(const char *matrix, const Tile &tile, int shift,
                                              const double *operand, Rule rule) {
  constexpr Word kPadding = static_cast<Word>(~0u);
  const Word *words = reinterpret_cast<const Word *>(matrix + tile.words);
  const unsigned short *codes = reinterpret_cast<const unsigned short *>(words + tile.entries);
  const int *bases = reinterpret_cast<const int *>(matrix) + tile.bases;
  const double *values = reinterpret_cast<const double *>(matrix + tile.values);
  const bool plain = tile.format == (sizeof(Word) == 2 ? kPlain16 : kPlain32);
  const bool coded = sizeof(Word) == 4 && tile.format == kCoded32;
  const unsigned codeMask = (1u << tile.codeBits) - 1;
  const unsigned width = 1 << shift, teams = kWarp >> shift;

  double total = 0;
#pragma unroll 1
  for (int first = laneInWarp() >> shift; first < tile.entries; first += kInFlight * teams) {
    unsigned word[kInFlight], base[kInFlight];
    double a[kInFlight], v[kInFlight];
#pragma unroll
    for (int i = 0; i < kInFlight; i++) {
      const unsigned entry = first + i * teams;
      const bool stored = entry < static_cast<unsigned>(tile.entries);
      word[i] = stored ? __ldcs(words + entry) : kPadding;
      base[i] = stored ? __ldg(bases + entry / kWarp) : 0;
    }
#pragma unroll
    for (int i = 0; i < kInFlight; i++) {
      const unsigned long long column = base[i] + (word[i] >> tile.codeBits);
      v[i] = word[i] != kPadding ? __ldg(operand + column * width) : 0;
    }
    if (plain) {
#pragma unroll
      for (int i = 0; i < kInFlight; i++) {
        a[i] = word[i] != kPadding ? __ldcs(values + first + i * teams) : 0;
      }
    } else {
      unsigned code[kInFlight];
#pragma unroll
      for (int i = 0; i < kInFlight; i++) {
        code[i] =
            coded && word[i] != kPadding ? __ldcs(codes + first + i * teams) : word[i] & codeMask;
      }
#pragma unroll
      for (int i = 0; i < kInFlight; i++) {
        a[i] = word[i] != kPadding ? __ldg(values + code[i]) : 0;
      }
    }
#pragma unroll
    for (int i = 0; i < kInFlight; i++) {
      total = rule.add(total, a[i], v[i]);
    }
  }
  return total;
}

template <class Rule>
__device__ __forceinline__ double foldTile(const char *matrix, const Tile &tile, int shift,
                                           const double *operand, Rule rule) {
  if (tile.format < kPacked32) {
    return foldEntries<unsigned short>(matrix, tile, shift, operand, rule);
  }
  if (tile.format < kPieceSums) {
    return foldEntries<unsigned>(matrix, tile, shift, operand, rule);
  }
  const double *sums = reinterpret_cast<const double *>(matrix + tile.values);
  double total = 0;
#pragma unroll 4
  for (int at = laneInWarp(); at < tile.entries << shift; at += kWarp) {
    total = rule.join(total, __ldg(sums + at));
  }
  return total;
}

// The lane's element of the result of tile t, if it is an owner.
__device__ __forceinline__ Place placeIn(const Tile &tile, long long t, int shift) {
  return {(static_cast<long long>(tile.row) << shift) + laneInWarp(), t, tile.varies};
}

__device__ __forceinline__ bool isOwner(const Tile &tile, int shift) {
  return laneInWarp() >> shift < tile.rows;
}

// Folds a tile's rows over the operand, which points at the lane's own member. Every lane must
// call it, and each owner gets its total.
template <class Rule>
__device__ __forceinline__ double foldRow(const char *matrix, const Tile &tile, int shift,
                                          const double *operand, Rule rule) {
  double total = foldTile(matrix, tile, shift, operand, rule);
  if (tile.rows == 1) {
#pragma unroll 1
    for (int distance = kWarp / 2; distance >= 1 << shift; distance /= 2) {
      total = rule.join(total, __shfl_xor_sync(kAllLanes, total, distance));
    }
  }
  return total;
}

// Folds the rows of tiles [from, to) over the operand. For each element of the
// result it calls load(place) before the fold, so that those loads overlap it,
// and store(at, loaded, total) after.
template <class Rule, class Load, class Store>
__device__ __forceinline__ void forEachRow(const char *matrix, long long from, long long to,
                                           int shift, const double *operand, Rule rule, Load load,
                                           Store store) {
  operand += ownMember(shift);
  for (long long t = from + warpInGrid(); t < to; t += warpsInGrid()) {
    const Tile tile = reinterpret_cast<const Tile *>(matrix)[t];
    const bool owner = isOwner(tile, shift);
    const Place place = placeIn(tile, t, shift);
    decltype(load(place)) loaded{};
    if (owner) {
      loaded = load(place);
    }
    const double total = foldRow(matrix, tile, shift, operand, rule);
    if (owner) {
      store(place.at, loaded, total);
    }
  }
}
