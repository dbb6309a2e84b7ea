package loop

import (
	"math"

	"github.com/pdlp/pdlp/internal/aligned"
	"github.com/pdlp/pdlp/internal/backend"
	"github.com/pdlp/pdlp/internal/solver/method"
	"github.com/pdlp/pdlp/internal/solver/termination"
	"github.com/pdlp/pdlp/lp"
)

// admit gives a free member a task.
func (l *Loop) admit(member int, task *Task) {
	l.lanes[member] = lane{Task: task, index: member, target: task.Certifier.Target(), size: task.Certifier.Size()}
	lane := &l.lanes[member]
	l.running |= 1 << member
	if task.Resume != nil {
		lane.TaskState = task.Resume.Task
		l.restore(lane, &task.Resume.Snapshot)
		// The checkpoint may be from a release with no units, or from another criterion.
		if target := l.engine.Members[member].Target; target.Units == (termination.Units{}) || target.Strict && l.Criterion == lp.Paper {
			target.Units, target.Strict = lane.target.Units, false
			l.engine.Members[member].Target = target
		}
		return
	}
	work := task.Work
	work.Products += l.setup
	l.engine.Members[member].Work = work
	l.begin(lane, Optimizing, task.Start)
}

// begin loads the problem of a phase and a point to start it from.
func (l *Loop) begin(lane *lane, phase Phase, start method.Start) {
	lane.Phase = phase
	model := l.loadModel(lane)
	target := lane.target
	target.Goal, target.Constant, target.Strict = goals[phase], model.Constant, lane.polish != nil && l.Criterion != lp.Paper
	sizes := sizesOf(model, lane.Certifier.Matrix)
	l.engine.Load(lane.index, target, start, sizes)
	aligned.Discard(sizes.RowBounds)
	l.starting |= 1 << lane.index
}

var goals = [...]termination.Goal{
	Optimizing:      termination.Optimality,
	SeekingFeasible: termination.PrimalFeasibility,
	PolishingPrimal: termination.PrimalFeasibility,
	PolishingDual:   termination.DualFeasibility,
}

// loadModel writes and returns the problem of the lane's phase. Primal
// feasibility is the problem with no costs, and dual feasibility the one whose
// finite bounds are 0.
func (l *Loop) loadModel(lane *lane) *lp.Problem {
	model := *lane.Model
	switch goals[lane.Phase] {
	case termination.PrimalFeasibility:
		model.Cost = nil
	case termination.DualFeasibility:
		for _, bounds := range []*[]float64{&model.ColLower, &model.ColUpper, &model.RowLower, &model.RowUpper} {
			*bounds = zeroFinite(*bounds)
		}
	}
	l.engine.Set(backend.Cost, lane.index, model.Cost)
	l.engine.Set(backend.ColLower, lane.index, model.ColLower)
	l.engine.Set(backend.ColUpper, lane.index, model.ColUpper)
	l.engine.Set(backend.RowLower, lane.index, model.RowLower)
	l.engine.Set(backend.RowUpper, lane.index, model.RowUpper)
	return &model
}

func zeroFinite(bounds []float64) []float64 {
	zeroed := make([]float64, len(bounds))
	for i, bound := range bounds {
		if math.IsInf(bound, 0) {
			zeroed[i] = bound
		}
	}
	return zeroed
}

func (l *Loop) tuning(lane *lane) method.Tuning {
	t := method.Tuning{PrimalWeight: l.engine.Members[lane.index].Stepper.PrimalWeight}
	for side, v := range l.engine.MoveEstimate {
		if v != backend.None {
			t.MoveEstimate[side] = l.read(v, lane)
		}
	}
	return t
}

// read leaves a failure for the next Sync to report.
func (l *Loop) read(v backend.Vector, lane *lane) []float64 {
	values := aligned.Allocate[float64](l.sizes[v.Side])
	l.engine.Read(v, lane.index, values)
	return values
}

func (l *Loop) readPair(z backend.Pair, lane *lane) (x, y []float64, err error) {
	l.engine.LendScratch()
	return l.read(z[backend.Columns], lane), l.read(z[backend.Rows], lane), l.engine.Sync()
}
