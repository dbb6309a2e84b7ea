package comm

import (
	"bytes"
	"encoding/gob"
	"errors"
	"fmt"
)

// sendBytes sends data whose length the peers do not know.
func (g *Group) sendBytes(data []byte, peers ...int) {
	var send []Message
	for _, peer := range peers {
		send = append(send, Of(peer, []int64{int64(len(data))}), Message{peer, data})
	}
	g.Exchange(send, nil)
}

func (g *Group) receiveBytes(peer int) []byte {
	length := []int64{0}
	if g.Receive(Of(peer, length)); g.err != nil {
		return nil
	}
	data := make([]byte, length[0])
	g.Receive(Message{peer, data})
	return data
}

// BroadcastBytes returns the leader's data.
func (g *Group) BroadcastBytes(data []byte) []byte {
	if !g.Leads() {
		return g.receiveBytes(Leader)
	}
	followers := make([]int, g.Size-1)
	for k := range followers {
		followers[k] = k + 1
	}
	g.sendBytes(data, followers...)
	return data
}

// boxed lets gob carry any value, even a nil pointer.
type boxed[T any] struct{ Value T }

func encode[T any](g *Group, value T) []byte {
	var data bytes.Buffer
	_ = g.Fail(gob.NewEncoder(&data).Encode(boxed[T]{value}))
	return data.Bytes()
}

func decode[T any](g *Group, data []byte) T {
	var box boxed[T]
	if g.err == nil {
		g.err = gob.NewDecoder(bytes.NewReader(data)).Decode(&box)
	}
	return box.Value
}

// Broadcast returns the leader's value, as package gob carries it.
func Broadcast[T any](g *Group, value T) T {
	if !g.Leads() {
		return decode[T](g, g.BroadcastBytes(nil))
	}
	g.BroadcastBytes(encode(g, value))
	return value
}

// Scatter returns what valueFor, which only the leader calls, gives for this rank.
func Scatter[T any](g *Group, valueFor func(rank int) T) T {
	if !g.Leads() {
		return decode[T](g, g.receiveBytes(Leader))
	}
	for peer := 1; peer < g.Size; peer++ {
		g.sendBytes(encode(g, valueFor(peer)), peer)
	}
	return valueFor(Leader)
}

// Gather returns the value of every rank on the leader, and nil on the others.
func Gather[T any](g *Group, value T) []T {
	if !g.Leads() {
		g.sendBytes(encode(g, value), Leader)
		return nil
	}
	all := []T{value}
	for peer := 1; peer < g.Size; peer++ {
		all = append(all, decode[T](g, g.receiveBytes(peer)))
	}
	return all
}

// Agree returns, on every rank, the error of the first rank that has one. Unlike
// Fail it keeps the ranks in step.
func (g *Group) Agree(err error) error {
	if !g.Any(err != nil) {
		return g.err
	}
	text := ""
	if err != nil {
		text = Blame(g.Rank, err).Error()
	}
	for _, other := range Gather(g, text) {
		if text == "" {
			text = other
		}
	}
	if text = Broadcast(g, text); g.err != nil {
		return g.err
	}
	if g.Leads() && err != nil {
		return err
	}
	return errors.New(text)
}

// Blame names the rank in an error, unless it is the leader's own.
func Blame(rank int, err error) error {
	if rank == Leader {
		return err
	}
	return fmt.Errorf("rank %d: %w", rank, err)
}
