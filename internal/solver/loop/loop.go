package loop

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/pdlp/pdlp/internal/backend"
	"github.com/pdlp/pdlp/internal/solver/method"
	"github.com/pdlp/pdlp/lp"
)

// Rules says when a task is over.
type Rules struct {
	Tolerance float64
	// Zero means no limit.
	IterationLimit, PassLimit int
	Polish                    bool
}

// Loop solves tasks on one uploaded and scaled matrix.
type Loop struct {
	Rules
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
	// shaped is the members that start with a Tuning's Extent.
	shaped backend.Mask
	// resumed is the members that came back from polishing at this check, which
	// therefore does not describe them.
	resumed backend.Mask
}

// lane is a member of the engine, with its task.
type lane struct {
	*Task
	index int
	Course
	polish *polishing
	// offSchedule says that a limit has shortened a block.
	offSchedule bool
	// unreported says that Progress has not been told of the last check.
	unreported bool
}

// Open uploads and scales a matrix. It gives up with ctx's error if ctx ends first.
func Open(ctx context.Context, device backend.Device, spec backend.Spec, settings method.Settings, rules Rules) (*Loop, error) {
	l := &Loop{
		Rules:  rules,
		engine: method.New(settings, &spec.Vectors),
		sizes:  [2]int{spec.Size(backend.Columns), spec.Size(backend.Rows)},
	}
	b, err := device.Open(ctx, spec)
	if err != nil {
		return nil, err
	}
	l.engine.Attach(b)
	l.lanes = make([]lane, len(l.engine.Members))
	if l.setup, err = l.engine.Prepare(rules.PassLimit, l.randomize, ctx.Err); err != nil {
		_ = b.Close() // The first error is the one to report.
		return nil, err
	}
	return l, nil
}

// Info describes the backend.
func (l *Loop) Info() backend.Info { return l.engine.Info() }

// Close frees the backend.
func (l *Loop) Close() error { return l.engine.Close() }

func (l *Loop) randomize(v backend.Vector) {
	random, values := rand.New(rand.NewPCG(1, 2)), make([]float64, l.sizes[v.Side])
	for i := range values {
		values[i] = 2*random.Float64() - 1
	}
	for member := range l.lanes {
		l.engine.Write(v, member, values)
	}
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
		steps, err := l.plan(clock)
		if err != nil {
			return err
		}
		if steps > 0 {
			if err := l.advance(steps, hurry); err != nil {
				return err
			}
		}
	}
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
		if err := l.engine.Start(started, l.shaped); err != nil {
			return err
		}
		if err := l.review(started); err != nil {
			return err
		}
		l.report(started&l.iterating(), 0)
	}
}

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
		left = min(left, l.engine.StepsWithin(l.PassLimit-work.Passes()))
	}
	return left
}

// advance takes the steps up to a check, and does that check.
func (l *Loop) advance(steps int, hurry func() bool) error {
	block := method.Block{Members: l.running, Steps: steps, Hurry: hurry, Ray: l.dueRay()}
	if err := l.engine.Advance(block); err != nil {
		return err
	}
	if err := l.review(block.Members); err != nil {
		return err
	}
	if block.Ray != method.NoRay {
		if err := l.seekRays(); err != nil {
			return err
		}
	}
	restarted, err := l.engine.Restart(l.iterating())
	if err != nil {
		return err
	}
	l.report(l.iterating(), restarted)
	return nil
}

// iterating returns the members that go on from their last check.
func (l *Loop) iterating() backend.Mask { return l.running &^ l.starting &^ l.resumed }

func (l *Loop) report(members, restarted backend.Mask) {
	for i := range method.Each(members) {
		if lane, m := &l.lanes[i], &l.engine.Members[i]; lane.Progress != nil && lane.unreported {
			lane.unreported = false
			lane.Progress(Report{
				Phase: lane.Phase, Errors: l.engine.Checks[i].Errors, Work: m.Work,
				Weight: m.Stepper.Weight, Size: m.Stepper.Size, Restarted: restarted.Has(i),
			})
		}
	}
}
