// What translated PTX calls, and how it is enrolled. It includes no library header,
// so that a translation compiles quickly.
#pragma once

#define CAST __builtin_bit_cast

namespace standin {

// The types of PTX.
using pred = bool;
using s8 = signed char;
using s16 = short;
using s32 = int;
using s64 = long long;
using u8 = unsigned char;
using u16 = unsigned short;
using u32 = unsigned;
using u64 = unsigned long long;
using b8 = u8;
using b16 = u16;
using b32 = u32;
using b64 = u64;
using f32 = float;
using f64 = double;

// The special registers of the running thread.
enum Coordinate { kThread, kBlock, kBlockSize, kGridSize, kEnvironment, kCoordinates };
extern "C" [[gnu::visibility("hidden")]] unsigned standin_place[kCoordinates];

void barrier(u32 id, const char *site);
u32 shuffle(u32 value, u32 distance, u32 clamp, u32 mask);
void fence();

// Each checks an access, and returns where its bytes lie.
enum Use { kLoad, kReadOnlyLoad, kStore };
template <int size, Use use> void *global(u64 address);
template <int size, Use use> void *shared(u64 address);

// An address in shared memory carries its array's number and size above its offset,
// which starts in the middle of its range so that a negative index is seen as such.
constexpr int kSharedSizeAt = 32, kSharedNumberAt = 48;
constexpr u64 kSharedOrigin = u64{1} << (kSharedSizeAt - 1);

constexpr u64 sharedArray(u64 number, u64 bytes) {
  return number << kSharedNumberAt | bytes << kSharedSizeAt | kSharedOrigin;
}

// Only atomic_inc orders accesses between blocks, as the kernels' tickets do.
template <class T> T atomic_inc(u64 address, T limit);

template <class T> T atomic_add(u64 address, T value) {
  T &target = *static_cast<T *>(global<sizeof(T), kLoad>(address)), old = target;
  target += value;
  return old;
}

template <class T> T atomic_max(u64 address, T value) {
  T &target = *static_cast<T *>(global<sizeof(T), kLoad>(address)), old = target;
  target = old > value ? old : value;
  return old;
}

[[noreturn]] void dividedByZero();

template <class T> inline T divisor(T value) {
  if (value == 0) {
    dividedByZero();
  }
  return value;
}

// The hardware uses, and gives, only the upper half of a double.
inline f64 roughReciprocal(f64 value) {
  auto upperHalf = [](f64 v) { return CAST(f64, CAST(u64, v) >> 32 << 32); };
  return upperHalf(1 / upperHalf(value));
}

// A kernel, with the resources that ptxas gives it.
struct Entry {
  const char *name;
  void (*run)(const u64 *arguments);
  unsigned parameters, mostThreads, registers, sharedBytes;
};

bool enrol(const char *name, const char *ptx, const Entry *entries, int count);

} // namespace standin
