// The calls that load and launch kernels. The PTX is not run: it only says which
// kernels exist and what they take, which must match the sources compiled here.

#include "driver.h"

#include <algorithm>
#include <cstdio>
#include <cstring>
#include <string_view>

using namespace standin;

namespace {

// The newest PTX ISA, times ten, that a CUDA 12.0 driver reads.
constexpr int kNewestISA = 80;

std::map<std::string, Entry> &enrolled() {
  static std::map<std::string, Entry> entries;
  return entries;
}

struct Function {
  Entry entry;
  unsigned mostThreads;
};

struct Module : Object {
  std::map<std::string, Function> functions;
};

// Returns the number after a directive, or the fallback if there is none.
unsigned directive(std::string_view text, std::string_view name, unsigned fallback) {
  const size_t at = text.find(name);
  return at == text.npos ? fallback : std::atoi(text.data() + at + name.size());
}

// The header runs from a kernel's name to the start of its body.
Function parseKernel(std::string_view header) {
  const std::string name(header.substr(0, header.find('(')));
  const auto entry = enrolled().find(name);
  if (entry == enrolled().end()) {
    throw Failure{CUDA_ERROR_INVALID_PTX, "no source has kernel " + name};
  }
  std::string declared, compiled = entry->second.signature;
  constexpr std::string_view kParameter = ".param ";
  for (size_t at = 0; (at = header.find(kParameter, at)) != header.npos;) {
    const std::string_view type = header.substr(at += kParameter.size(), 4);
    declared += type == ".u64" ? 'i' : type == ".f64" ? 'd' : '!';
  }
  std::replace(compiled.begin(), compiled.end(), 'p', 'i');
  if (declared != compiled) {
    throw Failure{CUDA_ERROR_INVALID_PTX,
                  "the parameters of " + name + " differ from its source's"};
  }
  return {entry->second, directive(header, ".maxntid ", kMostThreads)};
}

std::map<std::string, Function> parse(const char *image) {
  const std::string_view ptx = image;
  const size_t version = ptx.find(".version ");
  int major = 0, minor = 0;
  require(version != ptx.npos &&
              std::sscanf(image + version, ".version %d.%d", &major, &minor) == 2 &&
              10 * major + minor <= kNewestISA,
          CUDA_ERROR_INVALID_PTX, "the version is absent, or too new for CUDA 12.0");
  require(directive(ptx, ".target sm_", ~0u) <= 10 * number("major"), CUDA_ERROR_INVALID_PTX,
          "the target is absent, or newer than the device");
  std::map<std::string, Function> functions;
  constexpr std::string_view kEntry = ".entry ";
  for (size_t at = 0; (at = ptx.find(kEntry, at)) != ptx.npos;) {
    at += kEntry.size();
    const Function function = parseKernel(ptx.substr(at, ptx.find('{', at) - at));
    functions.emplace(function.entry.name, function);
  }
  return functions;
}

const Function &findFunction(CUfunction handle) {
  for (auto &[key, object] : objects) {
    auto *module = dynamic_cast<Module *>(object.get());
    if (module == nullptr || module->context != contextStack.back()) {
      continue;
    }
    for (auto &[name, function] : module->functions) {
      if (&function == reinterpret_cast<Function *>(handle)) {
        return function;
      }
    }
  }
  throw Failure{CUDA_ERROR_INVALID_HANDLE, "no loaded module has this function"};
}

} // namespace

bool standin::enrol(Entry entry) { return enrolled().emplace(entry.name, entry).second; }

CUresult cuModuleLoadDataEx(CUmodule *handle, const void *image, unsigned count,
                            CUjit_option *options, void **values) {
  auto option = [&](CUjit_option which) {
    const size_t at = std::find(options, options + count, which) - options;
    return at < count ? values[at] : nullptr;
  };
  return call("cuModuleLoadDataEx", kOutsideCapture, [&] {
    try {
      auto functions = parse(static_cast<const char *>(image));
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
    require(functions.contains(name), CUDA_ERROR_NOT_FOUND, "the PTX has no such kernel");
    *handle = reinterpret_cast<CUfunction>(&functions.at(name));
  });
}

// One block for each multiprocessor makes grids wrap on small models.
CUresult cuOccupancyMaxActiveBlocksPerMultiprocessor(int *blocks, CUfunction handle, int threads,
                                                     size_t) {
  return call("cuOccupancyMaxActiveBlocksPerMultiprocessor", kInContext, [&] {
    *blocks = static_cast<unsigned>(threads) <= findFunction(handle).mostThreads;
  });
}

CUresult cuLaunchKernel(CUfunction handle, unsigned gridX, unsigned gridY, unsigned gridZ,
                        unsigned blockX, unsigned blockY, unsigned blockZ, unsigned sharedBytes,
                        CUstream stream, void **parameters, void **extra) {
  return call("cuLaunchKernel", kInContext, [&] {
    const auto &[entry, mostThreads] = findFunction(handle);
    require(gridX >= 1 && gridX <= INT32_MAX && blockX >= 1 && blockX <= mostThreads,
            CUDA_ERROR_INVALID_VALUE, "the grid or the block is empty or too large");
    require(gridY == 1 && gridZ == 1 && blockY == 1 && blockZ == 1 && sharedBytes == 0 && !extra,
            CUDA_ERROR_NOT_SUPPORTED, "the stand-in runs one dimension, with static shared memory");
    Launch launch{entry.name, entry.signature, entry.run, {}, gridX, blockX};
    launch.arguments.resize(launch.signature.size());
    for (size_t i = 0; i < launch.arguments.size(); i++) {
      std::memcpy(&launch.arguments[i], parameters[i], 8);
    }
    enqueue(stream, [launch] { run(launch); });
  });
}
