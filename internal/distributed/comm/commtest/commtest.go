// Package commtest runs ranks as goroutines, so that tests need no MPI.
package commtest

import (
	"context"
	"fmt"
	"sync"

	"github.com/pdlp/pdlp/internal/distributed/comm"
)

// Run calls body on each of size ranks, and returns the leader's error. As under
// MPI, an error on another rank reaches the leader at its next exchange, and the
// leader's return ends every exchange. Sends wait for their receivers, which is
// the least that MPI promises.
func Run(size int, body func(g *comm.Group) error) error {
	over, end := context.WithCancelCause(context.Background())
	wires := make([]chan []byte, size*size)
	for k := range wires {
		wires[k] = make(chan []byte)
	}
	var followers sync.WaitGroup
	defer followers.Wait()
	defer end(nil)
	for rank := 1; rank < size; rank++ {
		followers.Go(func() {
			if err := body(comm.NewGroup(&link{rank, size, wires, over})); err != nil {
				end(comm.Blame(rank, err))
			}
		})
	}
	return body(comm.NewGroup(&link{comm.Leader, size, wires, over}))
}

type link struct {
	rank, size int
	wires      []chan []byte
	over       context.Context
}

func (l *link) Rank() int { return l.rank }
func (l *link) Size() int { return l.size }

func (l *link) Exchange(send, receive []comm.Message) error {
	results := make(chan error, 2*l.size)
	started := 0
	for peer := range l.size {
		if out := with(peer, send); out != nil {
			started++
			go func() { results <- l.send(l.wires[l.rank*l.size+peer], out) }()
		}
		if in := with(peer, receive); in != nil {
			started++
			go func() { results <- l.receive(l.wires[peer*l.size+l.rank], in) }()
		}
	}
	var failure error
	for range started {
		if err := <-results; err != nil {
			failure = err
		}
	}
	return failure
}

func with(peer int, messages []comm.Message) (data [][]byte) {
	for _, m := range messages {
		if m.Peer == peer && len(m.Data) > 0 {
			data = append(data, m.Data)
		}
	}
	return data
}

func (l *link) send(wire chan<- []byte, messages [][]byte) error {
	for _, data := range messages {
		select {
		case wire <- append([]byte(nil), data...):
		case <-l.over.Done():
			return context.Cause(l.over)
		}
	}
	return nil
}

func (l *link) receive(wire <-chan []byte, messages [][]byte) error {
	for _, into := range messages {
		select {
		case data := <-wire:
			if len(data) != len(into) {
				panic(fmt.Sprintf("rank %d expected %d bytes and got %d: the ranks are out of step", l.rank, len(into), len(data)))
			}
			copy(into, data)
		case <-l.over.Done():
			return context.Cause(l.over)
		}
	}
	return nil
}
