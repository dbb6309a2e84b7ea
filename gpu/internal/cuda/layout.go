//go:build cuda

package cuda

import (
	"errors"
	"math"
	"slices"

	"github.com/pdlp/pdlp/gpu/internal/driver"
	"github.com/pdlp/pdlp/gpu/internal/layout"
)

// matrix is a matrix on the device, as kernels/matrix.cuh describes it.
type matrix struct {
	at    driver.Ptr
	bytes int64
	// tiles is the number of tiles that give rows. Those of the pieces follow.
	tiles, pieces int
	// sumsAt is the offset of the pieces' sums. A check puts a second set after them.
	sumsAt     int
	dictionary dictionary
}

func (m matrix) sums() driver.Ptr { return m.at + driver.Ptr(m.sumsAt) }

// dictionary is a layout.Dictionary on the device, and the number of its values.
type dictionary struct {
	at   driver.Ptr
	size int
}

// source is a matrix in compressed rows on the device, on its way to a layout.
type source struct {
	rows, nonzeros int
	// begin and end give the range of each row's entries.
	begin, end driver.Ptr
	dictionary dictionary
	// load borrows the entries, given the length of the longest row. The sources
	// of both sides need not fit the device at once.
	load func(longest int) entries
}

// entries is as in Source of kernels/encode.cuh.
type entries struct{ columns, values, sources driver.Ptr }

// ordering is how one side's vectors lie on the device. The zero value leaves
// every entry in place.
type ordering struct {
	size, longest int
	// order gives the model's index at each place, and places is its inverse.
	order, places driver.Ptr
}

// layOut orders the sides' vectors and makes their matrices. The orderings'
// places are borrowed.
func (b *builder) layOut(g *gpu, sources [2]source) (orderings [2]ordering) {
	for i, s := range sources {
		orderings[i] = b.order(s)
		g.sides[i].order = orderings[i].order
	}
	for i := range g.sides {
		s := &g.sides[i]
		s.matrix = b.encode(sources[i], orderings[i], orderings[1-i])
		s.summaries = b.keep(layout.ModelVectors*s.matrix.tiles, 8)
	}
	return orderings
}

func (b *builder) order(s source) ordering {
	o := ordering{size: s.rows, order: b.keep(s.rows, 4), places: b.borrow(s.rows, 4)}
	longest, windows := b.counts(0), (s.rows+layout.Window-1)/layout.Window
	b.launch(b.kernels.orderRows.over(windows*layout.LengthClasses, s.begin, s.end, s.rows, o.order, o.places, longest))
	o.longest = b.count(longest, 0)
	return o
}

// cut borrows the drafts of a matrix's tiles, and sets their numbers.
func (b *builder) cut(m *matrix, s source, rows ordering) (drafts driver.Ptr) {
	const kinds = 3 // of TileKind in kernels/cut.cuh, whose last is the pieces
	warps := b.kernels.halpern[0].kernel.maxBlocks / waves * blockThreads / layout.Warp
	split := layout.NewSplit(s.nonzeros, rows.longest, b.shift, warps)
	groups := (s.rows<<b.shift + layout.Warp - 1) / layout.Warp
	table := b.counts(kinds * groups)
	cut := func() {
		b.launch(b.kernels.cutTiles.over(groups, s.begin, s.end, rows.order, s.rows, b.shift, split.Whole, split.Piece, table, drafts))
	}
	cut()
	b.scan(table, kinds*groups)
	m.tiles = b.count(table, (kinds-1)*groups)
	m.pieces = b.count(table, kinds*groups) - m.tiles
	drafts = b.borrow(m.tiles+m.pieces, layout.TileBytes)
	cut()
	return drafts
}

// sector is the number of bytes that a GPU reads at once.
const sector = 32

func (b *builder) encode(s source, rows, columns ordering) matrix {
	defer b.scope()()
	m := matrix{dictionary: s.dictionary}
	e, drafts := s.load(rows.longest), b.cut(&m, s, rows)
	count := m.tiles + m.pieces
	sizes := b.counts(2 * count)
	arguments := []any{
		s.begin, s.end, rows.order, e.columns, e.values, e.sources, columns.places, columns.size,
		s.dictionary.at, drafts, m.tiles, count, b.shift, sizes,
	}
	b.launch(b.kernels.chooseFormats.overTiles(count, arguments...))
	b.scan(sizes, 2*count)
	baseBytes, bytes := b.count(sizes, count), b.count(sizes, 2*count)

	dictionaryAt := count * layout.TileBytes
	m.sumsAt = roundUp(dictionaryAt+8*s.dictionary.size, sector)
	basesAt := roundUp(m.sumsAt+2*8*m.pieces<<b.shift, sector)
	// The offsets of the entries count the bases too.
	wordsAt := roundUp(basesAt+baseBytes, sector) - baseBytes
	if b.err == nil && ((basesAt+baseBytes)/4 > math.MaxUint32 || m.pieces > math.MaxInt32) {
		b.err = errors.New("the matrix has too many nonzeros for one GPU")
	}
	m.bytes = int64(wordsAt + bytes)
	m.at = b.keep(wordsAt+bytes, 1)
	b.call(func() error {
		return b.context.Copy(m.at+driver.Ptr(dictionaryAt), s.dictionary.at, 8*int64(s.dictionary.size))
	})
	b.launch(b.kernels.encodeTiles.overTiles(count, slices.Concat(arguments, []any{m.at, m.sumsAt, basesAt, wordsAt})...))
	return m
}
