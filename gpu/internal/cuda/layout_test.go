//go:build cuda

package cuda

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/pdlp/pdlp/gpu/internal/driver"
	"github.com/pdlp/pdlp/gpu/internal/layout"
	"github.com/pdlp/pdlp/gpu/internal/standin"
	"github.com/pdlp/pdlp/internal/backend"
	"github.com/pdlp/pdlp/lp"
)

// rowsOf returns a matrix of ones whose rows have these lengths, from column 0.
func rowsOf(lengths []int) *lp.Matrix {
	a := &lp.Matrix{Rows: len(lengths), Cols: slices.Max(lengths), RowStart: []int64{0}}
	for _, n := range lengths {
		for k := range n {
			a.ColIndex, a.Values = append(a.ColIndex, int32(k)), append(a.Values, 1)
		}
		a.RowStart = append(a.RowStart, int64(len(a.Values)))
	}
	return a
}

func downloaded[T any](g *gpu, at driver.Ptr, n int) []T {
	items := make([]T, n)
	g.do(func() error { return g.context.Download(driver.Bytes(items), at) })
	return items
}

func TestOrderSortsEachWindowStably(t *testing.T) {
	standin.NeedDevice(t)
	const long = layout.LengthClasses - 1
	random := rand.New(rand.NewPCG(1, 2))
	lengths := make([]int, 2*layout.Window+77)
	want := make([]int32, len(lengths))
	for i := range lengths {
		lengths[i], want[i] = random.IntN(long+8), int32(i)
	}
	for window := range slices.Chunk(want, layout.Window) {
		slices.SortStableFunc(window, func(a, b int32) int { return min(lengths[b], long) - min(lengths[a], long) })
	}
	g := open(t, backend.Spec{A: rowsOf(lengths), Members: 1})
	if got := downloaded[int32](g, g.sides[backend.Rows].order, len(want)); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestRowsAreSlicedAloneOrSplit(t *testing.T) {
	standin.NeedDevice(t)
	for _, c := range []struct {
		lengths                []int
		members, tiles, pieces int
	}{
		{slices.Repeat([]int{32}, 64), 1, 2, 0},
		{slices.Repeat([]int{32}, 64), 8, 16, 0},
		{slices.Repeat([]int{33}, 64), 1, 64, 0},
		{[]int{1536, 600, 2, 0}, 1, 3, 0},
		{[]int{1537, 600, 2, 0}, 1, 3, 4 + 2},
		{[]int{2000}, 32, 1, 32}, // in pieces of 64, as 32 is less than the root
	} {
		m := open(t, backend.Spec{A: rowsOf(c.lengths), Members: c.members}).sides[backend.Rows].matrix
		if m.tiles != c.tiles || m.pieces != c.pieces {
			t.Errorf("%+v: got %d tiles and %d pieces", c, m.tiles, m.pieces)
		}
	}
}

// The row has the first and the last of so many values, and a stored zero.
func TestSmallestFormatIsChosen(t *testing.T) {
	standin.NeedDevice(t)
	for _, c := range []struct {
		span, distinct int
		format         layout.Format
		codeBits       uint8
	}{
		{65534, 1, layout.Packed16, 0}, {65535, 1, layout.Packed32, 0}, // the word of all ones is padding
		{32766, 2, layout.Packed16, 1}, {32767, 2, layout.Packed32, 1},
		{1<<20 - 2, 4096, layout.Packed32, 12}, {1<<20 - 1, 4096, layout.Coded32, 0},
		{65534, 4097, layout.Plain16, 0}, {65535, 4097, layout.Plain32, 0},
	} {
		values := make([]float64, c.distinct)
		for k := range values {
			values[k] = float64(k + 1)
		}
		a := &lp.Matrix{Rows: 1, RowStart: []int64{0, 3}, ColIndex: []int32{9, 10, int32(9 + c.span)}, Values: []float64{1, 0, float64(c.distinct)}}
		g := open(t, backend.Spec{A: &lp.Matrix{}, Members: 1})
		b := &builder{stream: g.stream, ctx: t.Context()}
		var m matrix
		g.do(func() error {
			m = b.encode(b.fromHost(a, b.dictionary(values)), ordering{longest: 3}, ordering{})
			return b.err
		})
		if tile := downloaded[layout.Tile](g, m.at, 1)[0]; tile.Format != c.format || tile.CodeBits != c.codeBits {
			t.Errorf("%+v: got format %d with %d bits", c, tile.Format, tile.CodeBits)
		}
	}
}

// The stand-in's threads reach the atomics in a shuffled order.
func TestDeviceTransposesAsTheHostDoes(t *testing.T) {
	standin.NeedDevice(t)
	random := rand.New(rand.NewPCG(3, 4))
	lengths := make([]int, 700)
	for i := range lengths {
		lengths[i] = random.IntN(1 + random.IntN(40))
	}
	a := rowsOf(lengths)
	for k := range a.Values {
		a.Values[k] = float64(k)
	}
	g := open(t, backend.Spec{A: &lp.Matrix{}, Members: 1})
	b := &builder{stream: g.stream, ctx: t.Context()}
	var s source
	var e entries
	g.do(func() error {
		s = b.transposing(a, dictionary{})[backend.Columns]
		e = s.load(b.order(s).longest)
		return b.err
	})
	want, n := a.Transpose(), a.Nonzeros()
	sameSource := func(source uint32, value float64) bool { return float64(source) == value }
	if !slices.Equal(downloaded[int64](g, s.begin, a.Cols+1), want.RowStart) || !slices.Equal(downloaded[int32](g, e.columns, n), want.ColIndex) ||
		!slices.EqualFunc(downloaded[uint32](g, e.sources, n), want.Values, sameSource) {
		t.Error("the transposes differ")
	}
}
