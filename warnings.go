package pdlp

import (
	"fmt"
	"strings"

	"github.com/pdlp/pdlp/internal/backend"
	"github.com/pdlp/pdlp/internal/solver/explain"
	"github.com/pdlp/pdlp/lp"
)

func (r *run) warn(warning string) { r.result.Warnings = append(r.result.Warnings, warning) }

// warnOfDoubts says what a user should know of a result that is less than was asked for.
func (r *run) warnOfDoubts() {
	result := &r.result
	switch {
	case result.X == nil:
	case result.Status == lp.Optimal || result.Status == lp.Unbounded:
		if result.Status == lp.Optimal && !result.Polished && r.rules.NeedsPolish(result.Errors) {
			r.warn("polishing found no better point, so the solution is feasible only to the tolerance")
		}
		if doubts := r.offenders(explain.PlainError(r.Tolerance), result.Status == lp.Optimal); doubts != "" {
			r.warn(explain.PaperWarning(doubts))
		}
	default:
		if worst := r.offenders(r.Tolerance, true); worst != "" {
			r.warn("furthest from the tolerance are " + worst)
		}
		if result.Status == lp.NumericalError {
			r.warn("the solve stopped improving, and this is its best point: try a looser tolerance, " +
				"bring the model's numbers nearer to 1, or set a limit to let it go on")
		}
	}
}

// offenders names the worst rows, and perhaps columns, whose strict errors exceed a limit.
func (r *run) offenders(limit float64, withColumns bool) string {
	var items []string
	for _, side := range []backend.Side{backend.Rows, backend.Columns} {
		worst, name := r.scope.Worst(side, r.worst[side])
		for _, o := range worst {
			if o.Error > limit && (side == backend.Rows || withColumns) {
				items = append(items, fmt.Sprintf("%s %q (error %.2g)", [2]string{"column", "row"}[side], name(o.Index), o.Error))
			}
		}
	}
	return strings.Join(items, ", ")
}
