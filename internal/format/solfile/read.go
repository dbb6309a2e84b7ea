package solfile

import (
	"bytes"
	"errors"
	"io"
	"math"
	"regexp"

	"github.com/pdlp/pdlp/internal/format/textfile"
	"github.com/pdlp/pdlp/lp"
)

// dialects are told apart by their first line. Any other file is name-value pairs.
var dialects = []struct {
	firstLine *regexp.Regexp
	read      func(*collector) error
}{
	{regexp.MustCompile(`^\s*\{\s*("|\}|$)`), (*collector).readJSON},
	{regexp.MustCompile(`^\s*<(\?xml|CPLEXSolution)`), (*collector).readCPLEX},
	{regexp.MustCompile(`(?i)^\s*Model status\s*$`), (*collector).readHiGHS},
	{regexp.MustCompile(`^c Problem:|^s (bas|ipt|mip) \d+ \d+ `), (*collector).readGLPK},
	{cbcHeader, (*collector).readCBC},
	{regexp.MustCompile(`^HiGHS(_basis_file)? v\d`), (*collector).readHiGHSBasis},
}

// Read reads a solution of p in any dialect, and returns it with any warnings.
// Entries that the file leaves out are NaN, and so is an unstated objective.
func Read(text *textfile.Text, p *lp.Problem) (*lp.Solution, []string, error) {
	c := newCollector(text, Window{0, p.A.Rows, p.A.Rows, p.RowName}, Window{0, p.A.Cols, p.A.Cols, p.ColName})
	if err := c.read(); err != nil {
		return nil, nil, err
	}
	if err := c.settleBasis(p); err != nil {
		return nil, nil, err
	}
	return c.finish()
}

// Window is Count of a model's Total rows or columns, from First on. Name counts
// from First. Unless the window is all of them, no name may occur outside it too.
type Window struct {
	First, Count, Total int
	Name                func(int) string
}

// Tally counts the names in a file that were found, and those that were not.
type Tally struct{ Found, Missed int }

// ReadWindow is Read for some of the rows and columns. It leaves the caller to
// judge, from the tallies of all windows, whether the file suits the model.
func ReadWindow(text *textfile.Text, rows, cols Window) (*lp.Solution, Tally, error) {
	c := newCollector(text, rows, cols)
	err := c.read()
	return &c.s, c.tally, err
}

func newCollector(text *textfile.Text, rows, cols Window) *collector {
	return &collector{text: text, s: lp.Solution{Objective: math.NaN()}, rows: newAxis("row", rows), cols: newAxis("column", cols)}
}

func (c *collector) read() error {
	first, err := c.text.FirstLine()
	if err != nil && !errors.Is(err, io.EOF) {
		return err
	}
	first = textfile.FoldSpaces(first)
	for _, d := range dialects {
		if d.firstLine.Match(first) {
			return d.read(c)
		}
	}
	if c.startsBasis(first) {
		return c.readBasis()
	}
	return c.readPairs()
}

// eachLine visits the lines that are not blank, trimmed and with plain spaces.
func (c *collector) eachLine(visit func(line []byte) error) error {
	for {
		line, err := c.text.Line()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		if line = bytes.TrimSpace(textfile.FoldSpaces(line)); len(line) > 0 {
			if err := visit(line); err != nil {
				return c.text.Errorf("%w", err)
			}
		}
	}
}

// cutLast splits a trimmed line before its last word.
func cutLast(line []byte) (rest, last []byte) {
	at := bytes.LastIndexAny(line, " \t")
	return bytes.TrimSpace(line[:at+1]), line[at+1:]
}
