// Orders the rows of a matrix and cuts them into tiles, from their lengths alone.
//
// Short rows share a tile, in which each has a team of lanes. A longer row has a tile to
// itself. A very long row is split into pieces with a tile each, and its own tile adds up
// their sums.
#pragma once

#include "matrix.cuh"

// The most entries of a row that shares a tile.
constexpr int kShortRow = 32;
// The rows of each length up to kShortRow are a class, and all longer ones another.
constexpr int kLengthClasses = kShortRow + 2;
// The number of consecutive rows that are sorted together. A larger window leaves less
// padding, but scatters the entries that a warp gathers.
constexpr int kWindow = 1024;

// Where the entries of each row lie. Order gives the row at each place of a vector; if
// it is null, every row stays in place.
struct RowRanges {
  const long long *begin, *end;
  const int *order;

  __device__ __forceinline__ long long rowAt(long long place) const {
    return order != nullptr ? order[place] : place;
  }
  __device__ __forceinline__ int length(long long row) const { return end[row] - begin[row]; }
};

// Orders each window's rows from long to short, so that those of a tile need little
// padding. Rows of one class keep their order, and with it their locality. A thread
// places one class of one window. Places is the inverse of order.
KERNEL order_rows(const long long *begin, const long long *end, long long rows, int *order,
                  int *places, int *longest) {
  const RowRanges ranges{begin, end, nullptr};
  forEachElement((rows + kWindow - 1) / kWindow * kLengthClasses, [&](long long task) {
    const unsigned window = static_cast<unsigned>(task) / kLengthClasses;
    const int ownClass = task - window * kLengthClasses;
    const int first = window * kWindow, last = min(first + static_cast<long long>(kWindow), rows);
    auto classOf = [&](int row) { return min(ranges.length(row), kShortRow + 1); };
    int place = first, left = 0, most = 0;
    for (int row = first; row < last; row++) {
      place += classOf(row) > ownClass;
      left += classOf(row) == ownClass;
    }
    for (int row = first; left > 0; row++) {
      if (classOf(row) == ownClass) {
        most = max(most, ranges.length(row));
        order[place] = row;
        places[row] = place++;
        left--;
      }
    }
    atomicMax(longest, most);
  });
}

// The long rows' tiles come first, so that a kernel does not end by waiting for one.
enum TileKind { kLongTile, kShortTile, kPieceTile, kTileKinds };

// Cuts the rows, in groups of one for each team, which aligns a tile's vectors. A row of
// more than whole entries is split into pieces of at least piece, a multiple of kWarp.
//
// The table has a row for each TileKind and a column for each group. With null for the
// drafts, this counts the tiles in it. Once those counts are offsets, it writes a draft
// of each tile. A piece's words are then the number of its first entry, and a split row's
// values the number of its first piece.
KERNEL cut_tiles(const long long *begin, const long long *end, const int *order, long long rows,
                 long long shift, long long whole, long long piece, long long *table,
                 Tile *drafts) {
  const RowRanges ranges{begin, end, order};
  const int teams = kWarp >> shift;
  const long long groups = ((rows << shift) + kWarp - 1) / kWarp;
  forEachElement(groups, [&](long long group) {
    long long next[kTileKinds];
#pragma unroll
    for (int kind = 0; kind < kTileKinds; kind++) {
      next[kind] = table[kind * groups + group];
    }
    auto add = [&](TileKind kind, const Tile &tile) {
      if (drafts != nullptr) {
        drafts[next[kind]] = tile;
      }
      next[kind]++;
    };
    const long long firstPiece = drafts != nullptr ? table[kPieceTile * groups] : 0;
    const long long last = min((group + 1) * teams, rows);
    for (long long place = group * teams; place < last;) {
      const long long row = ranges.rowAt(place);
      const int length = ranges.length(row);
      Tile tile{0, 0, 0, length, static_cast<int>(place++), 1};
      if (length <= kShortRow) {
        for (; place < last && ranges.length(ranges.rowAt(place)) <= kShortRow; place++) {
          tile.entries = max(tile.entries, ranges.length(ranges.rowAt(place)));
          tile.rows++;
        }
        tile.entries *= tile.rows > 1 ? teams : 1;
        add(kShortTile, tile);
        continue;
      }
      if (length > whole) {
        // From √n on, adding the sums takes no longer than a piece does.
        long long size = piece;
        while (size * size < length) {
          size *= 2;
        }
        tile.format = kPieceSums;
        tile.values = next[kPieceTile] - firstPiece;
        tile.entries = 0;
#pragma unroll 1
        for (long long from = 0; from < length; from += size) {
          add(kPieceTile, {begin[row] + from, 0, 0, static_cast<int>(min(size, length - from)),
                           static_cast<int>(tile.values) + tile.entries++, 1});
        }
      }
      add(kLongTile, tile);
    }
    if (drafts == nullptr) {
#pragma unroll
      for (int kind = 0; kind < kTileKinds; kind++) {
        table[kind * groups + group] = next[kind];
      }
    }
  });
}
