package loop

import (
	"context"
	"math/rand/v2"

	"github.com/pdlp/pdlp/internal/backend"
	"github.com/pdlp/pdlp/internal/solver/method"
	"github.com/pdlp/pdlp/internal/solver/termination"
)

// Upload puts a matrix on a device. It gives up with ctx's error if ctx ends first.
func Upload(ctx context.Context, device backend.Device, spec backend.Spec, settings method.Settings, rules termination.Rules) (*Loop, error) {
	engine := method.New(settings, rules, &spec.Vectors)
	b, err := device.Open(ctx, spec)
	if err != nil {
		return nil, err
	}
	engine.Attach(b, spec.A)
	sizes := [2]int{spec.Size(backend.Columns), spec.Size(backend.Rows)}
	return &Loop{Rules: rules, engine: engine, sizes: sizes, lanes: make([]lane, len(engine.Members))}, nil
}

// Scale comes once, before any task. It gives up with ctx's error if ctx ends first.
func (l *Loop) Scale(ctx context.Context) (err error) {
	l.setup, err = l.engine.Prepare(l.PassLimit, l.randomize, ctx.Err)
	return err
}

// Info describes the backend.
func (l *Loop) Info() backend.Info { return l.engine.Info() }

// Close frees the backend.
func (l *Loop) Close() error { return l.engine.Close() }

func (l *Loop) randomize(v backend.Vector) {
	random, values := rand.New(rand.NewPCG(1, 2)), make([]float64, l.sizes[v.Side])
	for i := range values {
		values[i] = 2*random.Float64() - 1
	}
	for member := range l.lanes {
		l.engine.Write(v, member, values)
	}
}
