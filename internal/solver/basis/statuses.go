package basis

import (
	"math"
	"slices"

	"github.com/pdlp/pdlp/lp"
)

// Load makes the basis a valid one of the problem. Slacks replace any variables
// that are dependent.
func (b *Basis) Load(statuses *lp.Basis) error {
	var basic []int32
	for j, status := range slices.Concat(statuses.Columns, statuses.Rows) {
		if status == lp.Basic {
			basic = append(basic, int32(j))
		}
	}
	return b.Set(basic)
}

// AtUpper returns, by variable, which ones a basis puts at their upper bound.
func AtUpper(statuses *lp.Basis) []bool {
	var atUpper []bool
	for _, status := range slices.Concat(statuses.Columns, statuses.Rows) {
		atUpper = append(atUpper, status == lp.AtUpper)
	}
	return atUpper
}

// Place returns where a nonbasic variable lies, and its value there: at the
// bound that is asked for if that is finite, or else at the other, or at zero.
func (m *Model) Place(j int32, atUpper bool) (lp.BasisStatus, float64) {
	switch lower, upper := m.Lower[j], m.Upper[j]; {
	case upper < math.Inf(1) && (atUpper || lower == math.Inf(-1)):
		return lp.AtUpper, upper
	case lower > math.Inf(-1):
		return lp.AtLower, lower
	}
	return lp.Free, 0
}

// Statuses returns the basis in the problem's terms.
func (b *Basis) Statuses(atUpper func(j int32) bool) *lp.Basis {
	statuses := make([]lp.BasisStatus, b.Variables())
	for j, position := range b.Position {
		if position < 0 {
			statuses[j], _ = b.Place(int32(j), atUpper(int32(j)))
		}
	}
	return &lp.Basis{Columns: statuses[:b.Cols:b.Cols], Rows: statuses[b.Cols:]}
}
