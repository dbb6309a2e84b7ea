package partition

import (
	"github.com/pdlp/pdlp/internal/backend"
	"github.com/pdlp/pdlp/internal/compensated"
)

// Exact is Fold for a product whose rounding must hide nothing.
func (m *Matrix) Exact(side backend.Side, operand []float64) []compensated.Sum {
	if side == backend.Rows {
		return m.exactRows(operand)
	}
	return m.exactColumns(operand)
}

// splitSpans parts the spans of a number of copies from those of the shares.
func splitSpans(spans []span, copies int) (ofCopies, ofShares []span) {
	k := 0
	for ; copies > 0; k++ {
		copies -= spans[k].count
	}
	return spans[:k], spans[k:]
}

// borders returns the spans that the rows of A send and receive, by copies and shares.
func (m *Matrix) borders() (sent, received [2][]span) {
	h := &m.halves[backend.Rows]
	sent[0], sent[1] = splitSpans(h.sent, len(h.copies))
	received[0], received[1] = splitSpans(h.received, h.firstShare-m.Owned(backend.Columns))
	return sent, received
}

func (m *Matrix) exactRows(x []float64) []compensated.Sum {
	h := &m.halves[backend.Rows]
	copies, wide := make([]float64, len(h.copies)), append(make([]float64, 0, h.firstShare), x...)[:h.firstShare]
	ownShares, shares := make([]compensated.Sum, h.shares.Rows), make([]compensated.Sum, h.own.Cols-h.firstShare)
	for k, j := range h.copies {
		copies[k] = x[j]
	}
	for i := range ownShares {
		cols, values := h.shares.Row(i)
		for k, j := range cols {
			ownShares[i].Add(values[k], x[j])
		}
	}
	sent, received := m.borders()
	m.Exchange(messages(sent[0], copies), messages(received[0], wide[len(x):]))
	m.Exchange(messages(sent[1], ownShares), messages(received[1], shares))
	sums := make([]compensated.Sum, h.own.Rows)
	for i := range sums {
		cols, values := h.own.Row(i)
		for k, j := range cols {
			if int(j) < h.firstShare {
				sums[i].Add(values[k], wide[j])
			} else {
				sums[i].Join(shares[int(j)-h.firstShare])
			}
		}
	}
	return sums
}

func (m *Matrix) exactColumns(y []float64) []compensated.Sum {
	h, owned := &m.halves[backend.Rows], m.Owned(backend.Columns)
	sums, partial := make([]compensated.Sum, h.firstShare), make([]compensated.Sum, len(h.copies))
	ownDense, dense := make([]float64, h.own.Cols-h.firstShare), make([]float64, h.shares.Rows)
	for i, v := range y {
		cols, values := h.own.Row(i)
		for k, j := range cols {
			if int(j) < h.firstShare {
				sums[j].Add(values[k], v)
			} else {
				ownDense[int(j)-h.firstShare] = v
			}
		}
	}
	sent, received := m.borders()
	m.Exchange(messages(received[0], sums[owned:]), messages(sent[0], partial))
	m.Exchange(messages(received[1], ownDense), messages(sent[1], dense))
	for k, j := range h.copies {
		sums[j].Join(partial[k])
	}
	for i, v := range dense {
		cols, values := h.shares.Row(i)
		for k, j := range cols {
			sums[j].Add(values[k], v)
		}
	}
	return sums[:owned]
}
