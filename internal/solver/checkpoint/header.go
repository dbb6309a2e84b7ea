package checkpoint

import (
	"github.com/pdlp/pdlp/internal/solver/loop"
	"github.com/pdlp/pdlp/internal/solver/method"
)

// header is the first section of a file. Gob stores its fields by name and drops one
// that it cannot place, so these names are the format: none may change. A field that
// an earlier release did not write reads as zero.
type header struct {
	Model, Layout Fingerprint
	State         struct {
		Snapshot struct{ Member storedMember }
		Course   storedTask
	}
}

type storedMember struct {
	Target struct {
		Goal                          int
		Constant, BoundNorm, CostNorm float64
		Floor, Ceiling                [2]float64
		ObjectiveUnit                 float64
		Strict                        bool
	}
	Work       struct{ Iterations, Products, Restarts int }
	Age, Count int
	Stepper    struct{ Size, Weight, Attempts, Accepted, SizeSum float64 }
	Tethers    [2]struct{ Weight, Residual float64 }
	Held       bool
	Settling   struct {
		Stage, Stalled int
		Depth          [2]float64
	}
	WorkingSet struct {
		Share   float64
		NextTry int
		Margin  float64
		Calm    bool
	}
	Growth, FirstProgress, LastProgress, BestScore float64
}

type storedTask struct {
	Phase                        int
	Point, Ray                   storedRefusals
	RayTests, Untested, LostRays int
	RayIsNear, PolishDue         bool
	PolishFrom, Unpolished       int
	Milestone                    struct {
		Iteration         int
		Score, RayQuality float64
	}
}

type storedRefusals struct {
	Refused, From int
	Score, Best   float64
}

// direction is the way in which fields are copied between a header and a File.
type direction bool

const toHeader, toFile direction = true, false

func link[T any](d direction, stored, live *T) {
	if d == toHeader {
		*stored = *live
	} else {
		*live = *stored
	}
}

// copy is the one list of which field is stored as which.
func (h *header) copy(d direction, f *File) {
	link(d, &h.Model, &f.Model)
	link(d, &h.Layout, &f.Layout)
	h.State.Snapshot.Member.copy(d, &f.State.Snapshot.Member)
	h.State.Course.copy(d, &f.State.Task)
}

func (s *storedMember) copy(d direction, m *method.Member) {
	link(d, &s.Target.Goal, (*int)(&m.Target.Goal))
	link(d, &s.Target.Constant, &m.Target.Constant)
	link(d, &s.Target.BoundNorm, &m.Target.BoundNorm)
	link(d, &s.Target.CostNorm, &m.Target.CostNorm)
	link(d, &s.Target.Floor, &m.Target.Units.Floor)
	link(d, &s.Target.Ceiling, &m.Target.Units.Ceiling)
	link(d, &s.Target.ObjectiveUnit, &m.Target.Units.Objective)
	link(d, &s.Target.Strict, &m.Target.Strict)
	link(d, &s.Work.Iterations, &m.Work.Iterations)
	link(d, &s.Work.Products, &m.Work.Products)
	link(d, &s.Work.Restarts, &m.Work.Restarts)
	link(d, &s.Age, &m.Iterations)
	link(d, &s.Count, &m.SinceRestart)
	link(d, &s.Stepper.Size, &m.Stepper.StepSize)
	link(d, &s.Stepper.Weight, &m.Stepper.PrimalWeight)
	link(d, &s.Stepper.Attempts, &m.Stepper.Attempts)
	link(d, &s.Stepper.Accepted, &m.Stepper.Accepted)
	link(d, &s.Stepper.SizeSum, &m.Stepper.StepSizeSum)
	for k := range s.Tethers {
		link(d, &s.Tethers[k].Weight, &m.WeightBounds[k].Weight)
		link(d, &s.Tethers[k].Residual, &m.WeightBounds[k].Residual)
	}
	link(d, &s.Held, &m.WeightClamped)
	link(d, &s.Settling.Stage, (*int)(&m.RayScaling.Stage))
	link(d, &s.Settling.Stalled, &m.RayScaling.Stalled)
	link(d, &s.Settling.Depth, &m.RayScaling.Quality)
	link(d, &s.WorkingSet.Share, &m.WorkingSet.Share)
	link(d, &s.WorkingSet.NextTry, &m.WorkingSet.NextTry)
	link(d, &s.WorkingSet.Margin, &m.WorkingSet.Margin)
	link(d, &s.WorkingSet.Calm, &m.WorkingSet.Calm)
	link(d, &s.Growth, &m.Growth)
	link(d, &s.FirstProgress, &m.FirstProgress)
	link(d, &s.LastProgress, &m.LastProgress)
	link(d, &s.BestScore, &m.BestScore)
}

func (s *storedTask) copy(d direction, t *loop.TaskState) {
	link(d, &s.Phase, (*int)(&t.Phase))
	s.Point.copy(d, &t.Point)
	s.Ray.copy(d, &t.Ray)
	link(d, &s.Milestone.Iteration, &t.Milestone.Iteration)
	link(d, &s.Milestone.Score, &t.Milestone.Score)
	link(d, &s.Milestone.RayQuality, &t.Milestone.RayQuality)
	link(d, &s.RayTests, &t.RayTests)
	link(d, &s.Untested, &t.Untested)
	link(d, &s.LostRays, &t.LostRays)
	link(d, &s.RayIsNear, &t.RayIsNear)
	link(d, &s.PolishDue, &t.PolishDue)
	link(d, &s.PolishFrom, &t.PolishFrom)
	link(d, &s.Unpolished, &t.Unpolished)
}

func (s *storedRefusals) copy(d direction, r *loop.Refusals) {
	link(d, &s.Refused, &r.Count)
	link(d, &s.Best, &r.Best)
	link(d, &s.From, &r.From)
	link(d, &s.Score, &r.Score)
}
