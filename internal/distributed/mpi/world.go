//go:build mpi

package mpi

// #include <stdlib.h>
// #include "world.h"
import "C"

import (
	"errors"
	"fmt"
	"runtime"
	"slices"
	"unsafe"

	"github.com/pdlp/pdlp/internal/distributed/comm"
)

const (
	// largestTransfer keeps a count within MPI's int.
	largestTransfer = 1 << 30
	// sleepBytes is the most that an exchange may carry and still sleep while it
	// waits. A large message moves only while both ranks call MPI.
	sleepBytes = 64 << 10
)

// World is the comm.Link to all processes of the job.
type World struct {
	// Host is the same for the ranks that share memory.
	Host int

	rank, size int
	transfers  []C.transfer
	// pinned keeps the buffers of a failed exchange for good, as MPI may still use them.
	pinned runtime.Pinner
	failed bool
}

// world is never collected, and nor is what it has pinned.
var world World

// Start starts MPI. A process calls it once, from the goroutine that calls Finish.
func Start() (*World, error) {
	runtime.LockOSThread() // MPI ends on the thread that started it.
	var rank, size, host C.int
	if err := errorOf(C.world_start(&rank, &size, &host)); err != nil {
		return nil, err
	}
	world.rank, world.size, world.Host = int(rank), int(size), int(host)
	return &world, nil
}

// Rank implements comm.Link.
func (w *World) Rank() int { return w.rank }

// Size implements comm.Link.
func (w *World) Size() int { return w.size }

// Exchange implements comm.Link.
func (w *World) Exchange(send, receive []comm.Message) error {
	w.transfers = w.transfers[:0]
	bytes := w.add(receive, true) + w.add(send, false)
	if bytes == 0 {
		return nil
	}
	var err error
	if code := C.world_exchange(&w.transfers[0], C.int(len(w.transfers)), bytes <= sleepBytes); code == C.SHORT_MESSAGE {
		short := w.transfers[slices.IndexFunc(w.transfers, func(t C.transfer) bool { return t.missing != 0 })]
		err = fmt.Errorf("the ranks are out of step: rank %d sent %d bytes where %d were due", short.peer, short.size-short.missing, short.size)
	} else {
		err = errorOf(code)
	}
	w.failed = w.failed || err != nil
	if clear(w.transfers); !w.failed {
		w.pinned.Unpin()
	}
	return err
}

func (w *World) add(messages []comm.Message, incoming bool) (bytes int) {
	for _, m := range messages {
		for part := range slices.Chunk(m.Data, largestTransfer) {
			w.pinned.Pin(&part[0])
			w.transfers = append(w.transfers, C.transfer{
				data: unsafe.Pointer(&part[0]), size: C.int(len(part)), peer: C.int(m.Peer), incoming: C.bool(incoming),
			})
		}
		bytes += len(m.Data)
	}
	return bytes
}

// Finish ends MPI. On the leader it ends every exchange that others wait in. On
// another rank it passes a failure to the leader, whose exchange returns it, and
// waits for the leader to finish.
func (w *World) Finish(failure error) {
	if w.rank == comm.Leader {
		notify("the leader has finished", 1, w.size)
	} else {
		if _, told := errors.AsType[notice](failure); failure != nil && !told {
			notify(comm.Blame(w.rank, failure).Error(), comm.Leader, comm.Leader+1)
		}
		C.world_exchange(nil, 0, true)
	}
	C.world_finish()
}

func notify(text string, first, end int) {
	copied := C.CString(text)
	defer C.free(unsafe.Pointer(copied))
	C.world_notify(copied, C.int(first), C.int(end))
}

// notice is why another rank gave up.
type notice string

func (n notice) Error() string { return string(n) }

func errorOf(code C.int) error {
	switch code {
	case C.MPI_SUCCESS:
		return nil
	case C.NOTICE:
		return notice(C.GoString(&C.notice_text[0]))
	}
	var text [C.MPI_MAX_ERROR_STRING]C.char
	var length C.int
	C.MPI_Error_string(code, &text[0], &length)
	return fmt.Errorf("MPI failed: %s", C.GoStringN(&text[0], length))
}
