package loop

import (
	"cmp"
	"math"

	"github.com/pdlp/pdlp/internal/backend"
	"github.com/pdlp/pdlp/internal/solver/certify"
	"github.com/pdlp/pdlp/internal/solver/method"
	"github.com/pdlp/pdlp/internal/solver/termination"
	"github.com/pdlp/pdlp/lp"
)

const (
	// Each half of an attempt may take a quarter of the iterations so far, or
	// this many.
	polishShare, leastPolish = 4, 400
	// maxUnpolished is the attempts on an optimal point after which it is
	// returned as it is. The iterations double between attempts.
	maxUnpolished = 3

	// Polishing that nobody asked for takes some hundreds of iterations on the whole model.
	// It waits for the work of repairFrom such iterations, and gives up each half after a
	// twentieth of the iterations so far, or leastRepair.
	repairFrom, repairShare, leastRepair = 2000, 20, 200
	// The next attempt waits for repairSpacing times the work of the last.
	repairSpacing = 4
)

// polishing is one attempt at feasibility polishing (Applegate et al., 2025):
// the primal feasibility problem from x, and then the dual one from y.
type polishing struct {
	suspended Snapshot
	state     TaskState
	// best is what the task returns if it is stopped meanwhile.
	best   certify.Answer
	x, y   []float64
	tuning method.Tuning
	budget int
}

// wantsPolishing reports whether a task should still try to polish its point.
func (l *Loop) wantsPolishing(lane *lane) bool {
	check := &l.engine.Checks[lane.index]
	return lane.Phase == Optimizing && lane.Unpolished < maxUnpolished && l.NeedsPolish(check.Errors)
}

// noteLagging calls for polishing where only single rows or columns are far from the strict
// tolerance. Iterating would take long over those, as they hardly count in its norm. A point
// is taken just after a restart, when a checkpoint has it as the anchor.
func (l *Loop) noteLagging(restarted backend.Mask) {
	for i := range method.Each(restarted) {
		lane, m := &l.lanes[i], &l.engine.Members[i]
		if !l.Polish && lane.Phase == Optimizing && m.Target.Strict && l.FeasibilityLags(l.engine.Checks[i].Errors) {
			lane.PolishDue = m.Iterations >= lane.PolishFrom && float64(m.Iterations)*cmp.Or(m.WorkingSet.Share, 1) >= repairFrom
		}
	}
}

// startPolishing suspends each task whose last check called for polishing.
func (l *Loop) startPolishing() error {
	for i := range method.Each(l.iterating()) {
		lane := &l.lanes[i]
		if !lane.PolishDue || l.stepsLeft(i) <= 0 {
			continue
		}
		m := &l.engine.Members[i]
		p := &polishing{suspended: l.snapshot(lane), state: lane.TaskState, tuning: l.tuning(lane)}
		p.tuning.Polishing = true
		from := l.engine.Best
		if p.budget = max(m.Iterations/polishShare, leastPolish); !l.Polish {
			from, p.budget = l.engine.Anchor(), max(m.Iterations/repairShare, leastRepair)
		}
		var err error
		if p.x, p.y, err = l.readPair(from, lane); err != nil {
			return err
		}
		if p.best, err = l.download(lane, l.engine.Best); err != nil {
			return err
		}
		lane.polish, lane.PolishDue = p, false
		l.begin(lane, PolishingPrimal, method.Start{X: p.x, Tuning: p.tuning})
	}
	return nil
}

// checkPolishing moves an attempt on when a half of it succeeds or runs out.
func (l *Loop) checkPolishing(lane *lane) error {
	p, check, m := lane.polish, &l.engine.Checks[lane.index], &l.engine.Members[lane.index]
	if spent := l.stepsLeft(lane.index) <= 0; check.Score > l.PolishTolerance() || spent && lane.Phase == PolishingPrimal {
		if spent || m.Iterations >= p.budget || math.IsInf(check.Score, 1) {
			l.resumeOptimizing(lane)
		}
		return nil
	}
	if lane.Phase == PolishingPrimal {
		p.x = l.read(check.Z[backend.Columns], lane)
		l.begin(lane, PolishingDual, method.Start{Y: p.y, Tuning: p.tuning})
		return nil
	}
	y := l.read(check.Z[backend.Rows], lane)
	if err := l.engine.Sync(); err != nil {
		return err
	}
	answer, err := lane.Certifier.Point(p.x, y)
	if err != nil {
		return err
	}
	if l.Met(termination.Optimality, answer.Errors) {
		answer.Status = lp.Optimal
		return l.finish(lane, answer, l.Polish)
	}
	l.resumeOptimizing(lane)
	return nil
}

func (l *Loop) resumeOptimizing(lane *lane) {
	p, m := lane.polish, &l.engine.Members[lane.index]
	l.report(1<<lane.index, 0)
	spent := m.Work.Iterations - p.suspended.Member.Work.Iterations
	p.suspended.Member.Work = m.Work
	lane.TaskState, lane.polish = p.state, nil
	l.restore(lane, &p.suspended)
	if lane.PolishDue, lane.PolishFrom = false, 2*m.Iterations+1; !l.Polish {
		lane.PolishFrom = m.Iterations + int(repairSpacing*float64(spent)/cmp.Or(m.WorkingSet.Share, 1))
	}
	if l.Met(termination.Optimality, p.best.Errors) {
		lane.Unpolished++
	}
	l.resumed |= 1 << lane.index
}
