package lpb

import (
	"bufio"
	"hash/crc32"
	"io"

	"github.com/pdlp/pdlp/lp"
)

// Write writes a valid problem. The format holds all of it exactly.
func Write(w io.Writer, p *lp.Problem) error {
	if err := checkByteOrder(); err != nil {
		return err
	}
	rowNames, rowNamesSize := nameStarts(p.RowNames)
	colNames, colNamesSize := nameStarts(p.ColNames)
	h := header{
		Magic: [8]byte([]byte(magic)), Version: version, Maximize: uint32(p.Sense), Constant: p.Constant,
		Rows: uint64(p.A.Rows), Cols: uint64(p.A.Cols), Nonzeros: uint64(p.A.Nonzeros()),
		NameSize: uint64(len(p.Name)), ObjectiveNameSize: uint64(len(p.ObjectiveName)),
		RowNamesSize: rowNamesSize, ColNamesSize: colNamesSize,
	}
	if _, err := w.Write(h.encode()); err != nil {
		return err
	}
	rowStart := p.A.RowStart
	if len(rowStart) == 0 {
		rowStart = []int64{0}
	}
	sums := &summingWriter{w: w}
	body := bufio.NewWriterSize(sums, blockSize) // keeps its first error for Flush
	for _, array := range [][]byte{
		bytesOf(p.Cost), bytesOf(p.ColLower), bytesOf(p.ColUpper), bytesOf(p.RowLower), bytesOf(p.RowUpper),
		bytesOf(rowStart), bytesOf(p.A.Values), bytesOf(rowNames), bytesOf(colNames), bytesOf(p.A.ColIndex),
	} {
		_, _ = body.Write(array)
	}
	for _, texts := range [][]string{{p.Name, p.ObjectiveName}, p.RowNames, p.ColNames} {
		for _, text := range texts {
			_, _ = body.WriteString(text)
		}
	}
	if err := body.Flush(); err != nil {
		return err
	}
	_, err := w.Write(bytesOf(sums.sums))
	return err
}

// nameStarts returns no offsets if there is no text.
func nameStarts(names []string) (starts []int64, size uint64) {
	starts = make([]int64, 1, len(names)+1)
	for _, name := range names {
		size += uint64(len(name))
		starts = append(starts, int64(size))
	}
	if size == 0 {
		return nil, 0
	}
	return starts, size
}

// summingWriter passes bytes on and keeps the checksum of each block of them.
type summingWriter struct {
	w    io.Writer
	sums []uint32
	room int // in the last block
}

func (s *summingWriter) Write(p []byte) (written int, err error) {
	for written < len(p) && err == nil {
		if s.room == 0 {
			s.sums, s.room = append(s.sums, 0), blockSize
		}
		part, sum := p[written:min(len(p), written+s.room)], &s.sums[len(s.sums)-1]
		*sum = crc32.Update(*sum, crc32.IEEETable, part)
		var n int
		n, err = s.w.Write(part)
		written, s.room = written+n, s.room-n
	}
	return written, err
}
