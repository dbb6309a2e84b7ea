#include "heap.h"
#include "machine.h"

#include <cuda.h>
#include <sys/mman.h>

#include <algorithm>
#include <cstring>

namespace standin {

Heap heap;

namespace {

// Addresses are not used again while any allocation lives.
size_t top, allocations;

size_t granulesEnd(size_t end) { return end / kGranule + 1; }

} // namespace

char *reserve(size_t bytes, int protection) {
  void *range =
      mmap(nullptr, bytes, protection, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (range == MAP_FAILED) {
    throw Failure{CUDA_ERROR_OUT_OF_MEMORY, "the host refuses the stand-in its address space"};
  }
  return static_cast<char *>(range);
}

uintptr_t allocate(size_t bytes) {
  constexpr int kWritable = PROT_READ | PROT_WRITE;
  if (heap.owners == nullptr) {
    heap = {reinterpret_cast<uintptr_t>(reserve(kHeapBytes, PROT_NONE)),
            reinterpret_cast<uintptr_t>(reserve(kHeapBytes, kWritable)),
            reinterpret_cast<uint64_t *>(reserve(kHeapBytes, kWritable)),
            reinterpret_cast<uint64_t *>(reserve(4 * kHeapBytes, kWritable)),
            new Allocation *[kHeapBytes / kGranule]()};
  }
  const size_t begin = (allocations == 0 ? 0 : top) + kGranule;
  if (bytes > kHeapBytes || begin + bytes + 2 * kGranule > kHeapBytes) {
    throw Failure{CUDA_ERROR_OUT_OF_MEMORY, "the stand-in has run out of addresses"};
  }
  const size_t end = granulesEnd(begin + bytes);
  std::fill(heap.owners + begin / kGranule, heap.owners + end,
            new Allocation{begin, begin + bytes, 0});
  std::memset(reinterpret_cast<char *>(heap.bytes + begin), 0xff, bytes);
  top = end * kGranule;
  allocations++;
  return heap.addresses + begin;
}

void release(uintptr_t address) {
  const Allocation *a = ownerOf(address);
  std::fill(heap.owners + a->begin / kGranule, heap.owners + granulesEnd(a->end), nullptr);
  madvise(reinterpret_cast<char *>(heap.bytes + a->begin), a->end - a->begin, MADV_DONTNEED);
  madvise(heap.writers + a->begin / 8, a->end - a->begin, MADV_DONTNEED);
  madvise(heap.partWriters + a->begin / 2, 4 * (a->end - a->begin), MADV_DONTNEED);
  delete a;
  allocations--;
}

Allocation *ownerOf(uintptr_t address) {
  const size_t offset = address - heap.addresses;
  return heap.owners != nullptr && offset < kHeapBytes ? heap.owners[offset / kGranule] : nullptr;
}

char *resolve(uintptr_t address, size_t bytes) {
  const Allocation *a = ownerOf(address);
  const size_t offset = address - heap.addresses;
  if (a == nullptr || bytes > kHeapBytes || offset + bytes > a->end) {
    throw Failure{CUDA_ERROR_INVALID_VALUE, "the range does not lie in one device allocation"};
  }
  return reinterpret_cast<char *>(heap.bytes + offset);
}

} // namespace standin
