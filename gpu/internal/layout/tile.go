package layout

import (
	"math"
	"math/bits"
	"slices"
)

// Tile is the work of one warp. It is the twin of Tile in kernels/matrix.cuh,
// which describes the fields and the formats.
type Tile struct {
	Words, Values int64
	Bases         uint32
	Entries       int32
	Row           int32
	Rows          uint8
	Format        Format
	CodeBits      uint8
	Varies        uint8
}

// tileBytes is the size of a Tile.
const tileBytes = 32

// Equalities is the bit of Tile.Varies for bounds that are equal throughout. Bit
// i below it stands for the model's vector with index i + 1.
const Equalities = 1 << ModelVectors

// ModelVectors is the number of values in the summary of a tile.
const ModelVectors = 4

// Format says how a tile stores an entry.
type Format uint8

// The formats.
const (
	Packed16 Format = iota
	Plain16
	Packed32
	Coded32
	Plain32
	PieceSums
)

// wordBytes is the size of an entry's word, with its code if that lies apart.
func (f Format) wordBytes() int64 { return [...]int64{2, 2, 4, 6, 4, 0}[f] }

func (f Format) plain() bool { return f == Plain16 || f == Plain32 }

// runs is the number of a tile's bases.
func (t *Tile) runs() int64 {
	if t.Format == PieceSums {
		return 0
	}
	return (int64(t.Entries) + Warp - 1) / Warp
}

// entry is a nonzero by its column on the device, or padding.
type entry struct {
	value        float64
	column, code int32
}

// padding reports whether the entry is to be skipped, as is a stored zero.
func (e entry) padding() bool { return e.value == 0 }

// columnRange returns the least column of the entries and the distance to the greatest.
func columnRange(entries []entry) (base, span int32) {
	base = math.MaxInt32
	var most int32
	for _, e := range entries {
		if !e.padding() {
			base, most = min(base, e.column), max(most, e.column)
		}
	}
	base = min(base, most)
	return base, most - base
}

// choose gives the tile the smallest format that holds the entries. Unless that
// is plain, Values is left as the tile's offset within the dictionary.
func (t *Tile) choose(entries []entry, d dictionary) {
	var columns int64
	for run := range slices.Chunk(entries, Warp) {
		_, span := columnRange(run)
		columns = max(columns, int64(span)+1)
	}
	least, most, coded := d.encode(entries)
	codeBits := uint8(bits.Len32(uint32(most - least)))
	t.Values = 8 * int64(least)
	// The word of all ones is kept for padding.
	switch {
	case coded && columns<<codeBits <= math.MaxUint16:
		t.Format, t.CodeBits = Packed16, codeBits
	case coded && columns<<codeBits <= math.MaxUint32:
		t.Format, t.CodeBits = Packed32, codeBits
	case coded:
		t.Format = Coded32
	case columns <= math.MaxUint16:
		t.Format = Plain16
	default:
		t.Format = Plain32
	}
}
