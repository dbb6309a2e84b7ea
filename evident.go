package pdlp

import (
	"gonum.org/v1/gonum/floats"

	"github.com/pdlp/pdlp/internal/backend"
	"github.com/pdlp/pdlp/internal/solver/presolve"
	"github.com/pdlp/pdlp/internal/solver/termination"
	"github.com/pdlp/pdlp/lp"
)

// endsEvidently ends the run without iterating if presolve has left nothing but the
// proof that there is no optimum: a row that cannot hold, or columns that no row
// holds back. The certifier checks it like any other, and if it fails nothing changes.
func (r *run) endsEvidently(reduction *presolve.Reduction) bool {
	if reduction == nil {
		return false
	}
	p, certifier := reduction.Problem, r.certifier(reduction)
	switch {
	case p.A.Cols == 0 && p.A.Rows > 0:
		// Each row's activity is 0. Its multiplier is the way from there to its bounds.
		ray := make([]float64, p.A.Rows)
		for i := range ray {
			ray[i] = max(p.RowLower[i], min(0, p.RowUpper[i]))
		}
		if ray, err := certifier.Ray(backend.Rows, ray); ray != nil && err == nil {
			r.result.Solution = lp.Solution{Status: lp.Infeasible, DualRay: ray}
		}
	case p.A.Rows == 0 && p.A.Cols > 0:
		ray := floats.ScaleTo(make([]float64, p.A.Cols), -1, p.Cost)
		ray, err := certifier.Ray(backend.Columns, ray)
		if ray == nil || err != nil {
			break
		}
		if at, err := certifier.Point(make([]float64, p.A.Cols), nil); err == nil && r.rules.Met(termination.PrimalFeasibility, at.Errors) {
			r.result.Solution = lp.Solution{Status: lp.Unbounded, Objective: at.Objective, X: at.X, PrimalRay: ray}
			r.result.Errors = at.Errors.WithoutDual()
		}
	}
	if r.result.Status == "" {
		return false
	}
	r.result.Solved, r.result.KKTPasses = sizeOf(p), 1
	return true
}
