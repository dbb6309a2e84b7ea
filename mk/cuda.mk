# Builds with the tag cuda, and the stand-in driver that tests them without a GPU.

CUDA_DIR := $(TOOLS)/cuda
CUDA_READY := $(CUDA_DIR)/include/cuda.h $(CUDA_DIR)/lib/libcuda.so
CUDA_ENV := CGO_ENABLED=1 CGO_CFLAGS='-O2 -g -Wno-deprecated-declarations -I$(CUDA_DIR)/include' \
	CGO_LDFLAGS='-L$(CUDA_DIR)/lib'
run-gpu-tests = export $(CUDA_ENV) PDLP_REQUIRE_GPU=1; \
	go test -count=1 -timeout 30m -tags cuda ./gpu/...

# Tests build further stand-ins by setting these two.
STANDIN_KERNELS ?= kernels
STANDIN_DIR ?= build/standin
STANDIN_ENV := LD_LIBRARY_PATH='$(abspath $(STANDIN_DIR))'

TEST_TARGETS += test-cuda
GENERATE_TARGETS += cuda-symbols

.PHONY: cuda cuda-env cuda-symbols standin test-cuda test-gpu

cuda: $(CUDA_READY) ## Build bin/pdlp for GPU and CPU; needs gcc and Python, but no CUDA toolkit
	$(CUDA_ENV) go build -tags cuda -o bin/ ./cmd/pdlp

cuda-env: $(CUDA_READY) ## Print what `go build -tags cuda` needs: eval "$(make -s cuda-env)"
	@echo "export $(CUDA_ENV)"

standin: $(STANDIN_DIR)/libcuda.so.1 ## Build the stand-in driver, which runs the kernels on the host

test-cuda: $(CUDA_READY) standin ## Run the GPU tests through the stand-in driver
	export $(STANDIN_ENV); $(run-gpu-tests)

test-gpu: $(CUDA_READY) ## Run the GPU tests on this machine's GPU
	$(run-gpu-tests)

cuda-symbols: $(CUDA_READY)
	gpu/internal/driver/symbols.sh $(CUDA_DIR)/include/cuda.h

$(CUDA_DIR)/include/cuda.h: $(TOOLS)/venv-cuda-header/ready
	mkdir -p $(@D)
	cp $(<D)/lib/python*/site-packages/nvidia/cuda_runtime/include/cuda.h $@

# gorgonia.org/cu links with -lcuda. An empty linker script satisfies that.
$(CUDA_DIR)/lib/libcuda.so:
	mkdir -p $(@D)
	echo '/* empty */' > $@

standin-source := gpu/internal/standin/driver
standin-headers := $(wildcard $(standin-source)/*.h)
standin-flags := -std=c++20 -O2 -fPIC -fvisibility=hidden -I$(standin-source)
standin-objects := $(patsubst $(standin-source)/%.cc,build/standin-driver/%.o,$(wildcard $(standin-source)/*.cc)) \
	build/standin-driver/probes.o $(STANDIN_DIR)/pdlp.o
# NVIDIA's compiler fuses products with sums, so the stand-in does if the host can.
standin-fusing := $(shell grep -qsw fma /proc/cpuinfo && echo -mfma -ffp-contract=fast)
# The sanitizer options only make GCC insert calls, which access.cc answers.
compile-kernels = mkdir -p $(@D) && CXX='$(CXX)' $(standin-source)/wrap.sh $< | \
	$(CXX) $(standin-flags) $(standin-fusing) -fsanitize=thread,bounds --param tsan-instrument-func-entry-exit=0 \
	-fno-strict-aliasing -fno-exceptions -fno-math-errno -Wall -Wno-unknown-pragmas -x c++ -c -o $@ -

$(STANDIN_DIR)/libcuda.so.1: $(standin-objects)
	$(CXX) -shared -Wl,-soname,libcuda.so.1,--no-undefined -o $@ $^

build/standin-driver/%.o: $(standin-source)/%.cc $(standin-headers) $(CUDA_DIR)/include/cuda.h
	@mkdir -p $(@D)
	$(CXX) $(standin-flags) -Wall -Wextra -isystem $(CUDA_DIR)/include -c -o $@ $<

build/standin-driver/probes.o: $(standin-source)/probes.cu $(standin-headers) $(standin-source)/wrap.sh
	$(compile-kernels)

$(STANDIN_DIR)/pdlp.o: $(STANDIN_KERNELS)/pdlp.cu $(wildcard $(STANDIN_KERNELS)/*.cuh) \
		$(standin-headers) $(standin-source)/wrap.sh
	$(compile-kernels)
