package main

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/pdlp/pdlp/internal/app/console"
	"github.com/pdlp/pdlp/internal/app/files"
	"github.com/pdlp/pdlp/internal/app/options"
	"github.com/pdlp/pdlp/internal/app/summary"
	"github.com/pdlp/pdlp/internal/app/verify"
	"github.com/pdlp/pdlp/lp"
)

// exitRefuted is for a solution that was read, and does not hold.
const exitRefuted exitCode = 3

func verifyCommand() *cli.Command {
	return &cli.Command{
		Name:      "verify",
		Usage:     "Check a solution or a certificate from any solver",
		ArgsUsage: "MODEL SOLUTION",
		Description: `Recomputes everything from the model. A point with duals must be optimal, and
one without must be feasible; an objective that the file states must be right.
A ray must prove the model infeasible or unbounded.

Exit codes: 0 it holds; 1 error; 2 wrong usage; 3 it does not hold;
4 interrupted.

Examples:
  pdlp verify plan.mps plan.json
  pdlp verify plan.lp from-gurobi.sol --tol 1e-9`,
		Flags: append([]cli.Flag{
			toleranceFlag("Bound `T` on each relative error", "1e-6 for a point, 1e-8 for a ray"),
			parsedFlag("gap-tol", "Bound `T` on the gap and the objective's error alone", "that of --tol", options.ParseTolerance),
			choiceFlag("criterion", "`RULE` for optimal", "strict", string(lp.Strict), string(lp.Paper)),
			&cli.BoolFlag{Name: "ignore-duals", Usage: "Check only a point's feasibility and objective"},
			&cli.BoolFlag{Name: "json", Usage: "Print the verdict as JSON"},
			quietFlag(),
		}, modelOptions.flags()...),
		Action: verifySolution,
	}
}

func verifySolution(c *cli.Context) error {
	if err := needArgs(c); err != nil {
		return err
	}
	settings, err := modelOptions.settings(c)
	if err != nil {
		return err
	}
	con := newConsole(c)
	defer con.Close()
	p, modelWarnings, err := files.ReadModel(c.Context, con, c.Args().Get(0))
	if err != nil {
		return err
	}
	p.Sense = settings.Sense.Of(p.Sense)
	console.ShowActivity(con, "Checking")
	path := c.Args().Get(1)
	s, solutionWarnings, err := files.ReadSolution(c.Context, con, path, p)
	if err != nil {
		return err
	}
	if c.Bool("ignore-duals") {
		s.Y, s.ReducedCosts = nil, nil
	}
	v, err := verify.Judge(p, s, verify.Rule{
		Criterion: lp.Criterion(flagValue[string](c, "criterion")),
		Tolerance: flagValue[float64](c, "tol"), GapTolerance: flagValue[float64](c, "gap-tol"),
	})
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	con.SetStatus(nil)
	con.Warn(v.Warnings...)
	v.Warnings = append([]string{}, slices.Concat(modelWarnings, solutionWarnings, v.Warnings)...)

	text := v.Text()
	if c.Bool("json") {
		text, err = summary.JSONLine(v)
	}
	if err = cmp.Or(err, con.Result(text)); err != nil || v.Holds {
		return err
	}
	return exitRefuted
}
