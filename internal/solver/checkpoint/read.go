package checkpoint

import (
	"bytes"
	"encoding/gob"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"math"
	"os"
)

// Read returns nil if there is no file at path, or an empty one.
func Read(path string) (*File, error) {
	r, err := Open(path)
	if r == nil {
		return nil, err
	}
	defer r.Close()
	vectors := make([][]float64, len(r.Lengths))
	for k, length := range r.Lengths {
		if vectors[k], err = r.Part(k, 0, length); err != nil {
			return nil, err
		}
	}
	r.File.SetVectors(vectors)
	return &r.File, nil
}

// Reader is an intact checkpoint whose vectors are still on disk.
type Reader struct {
	File File
	// Lengths are those of the vectors, in the order of File.Vectors.
	Lengths []int

	file   *os.File
	starts []int64
}

// Open checks a file. It returns nil if there is none at path, or an empty one.
func Open(path string) (*Reader, error) {
	info, err := os.Stat(path)
	if errors.Is(err, fs.ErrNotExist) || err == nil && info.Size() == 0 {
		return nil, nil
	}
	r := new(Reader)
	if err == nil {
		r.file, err = os.Open(path)
	}
	if err != nil {
		return nil, err
	}
	if err = r.scan(info.Size()); err == nil {
		return r, nil
	}
	r.Close()
	if _, unreadable := errors.AsType[*fs.PathError](err); unreadable {
		return nil, err
	}
	return nil, fmt.Errorf("%s: %w; remove it or name another file", path, err)
}

// Close closes the file.
func (r *Reader) Close() { _ = r.file.Close() }

// Part returns the entries of a vector from one index up to another.
func (r *Reader) Part(vector, from, to int) ([]float64, error) {
	data, err := r.bytes(r.starts[vector]+8*int64(from), 8*int64(to-from))
	if err != nil {
		return nil, err
	}
	v := make([]float64, to-from)
	for i := range v {
		v[i] = math.Float64frombits(order.Uint64(data[8*i:]))
	}
	return v, nil
}

// OfAnotherModel returns the error for a checkpoint that belongs to another model.
func OfAnotherModel(path string) error {
	return fmt.Errorf("%s: the checkpoint belongs to another model; remove it or name another file", path)
}

var errDamaged = errors.New("the checkpoint is damaged or cut short")

func (r *Reader) bytes(at, count int64) ([]byte, error) {
	data := make([]byte, count)
	_, err := r.file.ReadAt(data, at)
	if errors.Is(err, io.EOF) {
		err = errDamaged
	}
	return data, err
}

// The magic line and the version come before the sections, and the CRC after them.
const headSize, tailSize = int64(len(magic)) + 4, 4

func (r *Reader) scan(size int64) error {
	if err := r.verify(size); err != nil {
		return err
	}
	var h header
	for at, end := headSize, size-tailSize; at < end; {
		field, err := r.bytes(at, 8)
		if err != nil {
			return err
		}
		length := int64(order.Uint64(field))
		if at += 8; length < 0 || length > end-at {
			return errDamaged
		}
		if at > headSize+8 {
			r.starts, r.Lengths = append(r.starts, at), append(r.Lengths, int(length/8))
		} else if gob.NewDecoder(io.NewSectionReader(r.file, at, length)).Decode(&h) != nil {
			return errDamaged
		}
		at += length
	}
	if len(r.Lengths) < ownVectors {
		return errDamaged
	}
	h.copy(toFile, &r.File)
	return nil
}

func (r *Reader) verify(size int64) error {
	head, err := r.bytes(0, min(size, headSize))
	if err != nil {
		return err
	}
	if !bytes.HasPrefix([]byte(magic), head[:min(len(head), len(magic))]) {
		return errors.New("this is not a checkpoint")
	}
	if size < headSize+tailSize {
		return errDamaged
	}
	sum := crc32.New(crcTable)
	if _, err := io.Copy(sum, io.NewSectionReader(r.file, 0, size-tailSize)); err != nil {
		return err
	}
	if tail, err := r.bytes(size-tailSize, tailSize); err != nil {
		return err
	} else if order.Uint32(tail) != sum.Sum32() {
		return errDamaged
	}
	if v := order.Uint32(head[len(magic):]); v != version {
		return fmt.Errorf("the checkpoint has version %d, and this release reads only version %d", v, version)
	}
	return nil
}
