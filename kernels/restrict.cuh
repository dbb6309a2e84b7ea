// Takes a submatrix out of a matrix's tiles as compressed rows, and copies vectors between the
// two. The kept rows and columns are numbered in the order of the model.
#pragma once

#include "encode.cuh"

// Counts 1 for each entry, in the order of the model, that some member keeps.
KERNEL restrict_mark(const double *keep, const int *order, long long size, long long shift,
                     long long *counts) {
  forEachElement(size, [&](long long place) {
    bool kept = false;
#pragma unroll 1
    for (long long at = place << shift; at < (place + 1) << shift; at++) {
      kept |= keep[at] != 0;
    }
    counts[order[place]] = kept;
  });
}

// With those counts as offsets, gives each place its number, or -1. Origins is the inverse.
KERNEL restrict_number(const long long *offsets, const int *order, long long size, int *numbers,
                       int *origins) {
  forEachElement(size, [&](long long place) {
    const long long number = offsets[order[place]];
    const bool kept = offsets[order[place] + 1] > number;
    numbers[place] = kept ? number : -1;
    if (kept) {
      origins[number] = place;
    }
  });
}

// Each lane of each of count tiles takes one row, or a share of the tile's only row. With null
// for the columns, this counts its kept entries in the table. Once those counts are offsets, it
// writes the entries. A piece does not know its row, and is taken even if that is not kept.
KERNEL restrict_entries(const char *matrix, long long rowTiles, long long count, long long shift,
                        const int *rowNumbers, const int *columnNumbers, long long *table,
                        int *columns, double *values) {
  forEachWarp(count, [&](long long t) {
    const Tile tile = reinterpret_cast<const Tile *>(matrix)[t];
    const int lane = laneInWarp(), team = tile.rows > 1 ? lane : 0;
    if (tile.format == kPieceSums || team >= tile.rows ||
        (t < rowTiles && rowNumbers[tile.row + team] < 0)) {
      return;
    }
    const int share = (tile.entries + kWarp - 1) / kWarp;
    const int first = tile.rows > 1 ? lane : lane * share;
    const int last = tile.rows > 1 ? tile.entries : min(first + share, tile.entries);
    long long next = table[t * kWarp + lane];
#pragma unroll 1
    for (int at = first; at < last; at += tile.rows > 1 ? kWarp >> shift : 1) {
      const Entry e = decode(matrix, tile, at);
      if (e.value == 0 || columnNumbers[e.column] < 0) {
        continue;
      }
      if (columns != nullptr) {
        columns[next] = columnNumbers[e.column];
        values[next] = e.value;
      }
      next++;
    }
    if (columns == nullptr) {
      table[t * kWarp + lane] = next;
    }
  });
}

// Finds where each kept row lies among those entries.
KERNEL restrict_rows(const char *matrix, long long rowTiles, long long shift, long long sumsAt,
                     const int *rowNumbers, const long long *offsets, long long *begin,
                     long long *end) {
  forEachWarp(rowTiles, [&](long long t) {
    const Tile tile = reinterpret_cast<const Tile *>(matrix)[t];
    const int lane = laneInWarp(), row = lane < tile.rows ? rowNumbers[tile.row + lane] : -1;
    long long first = t * kWarp + lane, lanes = tile.rows > 1 ? 1 : kWarp;
    if (tile.format == kPieceSums) {
      first = (rowTiles + ((tile.values - sumsAt) >> (3 + shift))) * kWarp;
      lanes *= tile.entries;
    }
    if (row >= 0) {
      begin[row] = offsets[first];
      end[row] = offsets[first + lanes];
    }
  });
}

// Copies a vector of the submatrix from the whole one, or back to it.
KERNEL restrict_copy(long long elements, long long shift, const int *order, const int *origins,
                     double *part, double *whole, long long back) {
  forEachElement(elements, [&](long long at) {
    const long long origin = origins[order[at >> shift]];
    copyEitherWay(part[at], whole[(origin << shift) + ownMember(shift)], back);
  });
}
