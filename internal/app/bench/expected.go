package bench

import (
	"context"
	"errors"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pdlp/pdlp/internal/format/textfile"
	"github.com/pdlp/pdlp/lp"
)

// FindExpected returns the expected.tsv in dir or else in its parent, or "".
func FindExpected(dir string) string {
	for _, path := range []string{filepath.Join(dir, "expected.tsv"), filepath.Join(dir, "..", "expected.tsv")} {
		if _, err := os.Stat(path); err == nil {
			return path
		}
	}
	return ""
}

// ReadExpected gives models their answers from a table with tabs, and returns
// how many it names. The column "file" holds paths from the table's folder, or
// bare file names; "objective" and "status" hold the answers.
func ReadExpected(ctx context.Context, path string, models []Model) (matched int, err error) {
	answers := map[string]answer{}
	if err := textfile.ReadFile(ctx, path, func(text *textfile.Text) error { return readAnswers(text, answers) }); err != nil {
		return 0, err
	}
	for k := range models {
		m := &models[k]
		a, found := answers[relative(filepath.Dir(path), m.Path)]
		if !found {
			a, found = answers[m.Name]
		}
		if found {
			m.Status, m.Objective = a.status, a.objective
			matched++
		}
	}
	return matched, nil
}

func relative(folder, path string) string {
	folder, _ = filepath.Abs(folder)
	path, _ = filepath.Abs(path)
	path, _ = filepath.Rel(folder, path)
	return filepath.ToSlash(path)
}

type answer struct {
	status    lp.Status
	objective float64
}

func readAnswers(text *textfile.Text, answers map[string]answer) error {
	var names []string
	for {
		line, err := text.Line()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		if strings.TrimSpace(string(line)) == "" {
			continue
		}
		if names == nil {
			names = splitTabs(strings.ToLower(string(line)))
			if !slices.Contains(names, "file") || !slices.Contains(names, "objective") {
				return text.Errorf("the header needs the columns file and objective, with tabs between columns")
			}
			continue
		}
		cells := splitTabs(string(line))
		cell := func(name string) string {
			if k := slices.Index(names, name); k >= 0 && k < len(cells) {
				return cells[k]
			}
			return ""
		}
		objective, err := parseNumber(cell("objective"), math.NaN())
		if err != nil {
			return text.Errorf("%w", err)
		}
		status := lp.Status(strings.ToLower(cell("status")))
		if status != "" && status != failure && !slices.Contains(verdicts, status) {
			return text.Errorf("unknown status %s: want optimal, infeasible, unbounded or infeasible_or_unbounded", textfile.Quote(cell("status")))
		}
		file := strings.TrimPrefix(strings.ReplaceAll(cell("file"), `\`, "/"), "./")
		answers[file] = answer{status, objective}
	}
}

func splitTabs(line string) []string {
	cells := strings.Split(line, "\t")
	for k := range cells {
		cells[k] = strings.Trim(cells[k], `" `)
	}
	return cells
}
