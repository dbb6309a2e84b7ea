package gpu

import (
	"context"

	"github.com/pdlp/pdlp/gpu/internal/cuda"
)

// Hardware describes a GPU.
type Hardware = cuda.Hardware

// Count returns the number of GPUs that CUDA makes visible, or why there are none.
func Count() (int, error) { return cuda.Count() }

// Inspect calls use with a GPU's description, and keeps the GPU open meanwhile.
func Inspect(device int, use func(Hardware) error) error {
	return cuda.Device{Ordinal: device}.Inspect(use)
}

// Speed is a measured Halpern iteration on a generated model.
type Speed struct {
	Model    string
	Nonzeros int
	// Bytes is the device memory that an iteration reads and writes.
	Bytes   int64
	Seconds float64
}

// Measure times iterations on generated models with this many nodes, and reports each.
func Measure(ctx context.Context, device, nodes int, report func(Speed)) error {
	for _, sample := range cuda.Samples() {
		p, err := sample.New(nodes)
		if err != nil {
			return err
		}
		speed, err := cuda.Device{Ordinal: device}.Measure(ctx, p)
		if err != nil {
			return err
		}
		report(Speed{sample.Name, p.A.Nonzeros(), speed.Bytes, speed.Seconds})
	}
	return nil
}
