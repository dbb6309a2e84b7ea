// Package ampl speaks the AMPL solver protocol (Gay, "Hooking Your Solver to
// AMPL", 1997), by which AMPL, Pyomo and JuMP run a solver: its options, and the
// .sol file that answers an .nl file.
package ampl

import (
	"io"
	"strconv"
	"strings"

	"github.com/pdlp/pdlp/internal/format/nl"
	"github.com/pdlp/pdlp/internal/format/textfile"
	"github.com/pdlp/pdlp/internal/safetext"
	"github.com/pdlp/pdlp/lp"
)

// resultCodes are AMPL's solve_result_num. The tools count the 100s as solved with
// a warning, so no status takes one.
var resultCodes = map[lp.Status]int{
	lp.Optimal:               0,
	lp.Infeasible:            200,
	lp.Unbounded:             300,
	lp.IterationLimit:        400,
	lp.TimeLimit:             401,
	lp.Interrupted:           402,
	lp.InfeasibleOrUnbounded: 450, // a limit came before the two were told apart
}

const (
	doubtfulCode = 100
	failureCode  = 500
)

// Answer is what a .sol file tells.
type Answer struct {
	// Solution has no status if the solve failed.
	*lp.Solution
	// Message is the lines that the tool shows its user.
	Message []string
	// Doubtful says that the model which was solved is not the one that was asked for.
	Doubtful bool
}

func (a Answer) code() int {
	if a.Status == lp.Optimal && a.Doubtful {
		return doubtfulCode
	}
	if code, known := resultCodes[a.Status]; known {
		return code
	}
	return failureCode
}

// WriteSolution writes the .sol file for a model.
func WriteSolution(out io.Writer, model *nl.Model, answer Answer) error {
	w, s := textfile.NewWriter(out), answer.Solution
	for _, line := range answer.Message {
		// A blank line ends the message, and "Options" starts what follows.
		if line = safetext.Line(line); strings.TrimSpace(line) != "" && !strings.HasPrefix(strings.TrimSpace(line), "Options") {
			w.Line(line)
		}
	}
	w.Line()
	writeHeader(w, model, s)
	for _, vector := range [][]float64{s.Y, s.X} {
		for _, value := range vector {
			w.Number(value)
			w.Line()
		}
	}
	// No blank line may follow: Pyomo's reader would loop for ever.
	w.Line("objno 0 ", strconv.Itoa(answer.code()))
	writeSuffix(w, "rc", s.ReducedCosts)
	lower, upper := byBound(s.ReducedCosts, model.Problem.Sense)
	writeSuffix(w, "ipopt_zL_out", lower)
	writeSuffix(w, "ipopt_zU_out", upper)
	return w.Flush()
}

// byBound splits reduced costs into those of the lower and of the upper bounds.
// MathOptInterface, and so JuMP, reads them only in this form, which is Ipopt's.
func byBound(reducedCosts []float64, sense lp.Sense) (lower, upper []float64) {
	lower, upper = make([]float64, len(reducedCosts)), make([]float64, len(reducedCosts))
	for j, r := range reducedCosts {
		if sense.Sign()*r > 0 {
			lower[j] = r
		} else {
			upper[j] = r
		}
	}
	return lower, upper
}

// writeHeader repeats the model's options, and gives the lengths of the vectors.
// As in AMPL's own solver library, a model with no options gets no header.
func writeHeader(w *textfile.Writer, model *nl.Model, s *lp.Solution) {
	count := len(model.Options)
	if count == 0 {
		return
	}
	hasTolerance := count > 1 && model.Options[1] == 3
	if hasTolerance {
		count += 2
	}
	w.Line("Options")
	a := &model.Problem.A
	for _, numbers := range [][]int{{count}, model.Options, {a.Rows, len(s.Y), a.Cols, len(s.X)}} {
		for _, n := range numbers {
			w.Line(strconv.Itoa(n))
		}
	}
	if hasTolerance {
		w.Number(model.Tolerance)
		w.Line()
	}
}

// writeSuffix writes a real number for each column. Zeros are written too, as
// Pyomo would otherwise have no entry for them.
func writeSuffix(w *textfile.Writer, name string, values []float64) {
	const realOnColumns = "4"
	if len(values) == 0 {
		return
	}
	w.Line("suffix ", realOnColumns, " ", strconv.Itoa(len(values)), " ", strconv.Itoa(len(name)+1), " 0 0")
	w.Line(name)
	for j, value := range values {
		w.Text(strconv.Itoa(j), " ")
		w.Number(value)
		w.Line()
	}
}
