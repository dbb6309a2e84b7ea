//go:build cuda

package cuda

import (
	"encoding/binary"
	"iter"
	"slices"

	"github.com/pdlp/pdlp/gpu/internal/driver"
)

// command is a launch or a copy.
type command struct {
	kind   commandKind
	kernel *kernel
	blocks int
	args   []driver.Arg
	// counted appends the number of the round to a launch's arguments.
	counted bool

	to, from driver.Ptr
	host     []byte // pinned
	bytes    int64  // of a copy on the device
}

type commandKind uint8

const (
	launching commandKind = iota
	uploading
	downloading
	copying
)

// loop is commands that run for some rounds.
type loop struct {
	commands []command
	rounds   int
}

// queue is the work since the last synchronisation.
type queue struct {
	loops []loop
	nodes int
}

func (q *queue) add(commands ...command) { q.repeat(1, commands) }

func (q *queue) repeat(rounds int, commands []command) {
	if rounds > 0 && len(commands) > 0 {
		q.loops = append(q.loops, loop{commands, rounds})
		q.nodes += rounds * len(commands)
	}
}

// last returns the latest command, or nil if there is none.
func (q *queue) last() *command {
	if len(q.loops) == 0 {
		return nil
	}
	commands := q.loops[len(q.loops)-1].commands
	return &commands[len(commands)-1]
}

// parts yields each loop of several rounds, and each stretch between those. The
// parts recur far more often than whole queues do.
func (q *queue) parts() iter.Seq[*queue] {
	return func(yield func(*queue) bool) {
		first, nodes := 0, 0
		for i, l := range q.loops {
			nodes += l.rounds * len(l.commands)
			if next := i + 1; l.rounds > 1 || next == len(q.loops) || q.loops[next].rounds > 1 {
				if !yield(&queue{q.loops[first:next], nodes}) {
					return
				}
				first, nodes = next, 0
			}
		}
	}
}

// appendKey appends everything that issue passes to the driver, so two queues
// with one key are one graph.
func (q *queue) appendKey(key []byte) []byte {
	number := func(n int) { key = binary.AppendUvarint(key, uint64(n)) }
	for _, l := range q.loops {
		number(l.rounds)
		number(len(l.commands))
		for _, c := range l.commands {
			number(int(c.kind))
			if c.kind != launching {
				for _, n := range []int{int(c.to), int(c.from), int(c.bytes), int(driver.Address(c.host)), len(c.host)} {
					number(n)
				}
				continue
			}
			number(c.kernel.id)
			number(c.blocks)
			number(len(c.args))
			key = append(key, driver.Bytes(c.args)...)
		}
	}
	return key
}

// issue hands the queue to the driver.
func (q *queue) issue(context *driver.Context) error {
	for _, l := range q.loops {
		for round := range l.rounds {
			for _, c := range l.commands {
				if err := c.issue(context, round); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

func (c *command) issue(context *driver.Context, round int) error {
	switch c.kind {
	case uploading:
		return context.UploadAsync(c.to, c.host)
	case downloading:
		return context.DownloadAsync(c.host, c.from)
	case copying:
		return context.Copy(c.to, c.from, c.bytes)
	}
	args := c.args
	if c.counted {
		args = append(slices.Clip(args), driver.Float(float64(round)))
	}
	return context.Launch(c.kernel.Kernel, c.blocks, blockThreads, args...)
}

func upload(to driver.Ptr, from []float64) command {
	return command{kind: uploading, to: to, host: driver.Bytes(from)}
}

func download(to []float64, from driver.Ptr) command {
	return command{kind: downloading, from: from, host: driver.Bytes(to)}
}

func copyOnDevice(to, from driver.Ptr, values int) command {
	return command{kind: copying, to: to, from: from, bytes: 8 * int64(values)}
}
