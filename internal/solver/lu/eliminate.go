package lu

import (
	"math"

	"github.com/pdlp/pdlp/internal/solver/work"
)

// pivotRule says which entries may be pivots.
type pivotRule struct {
	// threshold is the least share of its column's largest entry.
	threshold float64
	// A pivot must exceed smallest in the kernel. Outside it no arithmetic has
	// touched the entries, so they have a limit of their own.
	smallest, smallestSingleton float64
}

type pivot struct {
	row, position int32
	value         float64
}

// elimination is Gaussian elimination on any number of columns.
type elimination struct {
	// pivots has the column singletons, then the row singletons, then the kernel's.
	pivots           []pivot
	columnSingletons int
	// pivotRow, by position, is -1 for a column without a pivot.
	pivotRow []int32
	// lower has the multipliers, by row, of each pivot after the column
	// singletons. upper has the row, by position, of each pivot of the kernel.
	lower, upper Matrix

	rowDone []bool
	// rowCount and columnCount are the entries that are not yet eliminated.
	rowCount, columnCount []int32
	// Row i has entries at the positions pattern[rowStart[i]:rowStart[i+1]].
	rowStart []int
	pattern  []int32
	queue    []int32
	kernel   kernel
}

// eliminate works on the rows that are not yet done.
func (e *elimination) eliminate(a *Matrix, columns []int32, rule pivotRule, meter *work.Meter) error {
	rows := len(e.rowDone)
	e.pivots, e.pivotRow = e.pivots[:0], filled(e.pivotRow, len(columns), -1)
	e.lower.reset()
	e.upper.reset()
	// Unit columns are often most of a basis, and their rows need no pattern.
	for position, j := range columns {
		if column := a.Line(j); len(column) == 1 && !e.rowDone[column[0].Index] && math.Abs(column[0].Value) > rule.smallestSingleton {
			e.record(column[0].Index, int32(position), column[0].Value)
		}
	}
	entries := e.findPattern(a, columns)
	e.takeColumnSingletons(a, columns, rule.smallestSingleton)
	e.columnSingletons = len(e.pivots)
	e.takeRowSingletons(a, columns, rule.smallestSingleton)
	meter.Add(10*(rows+len(columns)) + 8*entries)
	if len(e.pivots) == min(rows, len(columns)) {
		return meter.Check()
	}
	return e.kernel.eliminate(e, a, columns, rule, meter)
}

func (e *elimination) record(row, position int32, value float64) {
	e.pivots = append(e.pivots, pivot{row, position, value})
	e.rowDone[row], e.pivotRow[position] = true, row
}

// findPattern counts and lists what is left by row. It returns the entries read.
func (e *elimination) findPattern(a *Matrix, columns []int32) (entries int) {
	rows := len(e.rowDone)
	e.rowCount, e.columnCount = filled(e.rowCount, rows, 0), filled(e.columnCount, len(columns), 0)
	for position, j := range columns {
		if e.pivotRow[position] >= 0 {
			continue
		}
		column := a.Line(j)
		for _, entry := range column {
			if !e.rowDone[entry.Index] {
				e.rowCount[entry.Index]++
				e.columnCount[position]++
			}
		}
		entries += len(column)
	}
	// rowStart[i+1] is the cursor of row i, so it ends as the start of row i+1.
	e.rowStart = filled(e.rowStart, rows+2, 0)
	for i, count := range e.rowCount {
		e.rowStart[i+2] = e.rowStart[i+1] + int(count)
	}
	e.pattern = filled(e.pattern, e.rowStart[rows+1], 0)
	for position, j := range columns {
		if e.columnCount[position] == 0 {
			continue
		}
		for _, entry := range a.Line(j) {
			if !e.rowDone[entry.Index] {
				e.pattern[e.rowStart[entry.Index+1]] = int32(position)
				e.rowStart[entry.Index+1]++
			}
		}
	}
	return entries
}

func (e *elimination) row(i int32) []int32 { return e.pattern[e.rowStart[i]:e.rowStart[i+1]] }

// queueSingletons starts the queue with the lines that have one entry.
func (e *elimination) queueSingletons(counts []int32) {
	e.queue = e.queue[:0]
	for k, count := range counts {
		if count == 1 {
			e.queue = append(e.queue, int32(k))
		}
	}
}

func (e *elimination) takeColumnSingletons(a *Matrix, columns []int32, smallest float64) {
	e.queueSingletons(e.columnCount)
	for next := 0; next < len(e.queue); next++ {
		position := e.queue[next]
		for _, entry := range a.Line(columns[position]) {
			if e.rowDone[entry.Index] || math.Abs(entry.Value) <= smallest {
				continue
			}
			e.record(entry.Index, position, entry.Value)
			for _, other := range e.row(entry.Index) {
				if e.columnCount[other]--; e.columnCount[other] == 1 {
					e.queue = append(e.queue, other)
				}
			}
			break
		}
	}
}

func (e *elimination) takeRowSingletons(a *Matrix, columns []int32, smallest float64) {
	e.queueSingletons(e.rowCount)
	for next := 0; next < len(e.queue); next++ {
		row := e.queue[next]
		if e.rowDone[row] || e.rowCount[row] != 1 {
			continue
		}
		var position int32
		for _, position = range e.row(row) {
			if e.pivotRow[position] < 0 {
				break
			}
		}
		column := a.Line(columns[position])
		value := column[find(column, row)].Value
		if math.Abs(value) <= smallest {
			continue
		}
		e.record(row, position, value)
		for _, entry := range column {
			if i := entry.Index; !e.rowDone[i] {
				e.lower.add(i, entry.Value/value)
				if e.rowCount[i]--; e.rowCount[i] == 1 {
					e.queue = append(e.queue, i)
				}
			}
		}
		e.lower.endLine()
	}
}

// find returns where a line has this index, which it must.
func find(line []Entry, index int32) int {
	k := 0
	for line[k].Index != index {
		k++
	}
	return k
}
