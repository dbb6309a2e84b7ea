//go:build cuda

package driver_test

import (
	"cmp"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/pdlp/pdlp/gpu/internal/driver"
	"github.com/pdlp/pdlp/gpu/internal/standin"
	"github.com/pdlp/pdlp/kernels"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func within(t *testing.T, test func(c *driver.Context)) {
	t.Helper()
	standin.NeedDevice(t)
	c := must(driver.Open(0))
	if err := cmp.Or(c.Do(func() error { test(c); return nil }), c.Close(), c.Close()); err != nil {
		t.Error(err)
	}
	if err := c.Do(c.Sync); !errors.Is(err, driver.ErrClosed) {
		t.Errorf("after Close, Do gives %v", err)
	}
}

func TestGraphReadsPinnedMemoryAtEachLaunch(t *testing.T) {
	within(t, func(c *driver.Context) {
		spread := must(must(c.LoadModule(kernels.PTX)).Kernel("transfer"))
		order, from, to, pinned := must(c.Alloc(8)), must(c.Alloc(16)), must(c.Alloc(32)), must(c.AllocPinned(48))
		if err := c.Upload(order, driver.Bytes([]int32{0, 1})); err != nil {
			t.Fatal(err)
		}
		graph := must(c.Capture(func() error {
			return cmp.Or(c.UploadAsync(from, pinned[:16]), c.Zero(to, 32),
				c.Launch(spread, 1, 256, driver.Int(2), driver.Int(1), order.Arg(), driver.Int(0), to.Arg(), from.Arg(), driver.Int(0)),
				c.DownloadAsync(pinned[16:], to))
		}))
		values := driver.View[float64](pinned)
		for _, v := range []float64{3, 8} {
			values[0], values[1] = v, -v
			if err := cmp.Or(graph.Launch(), c.Sync()); err != nil || !slices.Equal(values[2:], []float64{v, 0, -v, 0}) {
				t.Errorf("spreading ±%v gives %v, %v", v, values[2:], err)
			}
		}
	})
}

func TestMisuseIsRefusedBeforeTheDriverSeesIt(t *testing.T) {
	within(t, func(c *driver.Context) {
		spread := must(must(c.LoadModule(kernels.PTX)).Kernel("transfer"))
		_, absent := driver.Open(1000)
		for want, err := range map[string]error{
			"takes 7 arguments, not 1":      c.Launch(spread, 1, 256, 0),
			"needs memory from AllocPinned": c.UploadAsync(must(c.Alloc(8)), make([]byte, 8)),
			"no CUDA device 1000":           absent,
		} {
			if err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("got %v, want %q", err, want)
			}
		}
	})
}

func TestUnusableDriversAndDevicesAreExplained(t *testing.T) {
	standin.Need(t)
	for want, arrange := range map[string]func(t *testing.T){
		"the NVIDIA driver finds none":                         func(t *testing.T) { standin.Set(t, "devices", 0) },
		"supports CUDA 11.8, but 12.0":                         func(t *testing.T) { standin.Set(t, "version", 11080) },
		"compute capability 6.0, but 7.0":                      func(t *testing.T) { standin.Set(t, "major", 6) },
		"libcuda.so.1 is the CUDA toolkit's stub":              func(t *testing.T) { standin.Set(t, "stub", 1) },
		"not ready; start its daemons":                         func(t *testing.T) { standin.Set(t, "start", 802) },
		"libcuda.so.1 does not match the NVIDIA kernel module": func(t *testing.T) { standin.Set(t, "start", 803) },
		"this GPU does not support":                            func(t *testing.T) { standin.Set(t, "start", 804) },
		"CUDA_VISIBLE_DEVICES is empty":                        func(t *testing.T) { t.Setenv("CUDA_VISIBLE_DEVICES", "") },
		`matches CUDA_VISIBLE_DEVICES="-1"`:                    func(t *testing.T) { t.Setenv("CUDA_VISIBLE_DEVICES", "-1") },
	} {
		t.Run(want, func(t *testing.T) {
			arrange(t)
			if _, err := driver.Open(0); err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("got %v", err)
			}
		})
	}
}
