package sharded

import (
	"slices"

	"github.com/pdlp/pdlp/internal/atomicfile"
	"github.com/pdlp/pdlp/internal/backend"
	"github.com/pdlp/pdlp/internal/distributed/comm"
	"github.com/pdlp/pdlp/internal/solver/checkpoint"
	"github.com/pdlp/pdlp/internal/solver/method"
	"github.com/pdlp/pdlp/internal/solver/termination"
)

// Save writes the file that one process would. The leader replaces it atomically,
// so whichever rank is killed, the last one stays.
func (s *slice) Save(path string, f *checkpoint.File) error {
	return s.lend(f.Vectors(), func(whole []checkpoint.Numbers[float64]) error {
		return checkpoint.WriteFrom(path, f, whole, s.Err)
	})
}

// Load returns a file with this rank's parts of the vectors.
func (s *slice) Load(path string, settings method.Settings) (checkpoint.Fingerprint, *checkpoint.File, error) {
	var head struct {
		Model   checkpoint.Fingerprint
		File    checkpoint.File
		Lengths []int
	}
	var reader *checkpoint.Reader
	if s.Leads() {
		var err error
		if reader, err = checkpoint.Open(path); reader != nil {
			defer reader.Close()
			head.File, head.Lengths = reader.File, reader.Lengths
		}
		if s.Fail(err) == nil && s.Fail(atomicfile.Probe(path)) == nil {
			head.Model = s.fingerprint()
		}
		if reader != nil && (head.File.Model != head.Model || head.Lengths[0] != s.File.Cols || head.Lengths[1] != s.File.Rows) {
			_ = s.Fail(checkpoint.OfAnotherModel(path))
		}
	}
	if head = comm.Broadcast(s.Group, head); s.Err() != nil || head.Lengths == nil {
		return head.Model, nil, s.Err()
	}

	// The point and the ray come first. The rest are of use only if the method is
	// the same, and so are the lengths.
	sides := []backend.Side{columns, rows, columns}
	point := len(sides)
	for _, v := range method.New(settings, termination.Rules{}, new(backend.Vectors)).State() {
		sides = append(sides, v.Side)
	}
	fits := func(length int, side backend.Side) bool { return length == s.Cuts[side].Total() }
	if !slices.EqualFunc(head.Lengths[point:], sides[point:], fits) {
		sides = sides[:point]
	}
	parts := make([][]float64, len(sides))
	for k, side := range sides {
		if fits(head.Lengths[k], side) {
			parts[k] = s.distribute(side, func(from, to int) ([]float64, error) { return reader.Part(k, from, to) })
		}
	}
	head.File.SetVectors(parts)
	return head.Model, &head.File, s.Err()
}

// distribute returns this rank's part of a vector that only the leader reads.
func (m *Model) distribute(side backend.Side, read func(from, to int) ([]float64, error)) []float64 {
	own := make([]float64, m.Owned(side))
	if !m.Leads() {
		m.Receive(comm.Of(comm.Leader, own))
		return own
	}
	for peer := range m.Size {
		part, err := read(m.Cuts[side].Range(peer))
		if _ = m.Fail(err); peer == m.Rank {
			copy(own, part)
		} else {
			m.Send(comm.Of(peer, part))
		}
	}
	return own
}

// fingerprint reads the whole file, on this rank alone.
func (m *Model) fingerprint() checkpoint.Fingerprint {
	f := m.File
	bound := func(count, which int, read func(from, to int) (lower, upper []float64, err error)) checkpoint.Numbers[float64] {
		return fromFile(m, count, func(from, to int) ([]float64, error) {
			lower, upper, err := read(from, to)
			return [2][]float64{lower, upper}[which], err
		})
	}
	model := checkpoint.Model{
		Sense: f.Sense, Constant: f.Constant, Cost: fromFile(m, f.Cols, f.Cost),
		ColLower: bound(f.Cols, 0, f.ColBounds), ColUpper: bound(f.Cols, 1, f.ColBounds),
		RowLower: bound(f.Rows, 0, f.RowBounds), RowUpper: bound(f.Rows, 1, f.RowBounds),
		RowStart: fromFile(m, f.Rows, f.RowStarts),
		Values:   fromFile(m, int(f.Nonzeros), f.Values), ColIndex: fromFile(m, int(f.Nonzeros), f.ColIndex),
	}
	return model.Fingerprint()
}
