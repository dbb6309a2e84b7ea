//go:build cuda

package cuda

import (
	"slices"

	"github.com/pdlp/pdlp/gpu/internal/driver"
	"github.com/pdlp/pdlp/internal/backend"
)

func (g *gpu) Elementwise(op backend.Elementwise) {
	everyone := backend.Mask(1<<g.width() - 1)
	n := g.sides[op.Dst.Side].elements
	if !g.ready() || n == 0 || op.Skip&everyone == everyone {
		return
	}
	var alpha, beta, skip driver.Ptr
	switch op.Kind {
	case backend.Combine, backend.Clamp:
		alpha, beta = g.scalars(&op.Alpha), g.scalars(&op.Beta)
	case backend.Fill, backend.Power, backend.Exp, backend.Step, backend.Room:
		alpha = g.scalars(&op.Alpha)
	default:
	}
	// A batch always passes its mask, so that one graph serves every mask.
	if g.width() > 1 {
		skip = g.mask(op.Skip)
	}
	g.queueElementwise(op.Dst.Side, n,
		int(op.Kind), g.model(op.Dst.Side), n, g.target(op.Dst), g.source(op.A), g.source(op.B), alpha, beta, skip)
}

// queueElementwise fills one side's half of the kernel's arguments. Operations on
// opposite sides are independent, so two in a row share a launch.
func (g *gpu) queueElementwise(s backend.Side, elements int, args ...any) {
	k := &g.kernels.mapping
	own := k.over(elements, args...)
	half := func(c *command) []driver.Arg { return c.args[int(s)*len(args):][:len(args)] }
	c := g.queue.last()
	if c == nil || c.kernel != k || slices.Max(half(c)) != 0 {
		g.queue.add(k.over(0, append(slices.Repeat([]any{0}, 2*len(args)), g.shift)...))
		c = g.queue.last()
	}
	copy(half(c), own.args)
	c.blocks = max(c.blocks, own.blocks)
}

func (g *gpu) MatVec(op backend.MatVec) {
	if g.ready() {
		operand := g.operand(op)
		g.queue.add(g.fold(op, g.sides[op.Dst.Side].matrix, g.target(op.Dst), operand)...)
	}
}

// fold returns the launches that fold an operand through m, by op's rule.
func (g *gpu) fold(op backend.MatVec, m matrix, result, operand driver.Ptr) []command {
	return append(g.foldPieces(op, m, operand), g.foldTiles(op, m, 0, m.tiles, result, operand)...)
}

// foldPieces returns the launch, if any, that must precede a pass over m.
func (g *gpu) foldPieces(op backend.MatVec, m matrix, operand driver.Ptr) []command {
	return g.foldTiles(op, m, m.tiles, m.tiles+m.pieces, m.sums(), operand)
}

func (g *gpu) foldTiles(op backend.MatVec, m matrix, from, to int, result, operand driver.Ptr) []command {
	switch {
	case from == to:
		return nil
	case op.Kind == backend.Product:
		return []command{g.kernels.product.forWidth(g.shift).overTiles(to-from, m.at, from, to, g.shift, result, operand)}
	}
	parameter := op.Cutoff
	if op.Kind == backend.PowerSum {
		parameter = op.Exponent
	}
	return []command{g.kernels.fold.overTiles(to-from, m.at, from, to, g.shift, result, operand, int(op.Kind), parameter)}
}
