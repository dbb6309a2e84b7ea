// The rules that every call obeys, and the settings and counters for tests.
// Package standin describes them.

#include "driver.h"

#include <chrono>
#include <cstdlib>
#include <mutex>
#include <sstream>

namespace standin {

std::map<uintptr_t, std::unique_ptr<Object>> objects;
thread_local std::vector<Context *> contextStack;

namespace {

std::mutex mutex;
const char *injected = "";
thread_local Failure lastFailure;

std::map<std::string, long long> initialNumbers() {
  std::map<std::string, long long> numbers{{"devices", 1},           {"memory", 4LL << 30},
                                           {"multiprocessors", 108}, {"major", 8},
                                           {"reported", 100},        {"version", 12060}};
  const char *settings = std::getenv("STANDIN");
  std::istringstream text(settings != nullptr ? settings : "");
  for (std::string name, value; getline(text, name, '=') && getline(text, value, ',');) {
    numbers[name] = std::atoll(value.c_str());
  }
  return numbers;
}

void forbidCapture() {
  for (auto &[handle, object] : objects) {
    auto *stream = dynamic_cast<Stream *>(object.get());
    if (stream && stream->capture && stream->capture->thread == std::this_thread::get_id()) {
      stream->capture->invalidated = true;
      throw Failure{CUDA_ERROR_STREAM_CAPTURE_UNSUPPORTED,
                    "the call is not allowed during capture"};
    }
  }
}

void obey(const char *name, int rules, const std::function<void()> &body) {
  auto has = [&](Rules rule) { return (rules & rule) == rule; };
  require(!number("stub"), CUDA_ERROR_STUB_LIBRARY, "");
  require(!has(kAfterInit) || number("initialised"), CUDA_ERROR_NOT_INITIALIZED,
          "cuInit is missing");
  std::optional<Failure> failure;
  if (has(kInContext)) {
    require(!contextStack.empty(), CUDA_ERROR_INVALID_CONTEXT,
            "this thread has no current context");
    require(contextStack.back()->retained > 0, CUDA_ERROR_CONTEXT_IS_DESTROYED,
            "the context is gone");
    failure = contextStack.back()->fault;
  }
  if (has(kOutsideCapture)) {
    forbidCapture();
  }
  if (long long &countdown = number("fail"); countdown > 0 && --countdown == 0) {
    injected = name;
    failure = Failure{CUDA_ERROR_UNKNOWN, "injected failure"};
  }
  if (!failure || has(kReleases)) {
    body();
  }
  if (failure) {
    throw *failure;
  }
}

} // namespace

// It outlives the objects, whose destructors use it.
long long &number(const std::string &name) {
  static auto *numbers = new std::map(initialNumbers());
  return (*numbers)[name];
}

CUresult call(const char *name, int rules, const std::function<void()> &body,
              const std::function<void()> &sequel) {
  const std::lock_guard lock(mutex);
  number(name)++;
  number("calls")++;
  const auto began = std::chrono::steady_clock::now();
  CUresult result = CUDA_SUCCESS;
  try {
    obey(name, rules, body);
    sequel();
  } catch (const Failure &failure) {
    lastFailure = failure;
    result = static_cast<CUresult>(failure.code);
  }
  number("nanoseconds") += (std::chrono::steady_clock::now() - began) / std::chrono::nanoseconds(1);
  return result;
}

uintptr_t adopt(std::unique_ptr<Object> object, uintptr_t handle) {
  // Go takes a small number in a pointer for corruption, so handles are addresses.
  constexpr size_t kHandles = size_t{1} << 32;
  static char *next = reserve(kHandles, 0);
  if (handle == 0) {
    handle = reinterpret_cast<uintptr_t>(next += 8);
  }
  object->context = contextStack.back();
  objects[handle] = std::move(object);
  return handle;
}

} // namespace standin

using namespace standin;

#pragma GCC visibility push(default)

extern "C" long long standin_get(const char *name) {
  const std::lock_guard lock(mutex);
  number("objects") = objects.size();
  return number(name);
}

extern "C" void standin_set(const char *name, long long value) {
  const std::lock_guard lock(mutex);
  number(name) = value;
}

extern "C" const char *standin_injected() {
  const std::lock_guard lock(mutex);
  return injected;
}

#pragma GCC visibility pop

CUresult cuGetErrorName(CUresult error, const char **name) {
  if (standin_get("stub")) {
    return CUDA_ERROR_STUB_LIBRARY;
  }
#define NAME(code)                                                                                 \
  case CUDA_ERROR_##code:                                                                          \
    *name = "CUDA_ERROR_" #code;                                                                   \
    return CUDA_SUCCESS;
  switch (error) {
    NAME(CONTEXT_IS_DESTROYED)
    NAME(ILLEGAL_ADDRESS)
    NAME(ILLEGAL_STATE)
    NAME(INVALID_CONTEXT)
    NAME(INVALID_DEVICE)
    NAME(INVALID_HANDLE)
    NAME(INVALID_PTX)
    NAME(INVALID_VALUE)
    NAME(LAUNCH_FAILED)
    NAME(MISALIGNED_ADDRESS)
    NAME(NOT_FOUND)
    NAME(NOT_INITIALIZED)
    NAME(NOT_SUPPORTED)
    NAME(NO_DEVICE)
    NAME(OUT_OF_MEMORY)
    NAME(STREAM_CAPTURE_INVALIDATED)
    NAME(STREAM_CAPTURE_UNSUPPORTED)
    NAME(STREAM_CAPTURE_WRONG_THREAD)
    NAME(UNKNOWN)
  default:
    *name = nullptr;
    return CUDA_ERROR_INVALID_VALUE;
  }
}

// Unlike the driver's, this describes the thread's own last failure.
CUresult cuGetErrorString(CUresult error, const char **text) {
  *text = error == lastFailure.code ? lastFailure.detail.c_str() : "";
  return CUDA_SUCCESS;
}
