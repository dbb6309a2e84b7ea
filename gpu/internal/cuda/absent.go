//go:build !cuda

package cuda

import (
	"context"
	"errors"

	"github.com/pdlp/pdlp/internal/backend"
	"github.com/pdlp/pdlp/lp"
)

var errNotBuilt = errors.New("this build has no GPU support (`make cuda` builds one)")

// Open fails, and says how to get a build that does not.
func (Device) Open(context.Context, backend.Spec) (backend.Backend, error) { return nil, errNotBuilt }

// Start has nothing to make ready.
func (Device) Start() (ready <-chan struct{}, release func() error) {
	done := make(chan struct{})
	close(done)
	return done, func() error { return nil }
}

// Count fails as Open does.
func Count() (int, error) { return 0, errNotBuilt }

// Inspect fails as Open does.
func (Device) Inspect(func(Hardware) error) error { return errNotBuilt }

// Measure fails as Open does.
func (Device) Measure(context.Context, *lp.Problem) (Speed, error) { return Speed{}, errNotBuilt }
