package explain

import (
	"fmt"
	"math"

	"github.com/pdlp/pdlp/lp"
)

// plainViolation is the share of a row's own size from which its violation is
// worth a warning.
const plainViolation = 0.01

// RowSums gives Σ ax and Σ |ax| for a row.
type RowSums func(row int) (activity, magnitude float64)

// SumsAt returns the sums of p's rows at x.
func SumsAt(p *lp.Problem, x []float64) RowSums {
	return func(row int) (activity, magnitude float64) {
		cols, values := p.A.Row(row)
		for k, j := range cols {
			activity += values[k] * x[j]
			magnitude += math.Abs(values[k] * x[j])
		}
		return activity, magnitude
	}
}

// BrokenShare is the violation, as a share of its row's own size, above which a
// row counts as broken at this tolerance.
func BrokenShare(tolerance float64) float64 { return max(plainViolation, math.Sqrt(tolerance)) }

// BrokenRow returns the broken row with the largest share, or -1. A point with one
// counts as feasible only because the residual is relative to far larger rows.
func BrokenRow(p *lp.Problem, sums RowSums, tolerance float64) (row int, share, violation float64) {
	row, share = -1, BrokenShare(tolerance)
	for i := range p.A.Rows {
		activity, magnitude := sums(i)
		nearest := min(max(activity, lp.Bound(p.RowLower[i])), lp.Bound(p.RowUpper[i]))
		amount := math.Abs(activity - nearest)
		if s := amount / (1 + math.Abs(nearest) + magnitude); s > share {
			row, share, violation = i, s, amount
		}
	}
	return row, share, violation
}

// BrokenRowWarning tells the user of a broken row.
func BrokenRowWarning(name string, violation float64) string {
	return fmt.Sprintf("row %q is violated by %.2g, which meets the tolerance only beside the model's far larger bounds; "+
		"tighten the tolerance, or remove bounds that stand for infinity", name, violation)
}
