package textfile

import (
	"context"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/pdlp/pdlp/internal/atomicfile"
)

// ReadFile passes the text of a file to parse, and locates any error in it.
func ReadFile(ctx context.Context, path string, parse func(*Text) error) error {
	f, err := os.Open(path)
	if err != nil {
		return Locate(path, err)
	}
	defer func() { _ = f.Close() }()
	source := NewSource(ctx, f, nil)
	defer source.Close()
	return Locate(path, parse(NewText(source)))
}

// WriteFile replaces a file atomically, compressed as its name says.
func WriteFile(path string, fill func(io.Writer) error) error {
	return atomicfile.Write(path, func(w io.Writer) error { return compress(w, path, fill) })
}

// ModelExtensions are those of model files. That of a compression may follow.
var ModelExtensions = []string{".mps", ".lp", ".nl", ".lpb"}

// NamesModel reports whether a path has a model's extension.
func NamesModel(path string) bool {
	_, extension := Extension(path)
	return slices.Contains(ModelExtensions, extension)
}

// OutputExtension returns the extension that names the format of an output, or
// forStream for a device or a pipe that has none.
func OutputExtension(path, forStream string) string {
	_, extension := Extension(path)
	if extension == "" && atomicfile.IsStream(path) {
		return forStream
	}
	return extension
}

// CannotWrite says that err keeps a file from being written.
func CannotWrite(path string, err error) error { return fmt.Errorf("cannot write %s: %w", path, err) }
