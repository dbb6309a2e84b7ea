package method

import (
	"math"

	"github.com/pdlp/pdlp/internal/backend"
	"github.com/pdlp/pdlp/internal/solver/termination"
	"github.com/pdlp/pdlp/lp"
)

// Check is the state of a member at a check.
type Check struct {
	lp.Errors
	// Score is that of package termination.
	Score float64
	// Z holds the point.
	Z backend.Pair
}

// pointSums is what the backend measures at a point, for every member.
type pointSums struct {
	residuals  [backend.MaxWidth]backend.ResidualSums
	violations [2][backend.MaxWidth]backend.ViolationSums
}

// measurePoint queues the sums of a point whose products are complete.
func (e *Engine) measurePoint(z backend.Point, members backend.Mask, out *pointSums) {
	e.Residuals(z, &out.residuals)
	e.measureViolations(z, members, out)
}

// measureViolations queues the sums of the strict errors, if a member's target has them.
func (e *Engine) measureViolations(z backend.Point, members backend.Mask, out *pointSums) {
	var strict backend.Mask
	var floors, ceilings [2]backend.Scalars
	for i := range Each(members) {
		if t := &e.Members[i].Target; t.Strict {
			strict |= 1 << i
			for _, s := range sides {
				floors[s][i], ceilings[s][i] = t.Units.Floor[s], t.Units.Ceiling[s]
			}
		}
	}
	if strict == 0 {
		return
	}
	// The allowance for rounding joins the room, so that one product serves for both.
	sizes, rounding := e.scratch, backend.All(termination.RowRounding/e.rules.Tolerance)
	for _, s := range sides {
		if s == rows {
			e.Elementwise(backend.Elementwise{Kind: backend.Room, Dst: sizes[columns], A: z.Z[columns], Alpha: rounding})
		} else {
			e.power(sizes[rows], z.Z[rows], 1)
		}
		e.MatVec(backend.MatVec{Kind: backend.PowerSum, Dst: sizes[s], Src: sizes[s.Other()], Exponent: 1})
		e.Violations(backend.Violations{Z: z.Z[s], Product: z.Product[s], Size: sizes[s], Floor: floors[s], Ceiling: ceilings[s]}, &out.violations[s])
	}
	e.charge(2, strict)
}

// check returns a member's check, once the queue is finished.
func (e *Engine) check(i int, sums *pointSums, z backend.Pair) Check {
	target := e.Members[i].Target
	errors := e.rules.Estimate(target, &termination.Sums{
		ResidualSums: sums.residuals[i], Rows: sums.violations[rows][i], Columns: sums.violations[columns][i],
	})
	return Check{errors, e.rules.Score(target.Goal, errors), z}
}

// Retarget changes how a member's next points are scored. Its best point so far stays
// only until the next check, as the old score says nothing beside the new.
func (e *Engine) Retarget(member int, target termination.Target) {
	e.Members[member].Target, e.Members[member].BestScore = target, math.Inf(1)
}

// keepBest saves the points in z that are their members' best so far.
func (e *Engine) keepBest(z backend.Pair, members backend.Mask) {
	var better backend.Mask
	for i := range Each(members) {
		if check := &e.Checks[i]; check.Z == z && check.Score < e.Members[i].BestScore {
			e.Members[i].BestScore = check.Score
			better |= 1 << i
		}
	}
	e.copyPair(e.Best, z, better)
}
