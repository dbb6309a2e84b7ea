package layout

import (
	"slices"
	"testing"
	"unsafe"
)

func TestTileHasItsSizeOnTheDevice(t *testing.T) {
	if size := unsafe.Sizeof(Tile{}); size != TileBytes {
		t.Errorf("a Tile has %d bytes", size)
	}
}

func TestCommonValuesAreFoundLateInALargeMatrix(t *testing.T) {
	values := make([]float64, 4*sampleSize)
	for k := range values {
		values[k] = float64(k + 3)
		if k > 2*sampleSize {
			values[k] = float64(1 + k%3/2)
		}
	}
	if d, size := NewDictionary(values); size != dictionarySize || !slices.Equal(d.Values[:2], []float64{1, 2}) {
		t.Errorf("%d values begin with %v", size, d.Values[:2])
	}
}

func TestRowsSplitEarlierWhenEntriesAreFew(t *testing.T) {
	const warps = 108 * 32
	for _, c := range []struct {
		entries, longest, shift int
		want                    Split
	}{
		{500_000, 1536, 0, Split{1536, 512}},
		{500_000, 1537, 0, Split{512, 512}},
		{4_000_000, 100_000, 0, Split{1152, 1152}},
		{100_000_000, 6000, 0, Split{6000, 2048}},
		{100_000_000, 100_000, 0, Split{2048, 2048}},
		{500_000, 100_000, 5, Split{64, 64}},
		{100, 100, 5, Split{32, 32}},
	} {
		if got := NewSplit(c.entries, c.longest, c.shift, warps); got != c.want {
			t.Errorf("%+v: got %+v", c, got)
		}
	}
}
