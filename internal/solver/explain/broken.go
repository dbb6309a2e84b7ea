package explain

import (
	"fmt"
	"math"

	"github.com/pdlp/pdlp/internal/backend"
	"github.com/pdlp/pdlp/internal/solver/certify"
	"github.com/pdlp/pdlp/lp"
)

// plainViolation is the share of a row's own size from which its violation is
// worth a warning.
const plainViolation = 0.01

// BrokenShare is the violation, as a share of its row's own size, above which a
// row counts as broken at this tolerance.
func BrokenShare(tolerance float64) float64 { return max(plainViolation, math.Sqrt(tolerance)) }

// BrokenRow returns the broken row with the largest share, or -1. A point with one
// counts as feasible only because the residual is relative to far larger rows.
func BrokenRow(c *certify.Certifier, x []float64, tolerance float64) (row int, share, violation float64) {
	p, magnitudes := c.Problem, c.Apply(backend.Rows, x, certify.Magnitude)
	row, share = -1, BrokenShare(tolerance)
	for i, activity := range c.Apply(backend.Rows, x, certify.Product) {
		nearest := min(max(activity, lp.Bound(p.RowLower[i])), lp.Bound(p.RowUpper[i]))
		amount := math.Abs(activity - nearest)
		if s := amount / (1 + math.Abs(nearest) + magnitudes[i]); s > share {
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
