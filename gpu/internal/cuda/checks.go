//go:build cuda

package cuda

import (
	"github.com/pdlp/pdlp/gpu/internal/driver"
	"github.com/pdlp/pdlp/internal/backend"
)

func (g *gpu) MeasuredStep(op backend.MeasuredStep, out *backend.StepSums) {
	g.summarise()
	for _, s := range sides {
		if !g.ready() {
			return
		}
		operand := g.productOperand(op.State[s.Other()])
		product, ax := op.ATY, backend.None
		if s == backend.Rows {
			product, ax = backend.None, op.AX
		}
		result := g.reduction(2, 0, func(member int, t []float64) { out.Move[s][member], out.Interaction[member] = t[0], t[1] })
		g.queue.add(g.foldPieces(backend.MatVec{}, g.sides[s].matrix, operand)...)
		g.queue.add(g.halfStep(&g.kernels.measuredStep, s, int(s), operand, g.target(op.State[s]), g.source(op.Anchor[s]),
			g.scalars(&op.SinceRestart, &op.Tau, &op.Sigma), g.target(op.Next[s]), g.target(op.Move[s]), g.target(product), g.source(ax),
			g.partials, g.ticket, result))
	}
}

// The totals of the kernel check, as CheckTotal in kernels/check.cuh orders them.
const (
	checkChange = residualTotals + iota
	checkMoved
	checkSize
	checkViolations
	checkTotals = checkViolations + violationTotals
)

func (g *gpu) Check(op backend.Check, out *backend.CheckSums) {
	if g.exchange != nil {
		// The kernel would need the ghosts of two operands at once.
		backend.CheckInParts(g, op, out)
		return
	}
	if g.summarise(); !g.ready() {
		return
	}
	room := g.target(op.Scratch[backend.Columns])
	for _, s := range sides {
		m, operand := g.sides[s].matrix, g.source(op.Point.Z[s.Other()])
		move, sized := g.source(op.Move), operand
		if s == backend.Rows {
			move, sized = 0, room
		}
		g.queue.add(g.foldPieces(backend.MatVec{}, m, operand)...)
		var limits driver.Ptr
		if strict := op.Strict; strict != nil {
			limits = g.scalars(&strict.Floor[s], &strict.Ceiling[s], new(backend.All(strict.Rounding)))
			g.magnitudesOfPieces(m, m.sums()+driver.Ptr(8*m.pieces<<g.shift), sized)
		}
		result := g.reduction(checkTotals-violationMaxima, violationMaxima, func(member int, t []float64) {
			out.Moved[s][member], out.Size[s][member] = t[checkMoved], t[checkSize]
			out.Violations[s][member] = violationSums(t[checkViolations:])
			if r := residualSums(t); s == backend.Columns {
				out.Residuals[member], out.Interaction[member] = r, t[checkChange]
			} else {
				out.Residuals[member].PrimalResidual, out.Residuals[member].RowObjective = r.PrimalResidual, r.RowObjective
			}
		})
		g.queue.add(g.halfStep(&g.kernels.check, s, int(s), m.pieces, operand, g.source(op.Point.Z[s]), g.target(op.Point.Product[s]),
			move, g.source(op.Anchor[s]), g.source(op.Unit[s]), limits, room, g.partials, g.ticket, result))
	}
}

// magnitudesOfPieces queues the launch, if any, that must precede a product of magnitudes.
func (g *gpu) magnitudesOfPieces(m matrix, sums, operand driver.Ptr) {
	if m.pieces > 0 {
		g.queue.add(g.kernels.magnitudes.overTiles(m.pieces,
			m.at, m.tiles, m.tiles+m.pieces, g.shift, sums, operand, driver.Ptr(0), driver.Ptr(0)))
	}
}

func (g *gpu) Restart(op backend.Restart) {
	if !g.ready() {
		return
	}
	members, adapting := g.mask(op.Members), g.mask(op.Adapting)
	for _, s := range sides {
		n := g.sides[s].elements
		g.queue.add(g.kernels.restart.over(n, n, g.shift, members, g.source(op.Z[s]), g.target(op.State[s]), g.target(op.Anchor[s]),
			adapting, g.target(op.Estimate[s]), g.source(op.Unit[s]), g.target(op.Weights[s]), g.scalars(&op.Share[s]), op.Keep, op.Least))
	}
}

func (g *gpu) Precondition(op backend.Precondition) {
	for _, s := range sides {
		if !g.ready() {
			return
		}
		m := g.sides[s].matrix
		operand := g.operand(backend.MatVec{Kind: backend.PowerSum, Src: op.Weights[s.Other()], Exponent: 1})
		g.magnitudesOfPieces(m, m.sums(), operand)
		g.queue.add(g.kernels.magnitudes.overTiles(m.tiles,
			m.at, 0, m.tiles, g.shift, g.target(s.Metric()), operand, g.source(op.Weights[s]), g.mask(op.Members)))
	}
}
