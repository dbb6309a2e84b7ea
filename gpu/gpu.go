// Package gpu solves on an NVIDIA GPU, with the whole state on the device from
// upload to download. Put the result of New or Auto in pdlp.Options.Backend.
//
// The backend needs the build tag cuda and cgo. Without them the package still
// compiles: New fails when it is used, and Auto takes its fallback.
package gpu

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/pdlp/pdlp/cpu"
	"github.com/pdlp/pdlp/gpu/internal/cuda"
	"github.com/pdlp/pdlp/internal/backend"
)

// New returns the GPU with this ordinal among those that CUDA makes visible. If
// it cannot be used, the solve fails and says why.
func New(device int) backend.Device { return cuda.Device{Ordinal: device} }

// Auto is like New, but takes fallback if the model is too small to gain from a
// GPU, or if the GPU is absent, unusable, short of memory or too slow to start.
// pdlp.Result.Hardware gives the reason. A nil fallback means the CPU.
func Auto(device int, fallback backend.Device) backend.Device {
	if fallback == nil {
		fallback = cpu.New(0)
	}
	return automatic{cuda.Device{Ordinal: device}, fallback}
}

// fallbackTime is a guess at a CPU's whole solve, for each unit of work: some
// thousands of iterations at a nanosecond each.
const fallbackTime = 5 * time.Microsecond

type automatic struct {
	gpu      cuda.Device
	fallback backend.Device
}

var _ backend.Preloader = automatic{}

func (a automatic) Preload(work int64) (release func() error) { return a.gpu.Preload(work) }

// openGPU waits for what is left of the GPU's start, but for no longer than the
// fallback would take to solve.
func (a automatic) openGPU(ctx context.Context, spec backend.Spec) (backend.Backend, error) {
	if spec.Work() < cuda.LeastWork {
		return nil, errors.New("the model is too small to gain from a GPU")
	}
	ready, release := a.gpu.Start()
	// An open backend holds the GPU itself, and any other failure is the one to tell.
	defer func() { _ = release() }()
	patience := time.Duration(spec.Work()) * fallbackTime
	select {
	case <-ready:
		return a.gpu.Open(ctx, spec)
	case <-ctx.Done():
		return nil, ctx.Err()
	case <-time.After(patience):
		return nil, fmt.Errorf("the GPU was still starting after %.1f s, too long for a model of this size", patience.Seconds())
	}
}

func (a automatic) Open(ctx context.Context, spec backend.Spec) (backend.Backend, error) {
	b, reason := a.openGPU(ctx, spec)
	if reason == nil {
		return b, nil
	}
	b, err := a.fallback.Open(ctx, spec)
	if err != nil {
		return nil, err
	}
	return explained{b, reason.Error()}, nil
}

// explained is a fallback that says why it was taken.
type explained struct {
	backend.Backend
	reason string
}

func (e explained) Info() backend.Info {
	info := e.Backend.Info()
	info.Detail = fmt.Sprintf("%s; %s", info.Detail, e.reason)
	return info
}
