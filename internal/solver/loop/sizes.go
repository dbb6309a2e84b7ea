package loop

import (
	"github.com/pdlp/pdlp/internal/solver/certify"
	"github.com/pdlp/pdlp/internal/solver/method"
	"github.com/pdlp/pdlp/internal/solver/typical"
	"github.com/pdlp/pdlp/lp"
)

// sizesOf returns what the first primal weight is taken from.
func sizesOf(p *lp.Problem, ranks certify.Matrix) method.Sizes {
	var costs, bounds typical.Sizes
	s := method.Sizes{RowBounds: make([]float64, len(p.RowLower))}
	for i := range s.RowBounds {
		s.RowBounds[i] = certify.BoundSize(p.RowLower[i], p.RowUpper[i])
		bounds.Add(s.RowBounds[i])
	}
	for j := range p.ColLower {
		bounds.Add(certify.BoundSize(p.ColLower[j], p.ColUpper[j]))
	}
	costs.Add(p.Cost...)
	s.TypicalCost, s.TypicalBound = costs.Value(ranks.Sum), bounds.Value(ranks.Sum)
	return s
}
