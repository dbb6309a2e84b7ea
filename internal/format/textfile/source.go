package textfile

import (
	"context"
	"errors"
	"io"
	"sync/atomic"
)

// A Source runs up to chunksAhead chunks ahead of its reader.
const (
	chunkSize   = 128 << 10
	chunksAhead = 32
)

// Source is the decompressed content of a stream. It reads and decompresses on
// a goroutine of its own, so that parsing goes on meanwhile and cancellation
// does not wait for a silent pipe.
type Source struct {
	ctx      context.Context
	progress func(done int64)
	stop     context.CancelFunc

	full    chan chunk
	empty   chan []byte
	current chunk
	unread  []byte
}

type chunk struct {
	data     []byte
	position int64 // in the underlying stream
	err      error // follows the data
}

// NewSource starts reading r. Progress, unless nil, is called from Read with
// the number of bytes of r consumed. The caller must call Close.
func NewSource(ctx context.Context, r io.Reader, progress func(done int64)) *Source {
	filling, stop := context.WithCancel(ctx)
	s := &Source{
		ctx: ctx, progress: progress, stop: stop,
		full: make(chan chunk, chunksAhead), empty: make(chan []byte, chunksAhead+2),
	}
	go s.fill(filling, &countingReader{ctx: filling, r: r})
	return s
}

func (s *Source) fill(ctx context.Context, counted *countingReader) {
	defer close(s.full)
	r, err := decompress(counted)
	if closer, ok := r.(io.Closer); ok {
		defer func() { _ = closer.Close() }() // Reading has reported any fault.
	}
	for {
		var buffer []byte
		select {
		case buffer = <-s.empty:
		default:
			buffer = make([]byte, chunkSize)
		}
		n := 0
		if err == nil {
			n, err = fillBuffer(r, buffer)
		}
		select {
		case s.full <- chunk{buffer[:n], counted.count.Load(), err}:
		case <-ctx.Done():
			return
		}
		if err != nil {
			return
		}
	}
}

// fillBuffer is io.ReadFull, but returns the reader's error as it is.
func fillBuffer(r io.Reader, buffer []byte) (n int, err error) {
	for n < len(buffer) && err == nil {
		var more int
		more, err = r.Read(buffer[n:])
		n += more
	}
	return n, err
}

func (s *Source) Read(p []byte) (int, error) {
	if err := s.await(); err != nil {
		return 0, err
	}
	n := copy(p, s.unread)
	s.unread = s.unread[n:]
	return n, nil
}

// Head returns the start of the content, up to a chunk of it, without
// consuming it. It must come before any Read.
func (s *Source) Head() ([]byte, error) {
	if err := s.await(); err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	return s.unread, nil
}

// await returns nil once there are unread bytes.
func (s *Source) await() error {
	for len(s.unread) == 0 {
		if s.current.err != nil {
			return s.current.err
		}
		if s.current.data != nil {
			s.empty <- s.current.data[:chunkSize]
		}
		select {
		case s.current = <-s.full:
		case <-s.ctx.Done():
		}
		if err := s.ctx.Err(); err != nil {
			s.current = chunk{err: err}
		} else if s.progress != nil {
			s.progress(s.current.position)
		}
		s.unread = s.current.data
	}
	return nil
}

// Close stops reading. It waits for a Read of the underlying stream that is
// under way, unless the context ends.
func (s *Source) Close() {
	s.stop()
	for open := true; open; {
		select {
		case _, open = <-s.full:
		case <-s.ctx.Done():
			return
		}
	}
}

type countingReader struct {
	ctx   context.Context
	r     io.Reader
	count atomic.Int64
}

func (c *countingReader) Read(p []byte) (int, error) {
	if err := c.ctx.Err(); err != nil {
		return 0, err
	}
	n, err := c.r.Read(p)
	c.count.Add(int64(n))
	return n, err
}
