// Package typical finds the usual size of a model's costs or bounds, whatever huge
// penalties, loose caps and rounding dust there are among them.
package typical

import (
	"math"
	"sort"
)

// Sizes counts numbers by their binary exponent.
type Sizes [1 << 11]int

const (
	// dust is the size below which a number is taken for a rounded 0.
	dust = 1e-13
	// quantile is below the median, as a model may have a penalty for every row.
	quantile = 0.25
)

// Add counts the numbers that are not 0.
func (s *Sizes) Add(values ...float64) {
	for _, v := range values {
		if math.Abs(v) > dust {
			s[math.Float64bits(v)<<1>>53]++
		}
	}
}

// Value returns the lower quartile, rounded down to a power of 2, or 0 if there are
// no numbers. sum adds a count over the ranks that each have some; nil means one rank.
func (s Sizes) Value(sum func(float64) float64) float64 {
	for k := 1; k < len(s); k++ {
		s[k] += s[k-1]
	}
	upTo := func(exponent int) float64 {
		if sum == nil {
			return float64(s[exponent])
		}
		return sum(float64(s[exponent]))
	}
	wanted := quantile * upTo(len(s)-1)
	return math.Float64frombits(uint64(sort.Search(len(s), func(k int) bool { return upTo(k) >= wanted })) << 52)
}
