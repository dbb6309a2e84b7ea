package cpu

import (
	"math"

	"github.com/pdlp/pdlp/cpu/internal/kernel"
	"github.com/pdlp/pdlp/internal/backend"
)

// fold is the function of a backend.MatVec. The zero value is the product.
type fold struct {
	kind             backend.MatVecKind
	exponent, cutoff float64
}

func (b *state) MatVec(op backend.MatVec) {
	if b.err != nil {
		return
	}
	b.pass = pass{side: op.Dst.Side, src: b.vector(op.Src), fold: fold{op.Kind, op.Exponent, op.Cutoff}, b: b.vector(op.Dst)}
	b.run()
	b.changed(op.Dst)
}

// coefficient returns what the fold uses in place of an entry of the matrix.
func (f fold) coefficient(a float64) float64 {
	switch f.kind {
	case backend.Product:
		return a
	case backend.LogSum, backend.PatternSum:
		if math.Abs(a) < f.cutoff {
			return 0
		}
		if f.kind == backend.PatternSum {
			return 1
		}
		return math.Log(math.Abs(a))
	case backend.MaxEntry:
		return math.Abs(a)
	}
	return power(a, f.exponent)
}

// add takes one more entry into a result.
func (f fold) add(result, coefficient, v float64) float64 {
	switch f.kind {
	case backend.MaxEntry:
		return max(result, coefficient*v)
	case backend.LogSum:
		return result + (coefficient + v)
	}
	return result + coefficient*v
}

// join combines the results of two parts of a row.
func (f fold) join(a, b float64) float64 {
	if f.kind == backend.MaxEntry {
		return max(a, b)
	}
	return a + b
}

func (f fold) joinLanes(v *kernel.Lanes) float64 {
	if f.kind == backend.MaxEntry {
		return max(v[0], v[1], v[2], v[3], v[4], v[5], v[6], v[7])
	}
	return (v[0] + v[1]) + (v[2] + v[3]) + ((v[4] + v[5]) + (v[6] + v[7]))
}

// row folds one compressed row.
func (f fold) row(positions []int32, values, src []float64) (result float64) {
	if f.kind == backend.Product {
		return dot(positions, values, src)
	}
	for k, a := range values {
		if a != 0 {
			result = f.add(result, f.coefficient(a), src[positions[k]])
		}
	}
	return result
}

// dot is apart from row so that its sum stays in a register.
func dot(positions []int32, values, src []float64) (sum float64) {
	for k, a := range values {
		if a != 0 {
			sum += a * src[positions[k]]
		}
	}
	return sum
}

// foldChunk sets dst as a kernel.Product does, for any fold.
func (b *state) foldChunk(w *worker, c *chunk, dst []kernel.Lanes) {
	f := b.pass.fold
	if f.kind == backend.Product {
		c.product(&c.Slices, b.pass.src, dst)
		return
	}
	w.slices = c.Slices
	for code, value := range c.Table {
		w.table[code] = f.coefficient(value)
	}
	if f.kind != backend.PowerSum || f.exponent != 0 && f.exponent != 1 {
		b.foldEntries(c, &w.table, dst)
		return
	}
	product := c.product
	switch {
	case c.Table != nil:
		w.slices.Table = w.table[:len(c.Table)]
	case c.Steps != nil:
		product = b.kernels.ProductShapedMasked
	case b.width > 1:
		product = b.kernels.ProductWideMasked
	default:
		product = b.kernels.ProductMasked
	}
	if f.exponent == 1 {
		w.slices.Keep = math.MaxInt64
	} else {
		w.slices.Put = math.Float64bits(1)
	}
	product(&w.slices, b.pass.src, dst)
}

// foldEntries is foldChunk an entry at a time, with the coefficients of a coded
// chunk in table.
func (b *state) foldEntries(c *chunk, table *[largeTable]float64, dst []kernel.Lanes) {
	f := b.pass.fold
	src, out := kernel.Flat(b.pass.src), kernel.Flat(dst)
	zero, width, k := int32(b.sides[b.pass.side.Other()].zero), b.width, 0
	var shaped [kernel.Width]int32
	// A logarithm is dear, and a lane often has the value that it last had.
	var last, coefficients kernel.Lanes
	clear(out[:len(c.Lengths)*kernel.Width*width])
	for slice, length := range c.Lengths {
		results := out[slice*kernel.Width*width:][:kernel.Width*width]
		for end := k + int(length); k < end; k++ {
			index, values := c.step(k, &shaped)
			for lane, j := range index {
				if j == zero {
					continue
				}
				if values == nil {
					coefficients[lane] = table[c.Codes[k][lane]]
				} else if values[lane] != last[lane] {
					last[lane], coefficients[lane] = values[lane], f.coefficient(values[lane])
				}
				if width == 1 {
					results[lane] = f.add(results[lane], coefficients[lane], src[j])
					continue
				}
				for member, v := range src[int(j)*width:][:width] {
					results[lane*width+member] = f.add(results[lane*width+member], coefficients[lane], v)
				}
			}
		}
	}
}

// foldPieces sets the partial results of a chunk of split rows.
func (b *state) foldPieces(w *worker, s *side, c *chunk) {
	b.foldChunk(w, c, w.buffer[:])
	lanes, f := kernel.Flat(w.buffer[:]), b.pass.fold
	for piece := range c.Lengths {
		for member := range b.width {
			var v kernel.Lanes
			for lane := range v {
				v[lane] = lanes[(piece*kernel.Width+lane)*b.width+member]
			}
			s.partial[(c.first+piece)*b.width+member] = f.joinLanes(&v)
		}
	}
}

// joinPieces sets dst to the results of a block of long rows.
func (b *state) joinPieces(s *side, block *block, dst []kernel.Lanes) {
	out, f, width := kernel.Flat(dst), b.pass.fold, b.width
	first := s.firstPiece[block.from*kernel.Width/width:]
	for row := range len(out) / width {
		for member := range width {
			result := 0.0
			for piece := first[row]; piece < first[row+1]; piece++ {
				result = f.join(result, s.partial[piece*width+member])
			}
			out[row*width+member] = result
		}
	}
}
