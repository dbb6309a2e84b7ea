//go:build cuda

package cuda

import (
	"fmt"
	"iter"

	"github.com/pdlp/pdlp/gpu/internal/driver"
	"github.com/pdlp/pdlp/gpu/internal/layout"
	"github.com/pdlp/pdlp/internal/backend"
)

// stagedValues is the most values that Read and Write pass at once.
const stagedValues = 1 << 18

func (g *gpu) Write(v backend.Vector, member int, values []float64) {
	for at, order := range g.parts(g.target(v), v.Side, member, len(values)) {
		n, staged := len(order), g.staging.host[:len(order)]
		for i, index := range order {
			staged[i] = values[index]
		}
		g.run(upload(g.staging.device, staged), g.kernels.copyStrided.over(n, n, at, g.shift, g.staging.device, 0))
	}
}

func (g *gpu) Read(v backend.Vector, member int, values []float64) {
	for at, order := range g.parts(g.source(v), v.Side, member, len(values)) {
		n, staged := len(order), g.staging.host[:len(order)]
		g.run(g.kernels.copyStrided.over(n, n, g.staging.device, 0, at, g.shift), download(staged, g.staging.device))
		for i, index := range order {
			values[index] = staged[i]
		}
	}
}

// parts finishes the queue, then yields the address and the order of each part
// of one member of a vector, until something fails.
func (g *gpu) parts(vector driver.Ptr, s backend.Side, member, length int) iter.Seq2[driver.Ptr, layout.Order] {
	return func(yield func(driver.Ptr, layout.Order) bool) {
		order := g.sides[s].order
		if g.flush() && (length != len(order) || member < 0 || member >= g.width()) {
			g.err = fmt.Errorf("%d values for member %d do not fit a vector of %d by %d", length, member, len(order), g.width())
		}
		for first := 0; first < length && g.err == nil; first += stagedValues {
			if !yield(vector+driver.Ptr(8*(first<<g.shift+member)), order[first:min(first+stagedValues, length)]) {
				return
			}
		}
	}
}

// run runs commands at once, with no graph.
func (g *gpu) run(commands ...command) {
	var q queue
	q.add(commands...)
	g.do(func() error {
		if err := q.issue(g.context); err != nil {
			return err
		}
		return g.context.Sync()
	})
}
