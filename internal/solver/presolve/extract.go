package presolve

import "github.com/pdlp/pdlp/lp"

// reduction returns what is left of p. It is nil if nothing was removed, or if
// a number has left the range of a valid model.
func (m *model) reduction(p *lp.Problem) *Reduction {
	if m.remaining == p.A.Rows+p.A.Cols {
		return nil
	}
	q := &lp.Problem{Name: p.Name, Constant: m.constant}
	r := &Reduction{Problem: q, original: p, log: m.log}
	r.kept[rows], q.RowLower, q.RowUpper = m.keptLines(rows)
	r.kept[columns], q.ColLower, q.ColUpper = m.keptLines(columns)
	q.A = m.compress(r.kept)
	q.Cost = make([]float64, q.A.Cols)
	for k, j := range r.kept[columns] {
		q.Cost[k] = m.cost[j]
	}
	if q.Validate() != nil {
		return nil
	}
	return r
}

func (m *model) keptLines(s side) (kept []int32, lower, upper []float64) {
	for i := range m.lines[s] {
		if !m.lines[s][i].removed {
			kept = append(kept, int32(i))
		}
	}
	lower, upper = make([]float64, len(kept)), make([]float64, len(kept))
	for k, i := range kept {
		lower[k], upper[k] = lp.Bound(m.bounds[s][i].lower), lp.Bound(m.bounds[s][i].upper)
	}
	return kept, lower, upper
}

// compress fills the rows a column at a time, which leaves them sorted.
func (m *model) compress(kept [2][]int32) lp.Matrix {
	a := lp.Matrix{Rows: len(kept[rows]), Cols: len(kept[columns]), RowStart: make([]int64, len(kept[rows])+1)}
	cursor := make([]int64, len(m.lines[rows]))
	for k, i := range kept[rows] {
		cursor[i] = a.RowStart[k]
		a.RowStart[k+1] = a.RowStart[k] + int64(m.size(rows, i))
	}
	a.ColIndex, a.Values = make([]int32, a.RowStart[a.Rows]), make([]float64, a.RowStart[a.Rows])
	for k, j := range kept[columns] {
		for i, value := range m.terms(columns, j) {
			a.ColIndex[cursor[i]], a.Values[cursor[i]] = int32(k), value
			cursor[i]++
		}
	}
	return a
}
