package partition

import (
	"slices"

	"github.com/pdlp/pdlp/internal/backend"
	"github.com/pdlp/pdlp/internal/compensated"
	"github.com/pdlp/pdlp/internal/solver/certify"
	"github.com/pdlp/pdlp/lp"
)

// MatVec implements certify.Matrix. It runs on the host, from the rows of A alone, and
// shares no code with the backends, so that it can check them.
func (m *Matrix) MatVec(side backend.Side, dst, operand []float64, rule certify.Rule) {
	product[float64]{
		Matrix: m,
		add:    func(sum *float64, a, v float64) { *sum = rule.Join(*sum, rule.Term(a, v)) },
		join:   func(sum *float64, part float64) { *sum = rule.Join(*sum, part) },
	}.compute(side, dst, operand)
}

// Sums implements certify.Matrix.
func (m *Matrix) Sums(side backend.Side, operand []float64) (products, magnitudes []float64) {
	products, magnitudes = make([]float64, m.Owned(side)), make([]float64, m.Owned(side))
	m.MatVec(side, products, operand, certify.Product)
	m.MatVec(side, magnitudes, operand, certify.Magnitude)
	return products, magnitudes
}

// SmallNorms implements certify.Matrix.
func (m *Matrix) SmallNorms(side backend.Side) []float64 {
	norms := make([]float64, m.Owned(side))
	m.MatVec(side, norms, slices.Repeat([]float64{1}, m.Owned(side.Other())), certify.Magnitude)
	return norms
}

// CompensatedMatVec implements certify.Matrix.
func (m *Matrix) CompensatedMatVec(side backend.Side, operand []float64) []compensated.Sum {
	sums := make([]compensated.Sum, m.Owned(side))
	product[compensated.Sum]{m, (*compensated.Sum).Add, (*compensated.Sum).Join}.compute(side, sums, operand)
	return sums
}

// product takes sums of type T: add takes in a nonzero, and join another rank's part.
type product[T any] struct {
	*Matrix
	add  func(sum *T, a, v float64)
	join func(sum *T, part T)
}

func (p product[T]) compute(side backend.Side, sums []T, operand []float64) {
	h, owned := &p.halves[backend.Rows], p.Owned(backend.Columns)
	copiesSent, sharesSent := splitSpans(h.sent, len(h.copies))
	copiesReceived, sharesReceived := splitSpans(h.received, h.firstShare-owned)
	if side == backend.Rows {
		copies, x := make([]float64, len(h.copies)), append(make([]float64, 0, h.firstShare), operand...)[:h.firstShare]
		ownShares, shares := make([]T, h.shares.Rows), make([]T, h.own.Cols-h.firstShare)
		for k, j := range h.copies {
			copies[k] = operand[j]
		}
		p.byRow(ownShares, &h.shares, operand, nil)
		p.Exchange(messages(copiesSent, copies), messages(copiesReceived, x[owned:]))
		p.Exchange(messages(sharesSent, ownShares), messages(sharesReceived, shares))
		p.byRow(sums, &h.own, x, shares)
		return
	}
	// The same way backwards: a copy carries its column's partial sum, and a share
	// carries the dense row's entry of the operand.
	wide, partial := append(make([]T, 0, h.firstShare), sums...)[:h.firstShare], make([]T, len(h.copies))
	ownDense, dense := make([]float64, h.own.Cols-h.firstShare), make([]float64, h.shares.Rows)
	p.byColumn(wide, &h.own, operand, ownDense)
	p.Exchange(messages(copiesReceived, wide[owned:]), messages(copiesSent, partial))
	p.Exchange(messages(sharesReceived, ownDense), messages(sharesSent, dense))
	copy(sums, wide)
	for k, j := range h.copies {
		p.join(&sums[j], partial[k])
	}
	p.byColumn(sums, &h.shares, dense, nil)
}

// byRow takes the columns beyond x from shares.
func (p product[T]) byRow(sums []T, a *lp.Matrix, x []float64, shares []T) {
	for i := range sums {
		cols, values := a.Row(i)
		for k, j := range cols {
			if int(j) < len(x) {
				p.add(&sums[i], values[k], x[j])
			} else {
				p.join(&sums[i], shares[int(j)-len(x)])
			}
		}
	}
}

// byColumn passes to dense the entries of y that meet the columns beyond sums.
func (p product[T]) byColumn(sums []T, a *lp.Matrix, y, dense []float64) {
	for i, v := range y {
		cols, values := a.Row(i)
		for k, j := range cols {
			if int(j) < len(sums) {
				p.add(&sums[j], values[k], v)
			} else {
				dense[int(j)-len(sums)] = v
			}
		}
	}
}

// splitSpans parts the spans of a number of copies from those of the shares.
func splitSpans(spans []span, copies int) (ofCopies, ofShares []span) {
	k := 0
	for ; copies > 0; k++ {
		copies -= spans[k].count
	}
	return spans[:k], spans[k:]
}
