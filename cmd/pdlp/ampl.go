package main

import (
	"cmp"
	"io"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/pdlp/pdlp"
	"github.com/pdlp/pdlp/internal/app/human"
	"github.com/pdlp/pdlp/internal/app/options"
	"github.com/pdlp/pdlp/internal/app/solve"
	"github.com/pdlp/pdlp/internal/app/summary"
	"github.com/pdlp/pdlp/internal/atomicfile"
	"github.com/pdlp/pdlp/internal/format/ampl"
	"github.com/pdlp/pdlp/internal/format/nl"
)

// amplCommand answers the AMPL solver protocol. amplArgs leads to it.
func amplCommand() *cli.Command {
	return &cli.Command{
		Name: "__ampl", Hidden: true, ArgsUsage: "MODEL SOLUTION",
		Flags:  append(solverOptions.flags(), quietFlag()),
		Action: solveForAMPL,
	}
}

// amplSynonyms are the flags for keywords that AMPL's solvers have in common.
// Some are the negation of their flag.
var amplSynonyms = map[string]struct {
	flag    string
	negated bool
}{
	"timelim": {flag: "time-limit"}, "timelimit": {flag: "time-limit"},
	"iterlim": {flag: "iteration-limit"}, "maxiter": {flag: "iteration-limit"},
	"presolve": {"no-presolve", true}, "outlev": {"quiet", true},
}

// amplArgs turns a call by the protocol into one of amplCommand, and leaves any
// other arguments as they are. A keyword is a flag's name, with _ for -.
func amplArgs(args []string) ([]string, error) {
	command := amplCommand()
	flagFor := func(key string) (name string, negated bool) {
		key = strings.ToLower(strings.ReplaceAll(key, "_", "-"))
		synonym := amplSynonyms[key]
		if name = cmp.Or(synonym.flag, key); findFlag(command.Flags, name) == nil || name == "help" || name == "h" {
			return "", false
		}
		return name, synonym.negated
	}
	in, invoked := ampl.Invoked(args, os.Getenv("pdlp_options"), func(word string) bool {
		name, _ := flagFor(word)
		return name != ""
	})
	if !invoked {
		return args, nil
	}
	args = []string{command.Name}
	for _, option := range in.Options {
		name, negated := flagFor(option.Key)
		switch {
		case option.Key == "wantsol": // the file is always written
		case name == "":
			hint := strings.NewReplacer("--", "", "-", "_").Replace(human.Suggest(option.Key, flagNames(command.Flags)))
			return nil, options.UsageErrorf("unknown option %q%s", option.Key, hint)
		case negated:
			off := slices.Contains([]string{"0", "false", "no", "off"}, strings.ToLower(option.Value))
			args = append(args, dashed(name)+"="+strconv.FormatBool(off))
		case option.Value == "" && !findFlag(command.Flags, name).TakesValue():
			args = append(args, dashed(name))
		default:
			args = append(args, dashed(name)+"="+option.Value)
		}
	}
	return append(args, "--", in.Model, in.Solution), nil
}

// solveForAMPL succeeds whenever it writes the .sol file, which tells of any
// failure. That file needs the model's size, so no limit cuts the reading short.
func solveForAMPL(c *cli.Context) error {
	start, path := time.Now(), c.Args().Get(1)
	settings, err := solverOptions.settings(c)
	if err != nil {
		return err
	}
	model, warnings, err := nl.ReadFile(c.Context, c.Args().First())
	if err != nil {
		return err
	}
	if err := atomicfile.Probe(path); err != nil {
		return err
	}
	con := newConsole(c)
	defer con.Close()
	con.Warn(warnings...)
	con.Note("pdlp %s: %s", version, human.Size(summary.SizeOf(model.Problem)))
	settings.Options.WarmStart = model.Start
	job := solve.Job{Settings: settings, Model: c.Args().First(), Problem: model.Problem, Read: time.Since(start), Warnings: warnings}
	done, err := job.Do(c.Context, con, solve.Job.Run)

	var message []string
	if err != nil {
		done, message = &summary.Solved{Result: &pdlp.Result{}}, []string{"pdlp " + version + ": " + err.Error()}
		con.Message(message[0])
	} else {
		message = amplMessage(summary.Of(done))
		if !con.Quiet() {
			_ = summary.Print(con, done, false) // only a log: the tool reads the file
		}
	}
	return atomicfile.Write(path, func(w io.Writer) error {
		return ampl.WriteSolution(w, model, &done.Result.Solution, message)
	})
}

func amplMessage(s summary.Summary) []string {
	line := "pdlp " + version + ": " + string(s.Status)
	if s.Objective != nil {
		line += "; objective " + human.Value(*s.Objective)
	}
	lines := []string{line, human.Counted(*s.Iterations, "iteration")}
	for _, warning := range s.Warnings {
		lines = append(lines, "warning: "+warning)
	}
	return lines
}
