package lp

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/pdlp/pdlp/internal/parallel"
)

// Validate returns the first reason why p is not a linear program: a wrong
// length, a malformed matrix, a NaN, or an infinity where none can stand.
// Crossed bounds are valid: they make the problem infeasible.
func (p *Problem) Validate() error {
	if p == nil {
		return errors.New("problem is nil")
	}
	if p.Sense != Minimize && p.Sense != Maximize {
		return fmt.Errorf("unknown sense %d", p.Sense)
	}
	if err := p.validateLengths(); err != nil {
		return err
	}
	if !isFinite(p.Constant) {
		return fmt.Errorf("objective constant is %v", p.Constant)
	}
	return cmp.Or(cmp.Or(parallel.Ranges(p.A.Cols, p.validateColumns)...), cmp.Or(parallel.Rows(p.A.RowStart, p.validateRows)...))
}

func (p *Problem) validateColumns(from, to int) error {
	for j := from; j < to; j++ {
		cost := p.Cost[j]
		if !isFinite(cost) {
			return fmt.Errorf("column %q has cost %v", p.ColName(j), cost)
		}
		if !validBounds(p.ColLower[j], p.ColUpper[j]) {
			return fmt.Errorf("column %q has bounds [%v, %v]", p.ColName(j), p.ColLower[j], p.ColUpper[j])
		}
	}
	return nil
}

func (p *Problem) validateRows(from, to int) error {
	for i := from; i < to; i++ {
		if !validBounds(p.RowLower[i], p.RowUpper[i]) {
			return fmt.Errorf("row %q has bounds [%v, %v]", p.RowName(i), p.RowLower[i], p.RowUpper[i])
		}
		if err := p.validateRow(i); err != nil {
			return err
		}
	}
	return nil
}

func (p *Problem) validateLengths() error {
	a := &p.A
	if err := checkShape(a.Rows, a.Cols); err != nil {
		return err
	}
	for _, v := range []struct {
		name       string
		have, want int
		optional   bool
	}{
		{"Cost", len(p.Cost), a.Cols, false},
		{"ColLower", len(p.ColLower), a.Cols, false},
		{"ColUpper", len(p.ColUpper), a.Cols, false},
		{"ColNames", len(p.ColNames), a.Cols, true},
		{"RowLower", len(p.RowLower), a.Rows, false},
		{"RowUpper", len(p.RowUpper), a.Rows, false},
		{"RowNames", len(p.RowNames), a.Rows, true},
		{"A.ColIndex", len(a.ColIndex), len(a.Values), false},
	} {
		if v.have != v.want && (v.have != 0 || !v.optional) {
			return fmt.Errorf("%s has %d entries, want %d", v.name, v.have, v.want)
		}
	}
	return checkStarts(a.RowStart, a.Rows, len(a.Values))
}

func (p *Problem) validateRow(i int) error {
	cols, values := p.A.Row(i)
	previous := int32(-1)
	for k, j := range cols {
		switch {
		case j < 0 || int(j) >= p.A.Cols:
			return fmt.Errorf("row %q refers to column %d of %d", p.RowName(i), j, p.A.Cols)
		case j <= previous:
			return fmt.Errorf("row %q has its columns repeated or out of order", p.RowName(i))
		case !isFinite(values[k]):
			return fmt.Errorf("row %q has coefficient %v in column %q", p.RowName(i), values[k], p.ColName(int(j)))
		}
		previous = j
	}
	return nil
}

func isFinite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }

// validBounds is false for a NaN, and for a bound infinite on its wrong side.
func validBounds(lower, upper float64) bool { return lower < Infinity && upper > -Infinity }
