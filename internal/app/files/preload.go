package files

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/pdlp/pdlp"
	"github.com/pdlp/pdlp/internal/backend"
)

// A model's file takes about this many bytes for each nonzero, or more.
const (
	plainBytes      = 12
	compressedBytes = 2
)

// Preload lets a GPU start while these models are read, if their files are large
// enough to need one. It stays started until release is called.
func Preload(device pdlp.Backend, paths ...string) (release func()) {
	var work int64
	for _, path := range paths {
		info, err := statInput(path)
		if err != nil {
			continue // reading will say why
		}
		if slices.Contains([]string{".gz", ".zst", ".xz", ".bz2"}, strings.ToLower(filepath.Ext(path))) {
			work = max(work, info.Size()/compressedBytes)
		}
		work = max(work, info.Size()/plainBytes)
	}
	end := backend.Preload(device, work)
	// By then the results are in hand, and a failure to let go takes nothing from them.
	return func() { _ = end() }
}
