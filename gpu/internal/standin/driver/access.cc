// Checks every load and store of a kernel.
//
// Each word of memory remembers who wrote it last. Another thread of that block
// may touch it only after a barrier. Another block may do so only if the writer
// fenced before its block's atomic, and the reader's block fenced after its own.
// Words of device memory are 8 bytes long. One that takes a shorter store is split,
// for that launch, into parts of 2 bytes that each remember their writer.

#include "heap.h"
#include "machine.h"

#include <cuda.h>
#include <sys/mman.h>

#include <algorithm>
#include <span>
#include <utility>

namespace standin {
namespace {

// Who wrote: the block's serial number, the barriers that it had passed, the
// thread, and the fences that the thread had passed.
constexpr int kThreadAt = 6, kEpochAt = 16, kBlockAt = 32;
constexpr unsigned kFenceMask = (1 << kThreadAt) - 1, kMostFences = kFenceMask - 1;

unsigned threadOf(uint64_t writer) { return writer >> kThreadAt & (kMostThreads - 1); }

struct Thread {
  unsigned char fences;
  bool drew; // has run an atomic
  uint64_t fencedIn;
};

bool metering;
unsigned threadCount;
// The first writer of the launch, of the block, and since the last barrier.
uint64_t launchStart, blockStart, epoch;
// The thread of this block that first fenced after an atomic, or 0.
uint64_t acquirer;
Thread threads[kMostThreads];
// For each thread of each block so far, the fences that an atomic has followed.
std::vector<unsigned char> released;

struct SharedArray {
  std::vector<char> bytes;
  std::vector<uint64_t> writers; // for the first byte of each access
};

std::vector<SharedArray> sharedArrays;

// The writer of a split word. No thread passes so many fences.
uint64_t split() { return launchStart | kFenceMask; }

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
  if (at >= released.size() || released[at] <= (writer & kFenceMask) || acquirer == 0 ||
      !precedes(acquirer)) {
    fault(CUDA_ERROR_LAUNCH_FAILED, "race: no fences and atomics order another block's store");
  }
}

// An aligned access lies within one sector.
[[gnu::noinline]] void meter(size_t offset, Use use) {
  constexpr size_t kSector = 32;
  static long long &traffic = number("traffic");
  // For each sector, the last launch to read it and the last to write it.
  static auto *launches = reinterpret_cast<uint32_t (*)[2]>(
      reserve(kHeapBytes / kSector * 2 * sizeof(uint32_t), PROT_READ | PROT_WRITE));
  const uint32_t launch = launchStart >> kBlockAt;
  if (std::exchange(launches[offset / kSector][use == kStore], launch) != launch) {
    traffic += kSector;
  }
}

[[gnu::always_inline]] inline size_t checkBounds(u64 address, size_t size) {
  const size_t offset = address - heap.bytes;
  const Allocation *a =
      offset < kHeapBytes && heap.owners ? heap.owners[offset / kGranule] : nullptr;
  if (a == nullptr || offset + size > a->end || a->lentTo != launchStart) [[unlikely]] {
    fault(CUDA_ERROR_ILLEGAL_ADDRESS, "%zu bytes lie outside the allocations in the arguments",
          size);
  }
  if (offset % size != 0) [[unlikely]] {
    fault(CUDA_ERROR_MISALIGNED_ADDRESS, "%zu bytes are misaligned", size);
  }
  return offset;
}

// Checks an access within a word that this launch has written, or is to split.
[[gnu::noinline]] void checkWord(size_t offset, size_t size, Use use) {
  uint64_t &writer = heap.writers[offset / 8];
  if (writer != split() && (use != kStore || size == 8)) {
    return checkOrder(writer, use);
  }
  if (writer != split()) {
    std::fill_n(heap.partWriters + offset / 8 * 4, 4, std::exchange(writer, split()));
  }
  for (uint64_t &part : std::span(heap.partWriters + offset / 2, (size + 1) / 2)) {
    if (part >= launchStart) {
      checkOrder(part, use);
    }
    if (use == kStore) {
      part = self();
    }
  }
}

} // namespace

void beginLaunch(unsigned threads) {
  static long long &meterSetting = number("meter");
  metering = meterSetting != 0;
  threadCount = threads;
  launchStart = blockStart + (uint64_t{1} << kBlockAt);
  released.clear();
}

uintptr_t lend(uintptr_t address) {
  Allocation *a = ownerOf(address);
  if (a == nullptr) {
    return address; // a number, or an address that is a fault only if it is used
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

void fence() {
  Thread &t = threads[runningThread];
  t.fences = std::min(t.fences + 1u, kMostFences);
  t.fencedIn = epoch;
  if (t.drew && acquirer == 0) {
    acquirer = self();
  }
}

template <> u32 atomic_inc(u64 address, u32 limit) {
  u32 *counter = static_cast<u32 *>(global<sizeof limit, kLoad>(address));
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

template <int size, Use use> void *global(u64 address) {
  const size_t offset = checkBounds(address, size);
  for (size_t at = offset; at < offset + size; at += 8) {
    uint64_t &writer = heap.writers[at / 8];
    if (writer >= launchStart || (use == kStore && size < 8)) [[unlikely]] {
      checkWord(at, std::min(size, 8), use);
    }
    if (use == kStore && size >= 8) {
      writer = self();
    }
  }
  if (metering) [[unlikely]] {
    meter(offset, use);
  }
  return reinterpret_cast<void *>(address);
}

template <int size, Use use> void *shared(u64 address) {
  const size_t number = address >> kSharedNumberAt, bytes = uint16_t(address >> kSharedSizeAt);
  const long long offset = uint32_t(address) - static_cast<long long>(kSharedOrigin);
  if (offset < 0 || size_t(offset) + size > bytes) [[unlikely]] {
    fault(CUDA_ERROR_ILLEGAL_ADDRESS, "byte %lld lies outside its shared array", offset);
  }
  if (offset % size != 0) [[unlikely]] {
    fault(CUDA_ERROR_MISALIGNED_ADDRESS, "%d bytes are misaligned", size);
  }
  if (number >= sharedArrays.size() || sharedArrays[number].bytes.size() < bytes) [[unlikely]] {
    sharedArrays.resize(std::max(sharedArrays.size(), number + 1));
    sharedArrays[number] = {std::vector<char>(bytes), std::vector<uint64_t>(bytes)};
  }
  SharedArray &array = sharedArrays[number];
  uint64_t &writer = array.writers[offset];
  if (writer < blockStart && use != kStore) {
    fault(CUDA_ERROR_LAUNCH_FAILED, "shared memory is read before it is written");
  }
  if (writer >= epoch) {
    checkOrder(writer, use);
  }
  if (use == kStore) {
    writer = self();
  }
  return &array.bytes[offset];
}

#define ACCESSES(size)                                                                             \
  template void *global<size, kLoad>(u64);                                                         \
  template void *global<size, kReadOnlyLoad>(u64);                                                 \
  template void *global<size, kStore>(u64);                                                        \
  template void *shared<size, kLoad>(u64);                                                         \
  template void *shared<size, kStore>(u64);

ACCESSES(1)
ACCESSES(2)
ACCESSES(4)
ACCESSES(8)
ACCESSES(16)

void dividedByZero() { fault(CUDA_ERROR_LAUNCH_FAILED, "an integer is divided by zero"); }

} // namespace standin
