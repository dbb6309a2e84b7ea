package basis

import "math"

// maxRefinements bounds the steps of iterative refinement. Each gains as many
// digits as a plain solve has, so most bases need two.
const maxRefinements = 8

// SolvePrimal sets the basic entries of x from the nonbasic ones.
func (b *Basis) SolvePrimal(x []float64) {
	for _, j := range b.Basic {
		x[j] = 0
	}
	residual := b.scratch.Values
	for j, value := range x {
		if value != 0 {
			for _, e := range b.Matrix.Line(int32(j)) {
				residual[e.Index] -= e.Value * value
			}
		}
	}
	b.Meter.Add(len(b.Matrix.Entries)/2 + 2*len(x))
	b.correctPrimal(x)
}

// RefinePrimal corrects the basic entries of x to the last digit, if the basis allows.
func (b *Basis) RefinePrimal(x []float64) {
	sums := make([]accurateSum, b.Rows)
	refine(func() (change float64) {
		clear(sums)
		for j, value := range x {
			if value != 0 {
				for _, e := range b.Matrix.Line(int32(j)) {
					sums[e.Index].add(-e.Value, value)
				}
			}
		}
		for i, sum := range sums {
			b.scratch.Values[i] = sum.value()
		}
		b.Meter.Add(2*len(b.Matrix.Entries) + 2*len(x))
		return b.correctPrimal(x)
	})
}

// correctPrimal solves for the residual in scratch, and adds the result to x.
// It returns the largest change beside the largest value.
func (b *Basis) correctPrimal(x []float64) float64 {
	b.factors.Solve(b.listed(), 0)
	var c correction
	for _, position := range b.scratch.Index {
		c.apply(&x[b.Basic[position]], b.scratch.Values[position])
	}
	b.scratch.Clear()
	return c.share()
}

// SolveDual sets d to the reduced costs for these costs. The slacks' are the duals.
func (b *Basis) SolveDual(cost, d []float64) {
	y := b.duals(cost, d, false)
	for j := range d {
		sum := 0.0
		if b.Position[j] < 0 {
			sum = cost[j]
			for _, e := range b.Matrix.Line(int32(j)) {
				sum -= e.Value * y[e.Index]
			}
		}
		d[j] = sum
	}
	b.Meter.Add(len(b.Matrix.Entries) + 6*len(d))
}

// SolveDualAccurately is SolveDual with iterative refinement.
func (b *Basis) SolveDualAccurately(cost, d []float64) {
	y := b.duals(cost, d, true)
	for j := range d {
		if b.Position[j] < 0 {
			d[j] = b.accurateReducedCost(int32(j), cost[j], y)
		} else {
			d[j] = 0
		}
	}
	b.Meter.Add(3*len(b.Matrix.Entries) + 6*len(d))
}

// duals returns B⁻ᵀ times the basic costs. It borrows the slacks' part of d, which
// comes last, and each entry of which needs only its own dual.
func (b *Basis) duals(cost, d []float64, accurately bool) []float64 {
	y := d[b.Cols:]
	clear(y)
	for position, j := range b.Basic {
		b.scratch.Values[position] = cost[j]
	}
	if b.correctDual(y); !accurately {
		return y
	}
	refine(func() float64 {
		for position, j := range b.Basic {
			b.scratch.Values[position] = b.accurateReducedCost(j, cost[j], y)
			b.Meter.Add(8 + 3*len(b.Matrix.Line(j)))
		}
		return b.correctDual(y)
	})
	return y
}

func (b *Basis) correctDual(y []float64) float64 {
	b.factors.SolveTransposed(b.listed(), 0)
	var c correction
	for _, i := range b.scratch.Index {
		c.apply(&y[i], b.scratch.Values[i])
	}
	b.scratch.Clear()
	return c.share()
}

func (b *Basis) accurateReducedCost(j int32, cost float64, y []float64) float64 {
	sum := accurateSum{high: cost}
	for _, e := range b.Matrix.Line(j) {
		sum.add(-e.Value, y[e.Index])
	}
	return sum.value()
}

// refine takes steps until one changes next to nothing, or no less than the last.
func refine(step func() (change float64)) {
	last := math.Inf(1)
	for range maxRefinements {
		change := step()
		if !(change > settled && change < last) {
			return
		}
		last = change
	}
}

// settled is a correction so small that the next would be below rounding.
const settled = 1e-11

// correction measures a step of refinement.
type correction struct{ largestChange, largestValue float64 }

func (c *correction) apply(value *float64, change float64) {
	*value += change
	if size := math.Abs(change); size > c.largestChange {
		c.largestChange = size
	}
	if size := math.Abs(*value); size > c.largestValue {
		c.largestValue = size
	}
}

func (c *correction) share() float64 { return c.largestChange / c.largestValue }

// accurateSum adds products in twice the working precision (Ogita, Rump and
// Oishi, 2005).
type accurateSum struct{ high, low float64 }

func (s *accurateSum) add(a, b float64) {
	product := float64(a * b) // The conversion forbids fusing.
	sum := s.high + product
	part := sum - s.high
	s.low += (s.high - (sum - part)) + (product - part) + math.FMA(a, b, -product)
	s.high = sum
}

func (s *accurateSum) value() float64 { return s.high + s.low }
