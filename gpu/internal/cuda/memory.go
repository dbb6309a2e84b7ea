//go:build cuda

package cuda

import (
	"context"

	"github.com/pdlp/pdlp/gpu/internal/driver"
	"github.com/pdlp/pdlp/gpu/internal/layout"
	"github.com/pdlp/pdlp/internal/backend"
)

const (
	// pageBytes is the unit in which the driver maps device memory. Allocations
	// of up to half a page share pages.
	pageBytes = 2 << 20
	// reservedBytes is left to the driver, for graphs and for pages in part use.
	reservedBytes = 64 << 20
)

// memoryPlan is every allocation of a backend, listed before any is made.
type memoryPlan struct{ blocks []memoryBlock }

type memoryBlock struct {
	bytes int64
	// fill gets the memory, which is uninitialised.
	fill func(context.Context, driver.Ptr) error
}

func (p *memoryPlan) add(bytes int64, fill func(context.Context, driver.Ptr) error) {
	p.blocks = append(p.blocks, memoryBlock{bytes, fill})
}

// scratch adds doubles that are written before they are read.
func (p *memoryPlan) scratch(at *driver.Ptr, values int) {
	p.add(8*int64(values), func(_ context.Context, ptr driver.Ptr) error {
		*at = ptr
		return nil
	})
}

// need is the number of bytes that must be free.
func (p *memoryPlan) need() int64 {
	need := int64(reservedBytes)
	for _, b := range p.blocks {
		if b.bytes > pageBytes/2 {
			b.bytes = (b.bytes + pageBytes - 1) / pageBytes * pageBytes
		}
		need += b.bytes
	}
	return need
}

// allocate makes every allocation, and only then fills them.
func (p *memoryPlan) allocate(ctx context.Context, device *driver.Context) (err error) {
	addresses := make([]driver.Ptr, len(p.blocks))
	for i, b := range p.blocks {
		if addresses[i], err = device.Alloc(b.bytes); err != nil {
			return err
		}
	}
	for i, b := range p.blocks {
		if err := b.fill(ctx, addresses[i]); err != nil {
			return err
		}
	}
	return device.Sync()
}

// planVectors plans all but the matrices and their summaries.
func (g *gpu) planVectors(spec backend.Spec) *memoryPlan {
	p := &memoryPlan{}
	// zeros adds arrays that lie one after another.
	zeros := func(values int, arrays []driver.Ptr) {
		bytes := 8 * int64(values*len(arrays))
		p.add(bytes, func(_ context.Context, at driver.Ptr) error {
			for i := range arrays {
				arrays[i] = at + driver.Ptr(8*values*i)
			}
			return g.context.Zero(at, bytes)
		})
	}
	pinned := func(host *[]float64, values int) {
		p.add(0, func(context.Context, driver.Ptr) error {
			bytes, err := g.context.AllocPinned(8 * values)
			*host = driver.View[float64](bytes)
			return err
		})
	}
	mirror := func(m *mirrored, values int) {
		p.scratch(&m.device, values)
		pinned(&m.host, values)
	}
	for i := range g.sides {
		s, which := &g.sides[i], backend.Side(i)
		s.elements = len(s.order) << g.shift
		s.vectors = make([]driver.Ptr, 1+spec.Vectors.Count(which))
		zeros((s.elements+layout.Warp-1)/layout.Warp*layout.Warp, s.vectors[1:1+modelVectors(which)])
		for index := 1 + modelVectors(which); index < len(s.vectors); index++ {
			zeros(s.elements, s.vectors[index:index+1])
		}
		if spec.Ranks != nil {
			mirror(&s.ghosts.sent, spec.Ranks.Send[which].Rows)
			pinned(&s.ghosts.received, spec.Ghosts(which))
			p.scratch(&s.ghosts.operand, s.elements+spec.Ghosts(which))
		}
	}
	mirror(&g.inputs.mirrored, tableRows<<g.shift)
	mirror(&g.results.mirrored, tableRows<<g.shift)
	mirror(&g.staging, min(stagedValues, max(len(g.sides[0].order), len(g.sides[1].order))))
	p.scratch(&g.partials, mostTotals*residentBlocks(g.context.Device)<<g.shift)
	p.scratch(&g.moves, residentBlocks(g.context.Device)<<g.shift)
	p.add(4, func(_ context.Context, at driver.Ptr) error {
		g.ticket = at
		return g.context.Zero(at, 4)
	})
	return p
}

// planMatrices lays out the matrices. The host holds the bytes of one at a time.
func (g *gpu) planMatrices(ctx context.Context, sources matrixSources) (*memoryPlan, error) {
	p := &memoryPlan{}
	for i := range g.sides {
		s := &g.sides[i]
		for k, source := range sources[i] {
			plan, err := layout.New(ctx, source, g.shift)
			if err != nil {
				return nil, err
			}
			m := []*matrix{&s.matrix, &s.ghosts.send}[k]
			m.Shape = plan.Shape
			p.add(plan.Bytes, func(ctx context.Context, at driver.Ptr) error {
				m.at = at
				bytes, err := plan.Encode(ctx)
				if err != nil {
					return err
				}
				return g.context.Upload(at, bytes)
			})
		}
		p.scratch(&s.summaries, layout.ModelVectors*s.matrix.Tiles)
	}
	return p, nil
}
