package textfile

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/cosnicolaou/pbzip2"
	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
)

// Past freeExpansion bytes, compressed data may expand maxExpansion times.
// Real models expand 5 to 100 times.
const (
	freeExpansion = 256 << 20
	maxExpansion  = 500
)

type codec struct {
	name, extension string
	magic           *regexp.Regexp // matches the first bytes, in hexadecimal
	reader          func(io.Reader) (io.Reader, error)
	writer          func(io.Writer) (io.WriteCloser, error) // nil if it is only read
}

var codecs = []codec{
	{
		"gzip", ".gz", regexp.MustCompile(`^1f8b`),
		func(r io.Reader) (io.Reader, error) { return gzip.NewReader(r) },
		func(w io.Writer) (io.WriteCloser, error) { return gzip.NewWriter(w), nil },
	},
	{
		"bzip2", ".bz2", regexp.MustCompile(`^425a683[1-9](3141|1772)`),
		func(r io.Reader) (io.Reader, error) { return newBzip2(r), nil },
		nil,
	},
	{
		// With a concurrency of 1 the decoder starts no goroutine and needs no Close.
		"zstd", ".zst", regexp.MustCompile(`^(28b52ffd|5.2a4d18)`),
		func(r io.Reader) (io.Reader, error) { return zstd.NewReader(r, zstd.WithDecoderConcurrency(1)) },
		func(w io.Writer) (io.WriteCloser, error) { return zstd.NewWriter(w) },
	},
	{
		"xz", ".xz", regexp.MustCompile(`^fd377a585a00`),
		func(r io.Reader) (io.Reader, error) { return xz.NewReader(r) },
		func(w io.Writer) (io.WriteCloser, error) { return xz.NewWriter(w) },
	},
}

// bzip2Reader decodes blocks side by side: on one thread, that takes longer than parsing.
type bzip2Reader struct {
	io.Reader
	cancel context.CancelFunc
}

func newBzip2(r io.Reader) io.Reader {
	ctx, cancel := context.WithCancel(context.Background())
	return &bzip2Reader{pbzip2.NewReader(ctx, r), cancel}
}

func (b *bzip2Reader) Read(p []byte) (int, error) {
	n, err := b.Reader.Read(p)
	// The library has no value to compare this error with.
	if err != nil && strings.Contains(err.Error(), "failed to find trailer") {
		err = io.ErrUnexpectedEOF
	}
	return n, err
}

// Close ends the decoder's goroutines, which a Read after cancelling waits for.
func (b *bzip2Reader) Close() error {
	b.cancel()
	_, _ = b.Read(nil)
	return nil
}

// decompress returns the contents of r, whose compression it tells by content.
func decompress(r *countingReader) (io.Reader, error) {
	in := bufio.NewReaderSize(r, chunkSize)
	head, err := in.Peek(6)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	if strings.HasPrefix(string(head), "PK\x03\x04") {
		return nil, errors.New("this is a zip archive or a spreadsheet workbook: unpack it, or save it as text")
	}
	for _, c := range codecs {
		if c.magic.MatchString(fmt.Sprintf("%x", head)) {
			e := &expander{name: c.name, source: r}
			if e.r, err = c.reader(in); err != nil {
				return nil, e.describe(err)
			}
			return e, nil
		}
	}
	return in, nil
}

// expander words a decompressor's errors and limits its output.
type expander struct {
	name    string
	r       io.Reader
	source  *countingReader
	written int64
}

func (e *expander) Read(p []byte) (int, error) {
	n, err := e.r.Read(p)
	e.written += int64(n)
	if e.written > freeExpansion && e.written/maxExpansion > e.source.count.Load() {
		return n, fmt.Errorf("the %s data expands more than %d times; if that is intended, decompress it first",
			e.name, maxExpansion)
	}
	if err != nil && !errors.Is(err, io.EOF) {
		err = e.describe(err)
	}
	return n, err
}

func (e *expander) Close() error {
	if closer, ok := e.r.(io.Closer); ok {
		return closer.Close()
	}
	return nil
}

func (e *expander) describe(err error) error {
	if errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, io.EOF) {
		return fmt.Errorf("the %s data ends early: the file is cut short", e.name)
	}
	return fmt.Errorf("cannot decompress the %s data: %w", e.name, err)
}

func splitCodec(path string) (string, *codec) {
	extension := filepath.Ext(path)
	for i, c := range codecs {
		if strings.EqualFold(extension, c.extension) {
			return strings.TrimSuffix(path, extension), &codecs[i]
		}
	}
	return path, nil
}

// Extension splits a path into its stem and the lower-case extension that
// names its format: "a/b" and ".mps" for "a/b.MPS.gz".
func Extension(path string) (stem, extension string) {
	path, _ = splitCodec(path)
	extension = filepath.Ext(path)
	return strings.TrimSuffix(path, extension), strings.ToLower(extension)
}

// CheckCompression reports whether WriteFile can write what path asks for.
func CheckCompression(path string) error {
	if _, c := splitCodec(path); c != nil && c.writer == nil {
		return fmt.Errorf("%s is read but not written: use .gz, .zst or .xz", c.name)
	}
	return nil
}

// compress calls fill with a writer that compresses into w as the last
// extension of path asks, if it does.
func compress(w io.Writer, path string, fill func(io.Writer) error) error {
	if err := CheckCompression(path); err != nil {
		return err
	}
	_, c := splitCodec(path)
	if c == nil {
		return fill(w)
	}
	compressor, err := c.writer(w)
	if err != nil {
		return err
	}
	err = fill(compressor)
	if closeErr := compressor.Close(); err == nil {
		return closeErr
	}
	return err
}
