package simplex

import "math"

// breakpoint is a nonbasic variable whose reduced cost the dual step wears down.
type breakpoint struct {
	variable int32
	// room is how far that cost is from the wrong sign, and rate how fast it gets there.
	room, rate float64
}

// pivot returns the breakpoint's entry in the row of the tableau.
func (b breakpoint) pivot(s *solver, violation float64) float64 {
	return math.Copysign(b.rate, violation*s.move[b.variable])
}

// acceptablePivot is the share of the largest pivot on offer that is worth a
// longer step.
const acceptablePivot = 0.1

// dualRatioTest chooses the entering variable from Row, and sets flips. Its rate
// is 0 if the violation cannot be brought within its tolerance.
//
// It passes breakpoints for as long as flipping their bounds leaves some of the
// violation (Fourer, 1994). It takes them in groups that tie within the
// tolerance, so as to have a choice of pivots (Harris, 1973).
func (s *solver) dualRatioTest(violation, tolerance, smallest float64) breakpoint {
	points, reach := s.findBreakpoints(violation, smallest)
	left := math.Abs(violation)
	var groups []group
	// points[:passed] are in groups, and points[passed:near] are within horizon.
	passed, near, horizon, largest := 0, 0, 0.0, 0.0
	for left > 0 && passed < len(points) {
		if reach > horizon || passed == near {
			horizon = 8 * reach
			near += s.moveAhead(points[near:], horizon)
		}
		g := group{start: passed}
		passed += s.moveAhead(points[passed:near], reach)
		if passed == g.start {
			break // Only a NaN leaves a group empty.
		}
		for _, b := range points[g.start:passed] {
			if left -= b.rate * (s.upper[b.variable] - s.lower[b.variable]); b.rate > g.best.rate {
				g.best = b
			}
		}
		groups, largest = append(groups, g), max(largest, g.best.rate)
		if left <= 0 {
			break
		}
		if reach = s.reach(points[passed:near]); reach > horizon {
			reach = s.reach(points[passed:])
		}
	}
	if left > tolerance || len(groups) == 0 {
		return breakpoint{}
	}
	last := len(groups) - 1
	for groups[last].best.rate < min(acceptablePivot*largest, 1) {
		last--
	}
	s.flips = points[:groups[last].start]
	return groups[last].best
}

// group is breakpoints that tie, with the one that has the largest pivot.
type group struct {
	start int
	best  breakpoint
}

// findBreakpoints also returns their reach.
func (s *solver) findBreakpoints(violation, smallest float64) ([]breakpoint, float64) {
	sign := math.Copysign(1, violation)
	if s.nonbasicFree > 0 {
		for _, e := range s.Row {
			if s.free(e.Index) {
				s.move[e.Index] = math.Copysign(1, sign*e.Value)
			}
		}
	}
	if len(s.breakpoints) <= len(s.Row) {
		s.breakpoints = make([]breakpoint, 2*len(s.Row)+1)
	}
	// As the signs are random, writing every entry is faster than branching.
	points, count, move, d := s.breakpoints, 0, s.move, s.d
	for _, e := range s.Row {
		rate := sign * e.Value * move[e.Index]
		points[count] = breakpoint{e.Index, move[e.Index] * d[e.Index], rate}
		if rate > smallest {
			count++
		}
	}
	s.Meter.Add(2 * len(s.Row))
	return points[:count], s.reach(points[:count])
}

// reach returns the longest step that leaves every breakpoint within its tolerance.
func (s *solver) reach(points []breakpoint) float64 {
	reach := math.Inf(1)
	for _, b := range points {
		if room := b.room + s.dualTolerance[b.variable]; room < reach*b.rate {
			reach = room / b.rate
		}
	}
	s.Meter.Add(2 * len(points))
	// Rounding must not leave out the breakpoint that sets the reach.
	return max(reach, 0) * (1 + 1e-15)
}

// moveAhead moves the breakpoints that a step meets to the front, and counts them.
func (s *solver) moveAhead(points []breakpoint, step float64) (count int) {
	for k, b := range points {
		if b.room <= step*b.rate {
			points[k], points[count] = points[count], b
			count++
		}
	}
	s.Meter.Add(len(points))
	return count
}
