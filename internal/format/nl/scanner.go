package nl

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"

	"github.com/pdlp/pdlp/internal/format/textfile"
)

var errCutShort = errors.New("the file ends inside a segment: it may have been cut short")

// scanner reads the items of the text or the binary form. After an error it
// returns zeros.
type scanner interface {
	// headerLine returns a line, trimmed and without its comment, if there is one.
	headerLine() ([]byte, bool)
	// record starts a line of the text form. It is false at the end of the file.
	record() bool
	key() byte
	integer() int
	short() int
	float() float64
	word() string

	// fail keeps the first error, with its place.
	fail(err error)
	failure() error
}

type textScanner struct {
	text *textfile.Text
	rest []byte
	err  error
}

func (s *textScanner) failure() error { return s.err }

func (s *textScanner) fail(err error) {
	if s.err == nil {
		s.err, s.rest = s.text.Errorf("%w", err), nil
	}
}

func withoutComment(line []byte) []byte {
	line, _, _ = bytes.Cut(line, []byte("#"))
	return bytes.TrimSpace(line)
}

func (s *textScanner) headerLine() ([]byte, bool) {
	ok := s.record()
	return s.rest, ok
}

func (s *textScanner) record() bool {
	for s.err == nil {
		line, err := s.text.Line()
		if err != nil {
			if s.rest = nil; !errors.Is(err, io.EOF) {
				s.err = err
			}
			break
		}
		if s.rest = withoutComment(line); len(s.rest) > 0 {
			return true
		}
	}
	return false
}

func (s *textScanner) key() (key byte) {
	if len(s.rest) > 0 {
		key, s.rest = s.rest[0], s.rest[1:]
	}
	return key
}

func (s *textScanner) field() []byte {
	s.rest = bytes.TrimSpace(s.rest)
	n := 0
	for n < len(s.rest) && s.rest[n] > ' ' {
		n++
	}
	field := s.rest[:n]
	if s.rest = s.rest[n:]; n == 0 {
		s.fail(errors.New("the line lacks a value: the file may have been cut short"))
	}
	return field
}

func (s *textScanner) word() string { return string(s.field()) }
func (s *textScanner) short() int   { return s.integer() }

func (s *textScanner) integer() int {
	field := s.field()
	n, err := strconv.Atoi(string(field))
	if err != nil {
		s.fail(fmt.Errorf("%s is not a whole number", textfile.Quote(field)))
		return 0
	}
	return n
}

func (s *textScanner) float() float64 {
	field := s.field()
	v, ok := textfile.Number(field)
	if !ok {
		s.fail(textfile.NotANumber(field))
		return 0
	}
	return v
}

type binaryScanner struct {
	r      *bufio.Reader
	order  binary.ByteOrder
	offset int64
	err    error
}

// maxWord is the longest name of a suffix.
const maxWord = 1024

var zeros [maxWord]byte

func (s *binaryScanner) failure() error { return s.err }

func (s *binaryScanner) fail(err error) {
	if s.err == nil {
		s.err = fmt.Errorf("byte %d: %w", s.offset, err)
	}
}

func (s *binaryScanner) headerLine() ([]byte, bool) {
	line, err := s.r.ReadSlice('\n')
	if s.offset += int64(len(line)); errors.Is(err, bufio.ErrBufferFull) {
		s.fail(errors.New("a line of the .nl header is too long"))
	} else if err != nil && !errors.Is(err, io.EOF) {
		s.fail(err)
	}
	return withoutComment(line), err == nil
}

func (s *binaryScanner) record() bool {
	_, err := s.r.Peek(1)
	if err != nil && !errors.Is(err, io.EOF) {
		s.fail(err)
	}
	return err == nil && s.err == nil
}

func (s *binaryScanner) take(n int) []byte {
	data, err := s.r.Peek(n)
	if errors.Is(err, io.EOF) {
		s.fail(errCutShort)
	} else if err != nil {
		s.fail(err)
	}
	if s.err != nil {
		return zeros[:n]
	}
	_, _ = s.r.Discard(n) // already buffered
	s.offset += int64(n)
	return data
}

func (s *binaryScanner) key() byte    { return s.take(1)[0] }
func (s *binaryScanner) integer() int { return int(int32(s.order.Uint32(s.take(4)))) }
func (s *binaryScanner) short() int   { return int(int16(s.order.Uint16(s.take(2)))) }

func (s *binaryScanner) float() float64 {
	v := math.Float64frombits(s.order.Uint64(s.take(8)))
	if math.IsNaN(v) {
		s.fail(errors.New("NaN is not a number"))
		return 0
	}
	return v
}

func (s *binaryScanner) word() string {
	n := s.integer()
	if n < 0 || n > maxWord {
		s.fail(fmt.Errorf("a name claims %d bytes", n))
		return ""
	}
	return string(s.take(n))
}
