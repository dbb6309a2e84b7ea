// Package lpfile reads and writes models and solutions.
//
// Models are read from MPS (free or fixed), CPLEX LP, AMPL .nl and .lpb files,
// and written as MPS, CPLEX LP or .lpb. Solutions are .sol or .json files. Any
// of them may be compressed. docs/formats.md describes each format.
//
// An error names the file and, where there is one, the line. Warnings tell of
// what was changed or left out, such as integrality.
package lpfile

import (
	"bytes"
	"context"
	"errors"
	"io"
	"io/fs"
	"os"

	"github.com/pdlp/pdlp/internal/format/cplexlp"
	"github.com/pdlp/pdlp/internal/format/lpb"
	"github.com/pdlp/pdlp/internal/format/mps"
	"github.com/pdlp/pdlp/internal/format/nl"
	"github.com/pdlp/pdlp/internal/format/textfile"
	"github.com/pdlp/pdlp/lp"
)

// ReadOptions adjusts reading. The zero value is ready to use.
type ReadOptions struct {
	// Progress, if set, is called often, on the caller's goroutine, with the
	// bytes read so far and the size of the file, both before decompression.
	// The size is 0 if it is not known.
	Progress func(done, total int64)
}

// ReadFile reads the model at path, as Read does. An .nl file takes its names
// from the .row and .col files beside it, if they exist.
func ReadFile(ctx context.Context, path string, opts ReadOptions) (p *lp.Problem, warnings []string, err error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, nil, textfile.Locate(path, err)
	}
	defer func() { _ = f.Close() }()
	in := input{ctx: ctx, name: path, onDisk: true, size: sizeOf(f), progress: opts.Progress}
	if head := make([]byte, 8); in.size > 0 {
		if n, _ := f.ReadAt(head, 0); lpb.Is(head[:n]) { // an error comes again in reading
			p, err = lpb.Read(&watchedFile{input: in, f: f}, in.size)
			return p, nil, textfile.Locate(path, err)
		}
	}
	return in.read(f)
}

// Read reads a valid model from r. The content tells its compression, encoding
// and format; the extension of name decides only where the content does not.
//
// If ctx ends, Read returns an error that wraps ctx.Err(), without waiting for
// a call of r.Read that is under way.
func Read(ctx context.Context, r io.Reader, name string, opts ReadOptions) (p *lp.Problem, warnings []string, err error) {
	return input{ctx: ctx, name: name, size: sizeOf(r), progress: opts.Progress}.read(r)
}

type input struct {
	ctx      context.Context
	name     string
	onDisk   bool
	size     int64
	progress func(done, total int64)
}

func (in input) report(done int64) {
	if in.progress != nil {
		in.progress(done, in.size)
	}
}

func (in input) read(r io.Reader) (*lp.Problem, []string, error) {
	source := textfile.NewSource(in.ctx, r, in.report)
	defer source.Close()
	p, warnings, err := in.parse(source)
	if err != nil {
		return nil, nil, textfile.Locate(in.name, err)
	}
	return p, warnings, nil
}

func (in input) parse(source *textfile.Source) (*lp.Problem, []string, error) {
	switch head, err := source.Head(); {
	case err != nil:
		return nil, nil, err
	case lpb.Is(head):
		p, err := lpb.ReadStream(source)
		return p, nil, err
	case nl.IsBinary(head):
		return problemOf(nl.ReadBinary(source, in.names()))
	}
	text := textfile.NewWords(source)
	p, warnings, err := in.parseText(text)
	return p, append(text.Warnings(), warnings...), err
}

func (in input) parseText(text *textfile.Text) (*lp.Problem, []string, error) {
	line, err := text.FirstLine()
	if errors.Is(err, io.EOF) {
		return nil, nil, errors.New("the file is empty")
	} else if err != nil {
		return nil, nil, err
	}
	switch textFormat(line, in.name) {
	case ".mps":
		return mps.Read(in.ctx, text)
	case ".lp":
		return cplexlp.Read(text)
	case ".nl":
		return problemOf(nl.ReadText(text, in.names()))
	}
	return nil, nil, textfile.Errorf(text.LineNumber()+1, "no MPS, CPLEX LP, AMPL .nl or .lpb model starts with %s",
		textfile.Quote(bytes.TrimSpace(line)))
}

func textFormat(firstLine []byte, name string) (extension string) {
	switch {
	case mps.Starts(firstLine):
		return ".mps"
	case cplexlp.Starts(firstLine):
		return ".lp"
	case nl.Starts(firstLine):
		return ".nl"
	}
	_, extension = textfile.Extension(name)
	return extension
}

func (in input) names() nl.Names {
	if !in.onDisk {
		return nl.Names{}
	}
	return nl.ReadNames(in.ctx, in.name)
}

func problemOf(m *nl.Model, warnings []string, err error) (*lp.Problem, []string, error) {
	if err != nil {
		return nil, nil, err
	}
	return m.Problem, warnings, nil
}

// watchedFile gives progress and cancellation to a reader that seeks.
type watchedFile struct {
	input
	f    *os.File
	done int64
}

func (w *watchedFile) ReadAt(p []byte, offset int64) (int, error) {
	if err := w.ctx.Err(); err != nil {
		return 0, err
	}
	n, err := w.f.ReadAt(p, offset)
	w.done = min(w.done+int64(n), w.size) // blocks at the edges of arrays are read twice
	w.report(w.done)
	return n, err
}

// sizeOf returns the size of a regular file, and otherwise 0.
func sizeOf(r io.Reader) int64 {
	if f, ok := r.(interface{ Stat() (fs.FileInfo, error) }); ok {
		if info, err := f.Stat(); err == nil && info.Mode().IsRegular() {
			return info.Size()
		}
	}
	return 0
}
