package lpfile

import (
	"context"
	"errors"
	"io"

	"github.com/pdlp/pdlp/internal/atomicfile"
	"github.com/pdlp/pdlp/internal/format/cplexlp"
	"github.com/pdlp/pdlp/internal/format/lpb"
	"github.com/pdlp/pdlp/internal/format/mps"
	"github.com/pdlp/pdlp/internal/format/textfile"
	"github.com/pdlp/pdlp/lp"
)

type writeModel func(io.Writer, *lp.Problem) (warnings []string, err error)

var modelWriters = map[string]writeModel{
	".mps": mps.Write,
	".lp":  cplexlp.Write,
	".lpb": func(w io.Writer, p *lp.Problem) ([]string, error) { return nil, lpb.Write(w, p) },
}

// WriteFile writes p in the format that the extension of path names: .mps, .lp
// or .lpb, perhaps followed by .gz, .zst or .xz. A device or a pipe without an
// extension takes MPS. Names that the format cannot hold are replaced, with a
// warning. If writing fails or ctx ends, a file that was at path is left as it was.
func WriteFile(ctx context.Context, path string, p *lp.Problem) (warnings []string, err error) {
	write, err := modelWriter(path)
	if err == nil {
		err = p.Validate()
	}
	if err != nil {
		return nil, textfile.CannotWrite(path, err)
	}
	err = textfile.WriteFile(path, func(w io.Writer) (err error) {
		warnings, err = write(cancellable{ctx, w}, p)
		return err
	})
	if err != nil {
		return nil, err
	}
	return warnings, nil
}

// CheckModelPath reports why WriteFile could not write to path: an unknown
// extension, or a place that cannot be written. It changes nothing.
func CheckModelPath(path string) error {
	if _, err := modelWriter(path); err != nil {
		return textfile.CannotWrite(path, err)
	}
	return atomicfile.Probe(path)
}

func modelWriter(path string) (writeModel, error) {
	write := modelWriters[textfile.OutputExtension(path, ".mps")]
	if write == nil {
		return nil, errors.New("a model's name must end in .mps, .lp or .lpb, which .gz, .zst or .xz may follow")
	}
	return write, textfile.CheckCompression(path)
}

// cancellable fails once its context has ended.
type cancellable struct {
	ctx context.Context
	w   io.Writer
}

func (c cancellable) Write(p []byte) (int, error) {
	if err := c.ctx.Err(); err != nil {
		return 0, err
	}
	return c.w.Write(p)
}
