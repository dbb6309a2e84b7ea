package lpb

import (
	"bytes"
	"errors"
	"io"

	"github.com/pdlp/pdlp/lp"
)

// Read reads the whole model from a file of the given size.
func Read(r io.ReaderAt, size int64) (*lp.Problem, error) {
	f, err := Open(r, size)
	if err != nil {
		return nil, err
	}
	p := &lp.Problem{Name: f.Name, ObjectiveName: f.ObjectiveName, Sense: f.Sense, Constant: f.Constant}
	if p.Cost, err = f.Cost(0, f.Cols); err != nil {
		return nil, err
	}
	if p.ColLower, p.ColUpper, err = f.ColBounds(0, f.Cols); err != nil {
		return nil, err
	}
	if p.RowLower, p.RowUpper, err = f.RowBounds(0, f.Rows); err != nil {
		return nil, err
	}
	if p.A, err = f.Matrix(0, f.Rows); err != nil {
		return nil, err
	}
	if p.RowNames, err = f.RowNames(0, f.Rows); err != nil {
		return nil, err
	}
	if p.ColNames, err = f.ColNames(0, f.Cols); err != nil {
		return nil, err
	}
	return p, nil
}

// ReadStream is Read for a source that cannot seek. It first takes the file
// into memory, as fast as data arrives and no further than its header calls for.
func ReadStream(r io.Reader) (*lp.Problem, error) {
	head := make([]byte, headerSize)
	n, err := io.ReadFull(r, head)
	if err != nil && !errors.Is(err, io.ErrUnexpectedEOF) {
		return nil, err
	}
	h, err := decodeHeader(head[:n])
	if err != nil {
		return nil, err
	}
	data, err := io.ReadAll(io.LimitReader(io.MultiReader(bytes.NewReader(head), r), h.layout().fileSize()+1))
	if err != nil {
		return nil, err
	}
	return Read(bytes.NewReader(data), int64(len(data)))
}
