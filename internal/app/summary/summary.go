// Package summary tells how a solve ended, as JSON and as text.
package summary

import (
	"cmp"
	"slices"
	"time"

	"github.com/pdlp/pdlp"
	"github.com/pdlp/pdlp/internal/app/report"
	"github.com/pdlp/pdlp/internal/solver/explain"
	"github.com/pdlp/pdlp/lp"
)

// Summary is what --json prints. A value that does not exist is left out.
type Summary struct {
	Scenario *string   `json:"scenario,omitempty"`
	Status   lp.Status `json:"status,omitempty"`
	Error    string    `json:"error,omitempty"`

	Objective      *float64 `json:"objective,omitempty"`
	DualObjective  *float64 `json:"dual_objective,omitempty"`
	PrimalResidual *float64 `json:"primal_residual,omitempty"`
	DualResidual   *float64 `json:"dual_residual,omitempty"`
	Gap            *float64 `json:"gap,omitempty"`
	RowError       *float64 `json:"row_error,omitempty"`
	ColumnError    *float64 `json:"column_error,omitempty"`
	ObjectiveError *float64 `json:"objective_error,omitempty"`
	MaxViolation   *float64 `json:"max_violation,omitempty"`

	Iterations  *int   `json:"iterations,omitempty"`
	KKTPasses   *int   `json:"kkt_passes,omitempty"`
	Vertex      *bool  `json:"vertex,omitempty"`
	Pivots      *int   `json:"pivots,omitempty"`
	ResumedFrom int    `json:"resumed_from,omitempty"`
	Backend     string `json:"backend,omitempty"`
	Hardware    string `json:"hardware,omitempty"`
	Method      string `json:"method,omitempty"`

	Rows     *int `json:"rows,omitempty"`
	Columns  *int `json:"columns,omitempty"`
	Nonzeros *int `json:"nonzeros,omitempty"`

	Conflict []conflictingBound `json:"conflict,omitempty"`
	Solution string             `json:"solution,omitempty"`
	Warnings []string           `json:"warnings"`
	Seconds  phaseSeconds       `json:"seconds,omitzero"`
}

type phaseSeconds struct {
	Read      *float64 `json:"read,omitempty"`
	Presolve  *float64 `json:"presolve,omitempty"`
	Setup     *float64 `json:"setup,omitempty"`
	Iterate   *float64 `json:"iterate,omitempty"`
	Crossover *float64 `json:"crossover,omitempty"`
	Total     *float64 `json:"total,omitempty"`
}

// conflictingBound is a part of a proof of infeasibility.
type conflictingBound struct {
	Kind   explain.Kind `json:"kind"`
	Name   string       `json:"name"`
	Side   explain.Side `json:"side"`
	Bound  float64      `json:"bound"`
	Weight float64      `json:"weight"`
}

// Listed is how many rows and columns an explanation names.
const Listed = 10

// Solved is how a solve ended.
type Solved struct {
	// Problem is nil if no whole model is at hand, and Size if none was read.
	Problem *lp.Problem
	Size    *pdlp.Size
	// Digest stands in for a problem that no process holds whole.
	Digest *report.Digest
	// Result has only a status if the solver never started.
	Result *pdlp.Result

	Read, Total time.Duration
	// Warnings are those that Result does not hold.
	Warnings []string
}

// Of returns the summary of a solve.
func Of(done *Solved) Summary {
	r := done.Result
	s := Summary{
		Status: r.Status, ResumedFrom: r.Resumed, Backend: r.Backend, Hardware: r.Hardware, Method: string(r.Method),
		Warnings: append([]string{}, slices.Concat(done.Warnings, r.Warnings)...),
		Seconds:  phaseSeconds{Read: new(done.Read.Seconds()), Total: new(done.Total.Seconds())},
	}
	if size := done.Size; size != nil {
		s.Rows, s.Columns, s.Nonzeros = new(size.Rows), new(size.Columns), new(size.Nonzeros)
	}
	if !done.started() {
		return s
	}
	s.Iterations, s.KKTPasses = new(r.Iterations), new(r.KKTPasses)
	s.Seconds.Presolve, s.Seconds.Setup = new(r.Times.Presolve.Seconds()), new(r.Times.Setup.Seconds())
	s.Seconds.Iterate, s.Seconds.Crossover = new(r.Times.Iterate.Seconds()), new(r.Times.Crossover.Seconds())
	s.Vertex, s.Pivots = new(r.Basis != nil), new(r.Pivots)

	// An unbounded model's point shows only that there is one: it has no optimum.
	if e := r.Errors; r.X != nil || r.Status == lp.Optimal {
		s.PrimalResidual, s.RowError, s.MaxViolation = Finite(e.PrimalResidual), Finite(e.RowError), Finite(e.MaxViolation)
		if !hasNoOptimum(r.Status) {
			s.Objective, s.DualObjective = Finite(e.Objective), Finite(e.DualObjective)
			s.DualResidual, s.Gap = Finite(e.DualResidual), Finite(e.Gap)
			s.ColumnError, s.ObjectiveError = Finite(e.ColumnError), Finite(e.ObjectiveError)
		}
	}
	for _, item := range done.conflict() {
		s.Conflict = append(s.Conflict, conflictingBound{item.Kind, item.Name, item.Side, item.Bound, item.Amount})
	}
	return s
}

// StatusText is the status, or "error".
func (s *Summary) StatusText() string { return cmp.Or(string(s.Status), "error") }

// started reports whether the solver ran at all.
func (done *Solved) started() bool { return done.Result.Method != "" }

// conflict returns the bounds that weigh most in a proof of infeasibility.
func (done *Solved) conflict() []explain.Item {
	switch {
	case done.Digest != nil:
		return firstListed(done.Digest.Findings.Conflict)
	case done.Problem == nil || done.Result.Status != lp.Infeasible:
		return nil
	case done.Result.DualRay == nil:
		return explain.Crossed(done.Problem)
	}
	return explain.RayWeights(done.Problem, done.Result.DualRay, Listed)
}

// directions returns the columns that move most along a primal ray.
func (done *Solved) directions() []explain.Item {
	switch {
	case done.Digest != nil:
		return firstListed(done.Digest.Findings.Directions)
	case done.Problem == nil || done.Result.PrimalRay == nil:
		return nil
	}
	return explain.Directions(done.Problem, done.Result.PrimalRay, Listed)
}

func hasNoOptimum(status lp.Status) bool {
	return status == lp.Infeasible || status == lp.Unbounded || status == lp.InfeasibleOrUnbounded
}

func firstListed(items []explain.Item) []explain.Item { return items[:min(len(items), Listed)] }

func SizeOf(p *lp.Problem) pdlp.Size {
	return pdlp.Size{Rows: p.A.Rows, Columns: p.A.Cols, Nonzeros: p.A.Nonzeros()}
}
