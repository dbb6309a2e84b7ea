package scenario

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/pdlp/pdlp/internal/format/textfile"
)

// maxTitleLines is how many lines may stand above the header.
const maxTitleLines = 100

var headings = [4]string{"scenario", "field", "name", "value"}

// change is one line of the table.
type change struct {
	line                         int
	scenario, field, name, value string
}

type table struct {
	separator rune
	header    []string
	columns   [len(headings)]int // where each heading stands
	changes   []change
}

func readTable(text *textfile.Text) (*table, error) {
	t, err := findHeader(text)
	if err != nil {
		return nil, err
	}
	above := text.LineNumber()
	r := newCSV(text, t.separator)
	for {
		cells, err := r.Read()
		if syntax, ok := errors.AsType[*csv.ParseError](err); ok {
			return nil, textfile.Errorf(above+syntax.StartLine, "%w", syntax.Err)
		} else if errors.Is(err, io.EOF) {
			return t, nil
		} else if err != nil {
			return nil, err
		}
		line, _ := r.FieldPos(0)
		if err := t.add(above+line, trimmed(cells)); err != nil {
			return nil, textfile.Errorf(above+line, "%w", err)
		}
	}
}

func newCSV(in io.Reader, separator rune) *csv.Reader {
	r := csv.NewReader(in)
	r.Comma, r.FieldsPerRecord, r.ReuseRecord = separator, -1, true
	r.TrimLeadingSpace = separator != '\t' // it would take an empty cell's tab too
	return r
}

// trimmed trims each cell, and drops the empty ones at the end.
func trimmed(cells []string) []string {
	width := 0
	for k := range cells {
		if cells[k] = strings.TrimSpace(cells[k]); cells[k] != "" {
			width = k + 1
		}
	}
	return cells[:width]
}

func findHeader(text *textfile.Text) (*table, error) {
	for range maxTitleLines + 1 {
		line, err := text.Line()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, err
		}
		for _, separator := range ",;\t|" {
			cells, _ := newCSV(bytes.NewReader(bytes.ToLower(line)), separator).Read() // a title need not be CSV
			if t := (&table{separator: separator, header: trimmed(cells)}); t.locateColumns() {
				return t, t.checkHeader(text)
			}
		}
	}
	return nil, fmt.Errorf("found no header line with the columns %s", strings.Join(headings[:], ","))
}

func (t *table) locateColumns() bool {
	for k, heading := range headings {
		t.columns[k] = slices.Index(t.header, heading)
	}
	return !slices.Contains(t.columns[:], -1)
}

func (t *table) checkHeader(text *textfile.Text) error {
	for k, heading := range headings {
		if slices.Contains(t.header[t.columns[k]+1:], heading) {
			return text.Errorf("the header has two columns named %q", heading)
		}
	}
	return nil
}

// add passes over blank rows, comments and repeats of the header.
func (t *table) add(line int, cells []string) error {
	var values [len(headings)]string
	for k, at := range t.columns {
		if at < len(cells) {
			values[k] = cells[at]
		}
	}
	missing := slices.Index(values[:], "")
	switch {
	case values == [len(headings)]string{} || slices.EqualFunc(values[:], headings[:], strings.EqualFold):
		return nil
	case missing >= 0 && strings.HasPrefix(cells[0], "#"):
		return nil
	case len(cells) > len(t.header):
		return fmt.Errorf("the line has %d cells and the header %d: put quotes around a name or number that holds %q",
			len(cells), len(t.header), t.separator)
	case missing >= 0:
		return fmt.Errorf("the %s is missing", headings[missing])
	}
	t.changes = append(t.changes, change{line, values[0], values[1], values[2], values[3]})
	return nil
}
