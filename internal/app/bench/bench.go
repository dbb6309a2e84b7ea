// Package bench solves a folder of models under several settings and
// tolerances, and sums up the runs as Applegate et al. (2021) do.
package bench

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/pdlp/pdlp"
	"github.com/pdlp/pdlp/lp"
	"github.com/pdlp/pdlp/lpfile"
)

// Setting is a named way to solve.
type Setting struct {
	Name string
	// Group, if not empty, names the parameter search that this is a part of.
	Group string
	// Flags describes Options. A logged run is reused only if it has the same.
	Flags   string
	Options pdlp.Options
}

// Plan is every model under every setting at every tolerance.
type Plan struct {
	Models     []Model
	Settings   []Setting
	Tolerances []float64
	// Jobs is the number of solves at a time. Zero means one.
	Jobs int
	// Build identifies the program in the log.
	Build string
	// Progress, if not nil, is told of each run, one at a time.
	Progress func(run Run, reused bool)
}

// Size is the number of runs.
func (p *Plan) Size() int { return len(p.Models) * len(p.Settings) * len(p.Tolerances) }

// Execute adds to log the runs that it lacks, setting by setting. When ctx ends
// it returns ctx's error, and the log has every run that finished.
func (p *Plan) Execute(ctx context.Context, log *Log) error {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	var (
		running sync.WaitGroup
		mu      sync.Mutex
		slots   = make(chan struct{}, max(p.Jobs, 1))
	)
	report := func(run Run, reused bool) {
		mu.Lock()
		defer mu.Unlock()
		if p.Progress != nil {
			p.Progress(run, reused)
		}
	}
	for s := range p.Settings {
		for m := range p.Models {
			if slots <- struct{}{}; ctx.Err() != nil {
				running.Wait()
				return context.Cause(ctx)
			}
			running.Go(func() {
				defer func() { <-slots }()
				if err := p.descend(ctx, &p.Settings[s], &p.Models[m], log, report); err != nil {
					cancel(err)
				}
			})
		}
	}
	running.Wait()
	return context.Cause(ctx)
}

// descend makes the runs of one model and setting, from the loosest tolerance.
func (p *Plan) descend(ctx context.Context, s *Setting, m *Model, log *Log, report func(Run, bool)) error {
	read := sync.OnceValues(func() (*lp.Problem, error) {
		problem, _, err := lpfile.ReadFile(ctx, m.Path, lpfile.ReadOptions{})
		return problem, err
	})
	var looser Run
	for _, tolerance := range p.loosestFirst() {
		run, logged := log.find(s, m, tolerance)
		reused := logged && !run.Failed()
		if !reused {
			if looser.settlesTighter(s) {
				run = looser
				run.Tolerance, run.InferredFrom = tolerance, cmp.Or(looser.InferredFrom, looser.Tolerance)
			} else {
				run = solve(ctx, s, m, tolerance, read)
				run.Build = p.Build
			}
			if ctx.Err() != nil && !run.Solved() {
				return ctx.Err() // The run may have been cut short.
			}
			if err := log.add(run); err != nil {
				return err
			}
		}
		report(run, reused)
		looser = run
	}
	return nil
}

func (p *Plan) loosestFirst() []float64 {
	tolerances := slices.Sorted(slices.Values(p.Tolerances))
	slices.Reverse(tolerances)
	return tolerances
}

// leftPresolve is the note on a run that went on from the original model.
const leftPresolve = "gave up the presolved model"

// settlesTighter reports whether a run at any tighter tolerance would end as r
// did. Under the paper's criterion, the tolerance steers the iterates only by starting
// polishing and by giving up a presolved model. Under the strict one it also decides
// which checks take a further pass.
func (r *Run) settlesTighter(s *Setting) bool {
	return r.Status == lp.IterationLimit && s.Options.Criterion == lp.Paper && !s.Options.Polish && r.Note != leftPresolve
}

func solve(ctx context.Context, s *Setting, m *Model, tolerance float64, read func() (*lp.Problem, error)) Run {
	nan := math.NaN()
	run := Run{
		Setting: s.Name, Flags: s.Flags, Model: m.Name, Digest: m.Digest, Tolerance: tolerance,
		Objective: nan, Expected: m.Objective, PrimalResidual: nan, DualResidual: nan, Gap: nan,
	}
	problem, err := read()
	if err != nil {
		run.Status, run.Note = unreadable, err.Error()
		return run
	}
	options, setups := s.Options, 0
	options.Tolerance = tolerance
	options.Progress = func(p pdlp.Progress) {
		if p.Phase == pdlp.SettingUp {
			setups++
		}
	}
	result, err := pdlp.Solve(ctx, problem, options)
	if err != nil {
		run.Status, run.Note = failure, fmt.Sprintf("%s: %v", m.Path, err)
		return run
	}
	run.Status, run.Hardware = result.Status, result.Hardware
	run.Iterations, run.Passes, run.Seconds = result.Iterations, result.KKTPasses, result.Times.Total.Seconds()
	if e := result.Errors; result.Y != nil || result.Status == lp.Optimal {
		run.Objective, run.PrimalResidual, run.DualResidual, run.Gap = e.Objective, e.PrimalResidual, e.DualResidual, e.Gap
	}
	if setups > 1 {
		run.Note = leftPresolve
	}
	return run
}
