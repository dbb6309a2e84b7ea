package cpu

import (
	"slices"

	"github.com/pdlp/pdlp/cpu/internal/kernel"
	"github.com/pdlp/pdlp/internal/aligned"
	"github.com/pdlp/pdlp/internal/backend"
	"github.com/pdlp/pdlp/lp"
)

// ranks is the backend's part in a distributed solve.
type ranks struct {
	backend.Exchange
	borders [2]border
	reduced [mostSums]float64
}

// border is what crosses to and from other ranks on one side.
type border struct {
	// copies is the first rows of Send that pass one entry through, and send the
	// rest. Both have positions in place of entries.
	copies   []int32
	send     lp.Matrix
	outgoing []float64
	// ghosts lies in the state's operand.
	ghosts []float64
}

func newRanks(b *state, spec backend.Spec) *ranks {
	r := &ranks{Exchange: spec.Ranks.Exchange}
	for s, send := range spec.Ranks.Send {
		order, border := &b.sides[s].order, &r.borders[s]
		positions := make([]int32, send.Nonzeros())
		for k, entry := range send.ColIndex {
			positions[k] = order.position[entry]
		}
		copies := 0
		for copies < send.Rows && rowLength(send, copies) == 1 && send.Values[copies] == 1 {
			copies++
		}
		border.copies = positions[:copies]
		border.send = lp.Matrix{
			Rows: send.Rows - copies, RowStart: slices.Clone(send.RowStart[copies:]),
			ColIndex: positions[copies:], Values: slices.Clone(send.Values[copies:]),
		}
		for i := range border.send.RowStart {
			border.send.RowStart[i] -= int64(copies)
		}
		border.outgoing = aligned.Allocate[float64](send.Rows)
		border.ghosts = kernel.Flat(b.operand)[order.firstGhost():][:order.ghosts]
	}
	return r
}

// share sends what others need of src, and receives its ghosts.
func (r *ranks) share(side backend.Side, src []kernel.Lanes, f fold) error {
	border := &r.borders[side]
	flat := kernel.Flat(src)
	copies, shares := border.outgoing[:len(border.copies)], border.outgoing[len(border.copies):]
	for k, position := range border.copies {
		copies[k] = flat[position]
	}
	for i := range shares {
		positions, values := border.send.Row(i)
		shares[i] = f.row(positions, values, flat)
	}
	return r.Share(side, border.outgoing, border.ghosts)
}

// reduce combines count totals over the ranks: first the sums, then the maxima.
func (r *ranks) reduce(t *totals, sums, count int) error {
	for k := range count {
		r.reduced[k] = t[k][0]
	}
	err := r.Reduce(r.reduced[:sums], r.reduced[sums:count])
	for k := range count {
		t[k][0] = r.reduced[k]
	}
	return err
}
