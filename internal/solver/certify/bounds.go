package certify

import (
	"math"

	"github.com/pdlp/pdlp/lp"
)

// ProjectPrimal returns the nearest value within a column's bounds. It takes a
// value that is not finite as 0.
func ProjectPrimal(x, lower, upper float64) float64 {
	return min(max(finite(x), lp.Bound(lower)), lp.Bound(upper))
}

// ProjectDual returns a multiplier of a minimisation, or 0 if it is not finite or
// calls on an infinite bound.
func ProjectDual(multiplier, lower, upper float64) float64 {
	if multiplier > 0 && lower > -lp.Infinity || multiplier < 0 && upper < lp.Infinity {
		return finite(multiplier)
	}
	return 0
}

// dualTerm returns what a projected multiplier adds to the dual objective.
func dualTerm(multiplier, lower, upper float64) float64 {
	switch {
	case multiplier > 0:
		return multiplier * lower
	case multiplier < 0:
		return multiplier * upper
	}
	return 0
}

// BoundSize returns the larger finite magnitude of two bounds.
func BoundSize(lower, upper float64) (size float64) {
	for _, bound := range [2]float64{lower, upper} {
		if math.Abs(bound) < lp.Infinity {
			size = max(size, math.Abs(bound))
		}
	}
	return size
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
