// Package files reads and writes the files that commands name, and keeps one from
// overwriting another.
package files

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/pdlp/pdlp"
	"github.com/pdlp/pdlp/internal/app/console"
	"github.com/pdlp/pdlp/internal/app/human"
	"github.com/pdlp/pdlp/internal/app/memory"
	"github.com/pdlp/pdlp/internal/app/options"
	"github.com/pdlp/pdlp/internal/app/summary"
	"github.com/pdlp/pdlp/internal/format/lpb"
	"github.com/pdlp/pdlp/internal/format/textfile"
	"github.com/pdlp/pdlp/lp"
	"github.com/pdlp/pdlp/lpfile"
)

// StandardInput is the path that stands for it.
const StandardInput = "-"

func InputName(path string) string {
	if path == StandardInput {
		return "standard input"
	}
	return path
}

// ReadModel reads a model and tells the user of its size and warnings.
func ReadModel(ctx context.Context, con *console.Console, path string) (*lp.Problem, []string, error) {
	start := time.Now()
	defer con.SetStatus(nil)
	p, warnings, err := LoadModel(ctx, path, lpfile.ReadOptions{Progress: console.ReadProgress(con)})
	if err != nil {
		return nil, nil, err
	}
	con.Warn(warnings...)
	con.Note("Read %s in %s: %s", InputName(path), human.Time(time.Since(start)), human.Size(summary.SizeOf(p)))
	return p, warnings, nil
}

// LoadModel reads a model in silence. It gives up on one that memory cannot hold.
func LoadModel(ctx context.Context, path string, o lpfile.ReadOptions) (*lp.Problem, []string, error) {
	ctx, giveUp := context.WithCancelCause(ctx)
	defer giveUp(nil)
	watch, show := memory.WatchReading(), o.Progress
	if size, known := PeekSize(path); known {
		watch = func(_, _ int64) error { return nil }
		if err := memory.Check(memory.Model(size)); err != nil {
			return nil, nil, fmt.Errorf("%s: %w", path, err)
		}
	}
	o.Progress = func(read, total int64) {
		if err := watch(read, total); err != nil {
			giveUp(fmt.Errorf("%s: %w", InputName(path), err))
		} else if show != nil {
			show(read, total)
		}
	}
	p, warnings, err := abandonable(ctx, func() (*lp.Problem, []string, error) {
		if path == StandardInput {
			return lpfile.Read(ctx, os.Stdin, InputName(path), o)
		}
		return lpfile.ReadFile(ctx, path, o)
	})
	if errors.Is(err, context.Canceled) {
		err = context.Cause(ctx)
	}
	return p, warnings, err
}

// PeekSize returns the size of a model whose file tells it at the start: a sound,
// uncompressed .lpb file.
func PeekSize(path string) (size pdlp.Size, known bool) {
	info, err := os.Stat(path)
	if err != nil || path == StandardInput || !info.Mode().IsRegular() { // Opening a pipe would drain it.
		return size, false
	}
	f, err := os.Open(path)
	if err != nil {
		return size, false
	}
	defer func() { _ = f.Close() }()
	model, err := lpb.Open(f, info.Size())
	if err != nil {
		return size, false
	}
	return pdlp.Size{Rows: model.Rows, Columns: model.Cols, Nonzeros: int(model.Nonzeros)}, true
}

func ReadSolution(ctx context.Context, con *console.Console, path string, p *lp.Problem) (*lp.Solution, []string, error) {
	s, warnings, err := abandonable(ctx, func() (*lp.Solution, []string, error) { return lpfile.ReadSolution(ctx, path, p) })
	con.Warn(warnings...)
	return s, warnings, err
}

// abandonable returns what read does, or ctx's error as soon as ctx ends, even
// if read is blocked on a pipe.
func abandonable[T any](ctx context.Context, read func() (*T, []string, error)) (*T, []string, error) {
	var (
		value    *T
		warnings []string
		err      error
		done     = make(chan struct{})
	)
	go func() {
		defer close(done)
		value, warnings, err = read()
	}()
	select {
	case <-done:
		return value, warnings, err
	case <-ctx.Done():
		return nil, nil, ctx.Err()
	}
}

// WriteModel writes a model and tells the user of its size and warnings.
func WriteModel(ctx context.Context, con *console.Console, path string, p *lp.Problem) error {
	start := time.Now()
	console.ShowActivity(con, "Writing")
	defer con.SetStatus(nil)
	warnings, err := lpfile.WriteFile(ctx, path, p)
	if err != nil {
		return err
	}
	con.Warn(warnings...)
	con.Note("Wrote %s in %s: %s", path, human.Time(time.Since(start)), human.Size(summary.SizeOf(p)))
	return nil
}

// Used is a path, which may be empty, and what it is to the user.
type Used struct{ Role, Path string }

// RefuseOverwrite fails if an output is, under any name, an input or another output.
func RefuseOverwrite(inputs []Used, outputs ...Used) error {
	for k, output := range outputs {
		for _, other := range slices.Concat(inputs, outputs[:k]) {
			if output.Path != "" && other.Path != "" && sameFile(output.Path, other.Path) {
				return options.UsageErrorf("%s would overwrite %s, %s", output.Role, other.Role, InputName(other.Path))
			}
		}
	}
	return nil
}

// RefuseModelName guards an output that may have any extension. If its FILE is
// forgotten, as in "--results *.mps", the first model would take its place.
func RefuseModelName(output Used) error {
	if textfile.NamesModel(output.Path) {
		return options.UsageErrorf("%s needs a FILE of its own: %s is a model's name", output.Role, output.Path)
	}
	return nil
}

func sameFile(a, b string) bool {
	infoA, errA := statInput(a)
	infoB, errB := statInput(b)
	if errA == nil || errB == nil {
		return errA == nil && errB == nil && infoA.Mode().IsRegular() && os.SameFile(infoA, infoB)
	}
	folderA, errA := os.Stat(filepath.Dir(a))
	folderB, errB := os.Stat(filepath.Dir(b))
	return errA == nil && errB == nil && os.SameFile(folderA, folderB) && filepath.Base(a) == filepath.Base(b)
}

func statInput(path string) (os.FileInfo, error) {
	if path == StandardInput {
		return os.Stdin.Stat()
	}
	return os.Stat(path)
}
