package console

import (
	"cmp"
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/pdlp/pdlp"
	"github.com/pdlp/pdlp/internal/app/human"
)

// SolveProgress shows a running solve: on a terminal as a status line, and in a
// pipe as a table.
type SolveProgress struct {
	con       *Console
	start     time.Time
	tolerance float64

	// firstError and leastError place the bar, on a logarithmic scale.
	firstError, leastError float64
	latest, printed        pdlp.Progress
	hasTable               bool
}

// RowEvery is the longest silence in the table. Early rows come sooner, each
// time that the number of iterations doubles.
const RowEvery = 5 * time.Second

const tableRow = "%10s %17s %17s %9s %9s %9s %9s%s"

var phaseText = map[pdlp.Phase]string{
	pdlp.Presolving:      "Presolving",
	pdlp.SettingUp:       "Setting up",
	pdlp.CrossingOver:    "Crossing over",
	pdlp.Polishing:       "Polishing",
	pdlp.SeekingFeasible: "Seeking a feasible point",
}

func NewSolveProgress(con *Console, o pdlp.Options) *SolveProgress {
	return &SolveProgress{con: con, start: time.Now(), tolerance: cmp.Or(o.Tolerance, pdlp.DefaultTolerance)}
}

func (s *SolveProgress) Update(p pdlp.Progress) {
	if s.con.Live() {
		s.showLive(p)
		return
	}
	if p.Phase == pdlp.CrossingOver {
		s.printPivots(p)
		return
	}
	if p.Iterations == 0 {
		return
	}
	s.latest = p
	if p.Iterations >= 2*s.printed.Iterations || p.Phase != s.printed.Phase || p.Elapsed >= s.printed.Elapsed+RowEvery {
		s.printRow()
	}
}

// printPivots breaks the silence of a long crossover.
func (s *SolveProgress) printPivots(p pdlp.Progress) {
	if p.Elapsed >= s.printed.Elapsed+RowEvery {
		if s.latest.Iterations != s.printed.Iterations {
			s.printRow()
		}
		s.con.Note("%10s %65s %9.2f", "crossover", human.Grouped(p.Pivots)+" pivots", time.Since(s.start).Seconds())
		s.printed.Elapsed = p.Elapsed
	}
}

// Finish removes the status line, or ends the table with the last check.
func (s *SolveProgress) Finish() {
	s.con.SetStatus(nil)
	if s.latest.Iterations != s.printed.Iterations {
		s.printRow()
	}
}

func (s *SolveProgress) printRow() {
	if !s.hasTable {
		s.con.Note(tableRow, "iteration", "objective", "dual objective", "primal", "dual", "gap", "seconds", "")
		s.hasTable = true
	}
	p, phase := s.latest, ""
	if p.Phase != pdlp.Iterating {
		phase = "  " + string(p.Phase)
	}
	s.con.Note("%10d %17.9e %17.9e %9.1e %9.1e %9.1e %9.2f%s", p.Iterations, p.Objective+0, p.DualObjective+0,
		p.PrimalResidual, p.DualResidual, p.Gap, time.Since(s.start).Seconds(), phase)
	s.printed = p
}

func (s *SolveProgress) showLive(p pdlp.Progress) {
	label := phaseText[p.Phase]
	if label == "" {
		label = Bar(s.share(p))
	}
	s.con.SetStatus(func() []string {
		fields := []string{label, human.Clock(time.Since(s.start))}
		if p.Phase == pdlp.CrossingOver {
			return append(fields, "pivots "+human.Grouped(p.Pivots))
		}
		if p.Iterations == 0 {
			return fields
		}
		return append(fields, "iter "+human.Grouped(p.Iterations), fmt.Sprintf("primal %.1e", p.PrimalResidual),
			fmt.Sprintf("dual %.1e", p.DualResidual), fmt.Sprintf("gap %.1e", p.Gap), "objective "+human.Value(p.Objective))
	})
}

// share is the part of the digits from the first error to the tolerance gained so far.
func (s *SolveProgress) share(p pdlp.Progress) float64 {
	worst := max(p.PrimalResidual, p.DualResidual, p.Gap)
	if p.Iterations == 0 || math.IsNaN(worst) || math.IsInf(worst, 0) {
		return 0
	}
	if s.firstError == 0 {
		s.firstError, s.leastError = worst, worst
	}
	s.leastError = min(s.leastError, worst)
	return math.Log(s.firstError/s.leastError) / math.Log(s.firstError/s.tolerance)
}

// ReadProgress returns a callback that shows the reading of a file.
func ReadProgress(con *Console) func(read, total int64) {
	start := time.Now()
	show := func(read, total int64) {
		con.SetStatus(func() []string {
			elapsed := human.Clock(time.Since(start))
			if total > 0 {
				return []string{"Reading", Bar(float64(read) / float64(total)), elapsed,
					fmt.Sprintf("%.1f of %.1f MB", float64(read)/1e6, float64(total)/1e6)}
			}
			return []string{"Reading", elapsed, fmt.Sprintf("%.1f MB", float64(read)/1e6)}
		})
	}
	show(0, 0)
	return show
}

// ShowActivity shows a step that cannot tell how far it has come.
func ShowActivity(con *Console, label string) {
	start := time.Now()
	con.SetStatus(func() []string { return []string{label, human.Clock(time.Since(start))} })
}

// ShowCount shows a step that has finished some of a number of things.
func ShowCount(con *Console, label string, start time.Time, done, total int, more ...string) {
	con.SetStatus(func() []string {
		bar := Bar(float64(done) / float64(total))
		return append([]string{label, bar, human.Clock(time.Since(start)), human.Grouped(done) + " of " + human.Grouped(total)}, more...)
	})
}

func Bar(share float64) string {
	const width = 10
	done := 0
	if share > 0 {
		done = int(min(share, 1) * width)
	}
	return "[" + strings.Repeat("#", done) + strings.Repeat("-", width-done) + "]"
}
