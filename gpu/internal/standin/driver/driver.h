// What the calls of the driver API share.
#pragma once

#pragma GCC visibility push(default)
#include <cuda.h>
#pragma GCC visibility pop

#include "machine.h"

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <thread>

extern "C" [[gnu::visibility("default")]] long long standin_get(const char *name);

namespace standin {

struct Context {
  int retained = 0;
  // After a kernel's fault, every call fails until the context is destroyed.
  std::optional<Failure> fault;
};

// Anything that a context owns. A handle is never used twice.
struct Object {
  Context *context = nullptr;
  virtual ~Object() = default;
};

extern std::map<uintptr_t, std::unique_ptr<Object>> objects;
extern thread_local std::vector<Context *> contextStack;

using Work = std::vector<std::function<void()>>;

struct Stream : Object {
  // Nothing runs until the stream is synchronised.
  Work queued;
  struct Capture {
    std::thread::id thread;
    Work work;
    bool invalidated;
  };
  std::optional<Capture> capture;
};

enum Rules {
  kAnyTime = 0,
  kAfterInit = 1,
  kInContext = 2 | kAfterInit,
  // The call is not allowed on a thread that is capturing.
  kOutsideCapture = 4 | kInContext,
  // The call lets go of something, and does so even if it reports a failure.
  kReleases = 8,
};

// Runs a call of the API under the one lock. The sequel runs only on success.
CUresult call(
    const char *name, int rules, const std::function<void()> &body,
    const std::function<void()> &sequel = [] {});

inline void require(bool condition, CUresult code, const char *detail) {
  if (!condition) {
    throw Failure{code, detail};
  }
}

uintptr_t adopt(std::unique_ptr<Object> object, uintptr_t handle = 0);

template <class Handle, class T> T &create(Handle *handle) {
  T *object = new T;
  *handle = reinterpret_cast<Handle>(adopt(std::unique_ptr<Object>(object)));
  return *object;
}

template <class T, class Handle> T &find(Handle handle) {
  const auto at = objects.find((uintptr_t)handle);
  T *object = at == objects.end() ? nullptr : dynamic_cast<T *>(at->second.get());
  require(object != nullptr && object->context == contextStack.back(), CUDA_ERROR_INVALID_HANDLE,
          "the handle is not a live one of this kind in the current context");
  return *object;
}

template <class T, class Handle> void destroy(Handle handle) {
  find<T>(handle);
  objects.erase((uintptr_t)handle);
}

void enqueue(CUstream stream, std::function<void()> work);

} // namespace standin
