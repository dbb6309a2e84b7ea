package cpu

import (
	"math"

	"github.com/pdlp/pdlp/cpu/internal/kernel"
	"github.com/pdlp/pdlp/internal/backend"
)

func (b *state) Elementwise(op backend.Elementwise) {
	everyone := backend.Mask(1)<<b.width - 1
	if b.err != nil || op.Skip&everyone == everyone {
		return
	}
	b.pass = pass{
		side: op.Dst.Side, kernel: b.mapKernel(&op),
		dst: b.vector(op.Dst), a: b.vector(op.A), b: b.vector(op.B),
		alpha: b.lanes(&op.Alpha), beta: b.lanes(&op.Beta), skip: op.Skip & everyone,
	}
	b.run()
	b.changed(op.Dst)
}

// mapKernel takes plain Go for the maps that serve only set-up.
func (b *state) mapKernel(op *backend.Elementwise) func(*kernel.Operands) {
	switch op.Kind {
	case backend.Fill:
		return mapFill
	case backend.Copy:
		return mapCopy
	case backend.Combine:
		return b.kernels.Combine
	case backend.Multiply:
		return b.kernels.Multiply
	case backend.Divide:
		return b.kernels.Divide
	case backend.Power:
		if b.lanes(&op.Alpha) == ones.Values[0] {
			return b.kernels.Abs
		}
		return mapPower
	case backend.Exp:
		return mapExp
	case backend.Clamp:
		return b.kernels.Clamp
	case backend.Room:
		return b.kernels.Room
	case backend.Project:
		return [2]func(*kernel.Operands){mapProject, b.kernels.Cone[backend.Rows]}[op.Dst.Side]
	case backend.Cone:
		return b.kernels.Cone[op.Dst.Side]
	}
	return b.kernels.Step[op.Dst.Side]
}

// each sets Dst to f of the group, the lane and the entry of A.
func each(o *kernel.Operands, f func(g, l int, a float64) float64) {
	for g := range o.Groups {
		dst := &o.Dst[g]
		for l, a := range &o.A[g] {
			dst[l] = f(g, l, a)
		}
	}
}

func mapFill(o *kernel.Operands) {
	for g := range o.Dst {
		o.Dst[g] = o.Alpha
	}
}

func mapCopy(o *kernel.Operands) { copy(o.Dst, o.A) }

func mapPower(o *kernel.Operands) {
	each(o, func(_, l int, a float64) float64 { return power(a, o.Alpha[l]) })
}

// power returns |a|^exponent, quickly for the exponents of scaling.
func power(a, exponent float64) float64 {
	switch exponent {
	case 0:
		return 1
	case 0.5:
		return math.Sqrt(math.Abs(a))
	case 1:
		return math.Abs(a)
	case 2:
		return a * a
	}
	return math.Pow(math.Abs(a), exponent)
}

func mapExp(o *kernel.Operands) {
	each(o, func(_, l int, a float64) float64 { return math.Exp(o.Alpha[l] * a) })
}

func mapProject(o *kernel.Operands) {
	each(o, func(g, l int, a float64) float64 { return min(max(a, o.Lower.At(g)[l]), o.Upper.At(g)[l]) })
}
