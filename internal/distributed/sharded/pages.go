package sharded

import (
	"cmp"

	"github.com/pdlp/pdlp/internal/distributed/comm"
	"github.com/pdlp/pdlp/internal/solver/checkpoint"
)

// pageSize is the most entries of one array that the leader holds at a time.
var pageSize = 1 << 16

// paged gives an array by its entries, and is quick if they are asked for in order.
// read may return fewer entries than it is asked for. After a failure of the group,
// which a failure to read is too, the entries are zero.
func paged[T any](g *comm.Group, length int, read func(from, to int) ([]T, error)) checkpoint.Numbers[T] {
	var page []T
	first := 0
	return checkpoint.Numbers[T]{Len: length, At: func(i int) (value T) {
		if i < first || i >= first+len(page) {
			var err error
			if g.Err() == nil {
				first = i
				page, err = read(i, min(i+pageSize, length))
			}
			if g.Fail(err) != nil {
				page = nil
				return value
			}
		}
		return page[i-first]
	}}
}

// fromFile is paged for an array of the model's file.
func fromFile[T any](m *Model, length int, read func(from, to int) ([]T, error)) checkpoint.Numbers[T] {
	return paged(m.Group, length, func(from, to int) ([]T, error) {
		page, err := read(from, to)
		return page, m.located(err)
	})
}

// lend calls use on the leader alone, with the vectors of which each rank passes
// its part. Its error is that of use, on every rank.
func (m *Model) lend(parts [][]float64, use func(whole []checkpoint.Numbers[float64]) error) error {
	// A request counts from the start of the rank's part. An empty one is the last.
	type request struct{ vector, from, to int }
	whole := make([]checkpoint.Numbers[float64], len(parts))
	for k, part := range parts {
		cuts := m.CutsOf(len(part))
		whole[k] = paged(m.Group, cuts.Total(), func(from, to int) ([]float64, error) {
			owner := cuts.Owner(from)
			r := request{k, from - cuts[owner], min(to, cuts[owner+1]) - cuts[owner]}
			if owner == m.Rank {
				return part[r.from:r.to], nil
			}
			page := make([]float64, r.to-r.from)
			m.Exchange([]comm.Message{comm.Of(owner, []request{r})}, []comm.Message{comm.Of(owner, page)})
			return page, nil
		})
	}
	if m.Err() != nil {
		return m.Err()
	}
	if m.Leads() {
		err := use(whole)
		for peer := 1; peer < m.Size; peer++ {
			m.Send(comm.Of(peer, []request{{}}))
		}
		return cmp.Or(m.Err(), m.Agree(err))
	}
	for {
		next := []request{{}}
		m.Receive(comm.Of(comm.Leader, next))
		r := next[0]
		if r.from == r.to || m.Err() != nil {
			return m.Agree(nil)
		}
		m.Send(comm.Of(comm.Leader, parts[r.vector][r.from:r.to]))
	}
}
