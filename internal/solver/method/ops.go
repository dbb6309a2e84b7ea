package method

import (
	"iter"
	"math/bits"

	"github.com/pdlp/pdlp/internal/backend"
)

const (
	columns = backend.Columns
	rows    = backend.Rows
	// everyone is the set of all members.
	everyone = ^backend.Mask(0)
)

var sides = [2]backend.Side{columns, rows}

// Each yields the members of a set.
func Each(members backend.Mask) iter.Seq[int] {
	return func(yield func(int) bool) {
		for left := uint32(members); left != 0; left &= left - 1 {
			if !yield(bits.TrailingZeros32(left)) {
				return
			}
		}
	}
}

// scalars returns f of each member.
func (e *Engine) scalars(f func(*Member) float64) (s backend.Scalars) {
	for i := range e.Members {
		s[i] = f(&e.Members[i])
	}
	return s
}

// lengths returns τ and σ, by side.
func (e *Engine) lengths() [2]backend.Scalars {
	return [2]backend.Scalars{e.scalars((*Member).tau), e.scalars((*Member).sigma)}
}

func (e *Engine) fill(dst backend.Vector, value float64, members backend.Mask) {
	e.Elementwise(backend.Elementwise{Kind: backend.Fill, Dst: dst, Alpha: backend.All(value), Skip: ^members})
}

func (e *Engine) copy(dst, src backend.Vector, members backend.Mask) {
	e.Elementwise(backend.Elementwise{Kind: backend.Copy, Dst: dst, A: src, Skip: ^members})
}

func (e *Engine) copyPair(dst, src backend.Pair, members backend.Mask) {
	if members != 0 {
		e.copy(dst[columns], src[columns], members)
		e.copy(dst[rows], src[rows], members)
	}
}

// combine sets dst to αa + βb.
func (e *Engine) combine(dst backend.Vector, alpha backend.Scalars, a backend.Vector, beta backend.Scalars, b backend.Vector) {
	e.Elementwise(backend.Elementwise{Kind: backend.Combine, Dst: dst, A: a, B: b, Alpha: alpha, Beta: beta})
}

// mix is combine with the same factors for every member.
func (e *Engine) mix(dst backend.Vector, alpha float64, a backend.Vector, beta float64, b backend.Vector) {
	e.combine(dst, backend.All(alpha), a, backend.All(beta), b)
}

func (e *Engine) subtract(dst, a, b backend.Pair) {
	for _, s := range sides {
		e.mix(dst[s], 1, a[s], -1, b[s])
	}
}

// apply is a map with no scalars.
func (e *Engine) apply(kind backend.ElementwiseKind, dst, a, b backend.Vector) {
	e.Elementwise(backend.Elementwise{Kind: kind, Dst: dst, A: a, B: b})
}

func (e *Engine) power(dst, a backend.Vector, exponent float64) {
	e.Elementwise(backend.Elementwise{Kind: backend.Power, Dst: dst, A: a, Alpha: backend.All(exponent)})
}

// step sets dst to half of a PDHG step from z.
func (e *Engine) step(dst, z, product backend.Vector, length backend.Scalars) {
	e.Elementwise(backend.Elementwise{Kind: backend.Step, Dst: dst, A: z, B: product, Alpha: length})
}

// multiply sets dst to Ax or Aᵀy, and charges the members for it.
func (e *Engine) multiply(dst, src backend.Vector, members backend.Mask) {
	e.MatVec(backend.MatVec{Kind: backend.Product, Dst: dst, Src: src})
	e.charge(1, members)
}

// complete computes the products of a point.
func (e *Engine) complete(z backend.Point, members backend.Mask) {
	e.multiply(z.Product[columns], z.Z[rows], members)
	e.multiply(z.Product[rows], z.Z[columns], members)
}

func (e *Engine) charge(products int, members backend.Mask) {
	for i := range Each(members & e.all()) {
		e.Members[i].Work.Products += products
	}
}

func (e *Engine) all() backend.Mask { return everyone >> (backend.MaxWidth - len(e.Members)) }

// distance queues the squared distance between two vectors, in the metric.
func (e *Engine) distance(a, b backend.Vector, out *backend.Scalars) {
	e.Inner(backend.Inner{A: a, B: b, C: a, D: b, Weight: backend.OverMetric}, out)
}

// distances is distance on each side.
func (e *Engine) distances(a, b backend.Pair, out *[2]backend.Scalars) {
	for _, s := range sides {
		e.distance(a[s], b[s], &out[s])
	}
}
