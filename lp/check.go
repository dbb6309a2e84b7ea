package lp

import (
	"errors"
	"fmt"
	"math"

	"github.com/pdlp/pdlp/internal/compensated"
)

// Errors measures how far a point is from optimal. Below, b is the larger finite
// magnitude of each row's bounds, r the reduced costs, and P and D the two objectives.
// vᵢ is row i's violation, and dⱼ = |c − Aᵀy − r|ⱼ is column j's.
type Errors struct {
	Objective     float64
	DualObjective float64

	// The relative errors of Applegate et al. (2021).
	PrimalResidual float64 // ‖v‖₂ / (1 + ‖b‖₂)
	DualResidual   float64 // ‖d‖₂ / (1 + ‖c‖₂)
	Gap            float64 // |P − D| / (1 + |P| + |D|)

	// BoundViolation is the furthest that x lies outside a column bound,
	// divided by 1 + |bound|.
	BoundViolation float64
	// MaxViolation is the largest absolute violation of a row or column bound.
	MaxViolation float64

	// The strict errors, in which roomⱼ = min(|xⱼ|, xⱼ − lⱼ, uⱼ − xⱼ). The units f_b, f_c
	// and f are 1, or less if the bounds or the costs that x uses, or the objective, are
	// smaller. A sum in a divisor counts up to 100 times the largest bound or cost in use.
	// s is the 1-norm of the row or column of A if that is between 1e-13 and 1, and else 1.
	// A column outside its bounds counts as a row with one entry.
	RowError       float64 // max (vᵢ − 1e-14 Σⱼ|aᵢⱼxⱼ|) / (f_b sᵢ + Σⱼ|aᵢⱼ|roomⱼ)
	ColumnError    float64 // max dⱼ / (f_c sⱼ + |cⱼ| + Σᵢ|aᵢⱼyᵢ|)
	ObjectiveError float64 // max(|P − D|, Σ|yᵢ|vᵢ + Σ|xⱼ|dⱼ) / (f + |P| + |D|)
}

// Feasible reports whether the point meets its rows and bounds to tolerance, by
// the Strict criterion.
func (e Errors) Feasible(tolerance float64) bool {
	primal, _, _ := e.Worst(Strict)
	return primal <= tolerance
}

// Optimal reports whether every error of the Strict criterion meets the tolerance.
func (e Errors) Optimal(tolerance float64) bool {
	primal, dual, objective := e.Worst(Strict)
	return max(primal, dual, objective) <= tolerance
}

// Check recomputes the errors of s from p alone.
//
// If s has no Y and p has rows, the dual objective and the errors that need it are
// NaN. If s has no ReducedCosts, c − Aᵀy stands in for them. A dual or reduced
// cost that calls on an infinite bound is taken as zero, so its effect shows
// in the dual residual. The error is for a malformed p or s, not a poor point.
func Check(p *Problem, s *Solution) (Errors, error) {
	if err := p.Validate(); err != nil {
		return Errors{}, err
	}
	if s == nil {
		return Errors{}, errors.New("solution is nil")
	}
	if err := checkVector("x", s.X, p.A.Cols, p.ColName); err != nil {
		return Errors{}, err
	}
	k := checker{Problem: p, Solution: s}
	k.checkPrimal()
	if s.Y == nil && p.A.Rows > 0 {
		return k.errors.WithoutDual(), nil
	}
	if err := checkVector("y", s.Y, p.A.Rows, p.RowName); err != nil {
		return Errors{}, err
	}
	if s.ReducedCosts != nil {
		if err := checkVector("reduced costs", s.ReducedCosts, p.A.Cols, p.ColName); err != nil {
			return Errors{}, err
		}
	}
	k.checkDual()
	return k.errors, nil
}

// WithoutDual returns the errors of the same x with no y.
func (e Errors) WithoutDual() Errors {
	nan := math.NaN()
	e.DualObjective, e.DualResidual, e.Gap, e.ColumnError, e.ObjectiveError = nan, nan, nan, nan, nan
	return e
}

func checkVector(what string, v []float64, want int, name func(int) string) error {
	if len(v) != want {
		return fmt.Errorf("%s has %d entries, want %d", what, len(v), want)
	}
	for i, value := range v {
		if !isFinite(value) {
			return fmt.Errorf("%s is %v at %q", what, value, name(i))
		}
	}
	return nil
}

type checker struct {
	*Problem
	*Solution
	errors Errors
	// violations is v.
	violations []float64
	bounds     unit
}

func (k *checker) checkPrimal() {
	e, bounds := &k.errors, &k.bounds
	e.Objective = k.Constant
	for j, x := range k.X {
		e.Objective += k.Cost[j] * x
		bounds.addBounds(x, k.ColLower[j], k.ColUpper[j])
	}
	var residual, size compensated.Norm
	k.violations = make([]float64, k.A.Rows)
	terms := k.sumRows()
	for i := range k.violations {
		activity := terms[i].activity
		k.violations[i], _ = outside(activity, k.RowLower[i], k.RowUpper[i])
		residual.Add(k.violations[i])
		size.Add(max(finiteMagnitude(k.RowLower[i]), finiteMagnitude(k.RowUpper[i])))
		bounds.addBounds(activity, k.RowLower[i], k.RowUpper[i])
	}
	boundUnit, ceiling := bounds.value()
	e.PrimalResidual = residual.Value() / (1 + size.Value())

	for i, violation := range k.violations {
		if violation == 0 {
			continue
		}
		e.MaxViolation = max(e.MaxViolation, violation)
		e.RowError = max(e.RowError, (violation-rowRounding*terms[i].magnitude)/(boundUnit*lineUnit(terms[i].norm)+min(terms[i].rooms, ceiling)))
	}
	for j, x := range k.X {
		if excess, bound := outside(x, k.ColLower[j], k.ColUpper[j]); excess > 0 {
			e.MaxViolation = max(e.MaxViolation, excess)
			e.BoundViolation = max(e.BoundViolation, excess/(1+math.Abs(bound)))
			e.RowError = max(e.RowError, excess/(boundUnit+math.Abs(bound)))
		}
	}
}

// checkDual works on the equivalent minimisation, where a positive multiplier
// belongs to a lower bound.
func (k *checker) checkDual() {
	e, sign, costs := &k.errors, k.Sense.Sign(), unit{}
	var objective, terms, pricedViolations float64
	duals := make([]float64, k.A.Rows)
	for i, violation := range k.violations {
		dual, term := priced(sign*k.Y[i], k.RowLower[i], k.RowUpper[i])
		if dual == 0 {
			continue
		}
		objective += term
		pricedViolations += math.Abs(dual) * violation
		duals[i] = dual
	}
	sums := k.sumColumns(duals)
	boundUnit, _ := k.bounds.value()
	for j, cost := range k.Cost {
		costs.add(cost, math.Abs(k.X[j]) >= usedShare*boundUnit)
		terms += math.Abs(cost * k.X[j])
	}
	costUnit, ceiling := costs.value()

	var residual, size compensated.Norm
	for j, cost := range k.Cost {
		gradient := sign*cost - sums[j].product
		claimed := gradient
		if k.ReducedCosts != nil {
			claimed = sign * k.ReducedCosts[j]
		}
		reduced, term := priced(claimed, k.ColLower[j], k.ColUpper[j])
		violation := math.Abs(gradient - reduced)
		objective += term
		residual.Add(violation)
		size.Add(cost)
		pricedViolations += math.Abs(k.X[j]) * violation
		if excess, _ := outside(k.X[j], k.ColLower[j], k.ColUpper[j]); excess > 0 {
			pricedViolations += math.Abs(reduced) * excess
		}
		e.ColumnError = max(e.ColumnError, violation/(costUnit*lineUnit(sums[j].norm)+math.Abs(cost)+min(sums[j].magnitude, ceiling)))
	}
	e.DualObjective, e.DualResidual = sign*objective+k.Constant, residual.Value()/(1+size.Value())
	gap := math.Abs(e.Objective - e.DualObjective)
	e.Gap = gap / (1 + math.Abs(e.Objective) + math.Abs(e.DualObjective))
	objectives := math.Abs(e.Objective) + math.Abs(e.DualObjective)
	e.ObjectiveError = max(gap, pricedViolations) / (objectiveUnit(&k.bounds, &costs, objectives, terms) + objectives)
}

// outside returns how far v lies outside its bounds, and the bound it breaks.
// The distance of a NaN is NaN.
func outside(v, lower, upper float64) (excess, bound float64) {
	below, above := Bound(lower)-v, v-Bound(upper)
	if below > above {
		return max(below, 0), lower
	}
	return max(above, 0), upper
}

// priced returns a multiplier and its term in the dual objective, or zeros if
// its sign calls on an infinite bound.
func priced(multiplier, lower, upper float64) (allowed, term float64) {
	switch {
	case multiplier > 0 && lower > -Infinity:
		return multiplier, multiplier * lower
	case multiplier < 0 && upper < Infinity:
		return multiplier, multiplier * upper
	}
	return 0, 0
}

func finiteMagnitude(bound float64) float64 {
	if math.Abs(bound) >= Infinity {
		return 0
	}
	return math.Abs(bound)
}
