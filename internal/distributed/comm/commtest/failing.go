package commtest

import (
	"context"
	"errors"

	"github.com/pdlp/pdlp/internal/backend"
)

// ErrBroken is the failure of a Failing device.
var ErrBroken = errors.New("the device broke")

// Failing is a device whose backends break at an exchange with other ranks.
type Failing struct {
	backend.Device
	// After counts the exchanges that succeed. If it is negative, opening fails.
	After int
}

// Open implements backend.Device.
func (f Failing) Open(ctx context.Context, spec backend.Spec) (backend.Backend, error) {
	if f.After < 0 {
		return nil, ErrBroken
	}
	ranks := *spec.Ranks
	ranks.Exchange, spec.Ranks = &failingExchange{ranks.Exchange, f.After}, &ranks
	return f.Device.Open(ctx, spec)
}

type failingExchange struct {
	backend.Exchange
	left int
}

func (f *failingExchange) Share(side backend.Side, send, ghosts []float64) error {
	if f.left--; f.left < 0 {
		return ErrBroken
	}
	return f.Exchange.Share(side, send, ghosts)
}

func (f *failingExchange) Reduce(sums, maxima []float64) error {
	if f.left--; f.left < 0 {
		return ErrBroken
	}
	return f.Exchange.Reduce(sums, maxima)
}
