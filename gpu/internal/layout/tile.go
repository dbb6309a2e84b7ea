// Package layout is the host's part in arranging a sparse matrix for the kernels:
// the dictionary of its values, and the length from which a row is split. The
// device does the rest, as kernels/cut.cuh and kernels/encode.cuh describe.
package layout

// Warp is the number of lanes that work on a tile.
const Warp = 32

// Window is the number of consecutive entries of a vector that change places
// among themselves on the device.
const Window = 1024

// LengthClasses is the number of classes by which a window is sorted.
const LengthClasses = 34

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

// TileBytes is the size of a Tile.
const TileBytes = 32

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
