//go:build cuda

// Defines every driver symbol that the program refers to as a jump through a
// pointer, so that it links and starts without a driver. The symbols are
// hidden: other libraries in the process still reach the real ones.

#define _GNU_SOURCE // for dladdr

#include "trampolines.h"

#include <dlfcn.h>
#include <stddef.h>

#define HIDDEN __attribute__((visibility("hidden")))

// Arguments pass through cuda.h's macros on their way here, so cuMemAlloc is
// both defined and looked up as cuMemAlloc_v2: the version that has the
// signature its callers were compiled against. Drivers keep every version.
#define STRING(name) #name

#if defined(__x86_64__)
#define JUMP(slot) "jmp *" slot "(%rip)\n"
#elif defined(__aarch64__)
#define JUMP(slot) "adrp x16, " slot "\nldr x16, [x16, #:lo12:" slot "]\nbr x16\n"
#else
#error "the tag cuda needs amd64 or arm64"
#endif

#define TRAMPOLINE(symbol, slot)                                                                   \
  __asm__(".pushsection .text\n.p2align 4\n.globl " symbol "\n.hidden " symbol "\n.type " symbol   \
          ", %function\n" symbol ":\n" JUMP(slot) ".popsection\n");

static CUresult unbound(void) { return CUDA_ERROR_NOT_INITIALIZED; }

#define REQUIRED(name)                                                                             \
  HIDDEN __attribute__((used)) void *pdlp_##name = (void *)unbound;                                \
  TRAMPOLINE(STRING(name), "pdlp_" #name)
#define OPTIONAL(name)                                                                             \
  HIDDEN __attribute__((used)) void *pdlp_##name = (void *)unbound;                                \
  TRAMPOLINE(STRING(name), "pdlp_" #name)
#include "symbols.h"
#undef REQUIRED
#undef OPTIONAL

// gorgonia.org/cu calls this when the program starts, and exits if it fails.
HIDDEN CUresult cuInit(unsigned int flags) {
  (void)flags;
  return CUDA_SUCCESS;
}

static CUresult (*real_init)(unsigned int);

static const struct {
  const char *symbol;
  void **slot;
  int required;
} table[] = {
    {"cuInit", (void **)&real_init, 1},
#define REQUIRED(name) {STRING(name), &pdlp_##name, 1},
#define OPTIONAL(name) {STRING(name), &pdlp_##name, 0},
#include "symbols.h"
};

const char *pdlp_bind_driver(const char **missing) {
  void *library = dlopen("libcuda.so.1", RTLD_NOW | RTLD_LOCAL);
  if (library == NULL)
    return dlerror();
  *missing = NULL;
  for (size_t i = 0; i < sizeof table / sizeof *table; i++) {
    void *address = dlsym(library, table[i].symbol);
    if (address != NULL) {
      *table[i].slot = address;
    } else if (table[i].required && *missing == NULL) {
      *missing = table[i].symbol;
    }
  }
  return NULL;
}

const char *pdlp_driver_path(void) {
  Dl_info info;
  return real_init != NULL && dladdr((void *)real_init, &info) ? info.dli_fname : "libcuda.so.1";
}

CUresult pdlp_init_driver(void) { return real_init(0); }
