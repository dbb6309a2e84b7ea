// The kernels of the GPU backend, compiled as one module.
//
// Every argument is a pointer, a long long or a double, because the Go binding
// copies eight bytes for each. Blocks have kBlock threads, and every kernel
// accepts a grid of any size. One whose name ends in _1 is its namesake with the width
// fixed at 1, which takes much of the arithmetic on indices out of its inner loop.

#include "check.cuh"
#include "fold.cuh"
#include "map.cuh"
#include "pdhg.cuh"
#include "restrict.cuh"
#include "scan.cuh"
#include "transpose.cuh"
