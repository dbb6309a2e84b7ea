// What compiled kernels call, and how they are enrolled. It includes no C++ library
// header, whose instrumented functions the linker might give to the driver.
#pragma once

namespace standin {

struct Index {
  unsigned x;
};

// The running thread's place. It never changes as far as that thread can tell.
enum Coordinate { kThread, kBlock, kBlockSize, kGridSize, kCoordinates };
extern "C" [[gnu::visibility("hidden")]] unsigned standin_place[kCoordinates];

// The compiler inserts no check before a load in assembly.
template <Coordinate which> [[gnu::always_inline]] inline Index place() {
  unsigned value;
  asm("movl standin_place+%c1(%%rip), %0" : "=r"(value) : "i"(4 * which));
  return {value};
}

void barrier(const char *site);
unsigned long long shuffle(unsigned mask, unsigned long long bits, int distance);
void fence();
unsigned increment(unsigned *counter, unsigned limit);
template <int size, bool readOnly> unsigned long long loadGlobal(const void *address);

template <class To, class From> inline To recast(From from) {
  To to{};
  __builtin_memcpy(&to, &from, sizeof to < sizeof from ? sizeof to : sizeof from);
  return to;
}

// A kernel's signature has a letter for each parameter: pointer, integer or double.
struct Entry {
  const char *name, *signature;
  void (*run)(const unsigned long long *arguments);
};

bool enrol(Entry entry);

template <class T> constexpr char kLetter = '?';
template <class T> constexpr char kLetter<T *> = 'p';
template <> inline constexpr char kLetter<long long> = 'i';
template <> inline constexpr char kLetter<double> = 'd';

template <auto kernel> struct Host;

template <class... Parameters, void (*kernel)(Parameters...)> struct Host<kernel> {
  static constexpr char signature[] = {kLetter<Parameters>..., '\0'};

  template <int... i>
  [[gnu::no_sanitize_thread]] static void call(const unsigned long long *arguments) {
    kernel(__builtin_bit_cast(Parameters, arguments[i])...);
  }

  static bool enrol(const char *name) {
    return standin::enrol({name, signature, call<__integer_pack(int{sizeof...(Parameters)})...>});
  }
};

} // namespace standin
