package lpfile

import (
	"context"

	"github.com/pdlp/pdlp/internal/atomicfile"
	"github.com/pdlp/pdlp/internal/format/solfile"
	"github.com/pdlp/pdlp/internal/format/textfile"
	"github.com/pdlp/pdlp/lp"
)

// ReadSolution reads a solution of p from our JSON, or from the .sol file of
// Gurobi, MIPLIB, SCIP, HiGHS, CBC, CPLEX or GLPK, whichever the content is. From
// a basis file, in the MPS format or HiGHS's, the solution has a Basis alone.
//
// Entries are matched by name. Those that the file leaves out are NaN, as is an
// objective that it does not state; a vector that it lacks is nil. Names that p
// lacks give a warning, or an error if no name matches. If ctx ends first, so does
// the reading, with ctx's error.
func ReadSolution(ctx context.Context, path string, p *lp.Problem) (s *lp.Solution, warnings []string, err error) {
	if err := p.Validate(); err != nil {
		return nil, nil, err
	}
	err = textfile.ReadFile(ctx, path, func(text *textfile.Text) (err error) {
		if s, warnings, err = solfile.Read(text, p); err == nil {
			warnings = append(text.Warnings(), warnings...)
		}
		return err
	})
	return s, warnings, err
}

// WriteSolution writes s in the format that the extension of path names: .json,
// or .sol, which has X as "name value" lines and the rest as comments. Either may
// be followed by .gz, .zst or .xz. A device or a pipe without an extension takes
// .sol. Numbers are exact. If writing fails, a file that was at path is left as
// it was. There is no context, so that an interrupted solve's point is never lost.
func WriteSolution(path string, p *lp.Problem, s *lp.Solution) error {
	if err := solfile.Check(p, s); err != nil {
		return textfile.CannotWrite(path, err)
	}
	return solfile.WriteFile(path, solfile.Held(p, s))
}

// CheckSolutionPath reports why WriteSolution could not write to path: an
// unknown extension, or a place that cannot be written. It changes nothing.
func CheckSolutionPath(path string) error {
	if err := solfile.CheckName(path); err != nil {
		return textfile.CannotWrite(path, err)
	}
	return atomicfile.Probe(path)
}
