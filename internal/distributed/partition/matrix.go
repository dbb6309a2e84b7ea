// Package partition divides a matrix among ranks, as backend.Ranks describes, and
// opens a backend on each rank's slice.
package partition

import (
	"context"
	"iter"

	"github.com/pdlp/pdlp/internal/backend"
	"github.com/pdlp/pdlp/internal/distributed/comm"
	"github.com/pdlp/pdlp/lp"
)

// Piece is the nonzeros that one rank brings: any run of them, in the order of
// the rows. It may be empty, and may begin and end within a row.
type Piece struct {
	// Rows and Cols are those of the whole matrix.
	Rows, Cols int
	// A holds the rows from FirstRow on, with all the columns.
	FirstRow int
	A        lp.Matrix
}

func (p *Piece) size(side backend.Side) int {
	if side == backend.Rows {
		return p.Rows
	}
	return p.Cols
}

// entry is a nonzero as one side sees it: in one of its lines, and at an index
// of the other side.
type entry struct {
	line, index int32
	value       float64
}

func (p *Piece) entries(side backend.Side) iter.Seq[entry] {
	return func(yield func(entry) bool) {
		for i := range p.A.Rows {
			cols, values := p.A.Row(i)
			for k, j := range cols {
				e := entry{int32(p.FirstRow + i), j, values[k]}
				if side == backend.Columns {
					e.line, e.index = e.index, e.line
				}
				if e.value != 0 && !yield(e) {
					return
				}
			}
		}
	}
}

// Matrix is one rank's slices of A and Aᵀ.
type Matrix struct {
	*comm.Group
	// Cuts divides each side.
	Cuts [2]comm.Cuts
	// halves[s] computes the products that land on side s.
	halves [2]half
}

// half is a rank's rows of A, or of Aᵀ. Its operand is a vector of the other side.
type half struct {
	// own has a column for each owned entry of the operand, then for each copy of
	// another rank's entry, and then for each share of a dense line.
	own lp.Matrix
	// firstShare is the column of own at which the shares begin.
	firstShare int
	// The rank sends the copies, which are entries of its operand, and then its
	// shares of the other ranks' dense lines.
	copies []int32
	shares lp.Matrix
	// sent divides what is sent among the ranks, and received the ghosts.
	sent, received []span
}

// span is a run of values to or from one rank.
type span struct{ peer, count int }

// New builds the slices from each rank's piece. It gives up with ctx's error if
// ctx ends first.
func New(ctx context.Context, g *comm.Group, piece *Piece) (*Matrix, error) {
	m := &Matrix{Group: g}
	var partitions [2]partition
	var lengths [2][]int32
	for s := range partitions {
		partitions[s], lengths[s] = divide(g, piece, backend.Side(s))
		if m.Cuts[s] = partitions[s].cuts; g.Fail(ctx.Err()) != nil {
			return nil, g.Err()
		}
	}
	for s := range m.halves {
		b := builder{Group: g, half: &m.halves[s], lines: &partitions[s], operand: m.Cuts[1-s]}
		if b.build(piece.entries(backend.Side(s)), lengths[s]); g.Fail(ctx.Err()) != nil {
			return nil, g.Err()
		}
	}
	return m, nil
}

// Owned returns the number of entries that this rank owns on a side.
func (m *Matrix) Owned(side backend.Side) int { return m.Cuts[side].Count(m.Rank) }

// Share implements backend.Exchange.
func (m *Matrix) Share(side backend.Side, send, ghosts []float64) error {
	h := &m.halves[side.Other()]
	m.Exchange(messages(h.sent, send), messages(h.received, ghosts))
	return m.Err()
}

func messages[T any](spans []span, values []T) []comm.Message {
	list := make([]comm.Message, len(spans))
	for k, s := range spans {
		list[k], values = comm.Of(s.peer, values[:s.count]), values[s.count:]
	}
	return list
}

// traffic returns the bytes that all ranks send for one product with A and one
// with Aᵀ, which is an iteration.
func (m *Matrix) traffic() int {
	values := 0
	for s := range m.halves {
		values += len(m.halves[s].copies) + m.halves[s].shares.Rows
	}
	return 8 * int(m.Sum(float64(values)))
}
