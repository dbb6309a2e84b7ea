package loop

import (
	"math"

	"github.com/pdlp/pdlp/internal/backend"
	"github.com/pdlp/pdlp/internal/solver/method"
	"github.com/pdlp/pdlp/lp"
)

// Appeals spaces out the calls on a Judge that keeps refusing.
type Appeals struct {
	Refused int
	// The next is made at this iteration, or sooner at this score.
	From  int
	Score float64
}

const (
	// After a refusal, a solve goes on for a tenth longer before it asks again,
	// unless its score improves enough.
	appealSpacing = 10
	// provisionalAppeals is the refusals after which a presolved model is given up.
	provisionalAppeals = 10
	// finalAppeals is the refusals of a point after which rounding error is taken
	// to stand in the way.
	finalAppeals = 50
)

func (a *Appeals) allowed(iterations int, score float64) bool {
	return iterations >= a.From || score < a.Score
}

func (a *Appeals) refuse(iterations int, nextScore float64) {
	a.Refused++
	a.From, a.Score = iterations+iterations/appealSpacing+1, nextScore
}

// review acts on the errors of the members that were just checked.
func (l *Loop) review(members backend.Mask) error {
	for i := range method.Each(members) {
		lane, score := &l.lanes[i], l.engine.Checks[i].Score
		lane.unreported = true
		var err error
		switch {
		case lane.polish != nil:
			err = l.reviewPolishing(lane)
		case math.IsInf(score, 1):
			err = l.stop(lane, lp.NumericalError)
		case l.wantsPolishing(lane):
			lane.PolishDue = l.engine.Checks[i].Gap <= l.Tolerance && l.engine.Members[i].Age >= lane.PolishFrom
		case score <= l.Tolerance:
			err = l.appeal(lane)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// appeal puts a point that seems to meet its goal before the judge.
func (l *Loop) appeal(lane *lane) error {
	check, iterations := &l.engine.Checks[lane.index], l.engine.Members[lane.index].Work.Iterations
	if !lane.Point.allowed(iterations, check.Score) {
		return nil
	}
	answer, err := l.judgePoint(lane, check.Z)
	if err != nil {
		return err
	}
	score := answer.score(goals[lane.Phase])
	if score <= l.Tolerance {
		return l.finish(lane, l.verdict(lane, answer), false)
	}
	lane.Point.refuse(iterations, check.Score*min(l.Tolerance/score, 0.8))
	if lane.Provisional && lane.Point.Refused >= provisionalAppeals || lane.Point.Refused >= finalAppeals {
		return l.stop(lane, lp.NumericalError)
	}
	return nil
}

// verdict returns what a point proves that has met the goal of the lane's phase.
func (l *Loop) verdict(lane *lane, answer Answer) Answer {
	answer.Status = lp.Optimal
	if lane.Phase == SeekingFeasible {
		answer.Status, answer.PrimalRay, answer.Y, answer.ReducedCosts = lp.Unbounded, lane.PrimalRay, nil, nil
		answer.Errors.DualObjective, answer.Errors.DualResidual, answer.Errors.Gap = math.NaN(), math.NaN(), math.NaN()
	}
	return answer
}

func (l *Loop) judgePoint(lane *lane, z backend.Pair) (Answer, error) {
	x, y, err := l.readPair(z, lane)
	if err != nil {
		return Answer{}, err
	}
	return lane.Judge.Point(x, y)
}

// stop ends a task with its best point, which may yet turn out to be enough.
func (l *Loop) stop(lane *lane, status lp.Status) error {
	var best Answer
	var err error
	if lane.polish != nil {
		best = lane.polish.best
		l.report(1<<lane.index, 0)
		lane.Phase = Optimizing
	} else if best, err = l.judgePoint(lane, l.engine.Best); err != nil {
		return err
	}
	switch {
	case best.score(goals[lane.Phase]) <= l.Tolerance:
		best = l.verdict(lane, best)
	case lane.Phase == SeekingFeasible && (status != lp.NumericalError || !lane.Provisional):
		best = Answer{Solution: lp.Solution{Status: lp.InfeasibleOrUnbounded, PrimalRay: lane.PrimalRay}}
	default:
		best.Status = status
	}
	return l.finish(lane, best, false)
}

func (l *Loop) finish(lane *lane, answer Answer, polished bool) error {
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
