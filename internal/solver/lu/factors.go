// Package lu factorizes a sparse basis, solves with it, and updates it as its
// columns are replaced.
//
// Singletons are pivoted first. What is left, the kernel, is eliminated by
// Markowitz's rule with threshold pivoting, and as a dense matrix once it has
// filled in. Updates are those of Forrest and Tomlin (1972).
//
// A column's position is its index in the basis. A slot is a pivot's place in
// the order of elimination: the factors are triangular by slot, and each update
// retires one slot and adds another at the end.
package lu

import (
	"errors"

	"github.com/pdlp/pdlp/internal/solver/work"
)

// ErrSingular is for a basis whose columns are dependent. PivotRows then says
// which to keep.
var ErrSingular = errors.New("the basis is singular")

const (
	// maxUpdates bounds the updates between two factorizations.
	maxUpdates = 1000
	// singularPivot is the size up to which a pivot that elimination has
	// produced may be rounding error, in a matrix whose entries are near 1.
	singularPivot = 1e-13
)

// thresholds are the least shares of its column's largest entry that a pivot may
// be. The first is best for sparsity, and the last for accuracy.
var thresholds = [...]float64{0.1, 0.3, 0.9}

// Factors is B = L R⁻¹ U, where R is the row operations of the updates.
type Factors struct {
	size  int
	meter *work.Meter
	// caution indexes thresholds.
	caution int
	elimination

	// Each triangle is held both ways, without its diagonal.
	lColumns, lRows, uColumns, uRows triangle
	// firstL is the first slot that may have a column in L.
	firstL int
	// etas has a line for each update: the multiples of other rows that were
	// taken from the row of slot retired[k], which then became slot size + k.
	etas    Matrix
	retired []int32

	slotOfRow, rowOfSlot, slotOfPosition, positionOfSlot []int32

	// values is the vector being solved, by slot, and marks has a bit for each
	// entry that may be nonzero. Both are zero between solves.
	values []float64
	marks  []uint64
	// spike and eta are what the last entering and leaving solves left for
	// Update. leaving is the position that eta belongs to, or -1.
	spike, eta []Entry
	leaving    int32

	entries arena[Entry]
	counts  []int32
	// cost is the work of the last factorization, added the entries that updates
	// have added since, and overhead the work that those have caused.
	cost, added, overhead int64
}

// triangle is a triangular factor, by slot.
type triangle struct {
	lines [][]Entry
	// inverse is the reciprocal of the diagonal. It is 0 for a retired slot, so
	// that entries which still point there have no effect.
	inverse []float64
}

// New returns factors for bases with this many rows, which count their work on meter.
func New(size int, meter *work.Meter) *Factors {
	slots := size + min(maxUpdates, size+10)
	ones, inverse := filled(nil, size, 1.0), make([]float64, size, slots)
	return &Factors{
		size: size, meter: meter,
		lColumns: triangle{make([][]Entry, size), ones}, lRows: triangle{make([][]Entry, size), ones},
		uColumns: triangle{make([][]Entry, size, slots), inverse}, uRows: triangle{make([][]Entry, size, slots), inverse},
		slotOfRow: make([]int32, size), rowOfSlot: make([]int32, size),
		slotOfPosition: make([]int32, size), positionOfSlot: make([]int32, size, slots),
		values: make([]float64, slots), marks: make([]uint64, slots/64+1),
	}
}

// Factorize factorizes the basis made of these columns of a, whose entries
// should be scaled to about 1. The error is ErrSingular or the meter's, and
// leaves nothing to solve with.
func (f *Factors) Factorize(a *Matrix, columns []int32) error {
	began := f.meter.Done
	rule := pivotRule{threshold: thresholds[f.caution], smallest: singularPivot}
	f.rowDone = filled(f.rowDone, f.size, false)
	if err := f.eliminate(a, columns, rule, f.meter); err != nil {
		return err
	}
	if len(f.pivots) < f.size {
		return ErrSingular
	}
	f.assemble(a, columns)
	f.cost, f.added, f.overhead = f.meter.Done-began, 0, 0
	return nil
}

// Select finds independent columns among any number, taking no pivot of size
// smallest or less, and looking only at the rows that are not ignored. PivotRows
// has the result. It leaves nothing to solve with.
func (f *Factors) Select(a *Matrix, columns []int32, ignored []bool, smallest float64) error {
	f.rowDone = append(f.rowDone[:0], ignored...)
	rule := pivotRule{threshold: thresholds[1], smallest: smallest, smallestSingleton: smallest}
	return f.eliminate(a, columns, rule, f.meter)
}

// PivotRows returns, for each column given to the last Factorize or Select, the
// row of its pivot, or -1 if it depends on the others. Unit columns for the rows
// without a pivot complete the others to a basis.
func (f *Factors) PivotRows() []int32 { return f.pivotRow }

// Tighten makes later factorizations more accurate and less sparse, if it can.
func (f *Factors) Tighten() { f.caution = min(f.caution+1, len(thresholds)-1) }

// Updates returns the number of updates since the last factorization.
func (f *Factors) Updates() int { return len(f.retired) }

// Worn reports whether it is time to factorize again: updates have slowed the
// solves by as much as that would cost, with the caller's extra work, or there is
// no room for another.
func (f *Factors) Worn(extra int) bool {
	return f.size+f.Updates() == len(f.values) || f.overhead > f.cost+int64(extra)
}

// assemble lays out the result of an elimination of full rank by slot.
func (f *Factors) assemble(a *Matrix, columns []int32) {
	f.uColumns.lines, f.uRows.lines = f.uColumns.lines[:f.size], f.uRows.lines[:f.size]
	inverse := f.uColumns.inverse[:f.size]
	f.uColumns.inverse, f.uRows.inverse = inverse, inverse
	f.positionOfSlot, f.retired, f.leaving, f.firstL = f.positionOfSlot[:f.size], f.retired[:0], -1, f.columnSingletons
	f.etas.reset()
	f.entries.reset()
	for slot, p := range f.pivots {
		f.slotOfRow[p.row], f.rowOfSlot[slot] = int32(slot), p.row
		f.slotOfPosition[p.position], f.positionOfSlot[slot] = int32(slot), p.position
		inverse[slot] = 1 / p.value
	}
	f.assembleL()
	f.assembleU(a, columns)
	f.transpose(f.lColumns.lines, f.lRows.lines, 0)
	f.transpose(f.uColumns.lines, f.uRows.lines, 2)
	f.meter.Add(30 * f.size)
}

func (f *Factors) assembleL() {
	for k, e := range f.lower.Entries {
		f.lower.Entries[k].Index = f.slotOfRow[e.Index]
	}
	clear(f.lColumns.lines[:f.firstL])
	for k := range f.lower.lines() {
		f.lColumns.lines[f.firstL+int(k)] = f.lower.Line(k)
	}
}

// assembleU joins the rows of the column singletons, which elimination left as
// they are in a, to the rows of the kernel.
func (f *Factors) assembleU(a *Matrix, columns []int32) {
	f.counts = filled(f.counts, f.size, 0)
	for _, e := range f.upper.Entries {
		f.counts[e.Index]++
	}
	for slot, p := range f.pivots {
		column := a.Line(columns[p.position])
		line := f.entries.take(len(column) - 1 + int(f.counts[p.position]))
		above := int32(min(slot, f.columnSingletons))
		for _, e := range column {
			if at := f.slotOfRow[e.Index]; at < above {
				line = append(line, Entry{at, e.Value})
			}
		}
		f.uColumns.lines[slot] = line
		f.meter.Add(2 * len(column))
	}
	firstKernel := int32(f.size) - f.upper.lines()
	for k := range f.upper.lines() {
		for _, e := range f.upper.Line(k) {
			line := &f.uColumns.lines[f.slotOfPosition[e.Index]]
			*line = append(*line, Entry{firstKernel + k, e.Value})
		}
	}
}

// transpose fills to from its transpose, leaving spare room in each line.
func (f *Factors) transpose(from, to [][]Entry, spare int) {
	counts := filled(f.counts, f.size, 0)
	for _, line := range from {
		for _, e := range line {
			counts[e.Index]++
		}
	}
	for slot, count := range counts {
		to[slot] = f.entries.take(int(count) + spare)
	}
	for slot, line := range from {
		for _, e := range line {
			to[e.Index] = append(to[e.Index], Entry{int32(slot), e.Value})
		}
		f.meter.Add(5 * len(line))
	}
}
