package sharded

import (
	"context"
	"errors"
	"fmt"

	"github.com/pdlp/pdlp/internal/backend"
	"github.com/pdlp/pdlp/internal/distributed/comm"
	"github.com/pdlp/pdlp/internal/format/solfile"
	"github.com/pdlp/pdlp/internal/format/textfile"
	"github.com/pdlp/pdlp/internal/solver/checkpoint"
	"github.com/pdlp/pdlp/lp"
)

// WriteSolution has the leader write the file that lpfile.WriteSolution would, from
// each rank's part of a solution.
func (m *Model) WriteSolution(path string, part *lp.Solution) error {
	var lists [2]solfile.List
	for _, side := range []backend.Side{columns, rows} {
		lists[side] = solfile.List{Count: m.Cuts[side].Total(), Name: m.names(side), Plain: m.plainNames(side)}
	}
	return m.lend(solfile.Vectors(part), func(whole []checkpoint.Numbers[float64]) error {
		return solfile.WriteFile(path, &solfile.Source{
			Model: m.File.Name, Rows: lists[rows], Cols: lists[columns], Solution: part,
			Value: func(vector, i int) float64 { return whole[vector].At(i) }, Err: m.Err,
		})
	})
}

// ReadWarmStart returns this rank's part of the point in a file. Every rank reads
// the file and keeps what it owns. But names that repeat mean something only beside
// all the others, so on a side that has such the leader reads for all.
func (m *Model) ReadWarmStart(ctx context.Context, path string) (part *lp.Solution, warnings []string, err error) {
	var cuts [2]comm.Cuts
	var windows [2]solfile.Window
	for _, side := range []backend.Side{columns, rows} {
		if cuts[side] = m.Cuts[side]; !m.plainNames(side) {
			cuts[side] = m.OnLeader(cuts[side].Total())
		}
		from, to := cuts[side].Range(m.Rank)
		names, err := m.readNames(side, from, to)
		if m.Fail(m.located(err)) != nil {
			return nil, nil, m.Err()
		}
		windows[side] = solfile.Window{
			First: from, Count: to - from, Total: cuts[side].Total(),
			Name: func(k int) string { return nameOf(side, names, from, k) },
		}
	}
	var read *lp.Solution
	var tally solfile.Tally
	err = textfile.ReadFile(ctx, path, func(text *textfile.Text) (err error) {
		read, tally, err = solfile.ReadWindow(text, windows[rows], windows[columns])
		warnings = text.Warnings()
		return err
	})
	if err := m.Agree(err); err != nil {
		return nil, nil, err
	}

	found := int(m.Sum(float64(tally.Found)))
	unknown := int(m.Max(float64(tally.Found+tally.Missed))) - found
	part = &lp.Solution{X: m.redistribute(columns, read.X, cuts[columns]), Y: m.redistribute(rows, read.Y, cuts[rows])}
	hasRay := m.Any(read.DualRay != nil || read.PrimalRay != nil)
	switch {
	case found == 0 && unknown > 0:
		err = textfile.Locate(path, errors.New("no name in the file is in the model"))
	case part.X == nil && part.Y == nil && !hasRay && read.Status == "" && m.File.Cols > 0:
		err = textfile.Locate(path, errors.New("the file holds no solution"))
	case unknown > 0:
		warnings = append(warnings, fmt.Sprintf("the model lacks %d of the names in %s, so their values are ignored", unknown, path))
	}
	return part, warnings, m.Agree(err)
}

// redistribute returns the owned part of a vector that was read under other cuts. A rank
// that found none of its entries has read nil.
func (m *Model) redistribute(side backend.Side, read []float64, cuts comm.Cuts) []float64 {
	if !m.Any(read != nil) {
		return nil
	}
	if read == nil {
		read = make([]float64, cuts.Count(m.Rank))
	}
	own := make([]float64, m.Owned(side))
	comm.Move(m.Group, own, m.Cuts[side], read, cuts)
	return own
}
