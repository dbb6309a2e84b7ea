package cpu

import (
	"context"

	"github.com/pdlp/pdlp/cpu/internal/kernel"
	"github.com/pdlp/pdlp/lp"
)

// A chunk has about 1/chunksWanted of the steps, so that many threads can share
// a matrix evenly, within limits that keep its overhead small.
const (
	chunksWanted  = 128
	leastSteps    = 256
	mostSteps     = 4096
	pieceEntries  = kernel.Width * leastSteps
	stepsPerSlice = 2 // the cost of finishing a slice
)

// layout builds a matrix from compressed rows.
type layout struct {
	a             *lp.Matrix
	rows, columns *order
	// cached says that the matrix is taken to stay in cache.
	cached bool
	pieces []span
}

// span is a run of the entries of a.
type span struct{ from, to int64 }

func (l *layout) row(position int) span {
	if position >= l.rows.size() {
		return span{}
	}
	i := l.rows.entry[position]
	return span{l.a.RowStart[i], l.a.RowStart[i+1]}
}

func (l *layout) build(ctx context.Context, b *state, m *matrix) error {
	steps := min(max(l.a.Nonzeros()/(kernel.Width*chunksWanted), leastSteps), mostSteps)
	slices := blockGroups / b.width
	l.cutLongRows(m, steps, slices)
	m.partial = make([]float64, len(l.pieces)*b.width)
	for from := 0; from < b.groups(l.rows.long); from += blockGroups {
		m.blocks = append(m.blocks, block{from: from, to: min(from+blockGroups, b.groups(l.rows.long))})
	}
	m.longBlocks = len(m.blocks)
	cut(l.sliceLengths(), steps, slices, func(first int, lengths []int32) {
		c := chunk{Slices: kernel.Slices{Lengths: lengths}, first: l.rows.long + first*kernel.Width}
		from := b.groups(c.first)
		m.blocks = append(m.blocks, block{chunk: c, from: from, to: from + len(lengths)*b.width})
	})

	var chunks []*chunk
	for i := range m.splitRows {
		chunks = append(chunks, &m.splitRows[i])
	}
	for i := m.longBlocks; i < len(m.blocks); i++ {
		chunks = append(chunks, &m.blocks[i].chunk)
	}
	each := func(do func(c *chunk, split bool)) {
		b.pool.Each(len(chunks), func(i int) {
			if ctx.Err() == nil {
				do(chunks[i], i < len(m.splitRows))
			}
		})
	}
	tableSize := b.tableSize(l.cached)
	each(func(c *chunk, split bool) { c.Table = l.distinctValues(c, split, tableSize) })
	b.allocateEntries(chunks)
	each(l.fill)
	if ctx.Err() == nil {
		m.gather = b.newGatherBuffer(chunks, l.columns, l.a.Nonzeros())
	}
	return ctx.Err()
}

func (l *layout) cutLongRows(m *matrix, steps, slices int) {
	var lengths []int32
	m.firstPiece = make([]int, l.rows.long+1)
	for position := range l.rows.long {
		row := l.row(position)
		for from := row.from; from < row.to; from += pieceEntries {
			piece := span{from, min(from+pieceEntries, row.to)}
			l.pieces = append(l.pieces, piece)
			lengths = append(lengths, int32(roundUp(int(piece.to-from))/kernel.Width))
		}
		m.firstPiece[position+1] = len(l.pieces)
	}
	cut(lengths, steps, slices, func(first int, lengths []int32) {
		m.splitRows = append(m.splitRows, chunk{Slices: kernel.Slices{Lengths: lengths}, first: first})
	})
}

func (l *layout) sliceLengths() []int32 {
	lengths := make([]int32, (l.rows.zero-l.rows.long)/kernel.Width)
	for i := range l.rows.size() - l.rows.long {
		row := l.row(l.rows.long + i)
		lengths[i/kernel.Width] = max(lengths[i/kernel.Width], int32(row.to-row.from))
	}
	return lengths
}

// cut calls emit with runs of at most this many slices and about this many steps.
func cut(lengths []int32, steps, slices int, emit func(first int, lengths []int32)) {
	first, taken := 0, 0
	for i, length := range lengths {
		taken += int(length) + stepsPerSlice
		if taken >= steps || i+1-first == slices || i+1 == len(lengths) {
			emit(first, lengths[first:i+1])
			first, taken = i+1, 0
		}
	}
}

// lanes calls visit for each lane of each slice of a chunk, with its first step
// and its entries, of which it takes every stride-th.
func (l *layout) lanes(c *chunk, split bool, visit func(step, lane int, entries span, stride int64)) {
	step := 0
	for i, length := range c.Lengths {
		for lane := range kernel.Width {
			if split {
				piece := l.pieces[c.first+i]
				visit(step, lane, span{piece.from + int64(lane), piece.to}, kernel.Width)
			} else {
				visit(step, lane, l.row(c.first+i*kernel.Width+lane), 1)
			}
		}
		step += int(length)
	}
}

func (l *layout) fill(c *chunk, split bool) {
	var padding [kernel.Width]int32
	for lane := range padding {
		padding[lane] = paddingEntry
	}
	for k := range c.Index {
		c.Index[k] = padding
	}
	var codes dictionary
	for _, value := range c.Table {
		codes.code(value)
	}
	l.lanes(c, split, func(step, lane int, entries span, stride int64) {
		for k := entries.from; k < entries.to; k, step = k+stride, step+1 {
			value := l.a.Values[k]
			if value != 0 {
				c.Index[step][lane] = l.a.ColIndex[k]
			}
			if c.Table != nil {
				c.Codes[step][lane] = codes.code(value)
			} else {
				c.Values[step][lane] = value
			}
		}
	})
	l.columns.locate(c.Index)
}
