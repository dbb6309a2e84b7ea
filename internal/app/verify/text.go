package verify

import (
	"fmt"

	"github.com/pdlp/pdlp/internal/app/human"
	"github.com/pdlp/pdlp/internal/app/summary"
	"github.com/pdlp/pdlp/internal/solver/explain"
)

// Text is the verdict for people.
func (v *Verdict) Text() string {
	var p summary.Page
	if v.Holds {
		p.Field("Verdict", "holds: %s", v.Claim)
	} else {
		p.Field("Verdict", "FAILS: not proved %s", v.Claim)
	}
	if v.Note != "" {
		p.Field("", "%s", v.Note)
	}
	if v.Objective != nil {
		p.Field("Objective", "%s", human.Value(*v.Objective))
	}
	if v.MaxViolation != nil {
		p.Field("Violation", "%.1e at most (absolute)", *v.MaxViolation)
	}
	for k, m := range v.Measures {
		if k == 0 {
			p.WriteString("\n")
		}
		relation := "<="
		if !m.Holds {
			relation = " >"
		}
		fmt.Fprintf(&p, "  %-17s %7.1e %s %g\n", m.label(), m.value, relation, m.Tolerance)
	}
	p.List("The worst violations:", v.violations, func(item explain.Item) []string {
		return []string{"is " + human.Value(item.Value), "must be " + summary.BoundText(item), fmt.Sprintf("off by %.1e", item.Amount)}
	})
	p.List("The worst violations of the dual:", v.dualViolations, func(item explain.Item) []string {
		return []string{"reduced cost " + human.Value(item.Value), fmt.Sprintf("off by %.1e", item.Amount)}
	})
	p.List("The worst violations by the ray:", v.rayViolations, func(item explain.Item) []string {
		if item.Kind == explain.Row {
			return []string{"runs into " + summary.BoundText(item), fmt.Sprintf("at a rate of %.1e", item.Amount)}
		}
		return []string{"has no " + string(item.Side) + " bound", fmt.Sprintf("for a multiplier of %.1e", item.Amount)}
	})
	return p.String()
}
