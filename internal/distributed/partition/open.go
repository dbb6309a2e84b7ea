package partition

import (
	"cmp"
	"context"
	"fmt"
	"runtime/debug"
	"slices"

	"github.com/pdlp/pdlp/internal/backend"
	"github.com/pdlp/pdlp/internal/distributed/comm"
	"github.com/pdlp/pdlp/lp"
)

// Hardware is what one rank may solve on.
type Hardware struct {
	// Preferred may choose between a GPU and the CPU. If the ranks choose
	// differently, all take CPU.
	Preferred, CPU backend.Device
}

// Open opens a backend on this rank's slices, once: the host then keeps only what
// MatVec needs. An error is this rank's alone.
func (m *Matrix) Open(ctx context.Context, hardware Hardware, vectors backend.Vectors) (backend.Backend, error) {
	spec := backend.Spec{
		A: &m.halves[backend.Rows].own, Members: 1, Vectors: vectors,
		Ranks: &backend.Ranks{AT: &m.halves[backend.Columns].own, Exchange: m},
	}
	for s := range m.halves {
		spec.Ranks.Send[1-s] = m.halves[s].send()
	}
	freeLeftovers(spec.A)
	b, err := hardware.Preferred.Open(ctx, spec)
	if err != nil {
		return nil, m.Fail(err)
	}
	infos := comm.Broadcast(m.Group, comm.Gather(m.Group, b.Info()))
	onCPU := slices.IndexFunc(infos, func(info backend.Info) bool { return info.Name == "cpu" })
	if onCPU >= 0 && b.Info().Name != "cpu" {
		if err := b.Close(); err != nil {
			return nil, m.Fail(err)
		}
		if b, err = hardware.CPU.Open(ctx, spec); err != nil {
			return nil, m.Fail(err)
		}
	}
	traffic := m.traffic()
	m.halves[backend.Columns].release()
	if m.Err() != nil {
		return nil, cmp.Or(m.Err(), b.Close())
	}
	freeLeftovers(spec.A)
	// The first rank on the CPU says why it is there.
	shown := max(onCPU, 0)
	info := infos[shown]
	if m.Size > 1 {
		info.Detail = fmt.Sprintf("%d ranks that exchange %d bytes an iteration; rank %d has %s", m.Size, traffic, shown, info.Detail)
	}
	return described{b, info}, nil
}

// freeLeftovers keeps what was needed to build a large slice from adding to the peak.
func freeLeftovers(slice *lp.Matrix) {
	const large = 100_000
	if slice.Nonzeros() > large {
		debug.FreeOSMemory()
	}
}

// release keeps only what Share needs.
func (h *half) release() { *h = half{sent: h.sent, received: h.received} }

// send returns the matrix that takes the operand to what the rank sends.
func (h *half) send() *lp.Matrix {
	copies := len(h.copies)
	a := &lp.Matrix{
		Rows: copies + h.shares.Rows, Cols: h.shares.Cols, RowStart: make([]int64, copies+h.shares.Rows+1),
		ColIndex: slices.Concat(h.copies, h.shares.ColIndex), Values: make([]float64, copies+h.shares.Nonzeros()),
	}
	for k := range copies {
		a.RowStart[k], a.Values[k] = int64(k), 1
	}
	for k, start := range h.shares.RowStart {
		a.RowStart[copies+k] = int64(copies) + start
	}
	copy(a.Values[copies:], h.shares.Values)
	return a
}

type described struct {
	backend.Backend
	info backend.Info
}

func (d described) Info() backend.Info { return d.info }
