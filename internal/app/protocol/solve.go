// Package protocol answers AMPL, Pyomo and JuMP, which run the program by the AMPL
// solver protocol. Package ampl has that protocol's formats.
package protocol

import (
	"context"
	"io"
	"time"

	"github.com/pdlp/pdlp/internal/app/console"
	"github.com/pdlp/pdlp/internal/app/files"
	"github.com/pdlp/pdlp/internal/app/human"
	"github.com/pdlp/pdlp/internal/app/solve"
	"github.com/pdlp/pdlp/internal/app/summary"
	"github.com/pdlp/pdlp/internal/atomicfile"
	"github.com/pdlp/pdlp/internal/format/ampl"
	"github.com/pdlp/pdlp/internal/format/nl"
	"github.com/pdlp/pdlp/lp"
)

// Solve succeeds whenever it writes the .sol file, which tells of any failure. That
// file needs the model's size, so no limit cuts the reading short.
func Solve(ctx context.Context, in ampl.Invocation, version string, stdout, stderr io.Writer) error {
	start := time.Now()
	r, err := parse(in.Options)
	if err != nil {
		return err
	}
	job := solve.Job{Settings: r.Settings, Model: in.Model}
	if err := job.ProbeOutputs(files.Used{Role: "the .sol file", Path: in.Solution}); err != nil {
		return err
	}
	model, warnings, err := nl.ReadFile(ctx, in.Model)
	if err != nil {
		return err
	}
	con := console.New(stdout, stderr, r.quiet)
	defer con.Close()
	con.Warn(warnings...)
	con.Note("pdlp %s: %s", version, human.Size(summary.SizeOf(model.Problem)))
	job.Problem, job.Read, job.Warnings, job.Options.WarmStart = model.Problem, time.Since(start), warnings, model.Start
	done, err := job.Do(ctx, con, solve.Job.Run)

	answer := ampl.Answer{Solution: &lp.Solution{}, Doubtful: model.Integers > 0 && !r.relax}
	if done != nil {
		answer.Solution, answer.Message = &done.Result.Solution, message(summary.Of(done), version)
		if !r.quiet {
			_ = summary.Print(con, done, false) // only a log: the tool reads the file
		}
		if answer.Doubtful {
			answer.Message = append(answer.Message, "This answers the relaxed model, not yours. The option relax=1 says that you meant it.")
		}
	}
	if err != nil {
		failure := "pdlp " + version + ": " + err.Error()
		answer.Message = append(answer.Message, failure)
		con.Message(failure)
	}
	return atomicfile.Write(in.Solution, func(w io.Writer) error { return ampl.WriteSolution(w, model, answer) })
}

func message(s summary.Summary, version string) []string {
	line := "pdlp " + version + ": " + string(s.Status)
	if s.Objective != nil {
		line += "; objective " + human.Value(*s.Objective)
	}
	lines := []string{line}
	if s.Iterations != nil {
		lines = append(lines, human.Counted(*s.Iterations, "iteration"))
	}
	for _, warning := range s.Warnings {
		lines = append(lines, "warning: "+warning)
	}
	return lines
}
