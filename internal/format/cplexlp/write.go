package cplexlp

import (
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/pdlp/pdlp/internal/format/names"
	"github.com/pdlp/pdlp/internal/format/textfile"
	"github.com/pdlp/pdlp/lp"
)

// nameRules allow what CPLEX, Gurobi, GLPK and HiGHS all read as a name.
var nameRules = names.Rules{
	Format:    "the LP format",
	MaxLength: 255,
	Allowed: func(r rune) bool {
		return r > ' ' && r <= '~' && !endsName[r] && r != '\\' && r != '/' && r != '[' && r != ']'
	},
	Reserved: func(name string) bool {
		if strings.IndexByte("0123456789.,;()", name[0]) >= 0 {
			return true
		}
		name = strings.ToLower(name)
		if len(name) > 1 && name[0] == 'e' && strings.IndexByte("0123456789e", name[1]) >= 0 {
			return true // CPLEX takes it for an exponent
		}
		switch name {
		case "e", "free", "subject", "such", "lazy", "user":
			return true
		}
		return keywords[name] != noSection || strings.HasPrefix(name, "inf") || strings.HasPrefix(name, "nan")
	},
}

const (
	lineWidth = 72
	// noBound stands for an infinite right-hand side.
	noBound = 1e30
)

type writer struct {
	*textfile.Writer
	p     *lp.Problem
	names names.Fitted
	// constant is the name of the column that carries the constant, if one does.
	constant string
	// addedRows starts the name of every row that Write adds, and of no other.
	addedRows string
}

// Write writes a valid problem, and returns any warnings.
//
// Not every reader takes a constant, a row with two bounds or a model with no
// rows. Write spells these with a fixed column, two rows and an empty row, under
// comments by which Read restores the original.
func Write(out io.Writer, p *lp.Problem) ([]string, error) {
	w := &writer{Writer: textfile.NewWriter(out), p: p, names: nameRules.Fit(p)}
	w.addedRows = unusedPrefix(w.names.Rows, w.names.Objective)
	if title := names.Title(p.Name); title != "" {
		w.Line(`\ Problem name: `, title)
	}
	if p.Constant != 0 || p.A.Cols == 0 {
		w.constant = names.Unused("Constant", w.names.Cols)
		w.Line(`\ `, constantNote)
	}
	w.objective()
	w.Line("Subject To")
	for i := 0; i < p.A.Rows && !w.Failed(); i++ {
		w.row(i)
	}
	if p.A.Rows == 0 {
		w.Line(`\ `, placeholderNote)
		w.comparison(w.addedRows+"0", nil, nil, " >= ", 0)
	}
	w.bounds()
	w.Line("End")
	return w.names.Warnings, w.Flush()
}

func unusedPrefix(rows []string, objective string) string {
	tildes := func(name string) int { return len(name) - len(strings.TrimLeft(name, "~")) }
	most := tildes(objective)
	for _, name := range rows {
		most = max(most, tildes(name))
	}
	return strings.Repeat("~", most+1) + "row"
}

func (w *writer) term(v float64, column string) {
	if w.Width() > lineWidth {
		w.Line()
		w.Text("   ")
	}
	if v < 0 {
		w.Text(" - ")
	} else {
		w.Text(" + ")
	}
	if v = math.Abs(v); v != 1 {
		w.Number(v)
		w.Text(" ")
	}
	w.Text(column)
}

// objective lists every column, which fixes their order.
func (w *writer) objective() {
	if w.p.Sense == lp.Maximize {
		w.Line("Maximize")
	} else {
		w.Line("Minimize")
	}
	w.Text(" ", w.names.Objective, ":")
	for j, cost := range w.p.Cost {
		w.term(cost, w.names.Cols[j])
	}
	if w.constant != "" {
		w.term(w.p.Constant, w.constant)
	}
	w.Line()
}

func (w *writer) row(i int) {
	rowName := w.names.Rows[i]
	cols, values := w.p.A.Row(i)
	switch lower, upper := lp.Bound(w.p.RowLower[i]), lp.Bound(w.p.RowUpper[i]); {
	case lower == upper:
		w.comparison(rowName, cols, values, " = ", lower)
	case math.IsInf(lower, -1):
		w.comparison(rowName, cols, values, " <= ", min(upper, noBound))
	default:
		w.comparison(rowName, cols, values, " >= ", lower)
		if !math.IsInf(upper, 1) {
			w.Line(`\ `, upperSideNote)
			w.comparison(w.addedRows+strconv.Itoa(i), cols, values, " <= ", upper)
		}
	}
}

func (w *writer) comparison(rowName string, cols []int32, values []float64, relation string, bound float64) {
	w.Text(" ", rowName, ":")
	for k, j := range cols {
		w.term(values[k], w.names.Cols[j])
	}
	if w.p.A.Cols == 0 {
		w.term(0, w.constant)
	} else if len(cols) == 0 {
		w.term(0, w.names.Cols[0])
	}
	w.Text(relation)
	w.Number(bound)
	w.Line()
}

func (w *writer) bounds() {
	w.Line("Bounds")
	for j, column := range w.names.Cols {
		w.bound(column, lp.Bound(w.p.ColLower[j]), lp.Bound(w.p.ColUpper[j]))
	}
	if w.constant != "" {
		w.bound(w.constant, 1, 1)
	}
}

func (w *writer) bound(column string, lower, upper float64) {
	switch noUpper := math.IsInf(upper, 1); {
	case noUpper && lower == 0:
		return
	case noUpper && math.IsInf(lower, -1):
		w.Text(" ", column, " free")
	case noUpper:
		w.Text(" ", column, " >= ")
		w.Number(lower)
	case lower == upper:
		w.Text(" ", column, " = ")
		w.Number(lower)
	default:
		w.Text(" ")
		w.Number(lower)
		w.Text(" <= ", column, " <= ")
		w.Number(upper)
	}
	w.Line()
}
