package basis

import (
	"math"

	"github.com/pdlp/pdlp/internal/solver/lu"
	"github.com/pdlp/pdlp/internal/solver/work"
)

// rowStore holds, by rows, the columns of the variables that could enter the
// basis: those that are neither basic nor fixed.
type rowStore struct {
	// Row i is entries[spans[i].start:spans[i].end], with room for all its variables.
	spans   []span
	entries []lu.Entry
	// sums is zero between calls of combine, and touched lists its nonzeros.
	sums    []float64
	touched []int32
}

type span struct{ start, end int }

func (r *rowStore) load(b *Basis) {
	if r.spans == nil {
		r.spans, r.entries = make([]span, b.Rows+1), make([]lu.Entry, len(b.Matrix.Entries))
		r.sums, r.touched = make([]float64, b.Variables()), make([]int32, 0, b.Variables())
		for _, e := range b.Matrix.Entries {
			r.spans[e.Index+1].start++
		}
		for i := range b.Rows {
			r.spans[i+1].start += r.spans[i].start
		}
	}
	for i := range r.spans {
		r.spans[i].end = r.spans[i].start
	}
	for j, position := range b.Position {
		if position < 0 {
			r.insert(b, int32(j))
		}
	}
}

func (r *rowStore) insert(b *Basis, j int32) {
	if b.Fixed(j) {
		return
	}
	column := b.Matrix.Line(j)
	for _, e := range column {
		s := &r.spans[e.Index]
		r.entries[s.end] = lu.Entry{Index: j, Value: e.Value}
		s.end++
	}
	b.Meter.Add(10 + 5*len(column))
}

func (r *rowStore) remove(b *Basis, j int32) {
	if b.Fixed(j) {
		return
	}
	for _, e := range b.Matrix.Line(j) {
		s := &r.spans[e.Index]
		row := r.entries[s.start:s.end]
		at := len(row) - 1
		for row[at].Index != j {
			at--
		}
		row[at] = row[len(row)-1]
		s.end--
		b.Meter.Add(10 + (len(row)-at)/2)
	}
}

// combine appends to result the sum of the rows, each times its weight.
func (r *rowStore) combine(weights *lu.Vector, result []lu.Entry, meter *work.Meter) []lu.Entry {
	entries := 0
	for _, i := range weights.Index {
		entries += r.spans[i].end - r.spans[i].start
	}
	sums := r.sums
	if 3*entries < len(sums) {
		meter.Add(8*len(weights.Index) + 6*entries)
		return r.combineSparse(weights, result)
	}
	for _, i := range weights.Index {
		weight, s := weights.Values[i], r.spans[i]
		for _, e := range r.entries[s.start:s.end] {
			sums[e.Index] += weight * e.Value
		}
	}
	// Every sum is written, and the next overwrites it unless it counts, as a
	// branch on each would be mispredicted too often.
	if cap(result) <= len(sums) {
		result = make([]lu.Entry, 0, len(sums)+1)
	}
	result, count := result[:len(sums)+1], 0
	for j, sum := range sums {
		result[count] = lu.Entry{Index: int32(j), Value: sum}
		if math.Abs(sum) > lu.Negligible {
			count++
		}
	}
	clear(sums)
	meter.Add(8*len(weights.Index) + entries + len(sums))
	return result[:count]
}

func (r *rowStore) combineSparse(weights *lu.Vector, result []lu.Entry) []lu.Entry {
	sums, touched := r.sums, r.touched[:0]
	for _, i := range weights.Index {
		weight, s := weights.Values[i], r.spans[i]
		for _, e := range r.entries[s.start:s.end] {
			if sums[e.Index] == 0 {
				touched = append(touched, e.Index)
			}
			sums[e.Index] += weight * e.Value
		}
	}
	for _, j := range touched {
		if math.Abs(sums[j]) > lu.Negligible {
			result = append(result, lu.Entry{Index: j, Value: sums[j]})
		}
		sums[j] = 0
	}
	return result
}
