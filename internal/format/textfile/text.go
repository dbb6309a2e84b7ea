package textfile

import (
	"bytes"
	"errors"
	"io"
	"unicode/utf8"
)

// maxLine is in bytes. It is a variable so that a test can reach it.
var maxLine = 1 << 30

// The buffer doubles from firstBlock to fullBlock, and beyond only for a longer line.
const (
	firstBlock = 16 << 10
	fullBlock  = 4 << 20
)

// Text reads lines as UTF-8, whatever their encoding and line ending. The bytes
// that it returns are valid until the next call.
type Text struct {
	r   io.Reader
	err error // of r, due once the buffer is used up

	buffer  []byte
	partial []byte // the unfinished line at the end of buffer
	block   []byte // whole lines, not yet consumed

	line    int
	guessed bool
	folding bool
}

// NewText returns a reader of the text in r.
func NewText(r io.Reader) *Text { return &Text{r: narrow(r)} }

// NewWords is NewText with FoldSpaces, for a format in which spaces separate words.
func NewWords(r io.Reader) *Text { return &Text{r: narrow(r), folding: true} }

// LineNumber returns the number of lines consumed: that of the last one.
func (t *Text) LineNumber() int { return t.line }

// Errorf returns an error at the last line consumed.
func (t *Text) Errorf(format string, args ...any) error {
	return Errorf(max(t.line, 1), format, args...)
}

// Warnings says whether the encoding of the text so far had to be guessed.
func (t *Text) Warnings() []string {
	if t.guessed {
		return []string{"the file is not UTF-8, so it was read as Windows-1252 (Latin-1)"}
	}
	return nil
}

// Line returns the next line without its ending, or io.EOF.
func (t *Text) Line() ([]byte, error) {
	block, err := t.Block()
	if err != nil {
		return nil, err
	}
	end := bytes.IndexByte(block, '\n')
	t.Skip(end+1, 1)
	return bytes.TrimSuffix(block[:end], []byte("\r")), nil
}

// FirstLine consumes blank lines, and returns the next without consuming it.
func (t *Text) FirstLine() ([]byte, error) {
	for {
		block, err := t.Block()
		if err != nil {
			return nil, err
		}
		line, _, _ := bytes.Cut(block, []byte("\n"))
		if len(bytes.TrimSpace(line)) > 0 {
			return line, nil
		}
		t.Skip(len(line)+1, 1)
	}
}

// Read gives the text to a parser that counts its own lines.
func (t *Text) Read(p []byte) (int, error) {
	block, err := t.Block()
	n := copy(p, block)
	t.Skip(n, bytes.Count(p[:n], []byte("\n")))
	return n, err
}

// Block returns one or more of the next lines without consuming them, or
// io.EOF. Each ends in "\n" or "\r\n".
func (t *Text) Block() ([]byte, error) {
	for len(t.block) == 0 {
		if t.err != nil {
			return nil, t.err
		}
		t.refill()
	}
	return t.block, nil
}

// Skip consumes the first bytes of the block, which hold that many lines.
func (t *Text) Skip(size, lines int) {
	t.block = t.block[size:]
	t.line += lines
}

func (t *Text) refill() {
	if len(t.partial) > maxLine {
		t.err = Errorf(t.line+1, "the line is longer than the limit of %d bytes", maxLine)
		return
	}
	if size := len(t.buffer); size < fullBlock || len(t.partial) > size/2 {
		t.buffer = make([]byte, min(max(2*size, firstBlock), maxLine+2))
	}
	kept := copy(t.buffer, t.partial)
	var n int
	n, t.err = fillBuffer(t.r, t.buffer[kept:])
	data := t.buffer[:kept+n]
	if errors.Is(t.err, io.EOF) {
		// DOS ends a file with Ctrl-Z.
		if data = bytes.TrimRight(data, "\x1a"); len(data) > 0 && data[len(data)-1] != '\n' {
			data = append(data, '\n')
		}
	}
	replaceLoneReturns(data)
	if at := bytes.IndexByte(data, 0); at >= 0 {
		data = data[:at]
		t.err = &LineError{t.line + 1 + bytes.Count(data, []byte("\n")),
			errors.New("found a zero byte: the file is damaged or is not text")}
	}
	end := bytes.LastIndexByte(data, '\n') + 1
	t.block, t.partial = data[:end], data[end:]
	if !utf8.Valid(t.block) {
		t.block, t.guessed = fromWindows1252(t.block), true
	}
	if t.folding {
		t.block = FoldSpaces(t.block)
	}
}

// replaceLoneReturns leaves a final "\r" alone, as "\n" may yet follow it.
func replaceLoneReturns(data []byte) {
	for {
		at := bytes.IndexByte(data, '\r')
		if at < 0 || at == len(data)-1 {
			return
		}
		if data[at+1] != '\n' {
			data[at] = '\n'
		}
		data = data[at+1:]
	}
}
