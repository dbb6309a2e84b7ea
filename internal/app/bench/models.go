package bench

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"strings"

	"github.com/pdlp/pdlp/internal/format/textfile"
	"github.com/pdlp/pdlp/lp"
)

// Model is a file to solve.
type Model struct {
	Name, Path string
	// Digest tells whether the file changed since a logged run.
	Digest string
	// The expected answer. Status is empty, and Objective NaN, if it is unknown.
	Status    lp.Status
	Objective float64
}

// FindModels lists the models in dir by name, without those in its subfolders.
func FindModels(ctx context.Context, dir string) ([]Model, error) {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, err
	}
	var models []Model
	for _, entry := range entries {
		if entry.IsDir() || strings.HasPrefix(entry.Name(), ".") || !textfile.NamesModel(entry.Name()) {
			continue
		}
		path := filepath.Join(dir, entry.Name())
		models = append(models, Model{Name: entry.Name(), Path: path, Digest: digest(ctx, path), Objective: math.NaN()})
	}
	if len(models) == 0 {
		return nil, fmt.Errorf("%s holds no model: no file is named *%s, compressed or not", dir, strings.Join(textfile.ModelExtensions, ", *"))
	}
	return models, ctx.Err()
}

// digest is empty for a file that cannot be read. Its run will say why.
func digest(ctx context.Context, path string) string {
	const chunk = 1 << 24
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return ""
	}
	f, err := os.Open(path)
	if err != nil {
		return ""
	}
	defer func() { _ = f.Close() }()
	hash := sha256.New()
	for err == nil && ctx.Err() == nil {
		_, err = io.CopyN(hash, f, chunk)
	}
	return hex.EncodeToString(hash.Sum(nil))
}
