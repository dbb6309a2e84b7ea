package serve

import (
	"cmp"
	"errors"
	"time"

	"github.com/pdlp/pdlp"
	"github.com/pdlp/pdlp/internal/app/console"
	"github.com/pdlp/pdlp/internal/app/files"
	"github.com/pdlp/pdlp/internal/app/human"
	"github.com/pdlp/pdlp/internal/app/memory"
	"github.com/pdlp/pdlp/internal/app/options"
	"github.com/pdlp/pdlp/internal/app/solve"
	"github.com/pdlp/pdlp/internal/app/summary"
	"github.com/pdlp/pdlp/lp"
	"github.com/pdlp/pdlp/lpfile"
)

func (s *server) solve(c *call) (message, error) {
	settings, p, err := c.model((*options.Settings).All)
	if err != nil {
		return nil, err
	}
	job := solve.Job{Settings: settings, Name: cmp.Or(p.Name, "model"), Problem: p}
	if err := job.ProbeOutputs(); err != nil {
		return nil, err
	}
	job.Options.Progress = s.reporter(c)
	done, err := job.Do(c.ctx, c.con, solve.Job.Run)
	if done == nil {
		return nil, err
	}
	reply := c.result(done)
	if err != nil { // A file could not be written, which must not lose the answer.
		reply["failure"] = err.Error()
	}
	return reply, nil
}

// model returns a call's settings and its valid problem.
func (c *call) model(table func(*options.Settings) []options.Option) (options.Settings, *lp.Problem, error) {
	settings, err := settingsIn(c.request, table)
	if err != nil {
		return settings, nil, err
	}
	p := problemIn(c.request)
	p.Sense = settings.Sense.Of(p.Sense)
	if !c.con.Quiet() {
		c.con.Note("Solving %s", human.Size(summary.SizeOf(p)))
	}
	return settings, p, cmp.Or(p.Validate(), memory.CheckSolve(summary.SizeOf(p), settings.Hardware))
}

func (c *call) result(done *summary.Solved) message {
	if !c.con.Quiet() {
		_ = summary.Print(c.con, done, false) // only a log
	}
	return resultMessage(done)
}

func solved(p *lp.Problem, result *pdlp.Result) *summary.Solved {
	return &summary.Solved{Problem: p, Size: new(summary.SizeOf(p)), Result: result, Total: result.Times.Total}
}

// batch sends each member as it ends.
func (s *server) batch(c *call) (message, error) {
	settings, base, err := c.model((*options.Settings).Batch)
	if err != nil {
		return nil, err
	}
	members := pdlp.Batch{Base: base, Size: int(field[float64](c.request, "members")), FromBase: field[bool](c.request, "from_base")}
	members.Scenarios = func(yield func(pdlp.Scenario) bool) {
		for k := 0; k < members.Size && yield(changesIn(c.request, base, k)); k++ {
		}
	}
	settings.Options.Progress, settings.Options.Varying = s.reporter(c), pdlp.VaryingIn(base, members.Scenarios)
	return message{}, pdlp.SolveBatch(c.ctx, members, settings.Options, func(member int, result *pdlp.Result) (err error) {
		p := base
		if result.Status != lp.Optimal { // Its summary may name its own bounds.
			changes := changesIn(c.request, base, member)
			if p, err = changes.Apply(base); err != nil {
				return err
			}
		}
		c.con.Note("Member %d: %s, %s", member, result.Status, human.Counted(result.Iterations, "iteration"))
		m := resultMessage(solved(p, result))
		m["op"], m["member"] = "member", member
		s.send(m)
		return nil
	})
}

// keptSolver is a solver that lives from one call to the next.
type keptSolver struct {
	*pdlp.Solver
	options pdlp.Options
	// report takes the progress of the call under way.
	report func(pdlp.Progress)
}

func (s *server) open(c *call) (message, error) {
	if _, err := s.close(c); err != nil {
		return nil, err
	}
	settings, p, err := c.model((*options.Settings).Batch)
	if err != nil {
		return nil, err
	}
	kept := &keptSolver{report: func(pdlp.Progress) {}}
	settings.Options.Progress = func(p pdlp.Progress) { kept.report(p) }
	if kept.Solver, err = pdlp.NewSolver(c.ctx, p, settings.Options); err != nil {
		return nil, err
	}
	kept.options, s.kept = settings.Options, kept
	return message{}, nil
}

func (s *server) resolve(c *call) (message, error) {
	kept := s.kept
	if kept == nil {
		return nil, errors.New("no solver is open")
	}
	if err := kept.Update(changesIn(c.request, kept.Problem(), 0)); err != nil {
		return nil, err
	}
	shown, report := console.NewSolveProgress(c.con, kept.options), s.reporter(c)
	kept.report = func(p pdlp.Progress) {
		shown.Update(p)
		report(p)
	}
	result, err := kept.Solve(c.ctx)
	if shown.Finish(); err != nil {
		return nil, err
	}
	return c.result(solved(kept.Problem(), result)), nil
}

func (s *server) close(*call) (message, error) {
	kept := s.kept
	if s.kept = nil; kept == nil {
		return message{}, nil
	}
	return message{}, kept.Close()
}

func (s *server) read(c *call) (message, error) {
	path := textIn(c.request, "path")
	if path == files.StandardInput { // which is the caller's pipe
		path = "./" + path
	}
	p, warnings, err := files.ReadModel(c.ctx, c.con, path)
	if err != nil {
		return nil, err
	}
	m := problemMessage(p)
	m["warnings"] = warnings
	return m, nil
}

func (s *server) write(c *call) (message, error) {
	warnings, err := lpfile.WriteFile(c.ctx, textIn(c.request, "path"), problemIn(c.request))
	return message{"warnings": warnings}, err
}

// A caller hears of each new phase, of each growth of the iterations by
// reportGrowth, and of the first check after reportEvery.
const (
	reportGrowth = 1.1
	reportEvery  = 200 * time.Millisecond
)

// reporter returns the function that passes progress to the caller, if it asked.
// The solve waits for the caller, so that it stops at the check that was reported.
func (s *server) reporter(c *call) func(pdlp.Progress) {
	if !field[bool](c.request, "progress") {
		return func(pdlp.Progress) {}
	}
	var last pdlp.Progress
	var at time.Time
	return func(p pdlp.Progress) {
		if p.Phase == last.Phase && float64(p.Iterations) <= reportGrowth*float64(last.Iterations) && time.Since(at) < reportEvery || c.ctx.Err() != nil {
			return
		}
		s.send(progressMessage(p))
		select {
		case <-s.proceed:
		case <-c.ctx.Done():
		}
		last, at = p, time.Now()
	}
}
