package loop

import (
	"math"

	"github.com/pdlp/pdlp/internal/backend"
	"github.com/pdlp/pdlp/internal/solver/certify"
	"github.com/pdlp/pdlp/internal/solver/method"
	"github.com/pdlp/pdlp/lp"
)

// Refusals spaces out the calls on a certifier that keeps refusing.
type Refusals struct {
	Count int
	// The next is made at this iteration, or sooner at this score.
	From  int
	Score float64
}

const (
	// After a refusal, a solve goes on for a tenth longer before it asks again,
	// unless its score improves enough.
	retrySpacing = 10
	// presolvedRefusals is the refusals after which a presolved model is given up.
	presolvedRefusals = 10
	// finalRefusals is the refusals of a point after which rounding error is taken
	// to stand in the way.
	finalRefusals = 50
)

func (a *Refusals) allowRetry(iterations int, score float64) bool {
	return iterations >= a.From || score < a.Score
}

func (a *Refusals) add(iterations int, nextScore float64) {
	a.Count++
	a.From, a.Score = iterations+iterations/retrySpacing+1, nextScore
}

// checkTermination acts on the errors of the members that were just checked.
func (l *Loop) checkTermination(members backend.Mask) error {
	for i := range method.Each(members) {
		lane, score := &l.lanes[i], l.engine.Checks[i].Score
		lane.unreported = true
		var err error
		switch {
		case lane.polish != nil:
			err = l.checkPolishing(lane)
		case math.IsInf(score, 1):
			err = l.stop(lane, lp.NumericalError)
		case l.wantsPolishing(lane):
			lane.PolishDue = l.engine.Checks[i].Gap <= l.Tolerance && l.engine.Members[i].Iterations >= lane.PolishFrom
		case score <= l.Tolerance:
			err = l.certifyPoint(lane)
		}
		if err != nil {
			return err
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
	score := l.Score(goals[lane.Phase], answer.Errors)
	lane.Point.add(iterations, check.Score*min(l.Tolerance/score, 0.8))
	if lane.presolved() && lane.Point.Count >= presolvedRefusals || lane.Point.Count >= finalRefusals {
		return l.stop(lane, lp.NumericalError)
	}
	return nil
}

// verdict returns what a point proves that has met the goal of the lane's phase.
func (l *Loop) verdict(lane *lane, answer certify.Answer) certify.Answer {
	answer.Status = lp.Optimal
	if lane.Phase == SeekingFeasible {
		answer.Status, answer.PrimalRay, answer.Y, answer.ReducedCosts = lp.Unbounded, lane.PrimalRay, nil, nil
		answer.Errors.DualObjective, answer.Errors.DualResidual, answer.Errors.Gap = math.NaN(), math.NaN(), math.NaN()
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
