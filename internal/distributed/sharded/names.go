package sharded

import (
	"hash/fnv"
	"slices"
	"strconv"

	"github.com/pdlp/pdlp/internal/backend"
	"github.com/pdlp/pdlp/internal/distributed/comm"
	"github.com/pdlp/pdlp/internal/format/solfile"
)

func (m *Model) readNames(side backend.Side, from, to int) ([]string, error) {
	if side == rows {
		return m.File.RowNames(from, to)
	}
	return m.File.ColNames(from, to)
}

// nameOf returns the name of an entry, as lp.Problem does. The names, if there are
// any, start from first.
func nameOf(side backend.Side, names []string, first, k int) string {
	if names != nil && names[k] != "" {
		return names[k]
	}
	return [2]string{columns: "C", rows: "R"}[side] + strconv.Itoa(first+k)
}

// names gives the names of a side from the file, on this rank alone.
func (m *Model) names(side backend.Side) func(int) string {
	return fromFile(m, m.Cuts[side].Total(), func(from, to int) ([]string, error) {
		stored, err := m.readNames(side, from, to)
		names := make([]string, to-from)
		for k := range names {
			names[k] = nameOf(side, stored, from, k)
		}
		return names, err
	}).At
}

// plainNames reports whether the names of a side differ, and suit a .sol file. It
// compares their hashes, so it may rarely be false without need.
func (m *Model) plainNames(side backend.Side) bool {
	if none, err := m.readNames(side, 0, 0); none == nil && err == nil {
		return true
	}
	name, unfit := m.names(side), false
	var hashes []uint64
	comm.Route(m.Group, func(put func(int, uint64)) {
		hash := fnv.New64a()
		for k, end := m.Cuts[side].Range(m.Rank); k < end && m.Err() == nil; k++ {
			unfit = unfit || name(k) == "" || !solfile.Fits(name(k))
			hash.Reset()
			_, _ = hash.Write([]byte(name(k))) // A hash never fails.
			put(int(hash.Sum64()%uint64(m.Size)), hash.Sum64())
		}
	}, func(_ int, arrived []uint64) { hashes = append(hashes, arrived...) })
	slices.Sort(hashes)
	return !m.Any(unfit || len(slices.Compact(hashes)) < len(hashes))
}
