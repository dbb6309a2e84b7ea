package presolve

import (
	"cmp"
	"math"
	"slices"

	"github.com/pdlp/pdlp/lp"
)

// An iteration carries a price one link along a chain, so a seasonal store takes
// thousands to agree with itself. The sum of a stretch of links is implied by them,
// has no inner level left in it, and carries the price across the stretch at once:
// the coarse grid of a multigrid method.
const (
	// The first grid's stretches have so many links, and each further grid's are
	// coarsening times as long. Every grid repeats the chain's flows, so more of
	// them cost more than they gain.
	firstStretch, coarsening = 8, 16
	// shortestChain is the length from which the sums save more than they cost.
	shortestChain = 160
	// leastWeight bounds how far a stretch may have lost, or gained, by its last link.
	leastWeight = 0.01
)

// withCoarseRows returns r with sums of its chains' rows after its own. r is nil
// if p was not reduced, and so is the result if p has no chain either.
func withCoarseRows(r *Reduction, p *lp.Problem, varying Varying) *Reduction {
	q, original := p, func(i int) int { return i }
	if r != nil {
		q, original = r.Problem, func(i int) int { return int(r.kept[rows][i]) }
	}
	chains := findChains(q, func(i int) bool { return varying.RowBounds != nil && varying.RowBounds[original(i)] })
	coarse := coarseRows{of: q, rows: lp.Matrix{RowStart: []int64{0}}}
	for length := firstStretch; len(chains) > 0; length *= coarsening {
		chains = slices.DeleteFunc(chains, func(chain []link) bool { return 4*len(chain) < 5*length })
		for _, chain := range chains {
			for stretch := range slices.Chunk(chain, length) {
				coarse.add(stretch)
			}
		}
	}
	if len(coarse.sums) == 0 {
		return r
	}
	if r == nil {
		r = &Reduction{original: p, kept: [2][]int32{numbered(p.A.Rows), numbered(p.A.Cols)}}
	}
	r.Problem, r.sums = coarse.appended(), coarse.sums
	if q == p {
		for i, pinned := range varying.RowBounds {
			if pinned { // As in a reduced model, it holds its shift.
				r.Problem.RowLower[i], r.Problem.RowUpper[i] = 0, 0
			}
		}
	}
	return r
}

func numbered(count int) []int32 {
	numbers := make([]int32, count)
	for i := range numbers {
		numbers[i] = int32(i)
	}
	return numbers
}

// coarseRows collects sums of a model's equalities.
type coarseRows struct {
	of *lp.Problem
	// sums has the weights of the rows in each.
	sums   [][]term
	rows   lp.Matrix
	bounds []float64
	terms  []term
}

// add takes the mean of a stretch, which is violated no more than its worst row.
func (c *coarseRows) add(stretch []link) {
	weights, weight, bound := make([]term, 0, len(stretch)), 1.0, 0.0
	c.terms = c.terms[:0]
	for k, l := range stretch {
		joints := [2]int32{none, none}
		if k > 0 {
			weight, joints[0] = weight*l.ratio, l.joint
		}
		if k+1 < len(stretch) {
			joints[1] = stretch[k+1].joint
		}
		if weight < leastWeight || weight > 1/leastWeight {
			return
		}
		share := weight / float64(len(stretch))
		weights, bound = append(weights, term{l.row, share}), plus(bound, share*c.of.RowLower[l.row])
		cols, values := c.of.A.Row(int(l.row))
		for at, j := range cols {
			if j != joints[0] && j != joints[1] {
				c.terms = append(c.terms, term{j, share * values[at]})
			}
		}
	}
	if c.terms = combined(c.terms); len(stretch) < 2 || len(c.terms) == 0 || !(math.Abs(bound) < lp.Infinity) ||
		slices.ContainsFunc(c.terms, func(t term) bool { return !finite(t.value) }) {
		return
	}
	for _, t := range c.terms {
		c.rows.ColIndex, c.rows.Values = append(c.rows.ColIndex, t.index), append(c.rows.Values, t.value)
	}
	c.rows.RowStart = append(c.rows.RowStart, int64(c.rows.Nonzeros()))
	c.sums, c.bounds = append(c.sums, weights), append(c.bounds, bound)
}

// combined sorts terms by index, sums repeats and drops zeros, in place.
func combined(terms []term) []term {
	slices.SortStableFunc(terms, func(a, b term) int { return cmp.Compare(a.index, b.index) })
	kept := terms[:0]
	for _, t := range terms {
		if last := len(kept) - 1; last >= 0 && kept[last].index == t.index {
			kept[last].value = plus(kept[last].value, t.value)
		} else {
			kept = append(kept, t)
		}
	}
	return slices.DeleteFunc(kept, func(t term) bool { return t.value == 0 })
}

func (c *coarseRows) appended() *lp.Problem {
	p := c.of
	q := &lp.Problem{
		Name: p.Name, Cost: p.Cost, Constant: p.Constant, ColLower: p.ColLower, ColUpper: p.ColUpper,
		RowLower: slices.Concat(p.RowLower, c.bounds), RowUpper: slices.Concat(p.RowUpper, c.bounds),
		A: lp.Matrix{
			Rows: p.A.Rows + len(c.sums), Cols: p.A.Cols, RowStart: slices.Concat(p.A.RowStart, c.rows.RowStart[1:]),
			ColIndex: slices.Concat(p.A.ColIndex, c.rows.ColIndex), Values: slices.Concat(p.A.Values, c.rows.Values),
		},
	}
	for i := p.A.Rows + 1; i <= q.A.Rows; i++ {
		q.A.RowStart[i] += int64(p.A.Nonzeros())
	}
	return q
}

// withoutSums hands the multiplier of each coarse row to the rows in its sum.
func (r *Reduction) withoutSums(y []float64) []float64 {
	if r.sums == nil {
		return y
	}
	fine := len(r.kept[rows])
	own := slices.Clone(y[:fine])
	for k, weights := range r.sums {
		for _, t := range weights {
			own[t.index] += t.value * y[fine+k]
		}
	}
	return own
}
