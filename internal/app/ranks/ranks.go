//go:build mpi

package ranks

import (
	"cmp"
	"context"
	"encoding/json"
	"io"
	"runtime"
	"strconv"
	"strings"

	"golang.org/x/sys/unix"

	"github.com/pdlp/pdlp/cpu"
	"github.com/pdlp/pdlp/gpu"
	"github.com/pdlp/pdlp/internal/app/console"
	"github.com/pdlp/pdlp/internal/app/options"
	"github.com/pdlp/pdlp/internal/distributed/comm"
	"github.com/pdlp/pdlp/internal/distributed/mpi"
	"github.com/pdlp/pdlp/internal/distributed/partition"
)

// Rank is one process of the job.
type Rank struct {
	*comm.Group
	// onHost counts the earlier ranks on the same host, and sharing the ranks there
	// that run on the same cores, this one included.
	onHost, sharing int
	// assignments is by rank, from the call of hardware.
	assignments []assignment
}

// assignment is the hardware that a rank may use.
type assignment struct{ threads, gpu int }

const noGPU = -1

// assignmentText lets the user see what the launcher's placing of ranks came to.
func (r *Rank) assignmentText() string {
	var threads, gpus []string
	anyGPU := false
	for _, a := range r.assignments {
		threads, gpus = append(threads, strconv.Itoa(a.threads)), append(gpus, "none")
		if a.gpu != noGPU {
			gpus[len(gpus)-1], anyGPU = strconv.Itoa(a.gpu), true
		}
	}
	text := "Threads by rank: " + strings.Join(threads, " ")
	if anyGPU {
		text += "; GPU by rank: " + strings.Join(gpus, " ")
	}
	return text
}

// New returns this process's rank. Every rank must call it.
func New(world *mpi.World) *Rank {
	type place struct {
		host  int
		cores unix.CPUSet
	}
	r, own := &Rank{Group: comm.NewGroup(world), sharing: 1}, place{host: world.Host}
	_ = unix.SchedGetaffinity(0, &own.cores) // Without it, all on a host count as sharing.
	for peer, other := range comm.AllGather(r.Group, own) {
		if peer < r.Rank && other.host == own.host {
			r.onHost++
		}
		if peer != r.Rank && other == own {
			r.sharing++
		}
	}
	return r
}

// order is the work that the leader asks of all.
type order struct {
	Kind     orderKind
	Model    string
	FromBase bool
	// Settings has no Backend, which each rank makes from its Hardware.
	options.Settings
	// Ablation is that of Options as JSON, since gob drops a pointer to zero.
	Ablation []byte
}

type orderKind int

const (
	solveWhole orderKind = iota
	solveSliced
	solveMembers
)

// give sends an order to the other ranks.
func (r *Rank) give(o order) {
	var err error
	o.Ablation, err = json.Marshal(o.Options.Ablation)
	_ = r.Fail(err)
	o.Options.Backend = nil
	comm.Broadcast(r.Group, o)
}

// Follow carries out the leader's order, if it gives one. The leader alone heeds signals.
func (r *Rank) Follow() error {
	ctx, o := context.Background(), comm.Broadcast(r.Group, order{})
	if err := r.Fail(json.Unmarshal(o.Ablation, &o.Options.Ablation)); err != nil {
		return err
	}
	hardware := r.hardware(&o)
	switch o.Kind {
	case solveSliced:
		_, _ = r.solveSlice(ctx, o, hardware, console.New(io.Discard, io.Discard, true))
	case solveMembers:
		_ = r.solveShare(ctx, o, hardware, comm.Scatter[batchShare](r.Group, nil), nil)
	default:
		return partition.Follow(r.Group, hardware)
	}
	// The leader knows of any error that left the ranks in step.
	return r.Err()
}

// hardware sets this rank's device and threads in an order, and returns them.
// Unless told otherwise, ranks divide the cores that they share. Those on a host
// take its GPUs in turn, from the one that was asked for.
func (r *Rank) hardware(o *order) partition.Hardware {
	o.Hardware.Threads = cmp.Or(o.Hardware.Threads, max(runtime.GOMAXPROCS(0)/r.sharing, 1))
	own := assignment{threads: o.Hardware.Threads, gpu: noGPU}
	if o.Hardware.Kind != "cpu" {
		if count, err := gpu.Count(); err == nil && o.Hardware.Device < count {
			o.Hardware.Device = (o.Hardware.Device + r.onHost) % count
			own.gpu = o.Hardware.Device
		}
	}
	r.assignments = comm.AllGather(r.Group, own)
	return partition.Hardware{Preferred: o.Hardware.Backend(), CPU: cpu.New(o.Hardware.Threads)}
}
