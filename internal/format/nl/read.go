// Package nl reads linear models in AMPL's .nl format, text and binary (Gay,
// "Writing .nl Files", 2005).
package nl

import (
	"bufio"
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"io"
	"io/fs"
	"math"
	"os"
	"slices"

	"github.com/pdlp/pdlp/internal/format/assemble"
	"github.com/pdlp/pdlp/internal/format/textfile"
	"github.com/pdlp/pdlp/lp"
)

// Model is a problem, with its rows and columns in the file's order, and what
// else the AMPL solver protocol needs.
type Model struct {
	Problem *lp.Problem
	// Options are those of the first line, which a .sol file repeats.
	Options []int
	// Tolerance is that line's vbtol. It is present only if Options[1] is 3.
	Tolerance float64
	// Integers counts the columns that lost their integrality.
	Integers int
	// Start holds the initial X and Y, with NaN where none is given, or is nil.
	Start *lp.Solution
}

// Names are the lines of the .row and .col files beside a model.
type Names struct {
	Rows, Cols []string
	Warnings   []string
}

// ReadNames reads the names that go with the model at path, if there are any.
func ReadNames(ctx context.Context, path string) Names {
	var n Names
	stem, _ := textfile.Extension(path)
	read := func(path string) (lines []string) {
		err := textfile.ReadFile(ctx, path, func(text *textfile.Text) error {
			for {
				line, err := text.Line()
				if err != nil {
					return err
				}
				if len(line) > 0 {
					lines = append(lines, string(line))
				}
			}
		})
		if errors.Is(err, io.EOF) {
			return lines
		}
		if !errors.Is(err, fs.ErrNotExist) {
			n.Warnings = append(n.Warnings, "names are not used: "+err.Error())
		}
		return nil
	}
	n.Rows, n.Cols = read(stem+".row"), read(stem+".col")
	return n
}

// ReadFile reads the model at path with its names, and returns any warnings.
func ReadFile(ctx context.Context, path string) (*Model, []string, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, nil, textfile.Locate(path, err)
	}
	defer func() { _ = f.Close() }()
	source := textfile.NewSource(ctx, f, nil)
	defer source.Close()
	var m *Model
	var warnings []string
	if head, _ := source.Head(); IsBinary(head) { // an error comes again in reading
		m, warnings, err = ReadBinary(source, ReadNames(ctx, path))
	} else {
		m, warnings, err = ReadText(textfile.NewWords(source), ReadNames(ctx, path))
	}
	return m, warnings, textfile.Locate(path, err)
}

// ReadText parses the text form.
func ReadText(text *textfile.Text, names Names) (*Model, []string, error) {
	m, s := &Model{}, &textScanner{text: text}
	h, err := readHeader(s, m)
	if err != nil {
		return nil, nil, err
	}
	return m.read(s, h, names)
}

// ReadBinary parses the binary form, in either byte order.
func ReadBinary(in io.Reader, names Names) (*Model, []string, error) {
	m, s := &Model{}, &binaryScanner{r: bufio.NewReader(in), order: binary.LittleEndian}
	h, err := readHeader(s, m)
	if err != nil {
		return nil, nil, err
	}
	if h.bigEndian {
		s.order = binary.BigEndian
	}
	return m.read(s, h, names)
}

func (m *Model) read(s scanner, h header, names Names) (*Model, []string, error) {
	m.Problem = &lp.Problem{}
	r := &reader{scanner: s, header: h, p: m.Problem}
	var warnings assemble.Warnings
	r.useNames(names, &warnings)
	if err := r.readSegments(); err != nil {
		return nil, nil, err
	}
	r.assemble()
	if len(r.startX.index)+len(r.startY.index) > 0 {
		m.Start = &lp.Solution{X: r.startX.orUnknown(h.cols), Y: r.startY.orUnknown(h.rows)}
	}
	if h.objectives > 1 {
		warnings.Add("the model has %d objectives, of which only the first is used", h.objectives)
	}
	m.Integers = h.integers
	warnings.Relaxed(h.integers)
	if err := assemble.Finish(m.Problem, &warnings); err != nil {
		return nil, nil, err
	}
	return m, append(names.Warnings, warnings.List()...), nil
}

// useNames passes over names of the wrong number, which an earlier model left.
func (r *reader) useNames(names Names, warnings *assemble.Warnings) {
	if n := len(names.Rows); n == r.rows || n == r.rows+r.objectives {
		if r.p.RowNames = names.Rows[:r.rows]; n > r.rows {
			r.p.ObjectiveName = names.Rows[r.rows]
		}
	} else if n > 0 {
		warnings.Add("the .row file is not used: it has %d names for %d rows and objectives", n, r.rows+r.objectives)
	}
	if n := len(names.Cols); n == r.cols {
		r.p.ColNames = names.Cols
	} else if n > 0 {
		warnings.Add("the .col file is not used: it has %d names for %d columns", n, r.cols)
	}
}

func (r *reader) assemble() {
	p := r.p
	p.Cost = make([]float64, r.cols)
	for k, j := range r.costs.index {
		p.Cost[j] += r.costs.values[k]
	}
	for k, i := range r.rowConstants.index {
		p.RowLower[i] -= r.rowConstants.values[k]
		p.RowUpper[i] -= r.rowConstants.values[k]
	}
	a := &p.A
	*a = lp.Matrix{Rows: r.rows, Cols: r.cols, RowStart: make([]int64, r.rows+1), ColIndex: r.terms.index, Values: r.terms.values}
	if byRow := func(s, t span) int { return cmp.Compare(s.row, t.row) }; !slices.IsSortedFunc(r.spans, byRow) {
		slices.SortStableFunc(r.spans, byRow)
		a.ColIndex, a.Values = nil, nil
		for _, s := range r.spans {
			a.ColIndex, a.Values = append(a.ColIndex, r.terms.index[s.from:s.to]...), append(a.Values, r.terms.values[s.from:s.to]...)
		}
	}
	for _, s := range r.spans {
		a.RowStart[s.row+1] += int64(s.to - s.from)
	}
	for i := range r.rows {
		a.RowStart[i+1] += a.RowStart[i]
	}
}

func (v sparse) orUnknown(size int) []float64 {
	if len(v.index) == 0 {
		return nil
	}
	dense := slices.Repeat([]float64{math.NaN()}, size)
	for k, i := range v.index {
		dense[i] = v.values[k]
	}
	return dense
}
