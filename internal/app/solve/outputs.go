package solve

import (
	"cmp"
	"io"

	"github.com/pdlp/pdlp/internal/app/console"
	"github.com/pdlp/pdlp/internal/app/files"
	"github.com/pdlp/pdlp/internal/app/report"
	"github.com/pdlp/pdlp/internal/app/summary"
	"github.com/pdlp/pdlp/internal/atomicfile"
	"github.com/pdlp/pdlp/lpfile"
)

// ProbeOutputs finds a bad path before any work is done, among the job's outputs and
// the caller's own. Only the solution may replace the warm start.
func (job Job) ProbeOutputs(own ...files.Used) error {
	solution := files.Used{Role: "--solution", Path: job.Files.Solution}
	page := files.Used{Role: "--report", Path: job.Files.Report}
	others := append(own, files.Used{Role: "--checkpoint", Path: job.Options.Checkpoint}, page)
	if err := cmp.Or(
		files.RefuseOverwrite([]files.Used{{Role: "the model", Path: job.Model}}, append(others, solution)...),
		files.RefuseOverwrite([]files.Used{{Role: "the warm start", Path: job.Files.WarmStart}}, others...),
		files.RefuseModelName(page),
	); err != nil {
		return err
	}
	for _, file := range others {
		if file.Path != "" {
			if err := atomicfile.Probe(file.Path); err != nil {
				return err
			}
		}
	}
	if solution.Path == "" {
		return nil
	}
	return lpfile.CheckSolutionPath(solution.Path)
}

// write writes the files that hold the answer.
func (job Job) write(con *console.Console, done *summary.Solved) error {
	if job.Files.Solution == "" {
		return nil
	}
	console.ShowActivity(con, "Writing the solution")
	return lpfile.WriteSolution(job.Files.Solution, done.Problem, &done.Result.Solution)
}

func (job Job) writeReport(done *summary.Solved, history *report.Recorder) error {
	return atomicfile.Write(job.Files.Report, func(w io.Writer) error {
		return report.Write(w, report.Solve{
			Name: cmp.Or(job.Name, files.InputName(job.Model)), Problem: done.Problem, Digest: done.Digest, Result: done.Result,
			Tolerance: job.Options.Tolerance, Read: done.Read, Warnings: done.Warnings, History: history,
		})
	})
}
