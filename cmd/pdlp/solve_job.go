package main

import (
	"context"
	"errors"
	"time"

	"github.com/pdlp/pdlp"
	"github.com/pdlp/pdlp/internal/app/report"
	"github.com/pdlp/pdlp/lp"
	"github.com/pdlp/pdlp/lpfile"
)

// solveJob is the work of the solve command, apart from flags and results.
type solveJob struct {
	// The paths; all but the model's may be empty.
	model, warmStart, solution string
	options                    pdlp.Options
}

// solved is how a solve ended.
type solved struct {
	// problem is nil if no whole model is at hand, and size if none was read.
	problem *lp.Problem
	size    *pdlp.Size
	// digest stands in for a problem that no process holds whole.
	digest *report.Digest
	// result has only a status if the solver never started.
	result *pdlp.Result

	read, total time.Duration
	// warnings are those that result does not hold.
	warnings []string
}

// run reads the model, solves it and writes the solution. The time limit counts
// from the start of reading. If only a checkpoint or the solution cannot be
// written, run returns both the outcome and the error.
func (job solveJob) run(ctx context.Context, con *console) (*solved, error) {
	start, options := time.Now(), job.options
	ctx, cancel := takeTimeLimit(ctx, &options)
	defer cancel()
	done := &solved{}
	defer func() { done.total = time.Since(start) }()

	var err error
	options.WarmStart, err = job.read(ctx, con, done)
	done.read = time.Since(start)
	if err != nil {
		return done.unread(con, err)
	}

	if done.result, err = pdlp.Solve(ctx, done.problem, options); done.result == nil {
		return nil, err
	}
	if job.solution != "" {
		showActivity(con, "Writing the solution")
		err = errors.Join(err, lpfile.WriteSolution(job.solution, done.problem, &done.result.Solution))
	}
	return done, err
}

// takeTimeLimit moves the time limit from options into a context.
func takeTimeLimit(ctx context.Context, options *pdlp.Options) (context.Context, context.CancelFunc) {
	limit := options.TimeLimit
	if options.TimeLimit = 0; limit == 0 {
		return ctx, func() {}
	}
	return context.WithTimeout(ctx, limit)
}

// unread returns the outcome of a solve whose reading ended with err.
func (done *solved) unread(con *console, err error) (*solved, error) {
	status, stopped := stopStatus(err)
	if !stopped {
		return nil, err
	}
	done.result = &pdlp.Result{Solution: lp.Solution{Status: status}}
	done.warnings = append(done.warnings, "stopped while reading, so no file was written")
	done.problem = nil
	con.warn(done.warnings[len(done.warnings)-1])
	return done, nil
}

// read puts the model in done, and returns the warm start, if any.
func (job solveJob) read(ctx context.Context, con *console, done *solved) (*lp.Solution, error) {
	var err error
	if done.problem, done.warnings, err = readModel(ctx, con, job.model); err != nil {
		return nil, err
	}
	done.size = new(sizeOf(done.problem))
	if job.warmStart == "" {
		return nil, nil
	}
	point, warnings, err := readSolution(ctx, con, job.warmStart, done.problem)
	done.warnings = append(done.warnings, warnings...)
	return point, err
}

// stopStatus returns the status for an error that only says that a context ended.
func stopStatus(err error) (status lp.Status, stopped bool) {
	if errors.Is(err, context.DeadlineExceeded) {
		return lp.TimeLimit, true
	}
	return lp.Interrupted, errors.Is(err, context.Canceled)
}
