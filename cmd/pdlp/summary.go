package main

import (
	"slices"

	"github.com/pdlp/pdlp/internal/solver/explain"
	"github.com/pdlp/pdlp/lp"
)

// summary is what --json prints. A value that does not exist is left out.
type summary struct {
	Scenario *string   `json:"scenario,omitempty"`
	Status   lp.Status `json:"status,omitempty"`
	Error    string    `json:"error,omitempty"`

	Objective      *float64 `json:"objective,omitempty"`
	DualObjective  *float64 `json:"dual_objective,omitempty"`
	PrimalResidual *float64 `json:"primal_residual,omitempty"`
	DualResidual   *float64 `json:"dual_residual,omitempty"`
	Gap            *float64 `json:"gap,omitempty"`
	MaxViolation   *float64 `json:"max_violation,omitempty"`

	Iterations  *int   `json:"iterations,omitempty"`
	KKTPasses   *int   `json:"kkt_passes,omitempty"`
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
	Read     *float64 `json:"read,omitempty"`
	Presolve *float64 `json:"presolve,omitempty"`
	Setup    *float64 `json:"setup,omitempty"`
	Iterate  *float64 `json:"iterate,omitempty"`
	Total    *float64 `json:"total,omitempty"`
}

// conflictingBound is a part of a proof of infeasibility.
type conflictingBound struct {
	Kind   explain.Kind `json:"kind"`
	Name   string       `json:"name"`
	Side   explain.Side `json:"side"`
	Bound  float64      `json:"bound"`
	Weight float64      `json:"weight"`
}

// listed is how many rows and columns an explanation names.
const listed = 10

func summarize(done *solved) summary {
	r := done.result
	s := summary{
		Status: r.Status, ResumedFrom: r.Resumed, Backend: r.Backend, Hardware: r.Hardware, Method: string(r.Method),
		Warnings: append([]string{}, slices.Concat(done.warnings, r.Warnings)...),
		Seconds:  phaseSeconds{Read: new(done.read.Seconds()), Total: new(done.total.Seconds())},
	}
	if size := done.size; size != nil {
		s.Rows, s.Columns, s.Nonzeros = new(size.Rows), new(size.Columns), new(size.Nonzeros)
	}
	if !done.started() {
		return s
	}
	s.Iterations, s.KKTPasses = new(r.Iterations), new(r.KKTPasses)
	s.Seconds.Presolve, s.Seconds.Setup = new(r.Times.Presolve.Seconds()), new(r.Times.Setup.Seconds())
	s.Seconds.Iterate = new(r.Times.Iterate.Seconds())

	// An unbounded model's point shows only that there is one: it has no optimum.
	if e := r.Errors; r.X != nil || r.Status == lp.Optimal {
		s.PrimalResidual, s.MaxViolation = finite(e.PrimalResidual), finite(e.MaxViolation)
		if exitFor(r.Status) != exitNoOptimum {
			s.Objective, s.DualObjective = finite(e.Objective), finite(e.DualObjective)
			s.DualResidual, s.Gap = finite(e.DualResidual), finite(e.Gap)
		}
	}
	for _, item := range done.conflict() {
		s.Conflict = append(s.Conflict, conflictingBound{item.Kind, item.Name, item.Side, item.Bound, item.Amount})
	}
	return s
}

// started reports whether the solver ran at all.
func (done *solved) started() bool { return done.result.Method != "" }

// conflict returns the bounds that weigh most in a proof of infeasibility.
func (done *solved) conflict() []explain.Item {
	switch {
	case done.digest != nil:
		return firstListed(done.digest.Findings.Conflict)
	case done.problem == nil || done.result.Status != lp.Infeasible:
		return nil
	case done.result.DualRay == nil:
		return explain.Crossed(done.problem)
	}
	return explain.RayWeights(done.problem, done.result.DualRay, listed)
}

// directions returns the columns that move most along a primal ray.
func (done *solved) directions() []explain.Item {
	switch {
	case done.digest != nil:
		return firstListed(done.digest.Findings.Directions)
	case done.problem == nil || done.result.PrimalRay == nil:
		return nil
	}
	return explain.Directions(done.problem, done.result.PrimalRay, listed)
}

func firstListed(items []explain.Item) []explain.Item { return items[:min(len(items), listed)] }
