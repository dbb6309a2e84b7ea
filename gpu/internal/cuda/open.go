//go:build cuda

package cuda

import (
	"context"
	"errors"
	"fmt"
	"math/bits"

	"github.com/pdlp/pdlp/gpu/internal/driver"
	"github.com/pdlp/pdlp/gpu/internal/layout"
	"github.com/pdlp/pdlp/internal/backend"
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
	device, err := driver.Open(d.Ordinal)
	if err != nil {
		return nil, err
	}
	g := &gpu{context: device, patience: patientBytes, graphs: graphCache{graphs: map[string]*cachedGraph{}}}
	if err := device.Do(func() error { return g.load(ctx, spec) }); err != nil {
		// What fails after the first failure only repeats it.
		_ = g.Close()
		return nil, err
	}
	return g, nil
}

func (g *gpu) load(ctx context.Context, spec backend.Spec) error {
	if err := g.kernels.load(g.context); err != nil {
		return err
	}
	free, err := g.context.FreeMemory()
	if err != nil {
		return err
	}
	sources := g.orderSides(spec)
	members := min(max(spec.Members, 1), backend.MaxWidth)
	if spec.Ranks != nil {
		g.exchange, members = spec.Ranks.Exchange, 1
	}
	for g.shift = bits.Len(uint(members - 1)); ; g.shift-- {
		// Laying out the matrices is wasted on a width whose vectors do not fit.
		vectors := g.planVectors(spec)
		if g.shift > 0 && vectors.need() > free {
			continue
		}
		plan, err := g.planMatrices(ctx, sources)
		if err != nil {
			return err
		}
		plan.blocks = append(plan.blocks, vectors.blocks...)
		if plan.need() <= free {
			g.graphs.capacity = graphCapacity(free - plan.need())
			err = plan.allocate(ctx, g.context)
			if errors.Is(err, driver.ErrOutOfMemory) {
				return fmt.Errorf("%w (the model needs %s, and %s were free)", err, byteText(plan.need()), byteText(free))
			}
			return err
		}
		if g.shift == 0 {
			return fmt.Errorf("too little memory on %s: the model needs %s, but %s are free",
				g.context.Device.Name, byteText(plan.need()), byteText(free))
		}
	}
}

func byteText(n int64) string { return fmt.Sprintf("%d bytes (%.1f MiB)", n, float64(n)/(1<<20)) }

// matrixSources is, for each side, its matrix and among ranks its Send.
type matrixSources [2][]layout.Source

// orderSides settles the order of each side's vectors.
func (g *gpu) orderSides(spec backend.Spec) (sources matrixSources) {
	sources[backend.Rows] = []layout.Source{{A: spec.A}}
	if spec.Ranks == nil {
		transposed := spec.A.Transpose()
		sources[backend.Columns] = []layout.Source{{A: &transposed}}
	} else {
		sources[backend.Columns] = []layout.Source{{A: spec.Ranks.AT}}
	}
	for s := range g.sides {
		order := layout.ByLength(sources[s][0].A)
		places := order.Inverse()
		g.sides[s].order, sources[s][0].Rows, sources[1-s][0].Places = order, order, places
		if spec.Ranks != nil {
			sources[s] = append(sources[s], layout.Source{A: spec.Ranks.Send[s], Places: places})
		}
	}
	return sources
}
