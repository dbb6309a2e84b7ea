// Package checkpoint stores the state of a solve in a file.
//
// All numbers are little-endian. A file is the magic line, a 32-bit version,
// sections, and the CRC-32C of all that came before. A section is a 64-bit
// length in bytes and then its content. The first is the header, in Go's gob
// encoding. The rest are vectors of float64: x, y, the primal ray, and those of
// the method. Every version keeps the magic line, the version and the CRC.
package checkpoint

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/binary"
	"encoding/gob"
	"hash/crc32"
	"io"
	"math"

	"github.com/pdlp/pdlp/internal/atomicfile"
	"github.com/pdlp/pdlp/internal/solver/loop"
	"github.com/pdlp/pdlp/internal/solver/method"
	"github.com/pdlp/pdlp/lp"
)

const (
	magic   = "pdlp checkpoint\n"
	version = 1
)

var (
	order    = binary.LittleEndian
	crcTable = crc32.MakeTable(crc32.Castagnoli)
)

// File is the content of a checkpoint.
type File struct {
	// Model identifies the user's model. Layout identifies the method and the
	// presolved model, without which only the point in State has a meaning.
	Model, Layout Fingerprint
	State         loop.State
}

// Store keeps the checkpoints of one model.
type Store interface {
	// Load identifies the model, reads the file if there is one, and makes sure
	// that it can be written.
	Load(path string, settings method.Settings) (Fingerprint, *File, error)
	Save(path string, f *File) error
}

// WholeStore is the Store for a model that this process holds whole.
type WholeStore struct{ Problem *lp.Problem }

// Load implements Store.
func (w WholeStore) Load(path string, _ method.Settings) (Fingerprint, *File, error) {
	found, err := Read(path)
	if err != nil {
		return Fingerprint{}, nil, err
	}
	return OfModel(w.Problem), found, atomicfile.Probe(path)
}

// Save implements Store.
func (WholeStore) Save(path string, f *File) error { return Write(path, f) }

// Vectors returns the file's vectors, in the order of their sections.
func (f *File) Vectors() [][]float64 {
	return append([][]float64{f.State.X, f.State.Y, f.State.Task.PrimalRay}, f.State.Snapshot.Vectors...)
}

// SetVectors is the inverse of Vectors.
func (f *File) SetVectors(vectors [][]float64) {
	s := &f.State
	s.X, s.Y, s.Task.PrimalRay, s.Snapshot.Vectors = vectors[0], vectors[1], vectors[2], vectors[ownVectors:]
}

// ownVectors is the number of vectors before those of the method.
const ownVectors = 3

// Numbers is an array that need not be in memory. Its entries are asked for in order.
type Numbers[T any] struct {
	Len int
	At  func(int) T
}

func held[T any](values []T) Numbers[T] {
	return Numbers[T]{len(values), func(i int) T { return values[i] }}
}

// Write replaces the file at path atomically.
func Write(path string, f *File) error {
	var vectors []Numbers[float64]
	for _, v := range f.Vectors() {
		vectors = append(vectors, held(v))
	}
	return WriteFrom(path, f, vectors, func() error { return nil })
}

// WriteFrom is Write with these vectors in place of the file's own. It asks failure
// at the end whether they were sound.
func WriteFrom(path string, f *File, vectors []Numbers[float64], failure func() error) error {
	var h header
	h.copy(toHeader, f)
	var scalars bytes.Buffer
	if err := gob.NewEncoder(&scalars).Encode(&h); err != nil {
		return err
	}
	return atomicfile.Write(path, func(file io.Writer) error {
		sum := crc32.New(crcTable)
		w := bufio.NewWriterSize(io.MultiWriter(file, sum), 1<<16)
		start := order.AppendUint64(order.AppendUint32([]byte(magic), version), uint64(scalars.Len()))
		_, _ = w.Write(append(start, scalars.Bytes()...)) // Flush returns any error.
		for _, v := range vectors {
			writeNumbers(w, v, math.Float64bits)
		}
		if err := cmp.Or(failure(), w.Flush()); err != nil {
			return err
		}
		return binary.Write(file, order, sum.Sum32())
	})
}

// writeNumbers writes a section, and leaves an error for w.Flush to return.
func writeNumbers[T any](w *bufio.Writer, numbers Numbers[T], bits func(T) uint64) {
	const run = 512
	buffer := order.AppendUint64(make([]byte, 0, 8*run), uint64(8*numbers.Len))
	for i := range numbers.Len {
		if len(buffer) == cap(buffer) {
			_, _ = w.Write(buffer)
			buffer = buffer[:0]
		}
		buffer = order.AppendUint64(buffer, bits(numbers.At(i)))
	}
	_, _ = w.Write(buffer)
}
