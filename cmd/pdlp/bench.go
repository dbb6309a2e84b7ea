package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"slices"
	"sync/atomic"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/pdlp/pdlp/internal/app/bench"
	"github.com/pdlp/pdlp/internal/app/console"
	"github.com/pdlp/pdlp/internal/app/files"
	"github.com/pdlp/pdlp/internal/app/human"
)

func benchCommand() *cli.Command {
	return &cli.Command{
		Name:      "bench",
		Usage:     "Solve a folder of models under several settings, and compare them",
		ArgsUsage: "DIR",
		Description: `Prints, for each setting and tolerance, the number of models solved to
optimality, and the geometric means with shift 10 (SGM10) of KKT passes and
seconds. An unsolved model counts as the limit. The solver's flags apply to
every setting that does not give them itself.

Exit codes: 0 every run was made; 1 a file or a run failed; 2 wrong usage;
4 interrupted. With --csv, the same command goes on where it stopped.

Examples:
  pdlp bench netlib --tol 1e-4,1e-8 --kkt-pass-limit 1e5
  pdlp bench models --setting 'default=' --setting 'paper=--method pdlp'
  pdlp bench netlib --preset ladder --jobs 2 --csv ladder.csv --plot ladder.svg`,
		Flags: slices.Concat(
			under("Experiment", append(settingFlags(), countFlag("jobs", "Run `N` solves at a time", "1", 1))...),
			under("Files",
				&cli.StringFlag{Name: "csv", Usage: "Append a row for each run to `FILE`, and skip the runs that it has"},
				&cli.StringFlag{Name: "plot", Usage: "Draw models solved against work in `FILE`: .svg, .png or .pdf"},
				&cli.StringFlag{Name: "expected", Usage: "Compare with the answers in `FILE`", DefaultText: "expected.tsv in DIR or its parent"},
				quietFlag(),
			),
			slices.DeleteFunc(solverOptions.flags(), func(flag cli.Flag) bool { return flag.Names()[0] == "tol" }),
		),
		Action: benchFolder,
	}
}

func benchFolder(c *cli.Context) error {
	if err := needArgs(c); err != nil {
		return err
	}
	plan, err := benchPlanFrom(c)
	if err != nil {
		return err
	}
	con := newConsole(c)
	defer con.Close()
	expected, err := findBenchModels(c, con, plan)
	if err != nil {
		return err
	}
	if err := probeBenchOutputs(c, plan, expected); err != nil {
		return err
	}
	log, err := bench.OpenLog(c.String("csv"))
	if err != nil {
		return err
	}

	progress := newBenchProgress(con, plan)
	plan.Progress = progress.update
	err = plan.Execute(c.Context, log)
	code := progress.finish()
	if errors.Is(err, context.Canceled) {
		code, err = exitStopped, nil
		if c.IsSet("csv") {
			con.Message("Interrupted. The same command goes on from here.")
		} else {
			con.Message("Interrupted. With --csv FILE, finished runs are kept for the next time.")
		}
	}

	tables := plan.Summarize(log)
	failures := []error{err, log.Close(), con.Result(benchText(tables))}
	if c.IsSet("plot") {
		failures = append(failures, bench.WritePlot(c.String("plot"), tables))
	}
	return exitAfter(con, code, failures...)
}

// findBenchModels puts the models in plan, and returns the path of their answers, if any.
func findBenchModels(c *cli.Context, con *console.Console, plan *bench.Plan) (expected string, err error) {
	dir := c.Args().First()
	if plan.Models, err = bench.FindModels(c.Context, dir); err != nil {
		return "", err
	}
	if expected = cmp.Or(c.String("expected"), bench.FindExpected(dir)); expected == "" {
		return "", nil
	}
	matched, err := bench.ReadExpected(c.Context, expected, plan.Models)
	if err == nil && matched < len(plan.Models) {
		con.Warn(fmt.Sprintf("%s names %d of the %s", expected, matched, human.Counted(len(plan.Models), "model")))
	}
	return expected, err
}

func probeBenchOutputs(c *cli.Context, plan *bench.Plan, expected string) error {
	inputs := []files.Used{{Role: "the expected answers", Path: expected}}
	for _, model := range plan.Models {
		inputs = append(inputs, files.Used{Role: "a model", Path: model.Path})
	}
	err := files.RefuseOverwrite(inputs, files.Used{Role: "--csv", Path: c.String("csv")}, files.Used{Role: "--plot", Path: c.String("plot")})
	if err == nil && c.IsSet("plot") {
		err = bench.CheckPlotPath(c.String("plot"))
	}
	return err
}

// buildName is the program's version, with its commit if that is known.
func buildName() string {
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, setting := range info.Settings {
			if setting.Key == "vcs.revision" {
				return fmt.Sprintf("%s %.12s", version, setting.Value)
			}
		}
	}
	return version
}

// benchProgress shows the runs: on a terminal as a status line, and in a pipe
// as a line each.
type benchProgress struct {
	con             *console.Console
	plan            *bench.Plan
	done            atomic.Int64
	reused, foreign int
	failures        map[string]bool
}

func newBenchProgress(con *console.Console, plan *bench.Plan) *benchProgress {
	p, start := &benchProgress{con: con, plan: plan, failures: map[string]bool{}}, time.Now()
	con.SetStatus(func() []string {
		done := int(p.done.Load())
		return []string{console.Bar(float64(done) / float64(plan.Size())), human.Clock(time.Since(start)),
			human.Grouped(done) + " of " + human.Counted(plan.Size(), "run")}
	})
	return p
}

func (p *benchProgress) update(run bench.Run, reused bool) {
	done := p.done.Add(1)
	switch {
	case reused:
		if p.reused++; run.Build != p.plan.Build {
			p.foreign++
		}
	case run.Failed():
		if !p.failures[run.Note] {
			p.con.Message("pdlp: " + run.Note)
		}
		p.failures[run.Note] = true
	case !p.con.Live():
		work := human.Grouped(run.Passes) + " passes in " + human.Time(time.Duration(run.Seconds*float64(time.Second)))
		if run.InferredFrom != 0 {
			work = "as at " + bench.ToleranceText(run.InferredFrom)
		}
		p.con.Note("[%d/%d] %s, %s, %s: %s, %s", done, p.plan.Size(), run.Setting, bench.ToleranceText(run.Tolerance), run.Model, run.Status, work)
	}
}

// finish removes the status line, and returns the exit code that the runs give.
func (p *benchProgress) finish() exitCode {
	p.con.SetStatus(nil)
	if p.reused > 0 {
		p.con.Note("Took %s from the CSV file.", human.Counted(p.reused, "run"))
	}
	if p.foreign > 0 {
		p.con.Warn("another build of pdlp made " + human.Counted(p.foreign, "run") + " in the CSV file")
	}
	if len(p.failures) > 0 {
		return exitFailed
	}
	return exitOK
}
