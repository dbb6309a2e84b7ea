//go:build cuda

package cuda

import (
	"fmt"

	"github.com/pdlp/pdlp/gpu/internal/driver"
	"github.com/pdlp/pdlp/internal/backend"
)

// gpu is an open backend.
type gpu struct {
	*stream
	handles backend.Vectors
	sides   [2]side
}

// side is the vectors of the columns or of the rows.
type side struct {
	// size is the length of a vector, and elements that times the width.
	size, elements int
	// order gives the model's index at each place of a vector.
	order driver.Ptr
	// vectors is indexed as backend.Vector is. The model's share one allocation.
	vectors []driver.Ptr
	// matrix has a row for each entry of this side.
	matrix matrix
	// summaries describes the model on each tile, if summarised is true.
	summaries  driver.Ptr
	summarised bool
	ghosts     ghosts
}

func (s *side) resize(size, shift int) { s.size, s.elements = size, size<<shift }

func (g *gpu) Info() backend.Info {
	d := g.context.Device
	detail := fmt.Sprintf("%s, compute capability %d.%d", d.Name, d.Major, d.Minor)
	return backend.Info{Name: "gpu", Detail: detail, Width: g.width(), Restricts: g.exchange == nil}
}

// source returns the address of a vector, or null for None.
func (g *gpu) source(v backend.Vector) driver.Ptr { return g.sides[v.Side].vectors[v.Index] }

// target is source for a vector that is about to change.
func (g *gpu) target(v backend.Vector) driver.Ptr {
	if v != backend.None && v.Index <= modelVectors(v.Side) {
		g.sides[v.Side].summarised = false
	}
	return g.source(v)
}

// modelVectors is the number of vectors that describe the model on a side.
func modelVectors(s backend.Side) int { return new(backend.Vectors).Count(s) }

// model returns the address of a side's model vectors.
func (g *gpu) model(s backend.Side) driver.Ptr { return g.source(s.Lower()) }

var sides = [2]backend.Side{backend.Columns, backend.Rows}
