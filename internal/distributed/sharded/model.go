// Package sharded solves a model that no process holds whole. Each rank reads a
// part of an .lpb file, owns some rows and columns, and runs the same solve on
// them. Whatever is written passes through the leader a page at a time.
//
// Every rank makes the same calls in the same order, unless a method says otherwise.
package sharded

import (
	"cmp"
	"context"
	"errors"
	"os"

	"github.com/pdlp/pdlp/internal/backend"
	"github.com/pdlp/pdlp/internal/distributed/comm"
	"github.com/pdlp/pdlp/internal/distributed/partition"
	"github.com/pdlp/pdlp/internal/format/lpb"
	"github.com/pdlp/pdlp/internal/format/textfile"
	"github.com/pdlp/pdlp/lp"
)

const columns, rows = backend.Columns, backend.Rows

// Model is one rank's part of a model.
type Model struct {
	*partition.Matrix
	// File has the sizes of the whole model.
	File *lpb.File
	// own has the owned costs and bounds, with an empty matrix of their size.
	own *lp.Problem

	path   string
	source *os.File
}

// CanLoad reports, for this rank alone, whether path is an uncompressed .lpb file.
func CanLoad(path string) bool {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() { // opening a pipe would drain it
		return false
	}
	f, err := os.Open(path)
	if err != nil {
		return false
	}
	defer func() { _ = f.Close() }()
	head := make([]byte, 8)
	n, _ := f.ReadAt(head, 0)
	return lpb.Is(head[:n])
}

// Load reads this rank's share of a file and trades it for the slices that the rank
// owns. It gives up with ctx's error if ctx ends first.
func Load(ctx context.Context, g *comm.Group, path string) (*Model, error) {
	m := &Model{path: path}
	err := m.load(ctx, g)
	if err != nil {
		m.Close()
		return nil, g.Fail(err)
	}
	return m, nil
}

// SetSense overrides the file's sense.
func (m *Model) SetSense(sense lp.Sense) { m.File.Sense, m.own.Sense = sense, sense }

// Close closes the file, on this rank alone.
func (m *Model) Close() { _ = m.source.Close() }

func (m *Model) load(ctx context.Context, g *comm.Group) error {
	// A fault that all would find is thus the leader's to report.
	if g.Leads() {
		if err := m.open(); err != nil {
			return err
		}
	}
	type shape struct{ Rows, Cols, Nonzeros int }
	shapeOf := func(f *lpb.File) shape { return shape{f.Rows, f.Cols, int(f.Nonzeros)} }
	want := comm.Broadcast(g, shapeOf(cmp.Or(m.File, new(lpb.File))))
	if g.Err() == nil && !g.Leads() {
		_ = g.Fail(m.open())
	}
	if g.Err() != nil {
		return g.Err()
	}
	if shapeOf(m.File) != want {
		return m.located(errors.New("this is not the file that rank 0 reads"))
	}

	piece := &partition.Piece{Rows: want.Rows, Cols: want.Cols}
	first, end := g.Even(want.Nonzeros).Range(g.Rank)
	var err error
	if piece.FirstRow, piece.A, err = m.File.Piece(int64(first), int64(end)); err != nil {
		return m.located(err)
	}
	if m.Matrix, err = partition.New(ctx, g, piece); err != nil {
		return err
	}
	if err := m.located(m.readVectors()); err != nil {
		return err
	}
	return g.Agree(nil)
}

func (m *Model) open() (err error) {
	if m.source, err = os.Open(m.path); err != nil {
		return m.located(err)
	}
	info, err := m.source.Stat()
	if err == nil {
		m.File, err = lpb.Open(m.source, info.Size())
	}
	return m.located(err)
}

func (m *Model) located(err error) error { return textfile.Locate(m.path, err) }

func (m *Model) readVectors() (err error) {
	p := &lp.Problem{
		Sense: m.File.Sense, Constant: m.File.Constant,
		A: lp.Matrix{Rows: m.Owned(rows), Cols: m.Owned(columns), RowStart: make([]int64, m.Owned(rows)+1)},
	}
	m.own = p
	if p.Cost, err = m.File.Cost(m.Cuts[columns].Range(m.Rank)); err != nil {
		return err
	}
	if p.ColLower, p.ColUpper, err = m.File.ColBounds(m.Cuts[columns].Range(m.Rank)); err != nil {
		return err
	}
	p.RowLower, p.RowUpper, err = m.File.RowBounds(m.Cuts[rows].Range(m.Rank))
	return err
}
