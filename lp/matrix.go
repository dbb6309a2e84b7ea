package lp

import (
	"context"
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/pdlp/pdlp/internal/parallel"
)

// Matrix is a sparse matrix in compressed rows. Row i holds the entries from
// RowStart[i] up to RowStart[i+1], by strictly increasing column. The zero
// value has no rows and no columns.
type Matrix struct {
	Rows, Cols int
	RowStart   []int64
	ColIndex   []int32
	Values     []float64
}

// Nonzeros returns the number of stored entries.
func (a *Matrix) Nonzeros() int { return len(a.Values) }

// Row returns the columns and values of row i, without copying them.
func (a *Matrix) Row(i int) ([]int32, []float64) {
	from, to := a.RowStart[i], a.RowStart[i+1]
	return a.ColIndex[from:to], a.Values[from:to]
}

// Transpose returns a new matrix whose rows are the columns of a. The rows of
// a need not be sorted, and those of the result are; a must otherwise be valid.
func (a *Matrix) Transpose() Matrix {
	t, _ := parallel.Transpose(context.Background(), 0, (*parallel.Matrix)(a))
	return Matrix(t)
}

// FromTriplets returns the matrix with values[k] at (rowIndex[k], colIndex[k]).
// Entries may come in any order. Repeats are summed and zeros are dropped.
func FromTriplets(rows, cols int, rowIndex, colIndex []int, values []float64) (Matrix, error) {
	if err := checkShape(rows, cols); err != nil {
		return Matrix{}, err
	}
	if len(rowIndex) != len(values) || len(colIndex) != len(values) {
		return Matrix{}, fmt.Errorf("matrix has %d row indices, %d column indices and %d values",
			len(rowIndex), len(colIndex), len(values))
	}
	start := make([]int64, cols+2)
	for k, j := range colIndex {
		if i := rowIndex[k]; i < 0 || i >= rows || j < 0 || j >= cols {
			return Matrix{}, fmt.Errorf("entry (%d, %d) lies outside a %d×%d matrix", i, j, rows, cols)
		}
		start[j+2]++
	}
	for j := 2; j < len(start); j++ {
		start[j] += start[j-1]
	}
	byColumn := Matrix{
		Rows: cols, Cols: rows, RowStart: start[:cols+1],
		ColIndex: make([]int32, len(values)), Values: make([]float64, len(values)),
	}
	for k, j := range colIndex {
		byColumn.ColIndex[start[j+1]], byColumn.Values[start[j+1]] = int32(rowIndex[k]), values[k]
		start[j+1]++
	}
	a := byColumn.Transpose()
	a.compact()
	return a, nil
}

// FromCSR copies a matrix from compressed rows, read as FromTriplets reads
// its entries.
func FromCSR(rows, cols int, rowStart, colIndex []int, values []float64) (Matrix, error) {
	rowIndex, err := expandStarts(rowStart, rows, len(values))
	if err != nil {
		return Matrix{}, err
	}
	return FromTriplets(rows, cols, rowIndex, colIndex, values)
}

// FromCSC copies a matrix from compressed columns, read as FromTriplets reads
// its entries.
func FromCSC(rows, cols int, colStart, rowIndex []int, values []float64) (Matrix, error) {
	colIndex, err := expandStarts(colStart, cols, len(values))
	if err != nil {
		return Matrix{}, err
	}
	return FromTriplets(rows, cols, rowIndex, colIndex, values)
}

// FromMat copies the nonzeros of a gonum matrix. One that implements
// mat.NonZeroDoer is read in time proportional to its nonzeros.
func FromMat(m mat.Matrix) (Matrix, error) {
	if m == nil {
		return Matrix{}, errors.New("matrix is nil")
	}
	var rowIndex, colIndex []int
	var values []float64
	add := func(i, j int, v float64) {
		if v != 0 {
			rowIndex, colIndex, values = append(rowIndex, i), append(colIndex, j), append(values, v)
		}
	}
	rows, cols := m.Dims()
	if sparse, ok := m.(mat.NonZeroDoer); ok {
		sparse.DoNonZero(add)
	} else {
		for i := range rows {
			for j := range cols {
				add(i, j, m.At(i, j))
			}
		}
	}
	return FromTriplets(rows, cols, rowIndex, colIndex, values)
}

// expandStarts returns, for each entry, the index of the run that holds it.
func expandStarts(start []int, runs, entries int) ([]int, error) {
	if err := checkStarts(start, runs, entries); err != nil {
		return nil, err
	}
	index := make([]int, entries)
	for i := range runs {
		for k := start[i]; k < start[i+1]; k++ {
			index[k] = i
		}
	}
	return index, nil
}

func checkStarts[T int | int64](start []T, runs, entries int) error {
	if runs == 0 && entries == 0 && len(start) == 0 {
		return nil
	}
	if runs < 0 || len(start) != runs+1 {
		return fmt.Errorf("matrix has %d offsets, want %d", len(start), runs+1)
	}
	if start[0] != 0 || start[runs] != T(entries) {
		return fmt.Errorf("matrix offsets run from %d to %d, want 0 to %d", start[0], start[runs], entries)
	}
	for i := range runs {
		if start[i] > start[i+1] {
			return fmt.Errorf("matrix offset %d is smaller than the one before it", i+1)
		}
	}
	return nil
}

// maxDimension keeps indices within 32 bits, with room for a backend's padding.
const maxDimension = math.MaxInt32 - 1024

func checkShape(rows, cols int) error {
	if rows < 0 || cols < 0 || rows > maxDimension || cols > maxDimension {
		return fmt.Errorf("matrix is %d×%d: each side must be between 0 and %d", rows, cols, maxDimension)
	}
	return nil
}

// compact sums adjacent repeats and drops zeros, in place.
func (a *Matrix) compact() {
	var kept, k int64
	for i := range a.Rows {
		for end := a.RowStart[i+1]; k < end; {
			j, sum := a.ColIndex[k], 0.0
			for ; k < end && a.ColIndex[k] == j; k++ {
				sum += a.Values[k]
			}
			if sum != 0 {
				a.ColIndex[kept], a.Values[kept] = j, sum
				kept++
			}
		}
		a.RowStart[i+1] = kept
	}
	a.ColIndex, a.Values = a.ColIndex[:kept], a.Values[:kept]
}
