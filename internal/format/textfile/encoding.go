package textfile

import (
	"bufio"
	"bytes"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const byteOrderMark = "\ufeff"

// narrow converts UTF-16 and UTF-32 to UTF-8, and drops a byte-order mark.
// An error of r is left for the first Read to meet.
func narrow(r io.Reader) io.Reader {
	in := bufio.NewReader(r)
	head, err := in.Peek(4)
	if err != nil {
		in = bufio.NewReader(io.MultiReader(bytes.NewReader(bytes.Clone(head)), failingReader{err}))
	}
	if wide := wideEncoding(head); wide != nil {
		in = bufio.NewReader(wide.NewDecoder().Reader(in))
	}
	if bytes.HasPrefix(head, []byte(byteOrderMark)) {
		_, _ = in.Discard(len(byteOrderMark)) // already buffered
	}
	return in
}

type failingReader struct{ err error }

func (f failingReader) Read([]byte) (int, error) { return 0, f.err }

// wideEncoding goes by the byte-order mark or, without one, by the zero bytes
// of the first characters, which are ASCII in every format that we read.
func wideEncoding(head []byte) encoding.Encoding {
	var shape []byte
	for _, b := range head {
		if b != 0 && b < 0xfe {
			b = 'a'
		}
		shape = append(shape, b)
	}
	switch s := string(shape); {
	case s == "\xff\xfe\x00\x00" || s == "a\x00\x00\x00":
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case s == "\x00\x00\xfe\xff" || s == "\x00\x00\x00a":
		return utf32.UTF32(utf32.BigEndian, utf32.UseBOM)
	case bytes.HasPrefix(shape, []byte("\xff\xfe")) || s == "a\x00a\x00":
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case bytes.HasPrefix(shape, []byte("\xfe\xff")) || s == "\x00a\x00a":
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	return nil
}

// fromWindows1252 converts each line that is not UTF-8. Windows-1252 has every
// printable character of Latin-1 in the same place.
func fromWindows1252(block []byte) []byte {
	converted := make([]byte, 0, len(block)+len(block)/8)
	for line := range bytes.Lines(block) {
		if utf8.Valid(line) {
			converted = append(converted, line...)
			continue
		}
		for _, b := range line {
			r := charmap.Windows1252.DecodeByte(b)
			if r == utf8.RuneError {
				r = rune(b) // keeps different names different
			}
			converted = utf8.AppendRune(converted, r)
		}
	}
	return converted
}

// oddSpaces come with text that is copied from a web page or a document.
var oddSpaces = strings.NewReplacer(
	"\u00a0", " ", "\u2002", " ", "\u2003", " ", "\u2007", " ", "\u2009", " ", "\u202f", " ", "\u3000", " ",
	"\u200b", "", byteOrderMark, "",
)

// FoldSpaces makes no-break and other Unicode spaces plain, so that they do not
// hide in a word, and drops those of no width.
func FoldSpaces(block []byte) []byte {
	for _, lead := range []byte{0xc2, 0xe2, 0xe3, 0xef} {
		if bytes.IndexByte(block, lead) >= 0 {
			return []byte(oddSpaces.Replace(string(block)))
		}
	}
	return block
}
