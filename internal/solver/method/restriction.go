package method

import (
	"cmp"
	"math"

	"github.com/pdlp/pdlp/internal/backend"
	"github.com/pdlp/pdlp/internal/solver/termination"
)

// restriction is the smaller problem of the members' working sets together. A block takes
// its steps there, with checks and restarts of its own. Then the state goes back, and the
// whole model is checked. So between blocks it is only a cache, and no caller knows of it.
type restriction struct {
	backend.Restricted
	// constants is the objective of the columns that are left out.
	constants backend.Scalars
}

const (
	// A block on a set does the work of blockWork whole iterations, as its whole check costs
	// about four. But the set may be wrong, so the block is at most a share of the iterations
	// so far: a larger one if the set is Calm.
	blockWork, blockShare, calmBlockShare = 30, 0.2, 0.6
	// A set is too small once what is left out has strayStep of the whole step, in squares.
	// Below calmStep it is Calm, and below noStep what is left out is rounding error.
	strayStep, calmStep, noStep = 0.5, 0.01, 1e-6
	// innerCheckPasses is those of a check's point, its strict errors and a new metric. A
	// block counts them as steps, so that a limit on passes holds.
	innerCheckPasses = 3
)

func (h *halpern) interval(m *Member) int {
	steps, set := h.checkInterval(m), &m.WorkingSet
	if set.Share == 0 {
		return steps
	}
	share := blockShare
	if set.Calm {
		share = calmBlockShare
	}
	checks := max(1, int(min(blockWork/set.Share, share*float64(m.Iterations)))/steps)
	return checks*(steps+innerCheckPasses) - innerCheckPasses
}

// takeSteps takes a block on the working sets if every member has one, and else on the whole.
func (h *halpern) takeSteps(block Block) error {
	if err := h.restrict(block.Members); err != nil {
		return err
	}
	if h.restriction == nil {
		h.stepToCheck(block)
		return nil
	}
	defer h.enter()()
	left := block.Steps
	for i := range Each(block.Members) {
		block.Steps = min(block.Steps, h.checkInterval(&h.Members[i]))
	}
	for h.restarted = 0; ; h.restarted |= h.restartDue(block.Members, 0) {
		h.stepToCheck(block)
		h.queueCheck(block.Members)
		if err := h.finishCheck(block.Members); err != nil {
			return err
		}
		left -= block.Steps + innerCheckPasses
		if left < block.Steps || h.anyEnded(block.Members) || block.Hurry != nil && block.Hurry() {
			return nil
		}
	}
}

// anyEnded reports whether some member has solved the problem in hand, or has overflowed.
func (h *halpern) anyEnded(members backend.Mask) bool {
	for i := range Each(members) {
		if score := h.Checks[i].Score; score <= h.goalScore(i) || math.IsInf(score, 1) {
			return true
		}
	}
	return false
}

func (h *halpern) goalScore(member int) float64 {
	if h.Members[member].Target.Goal != termination.Optimality {
		return h.rules.PolishTolerance()
	}
	return h.rules.Tolerance
}

// enter turns the engine to the restricted problem, and returns the way back.
func (h *halpern) enter() (leave func()) {
	whole := h.Backend
	h.Backend, h.leftOut = h.restriction, h.restriction.constants
	return func() { h.Backend, h.leftOut = whole, backend.Scalars{} }
}

// restrict makes sure of a restriction if every member has a working set. Otherwise, or if
// the backend declines, it gives up those that there are.
func (h *halpern) restrict(members backend.Mask) error {
	var with backend.Mask
	for i := range Each(members) {
		if h.Members[i].WorkingSet.Share > 0 {
			with |= 1 << i
		}
	}
	if with == 0 || h.restriction != nil {
		return nil
	}
	if with == members {
		h.fill(h.MoveEstimate[columns], 0, ^members)
		h.fill(h.MoveEstimate[rows], 0, ^members)
		if child := h.Restrict(h.MoveEstimate); child != nil {
			return h.build(child)
		}
	}
	h.widen(with)
	h.resume(everyone)
	return nil
}

// build gives a new backend the restricted problem. The columns that are left out stay
// where they are, so they shift the rows' bounds and the objective.
func (h *halpern) build(child backend.Restricted) error {
	h.restriction = &restriction{Restricted: child}
	fixed := h.scratch
	h.copy(fixed[columns], h.anchor[columns], everyone)
	child.Scatter(fixed[columns]) // zeros
	h.multiply(fixed[rows], fixed[columns], 0)
	h.Inner(backend.Inner{A: backend.Cost, C: fixed[columns]}, &h.restriction.constants)
	child.Gather(backend.ColLower, backend.ColUpper, backend.Cost, backend.RowLower, backend.RowUpper, fixed[rows])
	for _, pair := range []backend.Pair{h.z, h.anchor, h.MoveEstimate, h.preconditioner.unit} {
		child.Gather(pair[:]...)
	}
	err := h.Sync()
	defer h.enter()()
	h.mix(backend.RowLower, 1, backend.RowLower, -1, fixed[rows])
	h.mix(backend.RowUpper, 1, backend.RowUpper, -1, fixed[rows])
	h.preconditioner.raiseEstimates(everyone)
	h.preconditioner.deriveFromEstimates(everyone)
	h.resume(everyone)
	return err
}

func (h *halpern) release() {
	if h.restriction != nil {
		_ = h.restriction.Close() // The parent's next Sync reports a failure.
		h.restriction = nil
	}
}

// measureWhole ends a block on the working sets. It checks the whole model, restarts the
// members that are due, and brings the state back.
func (h *halpern) measureWhole(block Block) error {
	r, members, point := h.restriction, block.Members, h.Point.Z
	tooSmall, err := h.checkWhole(block)
	if err != nil {
		return err
	}
	h.keepBest(point, members)

	// The whole model's anchor is still that of the block's start, and its z is out of date.
	var share float64
	var forced backend.Mask
	keep := h.z
	if tooSmall != 0 || h.tryIsDue(members) {
		if share, err = h.choose(keep, members, tooSmall); share > 0 {
			forced = members
		} else {
			h.copyPair(h.z, point, everyone)
		}
	}
	leave := h.enter()
	h.restarted |= h.restartDue(members, forced)
	leave()
	r.Scatter(h.MoveEstimate[:]...)
	if share == 0 {
		r.Scatter(h.z[columns], h.z[rows], h.anchor[columns], h.anchor[rows])
	} else {
		h.adopt(keep, members, share)
		h.Backend.Restart(backend.Restart{Members: members, Z: point, State: h.z, Anchor: h.anchor})
	}
	return err
}

// checkWhole sets Checks for the whole model, and returns the members whose set is too small.
func (h *halpern) checkWhole(block Block) (tooSmall backend.Mask, _ error) {
	r, members, point, lengths := h.restriction, block.Members, h.Point, h.lengths()
	var whole, kept [backend.MaxWidth]backend.TrustSums
	r.TrustRegion(point, lengths[columns], lengths[rows], &kept)
	r.Scatter(point.Z[columns], point.Z[rows], backend.ColMetric, backend.RowMetric)
	h.complete(point, members)
	h.TrustRegion(point, lengths[columns], lengths[rows], &whole)
	if h.anyEnded(members) {
		h.measurePoint(point, members, &h.sums)
	} else {
		// The set's own strict errors are enough to show that the solve goes on.
		h.sums.Violations = h.checked.Violations
		h.Residuals(point, &h.sums.Residuals)
	}
	if block.Ray == LastMove {
		h.fill(h.lastMove[columns], 0, everyone)
		h.fill(h.lastMove[rows], 0, everyone)
		r.Scatter(h.lastMove[:]...)
	}
	h.measureRay(block, point.Z)
	if err := cmp.Or(r.Sync(), h.Sync()); err != nil {
		return 0, err
	}
	for i := range Each(members) {
		m, solved := &h.Members[i], h.Checks[i].Score <= h.goalScore(i)
		h.Checks[i] = h.check(i, &h.sums, point.Z)
		step := func(t *backend.TrustSums) float64 {
			return m.squaredNorm(t.Free[columns]+t.Held[columns], t.Free[rows]+t.Held[rows])
		}
		leftOut := 1 - step(&kept[i])/step(&whole[i])
		if leftOut > strayStep || leftOut > noStep && solved && h.Checks[i].Score > h.goalScore(i) {
			tooSmall |= 1 << i
		}
		m.WorkingSet.Calm = leftOut < calmStep
	}
	return tooSmall, nil
}
