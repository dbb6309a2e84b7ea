// Package crossover turns a point that is nearly optimal into an optimal vertex.
//
// It rounds the point to a complementary pair, which is exactly optimal for a
// model close to the real one. It pushes that pair to a vertex of that model,
// one variable at a time, after Megiddo (1991). The simplex method then removes
// what the difference between the models has left.
package crossover

import (
	"github.com/pdlp/pdlp/internal/solver/basis"
	"github.com/pdlp/pdlp/internal/solver/simplex"
	"github.com/pdlp/pdlp/internal/solver/work"
	"github.com/pdlp/pdlp/lp"
)

// FromPoint solves a valid minimisation from a point x with duals y, which need
// not be optimal or even feasible. Its results are those of simplex.Solve.
func FromPoint(p *lp.Problem, x, y []float64, meter *work.Meter) (*lp.Solution, error) {
	pair := newPair(basis.New(basis.NewModel(p, meter), meter), x, y)
	// Each variable too many for the basis, or for the rest, takes a push.
	interior := pair.interior()
	if err := pair.afford(max(len(interior)-pair.Rows, pair.priced()-pair.Cols)); err != nil {
		return nil, err
	}
	if err := pair.chooseBasis(interior); err != nil {
		return nil, err
	}
	pair.pace = pace{began: meter.Done, left: pair.pushes()}
	if err := pair.afford(pair.pace.left); err != nil {
		return nil, err
	}
	if err := pair.pushDuals(); err != nil {
		return nil, err
	}
	if err := pair.pushPrimals(); err != nil {
		return nil, err
	}
	// The pushes are most of a crossover from a good point, and too much to waste.
	meter.Limit = max(meter.Limit, meter.Done+(meter.Done-pair.pace.began)/2)
	atUpper := make([]bool, pair.Variables())
	for j, value := range pair.x {
		atUpper[j] = pair.Upper[j]-value < value-pair.Lower[j]
	}
	return simplex.Solve(pair.Basis, atUpper)
}

// FromBasis solves a valid minimisation from a basis that is valid for it.
func FromBasis(p *lp.Problem, start *lp.Basis, meter *work.Meter) (*lp.Solution, error) {
	b := basis.New(basis.NewModel(p, meter), meter)
	if err := b.Load(start); err != nil {
		return nil, err
	}
	return simplex.Solve(b, basis.AtUpper(start))
}
