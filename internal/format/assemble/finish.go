package assemble

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/pdlp/pdlp/internal/format/textfile"
	"github.com/pdlp/pdlp/lp"
)

// Finish tidies the matrix of p, makes its huge bounds infinite and validates it.
func Finish(p *lp.Problem, w *Warnings) error {
	if r := tidy(&p.A); r.count > 0 {
		w.AddMany(r.count, Repeated, textfile.Quote(p.ColName(r.col)), textfile.Quote(p.RowName(r.row)))
	}
	NormalizeBounds(p.RowLower, p.RowUpper, p.ColLower, p.ColUpper)
	return p.Validate()
}

// PossibleBounds is false for a NaN, and for a bound that is infinite on its
// wrong side. Crossed bounds are possible: they make a model infeasible.
func PossibleBounds(lower, upper float64) bool { return lower < lp.Infinity && upper > -lp.Infinity }

// ImpossibleBounds is the error for a row or column that fails PossibleBounds.
func ImpossibleBounds(what, name string, lower, upper float64) error {
	return fmt.Errorf("%s %s gets the impossible bounds [%v, %v]", what, textfile.Quote(name), lp.Bound(lower), lp.Bound(upper))
}

// NormalizeBounds applies lp.Bound in place.
func NormalizeBounds(vectors ...[]float64) {
	for _, bounds := range vectors {
		for i, v := range bounds {
			if bound := lp.Bound(v); bound != v { // Writing to a page of zeros would give it memory.
				bounds[i] = bound
			}
		}
	}
}

// Repeated is the warning for an entry given twice. It takes the quoted names
// of the column and the row.
const Repeated = "column %s appears more than once in row %s: the values are summed"

// repeatCount counts the entries that repeat an earlier one, and locates the first.
type repeatCount struct{ count, row, col int }

// tidy sorts each row of a, sums repeated entries and drops zeros, in place.
func tidy(a *lp.Matrix) repeatCount {
	var repeats repeatCount
	var scratch []entry
	var kept, k int64
	for i := range a.Rows {
		end := a.RowStart[i+1]
		if !slices.IsSorted(a.ColIndex[k:end]) {
			scratch = sortRow(a.ColIndex[k:end], a.Values[k:end], scratch[:0])
		}
		for k < end {
			j, sum := a.ColIndex[k], a.Values[k]
			for k++; k < end && a.ColIndex[k] == j; k++ {
				sum += a.Values[k]
				if repeats.count++; repeats.count == 1 {
					repeats.row, repeats.col = i, int(j)
				}
			}
			if sum != 0 {
				a.ColIndex[kept], a.Values[kept] = j, sum
				kept++
			}
		}
		a.RowStart[i+1] = kept
	}
	a.ColIndex, a.Values = a.ColIndex[:kept], a.Values[:kept]
	return repeats
}

type entry struct {
	col   int32
	value float64
}

// sortRow is stable, so that repeats are summed in the order of the file.
func sortRow(cols []int32, values []float64, scratch []entry) []entry {
	for k, j := range cols {
		scratch = append(scratch, entry{j, values[k]})
	}
	slices.SortStableFunc(scratch, func(a, b entry) int { return cmp.Compare(a.col, b.col) })
	for k, e := range scratch {
		cols[k], values[k] = e.col, e.value
	}
	return scratch
}
