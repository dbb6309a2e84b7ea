// The simulated device: its memory, and the running of one grid at a time.
#pragma once

#include "runtime.h"

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

namespace standin {

// A failed call or kernel. The code is a CUresult.
struct Failure {
  int code;
  std::string detail;
};

// A setting or a counter, by name. See control.cc.
long long &number(const std::string &name);

// Device addresses lie in a range that the host cannot touch. Each allocation
// starts as NaN, and has unmapped room on either side.
uintptr_t allocate(size_t bytes);
void release(uintptr_t address);
// Returns where the bytes really lie, or fails unless one allocation holds them.
char *resolve(uintptr_t address, size_t bytes);

struct Launch {
  const Entry *entry;
  std::vector<u64> arguments;
  unsigned blocks, threads;
};

// Runs every thread of a grid, or throws the first fault.
void run(const Launch &launch);

// Ends the running kernel.
[[noreturn, gnu::format(printf, 2, 3)]] void fault(int code, const char *format, ...);

// What grid.cc tells access.cc. A kernel may touch only the allocations that its
// arguments point into; lend returns the argument that it is to use.
void beginLaunch(unsigned threads);
uintptr_t lend(uintptr_t address);
void beginBlock();
void passBarrier();

constexpr unsigned kWarp = 32, kMostThreads = 1024;
constexpr size_t kStackBytes = 64 << 10;

inline unsigned &runningThread = standin_place[kThread];

char *reserve(size_t bytes, int protection);

} // namespace standin
