package cpu

import (
	"context"

	"github.com/pdlp/pdlp/cpu/internal/kernel"
	"github.com/pdlp/pdlp/internal/aligned"
	"github.com/pdlp/pdlp/internal/backend"
	"github.com/pdlp/pdlp/lp"
)

// restricted is a backend on a submatrix of its parent's.
type restricted struct {
	*state
	parent *state
	// origins gives, by side, the parent's position for each of its own.
	origins [2][]int32
}

func (b *state) Restrict(keep backend.Pair) backend.Restricted {
	if b.err != nil || b.spec.A == nil {
		return nil
	}
	var kept [2][]int32
	b.pool.Each(len(kept), func(_, s int) { kept[s] = b.marked(keep[s]) })
	spec := b.spec
	spec.A = b.submatrix(kept)
	child, err := b.open(context.Background(), spec)
	if err != nil {
		return nil
	}
	aligned.Discard(spec.A.ColIndex)
	aligned.Discard(spec.A.Values)
	child.spec.A = nil // Nothing restricts it further.
	r := &restricted{state: child, parent: b}
	for s := range r.origins {
		r.origins[s] = make([]int32, len(kept[s]))
		for entry, at := range child.sides[s].position {
			r.origins[s][at] = b.sides[s].position[kept[s][entry]]
		}
	}
	return r
}

// marked returns the entries of v that are not 0 for some member.
func (b *state) marked(v backend.Vector) (entries []int32) {
	flat := kernel.Flat(b.vector(v))
	for entry, at := range b.sides[v.Side].position {
		for _, value := range flat[int(at)*b.width:][:b.width] {
			if value != 0 {
				entries = append(entries, int32(entry))
				break
			}
		}
	}
	return entries
}

func (b *state) submatrix(kept [2][]int32) *lp.Matrix {
	a, columns, rows := b.spec.A, kept[backend.Columns], kept[backend.Rows]
	// numbers holds each kept column's new index plus 1.
	numbers := aligned.Allocate[int32](a.Cols)
	defer aligned.Discard(numbers)
	for k, j := range columns {
		numbers[j] = int32(k + 1)
	}
	sub := &lp.Matrix{Rows: len(rows), Cols: len(columns), RowStart: make([]int64, len(rows)+1)}
	// Rows may be few and long, so the tasks are many.
	const tasks = 64
	eachRow := func(do func(k int, cols []int32, values []float64)) {
		b.pool.Each(tasks, func(_, task int) {
			for k := task * len(rows) / tasks; k < (task+1)*len(rows)/tasks; k++ {
				cols, values := a.Row(int(rows[k]))
				do(k, cols, values)
			}
		})
	}
	eachRow(func(k int, cols []int32, _ []float64) {
		var length int32
		for _, j := range cols {
			length += min(numbers[j], 1)
		}
		sub.RowStart[k+1] = int64(length)
	})
	for k := range rows {
		sub.RowStart[k+1] += sub.RowStart[k]
	}
	sub.ColIndex, sub.Values = aligned.Allocate[int32](int(sub.RowStart[sub.Rows])), aligned.Allocate[float64](int(sub.RowStart[sub.Rows]))
	eachRow(func(k int, cols []int32, values []float64) {
		// Each entry is written, and stays only if it is kept, as a branch on that would be mispredicted.
		for from, to, end := 0, sub.RowStart[k], sub.RowStart[k+1]; to < end; from++ {
			number := numbers[cols[from]]
			sub.ColIndex[to], sub.Values[to] = number-1, values[from]
			to += int64(min(number, 1))
		}
	})
	return sub
}

func (r *restricted) Gather(vectors ...backend.Vector) {
	for _, v := range vectors {
		r.copyKept(v, r.state)
	}
}

func (r *restricted) Scatter(vectors ...backend.Vector) {
	for _, v := range vectors {
		r.copyKept(v, r.parent)
	}
}

// copyKept copies the kept entries of v to the child or to the parent.
func (r *restricted) copyKept(v backend.Vector, to *state) {
	if r.err != nil || r.parent.err != nil {
		return
	}
	part, whole, origins := r.vector(v), r.parent.vector(v), r.origins[v.Side]
	r.inRanges(len(origins), func(first, end int) {
		if r.width > 1 {
			copyPlaces(part[first:end], whole, origins[first:end], to == r.state)
		} else {
			copyPlaces(kernel.Flat(part)[first:end], kernel.Flat(whole), origins[first:end], to == r.state)
		}
	})
	to.changed(v)
}

func copyPlaces[T any](part, whole []T, places []int32, gather bool) {
	for k, place := range places {
		if gather {
			part[k] = whole[place]
		} else {
			whole[place] = part[k]
		}
	}
}
