package lpfile

import (
	"errors"
	"io"

	"github.com/pdlp/pdlp/internal/format/solfile"
	"github.com/pdlp/pdlp/internal/format/textfile"
	"github.com/pdlp/pdlp/lp"
)

// WriteBasis writes a basis of p in the MPS .bas format, which ReadSolution reads.
// It is compressed if path ends in .gz, .zst or .xz. If writing fails, a file that
// was at path is left as it was.
func WriteBasis(path string, p *lp.Problem, b *lp.Basis) error {
	if p == nil || b == nil {
		return textfile.CannotWrite(path, errors.New("the problem or the basis is nil"))
	}
	if err := b.Validate(p); err != nil {
		return textfile.CannotWrite(path, err)
	}
	return textfile.WriteFile(path, func(w io.Writer) error { return solfile.WriteBasis(w, p, b) })
}

// WriteRanging writes the ranges of p as CSV, with the columns field, name, value,
// from and to. It treats path as WriteBasis does.
func WriteRanging(path string, p *lp.Problem, r *lp.Ranging) error {
	if err := p.Validate(); err != nil {
		return textfile.CannotWrite(path, err)
	}
	if r == nil || len(r.Cost) != p.A.Cols || len(r.RowLower) != p.A.Rows || len(r.RowUpper) != p.A.Rows {
		return textfile.CannotWrite(path, errors.New("the ranges are not those of the problem"))
	}
	return textfile.WriteFile(path, func(w io.Writer) error { return solfile.WriteRanging(w, p, r) })
}
