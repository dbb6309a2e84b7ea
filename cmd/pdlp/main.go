// Pdlp solves linear programs on a CPU or an NVIDIA GPU. Run "pdlp --help" for
// its commands.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/pdlp/pdlp/internal/app/batch"
	"github.com/pdlp/pdlp/internal/app/console"
	"github.com/pdlp/pdlp/internal/app/options"
	"github.com/pdlp/pdlp/internal/app/protocol"
	"github.com/pdlp/pdlp/internal/app/solve"
	"github.com/pdlp/pdlp/internal/format/ampl"
	"github.com/pdlp/pdlp/internal/safetext"
)

const version = "0.1.0"

// A build with the tag mpi replaces these, to spread the work over ranks.
var (
	launch     = run
	runSolve   = solve.Job.Run
	runBatch   = (*batch.Job).Solve
	supervised = true
)

func main() {
	if supervised {
		supervise()
	}
	if os.Getenv("GOGC") == "" {
		paceCollector()
	}
	if slices.Equal(os.Args[1:], []string{serveArgument}) {
		os.Exit(servePython())
	}
	os.Exit(launch(interruptible(), os.Args[1:], os.Stdout, os.Stderr))
}

// run runs the program and returns its exit code.
func run(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	app := newApp(stdout, stderr)
	err := dispatch(ctx, app, args)
	if err == nil {
		return int(exitOK)
	}
	if code, silent := errors.AsType[exitCode](err); silent {
		return int(code)
	}
	code := exitFailed
	if _, wrongUsage := errors.AsType[options.UsageError](err); wrongUsage {
		code = exitUsage
	} else if errors.Is(err, context.Canceled) {
		code, err = exitStopped, errors.New("interrupted")
	}
	fmt.Fprintln(stderr, "pdlp:", safetext.Line(err.Error()))
	return int(code)
}

// dispatch answers the AMPL solver protocol, or else runs a command.
func dispatch(ctx context.Context, app *cli.App, args []string) error {
	if ampl.ListsOptions(args) {
		listKeywords(app.Writer)
		return nil
	}
	in, invoked := ampl.Invoked(args, os.Getenv("pdlp_options"), protocol.IsKeyword)
	if invoked && (app.Command(args[0]) == nil || slices.Contains(args, "-AMPL")) {
		return protocol.Solve(ctx, in, version, app.Writer, app.ErrWriter)
	}
	args, err := arrange(app, args)
	if err != nil {
		return err
	}
	return app.RunContext(ctx, append([]string{app.Name}, args...))
}

func newApp(stdout, stderr io.Writer) *cli.App {
	app := &cli.App{
		Name:     "pdlp",
		HelpName: "pdlp",
		Version:  version,
		Usage:    "Solve linear programs on a CPU or an NVIDIA GPU",
		Description: `Examples:
  pdlp solve plan.mps --solution plan.json
  pdlp verify plan.mps plan.json
  pdlp batch plan.mps --scenarios prices.csv
  pdlp solve --help`,
		Commands: []*cli.Command{
			solveCommand(), batchCommand(), verifyCommand(), convertCommand(), genCommand(),
			benchCommand(), doctorCommand(), completionCommand(), versionCommand(),
		},
		Action:         needCommand,
		Writer:         stdout,
		ErrWriter:      stderr,
		OnUsageError:   badFlagValue,
		ExitErrHandler: func(*cli.Context, error) {},
	}
	configure(app.Commands)
	app.Commands = append(app.Commands, candidatesCommand())
	return app
}

func versionCommand() *cli.Command {
	return &cli.Command{Name: "version", Usage: "Print the version", Action: func(c *cli.Context) error {
		if err := needArgs(c); err != nil {
			return err
		}
		cli.ShowVersion(c)
		return nil
	}}
}

// configure gives every command the same handling of wrong usage, and lets a
// file be named "help".
func configure(commands []*cli.Command) {
	for _, command := range commands {
		command.OnUsageError, command.HideHelpCommand = badFlagValue, true
		if command.Action == nil {
			command.Action = needCommand
		}
		configure(command.Subcommands)
	}
}

// newConsole returns a command's console, to be closed before it returns.
func newConsole(c *cli.Context) *console.Console {
	con := console.New(c.App.Writer, c.App.ErrWriter, c.Bool("quiet"))
	context.AfterFunc(c.Context, func() { con.Note("Stopping. Another interrupt exits at once, without saving.") })
	return con
}
