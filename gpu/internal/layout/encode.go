package layout

import (
	"context"
	"encoding/binary"
	"math"
	"slices"
	"unsafe"
)

// Encode returns the matrix's bytes. Host and device are both little-endian.
func (p *Plan) Encode(ctx context.Context) ([]byte, error) {
	out := make([]byte, p.Bytes)
	copy(out, unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(p.tiles))), len(p.tiles)*tileBytes))
	for code, value := range p.dictionary.values {
		putFloat(out[p.dictionaryAt:], code, value)
	}
	return out, p.eachTile(ctx, func(t *Tile, entries []entry) { p.encodeTile(out, t, entries) })
}

func (p *Plan) encodeTile(out []byte, t *Tile, entries []entry) {
	var least int32
	if !t.Format.plain() {
		least, _, _ = p.dictionary.encode(entries)
	}
	words, bases := out[t.Words:], out[4*int64(t.Bases):]
	at := 0
	for run := range slices.Chunk(entries, Warp) {
		base, _ := columnRange(run)
		binary.LittleEndian.PutUint32(bases[4*(at/Warp):], uint32(base))
		for _, e := range run {
			word, code := uint32(e.column-base)<<t.CodeBits, uint16(e.code-least)
			switch {
			case e.padding():
				word = math.MaxUint32
			case t.Format.plain():
				putFloat(out[t.Values:], at, e.value)
			case t.Format == Coded32:
				binary.LittleEndian.PutUint16(words[4*len(entries)+2*at:], code)
			default:
				word |= uint32(code)
			}
			if t.Format < Packed32 {
				binary.LittleEndian.PutUint16(words[2*at:], uint16(word))
			} else {
				binary.LittleEndian.PutUint32(words[4*at:], word)
			}
			at++
		}
	}
}

func putFloat(array []byte, i int, value float64) {
	binary.LittleEndian.PutUint64(array[8*i:], math.Float64bits(value))
}
