package simplex

import (
	"math"

	"github.com/pdlp/pdlp/lp"
)

// hugeValue is the size from which rounding in a plain solve may reach the
// ordinary tolerance.
const hugeValue = 1e7

// restore removes all shifts, and computes the basic solution at a precision.
func (s *solver) restore(p precision) {
	s.precision = p
	copy(s.cost, s.Cost)
	copy(s.lower, s.Lower)
	copy(s.upper, s.Upper)
	for j, position := range s.Position {
		s.primalTolerance[j], s.dualTolerance[j] = p.tolerance, p.tolerance
		if position < 0 {
			s.rest(int32(j), s.move[j] < 0)
		} else {
			s.move[j] = 0
		}
	}
	s.Meter.Add(8 * len(s.x))
	s.compute()
}

// rest puts a nonbasic variable on a bound of the model.
func (s *solver) rest(j int32, atUpper bool) {
	var status lp.BasisStatus
	status, s.x[j] = s.Place(j, atUpper)
	s.setMove(j, status == lp.AtUpper)
}

func (s *solver) setMove(j int32, atUpper bool) {
	switch {
	case s.Fixed(j):
		s.move[j] = 0
	case atUpper:
		s.move[j] = -1
	default:
		s.move[j] = 1
	}
}

func (s *solver) free(j int32) bool {
	return s.Lower[j] < -math.MaxFloat64 && s.Upper[j] > math.MaxFloat64
}

// stale reports whether x and d should be computed afresh before the next pivot.
func (s *solver) stale() bool { return s.accurate || s.computedAt != s.Factorizations }

// compute finds x and d from the factors, and raises tolerances to their noise
// where that matters.
func (s *solver) compute() {
	s.computedAt, s.nonbasicFree = s.Factorizations, 0
	for j, position := range s.Position {
		// A repair swaps variables in and out behind the method's back.
		if j := int32(j); position >= 0 {
			s.move[j] = 0
		} else if s.move[j] == 0 && !(s.Fixed(j) && (s.x[j] == s.lower[j] || s.x[j] == s.upper[j])) {
			s.rest(j, s.upper[j]-s.x[j] < s.x[j]-s.lower[j])
		}
	}
	if s.SolvePrimal(s.x); s.refined || hasHuge(s.x) {
		s.RefinePrimal(s.x)
		s.PrimalNoise(s.x, s.primalTolerance)
		raise(s.primalTolerance, s.tolerance)
	}
	if !s.refined {
		s.SolveDual(s.cost, s.d)
	}
	if s.refined || hasHuge(s.d[s.Cols:]) {
		s.SolveDualAccurately(s.cost, s.d)
		s.DualNoise(s.cost, s.d, s.dualTolerance)
		raise(s.dualTolerance, s.tolerance)
	}
	for j, violation := range s.excused {
		s.primalTolerance[j] = max(s.primalTolerance[j], violation)
	}
	for j, move := range s.move {
		if move != 0 && s.free(int32(j)) {
			s.move[j] = -math.Copysign(1, s.d[j])
			s.nonbasicFree++
		}
	}
	s.Meter.Add(8 * len(s.x))
}

func hasHuge(values []float64) bool {
	for _, v := range values {
		if math.Abs(v) > hugeValue {
			return true
		}
	}
	return false
}

func raise(values []float64, least float64) {
	for j, v := range values {
		if !(v > least) {
			values[j] = least
		}
	}
}

// violation returns how far x lies above its upper bound, or minus how far below
// its lower one. It is 0 within the tolerance.
func (s *solver) violation(j int32) float64 {
	x, tolerance := s.x[j], s.primalTolerance[j]
	if below := x - s.lower[j]; below < -tolerance {
		return below
	}
	if above := x - s.upper[j]; above > tolerance {
		return above
	}
	return 0
}

// attractive reports whether moving a nonbasic variable would lower the objective.
func (s *solver) attractive(j int32) bool { return s.move[j]*s.d[j] < -s.dualTolerance[j] }

func (s *solver) primalFeasible() bool {
	for _, j := range s.Basic {
		if s.violation(j) != 0 {
			return false
		}
	}
	return true
}

func (s *solver) dualFeasible() bool {
	for j := range s.Variables() {
		if s.attractive(j) {
			return false
		}
	}
	return true
}

// perturbationSize is the least perturbation, in tolerances. The ratio tests
// would not notice a smaller one.
const perturbationSize = 10

// perturbation returns a random shift that clears a tolerance.
func (s *solver) perturbation(tolerance float64) float64 {
	if s.accurate {
		return tolerance * s.random.Float64() / 2
	}
	return perturbationSize * tolerance * (1 + s.random.Float64())
}

// smallestPivot returns the size up to which an entry of the tableau is ignored.
func (s *solver) smallestPivot() float64 {
	switch {
	case s.accurate:
		return 0
	case s.Updates() < 10:
		return 1e-9
	}
	return 1e-7
}

// pivotsAgree reports whether the tableau's row and column give the same pivot.
func pivotsAgree(fromRow, fromColumn float64) bool {
	return math.Abs(fromRow-fromColumn) < 1e-7*math.Abs(fromRow)
}

// shortlist is a set of indices that holds all those worth pricing.
type shortlist struct {
	members []int32
	listed  []bool
}

func (l *shortlist) add(k int32) {
	if !l.listed[k] {
		l.listed[k], l.members = true, append(l.members, k)
	}
}
