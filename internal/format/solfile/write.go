package solfile

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/pdlp/pdlp/internal/format/names"
	"github.com/pdlp/pdlp/internal/format/textfile"
	"github.com/pdlp/pdlp/lp"
)

// Check reports why s cannot be written as a solution of p. Of p, writing needs
// only the dimensions and the names.
func Check(p *lp.Problem, s *lp.Solution) error {
	if p == nil || s == nil {
		return errors.New("the problem or the solution is nil")
	}
	if s.Status != "" && !slices.Contains(statuses, s.Status) {
		return fmt.Errorf("unknown status %s", textfile.Quote(string(s.Status)))
	}
	for _, v := range vectorsOf(s) {
		want := p.A.Cols
		if v.byRow {
			want = p.A.Rows
		}
		if *v.values != nil && len(*v.values) != want {
			return fmt.Errorf("%s has %d entries, want %d", v.key, len(*v.values), want)
		}
	}
	if s.Basis != nil {
		return s.Basis.Validate(p)
	}
	return nil
}

var writers = map[string]func(io.Writer, *Source) error{".sol": writeSol, ".json": writeJSON}

// CheckName reports why a path names no format of solution.
func CheckName(path string) error {
	if writers[textfile.OutputExtension(path, ".sol")] == nil {
		return errors.New("a solution's name must end in .sol or .json, which .gz, .zst or .xz may follow")
	}
	return textfile.CheckCompression(path)
}

// WriteFile writes a solution atomically, in the format that its path names.
func WriteFile(path string, source *Source) error {
	if err := CheckName(path); err != nil {
		return textfile.CannotWrite(path, err)
	}
	write := writers[textfile.OutputExtension(path, ".sol")]
	return textfile.WriteFile(path, func(w io.Writer) error {
		if err := write(w, source); err != nil || source.Err == nil {
			return err
		}
		return source.Err()
	})
}

// writeSol writes "name value" lines for the point, and comments for the rest.
func writeSol(out io.Writer, source *Source) error {
	s := source.Solution
	w := textfile.NewWriter(out)
	w.Line(strings.TrimSpace("# Solution for model " + names.Title(source.Model)))
	if s.Status != "" {
		w.Line("# Status = ", string(s.Status))
	}
	if s.X != nil && !math.IsNaN(s.Objective) {
		w.Text("# Objective value = ")
		w.Number(s.Objective)
		w.Line()
	}
	counts := map[bool]int{true: source.Rows.Count, false: source.Cols.Count}
	fitted := map[bool]func(int) string{true: source.Rows.fitted(), false: source.Cols.fitted()}
	for k, v := range vectorsOf(s) {
		name, count := fitted[v.byRow], counts[v.byRow]
		for i := 0; i < count && *v.values != nil && !w.Failed(); i++ {
			if value := source.Value(k, i); !math.IsNaN(value) {
				w.Text(v.prefix, name(i), " ")
				w.Number(value)
				w.Line()
			}
		}
	}
	return w.Flush()
}

func writeJSON(out io.Writer, source *Source) error {
	w, s, rows, cols := jsonWriter{textfile.NewWriter(out)}, source.Solution, source.Rows, source.Cols
	w.Line("{")
	w.Text(`  "version": `, strconv.Itoa(jsonVersion))
	if s.Status != "" {
		w.key("status")
		w.quoted(string(s.Status))
	}
	if s.X != nil {
		w.key("objective")
		w.number(s.Objective)
	}
	w.array("column_names", cols.Count, func(j int) { w.quoted(cols.Name(j)) })
	w.vectors(source, false, cols.Count)
	if s.Basis != nil {
		w.statuses("column_status", s.Basis.Columns)
	}
	w.array("row_names", rows.Count, func(i int) { w.quoted(rows.Name(i)) })
	w.vectors(source, true, rows.Count)
	if s.Basis != nil {
		w.statuses("row_status", s.Basis.Rows)
	}
	w.Line()
	w.Line("}")
	return w.Flush()
}

// jsonWidth is where an array goes on to a new line.
const jsonWidth = 90

type jsonWriter struct{ *textfile.Writer }

func (w jsonWriter) key(key string) {
	w.Line(",")
	w.Text(`  "`, key, `": `)
}

func (w jsonWriter) vectors(source *Source, byRow bool, count int) {
	for k, v := range vectorsOf(source.Solution) {
		if *v.values != nil && v.byRow == byRow {
			w.array(v.key, count, func(i int) { w.number(source.Value(k, i)) })
		}
	}
}

func (w jsonWriter) statuses(key string, statuses []lp.BasisStatus) {
	w.array(key, len(statuses), func(i int) { w.quoted(statuses[i].String()) })
}

func (w jsonWriter) array(key string, count int, element func(int)) {
	w.key(key)
	w.Text("[")
	for i := 0; i < count && !w.Failed(); i++ {
		if w.Width() > jsonWidth {
			w.Line(",")
			w.Text("    ")
		} else if i > 0 {
			w.Text(", ")
		}
		element(i)
	}
	w.Text("]")
}

// number spells what JSON has no word for: NaN as null, infinity by overflow.
func (w jsonWriter) number(v float64) {
	switch {
	case math.IsNaN(v):
		w.Text("null")
	case math.IsInf(v, 1):
		w.Text("1e999")
	case math.IsInf(v, -1):
		w.Text("-1e999")
	default:
		w.Number(v)
	}
}

func (w jsonWriter) quoted(text string) {
	if !strings.ContainsFunc(text, func(r rune) bool { return r < ' ' || r > '~' || r == '"' || r == '\\' }) {
		w.Text(`"`, text, `"`)
		return
	}
	encoded, _ := json.Marshal(text) // cannot fail for a string
	w.Text(string(encoded))
}
