// Package layout arranges a sparse matrix as the kernels read it, in one block
// of bytes: tiles, bases, dictionary, the sums of pieces, and entries.
//
// Short rows share a tile, in which each has a team of lanes. A longer row has a
// tile to itself. A very long row is split into pieces with a tile each, and
// its own tile adds up their sums.
package layout

import (
	"context"
	"errors"
	"math"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/pdlp/pdlp/lp"
)

// Warp is the number of lanes that work on a tile.
const Warp = 32

const (
	// shortRow is the most entries of a row that shares a tile.
	shortRow = 32
	// pieceRounds is the least number of entries that a team takes of a piece. A
	// row is split from twice as many, as that costs a further kernel.
	pieceRounds = 64
	// sector is the number of bytes that a GPU reads at once.
	sector = 32
)

// Source is a matrix with the order of its rows and columns on the device.
type Source struct {
	A *lp.Matrix
	// Rows orders the rows, and Places is the inverse of the columns' order.
	// Either may be short, and leave the further indices in place.
	Rows, Places Order
}

// Shape is what a kernel needs to know of a matrix.
type Shape struct {
	// Tiles is the number of tiles that give rows. Those of the Pieces follow.
	Tiles, Pieces int
	// Sums is the offset of the pieces' sums, and Bytes the size of the whole.
	Sums, Bytes int64
}

// Plan is a matrix whose shape is known, but whose bytes are not yet written.
type Plan struct {
	Shape
	source     Source
	teams      int
	tiles      []Tile
	pieces     []piece
	dictionary dictionary
	// dictionaryAt is the offset of the dictionary.
	dictionaryAt int64
}

// piece is a run of the nonzeros of a split row.
type piece struct {
	row, from int
}

// New plans the matrix for vectors of 2^shift members.
func New(ctx context.Context, source Source, shift int) (*Plan, error) {
	p := &Plan{source: source, teams: Warp >> shift, dictionary: newDictionary(source.A.Values)}
	p.cut()
	if err := p.eachTile(ctx, func(t *Tile, entries []entry) { t.choose(entries, p.dictionary) }); err != nil {
		return nil, err
	}
	return p, p.place(shift)
}

// cut divides the rows into tiles. The long rows come first, so that a kernel
// does not end by waiting for one.
func (p *Plan) cut() {
	a := p.source.A
	lengthAt := func(place int) int { return length(a, p.source.Rows.at(place)) }
	var long, short, pieces []Tile
	for place := 0; place < a.Rows; {
		t := Tile{Row: int32(place), Rows: 1, Entries: int32(lengthAt(place))}
		switch n := int(t.Entries); {
		case n <= shortRow:
			// Tiles end at multiples of the teams, which aligns their vectors.
			for next := place + 1; next%p.teams != 0 && next < a.Rows && lengthAt(next) <= shortRow; next++ {
				t.Rows, t.Entries = t.Rows+1, max(t.Entries, int32(lengthAt(next)))
			}
			if t.Rows > 1 {
				t.Entries *= int32(p.teams)
			}
			short = append(short, t)
		case n <= 2*pieceRounds*p.teams:
			long = append(long, t)
		default:
			// With √n, adding the sums takes no longer than a piece does.
			size := int(roundUp(int64(max(pieceRounds*p.teams, int(math.Sqrt(float64(n))))), Warp))
			t.Format, t.Entries, t.Values = PieceSums, int32((n+size-1)/size), int64(len(pieces))
			for from := 0; from < n; from += size {
				pieces = append(pieces, Tile{Row: int32(len(pieces)), Rows: 1, Entries: int32(min(size, n-from))})
				p.pieces = append(p.pieces, piece{p.source.Rows.at(place), from})
			}
			long = append(long, t)
		}
		place += int(t.Rows)
	}
	p.tiles = slices.Concat(long, short, pieces)
	p.Tiles, p.Pieces = len(long)+len(short), len(pieces)
}

// place gives every part its offset.
func (p *Plan) place(shift int) error {
	at := int64(len(p.tiles)) * tileBytes
	for i := range p.tiles {
		t := &p.tiles[i]
		t.Bases = uint32(at / 4)
		at += 4 * t.runs()
	}
	if at/4 > math.MaxUint32 || p.Pieces > math.MaxInt32 {
		return errors.New("the matrix has too many nonzeros for one GPU")
	}
	p.dictionaryAt = roundUp(at, sector)
	p.Sums = roundUp(p.dictionaryAt+8*int64(len(p.dictionary.values)), sector)
	at = roundUp(p.Sums+8*int64(p.Pieces)<<shift, sector)
	// What a warp reads in one round straddles no more sectors than it must.
	wordAlignment, valueAlignment := min(4*int64(p.teams), sector), min(8*int64(p.teams), sector)
	for i := range p.tiles {
		t := &p.tiles[i]
		t.Words = roundUp(at, wordAlignment)
		at = t.Words + int64(t.Entries)*t.Format.wordBytes()
		switch {
		case t.Format == PieceSums:
			t.Values = p.Sums + 8*t.Values<<shift
		case t.Format.plain():
			t.Values = roundUp(at, valueAlignment)
			at = t.Values + 8*int64(t.Entries)
		default:
			t.Values += p.dictionaryAt
		}
	}
	p.Bytes = at
	return nil
}

func roundUp(n, multiple int64) int64 { return (n + multiple - 1) / multiple * multiple }

// eachTile visits the tiles that have entries, on every core.
func (p *Plan) eachTile(ctx context.Context, visit func(*Tile, []entry)) error {
	const batch = 256
	var claimed atomic.Int64
	var workers sync.WaitGroup
	for range min(runtime.GOMAXPROCS(0), len(p.tiles)/batch+1) {
		workers.Go(func() {
			var entries []entry
			for ctx.Err() == nil {
				first := int(claimed.Add(batch)) - batch
				if first >= len(p.tiles) {
					return
				}
				for i := first; i < min(first+batch, len(p.tiles)); i++ {
					if p.tiles[i].Format != PieceSums {
						entries = p.gather(i, entries)
						visit(&p.tiles[i], entries)
					}
				}
			}
		})
	}
	workers.Wait()
	return ctx.Err()
}

// gather returns the entries of tile i in the order in which they are stored.
func (p *Plan) gather(i int, buffer []entry) []entry {
	t := &p.tiles[i]
	entries := slices.Grow(buffer[:0], int(t.Entries))[:t.Entries]
	clear(entries)
	stride := p.teams
	if t.Rows == 1 {
		stride = 1
	}
	for team := range int(t.Rows) {
		part := piece{row: p.source.Rows.at(int(t.Row) + team)}
		if i >= p.Tiles {
			part = p.pieces[i-p.Tiles]
		}
		columns, values := p.source.A.Row(part.row)
		for k, at := part.from, team; k < len(columns) && at < len(entries); k, at = k+1, at+stride {
			entries[at] = entry{value: values[k], column: int32(p.source.Places.at(int(columns[k])))}
		}
	}
	return entries
}
