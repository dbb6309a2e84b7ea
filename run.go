package pdlp

import (
	"context"
	"slices"
	"time"

	"github.com/pdlp/pdlp/internal/backend"
	"github.com/pdlp/pdlp/internal/solver/certify"
	"github.com/pdlp/pdlp/internal/solver/finish"
	"github.com/pdlp/pdlp/internal/solver/loop"
	"github.com/pdlp/pdlp/internal/solver/presolve"
	"github.com/pdlp/pdlp/internal/solver/scope"
	"github.com/pdlp/pdlp/internal/solver/termination"
	"github.com/pdlp/pdlp/lp"
)

// run is one model on its way to a Result.
type run struct {
	*configuration
	// original is the user's model, and minimisation the same as a minimisation with
	// ±Inf for absent bounds.
	original, minimisation *lp.Problem
	scope                  scope.Scope
	member                 int
	began                  time.Time
	// earlier is the time of shared work that came before, and counts in the total.
	earlier time.Duration

	result Result
	// worst has the columns and rows that are furthest from optimal at the result's point.
	worst [2]certify.Offenders
	// outcome is that of the last task, or nil.
	outcome *loop.Outcome
	// finisher is nil if crossover is off.
	finisher  *finish.Finisher
	lastCheck Progress
}

func (c *configuration) newRun(p *lp.Problem, began time.Time) *run {
	r := &run{configuration: c, original: p, minimisation: asMinimisation(p), scope: scope.Of(p, c.Backend), began: began}
	r.result = Result{Method: c.Method, Backend: "cpu", Hardware: "no iterations were needed", Solved: sizeOf(p)}
	return r
}

func sizeOf(p *lp.Problem) Size { return Size{p.A.Rows, p.A.Cols, p.A.Nonzeros()} }

// asMinimisation shares with p all that it does not change.
func asMinimisation(p *lp.Problem) *lp.Problem {
	m := *p
	if p.Sense == lp.Maximize {
		m.Sense, m.Constant, m.Cost = lp.Minimize, -p.Constant, make([]float64, len(p.Cost))
		for j, cost := range p.Cost {
			m.Cost[j] = -cost
		}
	}
	for _, bounds := range []*[]float64{&m.ColLower, &m.ColUpper, &m.RowLower, &m.RowUpper} {
		if slices.ContainsFunc(*bounds, func(v float64) bool { return lp.Bound(v) != v }) {
			*bounds = slices.Clone(*bounds)
			for i, v := range *bounds {
				(*bounds)[i] = lp.Bound(v)
			}
		}
	}
	return &m
}

// withLimit ends ctx when the run's time is up.
func (r *run) withLimit(ctx context.Context) (context.Context, context.CancelFunc) {
	if r.TimeLimit == 0 {
		return ctx, func() {}
	}
	return context.WithDeadline(ctx, r.began.Add(r.TimeLimit))
}

// crossed ends the run as infeasible if bounds cross.
func (r *run) crossed() bool {
	row, col := r.minimisation.CrossedBounds()
	if r.scope.Any(row >= 0 || col >= 0) {
		r.result.Status = lp.Infeasible
	}
	return r.result.Status != ""
}

// certifier checks on the user's model, after postsolve if there is a reduction.
func (r *run) certifier(postsolve *presolve.Reduction) *certify.Certifier {
	return &certify.Certifier{Problem: r.original, Matrix: r.scope, Rules: r.rules, Postsolve: postsolve}
}

// measure completes a solution of the user's model, and finds its errors.
func (r *run) measure(s *lp.Solution) (certify.Answer, error) {
	start, err := r.startFrom(s)
	if err != nil {
		return certify.Answer{}, err
	}
	return r.certifier(nil).Point(start.X, start.Y)
}

// endAt makes a point the result: optimal if it is, and else with this status.
func (r *run) endAt(s *lp.Solution, status lp.Status) error {
	answer, err := r.measure(s)
	if err != nil {
		return err
	}
	if answer.Status = status; r.rules.Met(termination.Optimality, answer.Errors) {
		answer.Status = lp.Optimal
	}
	r.result.Solution, r.result.Errors, r.worst = answer.Solution, answer.Errors, answer.Worst
	return nil
}

// task returns the run as a task for a loop, on the reduced model if there is one.
func (r *run) task(ctx context.Context, info backend.Info, reduction *presolve.Reduction, from *lp.Solution) (*loop.Task, error) {
	t := &loop.Task{Model: r.minimisation, Certifier: r.certifier(reduction)}
	if r.outcome != nil {
		t.Work = r.outcome.Work
	}
	if from != nil {
		var err error
		if t.Start, err = r.startFrom(from); err != nil {
			return nil, err
		}
	}
	if reduction != nil {
		t.Model = reduction.Problem
		if from != nil {
			t.Start.X, t.Start.Y = reduction.Forward(t.Start.X, t.Start.Y)
		}
	}
	if r.startFinisher(ctx, reduction, from); r.finisher != nil {
		t.Finisher, r.finisher.OnGPU = r.finisher, info.Name == "gpu"
	}
	if r.TimeLimit > 0 {
		t.Deadline = r.began.Add(r.TimeLimit)
	}
	if r.Progress != nil {
		t.Progress = r.reportCheck
	}
	r.result.Backend, r.result.Hardware, r.result.Solved = info.Name, info.Detail, sizeOf(t.Model)
	return t, nil
}

func (r *run) record(o *loop.Outcome) {
	result := &r.result
	r.outcome, result.Polished = o, o.Polished
	r.conclude(&o.Answer, o.Work.Iterations)
	result.Iterations, result.KKTPasses, result.Restarts = o.Work.Iterations, o.Work.Passes(), o.Work.Restarts
}

// finish returns the result, or nil if the run has none.
func (r *run) finish() *Result {
	result := &r.result
	if result.Status == "" {
		return nil
	}
	result.Times.Total = time.Since(r.began) + r.earlier
	result.Times.Iterate = result.Times.Total - result.Times.Presolve - result.Times.Setup - result.Times.Crossover
	r.warnOfDoubts()
	r.warnOfCrossover()
	return result
}

// upload puts a matrix on the backend, for this many members.
func (c *configuration) upload(ctx context.Context, a *lp.Matrix, members int) (*loop.Loop, error) {
	return loop.Upload(ctx, c.Backend, backend.Spec{A: a, Members: members}, c.settings, c.rules)
}

// iterate runs the run's task to its end, and records the outcome.
func (r *run) iterate(ctx context.Context, l *loop.Loop, task *loop.Task) error {
	clock, release := r.scope.Clock(ctx, r.CheckpointEvery)
	defer release()
	outcome, err := l.Solve(clock, task)
	if outcome != nil {
		r.record(outcome)
	}
	return err
}
