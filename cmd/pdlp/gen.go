package main

import (
	"errors"
	"strconv"

	"github.com/urfave/cli/v2"

	"github.com/pdlp/pdlp"
	"github.com/pdlp/pdlp/internal/app/console"
	"github.com/pdlp/pdlp/internal/app/files"
	"github.com/pdlp/pdlp/internal/app/memory"
	"github.com/pdlp/pdlp/internal/app/options"
	"github.com/pdlp/pdlp/internal/pagerank"
	"github.com/pdlp/pdlp/lpfile"
)

func genCommand() *cli.Command {
	return &cli.Command{
		Name:  "gen",
		Usage: "Write a generated model",
		Subcommands: []*cli.Command{{
			Name:      "pagerank",
			Usage:     "Write the PageRank LP of a random Barabási-Albert graph",
			UsageText: "pdlp gen pagerank --nodes N [FLAGS] -o FILE",
			Description: `The model has N + 1 rows, N columns and 8N - 18 nonzeros.

Examples:
  pdlp gen pagerank --nodes 1e6 -o pagerank.lpb
  pdlp gen pagerank --nodes 1000 --damping 0.99 --seed 7 -o small.mps.gz`,
			Flags: []cli.Flag{
				countFlag("nodes", "Number `N` of nodes", "", pagerank.MinNodes),
				numberFlag("damping", "Probability `D` of following a link", "0.85"),
				parsedFlag("seed", "Seed `S` of the graph", "1", parseSeed),
				&cli.StringFlag{Name: "output", Aliases: []string{"o"}, Usage: "Write to `FILE`, in the format of its extension"},
				quietFlag(),
			},
			Action: genPageRank,
		}},
	}
}

func parseSeed(text string) (uint64, error) {
	seed, err := strconv.ParseUint(text, 10, 64)
	if err != nil {
		return 0, errors.New("want a whole number, at least 0")
	}
	return seed, nil
}

func genPageRank(c *cli.Context) error {
	if err := needArgs(c); err != nil {
		return err
	}
	for _, name := range []string{"nodes", "output"} {
		if !c.IsSet(name) {
			return options.UsageErrorf("--%s is missing; usage: %s", name, c.Command.UsageText)
		}
	}
	nodes := flagValue[int](c, "nodes")
	damping, seed := valueOr(c, "damping", pagerank.DefaultDamping), valueOr(c, "seed", uint64(1))
	if err := pagerank.Validate(nodes, damping); err != nil {
		return options.UsageError{Err: err}
	}
	if err := lpfile.CheckModelPath(c.String("output")); err != nil {
		return err
	}
	if err := memory.Check(memory.Model(pdlp.Size{Rows: nodes, Columns: nodes, Nonzeros: 8 * nodes})); err != nil {
		return err
	}
	con := newConsole(c)
	defer con.Close()
	console.ShowActivity(con, "Generating")
	p, err := pagerank.New(nodes, damping, seed)
	if err != nil {
		return err
	}
	return files.WriteModel(c.Context, con, c.String("output"), p)
}
