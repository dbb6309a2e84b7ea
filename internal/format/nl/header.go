package nl

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"

	"github.com/pdlp/pdlp/internal/format/assemble"
	"github.com/pdlp/pdlp/internal/format/textfile"
)

const (
	headerLines = 10
	maxOptions  = 9
)

var firstLine = regexp.MustCompile(`^[ \t]*[gb](\d+[ \t\d.eE+-]*|[ \t]*)(#|\r?\n|\r?$)`)

// Starts reports whether a file with these first bytes is in .nl format.
func Starts(head []byte) bool { return firstLine.Match(head) }

// IsBinary reports whether it is in the binary form, which must not be decoded as text.
func IsBinary(head []byte) bool { return Starts(head) && head[0] == 'b' }

type header struct {
	cols, rows, objectives int
	integers               int
	rowTerms, costTerms    int // how many the J and G segments hold
	bigEndian              bool
}

// headerWidths is the least number of counts on each line after the first.
var headerWidths = [headerLines - 1]int{3, 2, 2, 2, 2, 2, 2, 2, 5}

// readHeader leaves the counts of nonlinear parts alone, as some writers claim
// them for linear models. The segments tell.
func readHeader(s scanner, m *Model) (header, error) {
	var counts [headerLines + 1][6]int // by line number
	for n := 1; n <= headerLines; n++ {
		line, ok := s.headerLine()
		var err error
		switch {
		case !ok:
			err = errors.New("the file ends inside its header: it may have been cut short")
		case n == 1:
			err = m.readOptions(line)
		default:
			err = readCounts(line, counts[n][:], headerWidths[n-2])
		}
		if err != nil {
			s.fail(err)
			return header{}, s.failure()
		}
	}
	h := header{
		cols: counts[2][0], rows: counts[2][1], objectives: counts[2][2],
		rowTerms: counts[8][0], costTerms: counts[8][1], bigEndian: counts[6][2] == 2,
	}
	if max(h.cols, h.rows, h.objectives) > assemble.MaxDimension {
		return h, assemble.ErrTooLarge
	}
	for _, count := range counts[7] {
		h.integers += min(count, h.cols)
	}
	return h, nil
}

func readCounts(line []byte, counts []int, least int) error {
	fields := textfile.Fields(make([][]byte, 0, len(counts)), line)
	if len(fields) < least {
		return fmt.Errorf("expected %d counts in the .nl header, found %s", least, textfile.Quote(line))
	}
	for k, field := range fields {
		var err error
		if counts[k], err = strconv.Atoi(string(field)); err != nil || counts[k] < 0 {
			return fmt.Errorf("%s is not a count", textfile.Quote(field))
		}
	}
	return nil
}

func (m *Model) readOptions(line []byte) error {
	if !Starts(line) {
		return fmt.Errorf("an .nl file starts with g or b and its options, not %s", textfile.Quote(line))
	}
	fields := textfile.Fields(make([][]byte, 0, maxOptions+2), line[1:])
	if len(fields) == 0 {
		return nil
	}
	count, err := strconv.Atoi(string(fields[0]))
	if err != nil || count < 0 || count > maxOptions {
		return fmt.Errorf("the number of options must be from 0 to %d, not %s", maxOptions, textfile.Quote(fields[0]))
	}
	m.Options, fields = make([]int, count), fields[1:]
	for k := range min(count, len(fields)) {
		if m.Options[k], err = strconv.Atoi(string(fields[k])); err != nil {
			return fmt.Errorf("option %s is not a whole number", textfile.Quote(fields[k]))
		}
	}
	if count >= 2 && m.Options[1] == 3 && len(fields) > count {
		m.Tolerance, _ = textfile.Number(fields[count])
	}
	return nil
}
