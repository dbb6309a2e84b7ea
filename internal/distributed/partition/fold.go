package partition

import (
	"math"

	"github.com/pdlp/pdlp/internal/aligned"
	"github.com/pdlp/pdlp/internal/backend"
	"github.com/pdlp/pdlp/lp"
)

// Rule says how Fold makes one number of a line.
type Rule struct {
	// Term is for a nonzero a and its entry v in the operand. Nil means av.
	Term func(a, v float64) float64
	// Largest takes the maximum of the terms and 0, in place of their sum.
	Largest bool
}

// The common rules.
var (
	Product   = Rule{}
	Magnitude = Rule{Term: func(a, v float64) float64 { return math.Abs(a * v) }}
)

// Fold returns a number for each owned line of a side, given the owned entries of
// an operand on the other side. It runs on the host, from the rows of A alone, and
// shares no code with the backends, so that it can check them.
func (m *Matrix) Fold(side backend.Side, operand []float64, rule Rule) []float64 {
	h := &m.halves[backend.Rows]
	owned := m.Owned(backend.Columns)
	if m.wide == nil {
		m.wide, m.border = aligned.Allocate[float64](h.own.Cols), make([]float64, len(h.copies)+h.shares.Rows)
	}
	wide, border := m.wide, m.border
	shares := border[len(h.copies):]
	if side == backend.Rows {
		copy(wide, operand)
		for k, j := range h.copies {
			border[k] = operand[j]
		}
		rule.byRow(shares, &h.shares, operand, owned)
		m.Exchange(messages(h.sent, border), messages(h.received, wide[owned:]))
		results := make([]float64, h.own.Rows)
		rule.byRow(results, &h.own, wide, h.firstShare)
		return results
	}
	// The same way backwards: a copy carries its column's partial result, and a
	// share carries the dense row's entry of the operand.
	clear(wide)
	rule.byColumn(wide, &h.own, operand, h.firstShare)
	m.Exchange(messages(h.received, wide[owned:]), messages(h.sent, border))
	results := append([]float64{}, wide[:owned]...)
	for k, j := range h.copies {
		results[j] = rule.join(results[j], border[k])
	}
	rule.byColumn(results, &h.shares, shares, owned)
	return results
}

func (r Rule) term(a, v float64) float64 {
	if r.Term == nil {
		return a * v
	}
	return r.Term(a, v)
}

func (r Rule) join(result, term float64) float64 {
	if r.Largest {
		return max(result, term)
	}
	return result + term
}

func (r Rule) byRow(results []float64, a *lp.Matrix, operand []float64, firstShare int) {
	for i := range results {
		cols, values := a.Row(i)
		result := 0.0
		for k, j := range cols {
			term := operand[j]
			if int(j) < firstShare {
				term = r.term(values[k], term)
			}
			result = r.join(result, term)
		}
		results[i] = result
	}
}

func (r Rule) byColumn(results []float64, a *lp.Matrix, operand []float64, firstShare int) {
	for i, v := range operand {
		cols, values := a.Row(i)
		for k, j := range cols {
			if int(j) < firstShare {
				results[j] = r.join(results[j], r.term(values[k], v))
			} else {
				results[j] = v
			}
		}
	}
}
