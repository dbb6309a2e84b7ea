// Package lpb reads and writes the .lpb binary format, which docs/formats.md
// specifies: a header, a body of plain arrays, and a checksum for each block of
// the body. Any range of rows or columns can be read and checked on its own.
package lpb

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"math"
	"unsafe"

	"github.com/pdlp/pdlp/internal/format/assemble"
)

const (
	magic      = "\x89LPB\r\n\x1a\n"
	version    = 1
	headerSize = 88
	blockSize  = 64 << 10
	// maxCount keeps every size and offset far from overflow.
	maxCount = 1 << 56
)

// Is reports whether a file with these first bytes is meant to be .lpb.
func Is(head []byte) bool { return bytes.HasPrefix(head, []byte(magic[:4])) }

type header struct {
	Magic                       [8]byte
	Version, Maximize           uint32
	Rows, Cols, Nonzeros        uint64
	Constant                    float64
	NameSize, ObjectiveNameSize uint64
	RowNamesSize, ColNamesSize  uint64
	Reserved, Checksum          uint32
}

func (h header) encode() []byte {
	data, _ := binary.Append(nil, binary.LittleEndian, h) // h has a fixed size
	return binary.LittleEndian.AppendUint32(data[:headerSize-4], crc32.ChecksumIEEE(data[:headerSize-4]))
}

func decodeHeader(data []byte) (header, error) {
	var h header
	if _, err := binary.Decode(data, binary.LittleEndian, &h); err != nil {
		return h, errors.New("the file ends inside its header: it is cut short")
	}
	switch {
	case !Is(data):
		return h, errors.New("this is not an .lpb file")
	case string(h.Magic[:]) != magic:
		return h, errors.New("the header is damaged, perhaps by a transfer that changed line endings")
	case h.Version != version:
		return h, fmt.Errorf("the file has version %d of the .lpb format, and this program reads version %d", h.Version, version)
	case h.Checksum != crc32.ChecksumIEEE(data[:headerSize-4]):
		return h, errors.New("the header's checksum is wrong: the file is damaged")
	case max(h.Rows, h.Cols) > assemble.MaxDimension:
		return h, assemble.ErrTooLarge
	case max(h.Nonzeros, h.NameSize, h.ObjectiveNameSize, h.RowNamesSize, h.ColNamesSize) > maxCount:
		return h, errors.New("the header claims an impossible size")
	case h.Maximize > 1 || h.Reserved != 0:
		return h, errors.New("the header has an unknown sense or flag")
	case !finite(h.Constant):
		return h, fmt.Errorf("the objective constant is %v", h.Constant)
	}
	return h, checkByteOrder()
}

// layout is where each array starts in the body.
type layout struct {
	cost, colLower, colUpper, rowLower, rowUpper int64
	rowStart, values, colIndex                   int64
	name, objectiveName                          int64
	rowNames, colNames                           nameLayout
	bodySize                                     int64
}

type nameLayout struct{ starts, text, size int64 }

func (h header) layout() layout {
	var l layout
	next := func(size uint64) int64 {
		l.bodySize += int64(size)
		return l.bodySize - int64(size)
	}
	l.cost, l.colLower, l.colUpper = next(8*h.Cols), next(8*h.Cols), next(8*h.Cols)
	l.rowLower, l.rowUpper = next(8*h.Rows), next(8*h.Rows)
	l.rowStart, l.values = next(8*(h.Rows+1)), next(8*h.Nonzeros)
	if h.RowNamesSize > 0 {
		l.rowNames.starts = next(8 * (h.Rows + 1))
	}
	if h.ColNamesSize > 0 {
		l.colNames.starts = next(8 * (h.Cols + 1))
	}
	l.colIndex = next(4 * h.Nonzeros)
	l.name, l.objectiveName = next(h.NameSize), next(h.ObjectiveNameSize)
	l.rowNames.text, l.colNames.text = next(h.RowNamesSize), next(h.ColNamesSize)
	l.rowNames.size, l.colNames.size = int64(h.RowNamesSize), int64(h.ColNamesSize)
	return l
}

func blocks(size int64) int64 { return (size + blockSize - 1) / blockSize }

func (l layout) fileSize() int64 { return headerSize + l.bodySize + 4*blocks(l.bodySize) }

type element interface {
	byte | int32 | uint32 | int64 | float64
}

// bytesOf lets arrays move between memory and the file without conversion.
func bytesOf[T element](s []T) []byte {
	var zero T
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(s))), len(s)*int(unsafe.Sizeof(zero)))
}

func checkByteOrder() error {
	if bytesOf([]int32{1})[0] != 1 {
		return errors.New(".lpb files need a little-endian machine")
	}
	return nil
}

func finite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }
