package loop

import (
	"math"

	"github.com/pdlp/pdlp/internal/aligned"
	"github.com/pdlp/pdlp/internal/backend"
	"github.com/pdlp/pdlp/internal/solver/method"
	"github.com/pdlp/pdlp/lp"
)

// admit gives a free member a task.
func (l *Loop) admit(member int, task *Task) {
	l.lanes[member] = lane{Task: task, index: member}
	lane := &l.lanes[member]
	l.running |= 1 << member
	if task.Resume != nil {
		lane.Course = task.Resume.Course
		l.restore(lane, &task.Resume.Snapshot)
		return
	}
	work := task.Work
	work.Products += l.setup
	l.engine.Members[member].Work = work
	l.begin(lane, Optimizing, task.Start)
}

// begin loads the problem of a phase and a point to start it from.
func (l *Loop) begin(lane *lane, phase Phase, start Start) {
	lane.Phase = phase
	e := l.engine
	model := l.loadModel(lane)
	sizes := make([]float64, len(model.RowLower))
	for i := range sizes {
		sizes[i] = boundSize(model.RowLower[i], model.RowUpper[i])
	}
	e.Write(e.BoundSize, lane.index, sizes)
	l.write(e.Point.Z[backend.Columns], lane, start.X)
	l.write(e.Point.Z[backend.Rows], lane, start.Y)

	l.shaped &^= 1 << lane.index
	for side, extent := range start.Extent {
		if extent != nil {
			e.Write(e.Extent[side], lane.index, extent)
			l.shaped |= 1 << lane.index
		}
	}

	m := &e.Members[lane.index]
	m.Stepper.Weight = start.Weight
	m.Target = method.Target{Goal: goals[phase], Constant: model.Constant}
	m.Target.BoundNorm, m.Target.CostNorm = lane.Judge.Norms()
	l.starting |= 1 << lane.index
}

var goals = [...]method.Goal{
	Optimizing:      method.Optimality,
	SeekingFeasible: method.PrimalFeasibility,
	PolishingPrimal: method.PrimalFeasibility,
	PolishingDual:   method.DualFeasibility,
}

// loadModel writes and returns the problem of the lane's phase. Primal
// feasibility is the problem with no costs, and dual feasibility the one whose
// finite bounds are 0.
func (l *Loop) loadModel(lane *lane) *lp.Problem {
	model := *lane.Model
	switch goals[lane.Phase] {
	case method.PrimalFeasibility:
		model.Cost = nil
	case method.DualFeasibility:
		for _, bounds := range []*[]float64{&model.ColLower, &model.ColUpper, &model.RowLower, &model.RowUpper} {
			*bounds = zeroFinite(*bounds)
		}
	}
	l.write(backend.Cost, lane, model.Cost)
	l.write(backend.ColLower, lane, model.ColLower)
	l.write(backend.ColUpper, lane, model.ColUpper)
	l.write(backend.RowLower, lane, model.RowLower)
	l.write(backend.RowUpper, lane, model.RowUpper)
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

// boundSize returns the larger finite magnitude of a row's bounds.
func boundSize(lower, upper float64) (size float64) {
	for _, bound := range [2]float64{lower, upper} {
		if math.Abs(bound) < lp.Infinity {
			size = max(size, math.Abs(bound))
		}
	}
	return size
}

// write takes nil for zeros.
func (l *Loop) write(v backend.Vector, lane *lane, values []float64) {
	if values == nil {
		l.engine.Map(backend.Map{Kind: backend.Fill, Dst: v, Skip: ^(1 << lane.index)})
	} else {
		l.engine.Write(v, lane.index, values)
	}
}

func (l *Loop) tuning(lane *lane) Tuning {
	t := Tuning{Weight: l.engine.Members[lane.index].Stepper.Weight}
	for side, v := range l.engine.Extent {
		if v != backend.None {
			t.Extent[side] = l.read(v, lane)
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
	return l.read(z[backend.Columns], lane), l.read(z[backend.Rows], lane), l.engine.Sync()
}
