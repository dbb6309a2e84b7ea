// Runs a grid with a fiber for each thread. Blocks run one after another in a
// shuffled order, as do the threads of a block between barriers. A warp that
// completes a shuffle runs on ahead of the others.

#include "machine.h"

#include <cuda.h>
#include <sys/mman.h>

#include <algorithm>
#include <bit>
#include <cstdarg>
#include <cstdio>
#include <numeric>
#include <optional>

#ifndef __x86_64__
#error "the stand-in's fibers are written for x86-64"
#endif

// Saves the caller's stack pointer in *from, and resumes the stack to.
extern "C" void standin_switch(void **from, void *to);
asm(R"(
.pushsection .text
.globl standin_switch
.hidden standin_switch
.p2align 4
standin_switch:
  push %rbp; push %rbx; push %r12; push %r13; push %r14; push %r15
  mov %rsp, (%rdi)
  mov %rsi, %rsp
  pop %r15; pop %r14; pop %r13; pop %r12; pop %rbx; pop %rbp
  ret
.popsection
)");

namespace standin {

unsigned standin_place[kCoordinates];

namespace {

char *stacks;

struct Warp {
  unsigned mask, arrived, round;
  // A lane may start the next shuffle before another has read this one.
  u32 values[2][kWarp];
};

struct Block {
  unsigned live, stacksUsed;
  void *suspended[kMostThreads]; // null until the thread starts
  unsigned short ready[kMostThreads], waiting[kMostThreads];
  unsigned readyCount, waitingCount;
  const char *barrierSite;
  Warp warps[kMostThreads / kWarp];
};

Block block;
const Launch *launch;
const u64 *arguments;
void *launcher;
std::optional<Failure> failure;
uint64_t randomState;

template <class T> void shuffleOrder(T *items, unsigned count) {
  for (; count > 1; count--) {
    randomState = randomState * 6364136223846793005u + 1442695040888963407u;
    std::swap(items[count - 1], items[(randomState >> 32) * count >> 32]);
  }
}

[[noreturn]] void leave(void *to) {
  void *abandoned;
  standin_switch(&abandoned, to);
  __builtin_unreachable();
}

// Picks the thread to run next, and returns its stack if it has started.
void *pick() {
  if (block.readyCount == 0) {
    if (block.waitingCount == block.live) {
      fault(CUDA_ERROR_LAUNCH_FAILED, "divergent barrier at %s: %u of %u threads reach it",
            block.barrierSite, block.waitingCount, launch->threads);
    }
    fault(CUDA_ERROR_LAUNCH_FAILED, "a shuffle waits for a lane that never joins it");
  }
  runningThread = block.ready[--block.readyCount];
  return block.suspended[runningThread];
}

// A thread that ends leaves its stack to the next one, if that has none.
[[noreturn]] void fiber() {
  for (;;) {
    launch->entry->run(arguments);
    if (--block.live == 0) {
      leave(launcher);
    }
    if (void *next = pick()) {
      leave(next);
    }
  }
}

void *newFiber() {
  // Staggering the tops keeps the stacks from sharing sets of the host's cache.
  const unsigned n = block.stacksUsed++;
  void **top = reinterpret_cast<void **>(stacks + (n + 1) * kStackBytes - n * 448 % 16384);
  top[-1] = nullptr;
  top[-2] = reinterpret_cast<void *>(fiber);
  return top - 8;
}

void yield() {
  const unsigned self = runningThread;
  void *next = pick();
  if (runningThread != self) {
    standin_switch(&block.suspended[self], next != nullptr ? next : newFiber());
  }
}

void runBlock(unsigned index) {
  standin_place[kBlock] = index;
  block.live = block.readyCount = launch->threads;
  block.stacksUsed = block.waitingCount = 0;
  std::fill_n(block.suspended, launch->threads, nullptr);
  std::iota(block.ready, block.ready + launch->threads, 0);
  shuffleOrder(block.ready, launch->threads);
  for (Warp &warp : block.warps) {
    warp.arrived = 0;
  }
  beginBlock();
  pick();
  standin_switch(&launcher, newFiber());
}

void prepareStacks() {
  if (stacks == nullptr) {
    stacks = reserve(kMostThreads * kStackBytes, PROT_READ | PROT_WRITE);
    for (unsigned n = 0; n < kMostThreads; n++) {
      mprotect(stacks + n * kStackBytes, 4096, PROT_NONE);
    }
  }
}

} // namespace

void fault(int code, const char *format, ...) {
  char cause[300], text[500];
  va_list values;
  va_start(values, format);
  vsnprintf(cause, sizeof cause, format, values);
  va_end(values);
  snprintf(text, sizeof text, "kernel %s, block %u, thread %u: %s", launch->entry->name,
           standin_place[kBlock], runningThread, cause);
  failure = Failure{code, text};
  leave(launcher);
}

void barrier(u32 id, const char *site) {
  if (id != 0) {
    fault(CUDA_ERROR_NOT_SUPPORTED, "the stand-in has only barrier 0");
  }
  if (block.waitingCount > 0 && site != block.barrierSite) {
    fault(CUDA_ERROR_LAUNCH_FAILED, "divergent barrier: threads wait at %s and at %s", site,
          block.barrierSite);
  }
  block.barrierSite = site;
  block.waiting[block.waitingCount++] = runningThread;
  if (block.waitingCount == launch->threads) {
    std::copy_n(block.waiting, launch->threads, block.ready);
    block.readyCount = launch->threads;
    block.waitingCount = 0;
    shuffleOrder(block.ready, launch->threads);
    passBarrier();
  }
  yield();
}

u32 shuffle(u32 value, u32 distance, u32 clamp, u32 mask) {
  if (clamp != kWarp - 1) {
    fault(CUDA_ERROR_NOT_SUPPORTED, "the stand-in shuffles only across a whole warp");
  }
  const unsigned lane = runningThread % kWarp, source = (lane ^ distance) % kWarp;
  Warp &warp = block.warps[runningThread / kWarp];
  if (!(mask >> lane & mask >> source & 1) || (warp.arrived != 0 && mask != warp.mask)) {
    fault(CUDA_ERROR_LAUNCH_FAILED, "a shuffle has the wrong mask %#x", mask);
  }
  u32 *values = warp.values[warp.round % 2];
  values[lane] = value;
  warp.mask = mask;
  warp.arrived |= 1u << lane;
  if (warp.arrived == mask) {
    unsigned short *lanes = block.ready + block.readyCount;
    for (; warp.arrived != 0; warp.arrived &= warp.arrived - 1) {
      block.ready[block.readyCount++] = runningThread - lane + std::countr_zero(warp.arrived);
    }
    shuffleOrder(lanes, std::popcount(mask));
    warp.round++;
  }
  yield();
  return values[source];
}

void run(const Launch &l) {
  static long long &seed = number("seed"), &kernels = number("kernels"),
                   &environment = number("envreg0");
  prepareStacks();
  randomState = static_cast<uint64_t>(seed) << 32 ^ kernels++;
  beginLaunch(l.threads);
  std::vector<u64> lent = l.arguments;
  std::ranges::transform(lent, lent.begin(), lend);
  launch = &l;
  standin_place[kBlockSize] = l.threads;
  standin_place[kGridSize] = l.blocks;
  standin_place[kEnvironment] = environment;
  arguments = lent.data();
  failure.reset();
  std::vector<unsigned> order(l.blocks);
  std::iota(order.begin(), order.end(), 0);
  shuffleOrder(order.data(), l.blocks);
  for (size_t i = 0; i < order.size() && !failure; i++) {
    runBlock(order[i]);
  }
  if (failure) {
    throw *failure;
  }
}

} // namespace standin
