// Package kernel holds the inner loops of the CPU backend: each in plain Go,
// and on amd64 in AVX2 and AVX-512 assembly. No loop fuses a multiplication
// with an addition or reorders a sum, so all three give the same numbers.
package kernel

//go:generate go run -C _generate . -out kernel_amd64.s -stubs stubs_amd64.go -pkg kernel

import "unsafe"

// Width is the number of lanes.
const Width = 8

// Lanes is a group of a vector: eight entries of one member, or one entry of
// eight members.
type Lanes [Width]float64

// Flat returns the same memory as single numbers.
func Flat(v []Lanes) []float64 {
	return unsafe.Slice((*float64)(unsafe.Pointer(unsafe.SliceData(v))), Width*len(v))
}

// MaxSums is the most sums that one kernel takes.
const MaxSums = 5

// Operands is what a kernel works on. Each vector that it uses has Groups
// groups, at least 1. B is the product with the matrix, where there is one.
type Operands struct {
	// Sums is added to.
	Sums        [MaxSums]Lanes
	Alpha, Beta Lanes

	Groups                     int
	Dst, A, B, C, D            []Lanes
	Cost, Lower, Upper, Metric Stream
}

// Stream is a part of one of the model's vectors. With Step 0 its first group
// stands for all, which saves reading the rest; otherwise Step is 1.
type Stream struct {
	Values []Lanes
	Step   int
}

// At returns group g.
func (s *Stream) At(g int) *Lanes { return &s.Values[g*s.Step] }

// Slices is a run of slices of a matrix. A slice is eight rows, one in each
// lane, padded to the same length.
type Slices struct {
	Lengths []int32
	// Index has the positions of each step, unless there are Steps.
	Index [][Width]int32
	// Steps refers to Shapes and Values, which hold each of theirs once.
	Steps  []Step
	Shapes [][Width]int32
	// The entries are in Values, or else in Codes as positions in Table, which
	// has at least SmallTable entries.
	Values []Lanes
	Codes  [][Width]uint8
	Table  []float64
	// The masked products take each of Values with these bits kept and these set.
	Keep, Put uint64
}

// Step is one entry of each of eight rows: Values[Values] at the positions
// Base + Shapes[Shape], which has no negative offset.
type Step struct {
	Base          int32
	Shape, Values uint16
}

// The first two shapes of all Slices, which need no gather.
const (
	// Adjacent is 0, 1, …, 7.
	Adjacent = iota
	// Same is all zeros.
	Same
)

// SmallTable is the size of a table that AVX-512 holds in registers.
const SmallTable = 16

// Product multiplies at least one slice by src.
type Product func(s *Slices, src, dst []Lanes)

// Set is the kernels for one instruction set. Their plain Go versions say what
// each computes; arrays are indexed by backend.Side.
type Set struct {
	Name string

	Product, ProductCoded, ProductWide Product
	ProductMasked, ProductWideMasked   Product
	ProductShaped, ProductShapedMasked Product
	// These are for an operand that is read as more streams than the processor follows.
	ProductScattered, ProductCodedScattered Product
	// ProductSmall is nil unless a table of SmallTable entries costs nothing.
	ProductSmall Product
	// Gather copies entries of a panel.
	Gather func(places [][Width]uint16, src []float64, dst []Lanes)

	Combine, Multiply, Divide, Abs, Clamp   func(*Operands)
	Inner, InnerOverMetric                  func(*Operands)
	Moves, Blend, Room                      func(*Operands)
	Step, Halpern, PDHG, Residuals, Trust   [2]func(*Operands)
	MeasuredHalpern, Violations, Cone, Rays [2]func(*Operands)
}

// Plain runs on every processor.
var Plain = &Set{
	Name:    "plain Go",
	Product: product, ProductCoded: productCoded, ProductWide: productWide,
	ProductMasked: productMasked, ProductWideMasked: productWideMasked,
	ProductShaped: productShaped, ProductShapedMasked: productShapedMasked,
	ProductScattered: product, ProductCodedScattered: productCoded, Gather: gather,
	Combine: combine, Multiply: multiply, Divide: divide, Abs: abs, Clamp: clamp,
	Inner: inner, InnerOverMetric: innerOverMetric,
	Step:      [2]func(*Operands){stepColumns, stepRows},
	Halpern:   [2]func(*Operands){halpernColumns, halpernRows},
	PDHG:      [2]func(*Operands){pdhgColumns, pdhgRows},
	Residuals: [2]func(*Operands){residualColumns, residualRows},
	Trust:     [2]func(*Operands){trustColumns, trustRows},

	Moves: moves, Blend: blend, Room: room,
	MeasuredHalpern: [2]func(*Operands){measuredColumns, measuredRows},
	Violations:      [2]func(*Operands){violationColumns, violationRows},
	Cone:            [2]func(*Operands){coneColumns, coneRows},
	Rays:            [2]func(*Operands){rayColumns, rayRows},
}
