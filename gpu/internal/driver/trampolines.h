#pragma once

#include <cuda.h>

#if CUDA_VERSION < 12000 || CUDA_VERSION >= 13000
#error "gorgonia.org/cu needs the cuda.h of CUDA 12; `make cuda-env` prints flags that supply it"
#endif

// Loads libcuda.so.1 and points the trampolines at it. Returns the loader's
// message on failure. Otherwise sets *missing to a required symbol that the
// library lacks, or to NULL.
const char *pdlp_bind_driver(const char **missing);

// Returns the file that pdlp_bind_driver loaded.
const char *pdlp_driver_path(void);

// Calls the driver's own cuInit.
CUresult pdlp_init_driver(void);
