//go:build cuda

package cuda

import (
	"cmp"
	"context"
	"errors"

	"github.com/pdlp/pdlp/gpu/internal/driver"
	"github.com/pdlp/pdlp/gpu/internal/layout"
	"github.com/pdlp/pdlp/internal/backend"
)

type allocation struct {
	at    driver.Ptr
	bytes int64
}

// builder makes the allocations and launches of a backend's set-up, outside its
// queue. After a failure its methods do nothing but free memory.
type builder struct {
	*stream
	ctx context.Context
	err error
	// lasting will belong to the backend. temporary is a stack.
	lasting, temporary []allocation
	// wanted is the most bytes that the builder has held, or tried to.
	wanted int64
}

func (b *builder) call(f func() error) {
	if b.err == nil {
		b.err = f()
	}
}

func (b *builder) allocate(list *[]allocation, bytes int64) (at driver.Ptr) {
	b.call(func() (err error) {
		b.wanted = max(b.wanted, totalBytes(b.lasting)+totalBytes(b.temporary)+bytes)
		if at, err = b.context.Alloc(bytes); err == nil {
			*list = append(*list, allocation{at, bytes})
		}
		return err
	})
	return at
}

func totalBytes(list []allocation) (bytes int64) {
	for _, a := range list {
		bytes += a.bytes
	}
	return bytes
}

// keep returns uninitialised memory for so many items of a size, and borrow does
// so until the present scope ends.
func (b *builder) keep(items, size int) driver.Ptr {
	return b.allocate(&b.lasting, int64(items)*int64(size))
}

func (b *builder) borrow(items, size int) driver.Ptr {
	return b.allocate(&b.temporary, int64(items)*int64(size))
}

// zeros is keep or borrow for doubles or counts that start at 0.
func (b *builder) zeros(get func(items, size int) driver.Ptr, items int) driver.Ptr {
	at := get(items, 8)
	b.call(func() error { return b.context.Zero(at, 8*int64(items)) })
	return at
}

// scope returns a function that frees what has been borrowed meanwhile.
func (b *builder) scope() (end func()) {
	depth := len(b.temporary)
	return func() {
		b.free(b.temporary[depth:])
		b.temporary = b.temporary[:depth]
	}
}

// free first waits for the work that may use the memory. Its own failure
// outranks a lack of memory, which callers get over.
func (b *builder) free(list []allocation) {
	if len(list) == 0 {
		return
	}
	err := b.context.Sync()
	for _, a := range list {
		err = cmp.Or(err, b.context.Free(a.at))
	}
	if err != nil && (b.err == nil || errors.Is(b.err, driver.ErrOutOfMemory)) {
		b.err = err
	}
}

// abandon frees all that was kept.
func (b *builder) abandon() {
	b.free(b.lasting)
	b.lasting = nil
}

func (b *builder) launch(c command) { b.call(func() error { return c.issue(b.context, 0) }) }

// uploaded returns a borrowed copy of some items.
func uploaded[T any](b *builder, items []T) driver.Ptr {
	bytes := driver.Bytes(items)
	at := b.borrow(len(bytes), 1)
	b.call(func() error { return cmp.Or(b.context.Upload(at, bytes), b.ctx.Err()) })
	return at
}

// count returns entry i of an array of counts, once the work so far has run.
func (b *builder) count(counts driver.Ptr, i int) int {
	var n [1]int64
	b.call(func() error {
		return cmp.Or(b.context.Download(driver.Bytes(n[:]), counts+driver.Ptr(8*i)), b.ctx.Err())
	})
	return int(n[0])
}

// counts borrows n zeros, and one more for the total that scan gives.
func (b *builder) counts(n int) driver.Ptr { return b.zeros(b.borrow, n+1) }

// scanRun is kScanRun of kernels/scan.cuh.
const scanRun = 64

// scan replaces n counts, and the place after them, by the sums of those before.
func (b *builder) scan(counts driver.Ptr, n int) {
	runs := n/scanRun + 1
	var sums driver.Ptr
	if runs > 1 {
		sums = b.borrow(runs, 8)
		b.launch(b.kernels.scanSum.over(runs, counts, n+1, sums))
		b.scan(sums, runs-1)
	}
	b.launch(b.kernels.scanSpread.over(runs, counts, n+1, sums))
}

// vectors gives each side its vectors, whose size must be set, filled with zeros.
// The model's share an allocation. So do all if they are packed, which saves calls.
func (b *builder) vectors(g *gpu, packed bool) {
	for i := range g.sides {
		s, sharing := &g.sides[i], modelVectors(backend.Side(i))
		if s.vectors = make([]driver.Ptr, 1+g.handles.Count(backend.Side(i))); packed {
			sharing = len(s.vectors) - 1
		}
		stride := roundUp(s.elements, layout.Warp)
		first := b.zeros(b.keep, sharing*stride)
		for index := 1; index < len(s.vectors); index++ {
			if index <= sharing {
				s.vectors[index] = first + driver.Ptr(8*stride*(index-1))
			} else {
				s.vectors[index] = b.zeros(b.keep, s.elements)
			}
		}
	}
}

// vectorBytes is nearly what vectors allocates.
func (g *gpu) vectorBytes() (bytes int64) {
	for i, s := range g.sides {
		bytes += 8 * int64(s.elements) * int64(g.handles.Count(backend.Side(i)))
	}
	return bytes
}

// pinned returns doubles in page-locked memory, which last until the context closes.
func (b *builder) pinned(values int) (host []float64) {
	b.call(func() error {
		bytes, err := b.context.AllocPinned(8 * values)
		host = driver.View[float64](bytes)
		return err
	})
	return host
}

func roundUp(n, multiple int) int { return (n + multiple - 1) / multiple * multiple }
