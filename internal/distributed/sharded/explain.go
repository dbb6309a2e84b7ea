package sharded

import (
	"cmp"

	"github.com/pdlp/pdlp/internal/backend"
	"github.com/pdlp/pdlp/internal/distributed/comm"
	"github.com/pdlp/pdlp/internal/solver/certify"
	"github.com/pdlp/pdlp/internal/solver/explain"
	"github.com/pdlp/pdlp/lp"
)

// Explain returns, on the leader, at most n rows and columns for each finding.
func (m *Model) Explain(part *lp.Solution, n int) (*explain.Findings, error) {
	s := explain.Slice{Problem: m.own, FirstRow: m.Cuts[rows][m.Rank], FirstCol: m.Cuts[columns][m.Rank], Solution: part}
	c := certify.Certifier{Problem: m.own, Matrix: m}
	if part.X != nil {
		s.Activities = c.Apply(rows, part.X, certify.Product)
	}
	if part.DualRay != nil {
		s.Products = c.Apply(columns, part.DualRay, certify.Product)
		entrySize := certify.Rule{Func: func(a, _ float64) float64 { return max(a, -a) }, Largest: true}
		s.Largest = c.Apply(rows, make([]float64, m.Owned(columns)), entrySize)
	}
	all := comm.Gather(m.Group, s.Candidates(n))
	if !m.Leads() || m.Err() != nil {
		return nil, m.Err()
	}
	f := explain.Merge(all, n)
	for _, items := range [][]explain.Item{f.Violations, f.Conflict, f.Directions} {
		for k, item := range items {
			side := columns
			if item.Kind == explain.Row {
				side = rows
			}
			names, err := m.readNames(side, item.Index, item.Index+1)
			if err != nil {
				return nil, m.located(err)
			}
			items[k].Name = nameOf(side, names, item.Index, 0)
		}
	}
	return f, nil
}

func (s *slice) Worst(side backend.Side, own certify.Offenders) (worst certify.Offenders, name func(int) string) {
	for rank, offenders := range comm.AllGather(s.Group, own) {
		for _, o := range offenders {
			worst.Add(certify.Offender{Index: s.Cuts[side][rank] + o.Index, Error: o.Error})
		}
	}
	return worst, s.names(side)
}

// Scan passes the numbers of the whole model to visit a page at a time, on this rank
// alone. Each page has some of the matrix's values, the costs and the bounds.
func (m *Model) Scan(visit func(page *lp.Problem)) error {
	f := m.File
	for from := 0; from < max(f.Rows, f.Cols, int(f.Nonzeros)); from += pageSize {
		within := func(count int) (int, int) { return min(from, count), min(from+pageSize, count) }
		var p lp.Problem
		var errs [4]error
		p.A.Values, errs[0] = f.Values(within(int(f.Nonzeros)))
		p.Cost, errs[1] = f.Cost(within(f.Cols))
		p.ColLower, p.ColUpper, errs[2] = f.ColBounds(within(f.Cols))
		p.RowLower, p.RowUpper, errs[3] = f.RowBounds(within(f.Rows))
		if err := cmp.Or(errs[:]...); err != nil {
			return m.located(err)
		}
		visit(&p)
	}
	return nil
}
