// Package batch is the work of `pdlp batch`: it groups models by their matrix,
// solves them and lists the results.
package batch

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"runtime"
	"sync"

	"github.com/pdlp/pdlp"
	"github.com/pdlp/pdlp/internal/app/console"
	"github.com/pdlp/pdlp/internal/app/files"
	"github.com/pdlp/pdlp/internal/app/memory"
	"github.com/pdlp/pdlp/internal/app/options"
	"github.com/pdlp/pdlp/internal/app/summary"
	"github.com/pdlp/pdlp/internal/atomicfile"
	"github.com/pdlp/pdlp/lp"
)

// Job is the work of the batch command, apart from flags and results.
type Job struct {
	options.Settings
	Models    []string
	Scenarios string
	FromBase  bool
	// Solutions is a folder and Results a file; either may be empty.
	Solutions, Format, Results string
}

// Report takes how a member ended: solved, or else with an error. Its own
// error ends the batch. It may be called concurrently.
type Report func(m *Member, done *summary.Solved, err error) error

// Solve reports each member that fails or starts before ctx ends. A member's
// failure does not stop the others.
func (job *Job) Solve(ctx context.Context, plan *Plan, report Report) error {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	var (
		once    sync.Once
		failure error
	)
	end := func(m *Member, p *lp.Problem, result *pdlp.Result, err error) {
		var done *summary.Solved
		if err == nil {
			done = m.Solved(p, result)
		}
		if err := report(m, done, err); err != nil {
			once.Do(func() { failure = err })
			stop()
		}
	}
	for _, m := range plan.Members {
		if m.Err != nil {
			end(m, nil, nil, m.Err)
		}
	}
	for _, group := range plan.Shared {
		if err := job.solveShared(ctx, group, end); err != nil {
			return cmp.Or(failure, err)
		}
	}
	err := job.solveSideBySide(ctx, plan.Alone, end)
	return cmp.Or(failure, err)
}

func (m *Member) Solved(p *lp.Problem, result *pdlp.Result) *summary.Solved {
	return &summary.Solved{Problem: p, Size: new(summary.SizeOf(p)), Result: result, Read: m.read, Total: m.read + result.Times.Total, Warnings: m.warnings}
}

type memberEnd func(*Member, *lp.Problem, *pdlp.Result, error)

func (job *Job) solveShared(ctx context.Context, group *Group, end memberEnd) error {
	if err := memory.CheckSolve(summary.SizeOf(group.Base), job.Hardware); err != nil {
		return err
	}
	batch := pdlp.Batch{Base: group.Base, Size: len(group.Members), FromBase: job.FromBase}
	batch.Scenarios = func(yield func(pdlp.Scenario) bool) {
		for _, m := range group.Members {
			if !yield(m.Changes(group.Base)) {
				return
			}
		}
	}
	options := job.Options
	options.Varying = pdlp.VaryingIn(group.Base, batch.Scenarios)
	return pdlp.SolveBatch(ctx, batch, options, func(member int, result *pdlp.Result) (err error) {
		m := group.Members[member]
		p := m.Problem
		if p == nil {
			p, err = m.Scenario.Apply(group.Base)
		}
		end(m, p, result, err)
		return nil
	})
}

// solveSideBySide divides the threads among the models. On a GPU they take turns.
func (job *Job) solveSideBySide(ctx context.Context, members []*Member, end memberEnd) error {
	threads := cmp.Or(job.Hardware.Threads, runtime.GOMAXPROCS(0))
	workers := max(min(threads, len(members)), 1)
	if job.Hardware.Kind == "gpu" {
		workers = 1
	}
	share := job.Settings
	share.Hardware.Threads = threads / workers
	share.Options.Backend = share.Hardware.Backend()
	waiting := make(chan *Member, len(members))
	for _, m := range members {
		waiting <- m
	}
	close(waiting)
	var running sync.WaitGroup
	for range workers {
		running.Go(func() {
			for m := range waiting {
				if err := memory.CheckSolve(summary.SizeOf(m.Problem), job.Hardware); err != nil {
					end(m, m.Problem, nil, err)
				} else if ctx.Err() == nil {
					result, err := pdlp.Solve(ctx, m.Problem, share.Options)
					end(m, m.Problem, result, err)
				}
			}
		})
	}
	running.Wait()
	return nil
}

// PrepareOutputs makes the folder of the solutions, which may hold the results too.
func (job *Job) PrepareOutputs() error {
	if job.Solutions != "" {
		if err := os.MkdirAll(job.Solutions, 0o777); err != nil {
			return fmt.Errorf("cannot make the folder for the solutions: %w", err)
		}
	}
	if job.Results == "" {
		return nil
	}
	return atomicfile.Probe(job.Results)
}

func (job *Job) Inputs() []files.Used {
	inputs := []files.Used{{Role: "the scenarios", Path: job.Scenarios}}
	for _, path := range job.Models {
		inputs = append(inputs, files.Used{Role: "the model", Path: path})
	}
	return inputs
}

func (job *Job) Read(ctx context.Context, con *console.Console) (*Plan, error) {
	if job.Scenarios != "" {
		return job.planScenarios(ctx, con)
	}
	return job.planFiles(ctx, con)
}
