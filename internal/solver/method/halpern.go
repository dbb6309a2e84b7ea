package method

import (
	"math"

	"github.com/pdlp/pdlp/internal/backend"
)

// halpern is z ← w(2T(z) − z) + (1 − w)z⁰, where T is a PDHG step and z⁰ the
// anchor. Two steps measure the residual T(z) − z: the first after a restart, and
// the last before a check.
type halpern struct {
	*Engine
	// z is (x̄, y), as in backend.Halpern.
	z backend.Pair
	// lastMove holds T(z) − z from the last step until the check's ray takes its place.
	lastMove backend.Pair
	// fresh is the members for which the block under way is the first since a restart.
	fresh backend.Mask

	// restriction is nil unless the members have working sets and it has been built.
	restriction *restriction
	// onSet says that the last block ran there, and restarted is the members that it restarted.
	onSet     bool
	restarted backend.Mask

	first, last backend.StepSums
	checked     backend.CheckSums
	// moved is the squared distance from the anchor, if the metric is fixed.
	moved [2]backend.Scalars
}

// residualNorm is the norm in which T does not expand. The interaction is ΔyᵀAΔx.
func residualNorm(step *backend.StepSums, i int, m *Member, interaction float64) float64 {
	return math.Sqrt(max(0, m.squaredNorm(step.Move[columns][i], step.Move[rows][i])+2*m.Stepper.StepSize*interaction))
}

// progress is the norm of the last step's residual.
func (h *halpern) progress(i int) float64 {
	return residualNorm(&h.last, i, &h.Members[i], h.checked.Interaction[i])
}

func newHalpern(e *Engine, vectors *backend.Vectors) *halpern {
	return &halpern{Engine: e, z: vectors.NewPair(), lastMove: e.RayCandidate()}
}

func (h *halpern) state() []backend.Vector { return h.z[:] }

func (h *halpern) checkPasses(m *Member) int {
	passes := 3 // the point, a ray and a new metric
	if m.Target.Strict {
		passes++
	}
	if h.maySelect() {
		passes += 4 // the whole model's point and strict errors, and the choice of a set
	}
	return passes
}

func (h *halpern) start(members backend.Mask) { h.copyPair(h.z, h.anchor, members) }

func (h *halpern) resume(members backend.Mask) {
	h.copyPair(h.Point.Z, h.anchor, members)
	h.multiply(h.Point.Product[rows], h.Point.Z[columns], 0)
}

// Checks come about every thirtieth of the iterations so far. Few distinct lengths
// let a GPU reuse its graphs, and a batch checks less often, as its steps are cheap.
var halpernIntervals = []int{20, 40, 80, 120, 200}

const leastBatchInterval = 40

func (h *halpern) checkInterval(m *Member) int {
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

// stepToCheck takes the steps from one check to the next.
func (h *halpern) stepToCheck(block Block) {
	steps, members := block.Steps, block.Members
	h.fresh = 0
	for i := range Each(members) {
		if h.Members[i].SinceRestart == 0 {
			h.fresh |= 1 << i
		}
	}
	if h.fresh != 0 && steps > 1 {
		steps--
		// The anchor's Ax is still there.
		h.measuredStep(backend.MeasuredStep{AX: h.Point.Product[rows]}, members, &h.first)
	}
	if steps > 1 {
		lengths := h.lengths()
		h.count(members, h.Halpern(backend.Halpern{
			Steps: steps - 1, State: h.z, Anchor: h.anchor, Tau: lengths[columns], Sigma: lengths[rows], Hurry: block.Hurry,
			SinceRestart: h.sinceRestart(),
		}))
	}
	last := backend.MeasuredStep{Next: h.Point.Z, Move: h.lastMove, ATY: h.Point.Product[columns]}
	if block.Ray != LastMove {
		last.Move[rows] = backend.None
	}
	h.measuredStep(last, members, &h.last)
}

// measuredStep takes a step whose outputs op names.
func (h *halpern) measuredStep(op backend.MeasuredStep, members backend.Mask, out *backend.StepSums) {
	lengths := h.lengths()
	op.State, op.Anchor, op.SinceRestart, op.Tau, op.Sigma = h.z, h.anchor, h.sinceRestart(), lengths[columns], lengths[rows]
	h.MeasuredStep(op, out)
	h.count(members, 1)
}

func (h *halpern) sinceRestart() backend.Scalars {
	return h.scalars(func(m *Member) float64 { return float64(m.SinceRestart) })
}

func (h *halpern) measure(block Block) error {
	if h.onSet = h.restriction != nil; h.onSet {
		return h.measureWhole(block)
	}
	h.queueCheck(block.Members)
	h.measureRay(block, h.Point.Z)
	err := h.finishCheck(block.Members)
	h.keepBest(h.Point.Z, block.Members)
	return err
}

func (h *halpern) queueCheck(members backend.Mask) {
	point := h.Point
	check := backend.Check{Point: point, Move: h.lastMove[columns], Anchor: h.anchor, Strict: h.strict(members), Scratch: h.scratch}
	if h.preconditioner != nil {
		check.Unit = h.preconditioner.unit
	} else {
		h.distances(point.Z, h.anchor, &h.moved)
	}
	h.Check(check, &h.checked)
	h.charge(2, members)
}

// finishCheck finishes the queue, and sets Checks.
func (h *halpern) finishCheck(members backend.Mask) error {
	if err := h.Sync(); err != nil {
		return err
	}
	for i := range Each(members) {
		m := &h.Members[i]
		if m.SinceRestart == 1 {
			m.FirstProgress = h.progress(i)
		} else if h.fresh.Has(i) {
			// Ax̄ − Ax⁰ is twice AΔx.
			m.FirstProgress = residualNorm(&h.first, i, m, h.first.Interaction[i]/2)
		}
		h.Checks[i] = h.check(i, &h.checked.PointSums, h.Point.Z)
	}
	return nil
}

func (h *halpern) count(members backend.Mask, steps int) {
	for i := range Each(members) {
		h.Members[i].took(steps)
	}
	h.charge(2*steps, members)
}

func (h *halpern) restart(members backend.Mask) (backend.Mask, error) {
	if h.onSet {
		return h.restarted & members, nil
	}
	if h.tryIsDue(members) {
		share, err := h.choose(h.spare, members, 0)
		if err != nil {
			return 0, err
		}
		if share > 0 {
			h.restartDue(members, members)
			h.adopt(h.spare, members, share)
			return members, nil
		}
	}
	return h.restartDue(members, 0), nil
}

// restartDue restarts those members that are due or forced, and returns them.
func (h *halpern) restartDue(members, forced backend.Mask) (due backend.Mask) {
	for i := range Each(members) {
		m := &h.Members[i]
		if h.settings.due(m, h.progress(i)) || forced.Has(i) {
			h.settings.updateWeight(m, h.Checks[i].Errors, h.move(i, columns), h.move(i, rows))
			m.restarted()
			due |= 1 << i
		}
	}
	switch restart := (backend.Restart{Members: due, Z: h.Point.Z, State: h.z, Anchor: h.anchor}); {
	case due == 0:
	case h.preconditioner != nil:
		h.preconditioner.adapt(restart, &h.checked.Moved)
	default:
		h.Backend.Restart(restart)
	}
	return due
}

// roundingFloor is the share of a point's size below which a move is mostly
// rounding error. Among such moves the weight tends to the ratio of the sizes of
// y and x, which loses the least precision.
const roundingFloor = 1e-9

// move returns how far one side has moved from the anchor. In the metric that
// the moves themselves give, the two distances have the ratio of the mean moves.
func (h *halpern) move(member int, s backend.Side) float64 {
	if p := h.preconditioner; p != nil {
		return p.mean(&h.checked.Moved, member, s) + roundingFloor*p.mean(&h.checked.Size, member, s)
	}
	return math.Sqrt(h.moved[s][member])
}
