package explain

import (
	"slices"

	"github.com/pdlp/pdlp/lp"
)

// Findings is what there is to say of a solution: its Violations, its RayWeights
// or Crossed bounds, and its Directions.
type Findings struct{ Violations, Conflict, Directions []Item }

// Slice is some of a model's rows and columns, with their part of a solution.
type Slice struct {
	// Problem has their costs and bounds. Its matrix only counts them.
	Problem            *lp.Problem
	FirstRow, FirstCol int
	Solution           *lp.Solution
	// Activities is Ax, if there is a point. With a dual ray y, Products is Aᵀy
	// and Largest has the largest magnitude in each row.
	Activities, Products, Largest []float64
}

// Candidates is a slice's share of the Findings.
type Candidates struct {
	Violations, Weights, Directions Ranked
	Crossed                         []Item
}

// Ranked is the first items, and the sum of the amounts of all.
type Ranked struct {
	Items []Item
	Total float64
}

// Candidates ranks a slice's own rows and columns.
func (s *Slice) Candidates(n int) (c Candidates) {
	p, solution := s.Problem, s.Solution
	ranked := func(r *ranking) Ranked { return Ranked{s.place(r.items), r.total} }
	if solution.X != nil {
		c.Violations = ranked(violations(p, solution.X, func(i int) float64 { return s.Activities[i] }, n))
	}
	if solution.DualRay != nil {
		c.Weights = ranked(rayWeights(p, solution.DualRay, s.Products, func(i int) float64 { return s.Largest[i] }, n))
	}
	if solution.PrimalRay != nil {
		c.Directions = ranked(directions(p, solution.PrimalRay, n))
	}
	c.Crossed = s.place(Crossed(p))
	return c
}

func (s *Slice) place(items []Item) []Item {
	for k, item := range items {
		if items[k].Name = ""; item.Kind == Row {
			items[k].Index += s.FirstRow
		} else {
			items[k].Index += s.FirstCol
		}
	}
	return items
}

// Merge joins the candidates of all slices, which are in model order. Its items
// have no names yet.
func Merge(all []Candidates, n int) *Findings {
	merge := func(of func(Candidates) Ranked) (items []Item, total float64) {
		r := ranking{limit: n}
		for _, kind := range []Kind{Row, Column} {
			for _, c := range all {
				for _, item := range of(c).Items {
					if item.Kind == kind {
						r.add(item)
					}
				}
			}
		}
		for _, c := range all {
			total += of(c).Total
		}
		return r.items, total
	}
	f := &Findings{
		Conflict:   asShares(merge(func(c Candidates) Ranked { return c.Weights })),
		Directions: asShares(merge(func(c Candidates) Ranked { return c.Directions })),
	}
	f.Violations, _ = merge(func(c Candidates) Ranked { return c.Violations })
	if crossed, _ := merge(func(c Candidates) Ranked { return Ranked{Items: c.Crossed} }); crossed != nil {
		f.Conflict = slices.Clip(crossed[:2])
	}
	return f
}
