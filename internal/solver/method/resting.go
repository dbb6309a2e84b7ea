package method

import (
	"gonum.org/v1/gonum/floats"

	"github.com/pdlp/pdlp/internal/backend"
)

// Most columns soon come to rest on a bound, and most slack rows at y = 0. This file
// finds them.

const (
	// lineWork is what a row or a column costs an iteration, in nonzeros.
	lineWork = 4
	// longStep is a step so long that only a bound or a slack row stops it.
	longStep = 1e30
)

// share returns the part of an iteration's work that a submatrix has.
func (e *Engine) share(nonzeros, rowCount, columnCount float64) float64 {
	return (nonzeros + lineWork*(rowCount+columnCount)) / e.work()
}

func (e *Engine) work() float64 { return e.nonzeros + lineWork*(e.size[rows]+e.size[columns]) }

// movedShares estimates the share of what has moved since the anchor, for each member.
// That is seldom above the share that markMoving finds, and costs much less.
func (h *halpern) movedShares() (shares backend.Scalars, err error) {
	var moved [2]backend.Scalars
	h.subtract(h.scratch, h.Point.Z, h.anchor)
	for _, s := range sides {
		h.countNonzeros(h.scratch[s], &moved[s])
	}
	err = h.Sync()
	for i := range h.Members {
		n, m := moved[columns][i], moved[rows][i]
		shares[i] = h.share(h.nonzeros*n/h.size[columns]*m/h.size[rows], m, n)
	}
	return shares, err
}

// countNonzeros sets each entry of v that is not 0 to 1, and queues their number.
func (e *Engine) countNonzeros(v backend.Vector, out *backend.Scalars) {
	e.apply(backend.Divide, v, v, v)
	e.Inner(backend.Inner{A: v, C: v}, out)
}

// markMoving sets keep to 1 for the rows and columns that may soon move from Point, and to 0
// for the rest. It returns each member's share of the work.
//
// An entry rests if no step would move it, even if its product changed in either direction
// by the member's Margin times what expectChange gives.
func (h *halpern) markMoving(keep backend.Pair, members backend.Mask) (shares backend.Scalars, err error) {
	z, change, other := h.Point.Z, keep, h.scratch
	if err := h.expectChange(change, members); err != nil {
		return shares, err
	}
	var kept [2]backend.Scalars
	for _, s := range sides {
		for k, v := range [2]backend.Vector{other[s], keep[s]} {
			margins := h.scalars(func(m *Member) float64 { return float64(2*k-1) * m.WorkingSet.Margin })
			h.combine(v, backend.All(1), h.Point.Product[s], margins, change[s])
			if h.step(v, z[s], v, backend.All(longStep)); s == columns {
				h.mix(v, 1, v, -1, z[s])
			}
			h.power(v, v, 1)
		}
		h.mix(keep[s], 1, keep[s], 1, other[s])
		// A row can be left out only with y = 0.
		if s == rows {
			h.power(other[s], z[s], 1)
			h.mix(keep[s], 1, keep[s], 1, other[s])
		}
		h.countNonzeros(keep[s], &kept[s])
	}
	var nonzeros backend.Scalars
	h.MatVec(backend.MatVec{Kind: backend.PowerSum, Dst: other[rows], Src: keep[columns]})
	h.charge(1, members)
	h.Inner(backend.Inner{A: keep[rows], C: other[rows]}, &nonzeros)
	err = h.Sync()
	for i := range h.Members {
		shares[i] = h.share(nonzeros[i], kept[rows][i], kept[columns][i])
	}
	return shares, err
}

// expectChange sets change to how far each entry of Aᵀy and Ax has changed since the anchor,
// plus the mean of that in the scaled model. Without the mean, an entry that stood still
// by chance would be left out, as would an idle equality that its columns then break.
func (h *halpern) expectChange(change backend.Pair, members backend.Mask) error {
	unit, scaled := h.preconditioner.unit, h.scratch
	h.subtract(h.scratch, h.Point.Z, h.anchor)
	h.complete(backend.Point{Z: h.scratch, Product: change}, members)
	var means [2]backend.Scalars
	for _, s := range sides {
		h.power(change[s], change[s], 1)
		h.apply(backend.Divide, scaled[s], change[s], unit[s])
		h.apply(backend.Divide, scaled[s], scaled[s], unit[s])
		h.Inner(backend.Inner{A: scaled[s], C: unit[s]}, &means[s])
	}
	err := h.Sync()
	for _, s := range sides {
		floats.Scale(1/h.size[s], means[s][:])
		h.combine(change[s], backend.All(1), change[s], means[s], unit[s])
	}
	return err
}
