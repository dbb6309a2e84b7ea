package cpu

import (
	"context"
	"slices"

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

// A matrix with over hugeSide rows and columns is short of memory. Its chunks are cut
// to hugeSteps, which seldom have more distinct values than a table takes.
const hugeSide, hugeSteps = 1 << 19, 512

// layout builds a matrix from compressed rows.
type layout struct {
	state         *state
	a             *lp.Matrix
	rows, columns *order
	pieces        []span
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

func (l *layout) build(ctx context.Context, m *matrix, encoders []encoder) error {
	b := l.state
	steps := min(max(l.a.Nonzeros()/(kernel.Width*chunksWanted), leastSteps), mostSteps)
	if min(l.a.Rows, l.a.Cols) > hugeSide {
		steps = min(steps, hugeSteps)
	}
	mostSlices := blockGroups / b.width
	l.cutLongRows(m, steps, mostSlices)
	m.partial = make([]float64, len(l.pieces)*b.width)
	for from := 0; from < b.groups(l.rows.long); from += blockGroups {
		m.blocks = append(m.blocks, block{from: from, to: min(from+blockGroups, b.groups(l.rows.long))})
	}
	m.longBlocks = len(m.blocks)
	m.blocks = slices.Grow(m.blocks, l.a.Nonzeros()/(kernel.Width*steps)+b.groups(l.rows.zero)/blockGroups+1)
	cut(l.sliceLengths(), steps, mostSlices, func(first int, lengths []int32) {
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
	b.pool.Each(len(chunks), func(worker, i int) {
		if ctx.Err() == nil {
			l.fill(&encoders[worker], chunks[i], i < len(m.splitRows))
			l.encode(&encoders[worker], chunks[i])
		}
	})
	if ctx.Err() == nil {
		m.gather = b.planGather(chunks, l.columns, l.a.Nonzeros())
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
	l.state.inRanges(len(lengths), func(from, to int) {
		for i := from * kernel.Width; i < to*kernel.Width; i++ {
			row := l.row(l.rows.long + i)
			lengths[i/kernel.Width] = max(lengths[i/kernel.Width], int32(row.to-row.from))
		}
	})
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

// fill puts a chunk's entries in the encoder.
func (l *layout) fill(e *encoder, c *chunk, split bool) {
	steps := 0
	for _, length := range c.Lengths {
		steps += int(length)
	}
	e.reset(steps)
	index, values := e.index, e.values
	for i, length := range c.Lengths {
		if split {
			piece := l.pieces[c.first+i]
			columns := l.a.ColIndex[piece.from:piece.to]
			for k, value := range l.a.Values[piece.from:piece.to] {
				if step, lane := uint(k)/kernel.Width, uint(k)%kernel.Width; value != 0 {
					index[step][lane], values[step][lane] = columns[k], value
				}
			}
		} else {
			for lane := range kernel.Width {
				row := l.row(c.first + i*kernel.Width + lane)
				columns := l.a.ColIndex[row.from:row.to]
				for step, value := range l.a.Values[row.from:row.to] {
					if value != 0 {
						index[step][lane], values[step][lane] = columns[step], value
					}
				}
			}
		}
		index, values = index[length:], values[length:]
	}
	l.columns.locate(e.index)
}
