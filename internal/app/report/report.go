// Package report shows a solve as one HTML page, which has no scripts and loads
// nothing.
package report

import (
	"cmp"
	_ "embed"
	"fmt"
	"html/template"
	"io"
	"math"
	"slices"
	"time"

	"golang.org/x/text/language"
	"golang.org/x/text/message"

	"github.com/pdlp/pdlp"
	"github.com/pdlp/pdlp/internal/safetext"
	"github.com/pdlp/pdlp/internal/solver/explain"
	"github.com/pdlp/pdlp/lp"
)

// Solve is what a report shows.
type Solve struct {
	// Name is that of the model's file.
	Name    string
	Problem *lp.Problem
	// Digest stands in for a Problem that is nil, as no process holds it whole.
	Digest *Digest
	Result *pdlp.Result
	// Tolerance is that of pdlp.Options.
	Tolerance float64
	// Read is the time that reading took.
	Read time.Duration
	// Warnings are those that Result does not hold.
	Warnings []string
	History  *Recorder
}

// Digest is what a report shows of a model.
type Digest struct {
	Size     pdlp.Size
	Findings explain.Findings
	Spans    Spans
}

//go:embed page.html
var pageSource string

// page is what the template sees.
type page struct {
	Solve
	// HasPoint says that the result has a point, and HasDuals that it has all
	// three errors.
	HasPoint, HasDuals bool
	Presolved          bool

	ErrorsPlot, WeightPlot template.HTML
	Phases                 []phase
	Total                  time.Duration
	Ranges                 []magnitudes

	explain.Findings
}

type phase struct {
	Name    string
	Time    time.Duration
	Percent float64
}

// Listed is how many rows and columns a table names.
const Listed = 15

// Write writes the page.
func Write(w io.Writer, s Solve) error {
	layout, err := template.New("page").Funcs(template.FuncMap{
		"text":     safetext.Line,
		"count":    func(n int) string { return message.NewPrinter(language.English).Sprint(n) },
		"value":    func(v float64) string { return number("%.10g", v) },
		"small":    func(v float64) string { return number("%.1e", v) },
		"percent":  func(share float64) string { return number("%.1f%%", 100*share) },
		"duration": durationText,
	}).Parse(pageSource)
	if err != nil {
		return err
	}
	p, err := newPage(s)
	if err != nil {
		return err
	}
	return layout.Execute(w, p)
}

func newPage(s Solve) (p *page, err error) {
	r := s.Result
	if s.Problem != nil {
		s.Digest = digest(s.Problem, r)
	}
	s.Tolerance, s.Warnings = cmp.Or(s.Tolerance, pdlp.DefaultTolerance), slices.Concat(s.Warnings, r.Warnings)
	p = &page{Solve: s, Findings: s.Digest.Findings, Ranges: s.Digest.Spans.ranges(), Total: s.Read + r.Times.Total}
	p.Presolved = r.Solved != s.Digest.Size
	p.HasPoint = r.X != nil || r.Status == lp.Optimal
	p.HasDuals = p.HasPoint && r.Status != lp.Unbounded
	p.addPhase("Read", s.Read)
	p.addPhase("Presolve", r.Times.Presolve)
	p.addPhase("Upload and scale", r.Times.Setup)
	p.addPhase("Iterate", r.Times.Iterate)
	if r.Times.Crossover > 0 {
		p.addPhase("Crossover", r.Times.Crossover)
	}

	if samples := s.History.samples; len(samples) > 0 && samples[len(samples)-1].Iterations > 0 {
		if p.ErrorsPlot, err = errorsPlot(samples, s.Tolerance); err == nil {
			p.WeightPlot, err = weightPlot(samples)
		}
	}
	return p, err
}

func (p *page) addPhase(name string, spent time.Duration) {
	p.Phases = append(p.Phases, phase{name, spent, 100 * float64(spent) / float64(max(p.Total, 1))})
}

func digest(p *lp.Problem, r *pdlp.Result) *Digest {
	d := &Digest{Size: pdlp.Size{Rows: p.A.Rows, Columns: p.A.Cols, Nonzeros: p.A.Nonzeros()}}
	d.Spans.Add(p)
	if r.X != nil {
		d.Findings.Violations = explain.Violations(p, r.X, Listed)
	}
	if r.DualRay != nil {
		d.Findings.Conflict = explain.RayWeights(p, r.DualRay, Listed)
	} else if r.Status == lp.Infeasible {
		d.Findings.Conflict = explain.Crossed(p)
	}
	if r.PrimalRay != nil {
		d.Findings.Directions = explain.Directions(p, r.PrimalRay, Listed)
	}
	return d
}

// number gives a dash for NaN, and no negative zero.
func number(format string, v float64) string {
	if math.IsNaN(v) {
		return "–"
	}
	return fmt.Sprintf(format, v+0)
}

func durationText(d time.Duration) string {
	switch {
	case d < time.Second:
		return fmt.Sprintf("%.1f ms", 1000*d.Seconds())
	case d < 100*time.Second:
		return fmt.Sprintf("%.2f s", d.Seconds())
	}
	return d.Round(time.Second).String()
}
