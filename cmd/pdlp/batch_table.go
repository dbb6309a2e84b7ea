package main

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
	"github.com/pdlp/pdlp/internal/format/textfile"
	"github.com/pdlp/pdlp/internal/safetext"
	"github.com/pdlp/pdlp/lp"
	"github.com/pdlp/pdlp/lpfile"
)

// batchTable takes a batch's results as they come. It saves each solution at
// once, and prints each row when those before it are known.
type batchTable struct {
	con     *console
	members []*batchMember
	// paths are those of the solutions, or nil.
	paths     []string
	asJSON    bool
	nameWidth int
	start     time.Time

	mu             sync.Mutex
	rows           []*summary
	ended, printed int
	iteration      int
	shown          time.Time
	// printErr is the first failure to print, which is no reason to stop solving.
	printErr error
}

// maxNameWidth keeps one long name from widening every row.
const maxNameWidth = 60

func newBatchTable(con *console, job *batchJob, members []*batchMember, asJSON bool) (*batchTable, error) {
	t := &batchTable{
		con: con, members: members, asJSON: asJSON, nameWidth: len("scenario"),
		start: time.Now(), shown: time.Now(), rows: make([]*summary, len(members)),
	}
	for _, m := range members {
		t.nameWidth = max(t.nameWidth, min(utf8.RuneCountInString(safetext.Line(m.name)), maxNameWidth))
	}
	var err error
	if job.solutions != "" {
		t.paths, err = solutionPaths(job, members)
	}
	t.show()
	return t, err
}

// solutionPaths makes sure that each file can be written.
func solutionPaths(job *batchJob, members []*batchMember) ([]string, error) {
	stems := make([]string, len(members))
	for k, m := range members {
		stems[k] = m.stem
	}
	atRisk := slices.DeleteFunc(append(job.inputs(), usedFile{"--results", job.results}), func(file usedFile) bool {
		return !strings.EqualFold(filepath.Ext(file.path), "."+job.format)
	})
	paths := safetext.FileNames(stems)
	for k, name := range paths {
		paths[k] = filepath.Join(job.solutions, name+"."+job.format)
		if err := refuseOverwrite(atRisk, usedFile{"a solution", paths[k]}); err != nil {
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

// record is a memberReport. It fails if the solution cannot be written.
func (t *batchTable) record(m *batchMember, done *solved, failure error) (err error) {
	row := summary{Warnings: []string{}}
	if failure != nil {
		if row.Error = failure.Error(); m.err == nil {
			row.Error = m.name + ": " + row.Error
		}
		t.con.message("pdlp: " + row.Error)
	} else {
		row = summarize(done)
		for _, warning := range done.result.Warnings {
			t.con.warn(m.name + ": " + warning)
		}
		if t.paths != nil {
			if err = lpfile.WriteSolution(t.paths[m.position], done.problem, &done.result.Solution); err == nil {
				row.Solution = t.paths[m.position]
			}
		}
	}
	row.Scenario = &m.name

	t.mu.Lock()
	defer t.mu.Unlock()
	t.rows[m.position] = &row
	t.ended++
	t.printKnown()
	t.show()
	return err
}

// update takes the progress of any running member.
func (t *batchTable) update(p pdlp.Progress) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.iteration = p.Iterations; time.Since(t.shown) >= redrawEvery {
		t.show()
	}
}

func (t *batchTable) show() {
	if t.con.live() {
		showCount(t.con, "Solving", t.start, t.ended, len(t.rows), "one is at iteration "+grouped(t.iteration))
		t.shown = time.Now()
	} else if time.Since(t.shown) >= rowEvery {
		t.con.note("%s of %s ended in %s", grouped(t.ended), grouped(len(t.rows)), clockText(time.Since(t.start)))
		t.shown = time.Now()
	}
}

// finish prints the rest, where a member that never started counts as interrupted.
func (t *batchTable) finish() error {
	t.con.setStatus(nil)
	var statuses []string
	counts := map[string]int{}
	for k, m := range t.members {
		if t.rows[k] == nil {
			t.rows[k] = &summary{Scenario: &m.name, Status: lp.Interrupted, Warnings: []string{"the solve never started"}}
		}
		status := t.rows[k].statusText()
		if counts[status]++; counts[status] == 1 {
			statuses = append(statuses, status)
		}
	}
	t.printKnown()
	for k, status := range statuses {
		statuses[k] = grouped(counts[status]) + " " + status
	}
	t.con.note("%s in %s", strings.Join(statuses, ", "), timeText(time.Since(t.start)))
	return t.printErr
}

func (t *batchTable) printKnown() {
	for ; t.printed < len(t.rows) && t.rows[t.printed] != nil; t.printed++ {
		text, err := t.rowText(t.rows[t.printed])
		t.printErr = cmp.Or(t.printErr, err, t.con.result(text))
	}
}

func (t *batchTable) rowText(s *summary) (text string, err error) {
	if t.asJSON {
		return jsonLine(s)
	}
	const layout = "%-*s  %-15s %17s %10s %11s"
	if t.printed == 0 {
		text = fmt.Sprintf(layout+"\n", t.nameWidth, "scenario", "status", "objective", "violation", "iterations")
	}
	violation := func(v float64) string { return fmt.Sprintf("%.1e", v) }
	row := fmt.Sprintf(layout, t.nameWidth, safetext.Line(*s.Scenario), s.statusText(),
		optionalText(s.Objective, valueText), optionalText(s.MaxViolation, violation), optionalText(s.Iterations, grouped))
	return text + strings.TrimRight(row, " ") + "\n", nil
}

func (s *summary) statusText() string { return cmp.Or(string(s.Status), "error") }

func optionalText[T any](value *T, format func(T) string) string {
	if value == nil {
		return ""
	}
	return format(*value)
}

func (t *batchTable) writeCSV(out io.Writer) error {
	exact := func(v float64) string { return string(textfile.AppendNumber(nil, v)) }
	records := [][]string{{
		"scenario", "status", "objective", "dual_objective", "primal_residual", "dual_residual", "gap",
		"max_violation", "seconds", "iterations", "kkt_passes", "solution", "error",
	}}
	for _, s := range t.rows {
		record := []string{safetext.Cell(*s.Scenario), s.statusText()}
		for _, v := range []*float64{s.Objective, s.DualObjective, s.PrimalResidual, s.DualResidual, s.Gap, s.MaxViolation, s.Seconds.Total} {
			record = append(record, optionalText(v, exact))
		}
		records = append(records, append(record, optionalText(s.Iterations, strconv.Itoa), optionalText(s.KKTPasses, strconv.Itoa),
			safetext.Cell(s.Solution), safetext.Cell(s.Error)))
	}
	return csv.NewWriter(out).WriteAll(records)
}

// exitCode is that of the member with the least to show.
func (t *batchTable) exitCode() (code exitCode) {
	for _, s := range t.rows {
		if s.Error != "" {
			return exitFailed
		}
		code = max(code, exitFor(s.Status))
	}
	return code
}
