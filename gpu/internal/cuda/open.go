//go:build cuda

package cuda

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/bits"
	"sync"

	"github.com/pdlp/pdlp/gpu/internal/driver"
	"github.com/pdlp/pdlp/internal/backend"
	"github.com/pdlp/pdlp/lp"
)

// Open implements backend.Device. A batch gets the least power of two that holds
// its members as its width, or less if memory is short.
func (d Device) Open(ctx context.Context, spec backend.Spec) (backend.Backend, error) {
	g, err := d.open(ctx, spec)
	if err != nil {
		return nil, err
	}
	return g, nil
}

func (d Device) open(ctx context.Context, spec backend.Spec) (*gpu, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	s, err := d.openStream(ctx)
	if err != nil {
		return nil, err
	}
	g := &gpu{stream: s, handles: spec.Vectors}
	if err := s.context.Do(func() error { return g.load(ctx, spec) }); err != nil {
		// What fails after the first failure only repeats it.
		_ = g.Close()
		return nil, err
	}
	return g, nil
}

// load tries each width in turn, as the memory that the driver calls free may be
// more or less than it will give.
func (g *gpu) load(ctx context.Context, spec backend.Spec) error {
	members := min(max(spec.Members, 1), backend.MaxWidth)
	if spec.Ranks != nil {
		g.exchange, members = spec.Ranks.Exchange, 1
	}
	// Transposing on the host is slower, but takes less of the device's memory.
	onHost := sync.OnceValue(func() *lp.Matrix { return new(spec.A.Transpose()) })
	transposes := []func() *lp.Matrix{nil, onHost}
	if spec.Ranks != nil {
		transposes = []func() *lp.Matrix{func() *lp.Matrix { return spec.Ranks.AT }}
	} else if spec.A.Nonzeros() > math.MaxUint32 {
		transposes = transposes[1:]
	}
	var b *builder
	for g.shift = bits.Len(uint(members - 1)); g.shift >= 0; g.shift-- {
		for _, transpose := range transposes {
			b = &builder{stream: g.stream, ctx: ctx}
			if b.build(g, spec, transpose); b.err == nil {
				return b.finish(g, spec)
			}
			if b.abandon(); !errors.Is(b.err, driver.ErrOutOfMemory) {
				return b.err
			}
		}
	}
	free, err := g.context.FreeMemory()
	if err != nil {
		return err
	}
	// Set-up holds each nonzero as an index and a double.
	need := max(b.wanted, g.vectorBytes(), 12*int64(spec.A.Nonzeros()))
	return fmt.Errorf("too little memory on %s: the model needs %s or more, but %s are free",
		g.context.Device.Name, byteText(need), byteText(free))
}

func byteText(n int64) string { return fmt.Sprintf("%d bytes (%.1f MiB)", n, float64(n)/(1<<20)) }

// build makes all that a backend holds on the device. With no function that
// gives Aᵀ, the device transposes A.
func (b *builder) build(g *gpu, spec backend.Spec, transpose func() *lp.Matrix) {
	for i := range g.sides {
		g.sides[i].resize(spec.Size(backend.Side(i)), g.shift)
	}
	// Laying out the matrices is wasted on a width whose vectors do not fit. Yet
	// those come last, and take the memory that laying out has borrowed.
	end := b.scope()
	b.allocate(&b.temporary, g.vectorBytes())
	if end(); b.err != nil {
		return
	}
	b.matrices(g, spec, transpose)
	b.vectors(g, false)
	if spec.Ranks != nil {
		for i := range g.sides {
			s, which := &g.sides[i], backend.Side(i)
			s.ghosts.sent.device = b.keep(spec.Ranks.Send[which].Rows, 8)
			s.ghosts.operand = b.keep(s.elements+spec.Ghosts(which), 8)
		}
	}
	g.inputs.device, g.results.device = b.keep(tableRows<<g.shift, 8), b.keep(tableRows<<g.shift, 8)
	g.staging = b.keep(min(stagedValues, max(g.sides[0].size, g.sides[1].size)), 8)
	g.partials = b.keep(mostTotals*residentBlocks(g.context.Device)<<g.shift, 8)
	g.moves = b.keep(residentBlocks(g.context.Device)<<g.shift, 8)
	g.ticket = b.zeros(b.keep, 1)
}

func (b *builder) matrices(g *gpu, spec backend.Spec, transpose func() *lp.Matrix) {
	defer b.scope()()
	d := b.dictionary(spec.A.Values)
	switch {
	case transpose == nil:
		b.layOut(g, b.transposing(spec.A, d))
	case spec.Ranks == nil:
		b.layOut(g, [2]source{b.fromHost(transpose(), d), b.fromHost(spec.A, d)})
	default:
		at := transpose()
		orderings := b.layOut(g, [2]source{b.fromHost(at, b.dictionary(at.Values)), b.fromHost(spec.A, d)})
		for i, send := range spec.Ranks.Send {
			inPlace := ordering{}
			for row := range send.Rows {
				inPlace.longest = max(inPlace.longest, int(send.RowStart[row+1]-send.RowStart[row]))
			}
			g.sides[i].ghosts.send = b.encode(b.fromHost(send, b.dictionary(send.Values)), inPlace, orderings[i])
		}
	}
}

// finish adds what the host holds, once the width is settled.
func (b *builder) finish(g *gpu, spec backend.Spec) error {
	g.inputs.host, g.results.host = b.pinned(tableRows<<g.shift), b.pinned(tableRows<<g.shift)
	if spec.Ranks != nil {
		for i := range g.sides {
			ghosts, which := &g.sides[i].ghosts, backend.Side(i)
			ghosts.sent.host, ghosts.received = b.pinned(spec.Ranks.Send[which].Rows), b.pinned(spec.Ghosts(which))
		}
	}
	b.call(b.context.Sync)
	b.call(func() error {
		free, err := b.context.FreeMemory()
		g.graphs.capacity = graphCapacity(free)
		return err
	})
	return b.err
}
