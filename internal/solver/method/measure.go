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

// measurePoint queues the sums of a point whose products are complete.
func (e *Engine) measurePoint(z backend.Point, members backend.Mask, out *backend.PointSums) {
	e.Residuals(z, &out.Residuals)
	if strict := e.strict(members); strict != nil {
		strict.Measure(e.Backend, z, e.scratch, out)
	}
}

// strict returns what the members' strict errors are measured by, and charges those
// that have them. It is nil if none does, and lasts until the next call.
func (e *Engine) strict(members backend.Mask) *backend.Strict {
	// The allowance for rounding joins the room, so that one product serves for both.
	strict := &e.strictScalars
	*strict = backend.Strict{Rounding: termination.RowRounding / e.rules.Tolerance}
	var charged backend.Mask
	for i := range Each(members) {
		if t := &e.Members[i].Target; t.Strict {
			charged |= 1 << i
			for _, s := range sides {
				strict.Floor[s][i], strict.Ceiling[s][i] = t.Units.Floor[s], t.Units.Ceiling[s]
			}
		}
	}
	if charged == 0 {
		return nil
	}
	e.charge(2, charged)
	return strict
}

// check returns a member's check, once the queue is finished.
func (e *Engine) check(i int, sums *backend.PointSums, z backend.Pair) Check {
	target := e.Members[i].Target
	target.Constant += e.leftOut[i]
	errors := e.rules.Estimate(target, &termination.Sums{
		ResidualSums: sums.Residuals[i], Rows: sums.Violations[rows][i], Columns: sums.Violations[columns][i],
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
