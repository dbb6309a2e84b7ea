//go:build cuda

package standin

import (
	"cmp"
	"slices"
	"strings"
	"testing"

	"github.com/pdlp/pdlp/gpu/internal/driver"
)

func open(t *testing.T) *driver.Context {
	t.Helper()
	Need(t)
	c, err := driver.Open(0)
	if err != nil {
		t.Fatal(err)
	}
	// After a fault Close reports it again.
	t.Cleanup(func() { _ = c.Close() })
	return c
}

func loadProbe(c *driver.Context, name string) (*driver.Kernel, error) {
	module, err := c.LoadModule(PTX("probes.ptx"))
	if err != nil {
		return nil, err
	}
	return module.Kernel(name)
}

type probe struct {
	name            string
	blocks, threads int
	n               int64
}

// run runs the probe on 0, 1, 2 ... 255, and returns what becomes of them.
func (p probe) run(t *testing.T) ([]float64, error) {
	c := open(t)
	v := make([]float64, 256)
	for i := range v {
		v[i] = float64(i)
	}
	err := c.Do(func() error {
		k, err := loadProbe(c, "probe_"+p.name)
		if err != nil {
			return err
		}
		at, err := c.Alloc(8 * 256)
		_, neighbour := c.Alloc(8 * 256)
		return cmp.Or(err, neighbour, c.Upload(at, driver.Bytes(v)),
			c.Launch(k, p.blocks, p.threads, at.Arg(), driver.Int(p.n)), c.Download(driver.Bytes(v), at))
	})
	return v, cmp.Or(err, c.Close())
}

func TestSoundKernelsRun(t *testing.T) {
	for p, want := range map[probe][]float64{
		{"reverse", 2, 3, 1}:           {2, 1, 0, 5, 4, 3, 6},
		{"shuffle", 1, 32, 0xffffffff}: {1, 0, 3, 2, 5, 4},
		{"shuffle", 1, 4, 0xf}:         {1, 0, 3, 2, 4, 5},
		{"partial_barrier", 2, 64, 64}: {0, 1},
		{"store", 1, 1, 16}:            {0, 1, 1, 3},
		{"store", 1, 1, 8 * 255}:       {0, 1},
		{"shorts", 1, 8, 0}:            {0, 0, 2},
		{"read_only", 1, 1, 9}:         {1, 9, 2},
		{"handover", 2, 1, 0b11}:       {0, 5, 5, 10},
	} {
		if got, err := p.run(t); err != nil || !slices.Equal(got[:len(want)], want) {
			t.Errorf("%+v gives %v, %v, want %v", p, got[:len(want)], err, want)
		}
	}
}

func TestFaultyKernelsFail(t *testing.T) {
	for p, want := range map[probe]string{
		{"reverse", 1, 64, 0}:              "shared memory is read before it is written",
		{"reverse", 1, 65, 1}:              "lies outside its shared array",
		{"reverse", 5, 64, 1}:              "outside the allocations",
		{"shuffle", 1, 32, 0xffff}:         "wrong mask",
		{"shuffle", 1, 3, 0b111}:           "wrong mask",
		{"partial_shuffle", 1, 32, 16}:     "a lane that never joins",
		{"partial_barrier", 1, 64, 40}:     "divergent barrier",
		{"two_barriers", 1, 64, 32}:        "divergent barrier",
		{"store", 1, 1, 8 * 256}:           "CUDA_ERROR_ILLEGAL_ADDRESS",
		{"store", 1, 1, -8}:                "CUDA_ERROR_ILLEGAL_ADDRESS",
		{"store", 1, 1, 128 << 10}:         "CUDA_ERROR_ILLEGAL_ADDRESS", // the neighbour
		{"store", 1, 1, 4}:                 "CUDA_ERROR_MISALIGNED_ADDRESS",
		{"store", 1, 2, 0}:                 "race: no barrier",
		{"store", 2, 1, 0}:                 "race: no fences",
		{"shorts", 1, 8, 1}:                "race: no barrier",
		{"read_only", 1, 1, 0}:             "race: __ldg",
		{"handover", 2, 1, 0b01}:           "race: no fences",
		{"handover", 2, 1, 0b10}:           "race: no fences",
		{"partial_barrier", 0, 1, 0}:       "cuLaunchKernel: CUDA_ERROR_INVALID_VALUE",
		{"partial_barrier", 1, 129, 0}:     "cuLaunchKernel: CUDA_ERROR_INVALID_VALUE",
		{"partial_barrier", 1 << 32, 1, 0}: "out of range",
	} {
		if _, err := p.run(t); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v gives %v, want %q", p, err, want)
		}
	}
}

// The kernel's launch bounds leave it 64 registers, of which it takes over 48.
func TestOccupancyFollowsFromRegisters(t *testing.T) {
	within(t, func(c *driver.Context, _ driver.Ptr, _ []byte) {
		module, err := c.LoadModule(PTX("pdlp.ptx"))
		if err != nil {
			t.Fatal(err)
		}
		for name, want := range map[string]int{"halpern_columns": 4, "pdhg_commit": 8} {
			k, err := module.Kernel(name)
			if err != nil {
				t.Fatal(err)
			}
			if got, err := k.BlocksPerMultiprocessor(256); got != want || err != nil {
				t.Errorf("a multiprocessor holds %d blocks of %s, %v, want %d", got, name, err, want)
			}
		}
	})
}

func TestOrderIsShuffledBySeed(t *testing.T) {
	Need(t)
	order := func(p probe, seed int64) []float64 {
		Set(t, "seed", seed)
		Set(t, "kernels", 0)
		v, err := p.run(t)
		if err != nil {
			t.Fatal(err)
		}
		return v[1:65]
	}
	for _, p := range []probe{{"order", 64, 1, 0}, {"order", 1, 64, 0}} {
		first := order(p, 1)
		if slices.IsSorted(first) || !slices.Equal(first, order(p, 1)) || slices.Equal(first, order(p, 2)) {
			t.Errorf("%+v runs in the order %v, which is not a shuffle fixed by the seed", p, first)
		}
		if slices.Sort(first); first[0] != 0 || len(slices.Compact(first)) != 64 {
			t.Errorf("%+v does not run each thread once", p)
		}
	}
}
