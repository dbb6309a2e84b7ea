package lpb

import (
	"cmp"
	"fmt"
	"sort"

	"github.com/pdlp/pdlp/lp"
)

// RowStarts returns the to−from+1 offsets of the rows among all the nonzeros.
func (f *File) RowStarts(from, to int) ([]int64, error) {
	return f.offsets("row", f.at.rowStart, from, to, f.Rows, f.Nonzeros)
}

// Matrix returns the rows as a matrix of their own, with all the columns.
func (f *File) Matrix(from, to int) (lp.Matrix, error) {
	starts, err := f.RowStarts(from, to)
	if err != nil {
		return lp.Matrix{}, err
	}
	return f.entries(from, starts)
}

// Piece returns the nonzeros from offset first up to end, as the rows from firstRow
// on. Its first and last rows may be parts of the model's.
func (f *File) Piece(first, end int64) (firstRow int, a lp.Matrix, err error) {
	if first >= end {
		return 0, lp.Matrix{Cols: f.Cols}, nil
	}
	rowAfter := func(offset int64) int {
		return sort.Search(f.Rows, func(i int) bool {
			starts, failure := f.RowStarts(i, i)
			err = cmp.Or(err, failure)
			return failure != nil || starts[0] > offset
		})
	}
	// The nonzero before the piece is read too, so that the order is checked across it.
	before := max(first-1, 0)
	firstRow, endRow := rowAfter(before)-1, rowAfter(end-1)
	var starts []int64
	if err == nil {
		starts, err = f.RowStarts(firstRow, endRow)
	}
	if err != nil {
		return 0, lp.Matrix{}, err
	}
	if starts[0] > before || starts[len(starts)-1] < end {
		return 0, lp.Matrix{}, fmt.Errorf("the row offsets do not rise from 0 to %d", f.Nonzeros)
	}
	for i, start := range starts {
		starts[i] = min(max(start, before), end)
	}
	if a, err = f.entries(firstRow, starts); err != nil {
		return 0, lp.Matrix{}, err
	}
	a.Values, a.ColIndex = a.Values[first-before:], a.ColIndex[first-before:]
	for i := range starts {
		starts[i] = max(starts[i]-(first-before), 0)
	}
	return firstRow, a, nil
}

// entries reads the rows with these offsets, which become the matrix's own.
func (f *File) entries(from int, starts []int64) (a lp.Matrix, err error) {
	a = lp.Matrix{Rows: len(starts) - 1, Cols: f.Cols, RowStart: starts}
	first, end := starts[0], starts[a.Rows]
	if a.Values, err = readArray[float64](f.body, f.at.values, first, end); err != nil {
		return lp.Matrix{}, err
	}
	if a.ColIndex, err = readArray[int32](f.body, f.at.colIndex, first, end); err != nil {
		return lp.Matrix{}, err
	}
	for i := range starts {
		starts[i] -= first
	}
	for i := range a.Rows {
		cols, values := a.Row(i)
		previous := int32(-1)
		for k, j := range cols {
			if j <= previous || int(j) >= f.Cols {
				return lp.Matrix{}, fmt.Errorf("row %d has column %d repeated, out of order or out of range", from+i, j)
			}
			if !finite(values[k]) {
				return lp.Matrix{}, fmt.Errorf("row %d has coefficient %v in column %d", from+i, values[k], j)
			}
			previous = j
		}
	}
	return a, nil
}

// Values returns the nonzeros from one offset up to another. They are intact, but
// only Matrix and Piece check that they are valid.
func (f *File) Values(from, to int) ([]float64, error) {
	return readNonzeros[float64](f, f.at.values, from, to)
}

// ColIndex is Values for their columns.
func (f *File) ColIndex(from, to int) ([]int32, error) {
	return readNonzeros[int32](f, f.at.colIndex, from, to)
}

func readNonzeros[T element](f *File, at int64, from, to int) ([]T, error) {
	if err := checkRange(from, to, int(f.Nonzeros)); err != nil {
		return nil, err
	}
	return readArray[T](f.body, at, int64(from), int64(to))
}
