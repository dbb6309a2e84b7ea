// Package verify judges a solution or a certificate from any solver.
package verify

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/pdlp/pdlp"
	"github.com/pdlp/pdlp/internal/app/human"
	"github.com/pdlp/pdlp/internal/app/summary"
	"github.com/pdlp/pdlp/internal/solver/explain"
	"github.com/pdlp/pdlp/lp"
)

// Verdict is what verify finds, and what its --json prints.
type Verdict struct {
	Holds bool `json:"holds"`
	// Claim is a status, or feasible.
	Claim        lp.Status `json:"claim"`
	Note         string    `json:"note,omitempty"`
	Objective    *float64  `json:"objective,omitempty"`
	MaxViolation *float64  `json:"max_violation,omitempty"`
	Measures     []measure `json:"measures,omitempty"`
	Worst        []culprit `json:"worst,omitempty"`
	Warnings     []string  `json:"warnings"`

	criterion                                 lp.Criterion
	gapTolerance                              float64
	violations, dualViolations, rayViolations []explain.Item
}

const feasible lp.Status = "feasible"

// measure is a relative error beside its tolerance.
type measure struct {
	Name      string   `json:"name"`
	Value     *float64 `json:"value,omitempty"`
	Tolerance float64  `json:"tolerance"`
	Holds     bool     `json:"holds"`
	value     float64
}

func (m measure) label() string { return strings.ReplaceAll(m.Name, "_", " ") }

type culprit struct {
	Of     string       `json:"of"`
	Kind   explain.Kind `json:"kind"`
	Name   string       `json:"name"`
	Side   explain.Side `json:"side,omitempty"`
	Amount *float64     `json:"amount,omitempty"`
}

// Rule is what a solution must meet. Its zero value is the solver's default.
type Rule struct {
	Criterion               lp.Criterion
	Tolerance, GapTolerance float64
}

// Judge checks the strongest claim that s makes.
func Judge(p *lp.Problem, s *lp.Solution, rule Rule) (*Verdict, error) {
	pointTolerance, rayTolerance := cmp.Or(rule.Tolerance, pdlp.DefaultTolerance), cmp.Or(rule.Tolerance, lp.RayTolerance)
	v := &Verdict{Holds: true, criterion: rule.Criterion, gapTolerance: cmp.Or(rule.GapTolerance, pointTolerance)}
	v.fillGaps(s)
	var err error
	switch {
	case s.Status == lp.Infeasible || s.Status == "" && s.DualRay != nil:
		err = v.judgeInfeasible(p, s.DualRay, rayTolerance)
	case s.Status == lp.Unbounded || s.Status == lp.InfeasibleOrUnbounded || s.Status == "" && s.PrimalRay != nil:
		err = v.judgeUnbounded(p, s, pointTolerance, rayTolerance)
	default:
		err = v.judgePoint(p, s, pointTolerance)
	}
	v.name("point", v.violations)
	v.name("dual", v.dualViolations)
	v.name("ray", v.rayViolations)
	return v, err
}

// fillGaps takes what a file leaves out as zero, as many solvers omit zeros.
func (v *Verdict) fillGaps(s *lp.Solution) {
	for k, vector := range [][]float64{s.X, s.Y, s.ReducedCosts, s.DualRay, s.PrimalRay} {
		gaps := 0
		for i, value := range vector {
			if math.IsNaN(value) {
				vector[i] = 0
				gaps++
			}
		}
		if k == 0 && gaps > 0 {
			v.Warnings = append(v.Warnings, fmt.Sprintf("the file leaves out %s, taken as 0", human.Counted(gaps, "column")))
		}
	}
}

func (v *Verdict) name(of string, items []explain.Item) {
	for _, item := range items {
		v.Worst = append(v.Worst, culprit{of, item.Kind, item.Name, item.Side, summary.Finite(item.Amount)})
	}
}

func (v *Verdict) measure(name string, value, tolerance float64) (holds bool) {
	holds = value <= tolerance
	v.Measures = append(v.Measures, measure{name, summary.Finite(value), tolerance, holds, value})
	v.Holds = v.Holds && holds
	return holds
}

// measureStrict is measure for an error that the paper's criterion only warns of.
func (v *Verdict) measureStrict(name string, value, tolerance float64) {
	if v.criterion != lp.Paper {
		v.measure(name, value, tolerance)
	} else if v.Holds && value > explain.PlainError(tolerance) {
		v.Warnings = append(v.Warnings, explain.PaperWarning(fmt.Sprintf("its %s of %.2g", measure{Name: name}.label(), value)))
	}
}

func (v *Verdict) refute(note string) { v.Holds, v.Note = false, note }

func (v *Verdict) judgePoint(p *lp.Problem, s *lp.Solution, tolerance float64) error {
	if s.X == nil && p.A.Cols > 0 {
		return errors.New("the file holds neither a point nor a certificate")
	}
	e, err := v.judgeFeasible(p, s, tolerance)
	if err != nil {
		return err
	}
	v.Claim, v.Objective = feasible, summary.Finite(e.Objective)
	if s.Y == nil && (p.A.Rows > 0 || s.ReducedCosts == nil && s.Status != lp.Optimal) {
		v.Note = "without duals, optimality is not checked"
	} else {
		v.Claim = lp.Optimal
		v.measure("dual_residual", e.DualResidual, tolerance)
		v.measure("gap", e.Gap, v.gapTolerance)
		v.measureStrict("column_error", e.ColumnError, tolerance)
		v.measureStrict("objective_error", e.ObjectiveError, v.gapTolerance)
		if _, dual, _ := e.Worst(v.criterion); !(dual <= tolerance) {
			v.dualViolations = explain.DualViolations(p, s.Y, s.ReducedCosts, summary.Listed)
		}
	}
	if !math.IsNaN(s.Objective) && !v.measure("stated_objective", math.Abs(s.Objective-e.Objective)/(1+math.Abs(e.Objective)), tolerance) {
		v.Note = "the file states an objective of " + human.Value(s.Objective)
	}
	return nil
}

func (v *Verdict) judgeFeasible(p *lp.Problem, s *lp.Solution, tolerance float64) (lp.Errors, error) {
	e, err := lp.Check(p, s)
	if err != nil {
		return e, err
	}
	v.MaxViolation = summary.Finite(e.MaxViolation)
	v.measure("primal_residual", e.PrimalResidual, tolerance)
	v.measure("bound_violation", e.BoundViolation, tolerance)
	v.measureStrict("row_error", e.RowError, tolerance)
	if primal, _, _ := e.Worst(v.criterion); !(primal <= tolerance) {
		v.violations = explain.Violations(p, s.X, summary.Listed)
	} else if e.MaxViolation > tolerance { // small beside the whole model, but perhaps not beside its row
		v.violations = explain.Violations(p, s.X, 3)
	}
	return e, nil
}

func (v *Verdict) judgeInfeasible(p *lp.Problem, ray []float64, tolerance float64) error {
	v.Claim = lp.Infeasible
	if crossed := explain.Crossed(p); len(crossed) > 0 {
		v.Note = fmt.Sprintf("the bounds of %s %q cross", crossed[0].Kind, crossed[0].Name)
		return nil
	}
	if ray == nil {
		v.refute("the file holds no dual ray")
		return nil
	}
	e, err := lp.CheckDualRay(p, ray)
	if err == nil && !v.judgeRay(e, tolerance) {
		v.rayViolations = explain.DualRayViolations(p, ray, summary.Listed)
	}
	return err
}

func (v *Verdict) judgeUnbounded(p *lp.Problem, s *lp.Solution, pointTolerance, rayTolerance float64) error {
	v.Claim = lp.Unbounded
	if s.X == nil && s.Status != lp.Unbounded {
		v.Claim = lp.InfeasibleOrUnbounded
	}
	if s.PrimalRay == nil {
		v.refute("the file holds no primal ray")
		return nil
	}
	e, err := lp.CheckPrimalRay(p, s.PrimalRay)
	if err != nil {
		return err
	}
	if !v.judgeRay(e, rayTolerance) {
		v.rayViolations = explain.PrimalRayViolations(p, s.PrimalRay, summary.Listed)
	}
	if s.X != nil {
		_, err = v.judgeFeasible(p, &lp.Solution{X: s.X}, pointTolerance)
	} else if v.Claim == lp.Unbounded {
		v.refute("the file holds no feasible point to go with the ray")
	}
	return err
}

func (v *Verdict) judgeRay(e lp.RayErrors, tolerance float64) (holds bool) {
	if !e.Holds(math.Inf(1)) {
		v.refute("the ray's objective, " + human.Value(e.Objective) + ", is not clearly above 0")
		return false
	}
	v.measure("ray_violation", e.Violation/e.Objective, tolerance)
	v.measure("ray_perturbation", e.Perturbation, lp.PerturbationFactor*tolerance)
	v.Holds = e.Holds(tolerance)
	return v.Holds
}
