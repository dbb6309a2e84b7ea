package lpb

import (
	"fmt"
	"io"
	"slices"

	"github.com/pdlp/pdlp/internal/format/assemble"
	"github.com/pdlp/pdlp/lp"
)

// File is an uncompressed .lpb file. Its methods read the rows or columns from
// index from up to to, and return only data that is intact and valid for an
// lp.Problem. They may run concurrently if the underlying reader allows it.
type File struct {
	Name, ObjectiveName string
	Sense               lp.Sense
	Constant            float64
	Rows, Cols          int
	Nonzeros            int64

	body body
	at   layout
}

// Open reads the header of a file of the given size. No method allocates for
// more data than the file really has.
func Open(r io.ReaderAt, size int64) (*File, error) {
	head := make([]byte, min(size, headerSize))
	if err := readFull(r, head, 0); err != nil {
		return nil, err
	}
	h, err := decodeHeader(head)
	if err != nil {
		return nil, err
	}
	at := h.layout()
	if want := at.fileSize(); size < want {
		return nil, fmt.Errorf("the file has %d bytes and its header calls for %d: it is cut short", size, want)
	} else if size > want {
		return nil, fmt.Errorf("the file is longer than the %d bytes that its header calls for", want)
	}
	f := &File{
		Sense: lp.Sense(h.Maximize), Constant: h.Constant,
		Rows: int(h.Rows), Cols: int(h.Cols), Nonzeros: int64(h.Nonzeros),
		body: body{r, at.bodySize}, at: at,
	}
	text, err := readArray[byte](f.body, at.name, 0, int64(h.NameSize+h.ObjectiveNameSize))
	if err != nil {
		return nil, err
	}
	f.Name, f.ObjectiveName = string(text[:h.NameSize]), string(text[h.NameSize:])
	return f, nil
}

// Cost returns the costs of the columns, in the model's own sense.
func (f *File) Cost(from, to int) ([]float64, error) {
	if err := checkRange(from, to, f.Cols); err != nil {
		return nil, err
	}
	cost, err := readArray[float64](f.body, f.at.cost, int64(from), int64(to))
	if err != nil {
		return nil, err
	}
	if j := slices.IndexFunc(cost, func(c float64) bool { return !finite(c) }); j >= 0 {
		return nil, fmt.Errorf("column %d has cost %v", from+j, cost[j])
	}
	return cost, nil
}

// RowBounds returns the bounds of the rows. Absent ones are ±Inf.
func (f *File) RowBounds(from, to int) (lower, upper []float64, err error) {
	return f.bounds("row", f.at.rowLower, f.at.rowUpper, from, to, f.Rows)
}

// ColBounds returns the bounds of the columns. Absent ones are ±Inf.
func (f *File) ColBounds(from, to int) (lower, upper []float64, err error) {
	return f.bounds("column", f.at.colLower, f.at.colUpper, from, to, f.Cols)
}

// RowNames returns the names of the rows, or nil if the file has none.
func (f *File) RowNames(from, to int) ([]string, error) {
	return f.names("row name", f.at.rowNames, from, to, f.Rows)
}

// ColNames returns the names of the columns, or nil if the file has none.
func (f *File) ColNames(from, to int) ([]string, error) {
	return f.names("column name", f.at.colNames, from, to, f.Cols)
}

func (f *File) bounds(what string, lowerAt, upperAt int64, from, to, count int) (lower, upper []float64, err error) {
	if err := checkRange(from, to, count); err != nil {
		return nil, nil, err
	}
	if lower, err = readArray[float64](f.body, lowerAt, int64(from), int64(to)); err != nil {
		return nil, nil, err
	}
	if upper, err = readArray[float64](f.body, upperAt, int64(from), int64(to)); err != nil {
		return nil, nil, err
	}
	assemble.NormalizeBounds(lower, upper)
	for i := range lower {
		if !assemble.PossibleBounds(lower[i], upper[i]) {
			return nil, nil, fmt.Errorf("%s %d has the impossible bounds [%v, %v]", what, from+i, lower[i], upper[i])
		}
	}
	return lower, upper, nil
}

func (f *File) names(what string, at nameLayout, from, to, count int) ([]string, error) {
	if at.size == 0 {
		return nil, nil
	}
	starts, err := f.offsets(what, at.starts, from, to, count, at.size)
	if err != nil {
		return nil, err
	}
	data, err := readArray[byte](f.body, at.text, starts[0], starts[to-from])
	if err != nil {
		return nil, err
	}
	text, names := string(data), make([]string, to-from)
	for i := range names {
		names[i] = text[starts[i]-starts[0] : starts[i+1]-starts[0]]
	}
	return names, nil
}

// offsets reads part of an array of count+1 offsets that rise from 0 to total.
func (f *File) offsets(what string, at int64, from, to, count int, total int64) ([]int64, error) {
	if err := checkRange(from, to, count); err != nil {
		return nil, err
	}
	starts, err := readArray[int64](f.body, at, int64(from), int64(to)+1)
	if err != nil {
		return nil, err
	}
	first, last := starts[0], starts[to-from]
	if !slices.IsSorted(starts) || first < 0 || last > total || from == 0 && first != 0 || to == count && last != total {
		return nil, fmt.Errorf("the %s offsets do not rise from 0 to %d", what, total)
	}
	return starts, nil
}

func checkRange(from, to, count int) error {
	if from < 0 || from > to || to > count {
		return fmt.Errorf("the range from %d to %d is not within 0 to %d", from, to, count)
	}
	return nil
}
