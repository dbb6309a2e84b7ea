// Package mps reads and writes models in free and fixed MPS format.
package mps

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"

	"github.com/pdlp/pdlp/internal/format/assemble"
	"github.com/pdlp/pdlp/internal/format/names"
	"github.com/pdlp/pdlp/internal/format/textfile"
	"github.com/pdlp/pdlp/lp"
)

type reader struct {
	text     *textfile.Text
	p        lp.Problem
	warnings assemble.Warnings

	ahead           batch
	prefetchedLines int

	section    string
	senseGiven bool
	fromGLPK   bool
	// A name with a space, of a row or a column, shows that the file is in fixed columns.
	spacedRows, spacedCols bool

	rows, freeRows names.Table // constraints; N rows and cuts
	rowsClosed     bool
	rowKinds       []byte
	objectiveLine  int // of OBJNAME
	rhs, ranges    rowVector

	cols      names.Table
	colFlags  []colFlag
	integral  bool // between integer markers
	lastCol   int
	pieces    []*piece
	boundsSet set
}

// Starts reports whether a file whose first line of content is this one is in
// MPS format.
func Starts(line []byte) bool {
	fields := textfile.Fields(make([][]byte, 0, maxFields), line)
	return len(fields) > 0 && (isComment(line, fields) || header(bytes.TrimSpace(line), fields) != "")
}

// Read parses an MPS file, and returns the model and any warnings.
func Read(ctx context.Context, text *textfile.Text) (*lp.Problem, []string, error) {
	r := &reader{text: text, lastCol: -1}
	if err := r.readSections(); err != nil {
		return nil, nil, err
	}
	p := r.p
	r.finishRows(&p)
	r.finishColumns(&p)
	pieces := r.pieces
	warnings := r.warnings
	*r = reader{} // frees the name tables before the matrix doubles in memory
	var err error
	if p.A, err = joinPieces(ctx, len(p.RowLower), len(p.Cost), pieces); err != nil {
		return nil, nil, err
	}
	if err := assemble.Finish(&p, &warnings); err != nil {
		return nil, nil, err
	}
	return &p, warnings.List(), nil
}

func (r *reader) readSections() error {
	var storage [maxFields][]byte
	for {
		if r.section == "COLUMNS" {
			if err := r.readColumns(); err != nil {
				return err
			}
		}
		r.lookAhead()
		line, err := r.text.Line()
		switch {
		case errors.Is(err, io.EOF) && r.section == "ENDATA":
			return nil
		case errors.Is(err, io.EOF):
			return r.text.Errorf("no ENDATA: the file may have been cut short")
		case err != nil:
			return err
		}
		if r.section == "" || r.section == "NAME" { // no data yet, so a header may be indented
			line = bytes.TrimSpace(line)
		}
		fields := textfile.Fields(storage[:0], line)
		if isComment(line, fields) {
			r.comment(line)
		} else if keyword := header(line, fields); keyword != "" {
			err = r.enter(keyword, line, fields)
		} else {
			err = r.data(line, fields)
		}
		if err != nil {
			return r.text.Errorf("%w", err)
		}
	}
}

// isComment allows an indented comment, if its star cannot be part of a name.
func isComment(line []byte, fields [][]byte) bool {
	return len(fields) == 0 || line[0] == '*' || string(fields[0]) == "*"
}

var (
	pulpSense  = regexp.MustCompile(`(?i)^\s*\*\s*SENSE\s*:\s*(MAX|MIN)`)
	glpkHeader = regexp.MustCompile(`^\* Format: +(Free|Fixed) MPS`)
)

func (r *reader) comment(line []byte) {
	if r.rowsClosed {
		return
	}
	if m := pulpSense.FindSubmatch(line); m != nil && !r.senseGiven {
		r.p.Sense = senses[strings.ToUpper(string(m[1]))]
	}
	r.fromGLPK = r.fromGLPK || glpkHeader.Match(line)
}

// enter starts a section. Its header may carry the section's one value.
func (r *reader) enter(keyword string, line []byte, fields [][]byte) error {
	if r.section == "ENDATA" && unsupported[keyword] == "" {
		return nil
	}
	r.section = keyword
	value := bytes.TrimSpace(bytes.TrimSpace(line)[len(fields[0]):])
	switch keyword {
	case "NAME":
		if r.rowsClosed {
			return errors.New("NAME must come first: indent the line if it is data")
		}
		r.p.Name = string(value)
	case "OBJSENSE", "OBJSENS", "OBJNAME":
		if len(value) > 0 {
			return r.data(value, fields[1:])
		}
	case "ROWS", "LAZYCONS", "USERCUTS":
		if r.rowsClosed {
			return fmt.Errorf("%s must come before COLUMNS, RHS, RANGES and BOUNDS", keyword)
		}
	case "COLUMNS", "RHS", "RANGES", "BOUNDS", "ENDATA":
		return r.closeRows()
	}
	return nil
}

func (r *reader) data(line []byte, fields [][]byte) error {
	switch r.section {
	case "OBJSENSE", "OBJSENS":
		return r.sense(line)
	case "OBJNAME":
		return r.nameObjective(line)
	case "ROWS", "LAZYCONS", "USERCUTS":
		return r.row(line, fields)
	case "RHS":
		return r.rowValues(&r.rhs, line, fields)
	case "RANGES":
		return r.rowValues(&r.ranges, line, fields)
	case "BOUNDS":
		return r.bound(line, fields)
	case "ENDATA":
		r.warnings.Add("line %d follows ENDATA and is ignored", r.text.LineNumber())
		return nil
	case "", "NAME":
		return fmt.Errorf("expected an MPS section such as ROWS, found %s", textfile.Quote(bytes.TrimSpace(line)))
	}
	return assemble.Unsupported(fmt.Sprintf("%s (%s)", unsupported[r.section], r.section))
}

var senses = map[string]lp.Sense{
	"MIN": lp.Minimize, "MINIMIZE": lp.Minimize, "MINIMISE": lp.Minimize,
	"MAX": lp.Maximize, "MAXIMIZE": lp.Maximize, "MAXIMISE": lp.Maximize,
}

func (r *reader) sense(line []byte) error {
	word := bytes.TrimSpace(line)
	sense, ok := senses[strings.ToUpper(string(word))]
	if !ok {
		return fmt.Errorf("OBJSENSE must be MAX or MIN, not %s", textfile.Quote(word))
	}
	r.p.Sense, r.senseGiven = sense, true
	return nil
}
