package loop

import (
	"github.com/pdlp/pdlp/internal/backend"
	"github.com/pdlp/pdlp/internal/solver/method"
	"github.com/pdlp/pdlp/internal/solver/termination"
)

// Loop solves tasks on one uploaded and scaled matrix.
type Loop struct {
	termination.Rules
	// Save, if not nil, is given the state of the one task whenever the clock
	// says so, and when a limit stops it. An error stops the task.
	Save func(*State) error

	engine *method.Engine
	sizes  [2]int
	// setup is the products that scaling took.
	setup int

	lanes []lane
	// running is the members that have a task, and starting those of them whose
	// point is loaded but not yet checked.
	running, starting backend.Mask
	// resumed is the members that came back from polishing at this check, which
	// therefore does not describe them.
	resumed backend.Mask
	// anyFinished says that a Finisher has ended a task.
	anyFinished bool
}

// lane is a member of the engine, with its task.
type lane struct {
	*Task
	index int
	// target is that of the user's model, and size its rows and columns.
	target termination.Target
	size   int
	TaskState
	polish *polishing
	// offSchedule says that a limit has shortened a block.
	offSchedule bool
	// unreported says that Progress has not been told of the last check.
	unreported bool
}

// Solve is Run for one task. If the state cannot be saved, it returns the best point
// together with the error.
func (l *Loop) Solve(clock Clock, task *Task) (outcome *Outcome, err error) {
	task.Done = func(o *Outcome) error {
		outcome = o
		return nil
	}
	err = l.Run(clock, func() (next *Task, _ error) {
		next, task = task, nil
		return next, nil
	})
	return outcome, err
}

// Run solves the tasks that next yields until it returns nil, as many at a time
// as the backend has members.
func (l *Loop) Run(clock Clock, next func() (*Task, error)) error {
	l.running, l.starting = 0, 0
	hurry := clock.Hurry
	for {
		if err := l.fill(next); err != nil || l.running == 0 {
			return err
		}
		running := l.running
		if err := l.tryFinishers(); err != nil {
			return err
		} else if l.running != running {
			continue
		}
		steps, err := l.plan(clock)
		if err != nil {
			return err
		}
		if steps > 0 {
			if err := l.iterate(method.Block{Members: l.running, Steps: steps, Hurry: hurry, Ray: l.dueRay()}); err != nil {
				return err
			}
		}
	}
}

// iterate is the algorithm, from one check to the next: step, measure, test, restart.
func (l *Loop) iterate(block method.Block) error {
	if err := l.engine.Step(block); err != nil {
		return err
	}
	if err := l.engine.Measure(block); err != nil {
		return err
	}
	if err := l.checkTermination(block.Members); err != nil {
		return err
	}
	if err := l.checkRays(block.Ray); err != nil {
		return err
	}
	restarted, err := l.engine.Restart(l.iterating())
	if err == nil {
		l.report(l.iterating(), restarted)
		l.noteLagging(restarted)
	}
	return err
}

// fill gives each free member a task, and checks every new starting point.
func (l *Loop) fill(next func() (*Task, error)) error {
	for {
		l.resumed = 0
		for i := range l.lanes {
			if l.running.Has(i) {
				continue
			}
			task, err := next()
			if err != nil {
				return err
			}
			if task == nil {
				break
			}
			l.admit(i, task)
		}
		if err := l.startPolishing(); err != nil {
			return err
		}
		started := l.starting
		if started == 0 {
			return nil
		}
		l.starting = 0
		if err := l.engine.Start(started); err != nil {
			return err
		}
		if err := l.checkTermination(started); err != nil {
			return err
		}
		l.report(started&l.iterating(), 0)
	}
}

// iterating returns the members that go on from their last check.
func (l *Loop) iterating() backend.Mask { return l.running &^ l.starting &^ l.resumed }

func (l *Loop) report(members, restarted backend.Mask) {
	for i := range method.Each(members) {
		if lane, m := &l.lanes[i], &l.engine.Members[i]; lane.Progress != nil && lane.unreported {
			lane.unreported = false
			lane.Progress(Report{
				Phase: lane.Phase, Errors: l.engine.Checks[i].Errors, Work: m.Work,
				PrimalWeight: m.Stepper.PrimalWeight, StepSize: m.Stepper.StepSize, Restarted: restarted.Has(i),
			})
		}
	}
}
