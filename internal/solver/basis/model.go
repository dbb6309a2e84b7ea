package basis

import (
	"cmp"
	"math"
	"slices"

	"github.com/pdlp/pdlp/internal/solver/lu"
	"github.com/pdlp/pdlp/internal/solver/typical"
	"github.com/pdlp/pdlp/internal/solver/work"
	"github.com/pdlp/pdlp/lp"
)

// Model is a scaled linear program in the form
//
//	minimise Cost·x  subject to  [A −I] x = 0,  Lower ≤ x ≤ Upper.
//
// Its variables are the columns, then a slack for each row. A slack's value is
// its row's activity, and its reduced cost is the row's dual.
type Model struct {
	Rows, Cols int
	// Matrix has a line for each variable.
	Matrix             lu.Matrix
	Cost, Lower, Upper []float64

	// The units are powers of two, so that scaling rounds nothing.
	unit          []float64
	objectiveUnit float64
}

const (
	scalingPasses = 3
	// dustShare is the share of its line's largest entry below which an entry
	// does not drag the scaling any further.
	dustShare = 1e-9
)

// NewModel scales a valid minimisation.
func NewModel(p *lp.Problem, meter *work.Meter) *Model {
	rows, cols := p.A.Rows, p.A.Cols
	m := &Model{
		Rows: rows, Cols: cols, Matrix: withSlacks(&p.A), unit: make([]float64, cols+rows),
		Cost: make([]float64, cols+rows), Lower: slices.Concat(p.ColLower, p.RowLower), Upper: slices.Concat(p.ColUpper, p.RowUpper),
	}
	copy(m.Cost, p.Cost)
	m.scaleMatrix(&p.A)
	for j, unit := range m.unit {
		m.Cost[j], m.Lower[j], m.Upper[j] = m.Cost[j]*unit, lp.Bound(m.Lower[j])/unit, lp.Bound(m.Upper[j])/unit
	}
	boundUnit, costUnit := typicalSize(m.Lower, m.Upper), typicalSize(m.Cost)
	for j := range m.unit {
		m.Cost[j] /= costUnit
		m.Lower[j] /= boundUnit
		m.Upper[j] /= boundUnit
		m.unit[j] *= boundUnit
	}
	m.objectiveUnit = boundUnit * costUnit
	meter.Add(25*p.A.Nonzeros() + 100*(rows+cols))
	return m
}

// Variables returns the number of columns and slacks.
func (m *Model) Variables() int32 { return int32(m.Cols + m.Rows) }

// Slack returns the variable of a row.
func (m *Model) Slack(row int32) int32 { return int32(m.Cols) + row }

// Fixed reports whether a variable's bounds are equal.
func (m *Model) Fixed(j int32) bool { return m.Lower[j] == m.Upper[j] }

// ValueUnit returns the factor that turns a variable's value into the problem's units.
func (m *Model) ValueUnit(j int32) float64 { return m.unit[j] }

// CostUnit returns the same for its cost or reduced cost.
func (m *Model) CostUnit(j int32) float64 { return m.objectiveUnit / m.unit[j] }

func withSlacks(a *lp.Matrix) lu.Matrix {
	// start[j+1] is the cursor of column j, so it ends as the start of j+1.
	start, entries := make([]int, a.Cols+2, a.Cols+a.Rows+2), make([]lu.Entry, a.Nonzeros(), a.Nonzeros()+a.Rows)
	for _, j := range a.ColIndex {
		start[j+2]++
	}
	for j := 2; j < len(start); j++ {
		start[j] += start[j-1]
	}
	for i := range a.Rows {
		cols, values := a.Row(i)
		for k, j := range cols {
			entries[start[j+1]] = lu.Entry{Index: int32(i), Value: values[k]}
			start[j+1]++
		}
	}
	start = start[:a.Cols+1]
	for i := range a.Rows {
		entries = append(entries, lu.Entry{Index: int32(i), Value: -1})
		start = append(start, len(entries))
	}
	return lu.Matrix{Start: start, Entries: entries}
}

// scaleMatrix scales rows and columns by geometric means in turn, and ends with
// each column's largest entry near 1.
func (m *Model) scaleMatrix(a *lp.Matrix) {
	columnScale, rowScale := m.unit[:m.Cols], make([]float64, m.Rows)
	for j := range columnScale {
		columnScale[j] = 1
	}
	for pass := range scalingPasses {
		for i := range rowScale {
			cols, values := a.Row(i)
			e := noExtent
			for k, j := range cols {
				e.include(values[k] * columnScale[j])
			}
			rowScale[i] = reciprocalPowerOfTwo(e.middle())
		}
		for j := range columnScale {
			e := noExtent
			for _, entry := range m.Matrix.Line(int32(j)) {
				e.include(entry.Value * rowScale[entry.Index])
			}
			if columnScale[j] = reciprocalPowerOfTwo(e.middle()); pass == scalingPasses-1 {
				columnScale[j] = reciprocalPowerOfTwo(e.largest)
			}
		}
	}
	for j, scale := range columnScale {
		column := m.Matrix.Line(int32(j))
		for k, entry := range column {
			column[k].Value *= scale * rowScale[entry.Index]
		}
	}
	for i, scale := range rowScale {
		m.unit[m.Cols+i] = 1 / scale
	}
}

// extent is the least and the largest of some magnitudes.
type extent struct{ least, largest float64 }

var noExtent = extent{least: math.MaxFloat64}

func (e *extent) include(v float64) {
	if v = math.Abs(v); v > e.largest {
		e.largest = v
	}
	if v < e.least && v > 0 {
		e.least = v
	}
}

func (e *extent) middle() float64 {
	if e.largest == 0 {
		return 0
	}
	return e.largest * math.Sqrt(max(e.least/e.largest, dustShare))
}

// maxExponent keeps products of a few scales and bounds finite.
const maxExponent = 150

func exponentOf(v float64) int {
	return min(max(int(math.Float64bits(v)>>52&0x7ff)-1023, -maxExponent), maxExponent)
}

// reciprocalPowerOfTwo returns the power of two nearest to 1/size, or 1 for 0.
func reciprocalPowerOfTwo(size float64) float64 {
	if size == 0 {
		return 1
	}
	return math.Float64frombits(uint64(1023-exponentOf(size*math.Sqrt2)) << 52)
}

// typicalSize returns a power of two that, unlike a norm, takes no notice of huge numbers.
func typicalSize(vectors ...[]float64) float64 {
	var sizes typical.Sizes
	for _, vector := range vectors {
		sizes.Add(vector...)
	}
	return math.Ldexp(1, exponentOf(cmp.Or(sizes.Finest(), 1)))
}
