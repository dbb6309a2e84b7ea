package main

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/pdlp/pdlp/internal/solver/explain"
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
		Flags: []cli.Flag{
			toleranceFlag("Bound `T` on each relative error", "1e-6 for a point, 1e-8 for a ray"),
			&cli.BoolFlag{Name: "ignore-duals", Usage: "Check only a point's feasibility and objective"},
			&cli.BoolFlag{Name: "json", Usage: "Print the verdict as JSON"},
			quietFlag(),
		},
		Action: verifySolution,
	}
}

func verifySolution(c *cli.Context) error {
	if err := needArgs(c); err != nil {
		return err
	}
	con := newConsole(c)
	defer con.close()
	p, modelWarnings, err := readModel(c.Context, con, c.Args().Get(0))
	if err != nil {
		return err
	}
	showActivity(con, "Checking")
	path := c.Args().Get(1)
	s, solutionWarnings, err := readSolution(c.Context, con, path, p)
	if err != nil {
		return err
	}
	if c.Bool("ignore-duals") {
		s.Y, s.ReducedCosts = nil, nil
	}
	v, err := judgeSolution(p, s, flagValue[float64](c, "tol"))
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	con.setStatus(nil)
	con.warn(v.Warnings...)
	v.Warnings = append([]string{}, slices.Concat(modelWarnings, solutionWarnings, v.Warnings)...)

	text := v.text()
	if c.Bool("json") {
		text, err = jsonLine(v)
	}
	if err = cmp.Or(err, con.result(text)); err != nil || v.Holds {
		return err
	}
	return exitRefuted
}

func (v *verdict) text() string {
	var p page
	if v.Holds {
		p.field("Verdict", "holds: %s", v.Claim)
	} else {
		p.field("Verdict", "FAILS: not proved %s", v.Claim)
	}
	if v.Note != "" {
		p.field("", "%s", v.Note)
	}
	if v.Objective != nil {
		p.field("Objective", "%s", valueText(*v.Objective))
	}
	if v.MaxViolation != nil {
		p.field("Violation", "%.1e at most (absolute)", *v.MaxViolation)
	}
	for k, m := range v.Measures {
		if k == 0 {
			p.WriteString("\n")
		}
		relation := "<="
		if !m.Holds {
			relation = " >"
		}
		fmt.Fprintf(&p, "  %-17s %7.1e %s %g\n", m.label(), m.value, relation, m.Tolerance)
	}
	p.list("The worst violations:", v.violations, func(item explain.Item) []string {
		return []string{"is " + valueText(item.Value), "must be " + boundText(item), fmt.Sprintf("off by %.1e", item.Amount)}
	})
	p.list("The worst violations of the dual:", v.dualViolations, func(item explain.Item) []string {
		return []string{"reduced cost " + valueText(item.Value), fmt.Sprintf("off by %.1e", item.Amount)}
	})
	p.list("The worst violations by the ray:", v.rayViolations, func(item explain.Item) []string {
		if item.Kind == explain.Row {
			return []string{"runs into " + boundText(item), fmt.Sprintf("at a rate of %.1e", item.Amount)}
		}
		return []string{"has no " + string(item.Side) + " bound", fmt.Sprintf("for a multiplier of %.1e", item.Amount)}
	})
	return p.String()
}
