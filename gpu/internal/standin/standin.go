//go:build cuda

package standin

/*
#cgo LDFLAGS: -ldl
#include <dlfcn.h>
#include <stdlib.h>

static void *control(const char *name) {
	void *library = dlopen("libcuda.so.1", RTLD_NOW | RTLD_LOCAL);
	return library == NULL ? NULL : dlsym(library, name);
}

static int active(void) { return control("standin_get") != NULL; }
static long long get(const char *name) { return ((long long (*)(const char *))control("standin_get"))(name); }
static void set(const char *name, long long v) { ((void (*)(const char *, long long))control("standin_set"))(name, v); }
static const char *ptx(const char *name) { return ((const char *(*)(const char *))control("standin_ptx"))(name); }
static const char *injected(void) { return ((const char *(*)(void))control("standin_injected"))(); }
*/
import "C"

import (
	"os"
	"testing"
	"unsafe"

	"github.com/pdlp/pdlp/gpu/internal/driver"
)

// Active reports whether libcuda.so.1 is the stand-in.
func Active() bool { return C.active() != 0 }

// NeedDevice skips the test unless there is a GPU or the stand-in. With
// PDLP_REQUIRE_GPU=1 it fails instead.
func NeedDevice(t testing.TB) {
	t.Helper()
	if _, err := driver.Count(); err != nil {
		if os.Getenv("PDLP_REQUIRE_GPU") == "1" {
			t.Fatal(err)
		}
		t.Skipf("%v; `make test-cuda` supplies the stand-in", err)
	}
}

// Need skips the test unless the stand-in is the driver.
func Need(t testing.TB) {
	t.Helper()
	NeedDevice(t)
	if !Active() {
		t.Skip("only the stand-in has the controls that this test uses")
	}
}

// Get returns a counter or a setting.
func Get(name string) int64 {
	text := C.CString(name)
	defer C.free(unsafe.Pointer(text))
	return int64(C.get(text))
}

// Set changes a setting until the test ends.
func Set(t testing.TB, name string, value int64) {
	set := func(value int64) {
		text := C.CString(name)
		defer C.free(unsafe.Pointer(text))
		C.set(text, C.longlong(value))
	}
	old := Get(name)
	t.Cleanup(func() { set(old) })
	set(value)
}

// Growth returns by how much some counters grow while f runs.
func Growth(f func(), names ...string) map[string]int64 {
	growth := map[string]int64{}
	for _, name := range names {
		growth[name] = -Get(name)
	}
	f()
	for _, name := range names {
		growth[name] += Get(name)
	}
	return growth
}

// PTX returns a module that the stand-in was built from: pdlp.ptx or probes.ptx.
func PTX(name string) string {
	text := C.CString(name)
	defer C.free(unsafe.Pointer(text))
	return C.GoString(C.ptx(text))
}

// Injected returns the name of the call that the setting "fail" last hit.
func Injected() string { return C.GoString(C.injected()) }
