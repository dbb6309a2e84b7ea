package lu

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// denseNoise is the size below which an entry of a dense factor is left out.
const denseNoise = 1e-16

// eliminateDense finishes the kernel with partial pivoting. It takes one column
// at a time, so that columns beyond the rank cost nothing.
func (k *kernel) eliminateDense() error {
	rows, positions := k.rowsByCount.all(), k.columnsByCount.all()
	size := len(rows)
	if size*min(size, len(positions)) > maxEntries {
		return ErrTooDense
	}
	// A row's place is its index in rows, where the pivots' rows come first.
	place := k.updatedIn
	for at, i := range rows {
		place[i] = int32(at)
	}
	k.dense = filled(k.dense, size*min(size, len(positions)), 0)
	column := func(c int) []float64 { return k.dense[c*size : (c+1)*size] }

	rank := 0
	for _, position := range positions {
		if rank == size {
			break
		}
		if err := k.meter.Check(); err != nil {
			return err
		}
		v := column(rank)
		clear(v)
		for _, e := range k.columns[position] {
			v[place[e.Index]] = e.Value
		}
		for c := range rank {
			if math.Abs(v[c]) > denseNoise {
				floats.AddScaled(v[c+1:], -v[c], column(c)[c+1:])
				k.meter.Add(8 + (size-c)/3)
			}
		}
		k.meter.Add(8 * size)
		at := rank + largestAt(v[rank:])
		if math.Abs(v[at]) <= k.smallest {
			continue
		}
		for c := range rank + 1 {
			column(c)[rank], column(c)[at] = column(c)[at], column(c)[rank]
		}
		rows[rank], rows[at] = rows[at], rows[rank]
		place[rows[rank]], place[rows[at]] = int32(rank), int32(at)
		floats.Scale(1/v[rank], v[rank+1:])
		k.record(rows[rank], position, v[rank])
		positions[rank] = position
		rank++
	}
	k.storeDense(rows, positions[:rank])
	return nil
}

// storeDense adds the dense factors to the sparse ones.
func (k *kernel) storeDense(rows, positions []int32) {
	size := len(rows)
	for c := range positions {
		for at := c + 1; at < size; at++ {
			if v := k.dense[c*size+at]; math.Abs(v) > denseNoise {
				k.lower.add(rows[at], v)
			}
		}
		k.lower.endLine()
		for later := c + 1; later < len(positions); later++ {
			if v := k.dense[later*size+c]; math.Abs(v) > denseNoise {
				k.upper.add(positions[later], v)
			}
		}
		k.upper.endLine()
	}
}

func largestAt(v []float64) (at int) {
	for i := range v {
		if math.Abs(v[i]) > math.Abs(v[at]) {
			at = i
		}
	}
	return at
}
