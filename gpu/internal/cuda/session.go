//go:build cuda

package cuda

import (
	"cmp"
	"context"
	"sync"

	"github.com/pdlp/pdlp/gpu/internal/driver"
)

// session is a GPU's context with the kernels compiled for it. Making one takes
// from tenths of a second to seconds, so it is made in the background, and all
// users of the GPU share it until the last one leaves.
type session struct {
	ordinal int
	users   int // under sessions.Mutex, as is started
	started bool
	// ready is closed once the fields below are set.
	ready   chan struct{}
	context *driver.Context
	kernels kernelSet
	err     error
}

var sessions = struct {
	sync.Mutex
	byOrdinal map[int]*session
}{byOrdinal: map[int]*session{}}

// Start begins to make the GPU ready, and keeps it so until release is called.
// The channel is closed when Open would no longer wait; any failure is Open's to report.
func (d Device) Start() (ready <-chan struct{}, release func() error) {
	s := d.join()
	return s.ready, sync.OnceValue(s.leave)
}

func (d Device) join() *session {
	sessions.Lock()
	defer sessions.Unlock()
	s := sessions.byOrdinal[d.Ordinal]
	if s == nil {
		s = &session{ordinal: d.Ordinal, ready: make(chan struct{})}
		sessions.byOrdinal[d.Ordinal] = s
		go s.start()
	}
	s.users++
	return s
}

func (s *session) start() {
	if s.context, s.err = driver.Open(s.ordinal); s.err == nil {
		s.err = s.context.Do(func() error { return s.kernels.load(s.context) })
	}
	sessions.Lock()
	s.started = true
	abandoned := s.users == 0
	sessions.Unlock()
	if abandoned {
		_ = s.end() // nobody is left to tell
	}
	close(s.ready)
}

func (s *session) wait(ctx context.Context) error {
	select {
	case <-s.ready:
		return s.err
	case <-ctx.Done():
		return ctx.Err()
	}
}

// leave does not wait for a session that is still starting.
func (s *session) leave() error {
	sessions.Lock()
	s.users--
	last, started := s.users == 0, s.started
	if last {
		delete(sessions.byOrdinal, s.ordinal)
	}
	sessions.Unlock()
	if last && started {
		return s.end()
	}
	return nil
}

func (s *session) end() error {
	if s.context == nil {
		return nil
	}
	return s.context.Close()
}

// openStream waits for the GPU's session, and returns a new stream in it.
func (d Device) openStream(ctx context.Context) (*stream, error) {
	s := d.join()
	err := s.wait(ctx)
	var own *driver.Context
	if err == nil {
		own, err = driver.Open(d.Ordinal)
	}
	if err != nil {
		return nil, cmp.Or(err, s.leave())
	}
	return &stream{
		context: own, kernels: &s.kernels, leave: sync.OnceValue(s.leave),
		patience: patientBytes, graphs: newGraphCache(),
	}, nil
}
