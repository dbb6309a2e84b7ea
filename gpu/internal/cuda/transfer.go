//go:build cuda

package cuda

import (
	"cmp"
	"fmt"

	"github.com/pdlp/pdlp/gpu/internal/driver"
	"github.com/pdlp/pdlp/gpu/internal/layout"
	"github.com/pdlp/pdlp/internal/backend"
)

// stagedValues is the most values that Read and Write pass at once. As whole
// windows, they are the same entries on the device as in the model.
const stagedValues = 256 * layout.Window

// The directions of copyEitherWay in kernels/grid.cuh.
const (
	forth = iota
	back
)

func (g *gpu) Write(v backend.Vector, member int, values []float64) {
	g.transfer(g.target(v), v.Side, member, values, forth, func(place command, part []byte) error {
		if err := g.context.Upload(g.staging, part); err != nil {
			return err
		}
		return place.issue(g.context, 0)
	})
}

func (g *gpu) Read(v backend.Vector, member int, values []float64) {
	g.transfer(g.source(v), v.Side, member, values, back, func(collect command, part []byte) error {
		return cmp.Or(collect.issue(g.context, 0), g.context.Download(part, g.staging))
	})
}

// transfer finishes the queue. It then calls move for each part of the values,
// with the launch that copies it between the staging buffer and the vector.
func (g *gpu) transfer(vector driver.Ptr, which backend.Side, member int, values []float64, direction int, move func(command, []byte) error) {
	s := &g.sides[which]
	if g.flush() && (len(values) != s.size || member < 0 || member >= g.width()) {
		g.err = fmt.Errorf("%d values for member %d do not fit a vector of %d by %d", len(values), member, s.size, g.width())
	}
	for first := 0; first < len(values); first += stagedValues {
		part := values[first:min(first+stagedValues, len(values))]
		order, at := s.order+driver.Ptr(4*first), vector+driver.Ptr(8*(first<<g.shift+member))
		g.do(func() error {
			return move(g.kernels.transfer.over(len(part), len(part), g.shift, order, first, at, g.staging, direction), driver.Bytes(part))
		})
	}
}

// Discard does nothing, as the host has no use for the device's memory.
func (g *gpu) Discard(backend.Vector) {}
