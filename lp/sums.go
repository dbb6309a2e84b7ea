package lp

import (
	"math"

	"github.com/pdlp/pdlp/internal/parallel"
)

// rowSums is Σaᵢⱼxⱼ and, if the row is violated, Σ|aᵢⱼxⱼ|, Σ|aᵢⱼ|roomⱼ and Σ|aᵢⱼ|.
type rowSums struct{ activity, magnitude, rooms, norm float64 }

func (k *checker) sumRows() []rowSums {
	sums := make([]rowSums, k.A.Rows)
	parallel.EachRows(k.A.RowStart, func(from, to int) {
		for i := from; i < to; i++ {
			var s rowSums
			cols, values := k.A.Row(i)
			for at, j := range cols {
				s.activity += values[at] * k.X[j]
			}
			if violation, _ := outside(s.activity, k.RowLower[i], k.RowUpper[i]); violation != 0 {
				for at, j := range cols {
					s.magnitude += math.Abs(values[at] * k.X[j])
					s.rooms += math.Abs(values[at] * room(k.X[j], k.ColLower[j], k.ColUpper[j]))
					s.norm += math.Abs(values[at])
				}
			}
			sums[i] = s
		}
	})
	return sums
}

// columnSums is Σaᵢⱼyᵢ, Σ|aᵢⱼyᵢ| and Σ|aᵢⱼ|.
type columnSums struct{ product, magnitude, norm float64 }

func (k *checker) sumColumns(y []float64) []columnSums {
	sums := make([]columnSums, k.A.Cols)
	parallel.Bands(k.A.Cols, k.A.Nonzeros(), func(from, to int32) {
		for i, dual := range y {
			cols, values := k.A.Row(i)
			for at := 0; at < len(cols) && cols[at] < to; at++ {
				if j := cols[at]; j >= from {
					sums[j].product += values[at] * dual
					sums[j].magnitude += math.Abs(values[at] * dual)
					sums[j].norm += math.Abs(values[at])
				}
			}
		}
	})
	return sums
}
