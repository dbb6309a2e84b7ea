package bench

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/pdlp/pdlp/internal/format/textfile"
	"github.com/pdlp/pdlp/internal/safetext"
	"github.com/pdlp/pdlp/lp"
)

// The statuses of a run that has no result.
const (
	unreadable lp.Status = "unreadable"
	failure    lp.Status = "error"
)

// Run is one solve. A number that does not exist is NaN.
type Run struct {
	Setting, Flags string
	Model, Digest  string
	Tolerance      float64

	Status                            lp.Status
	Objective, Expected               float64
	PrimalResidual, DualResidual, Gap float64
	Iterations, Passes                int
	// Seconds leaves out reading.
	Seconds float64

	// InferredFrom, if not zero, is the looser tolerance whose run this repeats.
	InferredFrom    float64
	Hardware, Build string
	// Note is the error of a failed run, or a remark.
	Note string
}

// Solved reports whether the run counts as solved.
func (r *Run) Solved() bool { return r.Status == lp.Optimal }

// Failed reports whether the run ended with an error.
func (r *Run) Failed() bool { return r.Status == unreadable || r.Status == failure }

// ToleranceText writes a tolerance as people do: 1e-4.
func ToleranceText(tolerance float64) string {
	return strings.Replace(strconv.FormatFloat(tolerance, 'e', -1, 64), "e-0", "e-", 1)
}

func objectiveError(objective, expected float64) float64 {
	return math.Abs(objective-expected) / max(1, math.Abs(expected))
}

const logVersion = "1"

// column is a field of the log, with a pointer to its value.
type column struct {
	name  string
	value any
}

// optional is a number whose zero is written as an empty cell.
type optional float64

// columns ends with the note, so that a row cut short lacks a field or a part of
// the note, and never the end of a number.
func (r *Run) columns() []column {
	return []column{
		{"version", new(logVersion)},
		{"setting", &r.Setting}, {"tolerance", &r.Tolerance}, {"model", &r.Model},
		{"status", (*string)(&r.Status)},
		{"kkt_passes", &r.Passes}, {"iterations", &r.Iterations}, {"seconds", &r.Seconds},
		{"objective", &r.Objective}, {"expected_objective", &r.Expected},
		{"objective_error", new(objectiveError(r.Objective, r.Expected))},
		{"primal_residual", &r.PrimalResidual}, {"dual_residual", &r.DualResidual}, {"gap", &r.Gap},
		{"inferred_from_tolerance", (*optional)(&r.InferredFrom)},
		{"flags", &r.Flags}, {"model_sha256", &r.Digest}, {"hardware", &r.Hardware}, {"build", &r.Build},
		{"note", &r.Note},
	}
}

func header() []string {
	var names []string
	for _, c := range new(Run).columns() {
		names = append(names, c.name)
	}
	return names
}

func (r *Run) record() []string {
	var cells []string
	for _, c := range r.columns() {
		cell := ""
		switch v := c.value.(type) {
		case *string:
			cell = safetext.Cell(*v)
		case *int:
			cell = strconv.Itoa(*v)
		case *float64:
			cell = numberCell(*v)
		case *optional:
			if *v != 0 {
				cell = numberCell(float64(*v))
			}
		}
		cells = append(cells, cell)
	}
	return cells
}

func numberCell(v float64) string {
	if math.IsNaN(v) || math.IsInf(v, 0) {
		return ""
	}
	return string(textfile.AppendNumber(nil, v+0))
}

// parseRun leaves text as it is in the cells.
func parseRun(cells []string) (r Run, err error) {
	columns := r.columns()
	switch {
	case len(cells) != len(columns):
		return r, fmt.Errorf("the row has %d fields, not %d", len(cells), len(columns))
	case cells[0] != logVersion:
		return r, fmt.Errorf("the row has version %s, and this program reads version %s", textfile.Quote(cells[0]), logVersion)
	}
	for k, c := range columns {
		switch v := c.value.(type) {
		case *string:
			*v = cells[k]
		case *int:
			*v, err = strconv.Atoi(cells[k])
		case *float64:
			*v, err = parseNumber(cells[k], math.NaN())
		case *optional:
			*(*float64)(v), err = parseNumber(cells[k], 0)
		}
		if err != nil {
			return r, fmt.Errorf("%s is %s, which is not a number", c.name, textfile.Quote(cells[k]))
		}
	}
	if !(r.Tolerance > 0 && r.Seconds >= 0 && r.Passes >= 0) {
		return r, fmt.Errorf("the tolerance, passes or seconds of %s are missing or negative", textfile.Quote(r.Model))
	}
	return r, nil
}

func parseNumber(cell string, empty float64) (float64, error) {
	if cell == "" {
		return empty, nil
	}
	v, ok := textfile.Number([]byte(cell))
	if !ok {
		return 0, textfile.NotANumber([]byte(cell))
	}
	return v, nil
}
