package solfile

import (
	"encoding/csv"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/pdlp/pdlp/internal/format/names"
	"github.com/pdlp/pdlp/internal/format/textfile"
	"github.com/pdlp/pdlp/internal/safetext"
	"github.com/pdlp/pdlp/lp"
)

// WriteBasis writes a valid basis of p in the MPS format.
func WriteBasis(out io.Writer, p *lp.Problem, b *lp.Basis) error {
	rows, cols := basisNames(p)
	w := textfile.NewWriter(out)
	w.Line(strings.TrimSpace("NAME          " + names.Title(p.Name)))
	row := -1
	for j, status := range b.Columns {
		switch status {
		case lp.Basic:
			for row++; b.Rows[row] == lp.Basic; {
				row++
			}
			code := " XL "
			if b.Rows[row] == lp.AtUpper {
				code = " XU "
			}
			w.Line(code, cols[j], strings.Repeat(" ", 2+max(fieldWidth-len(cols[j]), 0)), rows[row])
		case lp.AtUpper:
			w.Line(" UL ", cols[j])
		}
	}
	w.Line("ENDATA")
	return w.Flush()
}

// basisNames keeps spaces within names only if all of them fit fixed columns.
func basisNames(p *lp.Problem) (rows, cols []string) {
	rules := wordRules
	if fitFixedColumns(p.RowNames) && fitFixedColumns(p.ColNames) {
		rules.Allowed = nameRules.Allowed
	}
	rows, _ = rules.FitList("row", p.A.Rows, p.RowName)
	cols, _ = rules.FitList("column", p.A.Cols, p.ColName)
	return rows, cols
}

func fitFixedColumns(list []string) bool {
	for _, name := range list {
		if name == "" || len(name) > fieldWidth || name != strings.TrimSpace(name) || !nameRules.Fits(name) {
			return false
		}
	}
	return len(slices.Compact(slices.Sorted(slices.Values(list)))) == len(list)
}

// WriteRanging writes the ranges of p as CSV, with the fields of a scenario. It
// leaves out the bounds that are infinite.
func WriteRanging(out io.Writer, p *lp.Problem, r *lp.Ranging) error {
	w := csv.NewWriter(out)
	number := func(v float64) string {
		if math.IsInf(v, 0) {
			return strings.ToLower(strings.TrimPrefix(fmt.Sprint(v), "+"))
		}
		return string(textfile.AppendNumber(nil, v))
	}
	// The writer keeps its first error for the end.
	line := func(field, name string, value float64, r lp.Range) {
		if math.Abs(value) < lp.Infinity || field == "cost" {
			_ = w.Write([]string{field, safetext.Cell(name), number(value), number(r.From), number(r.To)})
		}
	}
	_ = w.Write([]string{"field", "name", "value", "from", "to"})
	for j, cost := range p.Cost {
		line("cost", p.ColName(j), cost, r.Cost[j])
	}
	for i, lower := range p.RowLower {
		if lower == p.RowUpper[i] {
			line("rhs", p.RowName(i), lower, r.RowLower[i])
			continue
		}
		line("row_lower", p.RowName(i), lower, r.RowLower[i])
		line("row_upper", p.RowName(i), p.RowUpper[i], r.RowUpper[i])
	}
	w.Flush()
	return w.Error()
}
