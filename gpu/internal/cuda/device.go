// Package cuda is the backend for NVIDIA GPUs. It queues operations until Sync,
// and then runs them as launches of the kernels in package kernels.
package cuda

// Device opens backends on one GPU.
type Device struct {
	// Ordinal counts from 0 among the GPUs that CUDA makes visible.
	Ordinal int
}

// Preload implements backend.Preloader.
func (d Device) Preload(int64) (release func() error) {
	_, release = d.Start()
	return release
}

// Hardware describes a GPU.
type Hardware struct {
	Name         string
	Major, Minor int // compute capability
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
