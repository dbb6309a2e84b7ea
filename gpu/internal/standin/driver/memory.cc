// The calls that allocate and copy.

#include "driver.h"

#include <cstring>

using namespace standin;

namespace {

struct DeviceMemory : Object {
  uintptr_t address;
  size_t bytes;

  explicit DeviceMemory(size_t size) : address(allocate(size)), bytes(size) {
    number("allocated") += bytes;
  }

  ~DeviceMemory() override {
    release(address);
    number("allocated") -= bytes;
  }
};

struct PinnedMemory : Object {
  std::vector<char> bytes;
};

size_t freeBytes() { return std::max(number("memory") - number("allocated"), 0LL); }

bool pinned(const void *host, size_t bytes) {
  auto at = objects.upper_bound(reinterpret_cast<uintptr_t>(host));
  auto *memory =
      at == objects.begin() ? nullptr : dynamic_cast<PinnedMemory *>((--at)->second.get());
  return memory != nullptr &&
         reinterpret_cast<uintptr_t>(host) + bytes <= at->first + memory->bytes.size();
}

// Both ends of a copy are checked when it is queued, and again when it runs.
void queueHostCopy(CUstream stream, CUdeviceptr device, char *host, size_t bytes, bool toDevice) {
  const bool wasPinned = pinned(host, bytes);
  require(wasPinned || !find<Stream>(stream).capture, CUDA_ERROR_STREAM_CAPTURE_UNSUPPORTED,
          "a captured copy needs pinned memory");
  resolve(device, bytes);
  enqueue(stream, [=] {
    require(!wasPinned || pinned(host, bytes), CUDA_ERROR_ILLEGAL_ADDRESS,
            "pinned memory was freed");
    char *other = resolve(device, bytes);
    std::memcpy(toDevice ? other : host, toDevice ? host : other, bytes);
    number("copied") += bytes;
  });
}

} // namespace

CUresult cuMemGetInfo(size_t *free, size_t *total) {
  return call("cuMemGetInfo", kInContext, [&] {
    *free = freeBytes() * number("reported") / 100;
    *total = number("memory");
  });
}

CUresult cuMemAlloc(CUdeviceptr *address, size_t bytes) {
  return call("cuMemAlloc", kOutsideCapture, [&] {
    require(bytes > 0, CUDA_ERROR_INVALID_VALUE, "the size is 0");
    require(bytes <= freeBytes(), CUDA_ERROR_OUT_OF_MEMORY, "out of memory");
    auto memory = std::make_unique<DeviceMemory>(bytes);
    *address = memory->address;
    adopt(std::move(memory), *address);
  });
}

CUresult cuMemFree(CUdeviceptr address) {
  return call("cuMemFree", kOutsideCapture | kReleases, [&] { destroy<DeviceMemory>(address); });
}

CUresult cuMemAllocHost(void **host, size_t bytes) {
  return call("cuMemAllocHost", kOutsideCapture, [&] {
    require(bytes > 0, CUDA_ERROR_INVALID_VALUE, "the size is 0");
    auto memory = std::make_unique<PinnedMemory>();
    memory->bytes.assign(bytes, -1);
    *host = memory->bytes.data();
    adopt(std::move(memory), reinterpret_cast<uintptr_t>(*host));
  });
}

CUresult cuMemFreeHost(void *host) {
  return call("cuMemFreeHost", kOutsideCapture | kReleases, [&] { destroy<PinnedMemory>(host); });
}

CUresult cuMemcpyHtoDAsync(CUdeviceptr to, const void *from, size_t bytes, CUstream stream) {
  return call("cuMemcpyHtoDAsync", kInContext, [&] {
    queueHostCopy(stream, to, static_cast<char *>(const_cast<void *>(from)), bytes, true);
  });
}

CUresult cuMemcpyDtoHAsync(void *to, CUdeviceptr from, size_t bytes, CUstream stream) {
  return call("cuMemcpyDtoHAsync", kInContext,
              [&] { queueHostCopy(stream, from, static_cast<char *>(to), bytes, false); });
}

CUresult cuMemcpyDtoDAsync(CUdeviceptr to, CUdeviceptr from, size_t bytes, CUstream stream) {
  return call("cuMemcpyDtoDAsync", kInContext, [&] {
    resolve(to, bytes);
    resolve(from, bytes);
    require(to + bytes <= from || from + bytes <= to, CUDA_ERROR_INVALID_VALUE,
            "the ranges overlap");
    enqueue(stream, [=] { std::memcpy(resolve(to, bytes), resolve(from, bytes), bytes); });
  });
}

CUresult cuMemsetD8Async(CUdeviceptr to, unsigned char value, size_t bytes, CUstream stream) {
  return call("cuMemsetD8Async", kInContext, [&] {
    resolve(to, bytes);
    enqueue(stream, [=] { std::memset(resolve(to, bytes), value, bytes); });
  });
}
