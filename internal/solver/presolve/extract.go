package presolve

import (
	"cmp"
	"slices"

	"github.com/pdlp/pdlp/internal/aligned"
	"github.com/pdlp/pdlp/internal/parallel"
	"github.com/pdlp/pdlp/lp"
)

// reduction returns what is left of p. It is nil if m is, if nothing was removed,
// or if a number has left the range of a valid model.
func (m *model) reduction(p *lp.Problem) *Reduction {
	if m == nil || m.remaining == p.A.Rows+p.A.Cols {
		return nil
	}
	q := &lp.Problem{Name: p.Name, Constant: m.constant}
	r := &Reduction{Problem: q, original: p, log: m.log}
	r.kept[rows], q.RowLower, q.RowUpper = m.keptLines(rows)
	r.kept[columns], q.ColLower, q.ColUpper = m.keptLines(columns)
	q.A = m.compress(r.kept)
	q.Cost = pick(m.cost, r.kept[columns])
	if q.Validate() != nil {
		return nil
	}
	return r
}

func (m *model) keptLines(s side) (kept []int32, lower, upper []float64) {
	kept = make([]int32, 0, min(len(m.lines[s]), m.remaining))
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

func (m *model) compress(kept [2][]int32) lp.Matrix {
	a := lp.Matrix{Rows: len(kept[rows]), Cols: len(kept[columns]), RowStart: make([]int64, len(kept[rows])+1)}
	for k, i := range kept[rows] {
		a.RowStart[k+1] = a.RowStart[k] + int64(m.size(rows, i))
	}
	renumbered := make([]int32, len(m.lines[columns]))
	for k, j := range kept[columns] {
		renumbered[j] = int32(k)
	}
	nonzeros := int(a.RowStart[a.Rows])
	a.ColIndex, a.Values = aligned.Allocate[int32](nonzeros), aligned.Allocate[float64](nonzeros)
	parallel.EachRows(a.RowStart, func(from, to int) {
		for k := from; k < to; k++ {
			at := a.RowStart[k]
			for _, e := range m.sortedRow(kept[rows][k]) {
				if e := &m.entries[e]; e.value != 0 {
					a.ColIndex[at], a.Values[at] = renumbered[e.at[columns]], e.value
					at++
				}
			}
		}
	})
	return a
}

// sortedRow lists a row by column. Only fill, which comes last, can be out of order.
func (m *model) sortedRow(i int32) []int32 {
	list := m.listed(rows, i)
	if len(list) > 1 && int(list[len(list)-1]) >= m.given {
		slices.SortFunc(list, func(a, b int32) int { return cmp.Compare(m.entries[a].at[columns], m.entries[b].at[columns]) })
	}
	return list
}
