package loop

import (
	"math"

	"github.com/pdlp/pdlp/lp"
)

// An iterate's ray has noise where the exact ray has zeros. Beside the ray's
// objective that noise is nothing, but a sum made of noise alone is violated by
// all of its magnitude, which lp.RayErrors.Holds refuses. Purifying zeroes the
// entries that cause such violations. It proves nothing: the result is checked.

// MaxPurifyRounds bounds the passes over the matrix.
const MaxPurifyRounds = 50

// Violated reports whether a sum is on a forbidden side by more than its terms allow.
func Violated(sum, magnitude float64, mayBePositive, mayBeNegative bool) bool {
	return (sum > 0 && !mayBePositive || sum < 0 && !mayBeNegative) && math.Abs(sum) > lp.PerturbationFactor*lp.RayTolerance*magnitude
}

func purifyDual(p *lp.Problem, y []float64) {
	for i := range y {
		y[i] = Priced(y[i], p.RowLower[i], p.RowUpper[i])
	}
	sums, magnitudes := make([]float64, p.A.Cols), make([]float64, p.A.Cols)
	for round, changed := 0, true; changed && round < MaxPurifyRounds; round++ {
		clear(sums)
		clear(magnitudes)
		for i, dual := range y {
			cols, values := p.A.Row(i)
			for k, j := range cols {
				sums[j] -= values[k] * dual
				magnitudes[j] += math.Abs(values[k] * dual)
			}
		}
		changed = false
		for i := range y {
			cols, values := p.A.Row(i)
			for k, j := range cols {
				if -values[k]*y[i]*math.Copysign(1, sums[j]) > 0 &&
					Violated(sums[j], magnitudes[j], p.ColLower[j] > -lp.Infinity, p.ColUpper[j] < lp.Infinity) {
					y[i], changed = 0, true
				}
			}
		}
	}
}

func purifyPrimal(p *lp.Problem, x []float64) {
	for j, d := range x {
		if x[j] = finite(d); Violated(d, 0, p.ColUpper[j] >= lp.Infinity, p.ColLower[j] <= -lp.Infinity) {
			x[j] = 0
		}
	}
	for round, changed := 0, true; changed && round < MaxPurifyRounds; round++ {
		changed = false
		for i := range p.A.Rows {
			cols, values := p.A.Row(i)
			var sum, magnitude float64
			for k, j := range cols {
				sum += values[k] * x[j]
				magnitude += math.Abs(values[k] * x[j])
			}
			if !Violated(sum, magnitude, p.RowUpper[i] >= lp.Infinity, p.RowLower[i] <= -lp.Infinity) {
				continue
			}
			for k, j := range cols {
				if values[k]*x[j]*math.Copysign(1, sum) > 0 {
					x[j], changed = 0, true
				}
			}
		}
	}
}
