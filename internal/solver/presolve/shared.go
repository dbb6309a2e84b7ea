package presolve

import (
	"context"
	"math"
	"slices"

	"github.com/pdlp/pdlp/lp"
)

// Varying marks, by column or row, the costs and the pairs of bounds that may
// differ among the members of a family. A nil vector marks none.
type Varying struct{ Cost, ColBounds, RowBounds []bool }

// RunShared is Run for every model that differs from p only where varying says.
// Reduction.For gives each its own reduced model, and all have the same matrix.
//
// A line whose bounds vary is pinned: no rule removes it, changes its bounds or
// argues from them. No rule argues from a cost that varies.
func RunShared(ctx context.Context, p *lp.Problem, varying Varying) (*Reduction, error) {
	m, err := reduced(ctx, p, varying)
	if err != nil || m != nil && m.conflict != none {
		return nil, err
	}
	r := m.reduction(p)
	if r != nil && work(r.Problem) > mostSharedWork*work(p) {
		r = nil
	}
	if r = withCoarseRows(r, p, varying); r != nil {
		r.varying = varying
	}
	return r, nil
}

// mostSharedWork is the share of an iteration's work above which a reduction does not
// pay for mapping each member there and back.
const mostSharedWork = 0.9

func work(p *lp.Problem) float64 { return float64(p.A.Nonzeros() + 4*(p.A.Rows+p.A.Cols)) }

// vary gives a pinned column no bounds, and a pinned row both at zero, so that
// they end as the shift that every member's need.
func (m *model) vary(varying Varying) {
	for j, varies := range varying.Cost {
		m.lines[columns][j].costVaries = varies
	}
	for j, varies := range varying.ColBounds {
		if varies {
			m.lines[columns][j].pinned, m.bounds[columns][j] = true, unbounded
		}
	}
	for i, varies := range varying.RowBounds {
		if varies {
			m.lines[rows][i].pinned, m.bounds[rows][i] = true, interval{}
		}
	}
}

func (m *model) pinned(s side, i int32) bool { return m.lines[s][i].pinned }

// known reports whether a line's bounds, and cost if it has one, are every member's.
func (l *line) known() bool { return !l.pinned && !l.costVaries }

// pricing is an objective, as the steps so far have left it.
type pricing struct {
	cost     []float64
	constant float64
}

// repricer is a step that depends on the costs.
type repricer interface {
	// reprice takes the step in another objective, and returns it as it is there.
	reprice(*pricing) step
}

var _, _, _ repricer = (*fixedColumn)(nil), (*pivotRow)(nil), (*openedColumn)(nil)

// For returns the reduction of one member of the family for which RunShared
// returned r. It is nil if a number leaves the range of a valid model.
func (r *Reduction) For(member *lp.Problem) *Reduction {
	q := *r.Problem
	own := &Reduction{Problem: &q, original: member, kept: r.kept, log: r.log, sums: r.sums}
	if !slices.Equal(member.Cost, r.original.Cost) {
		objective := pricing{slices.Clone(member.Cost), member.Constant}
		own.log = slices.Clone(r.log)
		for k, s := range own.log {
			if s, ok := s.(repricer); ok {
				own.log[k] = s.reprice(&objective)
			}
		}
		q.Cost, q.Constant = pick(objective.cost, r.kept[columns]), objective.constant
	}
	if r.varying.ColBounds != nil {
		q.ColLower, q.ColUpper = slices.Clone(q.ColLower), slices.Clone(q.ColUpper)
		for k, j := range r.kept[columns] {
			if r.varying.ColBounds[j] {
				q.ColLower[k], q.ColUpper[k] = member.ColLower[j], member.ColUpper[j]
			}
		}
	}
	inRange := finite(q.Constant) && !slices.ContainsFunc(q.Cost, func(cost float64) bool { return !finite(cost) })
	if r.varying.RowBounds != nil {
		q.RowLower, q.RowUpper = slices.Clone(q.RowLower), slices.Clone(q.RowUpper)
		for k, i := range r.kept[rows] {
			if r.varying.RowBounds[i] {
				b := interval{member.RowLower[i], member.RowUpper[i]}.add(interval{q.RowLower[k], q.RowUpper[k]})
				q.RowLower[k], q.RowUpper[k] = b.lower, b.upper
				inRange = inRange && isBound(b.lower) && isBound(b.upper) && b.lower <= b.upper
			}
		}
	}
	if !inRange {
		return nil
	}
	return own
}

func isBound(v float64) bool { return math.Abs(v) < lp.Infinity || math.IsInf(v, 0) }

func pick(values []float64, indices []int32) []float64 {
	picked := make([]float64, len(indices))
	for k, i := range indices {
		picked[k] = values[i]
	}
	return picked
}
