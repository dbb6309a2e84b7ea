// Package compensated has sums that rounding and overflow cannot mislead, for checking answers.
package compensated

import "math"

// Sum adds products in twice the working precision, and bounds what it
// still loses. A ray has no scale, so a term that a plain sum rounds away may be
// as large as the ray's whole objective.
type Sum struct {
	high, low float64
	// lost bounds the distance from high + low to the exact sum.
	lost float64
	// Magnitude is the sum of the products' magnitudes.
	Magnitude float64
}

// underflow is the size below which a product's rounding error may not be a float64.
const underflow = 0x1p-968

// Add adds the product of a and b.
func (s *Sum) Add(a, b float64) {
	if a == 0 || b == 0 {
		return
	}
	product := float64(a * b) // The conversion forbids fusing.
	s.Magnitude += math.Abs(product)
	if math.Abs(product) < underflow {
		s.lost += math.SmallestNonzeroFloat64
	}
	var carry float64
	s.high, carry = twoSum(s.high, product)
	for _, part := range [2]float64{carry, math.FMA(a, b, -product)} {
		s.low, carry = twoSum(s.low, part)
		s.lost += math.Abs(carry)
	}
}

// Join adds all that another sum has taken.
func (s *Sum) Join(other Sum) {
	magnitude := s.Magnitude + other.Magnitude
	s.Add(other.high, 1)
	s.Add(other.low, 1)
	s.Magnitude, s.lost = magnitude, s.lost+other.lost
}

// Interval returns the least and the most that the sum can be, each to working precision.
func (s *Sum) Interval() [2]float64 {
	sum := s.high + s.low
	return [2]float64{sum - s.lost, sum + s.lost}
}

// twoSum returns a + b and its exact rounding error (Knuth).
func twoSum(a, b float64) (sum, rest float64) {
	sum = a + b
	fromB := sum - a
	return sum, (a - (sum - fromB)) + (b - fromB)
}
