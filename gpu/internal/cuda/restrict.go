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

// restricted is a backend on a submatrix of its parent's. The two share a stream,
// so their operations run in the order of the calls.
type restricted struct {
	gpu
	parent *gpu
	// origins gives, by side, the parent's place for each kept entry.
	origins [2]driver.Ptr
	memory  []allocation
}

// restrict lays out the submatrix from the parent's tiles; only its sizes reach
// the host. It returns nil, and leaves the parent sound, if memory is short.
func (g *gpu) restrict(keep backend.Pair) *restricted {
	r := &restricted{gpu: gpu{stream: g.stream, handles: g.handles}, parent: g}
	b := &builder{stream: g.stream, ctx: context.Background()}
	g.flush()
	g.do(func() error {
		b.submatrix(r, keep)
		if b.vectors(&r.gpu, true); b.err != nil {
			b.abandon()
		}
		if errors.Is(b.err, driver.ErrOutOfMemory) {
			return nil
		}
		return b.err
	})
	if g.err != nil || b.err != nil {
		return nil
	}
	r.memory = b.lasting
	return r
}

func (b *builder) submatrix(r *restricted, keep backend.Pair) {
	defer b.scope()()
	// numbers gives, by side, the kept entry at each of the parent's places.
	var numbers [2]driver.Ptr
	for i, s := range r.parent.sides {
		counts := b.counts(s.size)
		b.launch(b.kernels.restrictMark.over(s.size, r.parent.source(keep[i]), s.order, s.size, b.shift, counts))
		b.scan(counts, s.size)
		r.sides[i].resize(b.count(counts, s.size), b.shift)
		numbers[i], r.origins[i] = b.borrow(s.size, 4), b.keep(r.sides[i].size, 4)
		b.launch(b.kernels.restrictNumber.over(s.size, counts, s.order, s.size, numbers[i], r.origins[i]))
	}
	var sources [2]source
	for i, s := range r.parent.sides {
		sources[i] = b.fromTiles(s.matrix, r.sides[i].size, numbers[i], numbers[1-i])
	}
	b.layOut(&r.gpu, sources)
}

// fromTiles returns the source of those entries of m whose row and column have numbers.
func (b *builder) fromTiles(m matrix, rows int, rowNumbers, columnNumbers driver.Ptr) source {
	count := m.tiles + m.pieces
	table := b.counts(count * layout.Warp)
	take := func(e entries) entries {
		b.launch(b.kernels.restrictEntries.overTiles(count,
			m.at, m.tiles, count, b.shift, rowNumbers, columnNumbers, table, e.columns, e.values))
		return e
	}
	take(entries{})
	b.scan(table, count*layout.Warp)
	n := b.count(table, count*layout.Warp)
	s := source{rows: rows, nonzeros: n, begin: b.borrow(rows, 8), end: b.borrow(rows, 8), dictionary: m.dictionary}
	b.launch(b.kernels.restrictRows.overTiles(m.tiles, m.at, m.tiles, b.shift, m.sumsAt, rowNumbers, table, s.begin, s.end))
	s.load = func(int) entries {
		if n == 0 {
			return entries{}
		}
		return take(entries{columns: b.borrow(n, 4), values: b.borrow(n, 8)})
	}
	return s
}

func (r *restricted) Gather(vectors ...backend.Vector) {
	for _, v := range vectors {
		r.copyKept(v.Side, r.target(v), r.parent.source(v), forth)
	}
}

func (r *restricted) Scatter(vectors ...backend.Vector) {
	for _, v := range vectors {
		r.copyKept(v.Side, r.source(v), r.parent.target(v), back)
	}
}

func (r *restricted) copyKept(which backend.Side, part, whole driver.Ptr, direction int) {
	if s := &r.sides[which]; r.ready() && s.elements > 0 {
		r.queue.add(r.kernels.restrictCopy.over(s.elements, s.elements, r.shift, s.order, r.origins[which], part, whole, direction))
	}
}

// Close finishes the queue, and frees only what is the child's own. The graphs
// that hold its addresses age out of the cache. A failure is the parent's too.
func (r *restricted) Close() error {
	r.flush()
	b := &builder{stream: r.stream, lasting: r.memory}
	err := r.context.Do(func() error { b.abandon(); return b.err })
	r.err = cmp.Or(r.err, err)
	// A stream that has failed makes every further operation do nothing.
	r.stream, r.memory = &stream{context: r.context, kernels: r.kernels, shift: r.shift, err: driver.ErrClosed}, nil
	if errors.Is(err, driver.ErrClosed) {
		return nil // the parent has freed everything
	}
	return err
}

func (g *gpu) Restrict(keep backend.Pair) backend.Restricted {
	if g.err != nil || g.exchange != nil {
		return nil
	}
	if r := g.restrict(keep); r != nil {
		return r
	}
	return nil
}
