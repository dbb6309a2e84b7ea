package lu

import (
	"fmt"
	"math"

	"github.com/pdlp/pdlp/internal/solver/work"
)

const (
	// cancelled is the share of an entry below which what a subtraction leaves of
	// it is rounding error.
	cancelled = 1e-14
	// A kernel of at least denseRows rows is eliminated as a dense matrix once
	// denseShare of it is filled.
	denseRows, denseShare = 24, 0.4
	// maxEntries keeps the factors within a few gigabytes.
	maxEntries = 1 << 26
)

// ErrTooDense is for factors that would take too much memory.
var ErrTooDense = fmt.Errorf("the factors of the basis would have over %d entries", maxEntries)

// kernel is the part of a matrix that singletons leave, while it is eliminated.
type kernel struct {
	*elimination
	pivotRule
	meter *work.Meter

	// columns holds the values, by position, and rows only the pattern.
	columns [][]Entry
	rows    [][]int32
	// largest is the largest magnitude in each column, or -1 if not known.
	largest                     []float64
	columnsByCount, rowsByCount buckets
	nonzeros                    int

	// multipliers is the pivot's column of L, by row. updatedIn is the last
	// column in which a row's entry was found under the pivot's row.
	multipliers []float64
	updatedIn   []int32

	entryArena arena[Entry]
	indexArena arena[int32]
	dense      []float64
}

func (k *kernel) eliminate(e *elimination, a *Matrix, columns []int32, rule pivotRule, meter *work.Meter) error {
	k.elimination, k.pivotRule, k.meter = e, rule, meter
	k.load(a, columns)
	for {
		if err := meter.Check(); err != nil {
			return err
		}
		if k.nonzeros+len(k.lower.Entries)+len(k.upper.Entries) > maxEntries {
			return ErrTooDense
		}
		rows, columns := k.rowsByCount.size, k.columnsByCount.size
		if rows >= denseRows && float64(k.nonzeros) > denseShare*float64(rows)*float64(columns) {
			return k.eliminateDense()
		}
		row, position := k.choosePivot()
		if row < 0 {
			return nil
		}
		k.pivotOn(row, position)
	}
}

func (k *kernel) load(a *Matrix, columns []int32) {
	rows := len(k.rowDone)
	k.entryArena.reset()
	k.indexArena.reset()
	k.columns, k.rows, k.largest = filled(k.columns, len(columns), nil), filled(k.rows, rows, nil), filled(k.largest, len(columns), -1)
	k.multipliers, k.updatedIn, k.nonzeros = filled(k.multipliers, rows, 0), filled(k.updatedIn, rows, -1), 0
	k.columnsByCount.reset(len(columns), rows)
	k.rowsByCount.reset(rows, len(columns))
	for i, done := range k.rowDone {
		if !done {
			k.rows[i] = k.indexArena.take(int(k.rowCount[i]) + 4)
		}
	}
	// Backwards, so that among equals the search meets the first column first.
	for position := int32(len(columns)) - 1; position >= 0; position-- {
		if k.pivotRow[position] >= 0 || k.columnCount[position] == 0 {
			continue
		}
		column := k.entryArena.take(int(k.columnCount[position]) + 4)
		for _, e := range a.Line(columns[position]) {
			if !k.rowDone[e.Index] {
				column = append(column, e)
				k.rows[e.Index] = append(k.rows[e.Index], position)
			}
		}
		k.columns[position] = column
		k.columnsByCount.put(position, len(column))
		k.nonzeros += len(column)
	}
	for i, row := range k.rows {
		k.rowsByCount.put(int32(i), len(row))
	}
	k.meter.Add(8*(rows+len(columns)) + 8*k.nonzeros)
}

// pivotOn eliminates a row and a column.
func (k *kernel) pivotOn(row, position int32) {
	column := k.columns[position]
	value := column[find(column, row)].Value
	k.record(row, position, value)
	for _, e := range column {
		if multiplier := e.Value / value; e.Index != row && multiplier != 0 {
			k.lower.add(e.Index, multiplier)
			k.multipliers[e.Index] = multiplier
		}
	}
	k.lower.endLine()
	k.dropColumn(position)

	multipliers := k.lower.Line(k.lower.lines() - 1)
	for _, other := range k.rows[row] {
		k.updateColumn(other, row, multipliers)
	}
	k.upper.endLine()
	k.rows[row] = nil
	k.rowsByCount.put(row, 0)
	for _, e := range multipliers {
		k.multipliers[e.Index], k.updatedIn[e.Index] = 0, -1
		k.rowsByCount.put(e.Index, len(k.rows[e.Index]))
	}
}

// updateColumn moves a column's entry in the pivot's row to U, and subtracts
// that multiple of the multipliers from the rest.
func (k *kernel) updateColumn(position, pivotRow int32, multipliers []Entry) {
	column := k.columns[position]
	before, at := len(column), find(column, pivotRow)
	factor := column[at].Value
	k.upper.add(position, factor)
	column[at] = column[before-1]
	column = column[:before-1]

	missing := len(multipliers)
	byRow, updatedIn := k.multipliers, k.updatedIn
	for at := 0; at < len(column) && missing > 0; at++ {
		e := &column[at]
		multiplier := byRow[e.Index]
		if multiplier == 0 {
			continue
		}
		missing--
		updatedIn[e.Index] = position
		old := e.Value
		if e.Value -= multiplier * factor; math.Abs(e.Value) <= cancelled*math.Abs(old) {
			k.removeFromRow(e.Index, position)
			*e = column[len(column)-1]
			column = column[:len(column)-1]
			at--
		}
	}
	if missing > 0 {
		column = k.entryArena.grow(column, missing)
		for _, e := range multipliers {
			if i := e.Index; updatedIn[i] != position {
				column = append(column, Entry{i, -e.Value * factor})
				k.rows[i] = append(k.indexArena.grow(k.rows[i], 1), position)
			}
		}
	}
	k.columns[position], k.largest[position] = column, -1
	k.columnsByCount.put(position, len(column))
	k.nonzeros += len(column) - before
	k.meter.Add(30 + 2*before + 2*len(multipliers) + 6*missing)
}

// dropColumn takes a column out of the kernel.
func (k *kernel) dropColumn(position int32) {
	for _, e := range k.columns[position] {
		k.removeFromRow(e.Index, position)
		k.rowsByCount.put(e.Index, len(k.rows[e.Index]))
	}
	k.nonzeros -= len(k.columns[position])
	k.columns[position] = nil
	k.columnsByCount.put(position, 0)
}

func (k *kernel) removeFromRow(i, position int32) {
	row, at := k.rows[i], 0
	for row[at] != position {
		at++
	}
	row[at] = row[len(row)-1]
	k.rows[i] = row[:len(row)-1]
	k.meter.Add(20 + at/2)
}
