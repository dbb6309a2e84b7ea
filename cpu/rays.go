package cpu

import (
	"math"

	"github.com/pdlp/pdlp/cpu/internal/kernel"
	"github.com/pdlp/pdlp/internal/backend"
)

// What the ray kernels sum on each side: the terms of the ray that lies there, the
// terms of the dual ray's reduced costs, and the largest violation by the other ray.
const ownObjective, ownMagnitude, reducedObjective, reducedMagnitude, otherViolation, raySums = 0, 1, 2, 3, 4, 5

func (b *state) Rays(z backend.Point, out *[backend.MaxWidth]backend.RaySums) {
	if b.err != nil {
		return
	}
	var sums [2]totals
	for side, measure := range [2]func(*kernel.Operands){rayColumns, rayRows} {
		b.measure(z, backend.Side(side), measure, raySums)
		b.pass.maxima = 1
		sums[side] = b.sum()
	}
	columns, rows := &sums[backend.Columns], &sums[backend.Rows]
	for m := range b.width {
		out[m].Primal = backend.RayQuality{
			Objective: columns[ownObjective][m], Magnitude: columns[ownMagnitude][m], Violation: rows[otherViolation][m],
		}
		out[m].Dual = backend.RayQuality{
			Objective: rows[ownObjective][m] + columns[reducedObjective][m],
			Magnitude: rows[ownMagnitude][m] + columns[reducedMagnitude][m], Violation: columns[otherViolation][m],
		}
	}
}

// addTerm adds to a ray's objective in Sums[at], and to its magnitude in the next.
func addTerm(o *kernel.Operands, at, lane int, term float64) {
	o.Sums[at][lane] += term
	o.Sums[at+1][lane] += math.Abs(term)
}

// priced returns a multiplier's term in the dual objective.
func priced(multiplier, lower, upper float64) float64 {
	switch {
	case multiplier > 0:
		return multiplier * lower
	case multiplier < 0:
		return multiplier * upper
	}
	return multiplier
}

func rayColumns(o *kernel.Operands) {
	for g := range o.Groups {
		x, cost, lower, upper := &o.A[g], o.Cost.At(g), o.Lower.At(g), o.Upper.At(g)
		for l, aty := range &o.B[g] {
			addTerm(o, ownObjective, l, -cost[l]*x[l])
			if unpriced(-aty, lower[l], upper[l]) {
				o.Sums[otherViolation][l] = max(o.Sums[otherViolation][l], math.Abs(aty))
			} else {
				addTerm(o, reducedObjective, l, priced(-aty, lower[l], upper[l]))
			}
		}
	}
}

func rayRows(o *kernel.Operands) {
	for g := range o.Groups {
		ax, lower, upper := &o.B[g], o.Lower.At(g), o.Upper.At(g)
		for l, y := range &o.A[g] {
			addTerm(o, ownObjective, l, priced(y, lower[l], upper[l]))
			o.Sums[otherViolation][l] = max(o.Sums[otherViolation][l], math.Abs(blocked(ax[l], lower[l], upper[l])))
		}
	}
}
