package mps

import (
	"bytes"

	"github.com/pdlp/pdlp/internal/format/names"
	"github.com/pdlp/pdlp/internal/format/textfile"
)

// batch is the next few lines, cut into fields. Seeing them together lets their
// names be prefetched: in a large model, waiting for one name after another
// takes as long as all the rest of parsing.
type batch struct {
	lines   [][]byte
	fields  [names.PrefetchBatch][][]byte
	storage [names.PrefetchBatch][maxFields][]byte
	wanted  [][]byte
}

// fill takes lines from the start of a block, and returns the rest of it.
func (b *batch) fill(block []byte) []byte {
	b.lines = b.lines[:0]
	for k := 0; k < len(b.fields) && len(block) > 0; k++ {
		end := bytes.IndexByte(block, '\n') + 1
		b.lines, b.fields[k] = append(b.lines, block[:end]), textfile.Fields(b.storage[k][:0], block[:end])
		block = block[end:]
	}
	return block
}

// prefetch readies a table for the names in the given field of each line.
func (b *batch) prefetch(table *names.Table, field int) {
	if table.FitsInCache() {
		return
	}
	b.wanted = b.wanted[:0]
	for _, fields := range b.fields[:len(b.lines)] {
		if field < len(fields) {
			b.wanted = append(b.wanted, fields[field])
		}
	}
	table.Prefetch(b.wanted)
}

// lookAhead prefetches for the sections that are read a line at a time.
func (r *reader) lookAhead() {
	if r.text.LineNumber() < r.prefetchedLines {
		return
	}
	if r.section == "BOUNDS" && r.cols.FitsInCache() || r.section != "BOUNDS" && r.rows.FitsInCache() {
		return
	}
	block, _ := r.text.Block() // an error comes again with the next line
	r.ahead.fill(block)
	r.prefetchedLines = r.text.LineNumber() + len(r.ahead.lines)
	if r.section == "BOUNDS" {
		r.ahead.prefetch(&r.cols, 2)
	} else {
		r.ahead.prefetch(&r.rows, 1)
		r.ahead.prefetch(&r.rows, 3)
	}
}
