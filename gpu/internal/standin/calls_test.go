//go:build cuda

package standin

import (
	"cmp"
	"errors"
	"maps"
	"math"
	"runtime/debug"
	"strings"
	"testing"

	"github.com/pdlp/pdlp/gpu/internal/driver"
)

// within runs a test in a context, with a double on the device and one in pinned memory.
func within(t *testing.T, test func(c *driver.Context, device driver.Ptr, pinned []byte)) {
	t.Helper()
	c := open(t)
	if err := c.Do(func() error {
		device, err := c.Alloc(8)
		pinned, pinnedErr := c.AllocPinned(8)
		if err = cmp.Or(err, pinnedErr); err == nil {
			test(c, device, pinned)
		}
		return err
	}); err != nil {
		t.Fatal(err)
	}
}

func wantError(t *testing.T, what string, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("%s gives %v, want %q", what, err, want)
	}
}

func TestMemoryStartsAsNaNAndWorkWaitsForSync(t *testing.T) {
	within(t, func(c *driver.Context, device driver.Ptr, pinned []byte) {
		value := driver.View[float64](pinned)
		value[0] = 7
		if err := c.DownloadAsync(pinned, device); err != nil || value[0] != 7 {
			t.Errorf("before Sync the host sees %v, %v", value[0], err)
		}
		if err := c.Sync(); err != nil || !math.IsNaN(value[0]) {
			t.Errorf("new memory holds %v, %v", value[0], err)
		}
	})
}

func TestHostCannotTouchDeviceMemory(t *testing.T) {
	within(t, func(_ *driver.Context, device driver.Ptr, _ []byte) {
		defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
		defer func() {
			if recover() == nil {
				t.Error("the host read device memory")
			}
		}()
		t.Log(*driver.View[*float64](driver.Bytes([]driver.Ptr{device}))[0])
	})
}

func TestCopiesAreBoundsChecked(t *testing.T) {
	within(t, func(c *driver.Context, device driver.Ptr, pinned []byte) {
		const want = "CUDA_ERROR_INVALID_VALUE"
		wantError(t, "a long upload", c.Upload(device, make([]byte, 9)), want)
		wantError(t, "a late download", c.Download(pinned, device+1), want)
		wantError(t, "a long clearing", c.Zero(device, 9), want)
		wantError(t, "an overlapping copy", c.Copy(device, device+2, 4), want)
		wantError(t, "an inner address", c.Free(device+4), "CUDA_ERROR_INVALID_HANDLE")
		wantError(t, "freeing under queued work", cmp.Or(c.Zero(device, 8), c.Free(device), c.Sync()), "cuStreamSynchronize: "+want)
		_, err := c.Alloc(8)
		wantError(t, "a call after a fault", err, "cuMemAlloc: "+want)
	})
}

func TestCallsNeedACurrentContext(t *testing.T) {
	_, err := open(t).Alloc(8)
	wantError(t, "a call outside Do", err, "cuMemAlloc: CUDA_ERROR_INVALID_CONTEXT")
	within(t, func(c *driver.Context, _ driver.Ptr, _ []byte) {
		other := make(chan error)
		go func() { other <- c.Sync() }()
		wantError(t, "a call on another thread", <-other, "CUDA_ERROR_INVALID_CONTEXT")
	})
}

func TestCaptureForbidsWaitingAndAllocating(t *testing.T) {
	within(t, func(c *driver.Context, device driver.Ptr, _ []byte) {
		for what, forbidden := range map[string]func() error{
			"Sync":            c.Sync,
			"Alloc":           func() error { _, err := c.Alloc(8); return err },
			"a pageable copy": func() error { return c.Upload(device, make([]byte, 8)) },
		} {
			_, err := c.Capture(forbidden)
			wantError(t, what, err, "CUDA_ERROR_STREAM_CAPTURE_UNSUPPORTED")
		}
		_, err := c.Capture(func() error { _ = c.Sync(); return nil })
		wantError(t, "a spoilt capture", err, "cuStreamEndCapture: CUDA_ERROR_STREAM_CAPTURE_INVALIDATED")
	})
}

func TestOnlyTheTranslatedPTXLoads(t *testing.T) {
	within(t, func(c *driver.Context, _ driver.Ptr, _ []byte) {
		good := PTX("probes.ptx")
		for ptx, want := range map[string]string{
			strings.Replace(good, "add.", "sub.", 1):               "built from other PTX",
			strings.Replace(good, "version 7.8", "version 8.1", 1): "too new",
			strings.Replace(good, "sm_70", "sm_90", 1):             "newer than the device",
		} {
			_, err := c.LoadModule(ptx)
			wantError(t, "changed PTX", err, want)
		}
		module, err := c.LoadModule(good)
		if err != nil {
			t.Fatal(err)
		}
		_, err = module.Kernel("absent")
		wantError(t, "a kernel that the PTX lacks", err, "CUDA_ERROR_NOT_FOUND")
	})
}

func TestCountersAndControls(t *testing.T) {
	within(t, func(c *driver.Context, device driver.Ptr, pinned []byte) {
		got := Growth(func() {
			_, err := c.Alloc(100)
			if err = cmp.Or(err, c.Upload(device, pinned), c.Download(pinned[:3], device)); err != nil {
				t.Error(err)
			}
		}, "calls", "cuStreamSynchronize", "copied", "allocated", "objects")
		want := map[string]int64{"calls": 5, "cuStreamSynchronize": 2, "copied": 11, "allocated": 100, "objects": 1}
		if !maps.Equal(got, want) {
			t.Errorf("the counters grow by %v, want %v", got, want)
		}

		Set(t, "fail", 2)
		first, second, third := c.Sync(), c.Zero(device, 8), c.Sync()
		if first != nil || second == nil || third != nil || Injected() != "cuMemsetD8Async" {
			t.Errorf("failing the second call gives %v, %v, %v, in %s", first, second, third, Injected())
		}

		Set(t, "memory", 1000)
		free, _ := c.FreeMemory()
		if _, err := c.Alloc(free + 1); free != 892 || !errors.Is(err, driver.ErrOutOfMemory) {
			t.Errorf("%d bytes are free, and one more gives %v", free, err)
		}
	})
}
