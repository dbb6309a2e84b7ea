// Package basis holds a basis of a scaled linear program, and computes what
// follows from it: rows and columns of the tableau, and basic solutions. Which
// pivots to make is for packages simplex and crossover to say.
package basis

import (
	"errors"

	"github.com/pdlp/pdlp/internal/solver/lu"
	"github.com/pdlp/pdlp/internal/solver/work"
)

// ErrUnstable is for bases that keep turning out singular.
var ErrUnstable = errors.New("its bases were too close to singular")

// maxRepairs bounds how often a singular basis is mended.
const maxRepairs = 50

// Basis is a set of independent variables, one for each row, with its factors.
type Basis struct {
	*Model
	Meter *work.Meter
	// Basic is the variable at each position. Position is the reverse, and is -1
	// for a nonbasic variable.
	Basic, Position []int32
	// Factorizations counts them. When it changes, values that were updated
	// pivot by pivot should be computed afresh, as a repair may have replaced
	// basic variables with slacks.
	Factorizations int

	// Column is the last column of the tableau, by position. Row is the last row,
	// for the nonbasic variables that are not fixed. InverseRow is the row of B⁻¹
	// from which Row is made.
	Column, InverseRow *lu.Vector
	Row                []lu.Entry

	factors *lu.Factors
	repairs int
	rows    rowStore
	scratch *lu.Vector
}

// New returns a basis for Set or Load to fill.
func New(m *Model, meter *work.Meter) *Basis {
	return &Basis{
		Model: m, Meter: meter, Basic: make([]int32, 0, m.Rows), Position: make([]int32, m.Variables()),
		Column: lu.NewVector(m.Rows), InverseRow: lu.NewVector(m.Rows), scratch: lu.NewVector(m.Rows),
		factors: lu.New(m.Rows, meter),
	}
}

// Set makes these variables basic, one for each row. Slacks replace any that are dependent.
func (b *Basis) Set(variables []int32) error {
	b.Basic = append(b.Basic[:0], variables...)
	b.index()
	return b.Factorize()
}

// Slacks returns the basis of all slacks, as Set takes it.
func (m *Model) Slacks() []int32 {
	slacks := make([]int32, m.Rows)
	for row := range slacks {
		slacks[row] = m.Slack(int32(row))
	}
	return slacks
}

// Select puts as many independent candidates as it can find into basic, each at
// the row of its pivot. It takes no pivot of size smallest or less, and looks
// only at the rows that are not ignored. Set must follow.
func (b *Basis) Select(basic, candidates []int32, ignored []bool, smallest float64) error {
	err := b.factors.Select(&b.Matrix, candidates, ignored, smallest)
	b.placePivots(basic, candidates)
	return err
}

func (b *Basis) placePivots(basic, variables []int32) {
	for k, row := range b.factors.PivotRows() {
		if row >= 0 {
			basic[row] = variables[k]
		}
	}
}

// index sets all that follows from Basic, but for the factors.
func (b *Basis) index() {
	for j := range b.Position {
		b.Position[j] = -1
	}
	for position, j := range b.Basic {
		b.Position[j] = int32(position)
	}
	b.rows.load(b)
}

// Factorize computes the factors afresh, and repairs a singular basis.
func (b *Basis) Factorize() error {
	b.Factorizations++
	for {
		err := b.factors.Factorize(&b.Matrix, b.Basic)
		if !errors.Is(err, lu.ErrSingular) {
			return err
		}
		if b.repairs++; b.repairs > maxRepairs {
			return ErrUnstable
		}
		b.factors.Tighten()
		repaired := b.Slacks()
		b.placePivots(repaired, b.Basic)
		b.Basic = repaired
		b.index()
	}
}

// Updates returns the number of pivots since the last factorization.
func (b *Basis) Updates() int { return b.factors.Updates() }

// Solve replaces v, by row, with B⁻¹v, by position.
func (b *Basis) Solve(v *lu.Vector) { b.factors.Solve(v, lu.Negligible) }

// AddColumn adds a multiple of a variable's column to v.
func (b *Basis) AddColumn(v *lu.Vector, j int32, multiple float64) {
	column := b.Matrix.Line(j)
	for _, e := range column {
		v.Add(e.Index, multiple*e.Value)
	}
	b.Meter.Add(5 + 2*len(column))
}

// FindColumn sets Column to B⁻¹aⱼ: how fast each basic variable falls as j rises.
func (b *Basis) FindColumn(j int32) {
	b.Column.Clear()
	b.AddColumn(b.Column, j, 1)
	b.factors.SolveEntering(b.Column)
}

// FindInverseRow sets InverseRow for a position.
func (b *Basis) FindInverseRow(position int32) { b.factors.SolveLeaving(position, b.InverseRow) }

// FindRow sets Row from InverseRow.
func (b *Basis) FindRow() { b.Row = b.rows.combine(b.InverseRow, b.Row[:0], b.Meter) }

// Exchange makes the variable last given to FindColumn basic at a position.
func (b *Basis) Exchange(position, entering int32) error {
	leaving := b.Basic[position]
	b.Basic[position], b.Position[entering], b.Position[leaving] = entering, position, -1
	b.rows.remove(b, entering)
	b.rows.insert(b, leaving)
	b.Meter.Pivots++
	b.Meter.Add(pivotCost)
	if !b.factors.Update(position, b.Column.Values[position]) {
		if b.Updates() < earlyFailure {
			b.factors.Tighten()
		}
		return b.Factorize()
	}
	// After a factorization, the caller computes its values again.
	if b.factors.Worn(3*len(b.Matrix.Entries) + 20*len(b.Position)) {
		return b.Factorize()
	}
	return b.Meter.Check()
}

const (
	// pivotCost is the work of a pivot that does not grow with the model.
	pivotCost = 300
	// An update that fails within earlyFailure of a factorization is the factors' fault.
	earlyFailure = 10
)
