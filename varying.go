package pdlp

import (
	"fmt"
	"iter"
	"slices"

	"github.com/pdlp/pdlp/internal/solver/presolve"
	"github.com/pdlp/pdlp/lp"
)

// Varying lists the columns and rows whose costs or bounds may change in a batch or
// a Solver, so that one presolve can serve every model. An index may be repeated.
//
// It is a forecast and no promise: a change that it leaves out is still solved
// rightly, after presolving and uploading again.
type Varying struct{ Cost, ColBounds, RowBounds []int }

// VaryingIn returns what any of the scenarios sets to another value than base has.
func VaryingIn(base *lp.Problem, scenarios iter.Seq[Scenario]) *Varying {
	cost, colBounds, rowBounds := make([]bool, base.A.Cols), make([]bool, base.A.Cols), make([]bool, base.A.Rows)
	v := &Varying{}
	add := func(list *[]int, listed []bool, values []float64, changes map[int]float64) {
		for i, value := range changes {
			if i >= 0 && i < min(len(listed), len(values)) && !listed[i] && value != values[i] {
				*list, listed[i] = append(*list, i), true
			}
		}
	}
	for s := range scenarios {
		add(&v.Cost, cost, base.Cost, s.Cost)
		add(&v.ColBounds, colBounds, base.ColLower, s.ColLower)
		add(&v.ColBounds, colBounds, base.ColUpper, s.ColUpper)
		add(&v.RowBounds, rowBounds, base.RowLower, s.RowLower)
		add(&v.RowBounds, rowBounds, base.RowUpper, s.RowUpper)
	}
	for _, list := range [][]int{v.Cost, v.ColBounds, v.RowBounds} {
		slices.Sort(list)
	}
	return v
}

// forecast marks what a shared presolve must allow to differ from base.
type forecast struct {
	presolve.Varying
	base *lp.Problem
}

// newForecast marks what was declared, if anything.
func newForecast(base *lp.Problem, declared *Varying) (f forecast, err error) {
	f.base = base
	if declared == nil {
		return f, nil
	}
	lists := [][]int{declared.Cost, declared.ColBounds, declared.RowBounds}
	for k, field := range f.fields(base) {
		for _, i := range lists[k] {
			if i < 0 || i >= field.size() {
				return f, fmt.Errorf("the option Varying lists the %s %d, of %d", field.name, i, field.size())
			}
			field.mark(i)
		}
	}
	return f, nil
}

// field is the costs, or one side's bounds, of the base and of a member.
type field struct {
	name         string
	marks        *[]bool
	base, member [2][]float64
}

func (f *forecast) fields(p *lp.Problem) []field {
	type pair = [2][]float64
	return []field{
		{"cost of column", &f.Cost, pair{f.base.Cost}, pair{p.Cost}},
		{"bounds of column", &f.ColBounds, pair{f.base.ColLower, f.base.ColUpper}, pair{p.ColLower, p.ColUpper}},
		{"bounds of row", &f.RowBounds, pair{f.base.RowLower, f.base.RowUpper}, pair{p.RowLower, p.RowUpper}},
	}
}

func (f field) size() int { return len(f.base[0]) }

func (f field) mark(i int) {
	if *f.marks == nil {
		*f.marks = make([]bool, f.size())
	}
	(*f.marks)[i] = true
}

// unforeseen returns the entries that differ and are not marked.
func (f field) unforeseen() (entries []int) {
	marks := *f.marks
	for k, values := range f.member {
		for i, value := range values {
			if value != f.base[k][i] && (marks == nil || !marks[i]) {
				entries = append(entries, i)
			}
		}
	}
	return entries
}

func (f *forecast) covers(p *lp.Problem) bool {
	return !slices.ContainsFunc(f.fields(p), func(f field) bool { return f.unforeseen() != nil })
}

// include marks where p differs.
func (f *forecast) include(p *lp.Problem) {
	for _, field := range f.fields(p) {
		for _, i := range field.unforeseen() {
			field.mark(i)
		}
	}
}

// includePrices marks every cost but the zeros, which mostly belong to slacks.
func (f *forecast) includePrices() {
	f.Cost = append(f.Cost, make([]bool, len(f.base.Cost)-len(f.Cost))...)
	for j, cost := range f.base.Cost {
		f.Cost[j] = f.Cost[j] || cost != 0
	}
}

// widen includes p after a surprise. A field that had marks is then marked whole,
// so each can surprise at most twice.
func (f *forecast) widen(p *lp.Problem) {
	for _, field := range f.fields(p) {
		if *field.marks != nil && field.unforeseen() != nil {
			*field.marks = slices.Repeat([]bool{true}, field.size())
		}
	}
	f.include(p)
}
