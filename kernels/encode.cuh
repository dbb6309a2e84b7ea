// Stores the entries of each tile in the smallest format that holds them.
#pragma once

#include "cut.cuh"

// The twin of layout.Dictionary.
struct Dictionary {
  static constexpr int kValues = 4096, kSlotBits = 13, kAbsent = 0xffff;

  double values[kValues];
  unsigned short slots[1 << kSlotBits];

  __device__ __forceinline__ int find(double value) const {
    unsigned slot = __double_as_longlong(value) * 0x9e3779b97f4a7c15ull >> (64 - kSlotBits);
    while (slots[slot] != kAbsent && values[slots[slot]] != value) {
      slot = (slot + 1) % (1 << kSlotBits);
    }
    return slots[slot];
  }
};

// Compressed rows, as the first arguments of a kernel. An entry's value lies at its source,
// unless sources is null. Places gives the place of each of the first placed columns; any
// further ones, which are other ranks', stay in place.
#define SOURCE_PARAMETERS                                                                          \
  const long long *begin, const long long *end, const int *order, const int *columns,              \
      const double *values, const unsigned *sources, const int *places, long long placed
#define SOURCE                                                                                     \
  Source { {begin, end, order}, columns, values, sources, places, placed }

// A nonzero by its place on the device, or else padding.
struct Entry {
  double value;
  int column;
};

struct Source {
  RowRanges ranges;
  const int *columns;
  const double *values;
  const unsigned *sources;
  const int *places;
  long long placed;

  // Calls visit(at, entry, base) in every lane for each run of a draft's entries. The base
  // is the run's least column. At may lie beyond the tile's last entry.
  template <class Visit>
  __device__ __forceinline__ void forEachEntry(const Tile &draft, bool piece, int shift,
                                               Visit visit) const {
    constexpr int kNoColumn = 0x7fffffff;
    const int teamBits = draft.rows > 1 ? kWarpBits - shift : 0;
    const int team = laneInWarp() & ((1 << teamBits) - 1);
    long long first = draft.words;
    int length = piece ? draft.entries : 0;
    if (!piece && team < draft.rows) {
      const long long row = ranges.rowAt(draft.row + team);
      first = ranges.begin[row];
      length = ranges.length(row);
    }
#pragma unroll 1
    for (int run = 0; run < draft.entries; run += kWarp) {
      const int at = run + laneInWarp();
      Entry e{0, kNoColumn};
      if (at >> teamBits < length) {
        const long long k = first + (at >> teamBits);
        e.value = values[sources != nullptr ? sources[k] : k];
        if (e.value != 0) {
          e.column = columns[k] < placed ? places[columns[k]] : columns[k];
        }
      }
      visit(at, e, leastInWarp(e.column));
    }
  }
};

// What a warp reads in one round straddles no more sectors of 32 bytes than it must.
__device__ __forceinline__ long long aligned(long long bytes, int shift) {
  const int alignment = min(8 * kWarp >> shift, 32);
  return (bytes + alignment - 1) & -static_cast<long long>(alignment);
}

// The size of a tile's words, with their codes if those lie apart.
__device__ __forceinline__ long long wordBytes(const Tile &tile, int shift) {
  const long long each = tile.format < kPacked32 ? 2 : tile.format == kCoded32 ? 6 : 4;
  return aligned(each * tile.entries, shift);
}

// Gives each draft its format, with its least code in values. Of count drafts, those from
// rowTiles on are pieces. Sizes gets the bytes of each tile's bases, and then of its entries.
KERNEL_FOR(4)
choose_formats(SOURCE_PARAMETERS, const Dictionary *dictionary, Tile *drafts, long long rowTiles,
               long long count, long long shift, long long *sizes) {
  forEachWarp(count, [&](long long t) {
    Tile tile = drafts[t];
    if (tile.format == kPieceSums) {
      return;
    }
    int span = 0, least = Dictionary::kAbsent, most = 0;
    SOURCE.forEachEntry(tile, t >= rowTiles, shift, [&](int, Entry e, int base) {
      if (e.value != 0) {
        const int code = dictionary->find(e.value);
        span = max(span, e.column - base);
        least = min(least, code);
        most = max(most, code);
      }
    });
    const long long offsets = 1ll - leastInWarp(-span);
    most = -leastInWarp(-most);
    least = min(leastInWarp(least), most);
    if (laneInWarp() > 0) {
      return;
    }
    // The word of all ones is kept for padding.
    const int codeBits = 32 - __clz(most - least);
    if (most == Dictionary::kAbsent) {
      tile.format = offsets <= 0xffff ? kPlain16 : kPlain32;
    } else if (offsets << codeBits <= 0xffffffffll) {
      tile.format = offsets << codeBits <= 0xffff ? kPacked16 : kPacked32;
      tile.codeBits = codeBits;
    } else {
      tile.format = kCoded32;
    }
    tile.values = least;
    drafts[t] = tile;
    sizes[t] = 4 * ((tile.entries + kWarp - 1ll) / kWarp);
    sizes[count + t] =
        wordBytes(tile, shift) + (tile.plain() ? aligned(8ll * tile.entries, shift) : 0);
  });
}

// Writes the tiles, bases and entries of a matrix. The sizes have become offsets, which count
// from basesAt and from wordsAt. The dictionary's values lie just after the tiles.
KERNEL_FOR(4)
encode_tiles(SOURCE_PARAMETERS, const Dictionary *dictionary, const Tile *drafts,
             long long rowTiles, long long count, long long shift, const long long *offsets,
             char *matrix, long long sumsAt, long long basesAt, long long wordsAt) {
  forEachWarp(count, [&](long long t) {
    const Tile draft = drafts[t];
    Tile tile = draft;
    tile.bases = (basesAt + offsets[t]) / 4;
    tile.words = wordsAt + offsets[count + t];
    tile.values = tile.format == kPieceSums ? sumsAt + (8 * draft.values << shift)
                  : tile.plain()            ? tile.words + wordBytes(tile, shift)
                                            : count * sizeof(Tile) + 8 * draft.values;
    if (laneInWarp() == 0) {
      reinterpret_cast<Tile *>(matrix)[t] = tile;
    }
    if (tile.format == kPieceSums) {
      return;
    }
    unsigned short *shorts = reinterpret_cast<unsigned short *>(matrix + tile.words);
    SOURCE.forEachEntry(draft, t >= rowTiles, shift, [&](int at, Entry e, int base) {
      if (at >= tile.entries) {
        return;
      }
      if (laneInWarp() == 0) {
        reinterpret_cast<int *>(matrix)[tile.bases + at / kWarp] = base;
      }
      unsigned word = static_cast<unsigned>(e.column - base) << tile.codeBits;
      if (e.value == 0) {
        word = ~0u;
      } else if (tile.plain()) {
        reinterpret_cast<double *>(matrix + tile.values)[at] = e.value;
      } else if (const int code = dictionary->find(e.value) - draft.values;
                 tile.format == kCoded32) {
        shorts[2ll * tile.entries + at] = code;
      } else {
        word |= code;
      }
      if (tile.format < kPacked32) {
        shorts[at] = word;
      } else {
        reinterpret_cast<unsigned *>(shorts)[at] = word;
      }
    });
  });
}

// The inverse of encode_tiles, for one entry of a tile that has words.
__device__ __forceinline__ Entry decode(const char *matrix, const Tile &tile, int at) {
  const unsigned short *shorts = reinterpret_cast<const unsigned short *>(matrix + tile.words);
  const bool narrow = tile.format < kPacked32;
  const unsigned word = narrow ? shorts[at] : reinterpret_cast<const unsigned *>(shorts)[at];
  if (word == (narrow ? 0xffffu : ~0u)) {
    return {};
  }
  const int code = tile.plain()              ? at
                   : tile.format == kCoded32 ? shorts[2ll * tile.entries + at]
                                             : word & ((1u << tile.codeBits) - 1);
  const int base = reinterpret_cast<const int *>(matrix)[tile.bases + at / kWarp];
  return {reinterpret_cast<const double *>(matrix + tile.values)[code],
          base + static_cast<int>(word >> tile.codeBits)};
}
