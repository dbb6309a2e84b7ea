package parallel

import (
	"context"
	"math/bits"

	"github.com/pdlp/pdlp/internal/aligned"
)

// Matrix is lp.Matrix, whose package imports this one.
type Matrix struct {
	Rows, Cols int
	RowStart   []int64
	ColIndex   []int32
	Values     []float64
}

const (
	// A bucket should stay in a core's own cache while it is sorted, and so should
	// the end of every bucket while they are filled.
	bucketEntries, mostBuckets = 1 << 14, 1 << 10
	// Below directUpTo nonzeros the whole result stays in cache.
	directUpTo = 1 << 18
	// mostRuns bounds the tasks that fill the buckets.
	mostRuns = 64
)

// Transpose returns the columns of a as sorted rows. The only error is that of ctx.
//
// Writing each entry straight to its place would miss the cache three times. So
// entries first go to buckets of neighbouring columns, and each is then sorted alone.
func Transpose(ctx context.Context, threads int, a *Matrix) (Matrix, error) {
	t := Matrix{
		Rows: a.Cols, Cols: a.Rows, RowStart: aligned.Allocate[int64](a.Cols + 1),
		ColIndex: aligned.Allocate[int32](len(a.Values)), Values: aligned.Allocate[float64](len(a.Values)),
	}
	if len(a.Values) <= directUpTo {
		transposeDirectly(a, &t)
		return t, ctx.Err()
	}
	wanted := min(len(a.Values)/bucketEntries, mostBuckets)
	b := buckets{a: a, t: &t, bits: min(bits.Len(uint(a.Cols/wanted)), 16), place: aligned.Allocate[uint16](len(a.Values))}
	each := func(tasks int, do func(worker, task int)) {
		For(threads, tasks, func(worker, task int) {
			if ctx.Err() == nil {
				do(worker, task)
			}
		})
	}

	rows, count := cutRows(a.RowStart, min(len(a.Values)/Grain, mostRuns)), (a.Cols-1)>>b.bits+1
	cursors := make([]int64, (len(rows)-1)*count) // by run of rows, and bucket
	each(len(rows)-1, func(_, run int) { b.count(rows[run], rows[run+1], cursors[run*count:]) })
	first := make([]int64, count+1)
	for bucket := range count {
		at := first[bucket]
		for k := bucket; k < len(cursors); k += count {
			cursors[k], at = at, at+cursors[k]
		}
		first[bucket+1] = at
	}
	each(len(rows)-1, func(_, run int) { b.fill(rows[run], rows[run+1], cursors[run*count:]) })
	scratch := make([]Matrix, count)
	each(count, func(worker, bucket int) { b.sort(bucket, first[bucket], first[bucket+1], &scratch[worker]) })
	aligned.Discard(b.place)
	return t, ctx.Err()
}

// Discard is for a transpose that is no longer needed.
func (m *Matrix) Discard() {
	aligned.Discard(m.RowStart)
	aligned.Discard(m.ColIndex)
	aligned.Discard(m.Values)
}

func transposeDirectly(a, t *Matrix) {
	cursor := t.RowStart[1:]
	for _, j := range a.ColIndex {
		cursor[j]++
	}
	countsToStarts(cursor, 0)
	for i := range a.Rows {
		for k := a.RowStart[i]; k < a.RowStart[i+1]; k++ {
			at := &cursor[a.ColIndex[k]]
			t.ColIndex[*at], t.Values[*at] = int32(i), a.Values[k]
			*at++
		}
	}
}

// countsToStarts makes each row's cursor, which will end as the next row's start.
func countsToStarts(counts []int64, at int64) {
	for j, count := range counts {
		counts[j], at = at, at+count
	}
}

// buckets holds 2^bits columns in each, within the arrays of t.
type buckets struct {
	a, t *Matrix
	bits int
	// place is the column of each entry, within its bucket.
	place []uint16
}

func (b *buckets) count(fromRow, toRow int, counts []int64) {
	shift := b.bits & 31
	for _, j := range b.a.ColIndex[b.a.RowStart[fromRow]:b.a.RowStart[toRow]] {
		counts[j>>shift]++
	}
}

func (b *buckets) fill(fromRow, toRow int, cursors []int64) {
	a, shift, place := b.a, b.bits&31, b.place
	rows, values := b.t.ColIndex[:len(place)], b.t.Values[:len(place)]
	for i := fromRow; i < toRow; i++ {
		from := a.Values[a.RowStart[i]:a.RowStart[i+1]]
		for k, j := range a.ColIndex[a.RowStart[i]:][:len(from)] {
			at := cursors[j>>shift]
			cursors[j>>shift] = at + 1
			place[at], rows[at], values[at] = uint16(j&(1<<shift-1)), int32(i), from[k]
		}
	}
}

func (b *buckets) sort(bucket int, from, to int64, scratch *Matrix) {
	t, place := b.t, b.place[from:to]
	cursor := t.RowStart[1+bucket<<b.bits : 1+min((bucket+1)<<b.bits, t.Rows)]
	for _, j := range place {
		cursor[j]++
	}
	countsToStarts(cursor, from)
	scratch.ColIndex = append(scratch.ColIndex[:0], t.ColIndex[from:to]...)
	scratch.Values = append(scratch.Values[:0], t.Values[from:to]...)
	rows, values := scratch.ColIndex[:len(place)], scratch.Values[:len(place)]
	for k, j := range place {
		at := cursor[j]
		cursor[j] = at + 1
		t.ColIndex[at], t.Values[at] = rows[k], values[k]
	}
}
