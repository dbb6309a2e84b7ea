package finish

import (
	"errors"
	"slices"

	"github.com/pdlp/pdlp/internal/backend"
	"github.com/pdlp/pdlp/internal/solver/certify"
	"github.com/pdlp/pdlp/internal/solver/termination"
	"github.com/pdlp/pdlp/lp"
)

var errRefused = errors.New("rounding error keeps its result from meeting the tolerance")

// certify puts what the simplex method returned through the checks that any answer must pass.
func (f *Finisher) certify(s *lp.Solution, err error) (*certify.Answer, error) {
	if err != nil {
		return nil, err
	}
	switch rules := f.Certifier.Rules; s.Status {
	case lp.Optimal:
		a, err := f.Certifier.Point(s.X, slices.Clone(s.Y))
		if err == nil && !rules.Met(termination.PrimalFeasibility, a.Errors) && a.Errors.RowError <= rules.Tolerance {
			nudge(f.Problem, s)
			a, err = f.Certifier.Point(s.X, s.Y)
		}
		if err == nil && rules.Met(termination.Optimality, a.Errors) {
			a.Status, a.Basis = lp.Optimal, s.Basis
			return &a, nil
		}
	case lp.Unbounded:
		a, err := f.Certifier.Point(s.X, make([]float64, f.Problem.A.Rows))
		if err == nil && rules.Met(termination.PrimalFeasibility, a.Errors) {
			a.Status, a.Y, a.ReducedCosts, a.Errors = lp.Unbounded, nil, nil, a.Errors.WithoutDual()
			if a.PrimalRay, _ = f.Certifier.Ray(backend.Columns, s.PrimalRay); a.PrimalRay != nil {
				return &a, nil
			}
		}
	}
	if s.DualRay != nil {
		if ray, _ := f.Certifier.Ray(backend.Rows, s.DualRay); ray != nil {
			return &certify.Answer{Solution: lp.Solution{Status: lp.Infeasible, DualRay: ray}}, nil
		}
	}
	return nil, errRefused
}
