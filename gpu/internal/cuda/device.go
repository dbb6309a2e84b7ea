// Package cuda is the backend for NVIDIA GPUs. It queues operations until Sync,
// and then runs them as launches of the kernels in package kernels.
package cuda

import "github.com/pdlp/pdlp/internal/backend"

// Device opens backends on one GPU.
type Device struct {
	// Ordinal counts from 0 among the GPUs that CUDA makes visible.
	Ordinal int
}

// LeastWork is the backend.Spec.Work from which a GPU is worth starting. Below it
// a model fits a CPU's cache, so launching kernels is unlikely to pay. It is an
// estimate, not a measurement.
const LeastWork = 200_000

var _ backend.Preloader = Device{}

// Preload implements backend.Preloader.
func (d Device) Preload(work int64) (release func() error) {
	if work < LeastWork {
		return func() error { return nil }
	}
	_, release = d.Start()
	return release
}

// Hardware describes a GPU.
type Hardware struct {
	Name            string
	Major, Minor    int // compute capability
	Multiprocessors int
	// Driver is 1000·major + 10·minor of the newest CUDA that the driver supports.
	Driver          int
	Memory, L2Bytes int64
	// Bandwidth is the memory's peak in bytes a second, or 0 if it is unknown.
	Bandwidth float64
}

// Traffic is the bytes of device memory that a Halpern iteration reads and
// writes, if each kernel fetches each byte once.
type Traffic struct {
	Bytes int64
	// CSR is the same for two fused kernels on plain compressed rows, with
	// doubles, 32-bit indices and offsets, and a scaled matrix.
	CSR int64
}

// Speed is a measured Halpern iteration.
type Speed struct {
	Traffic
	Seconds float64
}
