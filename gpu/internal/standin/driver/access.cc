// Checks every load and store of a kernel.
//
// Each word of memory remembers who wrote it last. Another thread of that block
// may touch it only after a barrier. Another block may do so only if the writer
// fenced before its block's atomic, and the reader's block fenced after its own.
// Words of device memory are 8 bytes long, so two threads may not write within one.

#include "heap.h"
#include "machine.h"

#include <cuda.h>

#include <algorithm>
#include <cstring>
#include <unordered_set>

// The linker's marks. A __shared__ variable is a static one, so it lies in .bss.
extern "C" [[gnu::visibility("hidden")]] char __ehdr_start[], __bss_start[], _end[];

namespace standin {
namespace {

// Who wrote: the block's serial number, the barriers that it had passed, the
// thread, and the fences that the thread had passed.
constexpr int kThreadAt = 6, kEpochAt = 16, kBlockAt = 32;
constexpr unsigned kMostFences = (1 << kThreadAt) - 1;

unsigned threadOf(uint64_t writer) { return writer >> kThreadAt & (kMostThreads - 1); }

struct Thread {
  unsigned char fences;
  bool drew; // has run an atomic
  uint64_t fencedIn;
};

bool running, metering;
unsigned threadCount;
// The first writer of the launch, of the block, and since the last barrier.
uint64_t launchStart, blockStart, epoch;
// The thread of this block that first fenced after an atomic, or 0.
uint64_t acquirer;
Thread threads[kMostThreads];
// For each thread of each block so far, the fences that an atomic has followed.
std::vector<unsigned char> released;
std::vector<uint64_t> sharedWriters;
std::unordered_set<size_t> sectors;

enum Use { kLoad, kReadOnlyLoad, kStore };

uint64_t self() { return epoch | runningThread << kThreadAt | threads[runningThread].fences; }

bool precedes(uint64_t writer) { return writer < epoch || threadOf(writer) == runningThread; }

[[gnu::noinline]] void checkOrder(uint64_t writer, Use use) {
  if (use == kReadOnlyLoad) {
    fault(CUDA_ERROR_LAUNCH_FAILED, "race: __ldg reads what this launch writes");
  }
  if (writer >= blockStart) {
    if (!precedes(writer)) {
      fault(CUDA_ERROR_LAUNCH_FAILED, "race: no barrier follows a store by thread %u",
            threadOf(writer));
    }
    return;
  }
  const size_t at = ((writer - launchStart) >> kBlockAt) * threadCount + threadOf(writer);
  if (at >= released.size() || released[at] <= (writer & kMostFences) || acquirer == 0 ||
      !precedes(acquirer)) {
    fault(CUDA_ERROR_LAUNCH_FAILED, "race: no fences and atomics order another block's store");
  }
}

[[gnu::noinline]] void meter(size_t offset, size_t size, Use use) {
  for (size_t sector = offset / 32; sector <= (offset + size - 1) / 32; sector++) {
    sectors.insert(2 * sector + (use == kStore));
  }
}

[[gnu::always_inline]] inline size_t checkBounds(const void *address, size_t size) {
  const size_t offset = reinterpret_cast<uintptr_t>(address) - heap.bytes;
  const Allocation *a =
      offset < kHeapBytes && heap.owners ? heap.owners[offset / kGranule] : nullptr;
  if (a == nullptr || offset + size > a->end || a->lentTo != launchStart) [[unlikely]] {
    fault(CUDA_ERROR_ILLEGAL_ADDRESS, "%zu bytes lie outside the allocations in the arguments",
          size);
  }
  if (offset & (std::min<size_t>(size & -size, 8) - 1)) [[unlikely]] {
    fault(CUDA_ERROR_MISALIGNED_ADDRESS, "%zu bytes are misaligned", size);
  }
  return offset;
}

[[gnu::always_inline]] inline void checkGlobal(const void *address, size_t size, Use use) {
  const size_t offset = checkBounds(address, size);
  for (size_t i = 0; i < (size + 7) / 8; i++) {
    uint64_t &writer = heap.writers[offset / 8 + i];
    if (writer >= launchStart) [[unlikely]] {
      checkOrder(writer, use);
    }
    if (use == kStore) {
      writer = self();
    }
  }
  if (metering) [[unlikely]] {
    meter(offset, size, use);
  }
}

[[gnu::always_inline]] inline void check(const void *pointer, size_t size, Use use) {
  const char *address = static_cast<const char *>(pointer);
  if (static_cast<size_t>(address - stacks) < kMostThreads * kStackBytes || !running) {
    return;
  }
  if (address < __ehdr_start || address >= _end || (address < __bss_start && use == kStore)) {
    return checkGlobal(address, size, use);
  }
  if (address >= __bss_start) {
    uint64_t &writer = sharedWriters[address - __bss_start];
    if (writer < blockStart && use != kStore) {
      fault(CUDA_ERROR_LAUNCH_FAILED, "shared memory is read before it is written");
    }
    if (writer >= epoch) {
      checkOrder(writer, use);
    }
    if (use == kStore) {
      writer = self();
    }
  }
}

} // namespace

void beginLaunch(unsigned threads) {
  static long long &meterSetting = number("meter");
  running = true;
  metering = meterSetting != 0;
  threadCount = threads;
  launchStart = blockStart + (uint64_t{1} << kBlockAt);
  released.clear();
  sharedWriters.resize(_end - __bss_start);
}

uintptr_t lend(uintptr_t address) {
  Allocation *a = ownerOf(address);
  if (a == nullptr) {
    return address; // a fault only if it is used
  }
  a->lentTo = launchStart;
  return address - heap.addresses + heap.bytes;
}

void beginBlock() {
  epoch = blockStart += uint64_t{1} << kBlockAt;
  acquirer = 0;
  std::fill_n(threads, threadCount, Thread{});
}

void passBarrier() {
  if (((epoch += 1 << kEpochAt) ^ blockStart) >> kBlockAt != 0) {
    fault(CUDA_ERROR_NOT_SUPPORTED, "the stand-in counts at most 65535 barriers in a block");
  }
}

void endLaunch() {
  running = false;
  if (metering) {
    number("traffic") += 32 * sectors.size();
    sectors.clear();
  }
}

void fence() {
  Thread &t = threads[runningThread];
  t.fences = std::min(t.fences + 1u, kMostFences);
  t.fencedIn = epoch;
  if (t.drew && acquirer == 0) {
    acquirer = self();
  }
}

unsigned increment(unsigned *counter, unsigned limit) {
  checkBounds(counter, sizeof *counter);
  const size_t first = ((blockStart - launchStart) >> kBlockAt) * threadCount;
  released.resize(first + threadCount);
  for (unsigned t = 0; t < threadCount; t++) {
    if (t == runningThread || threads[t].fencedIn < epoch) {
      released[first + t] = threads[t].fences;
    }
  }
  threads[runningThread].drew = true;
  const unsigned old = *counter;
  *counter = old >= limit ? 0 : old + 1;
  return old;
}

template <int size, bool readOnly> unsigned long long loadGlobal(const void *address) {
  checkGlobal(address, size, readOnly ? kReadOnlyLoad : kLoad);
  unsigned long long bits = 0;
  std::memcpy(&bits, address, size);
  return bits;
}

#define ACCESSES(size)                                                                             \
  template unsigned long long loadGlobal<size, false>(const void *);                               \
  template unsigned long long loadGlobal<size, true>(const void *);                                \
  extern "C" void __tsan_read##size(const void *address) { check(address, size, kLoad); }          \
  extern "C" void __tsan_write##size(const void *address) { check(address, size, kStore); }

ACCESSES(1)
ACCESSES(2)
ACCESSES(4)
ACCESSES(8)

extern "C" {
void __tsan_read16(const void *address) { check(address, 16, kLoad); }
void __tsan_write16(const void *address) { check(address, 16, kStore); }
void __tsan_read_range(const void *address, size_t size) { check(address, size, kLoad); }
void __tsan_write_range(const void *address, size_t size) { check(address, size, kStore); }
void __tsan_init() {}

void __ubsan_handle_out_of_bounds(void *, long index) {
  fault(CUDA_ERROR_ILLEGAL_ADDRESS, "index %ld lies outside its array", index);
}
}

} // namespace standin
