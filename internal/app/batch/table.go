package batch

import (
	"cmp"
	"encoding/csv"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"
	"unicode/utf8"

	"github.com/pdlp/pdlp"
	"github.com/pdlp/pdlp/internal/app/console"
	"github.com/pdlp/pdlp/internal/app/files"
	"github.com/pdlp/pdlp/internal/app/human"
	"github.com/pdlp/pdlp/internal/app/summary"
	"github.com/pdlp/pdlp/internal/format/textfile"
	"github.com/pdlp/pdlp/internal/safetext"
	"github.com/pdlp/pdlp/lp"
	"github.com/pdlp/pdlp/lpfile"
)

// Table takes a batch's results as they come. It saves each solution at
// once, and prints each row when those before it are known.
type Table struct {
	con     *console.Console
	members []*Member
	// paths are those of the solutions, or nil.
	paths     []string
	asJSON    bool
	nameWidth int
	start     time.Time

	mu             sync.Mutex
	rows           []*summary.Summary
	ended, printed int
	iteration      int
	shown          time.Time
	// printErr is the first failure to print, which is no reason to stop solving.
	printErr error
}

// maxNameWidth keeps one long name from widening every row.
const maxNameWidth = 60

func NewTable(con *console.Console, job *Job, members []*Member, asJSON bool) (*Table, error) {
	t := &Table{
		con: con, members: members, asJSON: asJSON, nameWidth: len("scenario"),
		start: time.Now(), shown: time.Now(), rows: make([]*summary.Summary, len(members)),
	}
	for _, m := range members {
		t.nameWidth = max(t.nameWidth, min(utf8.RuneCountInString(safetext.Line(m.name)), maxNameWidth))
	}
	var err error
	if job.Solutions != "" {
		t.paths, err = solutionPaths(job, members)
	}
	t.show()
	return t, err
}

// solutionPaths makes sure that each file can be written.
func solutionPaths(job *Job, members []*Member) ([]string, error) {
	stems := make([]string, len(members))
	for k, m := range members {
		stems[k] = m.stem
	}
	atRisk := slices.DeleteFunc(append(job.Inputs(), files.Used{Role: "--results", Path: job.Results}), func(file files.Used) bool {
		return !strings.EqualFold(filepath.Ext(file.Path), "."+job.Format)
	})
	paths := safetext.FileNames(stems)
	for k, name := range paths {
		paths[k] = filepath.Join(job.Solutions, name+"."+job.Format)
		if err := files.RefuseOverwrite(atRisk, files.Used{Role: "a solution", Path: paths[k]}); err != nil {
			return nil, err
		}
		if _, err := os.Lstat(paths[k]); k == 0 || err == nil {
			if err := lpfile.CheckSolutionPath(paths[k]); err != nil {
				return nil, err
			}
		}
	}
	return paths, nil
}

// Record is a Report. It fails if the solution cannot be written.
func (t *Table) Record(m *Member, done *summary.Solved, failure error) (err error) {
	row := summary.Summary{Warnings: []string{}}
	if failure != nil {
		if row.Error = failure.Error(); m.Err == nil {
			row.Error = m.name + ": " + row.Error
		}
		t.con.Message("pdlp: " + row.Error)
	} else {
		row = summary.Of(done)
		for _, warning := range done.Result.Warnings {
			t.con.Warn(m.name + ": " + warning)
		}
		if t.paths != nil {
			if err = lpfile.WriteSolution(t.paths[m.Position], done.Problem, &done.Result.Solution); err == nil {
				row.Solution = t.paths[m.Position]
			}
		}
	}
	row.Scenario = &m.name

	t.mu.Lock()
	defer t.mu.Unlock()
	t.rows[m.Position] = &row
	t.ended++
	t.printKnown()
	t.show()
	return err
}

// Update takes the progress of any running member.
func (t *Table) Update(p pdlp.Progress) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.iteration = p.Iterations; time.Since(t.shown) >= console.RedrawEvery {
		t.show()
	}
}

func (t *Table) show() {
	if t.con.Live() {
		console.ShowCount(t.con, "Solving", t.start, t.ended, len(t.rows), "one is at iteration "+human.Grouped(t.iteration))
		t.shown = time.Now()
	} else if time.Since(t.shown) >= console.RowEvery {
		t.con.Note("%s of %s ended in %s", human.Grouped(t.ended), human.Grouped(len(t.rows)), human.Clock(time.Since(t.start)))
		t.shown = time.Now()
	}
}

// Finish prints the rest, where a member that never started counts as interrupted.
func (t *Table) Finish() error {
	t.con.SetStatus(nil)
	var statuses []string
	counts := map[string]int{}
	for k, m := range t.members {
		if t.rows[k] == nil {
			t.rows[k] = &summary.Summary{Scenario: &m.name, Status: lp.Interrupted, Warnings: []string{"the solve never started"}}
		}
		status := t.rows[k].StatusText()
		if counts[status]++; counts[status] == 1 {
			statuses = append(statuses, status)
		}
	}
	t.printKnown()
	for k, status := range statuses {
		statuses[k] = human.Grouped(counts[status]) + " " + status
	}
	t.con.Note("%s in %s", strings.Join(statuses, ", "), human.Time(time.Since(t.start)))
	return t.printErr
}

func (t *Table) printKnown() {
	for ; t.printed < len(t.rows) && t.rows[t.printed] != nil; t.printed++ {
		text, err := t.rowText(t.rows[t.printed])
		t.printErr = cmp.Or(t.printErr, err, t.con.Result(text))
	}
}

func (t *Table) rowText(s *summary.Summary) (text string, err error) {
	if t.asJSON {
		return summary.JSONLine(s)
	}
	const layout = "%-*s  %-15s %17s %10s %11s"
	if t.printed == 0 {
		text = fmt.Sprintf(layout+"\n", t.nameWidth, "scenario", "status", "objective", "violation", "iterations")
	}
	violation := func(v float64) string { return fmt.Sprintf("%.1e", v) }
	row := fmt.Sprintf(layout, t.nameWidth, safetext.Line(*s.Scenario), s.StatusText(),
		human.Optional(s.Objective, human.Value), human.Optional(s.MaxViolation, violation), human.Optional(s.Iterations, human.Grouped))
	return text + strings.TrimRight(row, " ") + "\n", nil
}

func (t *Table) WriteCSV(out io.Writer) error {
	exact := func(v float64) string { return string(textfile.AppendNumber(nil, v)) }
	records := [][]string{{
		"scenario", "status", "objective", "dual_objective", "primal_residual", "dual_residual", "gap",
		"max_violation", "seconds", "iterations", "kkt_passes", "solution", "error",
	}}
	for _, s := range t.rows {
		record := []string{safetext.Cell(*s.Scenario), s.StatusText()}
		for _, v := range []*float64{s.Objective, s.DualObjective, s.PrimalResidual, s.DualResidual, s.Gap, s.MaxViolation, s.Seconds.Total} {
			record = append(record, human.Optional(v, exact))
		}
		records = append(records, append(record, human.Optional(s.Iterations, strconv.Itoa), human.Optional(s.KKTPasses, strconv.Itoa),
			safetext.Cell(s.Solution), safetext.Cell(s.Error)))
	}
	return csv.NewWriter(out).WriteAll(records)
}

// Rows returns each member's summary, once the table is finished.
func (t *Table) Rows() []*summary.Summary { return t.rows }
