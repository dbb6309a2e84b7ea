// Package comm is what the processes of a distributed solve do together, on top
// of one operation: an exchange of messages. Every rank makes the same calls in
// the same order, unless a function says otherwise.
package comm

import "unsafe"

// Link joins a rank to the others.
type Link interface {
	Rank() int
	Size() int
	// Exchange sends and receives at once, and returns when all is done or another
	// rank has given up. A receiver knows each message's length. Messages between
	// two ranks keep their order, and empty ones are skipped.
	Exchange(send, receive []Message) error
}

// Message is bytes to or from a rank, which may be this one.
type Message struct {
	Peer int
	Data []byte
}

// Of returns a message that shares the memory of values. T holds no pointers.
func Of[T any](peer int, values []T) Message {
	var element T
	return Message{peer, unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(values))), len(values)*int(unsafe.Sizeof(element)))}
}

// Leader is the rank that talks to the user and writes the files.
const Leader = 0

// Group is one rank's view of all. After a failure its operations do nothing, and
// what they return means nothing, so callers check Err before they rely on it.
type Group struct {
	Rank, Size int

	link Link
	err  error
}

// NewGroup returns the group that a link joins.
func NewGroup(link Link) *Group { return &Group{Rank: link.Rank(), Size: link.Size(), link: link} }

// Leads reports whether this rank is the Leader.
func (g *Group) Leads() bool { return g.Rank == Leader }

// Err returns the first failure.
func (g *Group) Err() error { return g.err }

// Fail takes this rank out of step with the others, unless err is nil, and
// returns Err. The others learn of it when the rank gives up its link.
func (g *Group) Fail(err error) error {
	if g.err == nil {
		g.err = err
	}
	return g.err
}

// Exchange is that of Link. Only the ranks that it names take part.
func (g *Group) Exchange(send, receive []Message) {
	if g.err == nil {
		g.err = g.link.Exchange(send, receive)
	}
}

// Send sends one message.
func (g *Group) Send(m Message) { g.Exchange([]Message{m}, nil) }

// Receive receives one message.
func (g *Group) Receive(m Message) { g.Exchange(nil, []Message{m}) }
