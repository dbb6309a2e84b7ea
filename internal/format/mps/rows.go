package mps

import (
	"bytes"
	"errors"
	"fmt"
	"math"

	"github.com/pdlp/pdlp/internal/format/assemble"
	"github.com/pdlp/pdlp/internal/format/textfile"
	"github.com/pdlp/pdlp/lp"
)

// What findRow returns in place of a constraint's index.
const (
	objectiveRow = -1 - iota
	droppedRow
	unknownRow
)

func (r *reader) findRow(name []byte) int {
	if string(name) == r.p.ObjectiveName && len(name) > 0 {
		return objectiveRow
	}
	if i := r.rows.Find(name); i >= 0 {
		return i
	}
	if r.freeRows.Find(name) >= 0 {
		return droppedRow
	}
	return unknownRow
}

func (r *reader) isRow(name []byte) bool { return r.findRow(name) != unknownRow }

func (r *reader) nameObjective(line []byte) error {
	name := string(bytes.TrimSpace(line))
	if r.rowsClosed && name != r.p.ObjectiveName {
		return errors.New("OBJNAME must come before COLUMNS")
	}
	r.p.ObjectiveName, r.objectiveLine = name, r.text.LineNumber()
	return nil
}

func (r *reader) row(line []byte, fields [][]byte) error {
	fields = withoutComment(fields, 2, func([]byte) bool { return false })
	if len(fields) < 2 {
		return malformed(line, "a row type and a name")
	}
	code, name := fields[0], fields[1]
	kind := code[0] &^ ' '
	// Gurobi follows each N row of a model with several objectives with four numbers.
	if kind == 'N' && len(fields) == 6 && endsInNumber(fields) {
		return assemble.Unsupported("several objectives")
	}
	if len(fields) > 2 {
		rec, ok := cutFixed(line)
		if !ok || len(rec.code) == 0 || len(rec.name1) == 0 || len(rec.name2) > 0 && rec.name2[0] != '$' {
			return malformed(line, "a row type and a name")
		}
		name = rec.name1
		r.spacedRows = true
	}
	if len(code) != 1 || kind != 'N' && kind != 'E' && kind != 'L' && kind != 'G' {
		return fmt.Errorf("row type %s is not N, E, L or G", textfile.Quote(code))
	}
	table, other := &r.rows, &r.freeRows
	if kind == 'N' || r.section == "USERCUTS" {
		table, other = other, table
	}
	if table.Len() == assemble.MaxDimension {
		return assemble.ErrTooLarge
	}
	if _, added := table.Add(name); !added || other.Find(name) >= 0 {
		return fmt.Errorf("row %s is declared twice", textfile.Quote(name))
	}
	if table == &r.rows {
		r.rowKinds = append(r.rowKinds, kind)
	} else if kind == 'N' && r.p.ObjectiveName == "" {
		r.p.ObjectiveName = string(name)
	}
	return nil
}

// closeRows settles which row is the objective, before any entry refers to one.
func (r *reader) closeRows() error {
	if r.rowsClosed {
		return nil
	}
	r.rowsClosed = true
	if r.objectiveLine > 0 && r.freeRows.Find([]byte(r.p.ObjectiveName)) < 0 {
		return fmt.Errorf("OBJNAME on line %d gives %s, which is not an N row", r.objectiveLine, textfile.Quote(r.p.ObjectiveName))
	}
	for i := range r.freeRows.Len() {
		if name := r.freeRows.Name(i); string(name) != r.p.ObjectiveName {
			r.warnings.Add("row %s is neither the objective nor a constraint, and is dropped", textfile.Quote(name))
		}
	}
	return nil
}

// entries is a line of COLUMNS, RHS or RANGES: a name, which may be empty, and
// values in one or two rows.
type entries struct {
	name   []byte
	count  int
	rows   [2]int
	values [2]float64
}

// plainEntries is a shortcut of parseEntries for nearly every line: a name and whole
// pairs, in free format. It reports whether the line is such.
func (r *reader) plainEntries(e *entries, fields [][]byte) bool {
	if r.spacedRows || len(fields) != 3 && len(fields) != 5 {
		return false
	}
	e.name, e.count = fields[0], len(fields)/2
	for k := range e.count {
		var ok bool
		e.rows[k] = r.findRow(fields[1+2*k])
		if e.values[k], ok = textfile.Number(fields[2+2*k]); !ok || e.rows[k] == unknownRow {
			return false
		}
	}
	return true
}

func (r *reader) parseEntries(line []byte, fields [][]byte, needName bool) (entries, error) {
	const want = "a name and one or two pairs of a row and a value"
	return either(r.spacedRows, line, func() (entries, error) {
		f := withoutComment(fields, 2, r.isRow)
		switch n := len(f); {
		case n == 3 || n == 5:
			return r.resolve(f[0], f[1:])
		case (n == 2 || n == 4) && !needName:
			return r.resolve(nil, f)
		}
		return entries{}, malformed(line, want)
	}, func(rec record) (entries, error) {
		switch {
		case len(rec.code) > 0:
			return entries{}, malformed(line, want)
		case len(rec.name3)+len(rec.value2) == 0:
			return r.resolve(rec.name1, [][]byte{rec.name2, rec.value1})
		}
		return r.resolve(rec.name1, [][]byte{rec.name2, rec.value1, rec.name3, rec.value2})
	})
}

func (r *reader) resolve(name []byte, pairs [][]byte) (entries, error) {
	e := entries{name: name, count: len(pairs) / 2}
	for k := range e.count {
		row, word := pairs[2*k], pairs[2*k+1]
		if e.rows[k] = r.findRow(row); e.rows[k] == unknownRow {
			return e, fmt.Errorf("row %s is not declared in ROWS", textfile.Quote(row))
		}
		var ok bool
		if e.values[k], ok = textfile.Number(word); !ok {
			return e, textfile.NotANumber(word)
		}
	}
	return e, nil
}

// rowVector is the RHS or the RANGES of the constraints.
type rowVector struct {
	set    set
	values []float64
	given  []bool
}

func (v *rowVector) at(i int) (value float64, given bool) {
	if v.given == nil {
		return 0, false
	}
	return v.values[i], v.given[i]
}

func (r *reader) rowValues(v *rowVector, line []byte, fields [][]byte) error {
	e, err := r.parseEntries(line, fields, false)
	if err != nil || !r.inFirstSet(&v.set, e.name) {
		return err
	}
	if v.given == nil {
		v.values, v.given = make([]float64, r.rows.Len()), make([]bool, r.rows.Len())
	}
	for k, i := range e.rows[:e.count] {
		if i == objectiveRow && v == &r.rhs {
			if err := r.constant(e.values[k]); err != nil {
				return err
			}
		}
		if i < 0 {
			continue
		}
		if v.given[i] {
			r.warnings.Add("row %s appears more than once in %s: the values are summed", textfile.Quote(r.rows.Name(i)), r.section)
		}
		v.values[i] += e.values[k]
		v.given[i] = true
		if lower, upper := r.rowBounds(i); !assemble.PossibleBounds(lower, upper) {
			return assemble.ImpossibleBounds("row", string(r.rows.Name(i)), lower, upper)
		}
	}
	return nil
}

func (r *reader) constant(rhs float64) error {
	if math.IsInf(rhs, 0) {
		return errors.New("the objective's constant is infinite")
	}
	if r.p.Constant != 0 {
		r.warnings.Add("the objective appears more than once in RHS: the values are summed")
	}
	if r.fromGLPK && rhs != 0 {
		r.warnings.Add("the objective's RHS is read as minus its constant; GLPK, which wrote this file, uses the opposite sign")
	}
	r.p.Constant -= rhs
	return nil
}

func (r *reader) rowBounds(i int) (lower, upper float64) {
	b, _ := r.rhs.at(i)
	width, ranged := r.ranges.at(i)
	kind := r.rowKinds[i]
	if !ranged && kind != 'E' {
		width = math.Inf(1)
	}
	// An infinite range stays infinite, whatever is added to it.
	if kind == 'G' || kind == 'E' && width > 0 {
		if math.Abs(width) >= lp.Infinity {
			return b, math.Inf(1)
		}
		return b, b + math.Abs(width)
	}
	if math.Abs(width) >= lp.Infinity {
		return math.Inf(-1), b
	}
	return b - math.Abs(width), b
}

func (r *reader) finishRows(p *lp.Problem) {
	p.RowNames = r.rows.Strings()
	p.RowLower, p.RowUpper = make([]float64, r.rows.Len()), make([]float64, r.rows.Len())
	for i := range p.RowLower {
		p.RowLower[i], p.RowUpper[i] = r.rowBounds(i)
	}
}
