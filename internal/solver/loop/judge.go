package loop

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/pdlp/pdlp/internal/aligned"
	"github.com/pdlp/pdlp/internal/solver/presolve"
	"github.com/pdlp/pdlp/lp"
)

// Original is the Judge for a model that this process holds whole.
type Original struct {
	// Problem is the user's model, and has been validated.
	Problem *lp.Problem
	// Reduction is nil without presolve.
	Reduction *presolve.Reduction
	// Tolerance is the score at which reduced costs are good enough.
	Tolerance float64
}

// Norms returns ‖b‖ and ‖c‖.
func (o *Original) Norms() (bounds, costs float64) {
	p := o.Problem
	for i := range p.A.Rows {
		size := boundSize(p.RowLower[i], p.RowUpper[i])
		bounds += size * size
	}
	return math.Sqrt(bounds), floats.Norm(p.Cost, 2)
}

// Point undoes presolve, and adds whichever reduced costs score better.
func (o *Original) Point(x, y []float64) (Answer, error) {
	if o.Reduction != nil {
		x, y = o.Reduction.Postsolve(x, y)
	}
	p, sign := o.Problem, o.Problem.Sense.Sign()
	for j := range x {
		x[j] = Clamp(x[j], p.ColLower[j], p.ColUpper[j])
	}
	for i := range y {
		y[i] = InSense(Priced(y[i], p.RowLower[i], p.RowUpper[i]), sign)
	}
	return BestReducedCosts(o.Tolerance, func(activeOnly bool) (answer Answer, err error) {
		answer.Solution = lp.Solution{X: x, Y: y, ReducedCosts: o.reducedCosts(x, y, activeOnly)}
		answer.Errors, err = lp.Check(p, &answer.Solution)
		answer.Objective = answer.Errors.Objective
		return answer, err
	})
}

// reducedCosts works in one vector, as a solve's memory peaks here. y and the
// result are in the user's sense.
func (o *Original) reducedCosts(x, y []float64, activeOnly bool) []float64 {
	p, sign := o.Problem, o.Problem.Sense.Sign()
	gradient := aligned.Allocate[float64](len(x))
	floats.ScaleTo(gradient, sign, p.Cost)
	for i := range y {
		cols, values := p.A.Row(i)
		dual := sign * y[i]
		for k, j := range cols {
			gradient[j] -= values[k] * dual
		}
	}
	for j, g := range gradient {
		gradient[j] = InSense(ReducedCost(g, x[j], p.ColLower[j], p.ColUpper[j], activeOnly), sign)
	}
	return gradient
}

// BestReducedCosts returns the answer under the rule of ReducedCost that scores
// better. It tries the second only if the first misses the tolerance.
func BestReducedCosts(tolerance float64, answer func(activeOnly bool) (Answer, error)) (Answer, error) {
	best, err := answer(false)
	if err != nil || dualScore(&best) <= tolerance {
		return best, err
	}
	active, err := answer(true)
	if dualScore(&active) < dualScore(&best) {
		best = active
	}
	return best, err
}

func dualScore(a *Answer) float64 { return max(a.Errors.DualResidual, a.Errors.Gap) }

// Clamp returns the nearest value within a column's bounds. It takes a value
// that is not finite as 0.
func Clamp(x, lower, upper float64) float64 {
	return min(max(finite(x), lp.Bound(lower)), lp.Bound(upper))
}

// Priced returns a multiplier of a minimisation, or 0 if it is not finite or
// calls on an infinite bound.
func Priced(multiplier, lower, upper float64) float64 {
	if multiplier > 0 && lower > -lp.Infinity || multiplier < 0 && upper < lp.Infinity {
		return finite(multiplier)
	}
	return 0
}

// onBound is how close, relatively, postsolve leaves a value to its bound.
const onBound = 1e-9

// ReducedCost returns the part of a column's gradient that its bounds take.
func ReducedCost(gradient, x, lower, upper float64, activeOnly bool) float64 {
	bound := upper
	if gradient > 0 {
		bound = lower
	}
	if activeOnly && math.Abs(x-bound) > onBound*(1+math.Abs(x)) {
		return 0
	}
	return Priced(gradient, lower, upper)
}

// InSense turns a multiplier of a minimisation into one of the user's sense,
// and never returns −0.
func InSense(multiplier, sign float64) float64 {
	if multiplier == 0 {
		return 0
	}
	return sign * multiplier
}

func finite(v float64) float64 {
	if math.Abs(v) <= math.MaxFloat64 {
		return v
	}
	return 0
}

// DualRay returns a checked proof of infeasibility, or nil.
func (o *Original) DualRay(y []float64) ([]float64, error) {
	return o.ray(y, rayKind{purifyDual, (*presolve.Reduction).PostsolveDualRay, lp.CheckDualRay})
}

// PrimalRay returns a checked improving direction, or nil.
func (o *Original) PrimalRay(x []float64) ([]float64, error) {
	return o.ray(x, rayKind{purifyPrimal, (*presolve.Reduction).PostsolvePrimalRay, lp.CheckPrimalRay})
}

type rayKind struct {
	purify    func(*lp.Problem, []float64)
	postsolve func(*presolve.Reduction, []float64) []float64
	check     func(*lp.Problem, []float64) (lp.RayErrors, error)
}

// errLostRay is for a ray that holds on the presolved model alone.
var errLostRay = errors.New("the ray was lost in postsolve")

func (o *Original) ray(candidate []float64, kind rayKind) ([]float64, error) {
	if o.Reduction == nil {
		return kind.certificate(o.Problem, candidate)
	}
	reduced, err := kind.certificate(o.Reduction.Problem, candidate)
	if reduced == nil {
		return nil, err
	}
	ray, err := kind.certificate(o.Problem, kind.postsolve(o.Reduction, reduced))
	if ray == nil && err == nil {
		err = errLostRay
	}
	return ray, err
}

// ScaleRay scales a ray by the power of two that puts its largest magnitude between 1 and 2.
func ScaleRay(ray []float64, largest float64) {
	_, exponent := math.Frexp(largest)
	for i, v := range ray {
		ray[i] = math.Ldexp(v, 1-exponent)
	}
}

// certificate purifies and scales a ray, and returns it if it holds.
func (k rayKind) certificate(p *lp.Problem, ray []float64) ([]float64, error) {
	k.purify(p, ray)
	ScaleRay(ray, floats.Norm(ray, math.Inf(1)))
	if e, err := k.check(p, ray); err != nil || !e.Holds(lp.RayTolerance) {
		return nil, err
	}
	return ray, nil
}
