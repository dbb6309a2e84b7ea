// The calls on streams and graphs. There is no default stream.

#include "driver.h"

#include <utility>

using namespace standin;

namespace {

struct Graph : Object {
  Work work;
};

struct GraphExec : Object {
  Work work;
  long long bytes = 0;

  ~GraphExec() override { number("allocated") -= bytes; }
};

// The device memory that a graph takes for each node.
long long nodeBytes() { return number("version") < 12040 ? 64 << 10 : 0; }

void runAll(const Work &work) {
  for (const auto &item : work) {
    number("nodes")++;
    item();
  }
}

} // namespace

void standin::enqueue(CUstream handle, std::function<void()> work) {
  Stream &stream = find<Stream>(handle);
  require(!stream.capture || !stream.capture->invalidated, CUDA_ERROR_STREAM_CAPTURE_INVALIDATED,
          "an earlier call spoilt the capture");
  (stream.capture ? stream.capture->work : stream.queued).push_back(std::move(work));
}

CUresult cuStreamCreate(CUstream *handle, unsigned flags) {
  return call("cuStreamCreate", kInContext, [&] {
    require(flags <= CU_STREAM_NON_BLOCKING, CUDA_ERROR_INVALID_VALUE, "unknown flags");
    create<CUstream, Stream>(handle);
  });
}

CUresult cuStreamDestroy(CUstream handle) {
  return call("cuStreamDestroy", kInContext | kReleases, [&] { destroy<Stream>(handle); });
}

CUresult cuStreamSynchronize(CUstream handle) {
  return call("cuStreamSynchronize", kOutsideCapture | kReleases, [&] {
    Stream &stream = find<Stream>(handle);
    if (stream.capture) {
      stream.capture->invalidated = true;
      throw Failure{CUDA_ERROR_STREAM_CAPTURE_UNSUPPORTED, "the stream is capturing"};
    }
    const Work work = std::exchange(stream.queued, {});
    try {
      if (!stream.context->fault) {
        runAll(work);
      }
    } catch (const Failure &failure) {
      stream.context->fault = failure;
      throw;
    }
  });
}

CUresult cuStreamBeginCapture(CUstream handle, CUstreamCaptureMode mode) {
  return call("cuStreamBeginCapture", kInContext, [&] {
    Stream &stream = find<Stream>(handle);
    require(mode == CU_STREAM_CAPTURE_MODE_THREAD_LOCAL, CUDA_ERROR_NOT_SUPPORTED,
            "the stand-in captures only in the thread-local mode");
    require(!stream.capture, CUDA_ERROR_ILLEGAL_STATE, "the stream is already capturing");
    stream.capture = Stream::Capture{std::this_thread::get_id(), {}, number("spoil") != 0};
  });
}

CUresult cuStreamEndCapture(CUstream handle, CUgraph *graph) {
  *graph = nullptr;
  Work work;
  // A failure ends the capture too, but makes no graph.
  auto end = [&] {
    Stream &stream = find<Stream>(handle);
    require(stream.capture.has_value(), CUDA_ERROR_ILLEGAL_STATE, "the stream is not capturing");
    require(stream.capture->thread == std::this_thread::get_id(),
            CUDA_ERROR_STREAM_CAPTURE_WRONG_THREAD, "another thread began the capture");
    Stream::Capture capture = *std::exchange(stream.capture, std::nullopt);
    require(!capture.invalidated, CUDA_ERROR_STREAM_CAPTURE_INVALIDATED,
            "an earlier call spoilt the capture");
    work = std::move(capture.work);
  };
  return call("cuStreamEndCapture", kInContext | kReleases, end,
              [&] { create<CUgraph, Graph>(graph).work = std::move(work); });
}

CUresult cuGraphDestroy(CUgraph handle) {
  return call("cuGraphDestroy", kInContext | kReleases, [&] { destroy<Graph>(handle); });
}

CUresult cuGraphInstantiate(CUgraphExec *handle, CUgraph graph, unsigned long long flags) {
  return call("cuGraphInstantiate", kInContext, [&] {
    require(flags == 0, CUDA_ERROR_NOT_SUPPORTED, "the stand-in knows no flags");
    const Work &work = find<Graph>(graph).work;
    const long long bytes = work.size() * nodeBytes();
    require(bytes == 0 || number("allocated") + bytes <= number("memory"), CUDA_ERROR_OUT_OF_MEMORY,
            "the graph does not fit");
    GraphExec &made = create<CUgraphExec, GraphExec>(handle);
    made.work = work;
    made.bytes = bytes;
    number("allocated") += bytes;
  });
}

CUresult cuGraphExecDestroy(CUgraphExec handle) {
  return call("cuGraphExecDestroy", kInContext | kReleases, [&] { destroy<GraphExec>(handle); });
}

CUresult cuGraphLaunch(CUgraphExec handle, CUstream stream) {
  return call("cuGraphLaunch", kOutsideCapture, [&] {
    for (const auto &item : find<GraphExec>(handle).work) {
      enqueue(stream, item);
    }
  });
}
