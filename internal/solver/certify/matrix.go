package certify

import (
	"math"
	"slices"

	"github.com/pdlp/pdlp/internal/aligned"
	"github.com/pdlp/pdlp/internal/backend"
	"github.com/pdlp/pdlp/internal/compensated"
	"github.com/pdlp/pdlp/internal/parallel"
	"github.com/pdlp/pdlp/lp"
)

// Matrix is A as one rank sees it on the host. Vectors hold the entries that the
// rank owns, and every rank makes the same calls in the same order. One process
// is the case of one rank: Whole.
type Matrix interface {
	// MatVec joins to each entry of dst the terms of its row or column, as side says.
	MatVec(side backend.Side, dst, operand []float64, rule Rule)
	// Sums returns what MatVec gives by Product and by Magnitude.
	Sums(side backend.Side, operand []float64) (products, magnitudes []float64)
	// SmallNorms returns the 1-norm of each row or column, but may put 0 for one of at least 1.
	SmallNorms(side backend.Side) []float64
	// CompensatedMatVec is a product whose rounding hides nothing.
	CompensatedMatVec(side backend.Side, operand []float64) []compensated.Sum

	// These combine a number from each rank. Norm takes the Euclidean norm of its part.
	Sum(v float64) float64
	Max(v float64) float64
	Norm(v float64) float64
	Any(condition bool) bool
	// Err returns the first failure, after which results mean nothing.
	Err() error
}

// Rule says how MatVec makes one number of a row or column.
type Rule struct {
	// Func gives the term of a nonzero a and its entry v in the operand. Nil means av.
	Func func(a, v float64) float64
	// Largest takes the maximum of the terms in place of their sum.
	Largest bool
}

// The common rules.
var (
	Product   = Rule{}
	Magnitude = Rule{Func: func(a, v float64) float64 { return math.Abs(a * v) }}
)

// Term returns the term of one nonzero.
func (r Rule) Term(a, v float64) float64 {
	if r.Func == nil {
		return a * v
	}
	return r.Func(a, v)
}

// Join takes one more term into a result.
func (r Rule) Join(result, term float64) float64 {
	if r.Largest {
		return max(result, term)
	}
	return result + term
}

// Whole is the Matrix of a process that holds all of it.
type Whole struct{ A *lp.Matrix }

// MatVec implements Matrix.
func (w Whole) MatVec(side backend.Side, dst, operand []float64, rule Rule) {
	for i := range w.A.Rows {
		cols, values := w.A.Row(i)
		for k, j := range cols {
			if side == rows {
				dst[i] = rule.Join(dst[i], rule.Term(values[k], operand[j]))
			} else {
				dst[j] = rule.Join(dst[j], rule.Term(values[k], operand[i]))
			}
		}
	}
}

// Sums implements Matrix, in one pass on every thread. Each sum keeps its order.
func (w Whole) Sums(side backend.Side, operand []float64) (products, magnitudes []float64) {
	size := [2]int{w.A.Cols, w.A.Rows}[side]
	products, magnitudes = aligned.Allocate[float64](size), aligned.Allocate[float64](size)
	if side == rows {
		parallel.EachRows(w.A.RowStart, func(from, to int) { w.sumRows(from, to, operand, products, magnitudes) })
	} else {
		parallel.Bands(size, w.A.Nonzeros(), func(from, to int32) { w.sumColumns(from, to, operand, products, magnitudes) })
	}
	return products, magnitudes
}

func (w Whole) sumRows(from, to int, x, products, magnitudes []float64) {
	for i := from; i < to; i++ {
		var product, magnitude float64
		cols, values := w.A.Row(i)
		for k, j := range cols {
			product += values[k] * x[j]
			magnitude += math.Abs(values[k] * x[j])
		}
		products[i], magnitudes[i] = product, magnitude
	}
}

func (w Whole) sumColumns(from, to int32, y, products, magnitudes []float64) {
	for i, dual := range y {
		if dual == 0 {
			continue
		}
		cols, values := w.A.Row(i)
		for k, j := range cols {
			if j >= to {
				break
			}
			if j >= from {
				products[j] += values[k] * dual
				magnitudes[j] += math.Abs(values[k] * dual)
			}
		}
	}
}

// SmallNorms implements Matrix. Most rows and columns have an entry of at least 1,
// which is quicker to find than their norm.
func (w Whole) SmallNorms(side backend.Side) []float64 {
	if side == rows {
		return w.smallRowNorms()
	}
	large, norms := make([]bool, w.A.Cols), aligned.Allocate[float64](w.A.Cols)
	for k, v := range w.A.Values {
		if isLarge(v) {
			large[w.A.ColIndex[k]] = true
		}
	}
	if slices.Contains(large, false) {
		for k, j := range w.A.ColIndex {
			if !large[j] {
				norms[j] += math.Abs(w.A.Values[k])
			}
		}
	}
	return norms
}

func (w Whole) smallRowNorms() []float64 {
	norms := aligned.Allocate[float64](w.A.Rows)
	parallel.EachRows(w.A.RowStart, func(from, to int) {
		for i := from; i < to; i++ {
			if _, values := w.A.Row(i); !slices.ContainsFunc(values, isLarge) {
				for _, v := range values {
					norms[i] += math.Abs(v)
				}
			}
		}
	})
	return norms
}

func isLarge(v float64) bool { return v >= 1 || v <= -1 }

// CompensatedMatVec implements Matrix.
func (w Whole) CompensatedMatVec(side backend.Side, operand []float64) []compensated.Sum {
	sums := make([]compensated.Sum, [2]int{w.A.Cols, w.A.Rows}[side])
	for i := range w.A.Rows {
		cols, values := w.A.Row(i)
		for k, j := range cols {
			at := [2]int{int(j), i}
			sums[at[side]].Add(values[k], operand[at[side.Other()]])
		}
	}
	return sums
}

func (Whole) Sum(v float64) float64   { return v }
func (Whole) Max(v float64) float64   { return v }
func (Whole) Norm(v float64) float64  { return v }
func (Whole) Any(condition bool) bool { return condition }
func (Whole) Err() error              { return nil }
