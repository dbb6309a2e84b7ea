// Package cpu solves on the processor, in pure Go: with AVX-512 or AVX2 where
// it has them, and on as many threads as the model can use. The result is the
// same bit for bit for any number of threads.
package cpu

import (
	"context"
	"fmt"
	"os"
	"runtime"
	"sync"

	"github.com/pdlp/pdlp/cpu/internal/kernel"
	"github.com/pdlp/pdlp/cpu/internal/pool"
	"github.com/pdlp/pdlp/internal/backend"
)

// New returns the CPU backend, for pdlp.Options.Backend, with at most this many
// threads. Zero or less means runtime.GOMAXPROCS.
func New(threads int) backend.Device {
	if threads <= 0 {
		threads = runtime.GOMAXPROCS(0)
	}
	return device{threads: threads, kernels: kernel.Supported()[0], threadWork: threadWork, cache: localCache()}
}

// InstructionSet names the vector instructions in use: "AVX-512", "AVX2" or
// "plain Go".
func InstructionSet() string { return kernel.Supported()[0].Name }

const (
	// threadWork is the share of an iteration, in nonzeros, from which another
	// thread gains more than the waiting for it costs.
	threadWork = 20_000
	// entryWork is what an entry of a vector costs beside a nonzero.
	entryWork = 2
)

// cacheSizes is what the layout takes a processor's caches to hold. Results do not depend on it.
type cacheSizes struct {
	// nonzeros is the size up to which a matrix stays in cache, where looking up
	// its values costs more than reading them.
	nonzeros int
	// ownNonzeros is the size up to which it stays in one core's own cache.
	ownNonzeros int
	// entries is the length up to which a vector stays in the last level.
	entries int
	// One core's own cache holds a panel of 2^panelBits entries, at most 2^16, and
	// this many lines beside a product's streams: a power of 2.
	panelBits, lines int
}

var usualCache = cacheSizes{nonzeros: 4_000_000, ownNonzeros: 20_000, entries: 3_000_000, panelBits: 15, lines: 2048}

// localCache is usualCache, unless Linux says that the last level is smaller.
var localCache = sync.OnceValue(func() cacheSizes {
	cache, kibibytes := usualCache, 0
	size, _ := os.ReadFile("/sys/devices/system/cpu/cpu0/cache/index3/size")
	if _, err := fmt.Sscanf(string(size), "%dK", &kibibytes); err == nil && kibibytes > 0 {
		const entriesPerKibibyte = 96 // three quarters of it
		cache.entries = min(cache.entries, entriesPerKibibyte*kibibytes)
	}
	return cache
})

type device struct {
	threads    int
	kernels    *kernel.Set
	threadWork int
	cache      cacheSizes
}

func (d device) Open(ctx context.Context, spec backend.Spec) (backend.Backend, error) {
	b, err := d.open(ctx, spec)
	if err != nil {
		return nil, err
	}
	return b, nil
}

func (d device) open(ctx context.Context, spec backend.Spec) (*state, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	b := &state{device: d, width: 1}
	if spec.Ranks == nil {
		b.spec = spec
	}
	work := spec.A.Nonzeros() + entryWork*(spec.Size(backend.Rows)+spec.Size(backend.Columns))
	if spec.Members > 1 && spec.Ranks == nil {
		b.width = kernel.Width
		work *= kernel.Width / 2
	}
	b.pool = pool.New(max(1, min(d.threads, work/d.threadWork)))
	if err := b.upload(ctx, spec); err != nil {
		b.pool.Close()
		return nil, err
	}
	return b, nil
}

func (b *state) Info() backend.Info {
	threads := "1 thread"
	if n := b.pool.Workers(); n > 1 {
		threads = fmt.Sprintf("%d threads", n)
	}
	return backend.Info{Name: "cpu", Detail: b.kernels.Name + ", " + threads, Width: b.width, Restricts: b.spec.A != nil, HostThreads: b.threads}
}
