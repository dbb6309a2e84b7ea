// The calls that load and launch kernels. They were translated when the stand-in was
// built, so the PTX that is loaded must be that very text.

#include "driver.h"

#include <algorithm>
#include <cstdio>
#include <cstring>
#include <span>

using namespace standin;

namespace {

// The newest PTX ISA, times ten, that a CUDA 12.0 driver reads.
constexpr int kNewestISA = 80;

struct Translation {
  const char *ptx;
  std::span<const Entry> entries;
};

std::map<std::string, Translation> &translations() {
  static std::map<std::string, Translation> byName;
  return byName;
}

// A function's handle is its address here.
struct Module : Object {
  std::vector<const Entry *> functions;
};

std::vector<const Entry *> compile(const char *ptx) {
  const char *version = std::strstr(ptx, ".version "), *target = std::strstr(ptx, ".target sm_");
  int major = 0, minor = 0, architecture = 0;
  require(version && std::sscanf(version, ".version %d.%d", &major, &minor) == 2 &&
              10 * major + minor <= kNewestISA,
          CUDA_ERROR_INVALID_PTX, "the version is absent, or too new for CUDA 12.0");
  require(target && std::sscanf(target, ".target sm_%d", &architecture) == 1 &&
              architecture <= 10 * number("major"),
          CUDA_ERROR_INVALID_PTX, "the target is absent, or newer than the device");
  for (const auto &[name, translation] : translations()) {
    if (std::strcmp(translation.ptx, ptx) == 0) {
      std::vector<const Entry *> functions;
      for (const Entry &entry : translation.entries) {
        functions.push_back(&entry);
      }
      return functions;
    }
  }
  throw Failure{CUDA_ERROR_INVALID_PTX, "the stand-in was built from other PTX: make standin"};
}

const Entry &findFunction(CUfunction handle) {
  for (auto &[key, object] : objects) {
    auto *module = dynamic_cast<Module *>(object.get());
    if (module == nullptr || module->context != contextStack.back()) {
      continue;
    }
    for (const Entry *&function : module->functions) {
      if (reinterpret_cast<CUfunction>(&function) == handle) {
        return *function;
      }
    }
  }
  throw Failure{CUDA_ERROR_INVALID_HANDLE, "no loaded module has this function"};
}

unsigned roundUp(unsigned n, unsigned multiple) { return (n + multiple - 1) / multiple * multiple; }

// The blocks that a multiprocessor of compute capability 8.0 holds at once.
unsigned occupancy(const Entry &kernel, unsigned threads) {
  constexpr unsigned kMostBlocks = 32, kMostWarps = 64;
  // Each quarter of a multiprocessor gives its warps registers by the 256.
  constexpr unsigned kRegistersOfQuarter = 16384, kRegisterUnit = 256;
  constexpr unsigned kSharedBytes = 164 << 10, kSharedUnit = 128, kSharedForSystem = 1024;
  const unsigned warps = roundUp(threads, kWarp) / kWarp;
  const unsigned byRegisters =
      4 * (kRegistersOfQuarter / roundUp(kernel.registers * kWarp, kRegisterUnit));
  return std::min({kMostBlocks, std::min(kMostWarps, byRegisters) / warps,
                   kSharedBytes / roundUp(kernel.sharedBytes + kSharedForSystem, kSharedUnit)});
}

} // namespace

bool standin::enrol(const char *name, const char *ptx, const Entry *entries, int count) {
  return translations().emplace(name, Translation{ptx, {entries, entries + count}}).second;
}

extern "C" [[gnu::visibility("default")]] const char *standin_ptx(const char *name) {
  return translations().at(name).ptx;
}

CUresult cuModuleLoadDataEx(CUmodule *handle, const void *image, unsigned count,
                            CUjit_option *options, void **values) {
  auto option = [&](CUjit_option which) {
    const size_t at = std::find(options, options + count, which) - options;
    return at < count ? values[at] : nullptr;
  };
  std::this_thread::sleep_for(std::chrono::milliseconds(standin_get("compiling")));
  return call("cuModuleLoadDataEx", kOutsideCapture, [&] {
    try {
      auto functions = compile(static_cast<const char *>(image));
      create<CUmodule, Module>(handle).functions = std::move(functions);
    } catch (const Failure &failure) {
      std::snprintf(static_cast<char *>(option(CU_JIT_ERROR_LOG_BUFFER)),
                    reinterpret_cast<size_t>(option(CU_JIT_ERROR_LOG_BUFFER_SIZE_BYTES)), "%s",
                    failure.detail.c_str());
      throw Failure{failure.code, "the PTX does not compile"};
    }
  });
}

CUresult cuModuleUnload(CUmodule handle) {
  return call("cuModuleUnload", kOutsideCapture | kReleases, [&] { destroy<Module>(handle); });
}

CUresult cuModuleGetFunction(CUfunction *handle, CUmodule module, const char *name) {
  return call("cuModuleGetFunction", kInContext, [&] {
    auto &functions = find<Module>(module).functions;
    const auto at = std::ranges::find(functions, std::string_view(name), &Entry::name);
    require(at != functions.end(), CUDA_ERROR_NOT_FOUND, "the PTX has no such kernel");
    *handle = reinterpret_cast<CUfunction>(&*at);
  });
}

CUresult cuOccupancyMaxActiveBlocksPerMultiprocessor(int *blocks, CUfunction handle, int threads,
                                                     size_t) {
  return call("cuOccupancyMaxActiveBlocksPerMultiprocessor", kInContext, [&] {
    const Entry &kernel = findFunction(handle);
    require(threads > 0, CUDA_ERROR_INVALID_VALUE, "the block is empty");
    *blocks = unsigned(threads) <= kernel.mostThreads ? occupancy(kernel, threads) : 0;
  });
}

CUresult cuLaunchKernel(CUfunction handle, unsigned gridX, unsigned gridY, unsigned gridZ,
                        unsigned blockX, unsigned blockY, unsigned blockZ, unsigned sharedBytes,
                        CUstream stream, void **parameters, void **extra) {
  return call("cuLaunchKernel", kInContext, [&] {
    const Entry &entry = findFunction(handle);
    require(gridX >= 1 && gridX <= INT32_MAX && blockX >= 1 && blockX <= entry.mostThreads,
            CUDA_ERROR_INVALID_VALUE, "the grid or the block is empty or too large");
    require(gridY == 1 && gridZ == 1 && blockY == 1 && blockZ == 1 && sharedBytes == 0 && !extra,
            CUDA_ERROR_NOT_SUPPORTED, "the stand-in runs one dimension, with static shared memory");
    Launch launch{&entry, std::vector<u64>(entry.parameters), gridX, blockX};
    for (size_t i = 0; i < launch.arguments.size(); i++) {
      std::memcpy(&launch.arguments[i], parameters[i], 8);
    }
    enqueue(stream, [launch] { run(launch); });
  });
}
