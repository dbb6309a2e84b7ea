package main

import (
	"fmt"
	"strings"
	"text/tabwriter"

	"github.com/pdlp/pdlp/internal/safetext"
	"github.com/pdlp/pdlp/internal/solver/explain"
)

func printSummary(con *console, done *solved, asJSON bool) error {
	con.warn(done.result.Warnings...)
	if !asJSON {
		con.note("")
		return con.result(summaryText(done))
	}
	line, err := jsonLine(summarize(done))
	if err != nil {
		return err
	}
	return con.result(line)
}

// page builds text for people, safe for a terminal.
type page struct{ strings.Builder }

// field writes a label and its value.
func (p *page) field(label, format string, args ...any) {
	fmt.Fprintf(p, "%-11s %s\n", label, safetext.Line(fmt.Sprintf(format, args...)))
}

// list writes a heading and, in columns, each item's kind, name and cells. With
// no items it writes nothing.
func (p *page) list(heading string, items []explain.Item, cells func(explain.Item) []string) {
	if len(items) == 0 {
		return
	}
	fmt.Fprintf(p, "\n%s\n", heading)
	table := tabwriter.NewWriter(p, 0, 0, 2, ' ', 0)
	for _, item := range items {
		fmt.Fprintf(table, "  %s\t%s\t%s\n", item.Kind, safetext.Line(item.Name), strings.Join(cells(item), "\t"))
	}
	_ = table.Flush() // a Builder cannot fail
}

func boundText(item explain.Item) string {
	if item.Side == explain.Lower {
		return ">= " + valueText(item.Bound)
	}
	return "<= " + valueText(item.Bound)
}

func summaryText(done *solved) string {
	var p page
	s, r := summarize(done), done.result
	p.field("Status", "%s", s.Status)
	if s.Objective != nil {
		p.field("Objective", "%s", valueText(*s.Objective))
	}
	if s.PrimalResidual != nil && s.DualResidual != nil && s.Gap != nil {
		p.field("Errors", "primal %.1e, dual %.1e, gap %.1e (relative)", *s.PrimalResidual, *s.DualResidual, *s.Gap)
	}
	if s.MaxViolation != nil {
		polished := ""
		if r.Polished {
			polished = ", after polishing"
		}
		p.field("Violation", "%.1e at most (absolute)%s", *s.MaxViolation, polished)
	}
	if !done.started() {
		p.field("Time", "%s", timeText(done.total))
		return p.String()
	}
	p.work(done)
	p.certificate(done)
	return p.String()
}

func (p *page) work(done *solved) {
	r := done.result
	if r.Solved != *done.size && (r.Iterations > 0 || exitFor(r.Status) == exitOK) {
		p.field("Presolved", "%s", sizeText(r.Solved))
	}
	resumed := ""
	if r.Resumed > 0 {
		resumed = ", resumed at " + grouped(r.Resumed)
	}
	p.field("Iterations", "%s of %s, %s KKT passes%s", grouped(r.Iterations), r.Method, grouped(r.KKTPasses), resumed)
	if r.Hardware != "" {
		p.field("Backend", "%s: %s", r.Backend, r.Hardware)
	}
	p.field("Time", "%s (read %s, presolve %s, setup %s, iterate %s)", timeText(done.total),
		timeText(done.read), timeText(r.Times.Presolve), timeText(r.Times.Setup), timeText(r.Times.Iterate))
}

// certificate says where to look in a model that has no optimum.
func (p *page) certificate(done *solved) {
	r := done.result
	if r.DualRay == nil {
		p.list("These bounds cross:", done.conflict(), func(item explain.Item) []string { return []string{boundText(item)} })
	} else {
		p.list("The rows and bounds that weigh most in the proof of infeasibility:", done.conflict(),
			func(item explain.Item) []string { return []string{boundText(item), shareText(item.Amount)} })
	}
	p.list("The columns that move most as the objective improves without end:", done.directions(), func(item explain.Item) []string {
		if item.Value < 0 {
			return []string{"falls", shareText(item.Amount)}
		}
		return []string{"rises", shareText(item.Amount)}
	})
}

func shareText(share float64) string {
	if share < 0.0005 {
		return " <0.1%"
	}
	return fmt.Sprintf("%5.1f%%", 100*share)
}
