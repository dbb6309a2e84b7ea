package cpu

import (
	"github.com/pdlp/pdlp/cpu/internal/kernel"
	"github.com/pdlp/pdlp/internal/backend"
)

// fused runs several kernels on a block while it is in the cache. The worker comes
// with the model's vectors, the pass's scalars, and its product in B.
type fused interface {
	run(b *state, w *worker, block *block)
}

// fusedPasses has a place for each kind, so that none is allocated.
type fusedPasses struct {
	step       stepPass
	check      checkPass
	violations violationsPass
	restart    restartPass
	metric     metricPass
}

// operands is the vectors of one kernel, cut to a block.
type operands struct{ dst, a, b, c, d []kernel.Lanes }

// apply runs a kernel of a fused pass, and puts its first sums in kept.
func (w *worker) apply(run func(*kernel.Operands), o operands, kept []kernel.Lanes) {
	w.Dst, w.A, w.B, w.C, w.D = o.dst, o.a, o.b, o.c, o.d
	clear(w.Sums[:len(kept)])
	run(&w.Operands)
	copy(kept, w.Sums[:])
}

// interaction sums move·(product − old).
func (b *state) interaction(w *worker, move, product, old, kept []kernel.Lanes) {
	metric := w.Metric
	w.Metric = ones
	w.apply(b.kernels.Inner, operands{a: move, b: zeros[:w.Groups], c: product, d: old}, kept)
	w.Metric = metric
}

// output returns a block's part of v, or if that is nil of the worker's spare space.
func (b *block) output(v []kernel.Lanes, spare *[blockGroups]kernel.Lanes) []kernel.Lanes {
	if v == nil {
		return spare[:b.to-b.from]
	}
	return b.of(v)
}

// assign copies a block for some members.
func (b *state) assign(dst, src []kernel.Lanes, members backend.Mask) {
	if everyone := backend.Mask(1)<<b.width - 1; members&everyone == everyone {
		copy(dst, src)
	} else {
		copyMembers(dst, src, members&everyone)
	}
}

// magnitudes is the product with |A|.
var magnitudes = fold{kind: backend.PowerSum, exponent: 1}

func allLanes(v float64) kernel.Lanes { return kernel.Lanes{v, v, v, v, v, v, v, v} }
