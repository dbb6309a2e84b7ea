// Package doctor tests and measures each GPU: the work of `pdlp doctor`.
package doctor

// Report is all that the doctor finds. Its JSON is the output of --json.
type Report struct {
	Version string `json:"version"`
	CPU     CPU    `json:"cpu"`
	GPUs    []*GPU `json:"gpus"`
	// NoGPU says why none was found.
	NoGPU string `json:"no_gpu,omitempty"`
}

// CPU describes the host.
type CPU struct {
	System       string `json:"system"`
	Threads      int    `json:"threads"`
	Instructions string `json:"instructions"`
}

// GPU is the findings on one device, as far as they got.
type GPU struct {
	Device int `json:"device"`
	*Hardware
	Operations []Operation `json:"operations,omitempty"`
	Iterations []Iteration `json:"iterations,omitempty"`
	Solves     []Solve     `json:"solves,omitempty"`
	Error      string      `json:"error,omitempty"`
}

// Hardware describes a GPU that has started.
type Hardware struct {
	Name              string `json:"name"`
	ComputeCapability string `json:"compute_capability"`
	// CUDA is the newest version that the driver supports.
	CUDA            string `json:"cuda"`
	Multiprocessors int    `json:"multiprocessors"`
	MemoryBytes     int64  `json:"memory_bytes"`
	L2Bytes         int64  `json:"l2_bytes"`
	// PeakRate is absent if the driver does not tell it.
	PeakRate float64 `json:"peak_bytes_per_second,omitempty"`
	// StartSeconds is the time to make a context and load the kernels.
	StartSeconds float64 `json:"start_seconds"`
}

// Operation compares one operation of the backend with the CPU's.
type Operation struct {
	Name   string `json:"name"`
	Agrees bool   `json:"agrees"`
	// Difference is the largest relative one, or null if that is not finite.
	Difference *float64 `json:"difference"`
	// Where is the worst entry of an operation that does not agree.
	Where string `json:"where,omitempty"`
}

// Iteration is a timed Halpern iteration on a generated model.
type Iteration struct {
	Model    string  `json:"model"`
	Nonzeros int     `json:"nonzeros"`
	Bytes    int64   `json:"bytes"`
	Seconds  float64 `json:"seconds"`
}

// Solve is a whole solve of a generated model on one backend.
type Solve struct {
	Backend    string `json:"backend"`
	Model      string `json:"model"`
	Nonzeros   int    `json:"nonzeros"`
	Status     string `json:"status"`
	Iterations int    `json:"iterations"`
	Seconds    Phases `json:"seconds"`
}

// Phases is pdlp.Times in seconds.
type Phases struct {
	Presolve  float64 `json:"presolve"`
	Setup     float64 `json:"setup"`
	Iterate   float64 `json:"iterate"`
	Crossover float64 `json:"crossover"`
	Total     float64 `json:"total"`
}
