package mps

import (
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/pdlp/pdlp/internal/format/assemble"
	"github.com/pdlp/pdlp/internal/format/names"
	"github.com/pdlp/pdlp/internal/format/textfile"
	"github.com/pdlp/pdlp/lp"
)

// nameRules keep clear of comments, markers and headers, as other readers see them.
var nameRules = names.Rules{
	Format:    "MPS",
	MaxLength: 255,
	Allowed:   names.Visible,
	Reserved: func(name string) bool {
		if name[0] == '$' || name[0] == '*' {
			return true
		}
		switch strings.ToUpper(name) {
		case "'MARKER'", "NAME", "OBJSENSE", "QSECTION", "QCMATRIX", "CSECTION":
			return true
		}
		return false
	},
}

// noBound stands for an infinite right-hand side.
const noBound = 1e30

type writer struct {
	*textfile.Writer
	p        *lp.Problem
	names    names.Fitted
	warnings assemble.Warnings
}

// Write writes a valid problem in free MPS format, and returns any warnings.
// Fields start in the fixed columns as long as the ones before them fit.
func Write(out io.Writer, p *lp.Problem) ([]string, error) {
	if err := checkRanges(p); err != nil {
		return nil, err
	}
	w := &writer{Writer: textfile.NewWriter(out), p: p, names: nameRules.Fit(p)}
	w.Line(strings.TrimSpace("NAME          " + names.Title(p.Name)))
	if p.Sense == lp.Maximize {
		w.Line("OBJSENSE")
		w.Line("    MAX")
	}
	w.rows()
	w.columns()
	w.rightHandSides()
	w.bounds()
	w.Line("ENDATA")
	return append(w.names.Warnings, w.warnings.List()...), w.Flush()
}

// checkRanges refuses rows whose range would be negative, or read as infinite.
func checkRanges(p *lp.Problem) error {
	for i := range p.A.Rows {
		var fault string
		if width := lp.Bound(p.RowUpper[i]) - lp.Bound(p.RowLower[i]); width < 0 {
			fault = "its lower bound above its upper bound"
		} else if width >= lp.Infinity && !math.IsInf(width, 1) {
			fault = "its bounds too far apart for a range"
		} else {
			continue
		}
		return fmt.Errorf("row %s has %s, which MPS cannot hold: use .lp or .lpb", textfile.Quote(p.RowName(i)), fault)
	}
	return nil
}

func (w *writer) field(text string) {
	const padding = "        "
	w.Text(text, padding[min(len(text), len(padding)):], "  ")
}

func (w *writer) entry(code, first, second string, value float64) {
	w.Text(" ", code, " ")
	w.field(first)
	w.field(second)
	w.Number(value)
	w.Line()
}

// rowForm is a row's bounds as MPS states them.
type rowForm struct {
	kind       string
	rhs, width float64
	rounded    bool
}

func (w *writer) form(i int) rowForm {
	lower, upper := lp.Bound(w.p.RowLower[i]), lp.Bound(w.p.RowUpper[i])
	switch {
	case lower == upper:
		return rowForm{kind: "E", rhs: lower}
	case math.IsInf(lower, -1): // as an N row, a free row would be dropped
		return rowForm{kind: "L", rhs: min(upper, noBound)}
	case math.IsInf(upper, 1):
		return rowForm{kind: "G", rhs: lower}
	}
	// The reader adds the width to one bound, and should get exactly the other.
	width := upper - lower
	for _, near := range []float64{width, math.Nextafter(width, 0), math.Nextafter(width, noBound)} {
		if near < lp.Infinity && lower+near == upper {
			return rowForm{kind: "G", rhs: lower, width: near}
		}
		if near < lp.Infinity && upper-near == lower {
			return rowForm{kind: "L", rhs: upper, width: near}
		}
	}
	if math.Abs(lower) < math.Abs(upper) {
		return rowForm{kind: "G", rhs: lower, width: width, rounded: true}
	}
	return rowForm{kind: "L", rhs: upper, width: width, rounded: true}
}

func (w *writer) rows() {
	w.Line("ROWS")
	w.Line(" N  ", w.names.Objective)
	for i, name := range w.names.Rows {
		f := w.form(i)
		if f.rounded {
			w.warnings.Add("no MPS range gives both bounds of row %s exactly, so the larger is rounded", textfile.Quote(name))
		}
		w.Line(" ", f.kind, "  ", name)
	}
}

func (w *writer) columns() {
	w.Line("COLUMNS")
	byColumn := w.p.A.Transpose()
	for j, name := range w.names.Cols {
		if w.Failed() {
			return
		}
		rows, values := byColumn.Row(j)
		if w.p.Cost[j] != 0 || len(rows) == 0 {
			w.entry("  ", name, w.names.Objective, w.p.Cost[j])
		}
		for k, i := range rows {
			w.entry("  ", name, w.names.Rows[i], values[k])
		}
	}
}

func (w *writer) rightHandSides() {
	w.Line("RHS")
	set := names.Unused("RHS", w.names.Rows, []string{w.names.Objective})
	if w.p.Constant != 0 {
		w.entry("  ", set, w.names.Objective, -w.p.Constant)
	}
	ranged := false
	for i, name := range w.names.Rows {
		f := w.form(i)
		if f.rhs != 0 {
			w.entry("  ", set, name, f.rhs)
		}
		ranged = ranged || f.width != 0
	}
	if !ranged {
		return
	}
	w.Line("RANGES")
	set = names.Unused("RANGE", w.names.Rows)
	for i, name := range w.names.Rows {
		if f := w.form(i); f.width != 0 {
			w.entry("  ", set, name, f.width)
		}
	}
}

func (w *writer) bounds() {
	w.Line("BOUNDS")
	set := names.Unused("BOUND", w.names.Cols)
	bare := func(code, name string) {
		w.Text(" ", code, " ")
		w.field(set)
		w.Line(name)
	}
	for j, name := range w.names.Cols {
		lower, upper := lp.Bound(w.p.ColLower[j]), lp.Bound(w.p.ColUpper[j])
		switch {
		case lower == upper:
			w.entry("FX", set, name, lower)
			continue
		case math.IsInf(lower, -1) && math.IsInf(upper, 1):
			bare("FR", name)
		case math.IsInf(lower, -1):
			bare("MI", name)
		case lower != 0 || upper < 0:
			w.entry("LO", set, name, lower)
		}
		if !math.IsInf(upper, 1) {
			w.entry("UP", set, name, upper)
		}
	}
}
