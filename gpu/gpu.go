// Package gpu solves on an NVIDIA GPU, with the whole state on the device from
// upload to download. Put the result of New or Auto in pdlp.Options.Backend.
//
// The backend needs the build tag cuda and cgo. Without them the package still
// compiles: New fails when it is used, and Auto takes its fallback.
package gpu

import (
	"context"
	"fmt"

	"github.com/pdlp/pdlp/cpu"
	"github.com/pdlp/pdlp/gpu/internal/cuda"
	"github.com/pdlp/pdlp/internal/backend"
)

// New returns the GPU with this ordinal among those that CUDA makes visible. If
// it cannot be used, the solve fails and says why.
func New(device int) backend.Device { return cuda.Device{Ordinal: device} }

// Auto is like New, but takes fallback if the model is too small to gain from a
// GPU, or if the GPU is absent, unusable or has too little memory.
// pdlp.Result.Hardware gives the reason. A nil fallback means the CPU.
func Auto(device int, fallback backend.Device) backend.Device {
	if fallback == nil {
		fallback = cpu.New(0)
	}
	return automatic{New(device), fallback}
}

// leastWork is the number of nonzeros, rows and columns, times the members held
// at once, from which Auto takes a GPU. Below it a model fits a CPU's cache, so
// launching kernels is unlikely to pay. It is an estimate, not a measurement.
const leastWork = 200_000

type automatic struct{ gpu, fallback backend.Device }

func (a automatic) Open(ctx context.Context, spec backend.Spec) (backend.Backend, error) {
	reason := "the model is too small to gain from a GPU"
	work := int64(spec.A.Nonzeros()) + int64(spec.Size(backend.Rows)) + int64(spec.Size(backend.Columns))
	if work*int64(min(spec.Members, backend.MaxWidth)) >= leastWork {
		b, err := a.gpu.Open(ctx, spec)
		if err == nil || ctx.Err() != nil {
			return b, err
		}
		reason = err.Error()
	}
	b, err := a.fallback.Open(ctx, spec)
	if err != nil {
		return nil, err
	}
	return explained{b, reason}, nil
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
