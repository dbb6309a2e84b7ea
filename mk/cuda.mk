# Builds with the tag cuda, and the stand-in driver that tests them without a GPU.

CUDA_DIR := $(TOOLS)/cuda
CUDA_READY := $(CUDA_DIR)/include/cuda.h $(CUDA_DIR)/lib/libcuda.so
CUDA_ENV := CGO_ENABLED=1 CGO_CFLAGS='-O2 -g -Wno-deprecated-declarations -I$(CUDA_DIR)/include' \
	CGO_LDFLAGS='-L$(CUDA_DIR)/lib'
KERNEL_TOOLS := $(TOOLS)/venv-kernels
NVRTC := $(KERNEL_TOOLS)/bin/python kernels/compile.py
PTXAS := $(KERNEL_TOOLS)/lib/python*/site-packages/nvidia/cuda_nvcc/bin/ptxas
run-gpu-tests = export $(CUDA_ENV) PDLP_REQUIRE_GPU=1; \
	go test -count=1 -timeout 30m -tags cuda ./gpu/...

# Tests build further stand-ins by setting these two.
KERNEL_DIR ?= kernels
STANDIN_DIR ?= build/standin
STANDIN_ENV := LD_LIBRARY_PATH='$(abspath $(STANDIN_DIR))'

TEST_TARGETS += test-cuda
GENERATE_TARGETS += cuda-symbols

.PHONY: cuda cuda-env cuda-symbols standin test-cuda test-gpu

cuda: $(CUDA_READY) ## Build bin/pdlp for GPU and CPU; needs gcc and Python, but no CUDA toolkit
	$(CUDA_ENV) go build -tags cuda -o bin/ ./cmd/pdlp

cuda-env: $(CUDA_READY) ## Print what `go build -tags cuda` needs: eval "$(make -s cuda-env)"
	@echo "export $(CUDA_ENV)"

standin: $(STANDIN_DIR)/libcuda.so.1 ## Build the stand-in driver, which runs the PTX on the host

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
standin-work := build/standin-driver
standin-headers := $(wildcard $(standin-source)/*.h)
standin-flags := -std=c++20 -fPIC -fvisibility=hidden -I$(standin-source)
# Translated PTX rounds as it says, and its integers wrap. -O2 would be slow to compile.
translation-flags := -O1 -ffp-contract=off -fwrapv -fno-strict-aliasing -fno-exceptions -fno-math-errno -w \
	$(shell grep -qsw fma /proc/cpuinfo && echo -mfma)

# The stand-in's device has compute capability 8.0, and takes each kernel's registers from ptxas.
define translate-ptx
@mkdir -p $(@D)
$(PTXAS) --gpu-name sm_80 --verbose -o /dev/null $< 2>$@.resources || { cat $@.resources >&2; exit 1; }
go run ./gpu/internal/standin/translate $< $@.resources >$@.cc
$(CXX) $(standin-flags) $(translation-flags) -c -o $@ $@.cc
endef
translator := $(wildcard gpu/internal/standin/translate/*.go) $(standin-source)/runtime.h

$(STANDIN_DIR)/libcuda.so.1: $(standin-work)/driver.o $(standin-work)/probes.o $(STANDIN_DIR)/pdlp.o
	$(CXX) -shared -Wl,-soname,libcuda.so.1,--no-undefined -o $@ $^

# As one unit, the sources share the cost of the C++ library's headers.
$(standin-work)/driver.o: $(wildcard $(standin-source)/*.cc) $(standin-headers) $(CUDA_DIR)/include/cuda.h
	@mkdir -p $(@D)
	printf '#include "%s"\n' driver.h $(notdir $(filter %.cc,$^)) | \
		$(CXX) $(standin-flags) -O2 -Wall -Wextra -isystem $(CUDA_DIR)/include -x c++ -c -o $@ -

$(standin-work)/probes.ptx: $(standin-source)/probes.cu $(KERNEL_TOOLS)/ready
	@mkdir -p $(@D)
	$(NVRTC) $< $@

$(standin-work)/probes.o: $(standin-work)/probes.ptx $(translator)
	$(translate-ptx)

$(STANDIN_DIR)/pdlp.o: $(KERNEL_DIR)/pdlp.ptx $(translator) $(KERNEL_TOOLS)/ready
	$(translate-ptx)
