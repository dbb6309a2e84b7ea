package pdlp

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/pdlp/pdlp/internal/solver/certify"
	"github.com/pdlp/pdlp/internal/solver/method"
	"github.com/pdlp/pdlp/lp"
)

// startFrom turns a solution of the user's model into a full point of the
// minimisation, within its bounds. A nil solution gives the point nearest zero.
func (r *run) startFrom(s *lp.Solution) (method.Start, error) {
	p, sign := r.original, r.original.Sense.Sign()
	if s == nil {
		s = &lp.Solution{}
	}
	if s.X != nil && len(s.X) != p.A.Cols || s.Y != nil && len(s.Y) != p.A.Rows {
		return method.Start{}, fmt.Errorf("the warm start has %d values and %d duals, for %d columns and %d rows",
			len(s.X), len(s.Y), p.A.Cols, p.A.Rows)
	}
	if s.Basis != nil {
		if err := s.Basis.Validate(p); err != nil {
			return method.Start{}, fmt.Errorf("the warm start's %w", err)
		}
	}
	start := method.Start{X: make([]float64, p.A.Cols), Y: make([]float64, p.A.Rows)}
	copy(start.X, s.X)
	for j, x := range start.X {
		start.X[j] = certify.ProjectPrimal(x, p.ColLower[j], p.ColUpper[j])
	}
	for i, y := range s.Y {
		start.Y[i] = certify.ProjectDual(sign*y, p.RowLower[i], p.RowUpper[i])
	}
	return start, nil
}

// unlessFarOff returns the caller's warm start, or nil with a warning if it is a
// worse start than none: far beyond the model's scale, and far from feasible too.
// Size alone is no fault, as an ill-conditioned model's optimum may be huge.
func (r *run) unlessFarOff(s *lp.Solution) (*lp.Solution, error) {
	if s == nil {
		return nil, nil
	}
	start, err := r.startFrom(s)
	if err != nil {
		return nil, err
	}
	beyond := func(v []float64, scale float64) bool {
		return r.scope.Max(floats.Norm(v, math.Inf(1))) >= farScales*r.scope.Max(scale)
	}
	scale := scaleOf(r.original)
	hugeX, hugeY := beyond(start.X, scale.bounds), beyond(start.Y, scale.costs)
	if !hugeX && !hugeY {
		return s, nil
	}
	answer, err := r.certifier(nil).Point(start.X, start.Y)
	if err != nil {
		return nil, err
	}
	// Negated, so that an overflow to NaN counts as far.
	if e := answer.Errors; hugeX && !(e.PrimalResidual < farScales) || hugeY && !(e.DualResidual < farScales) {
		r.warn("the warm start is not used: it is far from feasible, and over a thousand times the size of the model's bounds or costs")
		return nil, nil
	}
	return s, nil
}
