// Package presolve shrinks a linear program, and maps points and rays between
// the two models.
//
// Each rule changes a working model and logs a step. The steps are few and
// small, and larger reductions are made of them: a doubleton equality is a
// pivot, then a slack column, then a singleton row.
package presolve

import (
	"context"

	"github.com/pdlp/pdlp/lp"
)

const (
	// maxNonzeros leaves room for fill in 32-bit entry numbers.
	maxNonzeros = 1 << 30
	// maxListed does so for the places in a side's lists.
	maxListed = 3 << 29
	// minProgress is the share of rows and columns that a sweep must remove to
	// be run again.
	minProgress = 0.01
)

// Run reduces a valid minimisation whose absent bounds are ±Inf, and leaves p
// unchanged. It returns nil if it finds nothing worth doing. The only error is
// that of ctx.
//
// Run gives no verdict: the reduced model is infeasible or unbounded if p is.
// It may have no rows or no columns, and may end in rows that others imply.
func Run(ctx context.Context, p *lp.Problem) (*Reduction, error) {
	m, err := reduced(ctx, p, Varying{})
	switch {
	case err != nil:
		return nil, err
	case m != nil && m.conflict != none:
		return m.isolateConflict(p), nil
	}
	return withCoarseRows(m.reduction(p), p, Varying{}), nil
}

// reduced returns p as the rules leave it, or nil if they are not worth trying.
func reduced(ctx context.Context, p *lp.Problem, varying Varying) (*model, error) {
	row, col := p.CrossedBounds()
	if row >= 0 || col >= 0 || p.A.Nonzeros() > maxNonzeros || !promising(ctx, p) {
		return nil, ctx.Err()
	}
	m, err := newModel(ctx, p)
	if err != nil {
		return nil, err
	}
	m.vary(varying)
	m.reduce()
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return m, nil
}

// reduce applies the local rules, and then repeats each sweep for as long as it pays.
func (m *model) reduce() {
	m.applyLocalRules()
	sweeps := []func(){m.mergeParallelRows, m.mergeParallelColumns, m.fixDominated, m.substituteFree}
	for ; len(sweeps) > 0 && m.running(); m.round++ {
		var again []func()
		for _, sweep := range sweeps {
			before := m.remaining
			sweep()
			if m.applyLocalRules(); float64(m.remaining) < (1-minProgress)*float64(before) {
				again = append(again, sweep)
			}
		}
		sweeps = again
	}
}

// applyLocalRules applies the rules that look at one row or column, until none applies.
func (m *model) applyLocalRules() {
	for m.running() {
		s, i, ok := m.next()
		switch {
		case !ok:
			return
		case s == rows:
			m.visitRow(i)
		default:
			m.visitColumn(i)
		}
	}
}
