package loop

import (
	"github.com/pdlp/pdlp/internal/solver/certify"
	"github.com/pdlp/pdlp/internal/solver/method"
)

// Finisher is a way to end a task from a point that is not yet optimal.
type Finisher interface {
	// Due reports whether to Try before the task iterates on to next.
	Due(iterations, next int) bool
	// Try takes a point of the task's model, and returns a certified answer or nil.
	Try(iterations int, x, y []float64) *certify.Answer
}

// tryFinishers ends the tasks that their finishers can. It comes before the state
// is saved, and leaves no trace in it. So a solve that is stopped in an attempt
// makes the same attempt when it resumes.
func (l *Loop) tryFinishers() error {
	for i := range method.Each(l.running) {
		lane, iterations := &l.lanes[i], l.engine.Members[i].Work.Iterations
		if lane.Finisher == nil || lane.polish != nil || !lane.Finisher.Due(iterations, iterations+min(l.engine.Interval(i), l.stepsLeft(i))) {
			continue
		}
		x, y, err := l.readPair(l.engine.Best, lane)
		if err != nil {
			return err
		}
		if answer := lane.Finisher.Try(iterations, x, y); answer != nil {
			if err := l.finish(lane, *answer, false); err != nil {
				return err
			}
		}
	}
	return nil
}
