package main

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/pdlp/pdlp/internal/format/textfile"
	"github.com/pdlp/pdlp/lp"
	"github.com/pdlp/pdlp/lpfile"
)

// standardInput is the path that stands for it.
const standardInput = "-"

func inputName(path string) string {
	if path == standardInput {
		return "standard input"
	}
	return path
}

// readModel reads a model and tells the user of its size and warnings.
func readModel(ctx context.Context, con *console, path string) (*lp.Problem, []string, error) {
	start := time.Now()
	defer con.setStatus(nil)
	p, warnings, err := loadModel(ctx, path, lpfile.ReadOptions{Progress: readProgress(con)})
	if err != nil {
		return nil, nil, err
	}
	con.warn(warnings...)
	con.note("Read %s in %s: %s", inputName(path), timeText(time.Since(start)), sizeText(sizeOf(p)))
	return p, warnings, nil
}

func loadModel(ctx context.Context, path string, options lpfile.ReadOptions) (*lp.Problem, []string, error) {
	return abandonable(ctx, func() (*lp.Problem, []string, error) {
		if path == standardInput {
			return lpfile.Read(ctx, os.Stdin, inputName(path), options)
		}
		return lpfile.ReadFile(ctx, path, options)
	})
}

func readSolution(ctx context.Context, con *console, path string, p *lp.Problem) (*lp.Solution, []string, error) {
	s, warnings, err := abandonable(ctx, func() (*lp.Solution, []string, error) { return lpfile.ReadSolution(ctx, path, p) })
	con.warn(warnings...)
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

// writeModel writes a model and tells the user of its size and warnings.
func writeModel(ctx context.Context, con *console, path string, p *lp.Problem) error {
	start := time.Now()
	showActivity(con, "Writing")
	defer con.setStatus(nil)
	warnings, err := lpfile.WriteFile(ctx, path, p)
	if err != nil {
		return err
	}
	con.warn(warnings...)
	con.note("Wrote %s in %s: %s", path, timeText(time.Since(start)), sizeText(sizeOf(p)))
	return nil
}

// usedFile is a path, which may be empty, and what it is to the user.
type usedFile struct{ role, path string }

// refuseOverwrite fails if an output is, under any name, an input or another output.
func refuseOverwrite(inputs []usedFile, outputs ...usedFile) error {
	for k, output := range outputs {
		for _, other := range slices.Concat(inputs, outputs[:k]) {
			if output.path != "" && other.path != "" && sameFile(output.path, other.path) {
				return usageErrorf("%s would overwrite %s, %s", output.role, other.role, inputName(other.path))
			}
		}
	}
	return nil
}

// refuseModelName guards an output that may have any extension. If its FILE is
// forgotten, as in "--results *.mps", the first model would take its place.
func refuseModelName(output usedFile) error {
	if textfile.NamesModel(output.path) {
		return usageErrorf("%s needs a FILE of its own: %s is a model's name", output.role, output.path)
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
	if path == standardInput {
		return os.Stdin.Stat()
	}
	return os.Stat(path)
}
