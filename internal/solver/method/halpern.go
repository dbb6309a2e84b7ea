package method

import (
	"math"

	"github.com/pdlp/pdlp/internal/backend"
)

// halpern is z ← w(2T(z) − z) + (1 − w)z⁰, where T is a PDHG step and z⁰ the
// anchor. Most steps run in a backend's fused block. The two whose residual
// T(z) − z is needed, the first after a restart and the last before a check,
// are made of separate operations here.
type halpern struct {
	*Engine
	// z is (x̄, y), as in backend.Halpern.
	z backend.Pair
	// From an unfused step until it is measured, before holds the point that it
	// started from, and products holds (Aᵀy, Ax̄).
	before, products backend.Pair
	// fresh is the members for which the block under way is the first since a restart.
	fresh backend.Mask

	first, last residual
	moved       [2]backend.Scalars
}

// residual holds the terms of the norm of T(z) − z.
type residual struct {
	move        [2]backend.Scalars
	interaction backend.Scalars
}

// norm is the one in which T does not expand.
func (r *residual) norm(i int, m *Member, interaction float64) float64 {
	return math.Sqrt(max(0, m.squaredNorm(r.move[columns][i], r.move[rows][i])+2*m.Stepper.StepSize*interaction))
}

func newHalpern(e *Engine, vectors *backend.Vectors) *halpern {
	return &halpern{Engine: e, z: vectors.NewPair(), before: e.spare, products: e.scratch}
}

func (h *halpern) state() []backend.Vector { return h.z[:] }

func (h *halpern) points() int { return 1 }

func (h *halpern) start(members backend.Mask) { h.copyPair(h.z, h.anchor, members) }

func (h *halpern) resume(members backend.Mask) {
	h.copyPair(h.Point.Z, h.anchor, members)
	h.multiply(h.Point.Product[rows], h.Point.Z[columns], 0)
}

// Checks come about every thirtieth of the iterations so far. Few distinct lengths
// let a GPU reuse its graphs, and a batch checks less often, as its steps are cheap.
var halpernIntervals = []int{20, 40, 80, 120, 200}

const leastBatchInterval = 40

func (h *halpern) interval(m *Member) int {
	steps := halpernIntervals[0]
	for _, longer := range halpernIntervals {
		if 30*longer <= m.Iterations {
			steps = longer
		}
	}
	if len(h.Members) > 1 {
		return max(steps, leastBatchInterval)
	}
	return steps
}

func (h *halpern) takeSteps(block Block) error {
	steps, members := block.Steps, block.Members
	h.fresh = 0
	for i := range Each(members) {
		if h.Members[i].SinceRestart == 0 {
			h.fresh |= 1 << i
		}
	}
	point := h.Point
	if h.fresh != 0 && steps > 1 {
		steps--
		h.unfusedStep(&h.first, members)
		// The anchor's Ax is still there, and Ax̄ − Ax⁰ is twice AΔx.
		h.Inner(backend.Inner{A: point.Z[rows], B: h.before[rows], C: h.products[rows], D: point.Product[rows]}, &h.first.interaction)
	}
	if steps > 1 {
		lengths := h.lengths()
		h.count(members, h.Halpern(backend.Halpern{
			Steps: steps - 1, State: h.z, Anchor: h.anchor, Tau: lengths[columns], Sigma: lengths[rows], Hurry: block.Hurry,
			SinceRestart: h.scalars(func(m *Member) float64 { return float64(m.SinceRestart) }),
		}))
	}
	h.unfusedStep(&h.last, members)
	return nil
}

func (h *halpern) measure(block Block) error {
	point, members := h.Point, block.Members
	h.complete(point, members)
	h.Inner(backend.Inner{A: point.Z[columns], B: h.before[columns], C: point.Product[columns], D: h.products[columns]}, &h.last.interaction)
	h.measurePoint(point, members, &h.sums)
	h.measureRay(block, h.before, point.Z)
	if h.preconditioner != nil {
		h.preconditioner.measure()
	} else {
		h.distances(point.Z, h.anchor, &h.moved)
	}
	if err := h.Sync(); err != nil {
		return err
	}
	for i := range Each(members) {
		m := &h.Members[i]
		if m.SinceRestart == 1 {
			m.FirstProgress = h.last.norm(i, m, h.last.interaction[i])
		} else if h.fresh.Has(i) {
			m.FirstProgress = h.first.norm(i, m, h.first.interaction[i]/2)
		}
		h.Checks[i] = h.check(i, &h.sums, point.Z)
	}
	h.keepBest(point.Z, members)
	return nil
}

// unfusedStep takes one step, and leaves T(z) in Point.Z.
func (h *halpern) unfusedStep(r *residual, members backend.Mask) {
	next, lengths := h.Point.Z, h.lengths()
	h.towardsAnchor(h.before[columns], h.z[columns])
	h.copy(h.before[rows], h.z[rows], everyone)
	for _, s := range sides {
		h.multiply(h.products[s], h.z[s.Other()], 0)
		h.step(next[s], h.before[s], h.products[s], lengths[s])
		h.mix(h.z[s], 2, next[s], -1, h.before[s])
	}
	h.count(members, 1)
	h.towardsAnchor(h.z[rows], h.z[rows])
	h.distances(next, h.before, &r.move)
}

// towardsAnchor sets dst to z⁰ + w(v − z⁰), with w = k/(k+1).
func (h *halpern) towardsAnchor(dst, v backend.Vector) {
	anchor := h.anchor[v.Side]
	h.mix(dst, 1, v, -1, anchor)
	h.combine(dst, backend.All(1), anchor, h.scalars(func(m *Member) float64 { return float64(m.SinceRestart) / float64(m.SinceRestart+1) }), dst)
}

func (h *halpern) count(members backend.Mask, steps int) {
	for i := range Each(members) {
		h.Members[i].took(steps)
	}
	h.charge(2*steps, members)
}

func (h *halpern) restart(members backend.Mask) (due backend.Mask, _ error) {
	for i := range Each(members) {
		m := &h.Members[i]
		if h.settings.due(m, h.last.norm(i, m, h.last.interaction[i])) {
			h.settings.updateWeight(m, h.Checks[i].Errors, h.move(i, columns), h.move(i, rows))
			m.restarted()
			due |= 1 << i
		}
	}
	if h.preconditioner != nil {
		h.preconditioner.adapt(due)
	}
	h.copyPair(h.anchor, h.Point.Z, due)
	h.copyPair(h.z, h.Point.Z, due)
	return due, nil
}

// roundingFloor is the share of a point's size below which a move is mostly
// rounding error. Among such moves the weight tends to the ratio of the sizes of
// y and x, which loses the least precision.
const roundingFloor = 1e-9

// move returns how far one side has moved from the anchor. In the metric that
// the moves themselves give, the two distances have the ratio of the mean moves.
func (h *halpern) move(member int, s backend.Side) float64 {
	if h.preconditioner != nil {
		return h.preconditioner.meanMove(member, s) + roundingFloor*h.preconditioner.meanSize(member, s)
	}
	return math.Sqrt(h.moved[s][member])
}
