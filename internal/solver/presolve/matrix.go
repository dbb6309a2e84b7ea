package presolve

import (
	"context"
	"iter"

	"github.com/pdlp/pdlp/internal/aligned"
	"github.com/pdlp/pdlp/internal/parallel"
	"github.com/pdlp/pdlp/lp"
)

// side says whether an index is that of a row or of a column.
type side uint8

const (
	rows side = iota
	columns
)

// none stands for no row, column or entry.
const none int32 = -1

// matrix is a sparse matrix that can be read and changed by row and by column.
type matrix struct {
	entries []entry
	// given is the number of entries that are not fill.
	given int
	lines [2][]line
	// lists holds the entry numbers of every line. With no pointer in a line, the
	// collector need not read them.
	lists [2][]int32
	// work counts the entries read so far.
	work int
	// spare is where the next copies of lines go.
	spare []term
}

// entry is a coefficient, by row and column. A deleted one has the value 0.
type entry struct {
	at    [2]int32
	value float64
}

// line is a row or a column.
type line struct {
	// The line's entries are listed from start, in no order, with room for capacity.
	// Deleted ones count in listed until the line is next read, and never in size.
	start, listed, capacity uint32
	size                    int32
	// hash is 0 until it is computed, and after each change.
	hash            uint32
	touchedIn       int16
	removed, queued bool
	// pinned and costVaries say that the bounds, or the cost, differ among members.
	pinned, costVaries bool
}

// term is a coefficient of a line, with its index on the other side.
type term struct {
	index int32
	value float64
}

// newMatrix numbers the entries as a does. A stored zero is a deleted entry.
func newMatrix(ctx context.Context, a *lp.Matrix) (m matrix, err error) {
	m.given = a.Nonzeros()
	byRow, byColumn := func() { m.listRows(ctx, a) }, func() { m.listColumns(ctx, a) }
	if a.Nonzeros() > parallel.Grain {
		parallel.Do(byRow, byColumn)
	} else {
		byRow()
		byColumn()
	}
	return m, ctx.Err()
}

// withRoom returns a vector with room for fill.
func withRoom[T any](n int) []T { return aligned.Allocate[T](n + n/4)[:n] }

func (m *matrix) listRows(ctx context.Context, a *lp.Matrix) {
	entries, list, lines := withRoom[entry](a.Nonzeros()), withRoom[int32](a.Nonzeros()), aligned.Allocate[line](a.Rows)
	for i := range lines {
		if i%pollWork == 0 && ctx.Err() != nil {
			return
		}
		from, to := uint32(a.RowStart[i]), uint32(a.RowStart[i+1])
		l := line{start: from, listed: to - from, capacity: to - from}
		for e := from; e < to; e++ {
			entries[e], list[e] = entry{[2]int32{int32(i), a.ColIndex[e]}, a.Values[e]}, int32(e)
			if a.Values[e] != 0 {
				l.size++
			}
		}
		lines[i] = l
	}
	m.entries, m.lists[rows], m.lines[rows] = entries, list, lines
}

func (m *matrix) listColumns(ctx context.Context, a *lp.Matrix) {
	list, lines := withRoom[int32](a.Nonzeros()), aligned.Allocate[line](a.Cols)
	for _, j := range a.ColIndex {
		lines[j].capacity++
	}
	for j := 1; j < len(lines); j++ {
		lines[j].start = lines[j-1].start + lines[j-1].capacity
	}
	for e, j := range a.ColIndex {
		if e%pollWork == 0 && ctx.Err() != nil {
			return
		}
		if l := &lines[j]; a.Values[e] != 0 {
			list[l.start+l.listed] = int32(e)
			l.listed++
			l.size++
		}
	}
	m.lists[columns], m.lines[columns] = list, lines
}

func (m *matrix) size(s side, i int32) int { return int(m.lines[s][i].size) }

// live returns the entries of a line, which hold until the line changes.
func (m *matrix) live(s side, i int32) []int32 {
	l := &m.lines[s][i]
	list := m.lists[s][l.start:][:l.listed]
	m.work += len(list) + 1
	if len(list) == int(l.size) {
		return list
	}
	kept := list[:0]
	for _, e := range list {
		if m.entries[e].value != 0 {
			kept = append(kept, e)
		}
	}
	l.listed = uint32(len(kept))
	return kept
}

// listed is live with any deleted entries. It changes nothing, so threads may share it.
func (m *matrix) listed(s side, i int32) []int32 {
	l := &m.lines[s][i]
	return m.lists[s][l.start:][:l.listed]
}

// list adds an entry to a line, which moves to the end of the lists if it is full.
func (m *matrix) list(s side, i, e int32) {
	l := &m.lines[s][i]
	if l.listed == l.capacity {
		old := m.listed(s, i)
		l.start, l.capacity = uint32(len(m.lists[s])), l.capacity+l.capacity/4+2
		m.lists[s] = append(m.lists[s], make([]int32, l.capacity)...)
		copy(m.lists[s][l.start:], old)
	}
	m.lists[s][l.start+l.listed] = e
	l.listed++
	l.size++
}

// terms yields the coefficients of a line, which must not change meanwhile.
func (m *matrix) terms(s side, i int32) iter.Seq2[int32, float64] {
	return func(yield func(int32, float64) bool) {
		for _, e := range m.live(s, i) {
			if !yield(m.entries[e].at[1-s], m.entries[e].value) {
				return
			}
		}
	}
}

// copyOf returns the coefficients of a line as they are now.
func (m *matrix) copyOf(s side, i int32) []term {
	size := m.size(s, i)
	if len(m.spare) < size {
		m.spare = make([]term, max(size, min(len(m.entries)/8, parallel.Grain)))
	}
	copied := m.spare[:0:size]
	m.spare = m.spare[size:]
	for index, value := range m.terms(s, i) {
		copied = append(copied, term{index, value})
	}
	return copied
}

// find returns the entry at row i and column j, or none.
func (m *matrix) find(i, j int32) int32 {
	at, s := [2]int32{i, j}, rows
	if m.size(columns, j) < m.size(rows, i) {
		s = columns
	}
	for _, e := range m.live(s, at[s]) {
		if m.entries[e].at == at {
			return e
		}
	}
	return none
}

// add adds to the coefficient at row i and column j.
func (m *matrix) add(i, j int32, value float64) {
	m.lines[rows][i].hash, m.lines[columns][j].hash = 0, 0
	e := m.find(i, j)
	switch {
	case e != none:
		if m.entries[e].value = plus(m.entries[e].value, value); m.entries[e].value == 0 {
			m.erase(e)
		}
	case value != 0:
		m.list(rows, i, int32(len(m.entries)))
		m.list(columns, j, int32(len(m.entries)))
		m.entries = append(m.entries, entry{[2]int32{i, j}, value})
	}
}

func (m *matrix) erase(e int32) {
	m.entries[e].value = 0
	for s, index := range m.entries[e].at {
		m.lines[s][index].size--
		m.lines[s][index].hash = 0
	}
}
