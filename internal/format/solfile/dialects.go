package solfile

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"

	"github.com/pdlp/pdlp/internal/format/textfile"
)

// readHiGHS reads the raw and sparse styles: primal and then dual values, each
// under "# Columns" and "# Rows".
func (c *collector) readHiGHS() error {
	var part string
	var vector *[]float64
	var a *axis
	var sparse bool
	return c.eachLine(func(line []byte) error {
		if heading, ok := bytes.CutPrefix(line, []byte("# ")); ok {
			kind, count, _ := strings.Cut(strings.ToLower(string(heading)), " ")
			vector, a, sparse = nil, &c.cols, strings.HasPrefix(count, "-")
			switch part + " " + kind {
			case "primal columns":
				vector = &c.s.X
			case "dual columns":
				vector = &c.s.ReducedCosts
			case "dual rows":
				vector, a = &c.s.Y, &c.rows
			case "primal rows":
			default:
				part = kind
			}
			return nil
		}
		rest, last := cutLast(line)
		switch {
		case vector != nil && sparse: // the last word is the index
			return c.pair(vector, a, rest)
		case vector != nil:
			return c.pair(vector, a, line)
		case part == "":
			c.setStatus(line)
		case part == "primal" && c.s.X == nil && bytes.EqualFold(rest, []byte("Objective")):
			c.setObjective(last)
		}
		return nil
	})
}

var cbcHeader = regexp.MustCompile(`(?i)^\s*([a-z].*?) +- objective value +(\S+)\s*$`)

// readCBC reads "index name value dual" lines. Where rows come first, the index
// starts again at the columns.
func (c *collector) readCBC() error {
	type entry struct {
		name, value []byte
		line        int
	}
	var entries []entry
	previous := -1
	err := c.eachLine(func(line []byte) error {
		if m := cbcHeader.FindSubmatch(line); m != nil && previous < 0 {
			c.setStatus(m[1])
			c.setObjective(m[2])
			return nil
		}
		first, rest, _ := bytes.Cut(bytes.TrimLeft(line, "* "), []byte(" "))
		rest, _ = cutLast(rest)
		name, value := cutLast(rest)
		index, err := strconv.Atoi(string(first))
		if err != nil || len(name) == 0 {
			return fmt.Errorf("expected an index, a name and two values, found %s", textfile.Quote(line))
		}
		if index <= previous {
			entries = entries[:0]
		}
		entries, previous = append(entries, entry{bytes.Clone(name), bytes.Clone(value), c.text.LineNumber()}), index
		return nil
	})
	if err != nil {
		return err
	}
	c.s.X = unknownVector(&c.cols)
	for _, e := range entries {
		if err := c.set(&c.s.X, &c.cols, e.name, e.value); err != nil {
			return textfile.Errorf(e.line, "%w", err)
		}
	}
	return nil
}

// readGLPK reads what glpsol --write writes. It has positions and no names.
func (c *collector) readGLPK() error {
	kind := ""
	return c.eachLine(func(line []byte) error {
		f := bytes.Fields(line)
		switch tag, n := string(f[0]), len(f); {
		case tag == "c" || tag == "e":
			if n == 3 && string(f[1]) == "Status:" {
				c.setStatus(f[2])
			}
			return nil
		case tag == "s" && n >= 6:
			if string(f[2]) != strconv.Itoa(c.rows.total) || string(f[3]) != strconv.Itoa(c.cols.total) {
				return fmt.Errorf("the solution has %s rows and %s columns, and the model %d and %d",
					textfile.Quote(f[2]), textfile.Quote(f[3]), c.rows.total, c.cols.total)
			}
			kind = string(f[1])
			c.setObjective(f[n-1])
			return nil
		case (tag == "i" || tag == "j") && n == map[string]int{"mip": 3, "ipt": 4, "bas": 5}[kind]:
			return c.glpkEntry(f)
		}
		return fmt.Errorf("expected a line of a GLPK solution, found %s", textfile.Quote(line))
	})
}

func (c *collector) glpkEntry(f [][]byte) error {
	a, isRow := &c.cols, f[0][0] == 'i'
	if isRow {
		a = &c.rows
	}
	position, err := strconv.Atoi(string(f[1]))
	if err != nil || position < 1 || position > a.total {
		return fmt.Errorf("the model has no %s number %s", a.what, textfile.Quote(f[1]))
	}
	i, last := a.at(position-1), len(f)-1
	switch hasDual := len(f) > 3; {
	case isRow && hasDual:
		return c.setAt(&c.s.Y, a, i, f[last])
	case isRow:
		return nil
	case !hasDual:
		return c.setAt(&c.s.X, a, i, f[last])
	}
	if err := c.setAt(&c.s.X, a, i, f[last-1]); err != nil {
		return err
	}
	return c.setAt(&c.s.ReducedCosts, a, i, f[last])
}

// readCPLEX reads the first solution in CPLEX's XML.
func (c *collector) readCPLEX() error {
	firstLine := c.text.LineNumber()
	decoder := xml.NewDecoder(c.text)
	decoder.CharsetReader = func(_ string, utf8 io.Reader) (io.Reader, error) { return utf8, nil }
	for {
		token, err := decoder.Token()
		switch t := token.(type) {
		case xml.StartElement:
			err = c.cplexElement(t)
		case xml.EndElement:
			if t.Name.Local == "CPLEXSolution" {
				return nil
			}
		}
		if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
			err = fmt.Errorf("invalid XML: %s", textfile.Quote(syntax.Msg))
		} else if errors.Is(err, io.EOF) {
			return errors.New("the XML holds no CPLEXSolution")
		}
		if err != nil {
			line, _ := decoder.InputPos()
			return textfile.Errorf(firstLine+line, "%w", err)
		}
	}
}

func (c *collector) cplexElement(e xml.StartElement) error {
	var name []byte
	for _, attribute := range e.Attr {
		if attribute.Name.Local == "name" {
			name = []byte(attribute.Value)
		}
	}
	for _, attribute := range e.Attr {
		var err error
		switch value := []byte(attribute.Value); e.Name.Local + " " + attribute.Name.Local {
		case "header objectiveValue":
			c.setObjective(value)
		case "header solutionStatusString":
			c.setStatus(value)
		case "variable value":
			err = c.set(&c.s.X, &c.cols, name, value)
		case "variable reducedCost":
			err = c.setAt(&c.s.ReducedCosts, &c.cols, c.cols.find(name), value)
		case "constraint dual":
			err = c.set(&c.s.Y, &c.rows, name, value)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
