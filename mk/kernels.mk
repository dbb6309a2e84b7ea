# The PTX of the kernels, and the checks on it and on all C-family sources.

KERNEL_ARCHITECTURES := sm_70 sm_80 sm_90 sm_100 sm_120
c-family-sources = $(wildcard kernels/*.cu kernels/*.cuh gpu/internal/driver/trampolines.? internal/distributed/mpi/world.[ch] \
	gpu/internal/standin/driver/*.cc gpu/internal/standin/driver/*.h gpu/internal/standin/driver/*.cu)

GENERATE_TARGETS += ptx
TEST_TARGETS += test-ptx
LINT_TARGETS += lint-kernels

.PHONY: ptx test-ptx lint-kernels format-kernels

ptx: $(KERNEL_TOOLS)/ready
	$(NVRTC) $(KERNEL_DIR)/pdlp.cu $(KERNEL_DIR)/pdlp.ptx

test-ptx: $(KERNEL_ARCHITECTURES:%=assemble-%) ## Assemble the PTX for each GPU generation; a spill is an error

assemble-%: $(KERNEL_TOOLS)/ready
	$(PTXAS) --gpu-name $* \
		--warn-on-spills --warn-on-local-memory-usage --warning-as-error $(PTXAS_FLAGS) -o /dev/null kernels/pdlp.ptx

lint-kernels: $(KERNEL_TOOLS)/ready
	$(KERNEL_TOOLS)/bin/clang-format --dry-run --Werror $(c-family-sources)

format-kernels: $(KERNEL_TOOLS)/ready ## Format the CUDA, C and C++ sources
	$(KERNEL_TOOLS)/bin/clang-format -i $(c-family-sources)
