package loop

import (
	"math"

	"github.com/pdlp/pdlp/internal/backend"
	"github.com/pdlp/pdlp/internal/solver/certify"
	"github.com/pdlp/pdlp/internal/solver/method"
	"github.com/pdlp/pdlp/internal/solver/termination"
	"github.com/pdlp/pdlp/lp"
)

// Refusals spaces out the calls on a certifier that keeps refusing.
type Refusals struct {
	// Count is the refusals since the certifier's own score last halved, to Best.
	Count int
	Best  float64
	// The next call is made at this iteration, or sooner at this score.
	From  int
	Score float64
}

const (
	// After a refusal, a solve goes on for a tenth longer before it asks again,
	// unless its score improves enough.
	retrySpacing = 10
	// presolvedRefusals is the Count at which a presolved model is given up.
	presolvedRefusals = 10
	// finalRefusals is the Count at which rounding error is taken to stand in the way.
	finalRefusals = 50
)

func (a *Refusals) allowRetry(iterations int, score float64) bool {
	return iterations >= a.From || score < a.Score
}

func (a *Refusals) add(iterations int, nextScore float64) {
	a.Count++
	a.postpone(iterations, nextScore)
}

func (a *Refusals) postpone(iterations int, nextScore float64) {
	a.From, a.Score = iterations+iterations/retrySpacing+1, nextScore
}

// checkTermination acts on the errors of the members that were just checked.
func (l *Loop) checkTermination(members backend.Mask) error {
	for i := range method.Each(members) {
		lane, m, score := &l.lanes[i], &l.engine.Members[i], l.engine.Checks[i].Score
		lane.unreported = true
		if lane.polish == nil {
			lane.Milestone.Note(m.Iterations, m.BestScore, 0)
		}
		var err error
		switch {
		case lane.polish != nil:
			err = l.checkPolishing(lane)
		case math.IsInf(score, 1), l.Stalled(lane.Milestone, m.Iterations, lane.size):
			err = l.stop(lane, lp.NumericalError)
		case l.wantsPolishing(lane):
			lane.PolishDue = l.GapMet(l.engine.Checks[i].Errors) && m.Iterations >= lane.PolishFrom
		case score <= l.Tolerance:
			err = l.certifyPoint(lane)
		case lane.Phase == Optimizing && m.Target.Strict && l.HeldByNoise(l.engine.Checks[i].Errors):
			err = l.certifyWithoutNoise(lane)
		}
		if err != nil {
			return err
		}
		if target := m.Target; l.iterating().Has(i) && !target.Strict && l.NearlyMet(score) {
			target.Strict = true
			l.engine.Retarget(i, target)
		}
	}
	return nil
}

// certifyPoint puts a point that seems to meet its goal before the certifier.
func (l *Loop) certifyPoint(lane *lane) error {
	check, iterations := &l.engine.Checks[lane.index], l.engine.Members[lane.index].Work.Iterations
	if !lane.Point.allowRetry(iterations, check.Score) {
		return nil
	}
	answer, err := l.download(lane, check.Z)
	if err != nil {
		return err
	}
	if l.Met(goals[lane.Phase], answer.Errors) {
		return l.finish(lane, l.verdict(lane, answer), false)
	}
	if l.learnFrom(lane, &answer) {
		return nil
	}
	score := l.Score(goals[lane.Phase], answer.Errors)
	if lane.Point.Best == 0 || score < lane.Point.Best/2 {
		lane.Point.Count, lane.Point.Best = 0, score
	}
	lane.Point.add(iterations, check.Score*min(l.Tolerance/score, 0.8))
	if lane.presolved() && lane.Point.Count >= presolvedRefusals || lane.Point.Count >= finalRefusals {
		return l.stop(lane, lp.NumericalError)
	}
	return nil
}

// certifyWithoutNoise tries a point whose values may be off only where 0 is meant. A
// failure is no refusal, as the backend did not find the point good.
func (l *Loop) certifyWithoutNoise(lane *lane) error {
	check, iterations := &l.engine.Checks[lane.index], l.engine.Members[lane.index].Work.Iterations
	if iterations < lane.Point.From {
		return nil
	}
	lane.Point.postpone(iterations, l.Tolerance)
	x, y, err := l.readPair(check.Z, lane)
	if err != nil {
		return err
	}
	answer, err := lane.Certifier.PointWithoutNoise(x, y, check.Errors)
	if err != nil || !l.Met(termination.Optimality, answer.Errors) {
		return err
	}
	return l.finish(lane, l.verdict(lane, answer), false)
}

// learnFrom has the backend measure as the certifier did, and reports whether that
// is a change: it did not yet measure the strict errors, or its units were too large.
func (l *Loop) learnFrom(lane *lane, answer *certify.Answer) bool {
	target := l.engine.Members[lane.index].Target
	if l.Criterion == lp.Paper || target.Strict && !target.Units.Exceed(answer.Units) {
		return false
	}
	// Before the strict errors are met the point may be anywhere, and so may its units.
	if target.Strict {
		target.Units = answer.Units
	}
	target.Strict = true
	l.engine.Retarget(lane.index, target)
	return true
}

// verdict returns what a point proves that has met the goal of the lane's phase.
func (l *Loop) verdict(lane *lane, answer certify.Answer) certify.Answer {
	answer.Status = lp.Optimal
	if lane.Phase == SeekingFeasible {
		answer.Status, answer.PrimalRay, answer.Y, answer.ReducedCosts = lp.Unbounded, lane.PrimalRay, nil, nil
		answer.Errors = answer.Errors.WithoutDual()
	}
	return answer
}

// download brings a point to the host, and measures it on the user's model.
func (l *Loop) download(lane *lane, z backend.Pair) (certify.Answer, error) {
	x, y, err := l.readPair(z, lane)
	if err != nil {
		return certify.Answer{}, err
	}
	return lane.Certifier.Point(x, y)
}

// stop ends a task with its best point, which may yet turn out to be enough.
func (l *Loop) stop(lane *lane, status lp.Status) error {
	var best certify.Answer
	var err error
	if lane.polish != nil {
		best = lane.polish.best
		l.report(1<<lane.index, 0)
		lane.Phase = Optimizing
	} else if best, err = l.download(lane, l.engine.Best); err != nil {
		return err
	}
	switch {
	case l.Met(goals[lane.Phase], best.Errors):
		best = l.verdict(lane, best)
	case lane.Phase == SeekingFeasible && (status != lp.NumericalError || !lane.presolved()):
		best = certify.Answer{Solution: lp.Solution{Status: lp.InfeasibleOrUnbounded, PrimalRay: lane.PrimalRay}}
	default:
		best.Status = status
	}
	return l.finish(lane, best, false)
}

func (l *Loop) finish(lane *lane, answer certify.Answer, polished bool) error {
	l.report(1<<lane.index, 0)
	l.running &^= 1 << lane.index
	outcome := &Outcome{Answer: answer, Work: l.engine.Members[lane.index].Work, Polished: polished}
	if lane.WantsTuning {
		outcome.Tuning = l.tuning(lane)
		if err := l.engine.Sync(); err != nil {
			return err
		}
	}
	return lane.Done(outcome)
}
