// Package explain names the rows and columns that matter most in a point or a
// certificate. It only ranks: package lp decides what holds.
//
// Each function takes a valid problem and finite vectors of full length, and
// returns at most n items, the largest Amount first.
package explain

import (
	"math"
	"slices"

	"github.com/pdlp/pdlp/lp"
)

// Kind says whether an item is a row or a column.
type Kind string

// The kinds.
const (
	Row    Kind = "row"
	Column Kind = "column"
)

// Side says which bound an item is about. It is empty if neither.
type Side string

// The sides.
const (
	Lower Side = "lower"
	Upper Side = "upper"
)

// Item is a row or column, with its rank's Amount. Each function says what
// Value and Amount mean.
type Item struct {
	Kind  Kind
	Index int
	Name  string
	Side  Side
	// Bound is the bound on Side.
	Bound         float64
	Value, Amount float64
}

// ranking keeps the items with the largest positive amounts; of equals, the first.
type ranking struct {
	p     *lp.Problem
	limit int
	items []Item
	total float64
}

func (r *ranking) add(item Item) {
	if !(item.Amount > 0) {
		return
	}
	r.total += item.Amount
	at := len(r.items)
	for at > 0 && r.items[at-1].Amount < item.Amount {
		at--
	}
	if at < r.limit {
		r.items = slices.Insert(r.items[:min(len(r.items), r.limit-1)], at, item)
	}
}

func (r *ranking) named() []Item {
	for k, item := range r.items {
		if item.Kind == Row {
			r.items[k].Name = r.p.RowName(item.Index)
		} else {
			r.items[k].Name = r.p.ColName(item.Index)
		}
	}
	return r.items
}

// negligible is the share of a ray's weight below which an entry is noise.
const negligible = 1e-7

// shares turns amounts into shares of the total, and drops the negligible.
func (r *ranking) shares() []Item { return asShares(r.named(), r.total) }

func asShares(items []Item, total float64) []Item {
	for k := range items {
		items[k].Amount /= total
	}
	return slices.DeleteFunc(items, func(item Item) bool { return !(item.Amount >= negligible) })
}

// pricedBound returns the bound that a multiplier of a minimisation calls on,
// and whether it is finite.
func pricedBound(multiplier, lower, upper float64) (side Side, bound float64, finite bool) {
	side, bound = Lower, lower
	if multiplier < 0 {
		side, bound = Upper, upper
	}
	return side, bound, math.Abs(bound) < lp.Infinity
}

func activity(p *lp.Problem, i int, x []float64) (sum float64) {
	cols, values := p.A.Row(i)
	for k, j := range cols {
		sum += values[k] * x[j]
	}
	return sum
}

// transposed returns Aᵀ(sign·y), less the entries that call on an infinite bound.
func transposed(p *lp.Problem, sign float64, y []float64) []float64 {
	product := make([]float64, p.A.Cols)
	for i, dual := range y {
		if _, _, finite := pricedBound(sign*dual, p.RowLower[i], p.RowUpper[i]); finite {
			cols, values := p.A.Row(i)
			for k, j := range cols {
				product[j] += values[k] * sign * dual
			}
		}
	}
	return product
}
