package textfile

import "io"

// Writer buffers text and numbers. It keeps the first error for Flush to report.
type Writer struct {
	w      io.Writer
	buffer []byte
	start  int // of the current line in buffer
	err    error
}

// NewWriter returns a Writer into w.
func NewWriter(w io.Writer) *Writer { return &Writer{w: w} }

// Text adds to the current line.
func (w *Writer) Text(parts ...string) {
	for _, part := range parts {
		w.buffer = append(w.buffer, part...)
	}
}

// Number adds the shortest exact spelling of v to the current line.
func (w *Writer) Number(v float64) { w.buffer = AppendNumber(w.buffer, v) }

// Width returns the length of the current line in bytes.
func (w *Writer) Width() int { return len(w.buffer) - w.start }

// Line adds to the current line and ends it.
func (w *Writer) Line(parts ...string) {
	w.Text(parts...)
	w.buffer = append(w.buffer, '\n')
	w.start = len(w.buffer)
	if len(w.buffer) >= chunkSize {
		_ = w.Flush() // the last Flush reports it
	}
}

// Failed reports whether writing has failed, so that a long loop can stop.
func (w *Writer) Failed() bool { return w.err != nil }

// Flush writes what is buffered and returns the first error so far.
func (w *Writer) Flush() error {
	if w.err == nil {
		_, w.err = w.w.Write(w.buffer)
	}
	w.buffer, w.start = w.buffer[:0], 0
	return w.err
}
