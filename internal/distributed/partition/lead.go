package partition

import (
	"bytes"
	"cmp"
	"context"
	"encoding/gob"

	"github.com/pdlp/pdlp/internal/backend"
	"github.com/pdlp/pdlp/internal/distributed/comm"
)

// Lead returns a device for the leader alone, which holds a whole model. Its
// backends spread the matrix over all ranks, which meanwhile Follow. So presolve,
// the final check and every file are just as in one process.
func Lead(g *comm.Group, hardware Hardware) backend.Device { return leadDevice{g, hardware} }

type leadDevice struct {
	group    *comm.Group
	hardware Hardware
}

func (d leadDevice) Open(ctx context.Context, spec backend.Spec) (backend.Backend, error) {
	a := spec.A
	comm.Broadcast(d.group, opening{
		Rows: a.Rows, Cols: a.Cols, Vectors: [2]int{spec.Vectors.Count(backend.Columns), spec.Vectors.Count(backend.Rows)},
	})
	m, err := New(ctx, d.group, &Piece{Rows: a.Rows, Cols: a.Cols, A: *a})
	if err != nil {
		return nil, err
	}
	b, err := m.Open(ctx, d.hardware, spec.Vectors)
	if err != nil {
		return nil, err
	}
	l := &leader{member: newMember(m, b)}
	l.encoder = gob.NewEncoder(&l.encoded)
	return l, nil
}

// leader is a backend that has every rank do each operation.
type leader struct {
	member
	encoder *gob.Encoder
	encoded bytes.Buffer
}

func (l *leader) announce(c *call) {
	l.encoded.Reset()
	_ = l.Fail(l.encoder.Encode(c))
	l.BroadcastBytes(l.encoded.Bytes())
}

func (l *leader) all(c *call, out results) {
	l.announce(c)
	l.do(c, out)
}

func (l *leader) Info() backend.Info { return l.own.Info() }

func (l *leader) Write(v backend.Vector, _ int, values []float64) {
	l.all(&call{Kind: write, Vector: v}, results{values: values})
}

func (l *leader) Read(v backend.Vector, _ int, values []float64) {
	l.all(&call{Kind: read, Vector: v}, results{values: values})
}

func (l *leader) Elementwise(op backend.Elementwise) {
	l.all(&call{Kind: mapping, Elementwise: &op}, results{})
}
func (l *leader) MatVec(op backend.MatVec) { l.all(&call{Kind: fold, MatVec: op}, results{}) }

// Halpern and PDHG never hurry, as every rank must take as many steps.
func (l *leader) Halpern(op backend.Halpern) int {
	op.Hurry = nil
	l.all(&call{Kind: halpern, Halpern: &op}, results{})
	return op.Steps
}

func (l *leader) PDHG(op backend.PDHG) int {
	op.Hurry = nil
	l.all(&call{Kind: pdhg, PDHG: &op}, results{})
	return op.Steps
}

func (l *leader) MeasuredStep(op backend.MeasuredStep, out *backend.StepSums) {
	l.all(&call{Kind: measuredStep, MeasuredStep: &op}, results{step: out})
}

func (l *leader) Check(op backend.Check, out *backend.CheckSums) {
	l.all(&call{Kind: check, Check: &op}, results{check: out})
}

func (l *leader) Restart(op backend.Restart) { l.all(&call{Kind: restart, Restart: &op}, results{}) }

func (l *leader) Precondition(op backend.Precondition) {
	l.all(&call{Kind: precondition, Precondition: op}, results{})
}

func (l *leader) Inner(op backend.Inner, out *backend.Scalars) {
	l.all(&call{Kind: inner, Inner: op}, results{scalars: out})
}

func (l *leader) Largest(v backend.Vector, out *backend.Scalars) {
	l.all(&call{Kind: largest, Vector: v}, results{scalars: out})
}

func (l *leader) Residuals(z backend.Point, out *[backend.MaxWidth]backend.ResidualSums) {
	l.all(&call{Kind: residuals, Point: z}, results{residuals: out})
}

func (l *leader) Violations(op backend.Violations, out *[backend.MaxWidth]backend.ViolationSums) {
	l.all(&call{Kind: violations, Violations: &op}, results{violations: out})
}

func (l *leader) Rays(z backend.Point, out *[backend.MaxWidth]backend.RaySums) {
	l.all(&call{Kind: rays, Point: z}, results{rays: out})
}

func (l *leader) TrustRegion(z backend.Point, tau, sigma backend.Scalars, out *[backend.MaxWidth]backend.TrustSums) {
	l.all(&call{Kind: trustRegion, Point: z, Tau: tau[0], Sigma: sigma[0]}, results{trust: out})
}

func (l *leader) Restrict(backend.Pair) backend.Restricted { return nil }

func (l *leader) Sync() error { return l.Err() }

func (l *leader) Close() error {
	inStep := l.Err() == nil
	l.announce(&call{Kind: closing})
	if err := l.own.Close(); inStep {
		return cmp.Or(l.Agree(err), err)
	}
	return nil // Sync has reported the failure.
}

// Discard is not worth a message.
func (*leader) Discard(backend.Vector) {}
