package report

import (
	"math"
	"slices"

	"github.com/pdlp/pdlp/lp"
)

// magnitudes describes the nonzero, finite numbers in one part of a model.
type magnitudes struct {
	Part        string
	Count       int
	Least, Most float64
	// Bars is a histogram by power of ten, over the powers of all parts.
	Bars []bar

	decades [decades]int
}

// bar counts the magnitudes from 10^Power up to the next power.
type bar struct {
	Power, Count int
	Percent      float64
}

// The histogram's first and last bars also take whatever lies beyond them.
const (
	leastPower = -20
	decades    = 41
)

func (m *magnitudes) add(v float64) {
	if v = math.Abs(v); v == 0 || math.IsInf(v, 0) {
		return
	}
	if m.Count++; m.Count == 1 {
		m.Least = v
	}
	m.Least, m.Most = min(m.Least, v), max(m.Most, v)
	// Log10 falls just short at some powers of ten, such as 1e15.
	const rounding = 1e-12
	m.decades[int(clamp(math.Log10(v)+rounding-leastPower, 0, decades-1))]++
}

// addBounds counts the two bounds of an equality once.
func (m *magnitudes) addBounds(lower, upper []float64) {
	for i := range lower {
		if m.add(lp.Bound(lower[i])); upper[i] != lower[i] {
			m.add(lp.Bound(upper[i]))
		}
	}
}

// Spans describes the sizes of a model's numbers.
type Spans struct{ matrix, costs, rows, columns magnitudes }

// Add takes in the matrix values, costs and bounds of p, which may be any part of a model.
func (s *Spans) Add(p *lp.Problem) {
	for _, v := range p.A.Values {
		s.matrix.add(v)
	}
	for _, v := range p.Cost {
		s.costs.add(v)
	}
	s.rows.addBounds(p.RowLower, p.RowUpper)
	s.columns.addBounds(p.ColLower, p.ColUpper)
}

func (s Spans) ranges() []magnitudes {
	s.matrix.Part, s.costs.Part, s.rows.Part, s.columns.Part = "Matrix", "Costs", "Row bounds", "Column bounds"
	parts := []magnitudes{s.matrix, s.costs, s.rows, s.columns}
	first, last := decades, -1
	for _, part := range parts {
		for k, count := range part.decades {
			if count > 0 {
				first, last = min(first, k), max(last, k)
			}
		}
	}
	for i := range parts {
		part := &parts[i]
		tallest := max(slices.Max(part.decades[:]), 1)
		for k := first; k <= last; k++ {
			part.Bars = append(part.Bars, bar{k + leastPower, part.decades[k], 100 * float64(part.decades[k]) / float64(tallest)})
		}
	}
	return parts
}
