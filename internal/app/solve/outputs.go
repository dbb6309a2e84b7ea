package solve

import (
	"cmp"
	"errors"
	"fmt"
	"io"

	"github.com/pdlp/pdlp/internal/app/console"
	"github.com/pdlp/pdlp/internal/app/files"
	"github.com/pdlp/pdlp/internal/app/report"
	"github.com/pdlp/pdlp/internal/app/summary"
	"github.com/pdlp/pdlp/internal/atomicfile"
	"github.com/pdlp/pdlp/internal/format/textfile"
	"github.com/pdlp/pdlp/lpfile"
)

// ProbeOutputs finds a bad path before any work is done, among the job's outputs and
// the caller's own. Only the solution and the basis may replace the warm start.
func (job Job) ProbeOutputs(own ...files.Used) error {
	solution, basis := files.Used{Role: "--solution", Path: job.Files.Solution}, files.Used{Role: "--basis", Path: job.Files.Basis}
	page, ranging := files.Used{Role: "--report", Path: job.Files.Report}, files.Used{Role: "--ranging", Path: job.Files.Ranging}
	others := append(own, files.Used{Role: "--checkpoint", Path: job.Options.Checkpoint}, page, ranging)
	if err := cmp.Or(
		files.RefuseOverwrite([]files.Used{{Role: "the model", Path: job.Model}}, append(others, solution, basis)...),
		files.RefuseOverwrite([]files.Used{{Role: "the warm start", Path: job.Files.WarmStart}}, others...),
		files.RefuseModelName(page), files.RefuseModelName(basis), files.RefuseModelName(ranging),
		textfile.CheckCompression(basis.Path), textfile.CheckCompression(ranging.Path),
	); err != nil {
		return err
	}
	for _, file := range append(others, basis) {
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
func (job Job) write(con *console.Console, done *summary.Solved) (err error) {
	p, r := done.Problem, done.Result
	for _, output := range []struct {
		what, path string
		exists     bool
		write      func(path string) error
	}{
		{"solution", job.Files.Solution, true, func(path string) error { return lpfile.WriteSolution(path, p, &r.Solution) }},
		{"basis", job.Files.Basis, r.Basis != nil, func(path string) error { return lpfile.WriteBasis(path, p, r.Basis) }},
		{"ranges", job.Files.Ranging, r.Ranging != nil, func(path string) error { return lpfile.WriteRanging(path, p, r.Ranging) }},
	} {
		switch {
		case output.path == "":
		case output.exists:
			console.ShowActivity(con, "Writing the "+output.what)
			err = errors.Join(err, output.write(output.path))
		default:
			r.Warnings = append(r.Warnings, fmt.Sprintf("%s was not written, as the result has no %s", output.path, output.what))
		}
	}
	return err
}

func (job Job) writeReport(done *summary.Solved, history *report.Recorder) error {
	return atomicfile.Write(job.Files.Report, func(w io.Writer) error {
		return report.Write(w, report.Solve{
			Name: cmp.Or(job.Name, files.InputName(job.Model)), Problem: done.Problem, Digest: done.Digest, Result: done.Result,
			Tolerance: job.Options.Tolerance, Read: done.Read, Warnings: done.Warnings, History: history,
		})
	})
}
