// The address space of device memory.
#pragma once

#include <cstddef>
#include <cstdint>

namespace standin {

constexpr size_t kHeapBytes = size_t{16} << 30;
// An allocation starts on a granule, and a free granule follows its last.
constexpr size_t kGranule = 64 << 10;

struct Allocation {
  size_t begin, end; // offsets in the heap
  uint64_t lentTo;   // the launch that may touch it
};

struct Heap {
  uintptr_t addresses;   // what the host is given
  uintptr_t bytes;       // what kernels are given
  uint64_t *writers;     // for each 8 bytes; see access.cc
  uint64_t *partWriters; // for each 2 bytes
  Allocation **owners;   // for each granule
};

extern Heap heap;

// Returns the allocation that a device address lies in or just past, if any.
Allocation *ownerOf(uintptr_t address);

} // namespace standin
