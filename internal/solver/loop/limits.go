package loop

import (
	"math"

	"github.com/pdlp/pdlp/internal/solver/method"
	"github.com/pdlp/pdlp/lp"
)

// plan stops the tasks that have met a limit, and saves the state if that is
// due. It returns the number of steps to the next check, or 0 if a task stopped.
func (l *Loop) plan(clock Clock) (int, error) {
	steps := math.MaxInt
	for i := range method.Each(l.running) {
		lane := &l.lanes[i]
		stop, saveDue, err := clock.Look(lane.Deadline)
		if err != nil {
			return 0, err
		}
		interval := l.engine.Interval(i)
		allowed := min(interval, l.stepsLeft(i))
		if stop == "" && allowed <= 0 {
			stop = lp.IterationLimit
		}
		// A limit that shortens a block takes the solve off its schedule. So the
		// state is saved before that, and a resumed solve repeats the block.
		if !lane.offSchedule && (saveDue || stop != "" || allowed < interval) {
			if err := l.save(lane); err != nil {
				return 0, l.abandon(lane, err)
			}
		}
		lane.offSchedule = lane.offSchedule || allowed < interval
		if steps = min(steps, allowed); stop != "" {
			steps = 0
			if err := l.stop(lane, stop); err != nil {
				return 0, err
			}
		}
	}
	return steps, nil
}

func (l *Loop) stepsLeft(member int) int {
	left, work := math.MaxInt, l.engine.Members[member].Work
	if l.IterationLimit > 0 {
		left = l.IterationLimit - work.Iterations
	}
	if l.PassLimit > 0 {
		left = min(left, l.engine.StepsWithin(member, l.PassLimit-work.Passes()))
	}
	return left
}
