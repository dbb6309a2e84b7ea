package basis

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"github.com/pdlp/pdlp/internal/solver/lu"
)

// The noise of a basic solution's entry is how far it would move if the model's
// numbers changed in their last digits. A violation above its noise is real,
// however small; one below it is rounding, however large. It is estimated by
// solving for random changes of that size.

const (
	// lastDigits is about the relative error of a number printed with 15 digits.
	lastDigits = 2e-15
	// refinedError is what refinement may leave in any entry, beside the largest.
	refinedError = 1e-27
	noiseSamples = 2
)

// PrimalNoise sets noise to that of each entry of x.
func (b *Basis) PrimalNoise(x, noise []float64) {
	sizes := make([]float64, b.Rows)
	for j, value := range x {
		if noise[j] = math.Abs(value); value != 0 {
			for _, e := range b.Matrix.Line(int32(j)) {
				sizes[e.Index] += math.Abs(e.Value * value)
			}
		}
	}
	b.Meter.Add(len(b.Matrix.Entries) + 4*len(x))
	for position, size := range b.spread(sizes, b.factors.Solve) {
		noise[b.Basic[position]] += size
	}
	toNoise(noise)
}

// DualNoise sets noise to that of each reduced cost in d.
func (b *Basis) DualNoise(cost, d, noise []float64) {
	sizes, duals := make([]float64, b.Rows), make([]float64, b.Rows)
	floats.SubTo(duals, d[b.Cols:], cost[b.Cols:])
	for position, j := range b.Basic {
		sizes[position] = math.Abs(cost[j]) + b.magnitude(j, duals)
	}
	dualSizes := b.spread(sizes, b.factors.SolveTransposed)
	for i, y := range duals {
		dualSizes[i] += math.Abs(y)
	}
	for j := range noise {
		noise[j] = math.Abs(cost[j]) + b.magnitude(int32(j), dualSizes)
	}
	b.Meter.Add(2*len(b.Matrix.Entries) + 8*len(d))
	toNoise(noise)
}

// magnitude returns the sum of the magnitudes of the terms of aⱼ·y.
func (b *Basis) magnitude(j int32, y []float64) (sum float64) {
	for _, e := range b.Matrix.Line(j) {
		sum += math.Abs(e.Value * y[e.Index])
	}
	return sum
}

// spread returns the size of a solve's result when its input has these sizes and random signs.
func (b *Basis) spread(sizes []float64, solve func(*lu.Vector, float64)) []float64 {
	result, random := make([]float64, b.Rows), rand.New(rand.NewPCG(1, 2))
	for range noiseSamples {
		for i, size := range sizes {
			r := random.Float64() - 0.5
			b.scratch.Values[i] = size * (r + math.Copysign(0.5, r))
		}
		solve(b.listed(), 0)
		for _, i := range b.scratch.Index {
			result[i] += math.Abs(b.scratch.Values[i])
		}
		b.scratch.Clear()
	}
	return result
}

func toNoise(sizes []float64) {
	largest := 0.0
	for _, size := range sizes {
		if size > largest {
			largest = size
		}
	}
	for j, size := range sizes {
		sizes[j] = lastDigits*size + refinedError*largest
	}
}

// listed returns scratch, with an index for what has been put in its values.
func (b *Basis) listed() *lu.Vector {
	v := b.scratch
	for i, value := range v.Values {
		if value != 0 {
			v.Index = append(v.Index, int32(i))
		}
	}
	b.Meter.Add(4 * b.Rows)
	return v
}

// AccurateColumn returns how each variable moves as the nonbasic j rises, with
// zero for all that is noise.
func (b *Basis) AccurateColumn(j int32) []float64 {
	direction, noise := make([]float64, b.Variables()), make([]float64, b.Variables())
	direction[j] = 1
	b.SolvePrimal(direction)
	b.RefinePrimal(direction)
	b.PrimalNoise(direction, noise)
	dropNoise(direction, noise)
	direction[j] = 1
	return direction
}

// AccurateRow returns how the basic variable at a position moves as each
// nonbasic one rises, with zero for all that is noise.
func (b *Basis) AccurateRow(position int32) []float64 {
	cost, row, noise := make([]float64, b.Variables()), make([]float64, b.Variables()), make([]float64, b.Variables())
	cost[b.Basic[position]] = 1
	b.SolveDualAccurately(cost, row)
	b.DualNoise(cost, row, noise)
	dropNoise(row, noise)
	return row
}

func dropNoise(values, noise []float64) {
	for j, value := range values {
		if math.Abs(value) <= noise[j] {
			values[j] = 0
		}
	}
}

// RefineColumn replaces Column, which is that of j, with an accurate one.
func (b *Basis) RefineColumn(j int32) {
	direction := b.AccurateColumn(j)
	b.Column.Clear()
	for position, basic := range b.Basic {
		if direction[basic] != 0 {
			b.Column.Add(int32(position), -direction[basic])
		}
	}
}

// RefineRow sets Row to an accurate one for a position.
func (b *Basis) RefineRow(position int32) {
	b.Row = b.Row[:0]
	for j, rate := range b.AccurateRow(position) {
		if rate != 0 && !b.Fixed(int32(j)) {
			b.Row = append(b.Row, lu.Entry{Index: int32(j), Value: -rate})
		}
	}
}
