// Kernels, right and wrong, with which the stand-in's own tests probe it. Each
// takes an array, and an integer that it may use.

#define PROBE extern "C" __global__ __launch_bounds__(128) void

// Reverses each block's part of v.
PROBE probe_reverse(double *v, long long barrier) {
  __shared__ double copy[64];
  double *own = v + blockIdx.x * blockDim.x;
  copy[threadIdx.x] = own[threadIdx.x];
  if (barrier) {
    __syncthreads();
  }
  own[threadIdx.x] = copy[blockDim.x - 1 - threadIdx.x];
}

PROBE probe_shuffle(double *v, long long mask) {
  v[threadIdx.x] = __shfl_xor_sync(mask, v[threadIdx.x], 1);
}

PROBE probe_partial_shuffle(double *v, long long lanes) {
  if (threadIdx.x < lanes) {
    v[threadIdx.x] = __shfl_xor_sync(~0u, v[threadIdx.x], 1);
  }
}

PROBE probe_partial_barrier(double *, long long threads) {
  if (threadIdx.x < threads) {
    __syncthreads();
  }
}

PROBE probe_two_barriers(double *v, long long threads) {
  if (threadIdx.x < threads) {
    __syncthreads();
    v[threadIdx.x] = 1;
    return;
  }
  v[threadIdx.x] = 2;
  __syncthreads();
}

PROBE probe_store(double *v, long long byte) {
  *reinterpret_cast<double *>(reinterpret_cast<char *>(v) + byte) = 1;
}

// Threads whose numbers differ only in the bits of shift write the same short.
PROBE probe_shorts(double *v, long long shift) {
  reinterpret_cast<short *>(v)[threadIdx.x >> shift] = 0;
}

PROBE probe_read_only(double *v, long long from) {
  v[0] = 1;
  v[1] = __ldg(v + from);
}

// Each thread writes its number where the counter in v[0] points.
PROBE probe_order(double *v, long long) {
  const unsigned turn = atomicInc(reinterpret_cast<unsigned *>(v), ~0u);
  v[1 + turn] = blockIdx.x * blockDim.x + threadIdx.x;
}

// The later of two blocks reads what the other wrote. Bit i of fences keeps fence i.
PROBE probe_handover(double *v, long long fences) {
  v[1 + blockIdx.x] = 5;
  if (fences & 1) {
    __threadfence();
  }
  const bool last = atomicInc(reinterpret_cast<unsigned *>(v), 1) == 1;
  if (fences & 2) {
    __threadfence();
  }
  if (last) {
    v[3] = v[1] + v[2];
  }
}
