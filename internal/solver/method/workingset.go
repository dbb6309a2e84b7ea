package method

import (
	"cmp"
	"math"

	"github.com/pdlp/pdlp/internal/backend"
)

// WorkingSet is a member's part in iterating on only the rows and columns that move:
// those whose MoveEstimate is not 0. This file chooses them, and restriction.go
// iterates on them.
type WorkingSet struct {
	// Share is its part of the work of a whole iteration, or 0 if there is no set.
	Share float64
	// Margin is that of markMoving. It grows when a set proves too small.
	Margin float64
	// NextTry is the iteration from which to look for a smaller set.
	NextTry int
	// Calm says that at the last whole check, what is left out had almost no step to take.
	Calm bool
}

const (
	// leastWork is the size of model, in nonzeros, from which a set saves more than it costs.
	leastWork = 20_000
	// The first look for a set comes at firstTry iterations. The next comes when they have
	// grown by trySpacing, and have done the work of tryWork whole ones.
	firstTry, trySpacing, tryWork = 60, 0.25, 25
	// A set is taken if it has at most worthShare of the present one's work. One that must
	// grow beyond largestShare is given up.
	worthShare, largestShare = 0.7, 0.8
	// A set is a second copy, so one with over hugeWork may have at most hugeShare of the model.
	hugeWork, hugeShare = 60e6, 0.25
	// What it costs, in whole iterations, to choose a set and to build one of every entry.
	choiceCost, buildCost = 8, 30
	// The margin starts at leastMargin. It grows by marginGrowth for a set that was too
	// small, and shrinks by marginDecay at each later look.
	leastMargin, marginGrowth, marginDecay = 2, 3, 2
)

// maySelect reports whether the solve uses working sets at all.
func (h *halpern) maySelect() bool {
	return h.restricts && h.preconditioner != nil && h.work() >= leastWork
}

func (h *halpern) tryIsDue(members backend.Mask) bool {
	for i := range Each(members) {
		if m := &h.Members[i]; m.Iterations < max(m.WorkingSet.NextTry, firstTry) {
			return false
		}
	}
	return members != 0 && h.maySelect()
}

// choose marks a new working set in keep, and returns its share of the work. It returns
// 0 if that would not pay, unless some members' set is too small.
func (h *halpern) choose(keep backend.Pair, members, tooSmall backend.Mask) (share float64, err error) {
	present, iterations := 0.0, math.MaxInt
	for i := range Each(members) {
		m, set := &h.Members[i], &h.Members[i].WorkingSet
		present, iterations = max(present, cmp.Or(set.Share, 1)), min(iterations, m.Iterations)
		if tooSmall.Has(i) {
			set.Margin = min(set.Margin*marginGrowth, longStep)
		} else {
			set.Margin = max(set.Margin/marginDecay, leastMargin)
		}
	}
	largest := min(largestShare, max(hugeWork/h.work(), hugeShare))
	// A solve is taken to have as many iterations ahead of it as behind.
	pays := func(shares backend.Scalars) bool {
		share = 1 / h.work()
		for i := range Each(members) {
			share = max(share, shares[i])
		}
		return tooSmall != 0 || share <= min(worthShare*present, largest) && float64(iterations)*(present-share) >= choiceCost+buildCost*share
	}
	var shares backend.Scalars
	if present == 1 {
		shares, err = h.movedShares()
	}
	if err == nil && pays(shares) {
		shares, err = h.markMoving(keep, members)
	}
	if !pays(shares) {
		share = 0
	} else if !(share <= largest) {
		share = 1
	}
	for i := range Each(members) {
		m := &h.Members[i]
		m.WorkingSet.NextTry = m.Iterations + int(max(trySpacing*float64(m.Iterations), tryWork/cmp.Or(share, present)))
	}
	return share, err
}

// adopt makes keep the working set of members that have just restarted. A share of 1 means none.
func (h *halpern) adopt(keep backend.Pair, members backend.Mask, share float64) {
	h.release()
	if share == 1 {
		h.widen(members)
		return
	}
	h.preconditioner.raiseEstimates(members)
	for s, estimate := range h.MoveEstimate {
		h.Elementwise(backend.Elementwise{Kind: backend.Multiply, Dst: estimate, A: estimate, B: keep[s], Skip: ^members})
	}
	for i := range Each(members) {
		h.Members[i].WorkingSet.Share, h.Members[i].WorkingSet.Calm = share, false
	}
}

// widen takes members back to the whole model.
func (h *halpern) widen(members backend.Mask) {
	for i := range Each(members) {
		h.Members[i].WorkingSet.Share = 0
	}
	h.preconditioner.raiseEstimates(members)
	h.preconditioner.deriveFromEstimates(members)
}
