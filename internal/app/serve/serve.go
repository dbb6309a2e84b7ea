// Package serve is the child process of the Python package. It answers one call at
// a time, from a pipe, and lives until that pipe closes.
//
// Each message has an "op". The server starts with "hello". To a call it sends any
// number of "log", "progress" and "member", and then "done" or "error". It waits for
// "proceed" after each "progress". A "stop" ends the call early, with its best point.
package serve

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime/debug"
	"runtime/metrics"
	"sync"
	"sync/atomic"
	"time"

	"github.com/pdlp/pdlp/internal/app/console"
	"github.com/pdlp/pdlp/internal/app/options"
)

// protocol changes with any message that the other side would misread.
const protocol = 1

// farewell is how long a call may go on, to save its checkpoint, once its caller is gone.
const farewell = 5 * time.Second

var calls = map[string]func(*server, *call) (message, error){
	"solve": (*server).solve, "batch": (*server).batch, "read": (*server).read, "write": (*server).write,
	"open": (*server).open, "resolve": (*server).resolve, "close": (*server).close,
}

type server struct {
	proceed chan struct{}
	// kept is the solver from "open" until "close", or nil.
	kept *keptSolver
	// heedsInterrupts is of the latest call.
	heedsInterrupts atomic.Bool

	writing sync.Mutex
	out     *bufio.Writer

	mu sync.Mutex
	// stop ends the latest call.
	stop context.CancelFunc
}

// call is a request that is being answered.
type call struct {
	ctx     context.Context
	request message
	// con shows progress to a caller who asked for it.
	con *console.Console
}

// Run serves until in or ctx ends. A value from interrupts stops a call that
// asked for that.
func Run(ctx context.Context, in io.Reader, out io.Writer, interrupts <-chan os.Signal, version string) error {
	ctx, end := context.WithCancel(ctx)
	defer end()
	s := &server{out: bufio.NewWriterSize(out, 64<<10), proceed: make(chan struct{}, 1), stop: func() {}}
	s.send(message{"op": "hello", "protocol": protocol, "version": version, "options": options.Keywords(new(options.Settings).All())})

	waiting, failure, idle := make(chan *call, 1), make(chan error, 1), make(chan struct{})
	go func() { failure <- s.listen(ctx, bufio.NewReaderSize(in, 64<<10), waiting) }()
	go func() {
		defer close(idle)
		for {
			select {
			case c := <-waiting:
				s.answer(c)
			case <-ctx.Done():
				return
			}
		}
	}()
	for {
		select {
		case <-interrupts:
			if s.heedsInterrupts.Load() {
				s.stopCall()
			}
		case <-idle:
			return nil
		case err := <-failure:
			end()
			select {
			case <-idle:
			case <-time.After(farewell):
			}
			return err
		}
	}
}

// listen reads messages, also during a call, until the caller is gone.
func (s *server) listen(ctx context.Context, in io.Reader, waiting chan<- *call) error {
	for {
		m, err := readMessage(in)
		if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
			return nil
		} else if err != nil {
			return err
		}
		switch m["op"] {
		case "stop":
			s.stopCall()
		case "proceed":
			select {
			case s.proceed <- struct{}{}:
			default: // The call was stopped, and waits no more.
			}
		default:
			waiting <- s.newCall(ctx, m)
		}
	}
}

func (s *server) newCall(ctx context.Context, request message) *call {
	c := &call{request: request, con: console.New(io.Discard, io.Discard, true)}
	if field[bool](request, "verbose") {
		c.con = console.New(logWriter{s}, logWriter{s}, false)
	}
	select {
	case <-s.proceed: // left by a call that was stopped
	default:
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.stop()
	s.heedsInterrupts.Store(field[bool](request, "heed_interrupts"))
	c.ctx, s.stop = context.WithCancel(ctx)
	return c
}

func (s *server) stopCall() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.stop()
}

func (s *server) answer(c *call) {
	reply, err := s.dispatch(c)
	if err != nil {
		_, usage := errors.AsType[options.UsageError](err)
		reply = message{"op": "error", "text": err.Error(), "usage": usage}
	} else {
		reply["op"] = "done"
	}
	s.send(reply)
	if c.request = nil; s.kept == nil {
		releaseMemory()
	}
}

// dispatch works in the caller's folder, and leaves it again, as Windows cannot
// remove a folder that a process is in.
func (s *server) dispatch(c *call) (message, error) {
	op := field[string](c.request, "op")
	if calls[op] == nil {
		return nil, fmt.Errorf("unknown call %q", op)
	}
	if folder := field[[]string](c.request, "folder"); len(folder) == 1 {
		if err := os.Chdir(folder[0]); err != nil {
			return nil, err
		}
		defer func() { _ = os.Chdir(string(filepath.Separator)) }()
	}
	return calls[op](s, c)
}

// send does not fail: if the caller is gone, listen sees that too.
func (s *server) send(m message) {
	s.writing.Lock()
	defer s.writing.Unlock()
	if err := writeMessage(s.out, m); err != nil {
		_ = writeMessage(s.out, message{"op": "error", "text": err.Error()})
	}
}

type logWriter struct{ s *server }

func (w logWriter) Write(text []byte) (int, error) {
	w.s.send(message{"op": "log", "text": string(text)})
	return len(text), nil
}

// releaseMemory returns a large model's memory to the system, so that an idle
// server does not keep it from the user's own process.
func releaseMemory() {
	const worthReleasing = 128 << 20
	heap := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}, {Name: "/memory/classes/heap/free:bytes"}}
	if metrics.Read(heap); heap[0].Value.Uint64()+heap[1].Value.Uint64() > worthReleasing {
		debug.FreeOSMemory()
	}
}
