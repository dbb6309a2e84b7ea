package mps

import (
	"bytes"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/pdlp/pdlp/internal/format/textfile"
)

// maxFields is one more than any data line has.
const maxFields = 7

// unsupported names what each refused section holds. An empty one is harmless.
var unsupported = map[string]string{
	"QUADOBJ": "a quadratic objective", "QMATRIX": "a quadratic objective", "HESSIAN": "a quadratic objective",
	"QSECTION": "quadratic terms", "QCMATRIX": "quadratic constraints", "CSECTION": "conic constraints",
	"SOS": "special ordered sets", "SETS": "special ordered sets", "INDICATORS": "indicator constraints",
	"GENCONS": "general constraints", "PWLOBJ": "a piecewise-linear objective",
	"PWLCON": "piecewise-linear constraints", "PWLNAM": "piecewise-linear constraints",
	"SCENARIOS": "several scenarios",
}

// header returns the section that a line starts, or "". A keyword can also be a
// name, so one with more on its line must be in the first column.
func header(line []byte, fields [][]byte) string {
	alone := len(fields) == 1
	if !alone && line[0] <= ' ' {
		return ""
	}
	keyword := strings.ToUpper(string(fields[0]))
	switch keyword {
	case "ROWS", "LAZYCONS", "USERCUTS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "ENDATA":
		if len(fields) <= 2 && (alone || !endsInNumber(fields)) {
			return keyword
		}
	case "NAME", "OBJSENSE", "OBJSENS", "OBJNAME":
		return keyword
	}
	if unsupported[keyword] != "" {
		return keyword
	}
	return ""
}

func endsInNumber(fields [][]byte) bool {
	_, ok := textfile.Number(fields[len(fields)-1])
	return ok
}

// record is a data line, as the six fields of the format.
type record struct{ code, name1, name2, value1, name3, value2 []byte }

// fixedColumns are the character positions of the fields. The last may run on
// to column 72, after which a card has its sequence number.
var fixedColumns = [6][2]int{{1, 3}, {4, 12}, {14, 22}, {24, 38}, {39, 47}, {49, 72}}

// cutFixed cuts a line at the fixed columns, counted in characters or else in
// bytes. It fails if there is text between them.
func cutFixed(line []byte) (record, bool) {
	if bytes.IndexByte(line, '\t') >= 0 {
		return record{}, false
	}
	if rec, ok := cutAt(line, characterOffset); ok {
		return rec, true
	}
	return cutAt(line, func(line []byte, column int) int { return min(column, len(line)) })
}

func cutAt(line []byte, offset func(line []byte, column int) int) (record, bool) {
	var f [6][]byte
	end := 0
	for k, columns := range fixedColumns {
		start := offset(line, columns[0])
		if len(bytes.TrimSpace(line[end:start])) > 0 {
			return record{}, false
		}
		end = offset(line, columns[1])
		field := bytes.TrimSpace(line[start:end])
		if k == 4 && bytes.HasPrefix(field, []byte("$")) {
			break
		}
		if !utf8.Valid(field) {
			return record{}, false
		}
		f[k] = field
	}
	return record{f[0], f[1], f[2], f[3], f[4], f[5]}, true
}

func characterOffset(line []byte, column int) int {
	for at := range string(line) {
		if column == 0 {
			return at
		}
		column--
	}
	return len(line)
}

// either reads a line in free format or, failing that, in fixed columns; in a
// file known to be fixed, the other way round. Its error is that of the first.
func either[T any](spaced bool, line []byte, free func() (T, error), fixed func(record) (T, error)) (T, error) {
	if spaced {
		if rec, ok := cutFixed(line); ok {
			v, err := fixed(rec)
			if err != nil {
				if v, freeErr := free(); freeErr == nil {
					return v, nil
				}
			}
			return v, err
		}
	}
	v, err := free()
	if err != nil && !spaced {
		if rec, ok := cutFixed(line); ok {
			if v, fixedErr := fixed(rec); fixedErr == nil {
				return v, nil
			}
		}
	}
	return v, err
}

// withoutComment drops a trailing comment, which starts with $ at or after
// field first. A known name that starts with $ is a name.
func withoutComment(fields [][]byte, first int, known func([]byte) bool) [][]byte {
	for k := first; k < len(fields); k++ {
		if fields[k][0] == '$' && !known(fields[k]) {
			return fields[:k]
		}
	}
	return fields
}

func malformed(line []byte, want string) error {
	line = bytes.TrimSpace(line)
	if !bytes.ContainsAny(line, " \t") {
		return fmt.Errorf("%s is not a known section or a complete line: the file may have been cut short", textfile.Quote(line))
	}
	return fmt.Errorf("expected %s, found %s", want, textfile.Quote(line))
}

// set follows the name of the vector in RHS, RANGES or BOUNDS. A file may offer
// several, of which the first counts.
type set struct{ name string }

func (r *reader) inFirstSet(s *set, name []byte) bool {
	if s.name == "" {
		s.name = string(name)
	}
	if len(name) == 0 || s.name == string(name) {
		return true
	}
	r.warnings.Add("line %d is ignored: it belongs to the set %s, and only the first in %s, %s, is used",
		r.text.LineNumber(), textfile.Quote(name), r.section, textfile.Quote(s.name))
	return false
}
