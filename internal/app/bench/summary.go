package bench

import (
	"cmp"
	"math"
	"slices"

	"github.com/pdlp/pdlp/lp"
)

// Table is the outcome at one tolerance.
type Table struct {
	Tolerance float64
	// Models is the number of models that could be read. Only they count.
	Models int
	Lines  []Line
}

// Line is one setting's runs at one tolerance.
type Line struct {
	Name string
	// Searched says that the setting is one of a parameter search, whose best
	// have lines of their own.
	Searched bool
	Runs     []Run
	Solved   int
	// Passes and Seconds exist only if there is a run of every model.
	Passes, Seconds Mean
	// Disagreements has the largest errors first.
	Disagreements []Disagreement
}

// Mean is a geometric mean with a shift of 10, in which an unsolved model counts
// as the limit.
type Mean struct {
	Value float64
	// AtLeast says that there is no limit, so that an unsolved model counts as
	// the work that was spent on it.
	AtLeast bool
}

// ObjectiveTolerance is the largest |objective − expected| / max(1, |expected|)
// that is no disagreement.
const ObjectiveTolerance = 1e-5

// Disagreement is a verdict that is not the expected one.
type Disagreement struct {
	Model            string
	Status, Expected lp.Status
	// Error is the relative error of the objective, or +Inf if the status differs.
	Error float64
}

// Summarize returns a table for each tolerance, from the runs that log has.
func (p *Plan) Summarize(log *Log) []Table {
	models := slices.DeleteFunc(slices.Clone(p.Models), func(m Model) bool { return p.unreadable(&m, log) })
	var tables []Table
	for _, tolerance := range p.loosestFirst() {
		t := Table{Tolerance: tolerance, Models: len(models)}
		for k := range p.Settings {
			s := &p.Settings[k]
			var runs []Run
			var disagreements []Disagreement
			for _, m := range models {
				if run, found := log.find(s, &m, tolerance); found {
					runs = append(runs, run)
					disagreements = append(disagreements, disagreement(&m, &run)...)
				}
			}
			slices.SortStableFunc(disagreements, func(a, b Disagreement) int { return cmp.Compare(b.Error, a.Error) })
			line := t.newLine(s.Name, s, runs)
			line.Searched, line.Disagreements = s.Group != "", disagreements
			t.Lines = append(t.Lines, line)
		}
		t.addBestOfGroups(p.Settings)
		tables = append(tables, t)
	}
	return tables
}

func (p *Plan) unreadable(m *Model, log *Log) bool {
	for k := range p.Settings {
		for _, tolerance := range p.Tolerances {
			if run, _ := log.find(&p.Settings[k], m, tolerance); run.Status == unreadable {
				return true
			}
		}
	}
	return false
}

// Complete reports whether a line has a run of every model.
func (t *Table) Complete(line *Line) bool { return len(line.Runs) == t.Models && t.Models > 0 }

func (t *Table) newLine(name string, s *Setting, runs []Run) Line {
	line := Line{Name: name, Runs: runs}
	for _, run := range runs {
		if run.Solved() {
			line.Solved++
		}
	}
	if t.Complete(&line) {
		line.Passes = shiftedMean(runs, float64(s.Options.KKTPassLimit), passes)
		line.Seconds = shiftedMean(runs, s.Options.TimeLimit.Seconds(), seconds)
	}
	return line
}

func passes(r *Run) float64  { return float64(r.Passes) }
func seconds(r *Run) float64 { return r.Seconds }

func shiftedMean(runs []Run, limit float64, work func(*Run) float64) (mean Mean) {
	const shift = 10
	sum := 0.0
	for _, run := range runs {
		v := work(&run)
		if !run.Solved() {
			v, mean.AtLeast = cmp.Or(limit, v), limit == 0
		}
		sum += math.Log1p(v / shift)
	}
	mean.Value = shift * math.Expm1(sum/float64(len(runs)))
	return mean
}

// addBestOfGroups adds two lines for each finished parameter search: the setting
// that solves most, and the best run of each model.
func (t *Table) addBestOfGroups(settings []Setting) {
	for first, s := range settings {
		inGroup := func(other Setting) bool { return other.Group == s.Group }
		if s.Group == "" || slices.IndexFunc(settings, inGroup) != first {
			continue
		}
		var lines []Line
		for k := range settings {
			if inGroup(settings[k]) {
				lines = append(lines, t.Lines[k])
			}
		}
		if slices.ContainsFunc(lines, func(line Line) bool { return !t.Complete(&line) }) {
			continue
		}
		best := slices.MinFunc(lines, func(a, b Line) int {
			return cmp.Or(b.Solved-a.Solved, cmp.Compare(a.Passes.Value, b.Passes.Value))
		})
		each := slices.Clone(best.Runs)
		for _, line := range lines {
			for m, run := range line.Runs {
				if run.Solved() && (!each[m].Solved() || run.Passes < each[m].Passes) {
					each[m] = run
				}
			}
		}
		t.Lines = append(t.Lines, t.newLine("Best single "+s.Group+" ("+best.Name+")", &s, best.Runs),
			t.newLine("Best "+s.Group+" for each model", &s, each))
	}
}

// verdicts are the statuses that say something of a model.
var verdicts = []lp.Status{lp.Optimal, lp.Infeasible, lp.Unbounded, lp.InfeasibleOrUnbounded}

// disagreement returns one, or none. A run that was stopped claims nothing.
func disagreement(m *Model, run *Run) []Disagreement {
	expected := m.Status
	if expected == "" && !math.IsNaN(m.Objective) {
		expected = lp.Optimal
	}
	vague := run.Status == lp.InfeasibleOrUnbounded || expected == lp.InfeasibleOrUnbounded
	d := Disagreement{m.Name, run.Status, expected, objectiveError(run.Objective, m.Objective)}
	switch {
	case !slices.Contains(verdicts, run.Status) || !slices.Contains(verdicts, expected):
	case run.Solved() != (expected == lp.Optimal), run.Status != expected && !vague:
		d.Error = math.Inf(1)
		return []Disagreement{d}
	case run.Solved() && d.Error > ObjectiveTolerance:
		return []Disagreement{d}
	}
	return nil
}
