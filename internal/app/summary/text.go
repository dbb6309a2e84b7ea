package summary

import (
	"fmt"
	"strings"
	"text/tabwriter"

	"github.com/pdlp/pdlp/internal/app/console"
	"github.com/pdlp/pdlp/internal/app/human"
	"github.com/pdlp/pdlp/internal/safetext"
	"github.com/pdlp/pdlp/internal/solver/explain"
	"github.com/pdlp/pdlp/lp"
)

func Print(con *console.Console, done *Solved, asJSON bool) error {
	con.Warn(done.Result.Warnings...)
	if !asJSON {
		con.Note("")
		return con.Result(summaryText(done))
	}
	line, err := JSONLine(Of(done))
	if err != nil {
		return err
	}
	return con.Result(line)
}

// Page builds text for people, safe for a terminal.
type Page struct{ strings.Builder }

// Field writes a label and its value.
func (p *Page) Field(label, format string, args ...any) {
	fmt.Fprintf(p, "%-11s %s\n", label, safetext.Line(fmt.Sprintf(format, args...)))
}

// List writes a heading and, in columns, each item's kind, name and cells. With
// no items it writes nothing.
func (p *Page) List(heading string, items []explain.Item, cells func(explain.Item) []string) {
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

func BoundText(item explain.Item) string {
	if item.Side == explain.Lower {
		return ">= " + human.Value(item.Bound)
	}
	return "<= " + human.Value(item.Bound)
}

func summaryText(done *Solved) string {
	var p Page
	s, r := Of(done), done.Result
	p.Field("Status", "%s", s.Status)
	if s.Objective != nil {
		p.Field("Objective", "%s", human.Value(*s.Objective))
	}
	if s.PrimalResidual != nil && s.DualResidual != nil && s.Gap != nil {
		p.Field("Errors", "primal %.1e, dual %.1e, gap %.1e (relative)", *s.PrimalResidual, *s.DualResidual, *s.Gap)
		p.Field("Strict", "worst row %.1e, worst column %.1e, objective %.1e (relative)", r.Errors.RowError, r.Errors.ColumnError, r.Errors.ObjectiveError)
	}
	if s.MaxViolation != nil {
		polished := ""
		if r.Polished {
			polished = ", after polishing"
		}
		p.Field("Violation", "%.1e at most (absolute)%s", *s.MaxViolation, polished)
	}
	if !done.started() {
		p.Field("Time", "%s", human.Time(done.Total))
		return p.String()
	}
	p.work(done)
	p.certificate(done)
	return p.String()
}

func (p *Page) work(done *Solved) {
	r := done.Result
	if r.Solved != *done.Size && (r.Iterations > 0 || r.Status == lp.Optimal) {
		p.Field("Presolved", "%s", human.Size(r.Solved))
	}
	resumed := ""
	if r.Resumed > 0 {
		resumed = ", resumed at " + human.Grouped(r.Resumed)
	}
	p.Field("Iterations", "%s of %s, %s KKT passes%s", human.Grouped(r.Iterations), r.Method, human.Grouped(r.KKTPasses), resumed)
	if r.Basis != nil {
		p.Field("Vertex", "found by crossover; pivots: %s", human.Grouped(r.Pivots))
	}
	if r.Hardware != "" {
		p.Field("Backend", "%s: %s", r.Backend, r.Hardware)
	}
	crossover := ""
	if r.Times.Crossover > 0 {
		crossover = ", crossover " + human.Time(r.Times.Crossover)
	}
	p.Field("Time", "%s (read %s, presolve %s, setup %s, iterate %s%s)", human.Time(done.Total),
		human.Time(done.Read), human.Time(r.Times.Presolve), human.Time(r.Times.Setup), human.Time(r.Times.Iterate), crossover)
}

// certificate says where to look in a model that has no optimum.
func (p *Page) certificate(done *Solved) {
	r := done.Result
	if r.DualRay == nil {
		p.List("These bounds cross:", done.conflict(), func(item explain.Item) []string { return []string{BoundText(item)} })
	} else {
		p.List("The rows and bounds that weigh most in the proof of infeasibility:", done.conflict(),
			func(item explain.Item) []string { return []string{BoundText(item), shareText(item.Amount)} })
	}
	p.List("The columns that move most as the objective improves without end:", done.directions(), func(item explain.Item) []string {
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
