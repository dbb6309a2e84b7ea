package kernel

import "math"

// The sums of the kernel Rays on each side: the terms of the ray that lies there, the
// terms of the dual ray's reduced costs, and the largest violation by the other ray.
const OwnObjective, OwnMagnitude, ReducedObjective, ReducedMagnitude, OtherViolation, RaySums = 0, 1, 2, 3, 4, 5

// blocked returns a change that heads for a finite bound, and otherwise 0.
func blocked(change, lower, upper float64) float64 {
	return when(change < 0 && lower >= -math.MaxFloat64 || change > 0 && upper <= math.MaxFloat64, change)
}

// unpriced reports whether a multiplier calls on an infinite bound.
func unpriced(multiplier, lower, upper float64) bool {
	return multiplier > 0 && lower < -math.MaxFloat64 || multiplier < 0 && upper > math.MaxFloat64
}

// priced returns a multiplier's term in the dual objective.
func priced(multiplier, lower, upper float64) float64 {
	switch {
	case multiplier > 0:
		return multiplier * lower
	case multiplier < 0:
		return multiplier * upper
	}
	return multiplier
}

// coneColumns and coneRows set Dst to backend.Cone of A.
func coneColumns(o *Operands) {
	for g := range o.Groups {
		dst, lower, upper := &o.Dst[g], o.Lower.At(g), o.Upper.At(g)
		for l, a := range &o.A[g] {
			dst[l] = a - blocked(a, lower[l], upper[l])
		}
	}
}

func coneRows(o *Operands) {
	for g := range o.Groups {
		dst, lower, upper := &o.Dst[g], o.Lower.At(g), o.Upper.At(g)
		for l, a := range &o.A[g] {
			dst[l] = when(!unpriced(a, lower[l], upper[l]), a)
		}
	}
}

// addTerm adds to a ray's objective in Sums[at], and to its magnitude in the next.
func (o *Operands) addTerm(at, l int, term float64) {
	o.Sums[at][l] += term
	o.Sums[at+1][l] += math.Abs(term)
}

// rayColumns takes x in A.
func rayColumns(o *Operands) {
	for g := range o.Groups {
		x, cost, lower, upper := &o.A[g], o.Cost.At(g), o.Lower.At(g), o.Upper.At(g)
		for l, aty := range &o.B[g] {
			o.addTerm(OwnObjective, l, -cost[l]*x[l])
			if unpriced(-aty, lower[l], upper[l]) {
				o.Sums[OtherViolation][l] = max(o.Sums[OtherViolation][l], math.Abs(aty))
			} else {
				o.addTerm(ReducedObjective, l, priced(-aty, lower[l], upper[l]))
			}
		}
	}
}

// rayRows takes y in A.
func rayRows(o *Operands) {
	for g := range o.Groups {
		ax, lower, upper := &o.B[g], o.Lower.At(g), o.Upper.At(g)
		for l, y := range &o.A[g] {
			o.addTerm(OwnObjective, l, priced(y, lower[l], upper[l]))
			o.Sums[OtherViolation][l] = max(o.Sums[OtherViolation][l], math.Abs(blocked(ax[l], lower[l], upper[l])))
		}
	}
}
