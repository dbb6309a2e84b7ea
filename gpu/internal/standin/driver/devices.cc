// The calls on devices and their primary contexts.

#include "driver.h"

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <sstream>

using namespace standin;

namespace {

std::map<CUdevice, Context> contexts;

// CUDA_VISIBLE_DEVICES counts up to its first entry that names no device.
int visibleDevices() {
  const char *list = std::getenv("CUDA_VISIBLE_DEVICES");
  if (list == nullptr) {
    return number("devices");
  }
  std::istringstream text(list);
  int count = 0;
  for (int device; text >> device && device >= 0 && device < number("devices"); text.ignore()) {
    count++;
  }
  return count;
}

void requireDevice(CUdevice device) {
  require(device >= 0 && device < visibleDevices(), CUDA_ERROR_INVALID_DEVICE, "no such device");
}

long long attributeOf(CUdevice_attribute attribute) {
  switch (attribute) {
  case CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MAJOR:
    return number("major");
  case CU_DEVICE_ATTRIBUTE_MULTIPROCESSOR_COUNT:
    return number("multiprocessors");
  case CU_DEVICE_ATTRIBUTE_MAX_THREADS_PER_MULTIPROCESSOR:
    return 2048;
  case CU_DEVICE_ATTRIBUTE_L2_CACHE_SIZE:
    return 64 << 10;
  case CU_DEVICE_ATTRIBUTE_MEMORY_CLOCK_RATE:
    return 1'000'000;
  case CU_DEVICE_ATTRIBUTE_GLOBAL_MEMORY_BUS_WIDTH:
    return 64;
  case CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MINOR:
    return 0;
  default:
    throw Failure{CUDA_ERROR_NOT_SUPPORTED, "the stand-in lacks this attribute"};
  }
}

} // namespace

CUresult cuDriverGetVersion(int *version) {
  return call("cuDriverGetVersion", kAnyTime, [&] { *version = number("version"); });
}

CUresult cuInit(unsigned flags) {
  return call("cuInit", kAnyTime, [&] {
    require(flags == 0, CUDA_ERROR_INVALID_VALUE, "the flags must be 0");
    require(number("start") == 0, CUresult(number("start")), "");
    require(visibleDevices() > 0, CUDA_ERROR_NO_DEVICE, "no device");
    number("initialised") = 1;
  });
}

CUresult cuDeviceGetCount(int *count) {
  return call("cuDeviceGetCount", kAfterInit, [&] { *count = visibleDevices(); });
}

CUresult cuDeviceGet(CUdevice *device, int ordinal) {
  return call("cuDeviceGet", kAfterInit, [&] { requireDevice(*device = ordinal); });
}

CUresult cuDeviceGetName(char *name, int size, CUdevice device) {
  return call("cuDeviceGetName", kAfterInit, [&] {
    requireDevice(device);
    std::snprintf(name, size, "Stand-in (not a GPU)");
  });
}

CUresult cuDeviceTotalMem(size_t *bytes, CUdevice device) {
  return call("cuDeviceTotalMem", kAfterInit, [&] {
    requireDevice(device);
    *bytes = number("memory");
  });
}

CUresult cuDeviceGetAttribute(int *value, CUdevice_attribute attribute, CUdevice device) {
  return call("cuDeviceGetAttribute", kAfterInit, [&] {
    requireDevice(device);
    *value = attributeOf(attribute);
  });
}

CUresult cuDevicePrimaryCtxRetain(CUcontext *context, CUdevice device) {
  return call("cuDevicePrimaryCtxRetain", kAfterInit, [&] {
    requireDevice(device);
    contexts[device].retained++;
    number("contexts")++;
    *context = reinterpret_cast<CUcontext>(&contexts[device]);
  });
}

CUresult cuDevicePrimaryCtxRelease(CUdevice device) {
  return call("cuDevicePrimaryCtxRelease", kAfterInit | kReleases, [&] {
    Context &context = contexts[device];
    require(context.retained > 0, CUDA_ERROR_INVALID_CONTEXT, "the context is not retained");
    number("contexts")--;
    if (--context.retained == 0) {
      context.fault.reset();
      number("orphans") +=
          std::erase_if(objects, [&](auto &entry) { return entry.second->context == &context; });
    }
  });
}

CUresult cuCtxPushCurrent(CUcontext handle) {
  return call("cuCtxPushCurrent", kAfterInit, [&] {
    Context *context = reinterpret_cast<Context *>(handle);
    const bool live = std::ranges::any_of(
        contexts, [&](auto &entry) { return &entry.second == context && context->retained > 0; });
    require(live, CUDA_ERROR_INVALID_CONTEXT, "the context is not retained");
    contextStack.push_back(context);
    number("pushed")++;
  });
}

CUresult cuCtxPopCurrent(CUcontext *handle) {
  return call("cuCtxPopCurrent", kAfterInit | kReleases, [&] {
    require(!contextStack.empty(), CUDA_ERROR_INVALID_CONTEXT,
            "this thread has no current context");
    if (handle != nullptr) {
      *handle = reinterpret_cast<CUcontext>(contextStack.back());
    }
    contextStack.pop_back();
    number("pushed")--;
  });
}
