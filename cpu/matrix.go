package cpu

import "github.com/pdlp/pdlp/cpu/internal/kernel"

// matrix is A or Aᵀ, cut into chunks: the tasks of a product. The cuts depend
// on the matrix alone, which fixes the order of every sum.
type matrix struct {
	// splitRows holds the long rows, in pieces. Each piece is a slice whose lanes
	// take its entries in turn.
	splitRows []chunk
	// firstPiece[i] is the first piece of the long row at position i, and
	// partial holds each piece's result for each member.
	firstPiece []int
	partial    []float64

	// blocks covers the side's groups. The first longBlocks hold the long rows,
	// and each of the others has a chunk.
	blocks     []block
	longBlocks int

	// gather is nil unless the operand's entries are gathered before a product.
	gather []gatherRound
}

type chunk struct {
	kernel.Slices
	product kernel.Product
	// first is the chunk's first piece if it holds split rows, or else its first position.
	first int
}

// step returns the positions of step k, in shaped if need be, and its values
// unless they are coded.
func (c *chunk) step(k int, shaped *[kernel.Width]int32) (*[kernel.Width]int32, *kernel.Lanes) {
	switch {
	case c.Table != nil:
		return &c.Index[k], nil
	case c.Steps == nil:
		return &c.Index[k], &c.Values[k]
	}
	step := c.Steps[k]
	for lane, offset := range &c.Shapes[step.Shape] {
		shaped[lane] = step.Base + offset
	}
	return shaped, &c.Values[step.Values]
}

// block is a run of groups whose product fits a worker's buffer.
type block struct {
	chunk
	from, to int
	// model holds the model's vectors, by index.
	model [modelVectors]kernel.Stream
	// uniform has the group that stands for all, where one does.
	uniform [modelVectors][1]kernel.Lanes
	sums    [mostSums]kernel.Lanes
}

// blockGroups is the most groups in a block. Their product stays in the first
// level of cache until the kernel has used it.
const blockGroups = 128
