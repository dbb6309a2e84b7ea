package method

import (
	"math"

	"github.com/pdlp/pdlp/internal/backend"
)

const (
	// radiusTolerance is how closely the search meets the squared radius. The
	// restart rules compare gaps far more coarsely.
	radiusTolerance = 1e-3
	maxGapRounds    = 30
)

// gapSearch finds the normalized duality gap: the largest duality gap within a
// radius of z, divided by that radius. The maximiser is a projected gradient
// step of some length, and its distance from z grows with that length.
type gapSearch struct {
	z           backend.Point
	radii, gaps backend.Scalars
	// open is the members whose length is not yet found.
	open    backend.Mask
	lengths [backend.MaxWidth]lengthSearch
	sums    [backend.MaxWidth]backend.TrustSums
}

// begin takes the radii from squared distances on each side.
func (g *gapSearch) begin(e *Engine, z backend.Point, moved *[2]backend.Scalars, members backend.Mask) {
	g.z, g.open = z, 0
	for i := range Each(members) {
		m := &e.Members[i]
		g.radii[i], g.gaps[i] = math.Sqrt(m.squaredNorm(moved[columns][i], moved[rows][i])), 0
		g.lengths[i] = lengthSearch{length: m.Stepper.StepSize, above: math.Inf(1)}
		if g.radii[i] > 0 {
			g.open |= 1 << i
		}
	}
}

// search runs searches side by side, with one Sync for each round.
func (e *Engine) search(searches ...*gapSearch) error {
	for range maxGapRounds {
		var open backend.Mask
		for _, g := range searches {
			open |= g.open
			g.queue(e)
		}
		if open == 0 {
			break
		}
		if err := e.Sync(); err != nil {
			return err
		}
		for _, g := range searches {
			g.narrow(e)
		}
	}
	return nil
}

func (g *gapSearch) queue(e *Engine) {
	if g.open == 0 {
		return
	}
	var tau, sigma backend.Scalars
	for i := range Each(g.open) {
		weight := e.Members[i].Stepper.PrimalWeight
		tau[i], sigma[i] = g.lengths[i].length/weight, g.lengths[i].length*weight
	}
	e.TrustRegion(g.z, tau, sigma, &g.sums)
}

func (g *gapSearch) narrow(e *Engine) {
	for i := range Each(g.open) {
		m, sums := &e.Members[i], &g.sums[i]
		g.gaps[i] = (sums.Gain[columns] + sums.Gain[rows]) / g.radii[i]
		free, held := m.squaredNorm(sums.Free[columns], sums.Free[rows]), m.squaredNorm(sums.Held[columns], sums.Held[rows])
		if g.lengths[i].next(free, held, g.radii[i]*g.radii[i]) {
			g.open &^= 1 << i
		}
	}
}

// lengthSearch brackets the length at which a step reaches the radius.
type lengthSearch struct{ length, below, above float64 }

// next takes the squared distance at the current length, split into the part
// that grows with the length and the part that bounds hold, and reports whether
// the search is over.
func (s *lengthSearch) next(free, held, target float64) (done bool) {
	switch distance := free + held; {
	case !(math.Abs(distance-target) > radiusTolerance*target), distance < target && free == 0:
		return true
	case distance < target:
		s.below = s.length
	default:
		s.above = s.length
	}
	// Exact if no further entry meets or leaves a bound.
	s.length *= math.Sqrt((target - held) / free)
	if !(s.below < s.length && s.length < s.above) {
		s.length = max(math.Sqrt(s.below*s.above), s.above/8)
	}
	return false
}
