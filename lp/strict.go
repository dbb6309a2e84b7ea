package lp

import (
	"cmp"
	"math"
)

// Criterion names the errors that must meet a tolerance.
type Criterion string

// The criteria. The empty one is Strict.
const (
	// Strict is Paper, and also a test of each row, each column and the objective
	// beside its own terms.
	Strict Criterion = "strict"
	// Paper is the rule of Applegate et al. (2021). It divides by the norms of all
	// bounds and all costs, so one huge number can excuse a wrong answer.
	Paper Criterion = "paper"
)

// Worst returns the largest primal error, dual error and error of the objective
// among those that a criterion counts.
func (e Errors) Worst(c Criterion) (primal, dual, objective float64) {
	primal = max(e.PrimalResidual, e.BoundViolation)
	if c == Paper {
		return primal, e.DualResidual, e.Gap
	}
	return max(primal, e.RowError), max(e.DualResidual, e.ColumnError), max(e.Gap, e.ObjectiveError)
}

// rowRounding is the share of Σ|aᵢⱼxⱼ| by which rounding alone may violate a row.
const rowRounding = 1e-14

// room returns how much of a column's value is free to be in error. A column that
// sits on a bound has none, so a big-M term there cannot excuse its row.
func room(x, lower, upper float64) float64 {
	return max(0, min(math.Abs(x), x-Bound(lower), Bound(upper)-x))
}

// lineUnit returns s for a row or column with this 1-norm. One in small units has small
// violations, however wrong it is.
func lineUnit(norm float64) float64 {
	if norm <= dust {
		return 1
	}
	return min(norm, 1)
}

// unit finds the size of a model's bounds or costs. A loose cap or an
// unused penalty says nothing of that size, so it looks at what a point uses.
type unit struct {
	largest, largestInUse, smallest float64
	// exponents sums the binary exponents of the numbers in use.
	exponents, inUse float64
}

const (
	// dust is the size below which a number that is not in use is taken for a rounded 0.
	dust = 1e-13
	// unusedFactor is how far above the numbers in use the unit may lie.
	unusedFactor = 4
	// ceilingFactor is how many times the numbers in use may stand in for a sum's terms.
	// Terms far beyond them cancel each other, and excuse nothing.
	ceilingFactor = 100
	// usedShare is the share of f_b from which a column's cost is in use.
	usedShare = 0.01
	// zeroShare is the share of its terms, and of a usual term, below which an objective
	// counts as 0 and need not be right to its own size.
	zeroShare = 1e-3
)

func (u *unit) add(v float64, inUse bool) {
	size := math.Abs(v)
	if u.largest = max(u.largest, size); inUse {
		u.largestInUse = max(u.largestInUse, size)
	}
	if size > dust && inUse {
		u.exponents, u.inUse = u.exponents+float64(math.Ilogb(size)), u.inUse+1
	}
	if size > dust && (size < u.smallest || u.smallest == 0) {
		u.smallest = size
	}
}

// addBounds takes a bound to be in use unless value is inside it by over half its size.
func (u *unit) addBounds(value, lower, upper float64) {
	u.add(finiteMagnitude(lower), value-lower <= math.Abs(lower)/2)
	u.add(finiteMagnitude(upper), upper-value <= math.Abs(upper)/2)
}

// value returns f_b or f_c, and the ceiling on a sum's terms.
func (u *unit) value() (unit, ceiling float64) {
	used := cmp.Or(max(u.largestInUse, u.smallest), u.largest, 1)
	return min(1, cmp.Or(u.largest, 1), unusedFactor*used), ceilingFactor * used
}

// usual returns the geometric mean of the numbers in use, but at most the unit.
func (u *unit) usual() float64 {
	size, _ := u.value()
	if u.inUse == 0 {
		return size
	}
	return min(size, math.Exp2(u.exponents/u.inUse))
}

// objectiveUnit returns f, given |P| + |D| and Σ|cⱼxⱼ|.
func objectiveUnit(bounds, costs *unit, objectives, terms float64) float64 {
	boundUnit, _ := bounds.value()
	costUnit, _ := costs.value()
	if costs.largest == 0 {
		return boundUnit
	}
	return min(boundUnit*costUnit, max(unusedFactor*objectives, zeroShare*max(bounds.usual()*costs.usual(), terms)))
}
