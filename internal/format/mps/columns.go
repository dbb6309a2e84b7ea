package mps

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"runtime"
	"strings"
	"sync"

	"github.com/pdlp/pdlp/internal/format/assemble"
	"github.com/pdlp/pdlp/internal/format/names"
	"github.com/pdlp/pdlp/internal/format/textfile"
)

// minPiece is the least text, in bytes, that is worth a goroutine.
const minPiece = 64 << 10

// piece is the matrix entries of some consecutive lines of COLUMNS.
type piece struct {
	runs   []run
	rows   []int32
	values []float64
}

// run is consecutive entries of one column. It ends at index end of its piece.
type run struct{ col, end int32 }

// scan is what parsing a piece yields before the pieces ahead of it are known.
type scan struct {
	piece
	batch       batch
	heads       []head // one for each run
	size, lines int    // of the text that was parsed
	stopped     bool   // at a header
	err         error  // on the line after those parsed
}

type head struct {
	name   []byte // empty if it continues the column before
	marker marker // if set, the run is a marker and no column
	line   int
	cost   float64
	costs  int // how many values cost sums
}

type marker byte

const (
	integersBegin marker = 1 + iota
	integersEnd
)

// readColumns consumes lines up to the next header. COLUMNS is nearly all of a
// large file, and only looks rows up, so its pieces are parsed in parallel.
func (r *reader) readColumns() error {
	var scans []scan
	for {
		block, err := r.text.Block()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		parts := splitLines(block, min(runtime.GOMAXPROCS(0), 1+len(block)/minPiece))
		if len(parts) > len(scans) {
			scans = make([]scan, len(parts))
		}
		var wg sync.WaitGroup
		for k := 1; k < len(parts); k++ {
			wg.Go(func() { r.scanColumns(&scans[k], parts[k]) })
		}
		r.scanColumns(&scans[0], parts[0])
		wg.Wait()
		for k := range parts {
			if err := r.merge(&scans[k]); err != nil || scans[k].stopped {
				return err
			}
		}
	}
}

// splitLines cuts whole lines into at most n parts of similar size.
func splitLines(block []byte, n int) [][]byte {
	var parts [][]byte
	for ; len(block) > 0; n-- {
		cut := (len(block) - 1) / n
		cut += bytes.IndexByte(block[cut:], '\n') + 1
		parts, block = append(parts, block[:cut]), block[cut:]
	}
	return parts
}

// scanColumns reuses the memory of s. It must not change the reader.
func (r *reader) scanColumns(s *scan, text []byte) {
	*s = scan{piece: piece{s.runs[:0], s.rows[:0], s.values[:0]}, heads: s.heads[:0]}
	for len(text) > 0 {
		text = s.batch.fill(text)
		s.batch.prefetch(&r.rows, 1)
		s.batch.prefetch(&r.rows, 3)
		for k, line := range s.batch.lines {
			if fields := s.batch.fields[k]; !isComment(line, fields) {
				if s.stopped = header(line, fields) != ""; s.stopped {
					return
				}
				if s.err = r.scanLine(s, line, fields); s.err != nil {
					return
				}
			}
			s.size += len(line)
			s.lines++
		}
	}
}

func (r *reader) scanLine(s *scan, line []byte, fields [][]byte) error {
	var e entries
	if !r.plainEntries(&e, fields) {
		var err error
		if e, err = r.parseEntries(line, fields, true); err != nil {
			return s.addMarker(fields, err)
		}
	}
	if n := len(s.heads); n == 0 || s.heads[n-1].marker != 0 || len(e.name) > 0 && !bytes.Equal(e.name, s.heads[n-1].name) {
		s.startRun(head{name: e.name})
	}
	last := len(s.heads) - 1
	for k, i := range e.rows[:e.count] {
		switch v := e.values[k]; {
		case math.IsInf(v, 0):
			return errors.New("a coefficient is infinite")
		case i == objectiveRow:
			s.heads[last].cost += v
			s.heads[last].costs++
		case i >= 0 && v != 0:
			s.rows, s.values = append(s.rows, int32(i)), append(s.values, v)
		}
	}
	s.runs[last].end = int32(len(s.rows))
	return nil
}

func (s *scan) startRun(h head) {
	h.line = s.lines + 1
	s.heads, s.runs = append(s.heads, h), append(s.runs, run{end: int32(len(s.rows))})
}

// addMarker returns otherwise if the line is not a marker.
func (s *scan) addMarker(fields [][]byte, otherwise error) error {
	word := func(k int) string { return strings.ToUpper(strings.Trim(string(fields[k]), `'"`)) }
	n := len(fields)
	if n < 2 || word(n-2) != "MARKER" {
		return otherwise
	}
	switch word(n - 1) {
	case "INTORG":
		s.startRun(head{marker: integersBegin})
	case "INTEND":
		s.startRun(head{marker: integersEnd})
	case "SOSORG", "SOSEND":
		return assemble.Unsupported("special ordered sets (SOS markers)")
	default:
		return fmt.Errorf("unknown marker %s", textfile.Quote(fields[n-1]))
	}
	return nil
}

// merge numbers the columns of a scan, keeps its entries and consumes its text.
func (r *reader) merge(s *scan) error {
	var next [names.PrefetchBatch][]byte
	for k, h := range s.heads {
		if k%len(next) == 0 {
			ahead := s.heads[k:min(k+len(next), len(s.heads))]
			for i := range ahead {
				next[i] = ahead[i].name
			}
			r.cols.Prefetch(next[:len(ahead)])
		}
		if h.marker != 0 {
			r.integral = h.marker == integersBegin
			continue
		}
		if err := r.enterColumn(h); err != nil {
			return textfile.Errorf(r.text.LineNumber()+h.line, "%w", err)
		}
		s.runs[k].col = int32(r.lastCol)
	}
	if s.err != nil {
		return textfile.Errorf(r.text.LineNumber()+s.lines+1, "%w", s.err)
	}
	r.pieces = append(r.pieces, s.clone())
	r.text.Skip(s.size, s.lines)
	return nil
}

func (r *reader) enterColumn(h head) error {
	if len(h.name) > 0 {
		if r.cols.Len() == assemble.MaxDimension {
			return assemble.ErrTooLarge
		}
		var added bool
		if r.lastCol, added = r.cols.Add(h.name); added {
			r.p.Cost, r.colFlags = append(r.p.Cost, 0), append(r.colFlags, 0)
			r.spacedCols = r.spacedCols || bytes.IndexByte(h.name, ' ') >= 0
		}
	}
	j := r.lastCol
	if j < 0 {
		return errors.New("the line has no column name")
	}
	if r.integral {
		r.colFlags[j] |= integer
	}
	if h.costs > 0 {
		if r.colFlags[j]&hasCost == 0 {
			h.costs--
		}
		if h.costs > 0 {
			r.warnings.AddMany(h.costs, assemble.Repeated, textfile.Quote(r.cols.Name(j)), textfile.Quote(r.p.ObjectiveName))
		}
		r.p.Cost[j] += h.cost
		r.colFlags[j] |= hasCost
	}
	return nil
}
