package partition

import (
	"bytes"
	"context"
	"encoding/gob"

	"github.com/pdlp/pdlp/internal/backend"
	"github.com/pdlp/pdlp/internal/distributed/comm"
)

// opening describes the backend that the leader opens.
type opening struct {
	Rows, Cols int
	Vectors    [2]int
}

// call is an operation of a backend, with the arguments that its kind takes.
type call struct {
	Kind         callKind
	Vector       backend.Vector
	Elementwise  *backend.Elementwise
	MatVec       backend.MatVec
	Halpern      *backend.Halpern
	PDHG         *backend.PDHG
	MeasuredStep *backend.MeasuredStep
	Check        *backend.Check
	Restart      *backend.Restart
	Precondition backend.Precondition
	Inner        backend.Inner
	Violations   *backend.Violations
	Point        backend.Point
	Tau, Sigma   float64
}

type callKind int

const (
	closing callKind = iota
	write
	read
	mapping
	fold
	halpern
	pdhg
	measuredStep
	check
	restart
	precondition
	inner
	largest
	residuals
	violations
	rays
	trustRegion
)

// results is where a call's results go. Only the leader has values: a whole vector.
type results struct {
	values     []float64
	scalars    *backend.Scalars
	step       *backend.StepSums
	check      *backend.CheckSums
	residuals  *[backend.MaxWidth]backend.ResidualSums
	violations *[backend.MaxWidth]backend.ViolationSums
	rays       *[backend.MaxWidth]backend.RaySums
	trust      *[backend.MaxWidth]backend.TrustSums
}

// Follow serves the backends that the leader opens through Lead. It returns only
// with an error: its own, or the link's when the leader has finished.
func Follow(g *comm.Group, hardware Hardware) error {
	for {
		o := comm.Broadcast(g, opening{})
		if g.Err() != nil {
			return g.Err()
		}
		var vectors backend.Vectors
		for s, count := range o.Vectors {
			for vectors.Count(backend.Side(s)) < count {
				vectors.New(backend.Side(s))
			}
		}
		m, err := New(context.Background(), g, &Piece{Rows: o.Rows, Cols: o.Cols})
		if err != nil {
			return err
		}
		b, err := m.Open(context.Background(), hardware, vectors)
		if err != nil {
			return err
		}
		newMember(m, b).follow()
		_ = g.Agree(b.Close()) // The leader reports it.
	}
}

// member is one rank's part of a leader's backend.
type member struct {
	*comm.Group
	cuts [2]comm.Cuts
	own  backend.Backend
}

// newMember lets go of the host's rows, as the leader has the whole model to
// check against.
func newMember(m *Matrix, own backend.Backend) member {
	m.halves[backend.Rows].release()
	return member{m.Group, m.Cuts, own}
}

func (m member) follow() {
	unused := results{
		scalars: new(backend.Scalars), residuals: new([backend.MaxWidth]backend.ResidualSums),
		rays: new([backend.MaxWidth]backend.RaySums), trust: new([backend.MaxWidth]backend.TrustSums),
		violations: new([backend.MaxWidth]backend.ViolationSums), step: new(backend.StepSums), check: new(backend.CheckSums),
	}
	var encoded bytes.Buffer
	decoder := gob.NewDecoder(&encoded)
	for {
		var c call
		encoded.Write(m.BroadcastBytes(nil))
		if m.Fail(decoder.Decode(&c)) != nil || c.Kind == closing {
			return
		}
		m.do(&c, unused)
	}
}

// do finishes each call at once: a backend that failed unnoticed would leave the
// other ranks waiting for it.
func (m member) do(c *call, out results) {
	if m.Err() != nil {
		return
	}
	cuts := m.cuts[c.Vector.Side]
	switch b := m.own; c.Kind {
	case write:
		part := make([]float64, cuts.Count(m.Rank))
		comm.Move(m.Group, part, cuts, out.values, m.OnLeader(cuts.Total()))
		b.Write(c.Vector, 0, part)
	case read:
		part := make([]float64, cuts.Count(m.Rank))
		b.Read(c.Vector, 0, part)
		_ = m.Fail(b.Sync())
		comm.Move(m.Group, out.values, m.OnLeader(cuts.Total()), part, cuts)
	case mapping:
		b.Elementwise(*c.Elementwise)
	case fold:
		b.MatVec(c.MatVec)
	case halpern:
		b.Halpern(*c.Halpern)
	case pdhg:
		b.PDHG(*c.PDHG)
	case measuredStep:
		b.MeasuredStep(*c.MeasuredStep, out.step)
	case check:
		b.Check(*c.Check, out.check)
	case restart:
		b.Restart(*c.Restart)
	case precondition:
		b.Precondition(c.Precondition)
	case inner:
		b.Inner(c.Inner, out.scalars)
	case largest:
		b.Largest(c.Vector, out.scalars)
	case residuals:
		b.Residuals(c.Point, out.residuals)
	case violations:
		b.Violations(*c.Violations, out.violations)
	case rays:
		b.Rays(c.Point, out.rays)
	case trustRegion:
		b.TrustRegion(c.Point, backend.All(c.Tau), backend.All(c.Sigma), out.trust)
	}
	_ = m.Fail(m.own.Sync())
}
