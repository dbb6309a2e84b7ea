package presolve

import (
	"context"
	"iter"
	"slices"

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
	lines   [2][]line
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
	// entries is in no order. Deleted ones stay until the line is next read.
	entries []int32
	size    int32
	// hash is 0 until it is computed, and after each change.
	hash            uint32
	touchedIn       int32
	removed, queued bool
}

// term is a coefficient of a line, with its index on the other side.
type term struct {
	index int32
	value float64
}

func newMatrix(ctx context.Context, a *lp.Matrix) (matrix, error) {
	m := matrix{
		entries: make([]entry, 0, a.Nonzeros()+a.Nonzeros()/8),
		lines:   [2][]line{make([]line, a.Rows), make([]line, a.Cols)},
	}
	for i := range a.Rows {
		if i%pollWork == 0 && ctx.Err() != nil {
			return matrix{}, ctx.Err()
		}
		cols, values := a.Row(i)
		for k, j := range cols {
			if values[k] != 0 {
				m.entries = append(m.entries, entry{[2]int32{int32(i), j}, values[k]})
				m.lines[rows][i].size++
				m.lines[columns][j].size++
			}
		}
	}
	for s, lines := range m.lines {
		space := make([]int32, len(m.entries))
		for i := range lines {
			size := lines[i].size
			lines[i].entries, space = space[:0:size], space[size:]
		}
		for e := range m.entries {
			if e%pollWork == 0 && ctx.Err() != nil {
				return matrix{}, ctx.Err()
			}
			l := &lines[m.entries[e].at[s]]
			l.entries = append(l.entries, int32(e))
		}
	}
	return m, nil
}

func (m *matrix) size(s side, i int32) int { return int(m.lines[s][i].size) }

// live returns the entries of a line, which hold until the line changes.
func (m *matrix) live(s side, i int32) []int32 {
	l := &m.lines[s][i]
	m.work += len(l.entries) + 1
	if len(l.entries) != int(l.size) {
		l.entries = slices.DeleteFunc(l.entries, func(e int32) bool { return m.entries[e].value == 0 })
	}
	return l.entries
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
		m.spare = make([]term, max(size, len(m.entries)/8))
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
		for s, index := range [2]int32{i, j} {
			l := &m.lines[s][index]
			l.entries = append(l.entries, int32(len(m.entries)))
			l.size++
		}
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
