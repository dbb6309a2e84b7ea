// Package textfile reads files as people save them: compressed or not, in any
// common encoding and with any line ending. It also parses their fields and
// numbers, and words their errors.
package textfile

import (
	"errors"
	"fmt"
	"io/fs"
	"strings"
)

// LineError is a fault at a line of a file, counted from 1.
type LineError struct {
	Line int
	Err  error
}

func (e *LineError) Error() string { return fmt.Sprintf("line %d: %v", e.Line, e.Err) }
func (e *LineError) Unwrap() error { return e.Err }

// Errorf returns a LineError.
func Errorf(line int, format string, args ...any) error {
	return &LineError{line, fmt.Errorf(format, args...)}
}

// Locate words an error as "file:line: cause" or "file: cause". It keeps nil.
func Locate(file string, err error) error {
	var lineErr *LineError
	var pathErr *fs.PathError
	switch {
	case err == nil:
		return nil
	case errors.As(err, &lineErr):
		return fmt.Errorf("%s:%d: %w", file, lineErr.Line, lineErr.Err)
	case errors.As(err, &pathErr) && pathErr.Path == file:
		err = pathErr.Err
	}
	return fmt.Errorf("%s: %w", file, err)
}

// Quote returns a user's text for a message: quoted, escaped and kept short.
func Quote[T string | []byte](text T) string {
	const longest = 80
	if len(text) > longest {
		return fmt.Sprintf("%q...", strings.ToValidUTF8(string(text[:longest]), ""))
	}
	return fmt.Sprintf("%q", text)
}
