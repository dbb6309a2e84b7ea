// Package typical finds the usual size of a model's costs or bounds, whatever huge
// penalties, loose caps and rounding dust there are among them.
package typical

import (
	"cmp"
	"math"
	"sort"
)

// Sizes counts numbers by their binary exponent, with its bias.
type Sizes [1<<11 - 1]int

const (
	one = 1023
	// dust is the largest exponent of a number that is taken for a rounded 0: about 1e-13.
	dust = one - 44
	// apart is by how many binary digits penalties or loose bounds exceed other numbers.
	apart = 20
	// quantile is below the median, as a model may have a penalty for every row.
	quantile = 0.25
)

// Add counts the numbers that are neither 0 nor infinite.
func (s *Sizes) Add(values ...float64) {
	for _, v := range values {
		if exponent := math.Float64bits(v) << 1 >> 53; v != 0 && exponent < uint64(len(s)) {
			s[exponent]++
		}
	}
}

// Value returns the lower quartile of what is not dust, rounded down to a power of 2,
// or 0 if there is none. Penalties or loose bounds may be nearly all the numbers. So if
// some lie far below the quartile, and their own is nearer to 1, it returns theirs.
//
// sum adds a count over the ranks that each have some numbers; nil means one rank.
func (s Sizes) Value(sum func(float64) float64) float64 {
	s.accumulate()
	exponent := s.quartile(dust, len(s)-1, sum)
	if exponent > one {
		if lower := s.quartile(dust, exponent-apart, sum); one-lower < exponent-one {
			exponent = lower
		}
	}
	return math.Float64frombits(uint64(exponent) << 52)
}

// Finest is Value for a tolerance, which had better be too small than too large. It
// always prefers the numbers far below the quartile, and dust to nothing.
func (s Sizes) Finest() float64 {
	s.accumulate()
	exponent := s.quartile(dust, len(s)-1, nil)
	exponent = cmp.Or(s.quartile(dust, exponent-apart, nil), exponent, s.quartile(0, dust, nil))
	return math.Float64frombits(uint64(exponent) << 52)
}

func (s *Sizes) accumulate() {
	for k := 1; k < len(s); k++ {
		s[k] += s[k-1]
	}
}

// quartile returns that of the exponents in (above, last], or 0 if there
// are none. The counts have been accumulated.
func (s *Sizes) quartile(above, last int, sum func(float64) float64) int {
	upTo := func(exponent int) float64 {
		count := float64(s[max(exponent, above)] - s[above])
		if sum == nil {
			return count
		}
		return sum(count)
	}
	wanted := quantile * upTo(last)
	return sort.Search(last, func(k int) bool { return upTo(k) >= wanted })
}
