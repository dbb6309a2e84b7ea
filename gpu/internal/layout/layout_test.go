package layout

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"
	"unsafe"

	"github.com/pdlp/pdlp/lp"
)

// rowsOf returns a matrix whose rows have these lengths, from column 0.
func rowsOf(lengths []int, value func(k int) float64) *lp.Matrix {
	a := &lp.Matrix{Rows: len(lengths), Cols: slices.Max(lengths), RowStart: []int64{0}}
	for _, n := range lengths {
		for k := range n {
			a.ColIndex, a.Values = append(a.ColIndex, int32(k)), append(a.Values, value(len(a.Values)))
		}
		a.RowStart = append(a.RowStart, int64(len(a.Values)))
	}
	return a
}

func one(int) float64 { return 1 }

func plan(t *testing.T, a *lp.Matrix, shift int) *Plan {
	t.Helper()
	p, err := New(t.Context(), Source{A: a, Rows: ByLength(a)}, shift)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestTileHasItsSizeOnTheDevice(t *testing.T) {
	if size := unsafe.Sizeof(Tile{}); size != tileBytes {
		t.Errorf("a Tile has %d bytes", size)
	}
}

func TestOrderSortsEachWindowStably(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	lengths := make([]int, 2*windowRows+77)
	want := make(Order, len(lengths))
	for i := range lengths {
		lengths[i], want[i] = random.IntN(shortRow+9), int32(i)
	}
	for window := range slices.Chunk(want, windowRows) {
		slices.SortStableFunc(window, func(a, b int32) int { return min(lengths[b], shortRow+1) - min(lengths[a], shortRow+1) })
	}
	if got := ByLength(rowsOf(lengths, one)); !slices.Equal(got, want) || !slices.Equal(got.Inverse().Inverse(), want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestSmallestFormatIsChosen(t *testing.T) {
	for _, c := range []struct {
		span, distinct int32
		format         Format
		codeBits       uint8
	}{
		{65534, 1, Packed16, 0}, {65535, 1, Packed32, 0}, // the word of all ones is padding
		{32766, 2, Packed16, 1}, {32767, 2, Packed32, 1},
		{1<<20 - 2, 4096, Packed32, 12}, {1<<20 - 1, 4096, Coded32, 0},
		{65534, 4097, Plain16, 0}, {65535, 4097, Plain32, 0},
	} {
		values := make([]float64, c.distinct)
		for k := range values {
			values[k] = float64(k + 1)
		}
		var tile Tile
		tile.choose([]entry{{value: 1, column: 9}, {}, {value: values[c.distinct-1], column: 9 + c.span}}, newDictionary(values))
		if tile.Format != c.format || tile.CodeBits != c.codeBits {
			t.Errorf("%+v: got format %d with %d bits", c, tile.Format, tile.CodeBits)
		}
	}
}

func TestRowsAreSlicedAloneOrSplit(t *testing.T) {
	for _, c := range []struct {
		lengths              []int
		shift, tiles, pieces int
	}{
		{slices.Repeat([]int{32}, 64), 0, 2, 0},
		{slices.Repeat([]int{32}, 64), 3, 16, 0},
		{slices.Repeat([]int{33}, 64), 0, 64, 0},
		{[]int{4096, 2, 0}, 0, 2, 0},
		{[]int{4097, 2, 0}, 0, 2, 3},
		{[]int{160_000}, 5, 1, 385},
	} {
		if p := plan(t, rowsOf(c.lengths, one), c.shift); p.Tiles != c.tiles || p.Pieces != c.pieces {
			t.Errorf("%+v: got %d tiles and %d pieces", c, p.Tiles, p.Pieces)
		}
	}
}

func TestCommonValuesAreFoundLateInALargeMatrix(t *testing.T) {
	a := rowsOf(slices.Repeat([]int{8}, sampleSize/2), func(k int) float64 {
		if k < sampleSize {
			return float64(k + 2)
		}
		return 1
	})
	if p := plan(t, a, 0); p.tiles[0].Format != Plain16 || p.tiles[p.Tiles-1].Format != Packed16 {
		t.Errorf("the first and last tiles are %+v and %+v", p.tiles[0], p.tiles[p.Tiles-1])
	}
}

func TestCancellationEndsTheWork(t *testing.T) {
	a := rowsOf([]int{3, 4}, one)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, planning := New(ctx, Source{A: a}, 0)
	_, encoding := plan(t, a, 0).Encode(ctx)
	if !errors.Is(planning, context.Canceled) || !errors.Is(encoding, context.Canceled) {
		t.Errorf("got %v and %v", planning, encoding)
	}
}
